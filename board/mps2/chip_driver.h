// The console's UART and the clock.
#include "cortex_m/chip.h"

#define UART_DATA REGISTER(CONSOLE_UART + 0x00)
#define UART_STATE REGISTER(CONSOLE_UART + 0x04)
#define UART_CONTROL REGISTER(CONSOLE_UART + 0x08)
#define UART_INTERRUPTS REGISTER(CONSOLE_UART + 0x0C) // a 1 clears
#define UART_BAUD_DIVIDER REGISTER(CONSOLE_UART + 0x10)
#define TIMER_CONTROL REGISTER(ALARM_TIMER + 0x00)
#define TIMER_RELOAD REGISTER(ALARM_TIMER + 0x08)
#define TIMER_VALUE REGISTER(ALARM_TIMER + 0x04)
#define TIMER_INTERRUPT_CLEAR REGISTER(ALARM_TIMER + 0x0C)

enum {
    STATE_TX_FULL = 1 << 0,
    STATE_RX_FULL = 1 << 1,
    STATE_RX_OVERRUN = 1 << 3,
    CONTROL_TX = 1 << 0,
    CONTROL_RX = 1 << 1,
    CONTROL_RX_INTERRUPT = 1 << 3,
    INTERRUPT_RX = 1 << 1,
    TIMER_ENABLE = 1 << 0,
    TIMER_INTERRUPT = 1 << 3,
};

const uint8_t chip_uart_irq = CONSOLE_IRQ;

static uint8_t early_byte;

void board_init(void) {
    UART_BAUD_DIVIDER = TICKS_PER_MICRO * 1000000 / 115200;
    UART_CONTROL = CONTROL_TX | CONTROL_RX | CONTROL_RX_INTERRUPT;
    // Under `qemu -nographic`, input from before the start waits until the data register is read.
    uint8_t data = (uint8_t)UART_DATA;
    early_byte = (UART_INTERRUPTS & INTERRUPT_RX) != 0 ? data : 0;
    enable_irq(ALARM_IRQ);
    systick_start(TICKS_PER_MICRO);
}

int chip_uart_take(void) {
    int early = early_byte;
    if (early != 0) {
        early_byte = 0;
        return early;
    }
    UART_INTERRUPTS = INTERRUPT_RX;
    uint32_t state = UART_STATE;
    if ((state & STATE_RX_OVERRUN) != 0) {
        UART_STATE = STATE_RX_OVERRUN;
        return BOARD_INPUT_LOST;
    }
    return (state & STATE_RX_FULL) != 0 ? (uint8_t)UART_DATA : CHIP_NO_INPUT;
}

bool chip_uart_give(char byte) {
    if ((UART_STATE & STATE_TX_FULL) != 0) {
        return false;
    }
    UART_DATA = (uint8_t)byte;
    return true;
}

uint32_t chip_micros_in_period(void) {
    return systick_micros_in_period(TICKS_PER_MICRO);
}

void chip_set_alarm(uint32_t millis) {
    TIMER_RELOAD = 0; // so it runs once
    TIMER_VALUE = millis * 1000 * TICKS_PER_MICRO;
    TIMER_CONTROL = TIMER_ENABLE | TIMER_INTERRUPT;
}

void chip_interrupt(int irq) {
    if (irq == ALARM_IRQ) {
        TIMER_CONTROL = 0;
        TIMER_INTERRUPT_CLEAR = 1;
    } else {
        chip_count_period();
    }
}
