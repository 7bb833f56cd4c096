// An engine: a way to run a verified module.
//
// It has the instance's `memory`, and keeps there all that it needs between two of these calls:
// its state, any code that it makes, and the stack. Nothing of a paused call is on the C stack.
#ifndef TH_RUNTIME_ENGINE_H
#define TH_RUNTIME_ENGINE_H

#include "runtime/references.h"

// What `start` and `resume` give when the run can go on later. An engine suspends a run
//   - soon after `set_breaks`: at the latest at a loop's next turn, or in the next function that
//     makes calls;
//   - when th_serve gives this, with that instruction done and its result kept;
//   - if the instance has a budget, when `steps_left` comes down to 0. Each jump back and each
//     call of a script's function by the script is a step. The run goes on after that step.
// The globals are then in memory. They do not change before `resume`.
extern const char th_suspended[];

// Causes of run-time errors that the engines find.
extern const char th_index_out_of_range[];
extern const char th_stack_overflow[];

struct th_engine {
    const char *name; // for messages

    // Gets ready for calls, with or without counting steps, as `budget` says. False if there is no
    // room; it must then be prepared afresh before any other use.
    //
    // Unless `afresh`, the memory is as the engine left it, the budget is the same, and the module
    // has at most gained variables, arrays, imports and functions, and another main block. The cost
    // must then be that of the new parts alone.
    bool (*prepare)(th_instance *instance, bool afresh);

    // Runs a function with arguments that fit it, or the main block with none. Gives null with
    // `result` set (0 after halt), th_suspended, or the cause of a run-time error. The globals are
    // in memory in every case. A call that was suspended before is forgotten.
    const char *(*start)(th_instance *instance, uint32_t function, const th_argument *arguments,
                         size_t count);
    const char *(*resume)(th_instance *instance);

    // Makes the code suspend its run, or undoes that. Setting them is safe in an interrupt, at any
    // moment of `start`, `resume` or an undoing. Null if the engine looks at `requests` instead.
    void (*set_breaks)(th_instance *instance, bool on);

    // The op at which the run failed or was suspended. It may use the stack's memory, so the run
    // cannot go on afterwards.
    th_address (*stopped_at)(th_instance *instance);

    // The most bytes of its memory that it has used since it was last prepared. Only
    // TH_ARENA_PEAK needs it.
    size_t (*peak)(const th_instance *instance);

    // The bytes of code that it has made. Null if it makes none.
    size_t (*code_size)(const th_instance *instance);
};

// Copies the arguments' values, and gives the place after them. It tests at the loop's end, which a
// build for size would not arrange.
__attribute__((always_inline)) static inline uint32_t *
th_pass_values(th_instance *instance, uint32_t *to, const th_argument *arguments, size_t count) {
    const th_argument *end = count != 0 ? arguments + count : arguments;
    uint32_t buffers = 0;
    if (count != 0) {
        do {
            *to++ = (uint32_t)arguments->value;
            if (TH_FULL_PROG && th_is_array(arguments->type)) {
                *to++ = th_address_of_buffer(instance, buffers++, arguments);
            }
        } while (++arguments != end);
    }
    return to;
}

#endif
