// The board's clock, LEDs and pins, each under the name of its field in a th_hardware.
#ifndef STARTUP_HARDWARE_CALLBACKS_H
#define STARTUP_HARDWARE_CALLBACKS_H

#include "board.h"

static inline uint32_t millis(void *context) {
    (void)context;
    return board_millis();
}

static inline void wait(void *context, uint32_t duration) {
    (void)context;
    board_wait(duration);
}

static inline const char *set_led(void *context, int32_t led, bool on) {
    (void)context;
    return board_set_led(led, on);
}

static inline const char *write_pin(void *context, int32_t pin, bool high) {
    (void)context;
    return board_write_pin(pin, high);
}

static inline const char *read_pin(void *context, int32_t pin, bool *high) {
    (void)context;
    return board_read_pin(pin, high);
}

static inline uint32_t micros(void *context) {
    (void)context;
    return board_micros();
}

#endif
