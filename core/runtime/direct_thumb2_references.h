// For direct_thumb2.h: the forms that came with references, but for the built-in.
#ifndef TH_RUNTIME_DIRECT_THUMB2_REFERENCES_H
#define TH_RUNTIME_DIRECT_THUMB2_REFERENCES_H

#include "module/module.h"

#if TH_FULL_PROG

_Static_assert(TH_FORM_LOAD_ITEM_ROW % TH_WAY_COUNT == 0 && TH_WAY_COUNT == 4 &&
                   TH_FORM_STORE_ITEM_ROW == TH_FORM_LOAD_ITEM_ROW + 4 &&
                   TH_FORM_LOAD_REF_ROW == TH_FORM_LOAD_ITEM_ROW + 8 &&
                   TH_FORM_LENGTH_ROW == TH_FORM_LOAD_ITEM_ROW + 12,
               "a form's low two bits are its way, and the others count its instruction");

// clang-format off
// Each way to an array leaves its items in z and its length in x, with the low bit of y set if
// they are bytes, and the form without its way in lr. A table then leads to the instruction.
#define FIND_ARRAY(labels) labels "ldrb y, [next], #1; lsr lr, x, #2;"
#define IN_PASSED_ARRAY \
    FIND_ARRAY(SLOW_PASSED_ITEMS LABEL(SLICE_PASSED) LABEL(SLICE_PASSED_BYTES) \
               LABEL(LOAD_REF_PASSED) LABEL(LOAD_REF_PASSED_BYTES) LABEL(LOAD_REF_PASSED_STRING)) \
        "add z, frame, y, lsl #2; lsrs y, x, #1; ldm z, {x, z}; b " TO(found)
#define IN_PASSED_STRING \
    FIND_ARRAY(LABEL(LOAD_ITEM_PASSED_STRING) LABEL(STORE_ITEM_PASSED_STRING) \
               LABEL(LENGTH_PASSED_STRING) LABEL(SLICE_PASSED_STRING)) \
        "add z, frame, y, lsl #2; ldr z, [z, #4]; movs y, #1; b " TO(found_string)

// The row's kind is turned into the low bits of y. Shifts bring them into the carry and the sign.
#define IN_ROW \
    LABEL(in_code) /* th_code_at */ \
        "ubfx z, y, #4, #2; add z, instance, z, lsl #4; ldr z, [z, %[parts]]; add z, z, y, lsr #6;" \
        "b " TO(found) \
    FIND_ARRAY(LABEL(LOAD_ITEM_ROW) LABEL(STORE_ITEM_ROW) LABEL(LOAD_REF_ROW) LABEL(LENGTH_ROW) \
               LABEL(SLICE_ROW)) \
        "ldr x, [instance, %[array_rows]]; add x, x, y, lsl #3; ldm x, {y, x};" \
        "ror y, y, %[kind_shift]; lsls z, y, #30; bcs " TO(in_code) \
        "ite mi; ldrmi z, [activation, #8]; ldrpl z, [instance, %[arrays]]; add z, z, y, lsr #4;" \
        "tst y, #8; beq " TO(found) \
        "adds z, #4; cmp lr, %[first_of_ways] + 2; beq " TO(found) /* load_ref keeps the capacity */ \
    LABEL(found_string) "ldr x, [z, #-4];"

#define WAY_TO(name) ".byte (" AT(name) " - 1b) / 2;"
#define FOUND \
    LABEL(found) "bfi y, lr, #1, #31; subs y, %[first_of_ways] * 2;" SET_FRAME_BY_FORM \
        "tbb [pc, y]; 1:" \
        WAY_TO(load_word) WAY_TO(load_byte) WAY_TO(store_word) WAY_TO(store_byte) \
        WAY_TO(push_reference) WAY_TO(push_reference) WAY_TO(push_length) WAY_TO(push_length) \
        WAY_TO(slice_words) WAY_TO(slice_bytes)

// A slice's start moves z on before it is checked, which harms nothing.
#define REFERENCES \
    IN_PASSED_ARRAY IN_PASSED_STRING IN_ROW FOUND \
    LABEL(slice_words) "ldr y, [stack]; add z, z, y, lsl #2; b 1f;" \
    LABEL(slice_bytes) "ldr y, [stack]; add z, y;" \
        "1: cmp top, x; bhi " TO(bad_index) "subs top, y; blo " TO(bad_index) \
        "str top, [stack]; mov top, z;" GO_ON \
    LABEL(push_length) PUSH "mov top, x;" GO_ON \
    NUMBERED(LOAD_TEXT) "mov x, y; mov z, next; add next, y;" \
    LABEL(push_reference) PUSH "str x, [stack, #4]!; mov top, z;" GO_ON \
    NUMBERED(SWITCH) /* its gotos are all near, or all far */ \
        "cmp top, y; it lo; movlo y, top;" POP(top) \
        "ldrh x, [next, #1]!; cmp x, #0; ite eq; moveq x, #8; movne x, #3;" \
        "mla next, x, y, next; b " TO(jump_on)

// A parameter's length is its first local.
#define PASSED_LENGTHS LABEL(LENGTH_PASSED) LABEL(LENGTH_PASSED_BYTES)

// After an argument's value, at z. The case bit of its type is shifted into the carry.
#define PASS_ITEMS "ldrb y, [z, #-4]; lsrs y, #6; bcs 6f; ldr y, [z, #4]; str y, [stack, #4]!; 6:"
// clang-format on

#else

#define REFERENCES
#define PASSED_LENGTHS
#define PASS_ITEMS

#endif

#endif
