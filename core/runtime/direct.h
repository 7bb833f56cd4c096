// What the direct engine's loops share. Each runs ops where they lie.
//
// Its memory: the state, then values, which grow up, and from the end down an activation for each
// call. A call's values are its parameters, locals and arrays, then its expression stack. The top
// of that is kept apart, so the entry under the first one holds nothing.
#ifndef TH_RUNTIME_DIRECT_H
#define TH_RUNTIME_DIRECT_H

#include "base/arena.h"
#include "runtime/engine.h"

// A call in progress.
typedef struct {
    const uint8_t *next; // where its caller goes on, or null if that is C
    uint32_t *frame;     // its caller's
    char *arrays;        // its own
} th_activation;

// The Thumb-2 loop loads and stores the first five as one block.
typedef struct {
    uint32_t top;
    const uint8_t *next; // op
    uint32_t *stack;     // the entry under the top one
    uint32_t *frame;     // the first parameter or local
    th_activation *activation;
    const uint8_t *stopped; // a byte of the op at which the run stopped
    ptrdiff_t least_gap;    // in bytes, that was ever left between the values and the activations
} th_direct_state;

// A gap holds the next call's activation, and the top value, which a call pushes.
enum { TH_DIRECT_GAP = sizeof(th_activation) + 2 * sizeof(uint32_t) };

static inline th_direct_state *th_direct_state_of(const th_instance *instance) {
    return (th_direct_state *)instance->memory;
}

// Whether there is room for that many more values.
static inline bool th_has_direct_room(th_direct_state *state, const uint32_t *stack,
                                      const th_activation *activation, uint32_t values) {
    ptrdiff_t gap =
        (const char *)activation - (const char *)stack - (ptrdiff_t)(values * sizeof *stack);
    if (gap < state->least_gap) {
        if (gap < TH_DIRECT_GAP) {
            return false;
        }
        state->least_gap = gap;
    }
    return true;
}

// Gives the last. The stores are volatile only to keep the compiler from calling memset, which
// takes longer for the few words that are usual.
static inline uint32_t *th_push_zeros(uint32_t *last, uint32_t count) {
    uint32_t *end = last + count;
    while (last != end) {
        *(volatile uint32_t *)++last = 0;
    }
    return end;
}

// Makes the state that of a call's start. th_direct_prepare has seen to the room.
static inline void th_direct_enter(th_instance *instance, uint32_t function,
                                   const th_argument *arguments, size_t count) {
    th_direct_state *state = th_direct_state_of(instance);
    const th_function *callee = th_function_at(&instance->module, function);
    state->frame = (uint32_t *)(state + 1);
    state->next = th_code_at(&instance->module, callee->start);
    state->activation = (th_activation *)instance->memory_end - 1;
    state->activation->next = NULL;
    uint32_t *last = th_pass_values(instance, (uint32_t *)(state + 1), arguments, count) - 1;
    state->stack = th_push_zeros(last, th_locals_of(callee));
}

// Does an op that the loops leave alone, on the state, whose `next` is past the op's number.
// Gives what th_serve does.
const char *th_direct_serve(th_instance *instance, unsigned form, uint32_t number);

// The least memory in which the engine can start any function of the module.
size_t th_direct_size(const th_needs *needs);

bool th_direct_prepare(th_instance *instance, bool afresh);
th_address th_direct_stopped_at(th_instance *instance);
size_t th_direct_peak(const th_instance *instance);

// Sees the state before each op. True suspends the run there.
typedef bool th_direct_watcher(th_instance *instance, const th_direct_state *state);

// trace.c: the loop that goes on from the state under a watcher, and the watcher that prints.
const char *th_run_watched(th_instance *instance, th_direct_watcher *watch);
th_direct_watcher th_trace_op;

#endif
