#include "base/arena.h"

#include <string.h>

#include "base/profile.h"

enum {
    ALIGNMENT = sizeof(uintptr_t),
    HEAD_START = 1024, // slack for an empty buffer, while memory is plentiful
    NO_SLACK = 31,
};

void th_arena_init(th_arena *arena, void *memory, size_t size) {
    size_t skipped = (size_t)(0 - (uintptr_t)memory) & (ALIGNMENT - 1);
    size = size < skipped ? 0 : (size - skipped) & ~(size_t)(ALIGNMENT - 1);
    *arena = (th_arena){.start = (char *)memory + skipped, .end = (char *)memory + skipped + size};
}

void th_arena_add(th_arena *arena, th_buffer *buffer) {
    char *start = arena->last != NULL ? arena->last->limit : arena->start;
    *buffer = (th_buffer){.start = start, .end = start, .limit = start, .previous = arena->last};
    *(arena->last != NULL ? &arena->last->next : &arena->first) = buffer;
    arena->last = buffer;
}

size_t th_arena_used(const th_arena *arena) {
    size_t used = 0;
    for (const th_buffer *buffer = arena->first; buffer != NULL; buffer = buffer->next) {
        used += th_aligned(th_buffer_size(buffer));
    }
    return used;
}

void th_arena_note_peak(th_arena *arena, size_t extra) {
    size_t used = th_arena_used(arena) + extra;
    if (TH_ARENA_PEAK && used > arena->peak) {
        arena->peak = used;
    }
}

// By words: the small C libraries move a byte at a time.
static void move(th_buffer *buffer, char *start) {
    if (start == buffer->start) {
        return;
    }
    typedef uintptr_t __attribute__((may_alias)) word;
    size_t size = th_buffer_size(buffer);
    size_t count = th_aligned(size) / ALIGNMENT;
    word *to = (word *)start;
    const word *from = (const word *)buffer->start;
    if (to < from) {
        for (size_t i = 0; i < count; i++) {
            to[i] = from[i];
        }
    } else {
        while (count-- > 0) {
            to[count] = from[count];
        }
    }
    buffer->start = start;
    buffer->end = start + size;
}

// Slack in proportion to size makes sliding rare, so growth takes linear time in all.
static size_t room_for(const th_buffer *buffer, size_t extra, unsigned thrift) {
    size_t size = th_buffer_size(buffer);
    return th_aligned(size + extra + (thrift == NO_SLACK ? 0 : (size + HEAD_START) >> thrift));
}

// Gives each buffer its new room. Those that move down go first, so none overwrites another.
static void lay_out(th_arena *arena, const th_buffer *growing, size_t extra, unsigned thrift) {
    char *start = arena->start;
    for (th_buffer *buffer = arena->first; buffer != NULL; buffer = buffer->next) {
        if (start < buffer->start) {
            move(buffer, start);
        }
        start += room_for(buffer, buffer == growing ? extra : 0, thrift);
        buffer->limit = start;
    }
    for (th_buffer *buffer = arena->last; buffer->previous != NULL; buffer = buffer->previous) {
        move(buffer, buffer->previous->limit);
    }
}

th_scratch th_arena_scratch(th_arena *arena) {
    lay_out(arena, NULL, 0, NO_SLACK);
    return (th_scratch){arena->last->limit, (size_t)(arena->end - arena->last->limit)};
}

void *th_buffer_grow(th_arena *arena, th_buffer *buffer, size_t size) {
    for (unsigned thrift = 0; size > (size_t)(buffer->limit - buffer->end); thrift++) {
        if (size > th_arena_size(arena) || thrift > NO_SLACK) {
            return NULL;
        }
        size_t needed = 0;
        for (const th_buffer *each = arena->first; each != NULL; each = each->next) {
            needed += room_for(each, each == buffer ? size : 0, thrift);
        }
        if (needed <= th_arena_size(arena)) {
            lay_out(arena, buffer, size, thrift);
        }
    }
    buffer->end += size;
    return buffer->end - size;
}

void *th_buffer_grow_exactly(th_arena *arena, th_buffer *buffer, size_t size) {
    lay_out(arena, buffer, size, NO_SLACK);
    buffer->end += size;
    return buffer->end - size;
}

void th_buffer_remove(th_buffer *buffer, size_t offset, size_t size) {
    if (size != 0) {
        buffer->end -= size;
        memmove(buffer->start + offset, buffer->start + offset + size,
                th_buffer_size(buffer) - offset);
    }
}
