// What the direct engine shares with the one that traces.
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

typedef struct {
    const uint8_t *next;    // op
    const uint8_t *stopped; // a byte of the op at which the run stopped
    uint32_t *stack;        // the entry under the top one
    uint32_t *frame;        // the first parameter or local
    th_activation *activation;
    uint32_t top;
    ptrdiff_t least_room; // in values, that was ever left between them and the activations
} th_direct_state;

// Whether there is room for that many more values, and for an activation.
static inline bool th_has_direct_room(th_direct_state *state, const uint32_t *stack,
                                      const th_activation *activation, uint32_t values) {
    ptrdiff_t room = (const uint32_t *)(activation - 1) - stack - 2 - (ptrdiff_t)values;
    if (room < state->least_room) {
        if (room < 0) {
            return false;
        }
        state->least_room = room;
    }
    return true;
}

// The least memory in which the engine can start any function of the module.
size_t th_direct_size(const th_needs *needs);

bool th_direct_prepare(th_instance *instance, bool afresh);

// Puts the arguments on an empty stack, and their count in `top`. Gives the function.
const th_function *th_direct_pass(th_instance *instance, uint32_t function,
                                  const th_argument *arguments);

th_address th_direct_stopped_at(th_instance *instance);
size_t th_direct_peak(const th_instance *instance);

#endif
