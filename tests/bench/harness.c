#include "harness.h"

#include "board.h"
#include "cortex_m/cortex_m.h"
#include "startup.h"

enum { TICK_MASK = 0xFFFFFF, CALIBRATION_INSTRUCTIONS = 1000000 };

static const th_output uart = {board_write, NULL};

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
    bench_report_as(value, "%s.%s", name, detail);
}

void bench_report_as(uint32_t value, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    th_print_list(&uart, format, arguments);
    va_end(arguments);
    th_print(&uart, " %u\n", (unsigned)value);
}

void bench_require(bool holds, const char *name, const char *cause) {
    if (!holds) {
        th_print(&uart, "%s: error: %s\n", name, cause);
        startup_exit(1);
    }
}
