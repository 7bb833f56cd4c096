// The LM3S6965's UARTs, for the console and for the ports.
#ifndef BOARD_LM3S_UART_H
#define BOARD_LM3S_UART_H

#include "cortex_m/chip.h"

#define UART_DATA(uart) REGISTER((uart) + 0x00)
#define UART_FLAGS(uart) REGISTER((uart) + 0x18)
#define UART_BAUD_WHOLE(uart) REGISTER((uart) + 0x24)
#define UART_BAUD_FRACTION(uart) REGISTER((uart) + 0x28)
#define UART_LINE_CONTROL(uart) REGISTER((uart) + 0x2C)
#define UART_CONTROL(uart) REGISTER((uart) + 0x30)
#define UART_INTERRUPT_MASK(uart) REGISTER((uart) + 0x38)

#define BAUD_64THS(megahertz, baud) (((megahertz)*1000000U * 4 + (baud) / 2) / (baud))

enum {
    LINE_8_BITS = 3 << 5,
    CONTROL_ENABLE_TX_RX = 0x301,
    INTERRUPT_RX = 1 << 4,
    FLAG_RX_EMPTY = 1 << 4,
    FLAG_TX_FULL = 1 << 5,
    DATA_OVERRUN = 1 << 11,
};

static inline void uart_start(uint32_t uart, uint32_t baud_64ths, uint32_t line,
                              uint32_t interrupts) {
    UART_CONTROL(uart) = 0;
    UART_BAUD_WHOLE(uart) = baud_64ths / 64;
    UART_BAUD_FRACTION(uart) = baud_64ths % 64;
    UART_LINE_CONTROL(uart) = line;
    UART_INTERRUPT_MASK(uart) = interrupts;
    UART_CONTROL(uart) = CONTROL_ENABLE_TX_RX;
}

static inline int uart_take(uint32_t uart) {
    if ((UART_FLAGS(uart) & FLAG_RX_EMPTY) != 0) {
        return CHIP_NO_INPUT;
    }
    uint32_t data = UART_DATA(uart);
    return (data & DATA_OVERRUN) != 0 ? BOARD_INPUT_LOST : (uint8_t)data;
}

static inline bool uart_give(uint32_t uart, char byte) {
    if ((UART_FLAGS(uart) & FLAG_TX_FULL) != 0) {
        return false;
    }
    UART_DATA(uart) = (uint8_t)byte;
    return true;
}

#endif
