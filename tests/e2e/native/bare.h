// What a test image needs to run on any Cortex-M in QEMU, with no board: a start, a timer, and
// semihosting for its output.
#ifndef NATIVE_BARE_H
#define NATIVE_BARE_H

#include "thimble.h"

// The modules that the test put in flash. Each starts with its size, and the last is empty.
typedef struct {
    uint32_t size;
    uint32_t words[];
} bare_module;
extern const bare_module bare_modules;

static inline const bare_module *bare_next_module(const bare_module *module) {
    return (const bare_module *)&module->words[(module->size + 3) / 4];
}

extern char bare_free_start[], bare_free_end[];

// The image has these two.
void bare_main(void);
void bare_tick(void);

void bare_reset(void);

// 0 stops them.
void bare_set_ticks(uint32_t cycles);

// Overwrites s0 to s15, and sets a mode and flags that depend on the number. Gives the new FPSCR.
// Without an FPU, these three give 0.
uint32_t bare_disturb_fpu(uint32_t number);
uint32_t bare_fpu_mode(void);
uint32_t bare_sum_of_kept_reals(void); // s16 to s31

// Only privileged code can use these.
extern const th_output bare_output;
__attribute__((noreturn)) void bare_exit(bool is_success);

#endif
