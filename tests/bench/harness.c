#include "harness.h"

#include "base/output.h"
#include "board.h"
#include "cortex_m/cortex_m.h"

enum { TICK_MASK = 0xFFFFFF, CALIBRATION_INSTRUCTIONS = 1000000 };

// In halves: a tick is 62.5 instructions at 16 MHz.
static uint32_t half_instructions_per_tick;

uint32_t bench_now(void) {
    return SYSTICK_CURRENT;
}

uint32_t bench_work_starts(void) {
    return SYSTICK_CURRENT;
}

uint32_t bench_work_ends(void) {
    return SYSTICK_CURRENT;
}

static uint32_t ticks_between(uint32_t earlier, uint32_t later) {
    return (earlier - later) & TICK_MASK;
}

// Times a loop of known length, so the count rests on no board's clock rate.
void bench_init(void) {
    mask_interrupts();
    SYSTICK_RELOAD = TICK_MASK;
    SYSTICK_CURRENT = 0;
    SYSTICK_CONTROL = SYSTICK_ENABLE | SYSTICK_PROCESSOR_CLOCK;
    uint32_t rounds = CALIBRATION_INSTRUCTIONS / 2;
    uint32_t start = bench_now();
    __asm__ volatile(".syntax unified\n1: subs %0, #1\n\tbne 1b" : "+l"(rounds) : : "cc");
    uint32_t ticks = ticks_between(start, bench_now());
    half_instructions_per_tick = (2 * CALIBRATION_INSTRUCTIONS + ticks / 2) / ticks;
}

uint32_t bench_instructions(uint32_t earlier, uint32_t later) {
    return ticks_between(earlier, later) * half_instructions_per_tick / 2;
}

void bench_report(const char *name, const char *detail, uint32_t value) {
    th_print(&(th_output){board_write, NULL}, "%s.%s %u\n", name, detail, (unsigned)value);
}
