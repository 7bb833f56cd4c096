#include "vm/threaded.h"

#include "vm/threaded_state.h"

// Null if there is no room.
static void *take(const th_instance *instance, size_t count, size_t size) {
    th_threaded_state *state = th_threaded_state_of(instance);
    char *start = state->end;
    if (count > (size_t)(instance->memory_end - start) / size) {
        return NULL;
    }
    state->end += th_aligned(count * size);
    return start;
}

static bool start_afresh(th_instance *instance) {
    th_threaded_state *state = th_threaded_state_of(instance);
    th_handler_table *handlers = th_handlers();
    if ((size_t)(instance->memory_end - instance->memory) < sizeof *state) {
        return false;
    }
    *state = (th_threaded_state){
        .run.instance = instance,
        .way_out = {{0, 0, (uintptr_t)&instance->result, th_handler(handlers, TH_DO_RESULT, 0)},
                    {0, 0, 0, th_handler(handlers, TH_DO_HALT, 0)}},
        .function_capacity = instance->module.function_count + th_spare_rows(instance),
        .array_capacity = instance->module.array_count + th_spare_rows(instance),
        .end = (char *)(state + 1),
        .break_handler = th_handler(handlers, TH_DO_BREAK, 0)};
    state->functions = take(instance, state->function_capacity + 1, sizeof *state->functions);
    state->arrays = take(instance, state->array_capacity, sizeof *state->arrays);
    state->end_of_functions = state->end;
    return state->functions != NULL && state->arrays != NULL;
}

// A call needs its callee's frame, so all the frames come first.
static bool thread_group(th_instance *instance, uint32_t first, uint32_t end) {
    th_threaded_state *state = th_threaded_state_of(instance);
    for (uint32_t function = first; function < end; function++) {
        char *frame = take(instance, th_frame_size(&instance->module, function), 1);
        if (frame == NULL) {
            return false;
        }
        state->functions[function] =
            (th_threaded_function){.frame = (uintptr_t)frame + TH_FRAME_START, .group = first};
    }
    for (uint32_t function = first; function < end; function++) {
        if (!th_thread(instance, function)) {
            return false;
        }
    }
    return true;
}

static bool prepare_threaded(th_instance *instance, bool afresh) {
    th_threaded_state *state = th_threaded_state_of(instance);
    const th_module *module = &instance->module;
    if ((afresh && !start_afresh(instance)) || module->function_count > state->function_capacity ||
        module->array_count > state->array_capacity) {
        return false;
    }
    for (; state->array_count < module->array_count; state->array_count++) {
        const th_array_row *row = &module->arrays[state->array_count];
        if ((th_array_kind(row) & TH_ARRAY_IS_LOCAL) == 0) {
            state->arrays[state->array_count] = th_array_of_row(instance, row, NULL);
        }
    }
    state->end = state->end_of_functions;
    while (state->function_count < module->function_count) {
        uint32_t end = th_end_of_group(module, state->function_count);
        if (!thread_group(instance, state->function_count, end)) {
            return false;
        }
        state->function_count = end;
    }
    state->end_of_functions = state->end;
    if (!thread_group(instance, module->function_count, module->function_count + 1)) {
        return false;
    }
    state->run.stack_limit = (int32_t *)state->end;
    state->run.stack_mark = (int32_t *)instance->memory_end;
    return state->workspace_size <= (size_t)(instance->memory_end - state->end);
}

// A break takes the place of its cell, which has yet to run. Any other cell that stops has run.
static const char *note_stop(th_threaded_state *state, const char *cause) {
    state->stopped = state->run.after - 1;
    if (cause != th_at_break) {
        return cause;
    }
    state->run.after--;
    return th_suspended;
}

static inline const char *run_from(th_threaded_state *state, const th_cell *cell) {
    const char *cause = th_interpret(&state->run, cell);
    return cause == NULL ? NULL : note_stop(state, cause);
}

static const char *start_threaded(th_instance *instance, uint32_t function,
                                  const th_argument *arguments, size_t count) {
    th_threaded_state *state = th_threaded_state_of(instance);
    const th_threaded_function *callee = &state->functions[function];
    ((th_way_back *)th_pass_values(instance, (uint32_t *)callee->frame, arguments, count))->cell =
        state->way_out;
    state->run.stack = (int32_t *)instance->memory_end;
    // Under a budget, the first cell counts a call by the script.
    return run_from(state, callee->cells + instance->requests.each.counts_steps);
}

static const char *resume_threaded(th_instance *instance) {
    th_threaded_state *state = th_threaded_state_of(instance);
    return run_from(state, state->run.after);
}

static void set_threaded_breaks(th_instance *instance, bool on) {
    const th_threaded_state *state = th_threaded_state_of(instance);
    for (uint32_t function = 0; function <= state->function_count; function++) {
        const th_break_site *site = state->functions[function].sites;
        for (; site != NULL && site->cell != NULL; site++) {
            site->cell->handler = on ? state->break_handler : site->handler;
        }
    }
}

static th_address threaded_stopped_at(th_instance *instance) {
    const th_threaded_state *state = th_threaded_state_of(instance);
    uint32_t function = th_function_of_cell(state, state->stopped);
    size_t cell = (size_t)(state->stopped - state->functions[function].cells);
    return th_address_in(&instance->module, function,
                         th_instruction_of_cell(instance, function, cell));
}

static size_t threaded_peak(const th_instance *instance) {
    const th_threaded_state *state = th_threaded_state_of(instance);
    size_t stack = (size_t)(instance->memory_end - (char *)state->run.stack_mark);
    return (size_t)(state->end - instance->memory) +
           (stack > state->workspace_size ? stack : state->workspace_size);
}

static size_t threaded_code_size(const th_instance *instance) {
    return (size_t)(th_threaded_state_of(instance)->end - instance->memory);
}

const th_engine *th_threaded_engine(void) {
    static const th_engine engine = {.name = "threaded",
                                     .prepare = prepare_threaded,
                                     .start = start_threaded,
                                     .resume = resume_threaded,
                                     .set_breaks = set_threaded_breaks,
                                     .stopped_at = threaded_stopped_at,
                                     .peak = threaded_peak,
                                     .code_size = threaded_code_size};
    return TH_ENGINE_CHOICE ? &engine : NULL;
}
