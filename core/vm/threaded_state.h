// What the threaded engine keeps in an instance's memory.
//
// The state comes first, then its two tables, then for each group of functions their frames, and
// for each function its cells and its break sites. The main block's are last, so that a session can
// drop them. The stack grows down from the end, where the threader also works.
#ifndef TH_VM_THREADED_STATE_H
#define TH_VM_THREADED_STATE_H

#include "module/body.h"
#include "runtime/engine.h"
#include "vm/cells.h"

// A cell at which a run can be suspended, with the handler that it has otherwise.
typedef struct {
    th_cell *cell; // null after a function's last
    uintptr_t handler;
} th_break_site;

typedef struct {
    uintptr_t frame; // its parameters, the way back, locals, arrays, slots, padding
    union {
        th_cell *cells; // the first
        th_cell
            *waiting; // until then, the last call that waits for it; each leads to the one before
    };
    const th_break_site *sites; // or null
    uint32_t group;             // the first function of its group
} th_threaded_function;

typedef struct {
    th_run run;
    th_cell way_out[2]; // from a function that C has called
    const th_cell *stopped;
    th_threaded_function *functions; // with the main block's after them
    th_array *arrays;                // those that are no function's own, by their rows
    uint32_t function_capacity;
    uint32_t array_capacity;
    uint32_t function_count; // that have their cells
    uint32_t array_count;
    char *end_of_functions;
    char *end;             // of the main block
    size_t workspace_size; // the most that the threader has needed, and needs again for an error
    uintptr_t break_handler;
} th_threaded_state;

static inline th_threaded_state *th_threaded_state_of(const th_instance *instance) {
    return (th_threaded_state *)instance->memory;
}

static inline uint32_t th_function_of_cell(const th_threaded_state *state, const th_cell *cell) {
    uint32_t function = state->function_count;
    while (state->functions[function].cells > cell) {
        function--;
    }
    return function;
}

// thread_functions.c

// The bytes of a function's frame, and how far from their start its parameters are.
size_t th_frame_size(const th_module *module, uint32_t function);
enum { TH_FRAME_START = sizeof(int32_t) };

// thread.c

// Writes the function's cells and sites at `end`, and moves that on. False if there is no room.
bool th_thread(th_instance *instance, uint32_t function);

// The index of the instruction that one of the function's cells came from.
int32_t th_instruction_of_cell(th_instance *instance, uint32_t function, size_t cell);

#endif
