// The report of a CPU fault. It links without the core, and trusts as little as it can.
#include "board.h"
#include "cortex_m/recovery.h"
#include "startup.h"

enum { STACKED_WORDS = 8 };

static void print(const char *text) {
    for (; *text != '\0'; text++) {
        board_write(NULL, text, 1);
    }
}

static void print_register(const char *name, uint32_t value) {
    print(name);
    print("=");
    for (int shift = 28; shift >= 0; shift -= 4) {
        board_send("0123456789ABCDEF"[value >> shift & 0xFU]);
    }
    print(" ");
}

__attribute__((used)) static void report(const uint32_t *frame) {
    static const char names[STACKED_WORDS][5] = {"r0", "r1", "r2", "r3", "r12", "lr", "pc", "xpsr"};
    bool is_readable = (uintptr_t)frame >= (uintptr_t)linker_stack_bottom &&
                       (uintptr_t)frame <= (uintptr_t)linker_arena_end - STACKED_WORDS * 4;
    print("\nerror: CPU fault");
    print(is_readable ? "\n" : ": the C stack overflowed\n");
    for (int i = 0; is_readable && i < STACKED_WORDS; i++) {
        print_register(names[i], frame[i]);
        print(i % 4 == 3 ? "\n" : "");
    }
    print_register("sp", (uintptr_t)frame);
    print_register("exception", (uint32_t)active_exception());
#if __ARM_ARCH_ISA_THUMB == 2
    print_register("cfsr", SCB_FAULT_STATUS);
    print_register("bfar", SCB_BUS_FAULT_ADDRESS);
#endif
    print("\nrestarting\n");
    startup_restart_after_fault();
}

// The minimal profile has no peek or poke, unless it asks for them.
#if defined(TH_MINIMAL) && !defined(TH_DEVICES)
#define RESUME_IF_ASKED ""
#else
__attribute__((used)) volatile uint32_t board_resume_after_fault;

// r0 points to the stacked registers, of which the seventh is pc.
#define RESUME_IF_ASKED                                                                            \
    "ldr r2, =board_resume_after_fault\n\t"                                                        \
    "ldr r3, [r2]\n\t"                                                                             \
    "cmp r3, #0\n\t"                                                                               \
    "beq 2f\n\t"                                                                                   \
    "str r3, [r0, #24]\n\t"                                                                        \
    "movs r3, #0\n\t"                                                                              \
    "str r3, [r2]\n\t"                                                                             \
    "bx lr\n"                                                                                      \
    "2:\t"
#endif

// The main stack may be what failed, so the report runs on the arena, which no longer matters.
// But after a fault on the process stack, as in native code, the arena holds the registers.
__attribute__((naked)) void startup_fault(void) {
    __asm__(".syntax unified\n\t"
            "mrs r0, psp\n\t"
            "mov r1, lr\n\t"
            "lsls r1, #29\n\t" // bit 2 of EXC_RETURN says which stack
            "bmi 1f\n\t"
            "mov r0, sp\n"
            "1:\t" RESUME_IF_ASKED "cmp r1, #0\n\t"
            "bmi 3f\n\t"
            "ldr r1, =linker_arena_end\n\t"
            "mov sp, r1\n"
            "3: bl report\n\t"
            ".ltorg");
}
