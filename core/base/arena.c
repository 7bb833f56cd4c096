#include "base/arena.h"

#include <string.h>

#include "base/profile.h"

enum {
    ALIGNMENT = sizeof(uintptr_t),
    HEAD_START = 1024, // slack for an empty buffer, while memory is plentiful
};

th_scratch th_aligned_room(void *memory, size_t size) {
    size_t skipped = (size_t)(0 - (uintptr_t)memory) & (ALIGNMENT - 1);
    if (memory == NULL || size < skipped) {
        return (th_scratch){memory, 0};
    }
    if (sizeof size > sizeof(int32_t) && size > INT32_MAX) {
        size = INT32_MAX; // a script's references reach no further
    }
    return (th_scratch){(char *)memory + skipped, (size - skipped) & ~(size_t)(ALIGNMENT - 1)};
}

void th_arena_init(th_arena *arena, void *memory, size_t size) {
    th_scratch room = th_aligned_room(memory, size);
    *arena = (th_arena){.start = room.start, .end = room.start + room.size};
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

bool th_arena_is_half_full(const th_arena *arena, size_t more) {
    return th_arena_used(arena) + more > th_arena_size(arena) / 2;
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

// How the buffers are to lie.
typedef struct {
    const th_buffer *growing;
    size_t extra;
    unsigned thrift; // the slack is halved that many times
    bool keeps_room; // a buffer that was long before is likely to be long again
} plan;

enum { NO_SLACK = 31 };

// Slack in proportion to size makes sliding rare, so growth takes linear time in all.
static size_t room_for(const th_buffer *buffer, const plan *wanted) {
    size_t size = th_buffer_size(buffer);
    size_t room = th_aligned(size + (buffer == wanted->growing ? wanted->extra : 0));
    if (!TH_ARENA_SLACK || wanted->thrift == NO_SLACK) {
        return room;
    }
    room += (size + HEAD_START) >> wanted->thrift & ~(size_t)(ALIGNMENT - 1);
    size_t before = (size_t)(buffer->limit - buffer->start);
    return wanted->keeps_room && before > room ? before : room;
}

static size_t room_for_all(const th_arena *arena, const plan *wanted) {
    size_t room = 0;
    for (const th_buffer *each = arena->first; each != NULL; each = each->next) {
        room += room_for(each, wanted);
    }
    return room;
}

// Gives each buffer its new room. Those that move down go first, so none overwrites another.
static void lay_out(th_arena *arena, const plan *wanted) {
    char *start = arena->start;
    for (th_buffer *buffer = arena->first; buffer != NULL; buffer = buffer->next) {
        size_t room = room_for(buffer, wanted);
        if (start < buffer->start) {
            move(buffer, start);
        }
        start += room;
        buffer->limit = start;
    }
    for (th_buffer *buffer = arena->last; buffer->previous != NULL; buffer = buffer->previous) {
        move(buffer, buffer->previous->limit);
    }
    if (arena->owner != NULL) {
        arena->owner->has_slid(arena->context); // reaches: session_has_slid
    }
}

static bool may_slide(const th_arena *arena) {
    // reaches: session_may_slide
    return arena->owner == NULL || arena->owner->may_slide(arena->context);
}

th_scratch th_arena_scratch(th_arena *arena) {
    if (!may_slide(arena)) {
        return (th_scratch){arena->end, 0};
    }
    lay_out(arena, &(plan){.thrift = NO_SLACK});
    return th_arena_tail(arena);
}

// New slack takes up to an eighth of the free memory, and with the rooms that are kept a quarter.
static void plan_slack(const th_arena *arena, plan *wanted, size_t needed) {
    size_t most_slack = 0;
    for (const th_buffer *each = arena->first; each != NULL; each = each->next) {
        most_slack += th_buffer_size(each) + HEAD_START;
    }
    size_t free = th_arena_size(arena) - needed;
    wanted->thrift = 0;
    while (wanted->thrift != NO_SLACK && most_slack >> wanted->thrift > free / 8) {
        wanted->thrift++;
    }
    wanted->keeps_room = true;
    wanted->keeps_room = room_for_all(arena, wanted) - needed <= free / 4;
}

static bool make_room(th_arena *arena, const th_buffer *buffer, size_t size) {
    plan wanted = {buffer, size, NO_SLACK, false};
    size_t needed =
        th_arena_used(arena) - th_aligned(th_buffer_size(buffer)) + room_for(buffer, &wanted);
    if (size > th_arena_size(arena) || needed > th_arena_size(arena) || !may_slide(arena)) {
        return false;
    }
    if (TH_ARENA_SLACK) {
        plan_slack(arena, &wanted, needed);
    }
    lay_out(arena, &wanted);
    return true;
}

void *th_buffer_grow(th_arena *arena, th_buffer *buffer, size_t size) {
    if (size > (size_t)(buffer->limit - buffer->end) && !make_room(arena, buffer, size)) {
        return NULL;
    }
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
