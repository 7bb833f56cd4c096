// The caller's fixed memory, shared among buffers that grow.
//
// The buffers lie one after another. When one outgrows its room, all of them slide to make more,
// so their contents refer to each other by offset, and no byte is ever lost to fragmentation.
#ifndef TH_BASE_ARENA_H
#define TH_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct th_buffer {
    char *start; // aligned for a pointer
    char *end;   // of the contents
    char *limit; // of the room that it has now
    struct th_buffer *next;
    struct th_buffer *previous;
} th_buffer;

// For whoever keeps pointers into the arena, or uses its free memory for a while.
typedef struct {
    bool (*may_slide)(void *context); // if not, the arena acts as if it were full
    void (*has_slid)(void *context);  // or has handed its free memory out
} th_arena_owner;

typedef struct {
    char *start;
    char *end;
    th_buffer *first;
    th_buffer *last;
    size_t peak;
    const th_arena_owner *owner; // or null
    void *context;
} th_arena;

typedef struct {
    char *start;
    size_t size;
} th_scratch;

// Rounds a size up to what it takes in the arena.
static inline size_t th_aligned(size_t size) {
    return (size + sizeof(uintptr_t) - 1) & ~(sizeof(uintptr_t) - 1);
}

// The part of some memory that is aligned at both ends, up to 2 GB.
th_scratch th_aligned_room(void *memory, size_t size);

void th_arena_init(th_arena *arena, void *memory, size_t size);

// Adds an empty buffer. Add the largest first: the first one never moves.
void th_arena_add(th_arena *arena, th_buffer *buffer);

size_t th_arena_used(const th_arena *arena);

// Whether it would be, with that many bytes more.
bool th_arena_is_half_full(const th_arena *arena, size_t more);

// Raises the high-water mark to the present use, plus `extra` bytes of scratch memory.
void th_arena_note_peak(th_arena *arena, size_t extra);

// All the free memory in one aligned piece, which lasts until a buffer grows.
th_scratch th_arena_scratch(th_arena *arena);

// The free memory after the buffers' slack. Nothing moves, and only a slide touches it.
static inline th_scratch th_arena_tail(const th_arena *arena) {
    th_scratch tail = {arena->last->limit, (size_t)(arena->end - arena->last->limit)};
    return tail;
}

static inline size_t th_arena_size(const th_arena *arena) {
    return (size_t)(arena->end - arena->start);
}

static inline size_t th_buffer_size(const th_buffer *buffer) {
    return (size_t)(buffer->end - buffer->start);
}

// Lengthens a buffer, and returns where the new bytes go: null if the arena is full.
// Any buffer may move. Their slack then takes at most a quarter of the free memory.
void *th_buffer_grow(th_arena *arena, th_buffer *buffer, size_t size);

static inline void th_buffer_truncate(th_buffer *buffer, size_t size) {
    buffer->end = buffer->start + size;
}

// Takes bytes out, and closes the gap.
void th_buffer_remove(th_buffer *buffer, size_t offset, size_t size);

#endif
