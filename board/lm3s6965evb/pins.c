// A pin's number is 8 times its port (A is 0) plus its bit. LED 0 is the status LED, on PF0.
#include "lm3s6965evb/devices.h"

enum {
    LED_PIN = 5 * 8,
    CONSOLE_PIN_COUNT = 2,
    // PB7 and PC0 to PC3. Taking them over would lock a debugger out.
    FIRST_JTAG_PIN = 15,
    JTAG_PIN_COUNT = 5,
    SETTLING_READS = 32, // over 2 microseconds
};

static const uint8_t existing[] = {0xFF, 0xFF, 0xFF, 0xFF, 0x0F, 0x0F, 0x03};

static const char no_such_pin[] = "no such pin: this board has 0 to 35, 40 to 43, 48 and 49";

static uint8_t given_a_mode[sizeof existing];

static const char *enable_pin(uint32_t pin, uint32_t port, uint32_t bit) {
    if (port >= sizeof existing || (existing[port] & bit) == 0) {
        return no_such_pin;
    }
    if (pin < CONSOLE_PIN_COUNT) {
        return "the console uses this pin";
    }
    if (pin - FIRST_JTAG_PIN < JTAG_PIN_COUNT) {
        return "the debugger uses this pin";
    }
    GPIO(port, GPIO_DIGITAL_ENABLE) |= bit;
    return NULL;
}

// The address of the data register says which bits an access touches.
const char *board_write_pin(int32_t pin, bool high) {
    uint32_t port = (uint32_t)pin / 8;
    uint32_t bit = 1U << (uint32_t)pin % 8;
    const char *refusal = enable_pin((uint32_t)pin, port, bit);
    if (refusal == NULL) {
        GPIO(port, GPIO_DIRECTION) |= bit;
        GPIO(port, bit << 2) = high ? bit : 0;
    }
    return refusal;
}

// The board's buttons pull their pins low, and have no resistors of their own.
const char *board_read_pin(int32_t pin, bool *high) {
    uint32_t port = (uint32_t)pin / 8;
    uint32_t bit = 1U << (uint32_t)pin % 8;
    const char *refusal = enable_pin((uint32_t)pin, port, bit);
    if (refusal == NULL) {
        GPIO(port, GPIO_PULL_UP) |= bit & ~(uint32_t)given_a_mode[port];
        // The weak pull-up takes a moment to charge the pin, which would first read as pressed.
        for (int read = 0; read < SETTLING_READS; read++) {
            *high = GPIO(port, bit << 2) != 0;
        }
    }
    return refusal;
}

// The board's name follows a device's cause.
static const char *for_device(const char *refusal) {
    return refusal == no_such_pin ? "no such pin" : refusal;
}

const char *lm3s_prepare_input(int32_t pin) {
    bool high = false;
    return for_device(board_read_pin(pin, &high));
}

static void set_bit(volatile uint32_t *bits, uint32_t bit, bool on) {
    *bits = on ? *bits | bit : *bits & ~bit;
}

const char *lm3s_set_pin_mode(void *context, int32_t pin, th_pin_mode mode) {
    (void)context;
    uint32_t port = (uint32_t)pin / 8;
    uint32_t bit = 1U << (uint32_t)pin % 8;
    const char *refusal = enable_pin((uint32_t)pin, port, bit);
    if (refusal == NULL) {
        given_a_mode[port] |= (uint8_t)bit;
        set_bit(&GPIO(port, GPIO_DIRECTION), bit, mode == TH_PIN_OUTPUT);
        set_bit(&GPIO(port, GPIO_PULL_UP), bit, mode == TH_PIN_PULL_UP);
        set_bit(&GPIO(port, GPIO_PULL_DOWN), bit, mode == TH_PIN_PULL_DOWN);
        set_bit(&GPIO(port, GPIO_OPEN_DRAIN), bit, false);
        set_bit(&GPIO(port, GPIO_ALTERNATE_FUNCTION), bit, false);
    }
    return for_device(refusal);
}

const char *board_set_led(int32_t led, bool on) {
    return led == 0 ? board_write_pin(LED_PIN, on) : "no such LED: this board has only 0";
}
