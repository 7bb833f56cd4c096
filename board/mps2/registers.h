// The MPS2's UARTs and GPIO blocks, which more than one driver uses.
#ifndef BOARD_MPS2_REGISTERS_H
#define BOARD_MPS2_REGISTERS_H

#include "cortex_m/chip.h"

#define UART_DATA(uart) REGISTER((uart) + 0x00)
#define UART_STATE(uart) REGISTER((uart) + 0x04)
#define UART_CONTROL(uart) REGISTER((uart) + 0x08)
#define UART_INTERRUPTS(uart) REGISTER((uart) + 0x0C) // a 1 clears
#define UART_BAUD_DIVIDER(uart) REGISTER((uart) + 0x10)

// Pins 0 to 51 are the expansion port, 16 to a block.
#define GPIO(pin, offset) REGISTER(FIRST_GPIO + (uint32_t)(pin) / 16 * 0x1000 + (offset))

enum {
    STATE_TX_FULL = 1 << 0,
    STATE_RX_FULL = 1 << 1,
    STATE_RX_OVERRUN = 1 << 3,
    CONTROL_TX = 1 << 0,
    CONTROL_RX = 1 << 1,
    CONTROL_RX_INTERRUPT = 1 << 3,
    INTERRUPT_RX = 1 << 1,

    PIN_COUNT = 52,
    GPIO_DATA = 0x00,
    GPIO_DATA_OUT = 0x04,
    GPIO_OUTPUT_ENABLE_SET = 0x10,
    GPIO_OUTPUT_ENABLE_CLEAR = 0x14,
    GPIO_ALTERNATE_FUNCTION_SET = 0x18,
    GPIO_ALTERNATE_FUNCTION_CLEAR = 0x1C,
};

static inline uint32_t gpio_bit(unsigned pin) {
    return 1U << pin % 16;
}

static inline int uart_take(uint32_t uart) {
    UART_INTERRUPTS(uart) = INTERRUPT_RX;
    uint32_t state = UART_STATE(uart);
    if ((state & STATE_RX_OVERRUN) != 0) {
        UART_STATE(uart) = STATE_RX_OVERRUN;
        return BOARD_INPUT_LOST;
    }
    return (state & STATE_RX_FULL) != 0 ? (uint8_t)UART_DATA(uart) : CHIP_NO_INPUT;
}

static inline bool uart_give(uint32_t uart, char byte) {
    if ((UART_STATE(uart) & STATE_TX_FULL) != 0) {
        return false;
    }
    UART_DATA(uart) = (uint8_t)byte;
    return true;
}

#endif
