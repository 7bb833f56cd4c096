// For direct_thumb2.h: ops whose forms share their code.
#ifndef TH_RUNTIME_DIRECT_THUMB2_SMALL_H
#define TH_RUNTIME_DIRECT_THUMB2_SMALL_H

#include "module/bytecode.h"

_Static_assert(TH_FORM_ADD % 4 == 0 && TH_FORM_LOAD_ITEM % 4 == 0,
               "a form's low two bits are its lead, or its array's kind");

// clang-format off
#define OWN_OPERANDS \
    [unless_eq] "i"(TH_FORM_UNLESS_EQ), [eq] "i"(TH_FORM_EQ), [store_item] "i"(TH_FORM_STORE_ITEM)

#define OWN_REGISTERS(X) X(index, r12)
#define SET_VARIABLES_BY_FORM
#define SET_FRAME_BY_FORM

#define SHORT_OP(name) EIGHT(name) "and y, x, #7; b " AT(name) " + 4;"
#define SHORT_OPS SHORT_OP(LOAD_VAR) SHORT_OP(LOAD_LOCAL) SHORT_OP(STORE) SHORT_OP(STORE_LOCAL)

#define EACH_COMPARISON(X, prefix, suffix) \
    X(prefix##EQ##suffix) X(prefix##NE##suffix) X(prefix##LT##suffix) \
    X(prefix##GE##suffix) X(prefix##GT##suffix) X(prefix##LE##suffix)
#define ALL_WITH(lead) \
    LABEL(ADD##lead) LABEL(SUB##lead) LABEL(MUL##lead) LABEL(DIV##lead) LABEL(MOD##lead) \
    LABEL(AND##lead) LABEL(OR##lead) LABEL(XOR##lead) LABEL(SHL##lead) LABEL(SHR##lead) \
    LABEL(USHR##lead) EACH_COMPARISON(LABEL, UNLESS_, lead) "ldrb y, [next], #1;"

// A lead is pushed, and the form without one does the rest.
#define LEADS \
    ALL_WITH(_VAR) "ldr y, [variables, y, lsl #2]; b 1f;" \
    ALL_WITH(_LOCAL) "ldr y, [frame, y, lsl #2]; b 1f;" \
    ALL_WITH(_INT) "1:" PUSH "mov top, y; bic x, #3; b " TO(dispatch_on_x)

#define ARITHMETIC(name, instruction) LABEL(name) POP(y) instruction " top, y, top;" GO_ON
#define SHIFT(name, instruction) LABEL(name) "and y, top, #31;" POP(top) instruction " top, y;" GO_ON

// The constant has four bits for each comparison, in the forms' order from its low end. They say
// whether it holds for less, for equal and for greater.
#define COMPARISONS \
    EACH_COMPARISON(LABEL, UNLESS_, ) "sub z, x, %[unless_eq]; b 1f;" \
    EACH_COMPARISON(LABEL, , ) "sub z, x, %[eq]; lsls z, #2;" \
        "1:" POP(y) "cmp y, top; it ge; addge z, #1; it gt; addgt z, #1;" \
        "movw top, #0x6152; movt top, #0x34; lsrs top, z; and top, #1;" \
        "cmp x, %[eq]; bhs " TO(dispatch) "b " TO(JMP_FALSE)

#define OPERATORS \
    LEADS \
    ARITHMETIC(ADD, "adds") ARITHMETIC(SUB, "subs") ARITHMETIC(MUL, "muls") \
    ARITHMETIC(AND, "ands") ARITHMETIC(OR, "orrs") ARITHMETIC(XOR, "eors") \
    SHIFT(SHL, "lsls") SHIFT(SHR, "asrs") SHIFT(USHR, "lsrs") \
    LABEL(DIV) "cbz top, 1f;" POP(y) "sdiv top, y, top;" GO_ON \
    LABEL(MOD) "cbz top, 1f;" POP(y) "sdiv x, y, top; mls top, x, top, y;" GO_ON \
        "1:" LEAVE(TH_LEFT_BY_ZERO) \
    COMPARISONS TRUTHS

#define FOUR_KINDS(name) LABEL(name) LABEL(name##_BYTE) LABEL(name##_LOCAL) LABEL(name##_LOCAL_BYTE)

#define SLOW_PASSED_ITEMS \
    LABEL(LOAD_ITEM_PASSED) LABEL(LOAD_ITEM_PASSED_BYTES) \
    LABEL(STORE_ITEM_PASSED) LABEL(STORE_ITEM_PASSED_BYTES)
#if TH_FULL_PROG
#define FOUND_ITEMS \
    LABEL(load_word) LOAD_FROM("", ", lsl #2") LABEL(store_word) STORE_TO("", ", lsl #2") \
    LABEL(load_byte) LOAD_FROM("b", "") LABEL(store_byte) STORE_TO("b", "")
#else
#define FOUND_ITEMS
#endif

// Shifts bring the bits of the kind into the sign.
#define ARRAYS \
    FOUND_ITEMS \
    FOUR_KINDS(LOAD_ITEM) FOUR_KINDS(STORE_ITEM) "ldrb y, [next], #1;" \
        "ldr z, [instance, %[array_rows]]; add z, z, y, lsl #3; ldm z, {y, z};" \
        "mov index, top; cmp x, %[store_item]; it hs; ldrhs index, [stack], #-4;" \
        "cmp index, z; bhs 3f;" \
        "lsls z, x, #30; ite mi; ldrmi z, [activation, #8]; ldrpl z, [instance, %[arrays]];" \
        "ubfx y, y, #0, %[kind_shift]; add z, y;" \
        "cmp x, %[store_item]; bhs 2f;" \
        "lsls x, #31; ite mi; ldrbmi top, [z, index]; ldrpl top, [z, index, lsl #2];" GO_ON \
        "2: lsls x, #31; ite mi; strbmi top, [z, index]; strpl top, [z, index, lsl #2]; b " TO(POP) \
        "3:" LABEL(bad_index) LEAVE(TH_LEFT_BY_INDEX)
// clang-format on

#endif
