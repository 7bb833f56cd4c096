#include "runtime/direct.h"

#include "runtime/engines.h"
#include "runtime/services.h"

#if TH_HAS_THUMB2 && TH_HAS_UNALIGNED_WORDS

#include "runtime/direct_thumb2.h"

static const char *resume_direct(th_instance *instance) {
    return start_direct(instance, (uint32_t)TH_RESUME, NULL, 0);
}

#else

#include "runtime/direct_portable.h"

static const char *resume_direct(th_instance *instance) {
    return th_run_in_portable_loop(instance, NULL);
}

static const char *start_direct(th_instance *instance, uint32_t function,
                                const th_argument *arguments, size_t count) {
    th_direct_enter(instance, function, arguments, count);
    return resume_direct(instance);
}

#endif

static const char *reserve_array(th_instance *instance, const th_array_row *array) {
    th_direct_state *state = th_direct_state_of(instance);
    uint32_t words = th_array_bytes(array) / sizeof(uint32_t);
    if (!th_has_direct_room(state, state->stack, state->activation,
                            words + instance->module.needs.depth)) {
        return th_stack_overflow;
    }
    state->activation->arrays = (char *)(state->stack + 1) - th_array_offset(array);
    state->stack = th_push_zeros(state->stack, words);
    return NULL;
}

const char *th_direct_serve(th_instance *instance, unsigned form, uint32_t number) {
    th_direct_state *state = th_direct_state_of(instance);
    uint32_t *end = state->stack + 2; // of the values, with the top one
    const char *failure = NULL;
    end[-1] = state->top;
    if (form == TH_FORM_BUILTIN || (TH_FULL_PROG && form == TH_FORM_BUILTIN_LONG)) {
        const th_builtin *builtin = instance->module.imports[number];
        uint32_t count = form == TH_FORM_BUILTIN ? builtin->parameter_count : *state->next++;
        end -= count;
        failure = th_serve_builtin((int32_t *)end++, builtin, count, instance);
    } else if (form == TH_FORM_RES_ARRAY) {
        return reserve_array(instance, &instance->module.arrays[number]);
    } else if (form == TH_FORM_PRINT_TEXT) {
        th_write_output(instance, (const char *)state->next, number);
        state->next += number;
    } else {
        th_opcode opcode = (th_opcode)th_ungrouped_form(form)->opcode;
        end -= th_facts_of[opcode].pops;
        failure = th_serve_opcode(
            form == TH_FORM_READ ? &instance->variables[number] : (int32_t *)end, opcode, instance);
        end += th_facts_of[opcode].pushes;
    }
    state->stack = end - 2;
    state->top = end[-1];
    return failure;
}

size_t th_direct_size(const th_needs *needs) {
    return sizeof(th_direct_state) + sizeof(th_activation) +
           th_aligned(((size_t)needs->frame_values + 2) * sizeof(uint32_t));
}

bool th_direct_prepare(th_instance *instance, bool afresh) {
    (void)afresh;
    ptrdiff_t spare = instance->memory_end - instance->memory -
                      (ptrdiff_t)th_direct_size(&instance->module.needs);
    if (spare < 0) {
        return false;
    }
    th_direct_state_of(instance)->least_gap = spare + TH_DIRECT_GAP;
    return true;
}

th_address th_direct_stopped_at(th_instance *instance) {
    uintptr_t stopped = (uintptr_t)th_direct_state_of(instance)->stopped;
    const th_part *parts = instance->module.parts;
    th_part_number part = TH_PART_IMAGE;
    while (part != TH_PART_MAIN && stopped - (uintptr_t)parts[part].code >= parts[part].code_size) {
        part++;
    }
    return th_address_of(part, (uint32_t)(stopped - (uintptr_t)parts[part].code));
}

size_t th_direct_peak(const th_instance *instance) {
    return (size_t)(instance->memory_end - instance->memory + TH_DIRECT_GAP -
                    th_direct_state_of(instance)->least_gap);
}

const th_engine *th_direct_engine(void) {
    static const th_engine engine = {.name = "direct",
                                     .prepare = th_direct_prepare,
                                     .start = start_direct,
                                     .resume = TH_PAUSING ? resume_direct : NULL,
                                     .stopped_at = th_direct_stopped_at,
                                     .peak = TH_ARENA_PEAK ? th_direct_peak : NULL};
    return &engine;
}
