#include "runtime/direct_loop.h"
#include "runtime/engines.h"

static ptrdiff_t whole_room(const th_instance *instance) {
    return (uint32_t *)instance->memory_end - (uint32_t *)((th_direct_state *)instance->memory + 1);
}

size_t th_direct_size(const th_needs *needs) {
    return sizeof(th_direct_state) + sizeof(th_activation) +
           th_aligned(((size_t)needs->frame_values + 2) * sizeof(uint32_t));
}

bool th_direct_prepare(th_instance *instance, bool afresh) {
    (void)afresh;
    if (th_direct_size(&instance->module.needs) >
        (size_t)(instance->memory_end - instance->memory)) {
        return false;
    }
    ((th_direct_state *)instance->memory)->least_room = whole_room(instance);
    return true;
}

const th_function *th_direct_pass(th_instance *instance, uint32_t function,
                                  const th_argument *arguments) {
    th_direct_state *state = (th_direct_state *)instance->memory;
    uint32_t *values = (uint32_t *)(state + 1);
    uint32_t count = instance->argument_count;
    state->next = NULL;
    state->stack = values + count - 1;
    state->activation = (th_activation *)instance->memory_end;
    state->top = count;
    while (count-- > 0) {
        values[count] = (uint32_t)arguments[count].value;
    }
    return th_function_at(&instance->module, function);
}

static const char *run_directly(th_instance *instance, const th_function *callee) {
    return th_run_directly(instance, callee, NULL);
}

static const char *start_direct(th_instance *instance, uint32_t function,
                                const th_argument *arguments) {
    return run_directly(instance, th_direct_pass(instance, function, arguments));
}

static const char *resume_direct(th_instance *instance) {
    return run_directly(instance, NULL);
}

th_address th_direct_stopped_at(th_instance *instance) {
    uintptr_t stopped = (uintptr_t)((const th_direct_state *)instance->memory)->stopped;
    const th_part *parts = instance->module.parts;
    th_part_number part = TH_PART_IMAGE;
    while (part != TH_PART_MAIN && stopped - (uintptr_t)parts[part].code >= parts[part].code_size) {
        part++;
    }
    return th_address_of(part, (uint32_t)(stopped - (uintptr_t)parts[part].code));
}

size_t th_direct_peak(const th_instance *instance) {
    const th_direct_state *state = (const th_direct_state *)instance->memory;
    return sizeof *state + (size_t)(whole_room(instance) - state->least_room) * sizeof(uint32_t);
}

const th_engine *th_direct_engine(void) {
    static const th_engine engine = {.name = "direct",
                                     .prepare = th_direct_prepare,
                                     .start = start_direct,
                                     .resume = resume_direct,
                                     .stopped_at = th_direct_stopped_at,
                                     .peak = th_direct_peak};
    return &engine;
}
