// The BBC micro:bit v1: an nRF51822, whose Cortex-M0 runs at 16 MHz and has no SysTick.
#include "microbit/nrf51.h"

#define CLOCK_START_CRYSTAL REGISTER(0x40000000)
#define CLOCK_CRYSTAL_STARTED REGISTER(0x40000100)
#define UART_START_RX REGISTER(0x40002000)
#define UART_START_TX REGISTER(0x40002008)
#define UART_RX_READY REGISTER(0x40002108)
#define UART_TX_READY REGISTER(0x4000211C)
#define UART_INTERRUPT_SET REGISTER(0x40002304)
#define UART_ERROR_SOURCE REGISTER(0x40002480)
#define UART_ENABLE REGISTER(0x40002500)
#define UART_SELECT_TX REGISTER(0x4000250C)
#define UART_SELECT_RX REGISTER(0x40002514)
#define UART_RX_DATA REGISTER(0x40002518)
#define UART_TX_DATA REGISTER(0x4000251C)
#define UART_BAUD_RATE REGISTER(0x40002524)

enum {
    BAUD_115200 = 0x01D7E000,
    ENABLE_UART = 4,
    INTERRUPT_RX_READY = 1 << 2,
    ERROR_OVERRUN = 1 << 0,
    BIT_MODE_32 = 3,
    PERIOD_MICROS = CHIP_PERIOD_MILLIS * 1000,

    // The channels of timer 0
    PERIOD = 0,
    ALARM = 4,
    READING = 8,
};

const char board_name[] = "microbit";
const uint8_t chip_uart_irq = 2;

static bool sending;

static void start_uart(void) {
    GPIO_OUT_SET = 1U << UART_TX_PIN;
    GPIO_CONFIG(UART_TX_PIN) = CONFIG_OUTPUT;
    // On a battery, the USB chip is off and nothing drives this pin. Noise could read as Ctrl-C.
    GPIO_CONFIG(UART_RX_PIN) = CONFIG_INPUT_PULLED_UP;
    UART_SELECT_TX = UART_TX_PIN;
    UART_SELECT_RX = UART_RX_PIN;
    UART_BAUD_RATE = BAUD_115200;
    UART_ENABLE = ENABLE_UART;
    UART_INTERRUPT_SET = INTERRUPT_RX_READY;
    UART_START_TX = 1;
    UART_START_RX = 1;
}

void board_init(void) {
    // The internal oscillator is too loose for a UART.
    CLOCK_START_CRYSTAL = 1;
    while (CLOCK_CRYSTAL_STARTED == 0) {
    }
    start_uart();
    TIMER(0, TIMER_BIT_MODE) = BIT_MODE_32;
    TIMER(0, TIMER_PRESCALER) = PRESCALER_1_MHZ;
    TIMER(0, TIMER_COMPARE + PERIOD) = PERIOD_MICROS;
    TIMER(0, TIMER_COMPARE + ALARM) = UINT32_MAX;
    TIMER(0, TIMER_SHORTCUTS) = SHORTCUT_CLEAR_ON_COMPARE_0;
    TIMER(0, TIMER_INTERRUPT_SET) = INTERRUPT_ON_COMPARE_0 | INTERRUPT_ON_COMPARE_0 << 1;
    TIMER(0, TIMER_START) = 1;
    NVIC_ENABLE = 1U << TIMER_0_IRQ | 1U << TIMER_1_IRQ;
}

int chip_uart_take(void) {
    if ((UART_ERROR_SOURCE & ERROR_OVERRUN) != 0) {
        UART_ERROR_SOURCE = ERROR_OVERRUN;
        return BOARD_INPUT_LOST;
    }
    return take_event(&UART_RX_READY) ? (uint8_t)UART_RX_DATA : CHIP_NO_INPUT;
}

bool chip_uart_give(char byte) {
    if (sending && !take_event(&UART_TX_READY)) {
        return false;
    }
    sending = true;
    UART_TX_DATA = (uint8_t)byte;
    return true;
}

static uint32_t read_timer(void) {
    TIMER(0, TIMER_CAPTURE + READING) = 1;
    return TIMER(0, TIMER_COMPARE + READING);
}

uint32_t chip_micros_in_period(void) {
    uint32_t micros = read_timer();
    return TIMER(0, TIMER_COMPARED + PERIOD) != 0 ? PERIOD_MICROS + read_timer() : micros;
}

// An alarm past the end of the period never comes, but the end of the period does.
void chip_set_alarm(uint32_t millis) {
    TIMER(0, TIMER_COMPARE + ALARM) = read_timer() + millis * 1000;
}

void chip_interrupt(int irq) {
    if (irq == TIMER_1_IRQ) {
        display_interrupt();
        return;
    }
    if (take_event(&TIMER(0, TIMER_COMPARED + ALARM))) {
        TIMER(0, TIMER_COMPARE + ALARM) = UINT32_MAX;
    }
    if (take_event(&TIMER(0, TIMER_COMPARED + PERIOD))) {
        chip_count_period();
    }
}
