#include "runtime/direct.h"

#include "runtime/engines.h"
#include "runtime/services.h"

#if defined(__thumb2__) && defined(__ARM_FEATURE_IDIV) && defined(__ARM_FEATURE_UNALIGNED) &&      \
    defined(__ARMEL__)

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

// For a form of TH_WAYS. `values` has what it pops, and takes what it pushes.
static const char *use_array(th_instance *instance, unsigned form, uint32_t number,
                             uint32_t *values) {
    const th_direct_state *state = th_direct_state_of(instance);
    th_opcode opcode = (th_opcode)th_forms[form].opcode;
    int32_t operand = th_array_by_way(th_forms[form].array_kind, number);
    uint32_t kind = th_kind_of_array(&instance->module, operand);
    uint32_t shift = th_item_shift(kind);
    th_array array = th_is_passed(operand)
                         ? *(const th_array *)&state->frame[number]
                         : th_array_of_row(instance, &instance->module.arrays[number],
                                           state->activation->arrays);
    if ((kind & TH_ARRAY_IS_STRING) != 0 && opcode != TH_OP_LOAD_REF) {
        array.length = *th_length_of_string(instance, array.address);
    }
    if (opcode == TH_OP_SLICE) {
        if (values[0] > values[1] || values[1] > array.length) {
            return th_index_out_of_range;
        }
        array = (th_array){values[1] - values[0], array.address + (values[0] << shift)};
    } else if (th_is(opcode, TH_CLASS_ITEM)) {
        if (values[0] >= array.length) {
            return th_index_out_of_range;
        }
        uint8_t *item = th_items_at(instance, array.address + (values[0] << shift));
        if (opcode == TH_OP_LOAD_ITEM) {
            values[0] = shift == 0 ? *item : *(uint32_t *)item;
        } else if (shift == 0) {
            *item = (uint8_t)values[1];
        } else {
            *(uint32_t *)item = values[1];
        }
        return NULL;
    }
    values[0] = array.length;
    if (opcode != TH_OP_LENGTH) {
        values[1] = array.address;
    }
    return NULL;
}

// For one of TH_LATER_FORMS, but the built-in.
static const char *do_later_form(th_instance *instance, unsigned form, uint32_t number,
                                 uint32_t *values) {
    th_direct_state *state = th_direct_state_of(instance);
    if (form == TH_FORM_LOAD_TEXT) {
        *(th_array *)values = (th_array){number, th_address_of_items(instance, state->next)};
        state->next += number;
    } else if (form == TH_FORM_SWITCH) {
        size_t size = 1 + TH_JUMP_SIZE + (th_half_at(state->next + 1) == 0 ? TH_FAR_SIZE : 0);
        state->next += (values[0] < number ? values[0] : number) * size;
    } else {
        return use_array(instance, form, number, values);
    }
    return NULL;
}

const char *th_direct_serve(th_instance *instance, unsigned form, uint32_t number) {
    th_direct_state *state = th_direct_state_of(instance);
    th_opcode opcode = (th_opcode)th_forms[form].opcode;
    if (TH_FULL_PROG && form == TH_FORM_BUILTIN_LONG) {
        number = (uint32_t)th_long_builtin(number, *state->next++);
    }
    th_instruction instruction = th_instruction_of(opcode, (int32_t)number);
    if (opcode == TH_OP_RES_ARRAY) {
        return reserve_array(instance, &instance->module.arrays[number]);
    }
    if (opcode == TH_OP_PRINT_TEXT) {
        th_write_output(instance, (const char *)state->next, number);
        state->next += number;
        return NULL;
    }
    if (opcode == TH_OP_READ) {
        return th_serve(&instance->variables[number], instruction, instance);
    }
    state->stack[1] = state->top;
    uint32_t pops = opcode == TH_OP_BUILTIN ? instance->module.imports[number]->parameter_count
                    : TH_FULL_PROG && opcode == TH_OP_BUILTIN_LONG ? (uint8_t)number
                                                                   : th_facts_of[opcode].pops;
    uint32_t *values = state->stack + 2 - pops;
    state->stack = values + th_facts_of[opcode].pushes - 2;
    const char *failure =
        TH_FULL_PROG && form >= TH_FIRST_LATER_FORM && form != TH_FORM_BUILTIN_LONG
            ? do_later_form(instance, form, number, values)
            : th_serve((int32_t *)values, instruction, instance);
    state->top = state->stack[1];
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
