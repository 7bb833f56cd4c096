#include "cortex_m/drivers.h"

static uint32_t periods;

void chip_count_period(void) {
    periods++;
}

uint32_t driver_periods(void) {
    return periods;
}

// Gives the whole milliseconds of past periods, and returns the microseconds since.
static uint32_t read_clock(uint32_t *millis) {
    // QEMU can show a timer that has wrapped before it raises the interrupt. Time must not go back.
    static uint32_t latest_periods;
    static uint32_t latest_micros;
    uint32_t mask = mask_interrupts();
    uint32_t micros = chip_micros_in_period();
    if (periods != latest_periods || micros > latest_micros) {
        latest_periods = periods;
        latest_micros = micros;
    }
    *millis = periods * CHIP_PERIOD_MILLIS;
    micros = latest_micros;
    restore_interrupts(mask);
    return micros;
}

uint32_t board_millis(void) {
    uint32_t millis = 0;
    uint32_t micros = read_clock(&millis);
    return millis + micros / 1000;
}

uint32_t board_micros(void) {
    uint32_t millis = 0;
    uint32_t micros = read_clock(&millis);
    return millis * 1000 + micros;
}
