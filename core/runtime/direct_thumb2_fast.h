// For direct_thumb2.h: ops that have code for each of their forms.
#ifndef TH_RUNTIME_DIRECT_THUMB2_FAST_H
#define TH_RUNTIME_DIRECT_THUMB2_FAST_H

// clang-format off
#define OWN_OPERANDS \
    [load_var_0] "i"(TH_FORM_LOAD_VAR_0), [load_local_0] "i"(TH_FORM_LOAD_LOCAL_0), \
    [store_local_0] "i"(TH_FORM_STORE_LOCAL_0)

// These lie so far under `variables` and `frame` that a short load's form is the index.
#define OWN_REGISTERS(X) X(variables_by_form, r12) X(frame_by_form, lr)
#define SET_VARIABLES_BY_FORM "sub variables_by_form, variables, %[load_var_0] * 4;"
#define SET_FRAME_BY_FORM "sub frame_by_form, frame, %[load_local_0] * 4;"

#define STORE_IN(number) LABEL(STORE_##number) "str top, [variables, #4 * " #number "];" POP(top) GO_ON
#define SHORT_OPS \
    EIGHT(LOAD_VAR) PUSH "ldr top, [variables_by_form, x, lsl #2];" GO_ON \
    EIGHT(LOAD_LOCAL) PUSH "ldr top, [frame_by_form, x, lsl #2];" GO_ON \
    STORE_IN(0) STORE_IN(1) STORE_IN(2) STORE_IN(3) STORE_IN(4) STORE_IN(5) STORE_IN(6) STORE_IN(7) \
    EIGHT(STORE_LOCAL) "subs x, %[store_local_0]; str top, [frame, x, lsl #2];" POP(top) GO_ON

// The three ways from an op's number to y. The left operand is then on top. The last way goes on
// to what follows, and the others to `then`.
#define WITH_LEAD(name, then) \
    NUMBERED(name##_VAR) "ldr y, [variables, y, lsl #2];" then \
    NUMBERED(name##_LOCAL) "ldr y, [frame, y, lsl #2];" then \
    NUMBERED(name##_INT)
#define WITH_Y(name) \
    LABEL(name) "mov y, top;" POP(top) "b 2f;" WITH_LEAD(name, "b 2f;") "2:"

#define ARITHMETIC(name, instruction) \
    LABEL(name) POP(y) instruction " top, y, top;" GO_ON \
    WITH_LEAD(name, instruction " top, top, y;" GO_ON) instruction " top, top, y;" GO_ON
#define SHIFT(name, instruction) WITH_Y(name) "and y, #31;" instruction " top, y;" GO_ON
#define COMPARISON(name, holds, fails) \
    LABEL(UNLESS_##name) POP(y) "cmp y, top; b 2f;" \
    WITH_LEAD(UNLESS_##name, "b 1f;") "1: cmp top, y;" \
        "2:" POP(top) "b" fails " " TO(jump_on) SKIP_JUMP \
    LABEL(name) POP(y) "cmp y, top; b" holds " " TO(one) "movs top, #0;" GO_ON

#define OPERATORS \
    ARITHMETIC(ADD, "adds") ARITHMETIC(SUB, "subs") ARITHMETIC(MUL, "muls") \
    ARITHMETIC(AND, "ands") ARITHMETIC(OR, "orrs") ARITHMETIC(XOR, "eors") \
    SHIFT(SHL, "lsls") SHIFT(SHR, "asrs") SHIFT(USHR, "lsrs") \
    WITH_Y(DIV) "cbz y, 1f; sdiv top, top, y;" GO_ON \
    WITH_Y(MOD) "cbz y, 1f; sdiv x, top, y; mls top, x, y, top;" GO_ON \
        "1:" LEAVE(TH_LEFT_BY_ZERO) \
    COMPARISON(EQ, "eq", "ne") COMPARISON(NE, "ne", "eq") COMPARISON(LT, "lt", "ge") \
    TRUTHS COMPARISON(GE, "ge", "lt") COMPARISON(GT, "gt", "le") COMPARISON(LE, "le", "gt")

// Each puts the arrays' rows in x, and in z what their offsets count from.
#define GLOBAL "ldrd z, x, [instance, %[arrays]];"
#define IN_FRAME "ldr z, [activation, #8]; ldr x, [instance, %[array_rows]];"
#define CLEAR_KIND "ubfx y, y, #0, %[kind_shift];"
// Leaves the array's items in z, and its length in x.
#define IN_ARRAY(clear_kind) "add x, x, y, lsl #3; ldm x, {y, x};" clear_kind "add z, y;"

#if TH_FULL_PROG
#define PASSED(name, then) NUMBERED(name) "add z, frame, y, lsl #2; ldm z, {x, z}; b " TO(then)
#else
#define PASSED(name, then)
#endif
#define SLOW_PASSED_ITEMS

#define ARRAYS \
    NUMBERED(LOAD_ITEM) GLOBAL IN_ARRAY("") LABEL(load_word) LOAD_FROM("", ", lsl #2") \
    NUMBERED(STORE_ITEM) GLOBAL IN_ARRAY("") LABEL(store_word) STORE_TO("", ", lsl #2") \
    NUMBERED(LOAD_ITEM_LOCAL_BYTE) IN_FRAME "b 1f;" \
    NUMBERED(LOAD_ITEM_BYTE) GLOBAL "1:" IN_ARRAY(CLEAR_KIND) LABEL(load_byte) LOAD_FROM("b", "") \
    NUMBERED(STORE_ITEM_LOCAL_BYTE) IN_FRAME "b 1f;" \
    NUMBERED(STORE_ITEM_BYTE) GLOBAL "1:" IN_ARRAY(CLEAR_KIND) LABEL(store_byte) STORE_TO("b", "") \
    LABEL(bad_index) LEAVE(TH_LEFT_BY_INDEX) \
    NUMBERED(LOAD_ITEM_LOCAL) IN_FRAME IN_ARRAY(CLEAR_KIND) "b " TO(load_word) \
    NUMBERED(STORE_ITEM_LOCAL) IN_FRAME IN_ARRAY(CLEAR_KIND) "b " TO(store_word) \
    PASSED(LOAD_ITEM_PASSED, load_word) PASSED(LOAD_ITEM_PASSED_BYTES, load_byte) \
    PASSED(STORE_ITEM_PASSED, store_word) PASSED(STORE_ITEM_PASSED_BYTES, store_byte)
// clang-format on

#endif
