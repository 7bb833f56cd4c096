// The direct engine's loop for any processor. Each engine that includes this gets a copy of its
// own, so only the one that is watched pays for a look at every op. That one defines
// TH_LOOP_IS_WATCHED: it need not be fast, so its forms share more of their code.
#ifndef TH_RUNTIME_DIRECT_PORTABLE_H
#define TH_RUNTIME_DIRECT_PORTABLE_H

#include "runtime/arithmetic.h"
#include "runtime/direct.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are labels and statements
// clang-format off
#define PUSH(value) (*++stack = top, top = (value))
#define POP() (top = *stack--)
#define FAIL(cause) { failure = cause; goto failed; }

#define EIGHT(name) \
    case name##_0: case name##_1: case name##_2: case name##_3: \
    case name##_4: case name##_5: case name##_6: case name##_7
#define SHORT_NUMBER (form % TH_SHORT_NUMBERS)

// The forms whose number is a byte, or a word after TH_FORM_WIDE.
#define WIDENED(X) \
    X(LOAD_VAR) X(LOAD_LOCAL) X(STORE) X(STORE_LOCAL) X(CALL) \
    X(FOR_UP_VAR) X(FOR_UP_LOCAL) X(FOR_DOWN_VAR) X(FOR_DOWN_LOCAL) \
    X(LOAD_ITEM) X(LOAD_ITEM_BYTE) X(LOAD_ITEM_LOCAL) X(LOAD_ITEM_LOCAL_BYTE) \
    X(STORE_ITEM) X(STORE_ITEM_BYTE) X(STORE_ITEM_LOCAL) X(STORE_ITEM_LOCAL_BYTE) \
    LATER_WIDENED(X)
#if TH_FULL_PROG
#define EACH_WAY(X, name) X(name##_ROW) X(name##_PASSED) X(name##_PASSED_BYTES) X(name##_PASSED_STRING)
#define LATER_WIDENED(X) \
    X(LOAD_TEXT) X(SWITCH) EACH_WAY(X, LOAD_ITEM) EACH_WAY(X, STORE_ITEM) EACH_WAY(X, LOAD_REF) \
    EACH_WAY(X, LENGTH) EACH_WAY(X, SLICE)
#else
#define LATER_WIDENED(X)
#endif
#define NUMBERED(name) case TH_FORM_##name: y = *next++; with_##name
#define GO_WIDE(name) case TH_FORM_##name: goto with_##name;

// The four ways to a right operand, y. The left one is then on top.
#define WITH_Y(name) \
    case TH_FORM_##name: y = top; POP(); goto with_##name; \
    case TH_FORM_##name##_VAR: y = variables[*next++]; goto with_##name; \
    case TH_FORM_##name##_LOCAL: y = frame[*next++]; goto with_##name; \
    case TH_FORM_##name##_INT: y = *next++; with_##name
#define ARITHMETIC(name, formula) WITH_Y(name): x = top; top = formula; continue;
#define DIVISION(name, formula) \
    WITH_Y(name): if (y == 0) FAIL(th_division_by_zero) x = top; top = formula; continue;
#define UNLESS(name, test) \
    WITH_Y(UNLESS_##name): x = top; POP(); if (!(test)) { goto jump; } next += TH_JUMP_SIZE; continue;
#define ON_STACK(name, formula) case TH_FORM_##name: y = top; x = *stack--; top = formula; continue;
#define UNARY(name, formula) case TH_FORM_##name: x = top; top = formula; continue;

// Leaves the item's address in `item`.
#define ITEM(name, base, index, type) \
    NUMBERED(name): \
    array = &instance->module.arrays[y]; \
    if ((index) >= array->length) FAIL(th_index_out_of_range) \
    item = base + th_array_offset(array) + (index) * sizeof(type);
#define ITEMS(suffix, base, type) \
    ITEM(LOAD_ITEM##suffix, base, top, type) top = *(type *)item; continue; \
    ITEM(STORE_ITEM##suffix, base, *stack, type) *(type *)item = (type)top; stack--; POP(); continue;

// A parameter's first local is its length, or a string's capacity.
#define PASSED_ITEM(name, length, index, type) \
    NUMBERED(name): \
    if ((index) >= (length)) FAIL(th_index_out_of_range) \
    item = (char *)th_items_at(instance, frame[y + 1]) + (index) * sizeof(type);
#define PASSED_ITEMS(way, length, type) \
    PASSED_ITEM(LOAD_ITEM##way, length, top, type) top = *(type *)item; continue; \
    PASSED_ITEM(STORE_ITEM##way, length, *stack, type) *(type *)item = (type)top; stack--; POP(); continue;
#define PASSED_STRING_LENGTH (*th_length_of_string(instance, frame[y + 1]))

// Leaves the array in `found`, with the length that it has now, and its item's shift in x.
#define FIND_ROW() \
    array = &instance->module.arrays[y]; \
    found = th_array_of_row(instance, array, activation->arrays); \
    x = th_item_shift(th_array_kind(array)); \
    if (th_header_bytes(array) != 0) { found.length = *th_length_of_string(instance, found.address); }
#define ROW_ITEM(name, index) \
    NUMBERED(name): FIND_ROW() \
    if ((index) >= found.length) FAIL(th_index_out_of_range) \
    item = th_items_at(instance, found.address + ((index) << x));

#define REFERENCES \
    PASSED_ITEMS(_PASSED, frame[y], uint32_t) \
    PASSED_ITEMS(_PASSED_BYTES, frame[y], uint8_t) \
    PASSED_ITEMS(_PASSED_STRING, PASSED_STRING_LENGTH, uint8_t) \
    ROW_ITEM(LOAD_ITEM_ROW, top) top = x == 0 ? *(uint8_t *)item : *(uint32_t *)item; continue; \
    ROW_ITEM(STORE_ITEM_ROW, *stack) \
        if (x == 0) { *(uint8_t *)item = (uint8_t)top; } else { *(uint32_t *)item = top; } \
        stack--; POP(); continue; \
    NUMBERED(LENGTH_ROW): FIND_ROW() PUSH(found.length); continue; \
    NUMBERED(LENGTH_PASSED): PUSH(frame[y]); continue; \
    NUMBERED(LENGTH_PASSED_BYTES): PUSH(frame[y]); continue; \
    NUMBERED(LENGTH_PASSED_STRING): PUSH(PASSED_STRING_LENGTH); continue; \
    NUMBERED(LOAD_REF_ROW): \
        found = th_array_of_row(instance, &instance->module.arrays[y], activation->arrays); \
        PUSH(found.length); PUSH(found.address); continue; \
    NUMBERED(LOAD_REF_PASSED): goto with_LOAD_REF_PASSED_STRING; \
    NUMBERED(LOAD_REF_PASSED_BYTES): goto with_LOAD_REF_PASSED_STRING; \
    NUMBERED(LOAD_REF_PASSED_STRING): PUSH(frame[y]); PUSH(frame[y + 1]); continue; \
    NUMBERED(LOAD_TEXT): PUSH(y); PUSH(th_address_of_items(instance, next)); next += y; continue; \
    NUMBERED(SLICE_ROW): FIND_ROW() goto slice; \
    NUMBERED(SLICE_PASSED): found = (th_array){frame[y], frame[y + 1]}; x = 2; goto slice; \
    NUMBERED(SLICE_PASSED_BYTES): found = (th_array){frame[y], frame[y + 1]}; x = 0; goto slice; \
    NUMBERED(SLICE_PASSED_STRING): found = (th_array){PASSED_STRING_LENGTH, frame[y + 1]}; x = 0; \
    slice: \
        y = *stack; \
        if (y > top || top > found.length) FAIL(th_index_out_of_range) \
        *stack = top - y; top = found.address + (y << x); continue; \
    NUMBERED(SWITCH): /* its gotos are all near, or all far */ \
        x = 1 + TH_JUMP_SIZE + (th_half_at(next + 1) == 0 ? TH_FAR_SIZE : 0); \
        next += (top < y ? top : y) * x; POP(); continue;

// The counter steps past the limit as in a `while`, but never past the end of the integers.
#define FOR(name, comes_before, step, end) \
    NUMBERED(name##_VAR): counter = &variables[y]; goto step_##name; \
    NUMBERED(name##_LOCAL): counter = &frame[y]; step_##name: \
    x = *counter; \
    if ((int32_t)x comes_before (int32_t)top) { *counter = x + step; goto jump; } \
    *counter = (int32_t)x != end ? x + step : x; \
    next += TH_JUMP_SIZE; continue;

#define SAVE_STATE() \
    (state->top = top, state->next = next, state->stack = stack, state->frame = frame, \
     state->activation = activation)

// Goes on from the state.
__attribute__((always_inline)) static inline const char *
th_run_in_portable_loop(th_instance *instance, th_direct_watcher *watch) { // NOLINT(readability-function-size)
    th_direct_state *state = th_direct_state_of(instance);
    uint32_t *const variables = (uint32_t *)instance->variables;
    uint32_t top = state->top;
    const uint8_t *next = state->next;
    uint32_t *stack = state->stack;
    uint32_t *frame = state->frame;
    th_activation *activation = state->activation;
    uint32_t x = 0;
    uint32_t y = 0;
    const char *failure = NULL;
    const th_function *callee = NULL;
    const th_array_row *array = NULL;
    char *item = NULL;
    uint32_t *counter = NULL;
#if TH_FULL_PROG
    th_array found = {0};
#endif
    for (;;) {
        if (watch != NULL) {
            SAVE_STATE();
            state->stopped = next;
            if (watch(instance, state)) { return th_suspended; } // reaches: th_trace_op watch_op
        }
        unsigned form = *next++;
#ifdef TH_LOOP_IS_WATCHED
        th_form row = th_form_of(form);
        if (row.number == TH_NUMBER_SHORT) {
            y = SHORT_NUMBER;
            if (row.opcode == TH_OP_LOAD_VAR) { goto with_LOAD_VAR; }
            if (row.opcode == TH_OP_LOAD_LOCAL) { goto with_LOAD_LOCAL; }
            if (row.opcode == TH_OP_STORE) { goto with_STORE; }
            if (row.opcode == TH_OP_STORE_LOCAL) { goto with_STORE_LOCAL; }
            PUSH(y);
            continue;
        }
        if (row.opcode != TH_OP_COUNT && th_is_operator((th_opcode)row.opcode)) {
            if (row.lead != TH_LEAD_NONE) {
                y = *next++;
                PUSH(row.lead == TH_LEAD_VAR ? variables[y] : row.lead == TH_LEAD_LOCAL ? frame[y] : y);
            }
            int32_t values[] = {(int32_t)(th_facts_of[row.opcode].pops == 2 ? *stack-- : top), (int32_t)top};
            failure = th_evaluate(values, (th_opcode)row.opcode);
            if (failure != NULL) { goto failed; }
            top = (uint32_t)values[0];
            if (!row.jumps) { continue; }
            form = TH_FORM_JMP_FALSE;
        }
#endif
        switch (form) {
#ifndef TH_LOOP_IS_WATCHED
        TH_ARITHMETIC(ARITHMETIC)
        TH_DIVISIONS(DIVISION)
        TH_COMPARISONS(UNLESS)
        TH_COMPARISONS(ON_STACK)
        TH_EXTREMES(ON_STACK)
        TH_UNARIES(UNARY)
        EIGHT(TH_FORM_LOAD_INT): PUSH(SHORT_NUMBER); continue;
        EIGHT(TH_FORM_LOAD_VAR): PUSH(variables[form - TH_FORM_LOAD_VAR_0]); continue;
        EIGHT(TH_FORM_LOAD_LOCAL): PUSH(frame[form - TH_FORM_LOAD_LOCAL_0]); continue;
        EIGHT(TH_FORM_STORE): variables[form - TH_FORM_STORE_0] = top; POP(); continue;
        EIGHT(TH_FORM_STORE_LOCAL): frame[form - TH_FORM_STORE_LOCAL_0] = top; POP(); continue;
#endif
        case TH_FORM_LOAD_INT: PUSH(*next++); continue;
        case TH_FORM_LOAD_HALF: PUSH((uint16_t)th_half_at(next)); next += 2; continue;
        case TH_FORM_LOAD_WORD: case TH_FORM_LOAD_REAL: PUSH(th_word_at(next)); next += 4; continue;
        NUMBERED(LOAD_VAR): PUSH(variables[y]); continue;
        NUMBERED(LOAD_LOCAL): PUSH(frame[y]); continue;
        NUMBERED(STORE): variables[y] = top; POP(); continue;
        NUMBERED(STORE_LOCAL): frame[y] = top; POP(); continue;
        ITEMS(, instance->arrays, uint32_t)
        ITEMS(_BYTE, instance->arrays, uint8_t)
        ITEMS(_LOCAL, activation->arrays, uint32_t)
        ITEMS(_LOCAL_BYTE, activation->arrays, uint8_t)
#if TH_FULL_PROG
        REFERENCES // NOLINT(bugprone-branch-clone): each form needs its own label
#endif
        FOR(FOR_UP, <, 1, INT32_MAX)
        FOR(FOR_DOWN, >, UINT32_MAX, INT32_MIN)
        case TH_FORM_DUP: PUSH(top); continue;
        case TH_FORM_POP: POP(); continue;
        case TH_FORM_SWAP: x = *stack; *stack = top; top = x; continue;
        case TH_FORM_FAR: next += TH_FAR_SIZE - 1; continue;
        case TH_FORM_WIDE:
            form = *next;
            y = th_word_at(next + 1);
            next += 5;
            switch (form) { WIDENED(GO_WIDE) default: goto serve; }

        case TH_FORM_AND_THEN: if (top == 0) { goto jump; } POP(); next += TH_JUMP_SIZE; continue;
        case TH_FORM_OR_ELSE: if (top != 0) { goto jump; } POP(); next += TH_JUMP_SIZE; continue;
        case TH_FORM_JMP_FALSE: x = top; POP(); if (x == 0) { goto jump; } next += TH_JUMP_SIZE; continue;
        case TH_FORM_GOTO:
        jump:
            x = (uint32_t)th_half_at(next);
            if (x == 0) {
                x = th_word_at(next + TH_JUMP_SIZE + 1);
            }
            next += (int32_t)x;
            if ((int32_t)x >= 0 || instance->requests.any == 0) { continue; }
        step:
            if (instance->requests.to_stop == 0 && --instance->steps_left != 0) { continue; }
            SAVE_STATE();
            state->stopped = next;
            return th_suspended;

        NUMBERED(CALL):
            callee = &instance->module.functions[y];
            *++stack = top;
            x = th_locals_of(callee);
            if (!th_has_direct_room(state, stack, activation, x + th_depth_of(callee))) FAIL(th_stack_overflow)
            activation--;
            activation->next = next;
            activation->frame = frame;
            next = th_code_at(&instance->module, callee->start);
            frame = stack + 1 - th_signature_before(next).count;
            stack = th_push_zeros(stack, x);
            if (instance->requests.any == 0) { continue; }
            goto step;
        case TH_FORM_END_FUNCTION:
            top = 0;
            // fall through
        case TH_FORM_RETURN:
            stack = frame - 1;
            next = activation->next;
            frame = activation->frame;
            activation++;
            if (next != NULL) { continue; }
            instance->result = (int32_t)top;
            return NULL;
        case TH_FORM_HALT:
            instance->result = 0;
            return NULL;

#if TH_FAST_LOOP && !defined(TH_LOOP_IS_WATCHED)
        case UINT8_MAX: // is no form. With it the cases span every byte, so the dispatch has no check
            __builtin_trap();
#endif
        default:
            y = th_ungrouped_form(form)->number == TH_NUMBER_ANY ? *next++ : 0;
        serve:
            SAVE_STATE();
            state->stopped = next - 1;
            failure = th_direct_serve(instance, form, y);
            if (failure != NULL) { return failure; }
            top = state->top;
            next = state->next;
            stack = state->stack;
            continue;
        }
    }
failed:
    state->stopped = next - 1;
    state->activation = activation; // for a list of the calls
    return failure;
}
// clang-format on
// NOLINTEND(bugprone-macro-parentheses)

#endif
