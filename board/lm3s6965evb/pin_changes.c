// Each GPIO port interrupts at both edges of its watched pins.
#include "lm3s6965evb/devices.h"

enum {
    PORT_COUNT = 7,
    GPIO_LEVEL_SENSE = 0x404,
    GPIO_BOTH_EDGES = 0x408,
    GPIO_INTERRUPT_MASK = 0x410,
    GPIO_INTERRUPT_CLEAR = 0x41C,
    ALL_PINS = 0xFF,
};

static const uint8_t irqs[PORT_COUNT] = {0, 1, 2, 3, 4, 30, 31};

static driver_irq sources[PORT_COUNT];

bool chip_pin_level(unsigned pin) {
    return GPIO(pin / 8, 4U << pin % 8) != 0;
}

// A poke may have asked for an interrupt at a level, which would never end.
static void serve_pins(unsigned port) {
    GPIO(port, GPIO_LEVEL_SENSE) = 0;
    GPIO(port, GPIO_INTERRUPT_CLEAR) = ALL_PINS;
    driver_note_pin_changes();
}

const char *lm3s_watch_pin(void *context, int32_t pin, bool on) {
    (void)context;
    const char *refusal = lm3s_prepare_input(pin);
    if (refusal != NULL) {
        return refusal;
    }
    unsigned port = (unsigned)pin / 8;
    uint32_t bit = 1U << (unsigned)pin % 8;
    GPIO(port, GPIO_BOTH_EDGES) |= bit;
    GPIO(port, GPIO_INTERRUPT_MASK) = (GPIO(port, GPIO_INTERRUPT_MASK) & ~bit) | (on ? bit : 0);
    driver_attach(&sources[port], irqs[port], serve_pins, port);
    driver_follow_pin((unsigned)pin, on);
    return NULL;
}
