// What the files of this board's devices share.
#ifndef BOARD_LM3S_DEVICES_H
#define BOARD_LM3S_DEVICES_H

#include "cortex_m/drivers.h"
#include "lm3s6965evb/lm3s.h"

enum {
    CLOCK_MHZ = 50,
    GPIO_OPEN_DRAIN = 0x50C,
    GPIO_PULL_DOWN = 0x514,
};

// Gives a module its clock. There are three registers of gates.
static inline void open_clock_gate(unsigned gates, uint32_t bit) {
    volatile uint32_t *open = &REGISTER(0x400FE100) + gates;
    *open |= bit;
    for (int read = 0; read < 3; read++) {
        (void)*open; // a module answers three clocks after its gate opens
    }
}

static inline void give_pins_to_device(unsigned port, uint32_t bits) {
    GPIO(port, GPIO_ALTERNATE_FUNCTION) |= bits;
    GPIO(port, GPIO_DIGITAL_ENABLE) |= bits;
}

// pins.c
const char *lm3s_set_pin_mode(void *context, int32_t pin, th_pin_mode mode);
const char *lm3s_prepare_input(int32_t pin); // as board_read_pin does

// pin_changes.c
const char *lm3s_watch_pin(void *context, int32_t pin, bool on);

// i2c.c
const char *lm3s_transfer_i2c(void *context, uint8_t address, const th_transfer *transfer,
                              bool *is_answered);

#endif
