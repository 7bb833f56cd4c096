// Undoes what thread_functions.c has each call put on the stack: the caller's frame, if the call
// may lead back to it, and then the callee's arrays.
#include "vm/threaded_calls.h"

#include <string.h>

#include "vm/threaded.h"
#include "vm/threader.h"

static const th_cell *cell_at(const th_instance *instance, uint32_t place) {
    return (const th_cell *)(instance->memory + place);
}

static uint32_t place_of(const th_instance *instance, const th_cell *cell) {
    return (uint32_t)((const char *)cell - instance->memory);
}

uint32_t th_unwind_to_call(th_instance *instance) {
    th_threaded_state *state = th_threaded_state_of(instance);
    if (state->run.stack < state->run.stack_limit) { // which only a SAVE that fails leaves so
        uintptr_t frame = state->functions[th_function_of_cell(state, state->stopped)].frame;
        state->run.stack += (state->stopped->a + TH_BLOCK - frame) / TH_WORD;
    }
    return place_of(instance, state->stopped);
}

// Each has a cell, after those that count the step and clear the locals.
static void drop_arrays_before(th_instance *instance, uint32_t function, const th_cell *cell) {
    th_threaded_state *state = th_threaded_state_of(instance);
    const th_module *module = &instance->module;
    const th_function *row = &module->functions[function];
    const th_cell *maker = state->functions[function].cells + (instance->budget != 0) +
                           (th_locals_of(row) + TH_BLOCK_WORDS - 1) / TH_BLOCK_WORDS;
    th_address address = row->start;
    for (th_op op;
         maker++ < cell && th_op_at(module, address, &op) && op.steps[0].opcode == TH_OP_RES_ARRAY;
         address = th_address_after(address, op.size)) {
        state->run.stack += th_array_bytes(&module->arrays[op.steps[0].operand]) / TH_WORD;
    }
}

uint32_t th_unwind_to_caller(th_instance *instance, uint32_t place) {
    th_threaded_state *state = th_threaded_state_of(instance);
    uint32_t function = th_function_of_cell(state, cell_at(instance, place));
    if (function == state->function_count) {
        return 0;
    }
    const th_threaded_function *callee = &state->functions[function];
    uintptr_t way_back = callee->frame + th_parameters_of(&instance->module, function) * TH_WORD;
    const th_cell *after = ((const th_way_back *)way_back)->cell;
    if (after == state->way_out) {
        return 0;
    }
    drop_arrays_before(instance, function, cell_at(instance, place));
    const th_threaded_function *caller = &state->functions[th_function_of_cell(state, after)];
    if (caller->group == callee->group) { // so RESTORE cells follow, from the last block down
        for (uintptr_t block = after->a; block >= caller->frame; block -= TH_BLOCK) {
            memcpy((void *)block, state->run.stack, TH_BLOCK);
            state->run.stack += TH_BLOCK_WORDS;
        }
    }
    return place_of(instance, after - 1);
}

th_address th_address_of_cell(th_instance *instance, uint32_t place) {
    th_threaded_state_of(instance)->stopped = cell_at(instance, place);
    return th_threaded_engine()->stopped_at(instance); // reaches: threaded_stopped_at
}
