#include "bare.h"

#include "cortex_m/cortex_m.h"

enum { WRITE_BYTE = 0x03, EXIT = 0x18, APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };

extern char bare_stack_top[];

static void semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static void write_bytes(void *context, const char *bytes, size_t length) {
    (void)context;
    for (size_t i = 0; i < length; i++) {
        semihost(WRITE_BYTE, (uintptr_t)&bytes[i]);
    }
}

const th_output bare_output = {write_bytes, NULL};

void bare_exit(bool is_success) {
    for (;;) {
        semihost(EXIT, is_success ? APPLICATION_EXIT : RUN_TIME_ERROR);
    }
}

void bare_set_ticks(uint32_t cycles) {
    SYSTICK_RELOAD = cycles;
    SYSTICK_CURRENT = 0;
    SYSTICK_CONTROL =
        cycles != 0 ? SYSTICK_ENABLE | SYSTICK_INTERRUPT | SYSTICK_PROCESSOR_CLOCK : 0;
}

#if TH_HAS_FPU

uint32_t bare_disturb_fpu(uint32_t number) {
    enum { MODE_SHIFT = 22, FLAGS = 0x9F, VECTOR_LOOPS = 7 << 16 };
    uint32_t fpscr =
        (bare_fpu_mode() & VECTOR_LOOPS) | number % 16 << MODE_SHIFT | (number / 16 & FLAGS);
    __asm__ volatile("vldm %0, {s0-s15}\n vmsr fpscr, %1"
                     :
                     : "r"(bare_modules.words), "r"(fpscr)
                     : "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7");
    return bare_fpu_mode();
}

uint32_t bare_fpu_mode(void) {
    uint32_t fpscr = 0;
    __asm__ volatile("vmrs %0, fpscr" : "=r"(fpscr));
    return fpscr;
}

uint32_t bare_sum_of_kept_reals(void) {
    uint32_t kept[16] = {0};
    uint32_t sum = 0;
    __asm__ volatile("vstm %0, {s16-s31}" : : "r"(kept) : "memory");
    for (size_t i = 0; i < sizeof kept / sizeof *kept; i++) {
        sum = sum * 31 + kept[i];
    }
    return sum;
}

static void start_fpu(void) {
    SCB_CPACR |= CPACR_ENABLE_FPU;
    __asm__ volatile("dsb\n isb\n vldm %0, {s16-s31}" : : "r"(bare_modules.words) : "memory");
}

#else

uint32_t bare_disturb_fpu(uint32_t number) {
    (void)number;
    return 0;
}

uint32_t bare_fpu_mode(void) {
    return 0;
}

uint32_t bare_sum_of_kept_reals(void) {
    return 0;
}

static void start_fpu(void) {
}

#endif

// QEMU starts with its RAM cleared.
void bare_reset(void) {
    SCB_CCR |= CCR_ALIGN_STACK;
    start_fpu();
    bare_main();
    bare_exit(true);
}

static void on_fault(void) {
    th_print(&bare_output, "fault\n");
    bare_exit(false);
}

__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*reset)(void);
    void (*faults[6])(void);
    void (*unused[7])(void);
    void (*systick)(void);
} vectors = {.stack = bare_stack_top,
             .reset = bare_reset,
             .faults = {on_fault, on_fault, on_fault, on_fault, on_fault, on_fault},
             .systick = bare_tick};
