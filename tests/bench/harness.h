// For benchmark images: counts instructions under QEMU's -icount, and prints results.
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/output.h"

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

// The same with a key of any form.
void bench_report_as(uint32_t value, const char *format, ...) TH_PRINTF(2, 3);

// Unless `holds`, prints an error that device.py stops at, and ends the image.
void bench_require(bool holds, const char *name, const char *cause);

// Puts a file in flash, aligned to 4, as `const char name[]`. A NUL follows it, at `name_end`.
#define BENCH_FILE(name, path)                                                                     \
    __asm__(".pushsection .rodata." #name "\n.balign 4\n" #name ": .incbin \"" path "\"\n" #name   \
            "_end: .byte 0\n.popsection");                                                         \
    extern const char name[], name##_end[] // NOLINT(bugprone-macro-parentheses): a declarator

#endif
