// Pins have the chip's numbers: 0 to 30 are P0.00 to P0.30.
#include "microbit/nrf51.h"

enum { PIN_COUNT = 31, CONFIG_INPUT_DISCONNECTED = 1 << 1 };

static const char *check_pin(int32_t pin) {
    if (pin == UART_TX_PIN || pin == UART_RX_PIN) {
        return "the console uses this pin";
    }
    return (uint32_t)pin >= PIN_COUNT ? "no such pin: this board has 0 to 30" : NULL;
}

const char *board_write_pin(int32_t pin, bool high) {
    const char *refusal = check_pin(pin);
    if (refusal == NULL) {
        *(high ? &GPIO_OUT_SET : &GPIO_OUT_CLEAR) = 1U << pin;
        GPIO_CONFIG(pin) = CONFIG_OUTPUT;
    }
    return refusal;
}

const char *board_read_pin(int32_t pin, bool *high) {
    const char *refusal = check_pin(pin);
    if (refusal == NULL) {
        GPIO_CONFIG(pin) &= ~(uint32_t)CONFIG_INPUT_DISCONNECTED;
        (void)GPIO_CONFIG(pin);
        *high = (GPIO_IN >> pin & 1U) != 0;
    }
    return refusal;
}
