// For benchmark images: counts instructions under QEMU's -icount, and prints results.
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include <stdint.h>

// Call it first. It masks interrupts for good, so nothing but the benchmark runs.
void bench_init(void);

// A reading is right to one SysTick tick: 40 instructions on mps2-an385.
// Two readings may lie at most 2^24 ticks apart.
uint32_t bench_now(void);
uint32_t bench_instructions(uint32_t earlier, uint32_t later);

// As bench_now, at addresses of their own, by which cycles.py finds the work in a trace.
// The work runs from the last start before an end.
uint32_t bench_work_starts(void);
uint32_t bench_work_ends(void);

// Prints a line `NAME.DETAIL VALUE`, for device.py.
void bench_report(const char *name, const char *detail, uint32_t value);

// Puts a file in flash, with a NUL after it, as `const char name[]`.
#define BENCH_FILE(name, path)                                                                     \
    __asm__(".pushsection .rodata." #name "\n" #name ": .incbin \"" path "\"\n.byte 0\n"           \
            ".popsection");                                                                        \
    extern const char name[] // NOLINT(bugprone-macro-parentheses): a declarator

#endif
