// The direct engine's loop for Thumb-2 with a divide instruction: the Cortex-M3 and up.
// It does what direct_portable.h does, in half the instructions.
//
// It is inline assembly so that every way to build the core gets it, and so that the compiler
// gives it the offsets of the structs. A form that has no label here goes to th_direct_serve.
#ifndef TH_RUNTIME_DIRECT_THUMB2_H
#define TH_RUNTIME_DIRECT_THUMB2_H

#include "base/profile.h"
#include "runtime/arithmetic.h"
#include "runtime/direct.h"

// Each has the short ops, the operators of two integers, and the items of arrays.
#if TH_FAST_LOOP
#include "runtime/direct_thumb2_fast.h"
#else
#include "runtime/direct_thumb2_small.h"
#endif
#include "runtime/direct_thumb2_reals.h"
#include "runtime/direct_thumb2_references.h"

// Why the loop has been left. These are macros since an asm statement takes only 30 operands.
#define TH_LEFT_DONE 0
#define TH_LEFT_SUSPENDED 1
#define TH_LEFT_BY_ZERO 2
#define TH_LEFT_BY_INDEX 3
#define TH_LEFT_WITHOUT_ROOM 4
#define TH_LEFT_TO_SERVE 5

_Static_assert(sizeof(th_function) == 8 && sizeof(th_array_row) == 8 && sizeof(th_part) == 16,
               "the loop finds rows by shifts");
_Static_assert(sizeof(th_activation) == 12 && sizeof(th_argument) == 12 &&
                   offsetof(th_argument, value) == 4 && offsetof(th_argument, items) == 8,
               "the loop has these in its code");
_Static_assert(offsetof(th_instance, module.arrays) == offsetof(th_instance, arrays) + 4,
               "the loop loads these two at once");

// clang-format off
#define REGISTERS(X) \
    X(y, r0)    /* an op's number, or its right operand */ \
    X(x, r1)    /* its form, then scratch */ \
    X(z, r2)    /* scratch, and at the end why the loop was left */ \
    X(top, r3) X(next, r4) X(stack, r5) X(instance, r6) X(frame, r8) X(activation, r10) \
    X(variables, r11) \
    OWN_REGISTERS(X) /* r12 and lr */
#define NAME_REGISTER(name, register) #name " .req " #register ";"
#define FORGET_REGISTER(name, register) ".unreq " #name ";"

#define TO(name) ".Ldirect%=_" #name ";"
#define AT(name) ".Ldirect%=_" #name
#define LABEL(name) AT(name) ":"
#define GO_ON "b " TO(dispatch)
#define TEXT_OF(number) #number
#define SAY(why) "movs z, #" TEXT_OF(why) ";"
#define LEAVE(why) SAY(why) "b " TO(leave)
#define PUSH "str top, [stack, #4]!;"
#define POP(to) "ldr " #to ", [stack], #-4;"
#define SKIP_JUMP "adds next, #2;" GO_ON

// After TH_FORM_WIDE, the way in is past this instruction's four bytes.
#define NUMBERED(name) LABEL(name) "ldrb y, [next], #1;"

// With an array's items in z and its length in x.
#define LOAD_FROM(size, shift) "cmp top, x; bhs " TO(bad_index) "ldr" size " top, [z, top" shift "];" GO_ON
#define STORE_TO(size, shift) \
    POP(y) "cmp y, x; bhs " TO(bad_index) "str" size " top, [z, y" shift "];" POP(top) GO_ON

#define TABLE_ROW(form, ...) ".hword (" AT(form) " - " AT(table) ") / 2;"
#define DISPATCH \
    LABEL(jump_on) /* for the jumps that mostly go forward */ \
        "ldrsh x, [next]; cmp x, #0; ble " TO(jump_by_x) "add next, x;" \
    LABEL(dispatch) "ldrb x, [next], #1;" \
    LABEL(dispatch_on_x) "tbh [pc, x, lsl #1];" \
    LABEL(table) TH_FORMS(TABLE_ROW) \
    LABEL(WIDE) \
        "ldrb x, [next], #1; ldr y, [next], #4;" \
        "adr z, " TO(table) "ldrh z, [z, x, lsl #1]; lsls z, #1; subw z, z, #1f - " TO(table) \
        "1: add pc, z;"

// The counter steps past the limit as in a `while`, but never past the end of the integers.
// What follows this makes the jump.
#define FOR(name, reached, step) \
    "1:" step " x, #1; it vc; strvc x, [y];" SKIP_JUMP \
    NUMBERED(name##_LOCAL) "add y, frame, y, lsl #2; b " TO(name) \
    NUMBERED(name##_VAR) "add y, variables, y, lsl #2;" \
    LABEL(name) "ldr x, [y]; cmp x, top; b" reached " 1b;" step " x, #1; str x, [y];"

#define JUMPS \
    LABEL(JMP_FALSE) "cmp top, #0;" POP(top) "beq " TO(jump_on) SKIP_JUMP \
    FOR(FOR_DOWN, "le", "subs") "b " TO(GOTO) \
    LABEL(AND_THEN) "cbz top, " TO(GOTO) "1:" POP(top) SKIP_JUMP \
    LABEL(OR_ELSE) "cmp top, #0; beq 1b; b " TO(GOTO) \
    LABEL(FAR) "adds next, #4;" GO_ON \
    FOR(FOR_UP, "ge", "adds") \
    LABEL(GOTO) "ldrsh x, [next];" \
    LABEL(jump_by_x) "cbz x, 2f;" \
        "1: add next, x; ldr z, [instance, %[requests]]; cmp z, #0; beq " TO(dispatch) \
        "cmp x, #0; bge " TO(dispatch) \
    LABEL(step) /* z has the requests, and those to stop are its low half */ \
        "lsls z, #16; bne 3f;" \
        "ldr z, [instance, %[steps_left]]; subs z, #1; str z, [instance, %[steps_left]];" \
        "bne " TO(dispatch) \
        "3:" LEAVE(TH_LEFT_SUSPENDED) \
        "2: ldr x, [next, #3]; b 1b;" /* the distance after TH_FORM_FAR */

#define EIGHT(name) \
    LABEL(name##_0) LABEL(name##_1) LABEL(name##_2) LABEL(name##_3) \
    LABEL(name##_4) LABEL(name##_5) LABEL(name##_6) LABEL(name##_7)

#define LOADS_AND_STORES \
    EIGHT(LOAD_INT) PUSH "mov top, x;" GO_ON \
    LABEL(LOAD_INT) PUSH "ldrb top, [next], #1;" GO_ON \
    LABEL(LOAD_HALF) PUSH "ldrh top, [next], #2;" GO_ON \
    LABEL(LOAD_WORD) LABEL(LOAD_REAL) PUSH "ldr top, [next], #4;" GO_ON \
    NUMBERED(LOAD_VAR) PUSH "ldr top, [variables, y, lsl #2];" GO_ON \
    PASSED_LENGTHS NUMBERED(LOAD_LOCAL) PUSH "ldr top, [frame, y, lsl #2];" GO_ON \
    NUMBERED(STORE) "str top, [variables, y, lsl #2];" POP(top) GO_ON \
    NUMBERED(STORE_LOCAL) "str top, [frame, y, lsl #2];" \
    LABEL(POP) POP(top) GO_ON \
    LABEL(DUP) PUSH GO_ON \
    LABEL(SWAP) "ldr x, [stack]; str top, [stack]; mov top, x;" GO_ON

#define EXTREME(name, takes_y) \
    LABEL(name) POP(y) "cmp y, top; it " takes_y "; mov" takes_y " top, y;" GO_ON
#define OTHER_OPERATORS \
    EXTREME(MIN, "lt") EXTREME(MAX, "gt") \
    LABEL(ABS) "cmp top, #0; bge 1f;" \
    LABEL(NEG) "negs top, top; 1:" GO_ON \
    LABEL(INVERT) "mvns top, top;" GO_ON
#define TRUTHS \
    LABEL(NOT) "cbz top, " TO(one) "movs top, #0;" GO_ON \
    LABEL(BOOL) "cbz top, 1f;" \
    LABEL(one) "movs top, #1; 1:" GO_ON

// th_code_at, to `next`.
#define CODE_AT_X "and y, x, #3; add y, instance, y, lsl #4; ldr y, [y, %[parts]]; add next, y, x, lsr #2;"

#define CALLS \
    NUMBERED(CALL) /* the function's row goes to x and z */ \
        PUSH "ldr z, [instance, %[functions]]; add z, z, y, lsl #3; ldm z, {x, z};" \
        /* th_has_direct_room, with the gap in `top` */ \
        "uxtb top, z; add top, top, z, lsr #8; add top, stack, top, lsl #2; sub top, activation, top;" \
        "ldr y, [instance, %[memory]]; ldr lr, [y, %[least_gap]];" \
        "cmp top, lr; blt 4f;" \
        "1: strd next, frame, [activation, #-12]!;" \
        CODE_AT_X \
        /* the frame starts with the arguments, and the locals follow as zeros */ \
        "ldrb y, [next, #-1]; adds frame, stack, #4; sub frame, frame, y, lsl #2;" SET_FRAME_BY_FORM \
        "lsrs z, #8; beq 3f; movs top, #0;" \
        "2:" PUSH "subs z, #1; bne 2b;" \
        "3: ldr z, [instance, %[requests]]; cmp z, #0; beq " TO(dispatch) "b " TO(step) \
        "4: cmp top, %[gap]; itt ge; strge top, [y, %[least_gap]]; bge 1b;" LEAVE(TH_LEFT_WITHOUT_ROOM) \
    LABEL(END_FUNCTION) "movs top, #0;" \
    LABEL(RETURN) \
        "sub stack, frame, #4; ldrd next, frame, [activation], #12; cbz next, 1f;" \
        SET_FRAME_BY_FORM GO_ON \
    LABEL(HALT) "movs top, #0;" \
        "1: str top, [instance, %[result]];" SAY(TH_LEFT_DONE) "b " TO(end)

// th_direct_enter, with the function in x, its arguments in z and their count in `top`.
#define START \
    "ldr y, [instance, %[function_count]]; cmp x, y; bhs 5f;" \
        "ldr y, [instance, %[functions]]; add x, y, x, lsl #3;" \
        "1: ldr stack, [instance, %[memory]]; adds stack, %[state_size] - 4;" \
        "add frame, stack, #4;" SET_FRAME_BY_FORM "cbz top, 3f; subs z, #8;" \
        "2: ldr y, [z, #12]!; str y, [stack, #4]!;" PASS_ITEMS "subs top, #1; bne 2b;" \
        "3: ldr activation, [instance, %[memory_end]]; str top, [activation, #-12]!;" \
        "ldm x, {x, z};" CODE_AT_X "lsrs z, #8; beq " TO(dispatch) \
        "4:" PUSH "subs z, #1; bne 4b;" GO_ON \
        "5: add x, instance, %[main]; beq 1b;" \
    /* Any number past the main block's resumes. */ \
        "ldr z, [instance, %[memory]]; ldm z, {top, next, stack, frame, activation};" \
        SET_FRAME_BY_FORM GO_ON

#define SERVED_UNLESS_HERE(form, opcode, lead, number, ...) \
    ".ifndef " TO(form) ".set " AT(form) ", " TO(served_##number) ".endif;"

#define LOOP \
    REGISTERS(NAME_REGISTER) \
    "ldr variables, [instance, %[variables]];" SET_VARIABLES_BY_FORM \
    START \
    DISPATCH JUMPS SHORT_OPS LOADS_AND_STORES OPERATORS OTHER_OPERATORS REFERENCES ARRAYS CALLS \
    REAL_OPERATORS \
    NUMBERED(served_ANY) LABEL(served_BYTE) LABEL(served_NONE) SAY(TH_LEFT_TO_SERVE) \
    LABEL(leave) \
        "ldr variables, [instance, %[memory]]; stm variables, {top, next, stack, frame, activation};" \
    LABEL(end) TH_FORMS(SERVED_UNLESS_HERE) \
    REGISTERS(FORGET_REGISTER)
// clang-format on

#define OFFSET(name, field) [name] "i"(offsetof(th_instance, field))

// Kept out of the loop, whose entry would otherwise set up what this needs.
__attribute__((noinline)) static const char *after_leaving(uint32_t number, unsigned form,
                                                           uint32_t why, th_instance *instance) {
    static const char *const causes[] = {[TH_LEFT_SUSPENDED] = th_suspended,
                                         [TH_LEFT_BY_ZERO] = th_division_by_zero,
                                         [TH_LEFT_BY_INDEX] = th_index_out_of_range,
                                         [TH_LEFT_WITHOUT_ROOM] = th_stack_overflow};
    th_direct_state *state = th_direct_state_of(instance);
    state->stopped = state->next - (why != TH_LEFT_SUSPENDED);
    return why == TH_LEFT_TO_SERVE ? th_direct_serve(instance, form, number) : causes[why];
}

enum { TH_RESUME = -1 }; // in place of a function's number

// It resumes too.
static const char *start_direct(th_instance *instance, uint32_t function,
                                const th_argument *arguments, size_t count) {
    for (;;) {
        uint32_t outer_mode = th_enter_fpu_mode();
        register th_instance *held __asm__("r6") = instance;
        register uint32_t y __asm__("r0");
        register uint32_t x __asm__("r1") = function;
        register const void *z __asm__("r2") = arguments;
        register size_t top __asm__("r3") = count;
        __asm__ volatile(
            LOOP
            : "=&r"(y), "+r"(x), "+r"(z), "+r"(top)
            : "r"(held), OFFSET(memory, memory), OFFSET(memory_end, memory_end),
              OFFSET(variables, variables), OFFSET(arrays, arrays), OFFSET(requests, requests),
              OFFSET(steps_left, steps_left), OFFSET(result, result),
              OFFSET(functions, module.functions), OFFSET(function_count, module.function_count),
              OFFSET(array_rows, module.arrays), OFFSET(parts, module.parts),
              OFFSET(main, module.main), [least_gap] "i"(offsetof(th_direct_state, least_gap)),
              [state_size] "i"(sizeof(th_direct_state)), [gap] "i"(TH_DIRECT_GAP),
              [kind_shift] "i"(TH_ARRAY_KIND_SHIFT),
              [first_of_ways] "i"(TH_FORM_LOAD_ITEM_ROW / TH_WAY_COUNT), OWN_OPERANDS
            : "r4", "r5", "r8", "r10", "r11", "r12", "lr", "cc", "memory" REAL_CLOBBERS);
        uint32_t number = y;
        uint32_t form = x;
        uint32_t why = (uintptr_t)z;
        th_leave_fpu_mode(outer_mode);
        if (why == TH_LEFT_DONE) {
            return NULL;
        }
        const char *cause = after_leaving(number, form, why, instance);
        if (cause != NULL) {
            return cause;
        }
        function = (uint32_t)TH_RESUME;
        arguments = NULL;
        count = 0;
    }
}

#endif
