// To the CPU and to an RTOS, native code is the body of th_native_enter: it runs with that
// function's sp, in its caller's mode, and touches no special register but FPSCR.
#include "thumb/gate.h"

#ifdef TH_RUNS_NATIVE_CODE

#include "base/fpu.h"
#include "runtime/services.h"

#define NEXT "12"
#define REGISTERS "16"
#define RESULT "60"
#define ANSWER "64"
#define TEXT_OF(number) #number
#define NUMBER(macro) TEXT_OF(macro)
#if TH_FPU
#define REALS "68"
#define INSTANCE_OFFSET 196
#define OUTER_FPSCR "200"
_Static_assert(offsetof(th_native_state, reals) == 68 &&
                   offsetof(th_native_state, by_home[1 + TH_S0]) == 68 &&
                   offsetof(th_native_state, outer_fpscr) == 200,
               "the offsets that the code uses");
#else
#define INSTANCE_OFFSET 68
#endif
#define INSTANCE NUMBER(INSTANCE_OFFSET)
_Static_assert(offsetof(th_native_state, limit) == TH_STATE_LIMIT &&
                   offsetof(th_native_state, main_stop) == TH_STATE_MAIN_STOP &&
                   offsetof(th_native_state, steps_left) == TH_STATE_STEPS &&
                   offsetof(th_native_state, next) == 12 &&
                   offsetof(th_native_state, registers) == 16 &&
                   offsetof(th_native_state, result) == 60 &&
                   offsetof(th_native_state, answer) == 64 &&
                   offsetof(th_native_state, instance) == INSTANCE_OFFSET,
               "the offsets that the code uses");

// Every push is of an even number of words in all, so C is called with sp aligned to 8. Each
// version of a step does the same; Thumb-1 can only reach the high registers through low ones.
// clang-format off
#if TH_HAS_THUMB2

#define SAVE_FOR_C    "push {r0, r4-r11, lr}\n"
#define RETURN_TO_C   "pop {r1, r4-r11, pc}\n"
#define LOAD_FOR_RUN  "adds r0, #" NEXT "\n" \
                      "ldm r0, {r2-r12, lr}\n"
#define SAVE_FOR_RUN  "mov lr, r1\n" /* TH_THUMB2_KEPT_LR */ \
                      "stm r0, {r3-r12, lr}\n"
#define OPEN_GATE     "push {r3, r4, r12, lr}\n"
#define SET_NEXT      "str lr, [r4, #" NEXT "]\n"
#define CLOSE_GATE    "pop {r3, r4, r12, pc}\n"

#else

#define SAVE_FOR_C    "push {r4-r7, lr}\n" \
                      "mov r4, r8\n mov r5, r9\n mov r6, r10\n mov r7, r11\n" \
                      "push {r0, r4-r7}\n"
#define RETURN_TO_C   "pop {r1, r4-r7}\n" \
                      "mov r8, r4\n mov r9, r5\n mov r10, r6\n mov r11, r7\n" \
                      "pop {r4-r7, pc}\n"
#define LOAD_FOR_RUN  "adds r0, #" REGISTERS " + 4 * 5\n" \
                      "ldm r0!, {r2-r7}\n" \
                      "mov r8, r2\n mov r9, r3\n mov r10, r4\n mov r11, r5\n mov lr, r7\n" \
                      "subs r0, #4 * 12\n" \
                      "ldm r0!, {r2-r7}\n"
#define SAVE_FOR_RUN  "stm r0!, {r3-r7}\n" \
                      "mov r1, r8\n mov r3, r9\n mov r4, r10\n mov r5, r11\n" \
                      "mov r7, r12\n" /* TH_THUMB1_KEPT_LR */ \
                      "stm r0!, {r1, r3-r7}\n"
#define OPEN_GATE     "push {r3, r4, r5, lr}\n"
#define SET_NEXT      "mov r3, lr\n str r3, [r4, #" NEXT "]\n"
#define CLOSE_GATE    "pop {r3, r4, r5, pc}\n"

#endif

// With the state's address in r4. They change r3, and no flag of the core.
#if TH_FPU
#define ENTER_FPU_MODE "vmrs r3, fpscr\n str r3, [r4, #" OUTER_FPSCR "]\n" \
                       "bic r3, r3, #" NUMBER(TH_FPSCR_FLUSH_AND_ROUNDING) "\n" \
                       "orr r3, r3, #" NUMBER(TH_FPSCR_DEFAULT_NAN) "\n vmsr fpscr, r3\n"
#define LEAVE_FPU_MODE "ldr r3, [r4, #" OUTER_FPSCR "]\n vmsr fpscr, r3\n"
#define MOVE_REALS(instruction, last) "add r3, r4, #" REALS "\n" instruction " r3, {s0-" last "}\n"
#else
#define ENTER_FPU_MODE
#define LEAVE_FPU_MODE
#define MOVE_REALS(instruction, last)
#endif

__attribute__((naked, noinline)) uintptr_t th_native_enter(__attribute__((unused)) th_native_state *state) {
    // reaches: th_native_*gate th_native_leave th_native_return* th_real_* __aeabi_idivmod
    __asm__(".syntax unified\n"
            SAVE_FOR_C
            LOAD_FOR_RUN
            "movs r0, #0\n"
            "bx r2\n");
}

__attribute__((naked)) void th_native_leave(void) {
    __asm__(".syntax unified\n"
            "ldr r0, [sp]\n"
            "adds r0, #" REGISTERS "\n"
            SAVE_FOR_RUN
            "mov r0, r2\n"
            RETURN_TO_C);
}

__attribute__((naked)) void th_native_return(void) {
    __asm__(".syntax unified\n"
            "ldr r1, [sp]\n"
            "str r0, [r1, #" RESULT "]\n"
            "movs r0, #0\n"
            RETURN_TO_C);
}

#if TH_FPU

__attribute__((naked, noinline)) uintptr_t th_native_enter_with_fpu(__attribute__((unused)) th_native_state *state) {
    __asm__(".syntax unified\n"
            "push {r4, lr}\n"
            "vpush {s16-s31}\n"
            "mov r4, r0\n"
            ENTER_FPU_MODE
            MOVE_REALS("vldm", "s31")
            "bl %c0\n"
            "cbz r0, 1f\n"
            MOVE_REALS("vstm", "s31")
            "1:" LEAVE_FPU_MODE
            "vpop {s16-s31}\n"
            "pop {r4, pc}\n"
            : : "i"(th_native_enter));
}

__attribute__((naked)) void th_native_return_real(void) {
    __asm__(".syntax unified\n"
            "vmov r0, s0\n"
            "b %c0\n"
            : : "i"(th_native_return));
}

#endif

// As an operand, the routine is kept when the whole program is optimised.
#define GATE(arguments, routine) \
    __asm__(".syntax unified\n" \
            OPEN_GATE \
            "ldr r4, [sp, #16]\n" \
            SET_NEXT \
            MOVE_REALS("vstm", "s15") /* C keeps the others */ \
            LEAVE_FPU_MODE \
            arguments \
            "bl %c0\n" \
            ENTER_FPU_MODE \
            MOVE_REALS("vldm", "s15") \
            "str r0, [r4, #" ANSWER "]\n" \
            "cmp r0, #0\n" \
            CLOSE_GATE \
            : : "i"(routine))

__attribute__((naked)) void th_native_gate(void) {
    GATE("ldr r2, [r4, #" INSTANCE "]\n", th_serve);
}

__attribute__((naked)) void th_native_builtin_gate(void) {
    GATE("ldr r1, [r1]\n"
         "ldr r3, [r4, #" INSTANCE "]\n", th_serve_builtin);
}
// clang-format on

#endif
