// The console's UART and the clock.
#include "cortex_m/nvic.h"
#include "mps2/registers.h"

#define TIMER_CONTROL REGISTER(ALARM_TIMER + 0x00)
#define TIMER_RELOAD REGISTER(ALARM_TIMER + 0x08)
#define TIMER_VALUE REGISTER(ALARM_TIMER + 0x04)
#define TIMER_INTERRUPT_CLEAR REGISTER(ALARM_TIMER + 0x0C)

enum {
    TIMER_ENABLE = 1 << 0,
    TIMER_INTERRUPT = 1 << 3,
};

const uint8_t chip_uart_irq = CONSOLE_IRQ;

static uint8_t early_byte;

void board_init(void) {
    UART_BAUD_DIVIDER(CONSOLE_UART) = TICKS_PER_MICRO * 1000000 / 115200;
    UART_CONTROL(CONSOLE_UART) = CONTROL_TX | CONTROL_RX | CONTROL_RX_INTERRUPT;
    // Under `qemu -nographic`, input from before the start waits until the data register is read.
    uint8_t data = (uint8_t)UART_DATA(CONSOLE_UART);
    early_byte = (UART_INTERRUPTS(CONSOLE_UART) & INTERRUPT_RX) != 0 ? data : 0;
    nvic_enable(ALARM_IRQ);
    systick_start(TICKS_PER_MICRO);
}

int chip_uart_take(void) {
    int early = early_byte;
    if (early != 0) {
        early_byte = 0;
        return early;
    }
    return uart_take(CONSOLE_UART);
}

bool chip_uart_give(char byte) {
    return uart_give(CONSOLE_UART, byte);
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
