// The Stellaris LM3S6965 evaluation board: a Cortex-M3 at 50 MHz, from an 8 MHz crystal.
#include "lm3s6965evb/lm3s.h"
#include "lm3s6965evb/uart.h"

#define SYSTEM_IDENTITY REGISTER(0x400FE000)
#define SYSTEM_CORE_VOLTAGE REGISTER(0x400FE034)
#define SYSTEM_RAW_INTERRUPTS REGISTER(0x400FE050)
#define SYSTEM_INTERRUPT_CLEAR REGISTER(0x400FE058)
#define SYSTEM_CLOCK_CONFIG REGISTER(0x400FE060)
#define SYSTEM_CLOCK_GATES_1 REGISTER(0x400FE104)
#define SYSTEM_CLOCK_GATES_2 REGISTER(0x400FE108)
#define TIMER_CONFIG REGISTER(0x40030000)
#define TIMER_MODE REGISTER(0x40030004)
#define TIMER_CONTROL REGISTER(0x4003000C)
#define TIMER_INTERRUPT_MASK REGISTER(0x40030018)
#define TIMER_INTERRUPT_CLEAR REGISTER(0x40030024)
#define TIMER_LOAD REGISTER(0x40030028)

enum {
    TICKS_PER_MICRO = 50,
    REVISION_A2 = 0x0002,
    VOLTAGE_2_75 = 0x1B,
    CLOCK_MAIN_OSCILLATOR_OFF = 1 << 0,
    CLOCK_SOURCE = 3 << 4,
    CLOCK_CRYSTAL = 0xF << 6,
    CLOCK_CRYSTAL_8_MHZ = 0xE << 6,
    CLOCK_BYPASS_PLL = 1 << 11,
    CLOCK_PLL_OFF = 3 << 12,
    CLOCK_USE_DIVIDER = 1 << 22,
    CLOCK_DIVIDER = 0xF << 23,
    CLOCK_DIVIDE_BY_4 = 3 << 23, // of the PLL's 200 MHz
    PLL_LOCKED = 1 << 6,
    GATE_UART_0 = 1 << 0,
    GATE_TIMER_0 = 1 << 16,
    GATES_GPIO = 0x7F,

    CONSOLE_UART = 0x4000C000,
    TIMER_ONE_SHOT = 1,
    TIMER_IRQ = 19,
};

const char board_name[] = "lm3s6965evb";
const uint8_t chip_uart_irq = 5;

// Runs from the raw oscillator until the PLL has locked.
static void start_clock(void) {
    if ((uint16_t)SYSTEM_IDENTITY == REVISION_A2) {
        SYSTEM_CORE_VOLTAGE = VOLTAGE_2_75; // its PLL is unreliable on less
    }
    uint32_t config = (SYSTEM_CLOCK_CONFIG | CLOCK_BYPASS_PLL | CLOCK_PLL_OFF) &
                      ~(uint32_t)(CLOCK_USE_DIVIDER | CLOCK_MAIN_OSCILLATOR_OFF);
    SYSTEM_CLOCK_CONFIG = config;
    for (volatile int spin = 0; spin < 100000; spin++) {
        // No flag tells when the crystal has settled.
    }
    SYSTEM_INTERRUPT_CLEAR = PLL_LOCKED;
    config &= ~(uint32_t)(CLOCK_SOURCE | CLOCK_CRYSTAL | CLOCK_PLL_OFF | CLOCK_DIVIDER);
    config |= CLOCK_CRYSTAL_8_MHZ | CLOCK_DIVIDE_BY_4 | CLOCK_USE_DIVIDER;
    SYSTEM_CLOCK_CONFIG = config;
    while ((SYSTEM_RAW_INTERRUPTS & PLL_LOCKED) == 0) {
    }
    SYSTEM_CLOCK_CONFIG = config & ~(uint32_t)CLOCK_BYPASS_PLL;
}

void board_init(void) {
    start_clock();
    SYSTEM_CLOCK_GATES_1 |= GATE_UART_0 | GATE_TIMER_0;
    SYSTEM_CLOCK_GATES_2 |= GATES_GPIO;
    for (int read = 0; read < 3; read++) {
        (void)SYSTEM_CLOCK_GATES_2; // a module answers three clocks after its gate opens
    }
    GPIO(0, GPIO_ALTERNATE_FUNCTION) |= UART_PINS;
    GPIO(0, GPIO_DIGITAL_ENABLE) |= UART_PINS;

    // The FIFOs stay off: under QEMU, turning them on drops a byte that has already arrived.
    uart_start(CONSOLE_UART, BAUD_64THS(TICKS_PER_MICRO, 115200), LINE_8_BITS, INTERRUPT_RX);

    TIMER_CONFIG = 0;
    TIMER_MODE = TIMER_ONE_SHOT;
    TIMER_INTERRUPT_MASK = 1;
    NVIC_ENABLE = 1U << TIMER_IRQ;
    systick_start(TICKS_PER_MICRO);
}

int chip_uart_take(void) {
    return uart_take(CONSOLE_UART);
}

bool chip_uart_give(char byte) {
    return uart_give(CONSOLE_UART, byte);
}

uint32_t chip_micros_in_period(void) {
    return systick_micros_in_period(TICKS_PER_MICRO);
}

void chip_set_alarm(uint32_t millis) {
    TIMER_CONTROL = 0;
    TIMER_LOAD = millis * 1000 * TICKS_PER_MICRO;
    TIMER_CONTROL = 1;
}

void chip_interrupt(int irq) {
    if (irq == TIMER_IRQ) {
        TIMER_INTERRUPT_CLEAR = 1;
    } else {
        chip_count_period();
    }
}

// QEMU models no flash controller for this chip, so a driver for it could not be tested.
board_store board_get_store(void) {
    return (board_store){0};
}
