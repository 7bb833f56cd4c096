// LEDs 0 and 1 are the user LEDs.
#include "mps2/registers.h"

#define USER_LEDS REGISTER(FPGA_IO)

enum { LED_COUNT = 2 };

static const char no_such_pin[] = "no such pin: this board has 0 to 51";

static uint32_t with_bit(uint32_t word, uint32_t bit, bool set) {
    return (word & ~(1U << bit)) | (uint32_t)set << bit;
}

const char *board_set_led(int32_t led, bool on) {
    if ((uint32_t)led >= LED_COUNT) {
        return "no such LED: this board has 0 and 1";
    }
    USER_LEDS = with_bit(USER_LEDS, (uint32_t)led, on);
    return NULL;
}

const char *board_write_pin(int32_t pin, bool high) {
    if ((uint32_t)pin >= PIN_COUNT) {
        return no_such_pin;
    }
    GPIO(pin, GPIO_DATA_OUT) = with_bit(GPIO(pin, GPIO_DATA_OUT), (uint32_t)pin % 16, high);
    GPIO(pin, GPIO_OUTPUT_ENABLE_SET) = gpio_bit((unsigned)pin);
    return NULL;
}

const char *board_read_pin(int32_t pin, bool *high) {
    if ((uint32_t)pin >= PIN_COUNT) {
        return no_such_pin;
    }
    *high = (GPIO(pin, GPIO_DATA) >> (uint32_t)pin % 16 & 1U) != 0;
    return NULL;
}
