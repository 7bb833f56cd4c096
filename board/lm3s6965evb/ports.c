// Port 1 is UART 1, on PD2 and PD3. Port 2 is UART 2, on PG0 and PG1.
#include "cortex_m/nvic.h"
#include "lm3s6965evb/devices.h"
#include "lm3s6965evb/uart.h"

enum {
    PORT_COUNT = 2,
    GATE_UART_1 = 1 << 1, // of the second register
    FIFO_SIZE = 16,
    LEAST_BAUD_64THS = 1 * 64,
    MOST_BAUD_64THS = 0xFFFF * 64,
    LINE_FIFOS = 1 << 4,
    INTERRUPT_RX_IDLE = 1 << 6, // for bytes that do not fill the FIFO to its mark
};

static const struct {
    uint32_t address;
    uint8_t irq;
    uint8_t gpio_port;
    uint8_t pins;
} uarts[PORT_COUNT] = {{0x4000D000, 6, 3, 0x0C}, {0x4000E000, 33, 6, 0x03}};

driver_port chip_ports[PORT_COUNT];
const uint8_t chip_port_count = PORT_COUNT;

int chip_port_start(unsigned unit, uint32_t baud) {
    uint32_t divider = BAUD_64THS(CLOCK_MHZ, baud);
    if (divider < LEAST_BAUD_64THS || divider > MOST_BAUD_64THS) {
        return -1;
    }
    uint32_t uart = uarts[unit].address;
    open_clock_gate(1, (uint32_t)GATE_UART_1 << unit);
    give_pins_to_device(uarts[unit].gpio_port, uarts[unit].pins);
    for (int count = 0; count < FIFO_SIZE && uart_take(uart) != CHIP_NO_INPUT; count++) {
    }
    uart_start(uart, divider, LINE_8_BITS | LINE_FIFOS, INTERRUPT_RX | INTERRUPT_RX_IDLE);
    nvic_needs_more_vectors();
    return uarts[unit].irq;
}

// A poke may have enabled other causes of the interrupt, which nothing would clear.
int chip_port_take(unsigned unit) {
    int byte = uart_take(uarts[unit].address);
    if (byte == CHIP_NO_INPUT) {
        UART_INTERRUPT_MASK(uarts[unit].address) = INTERRUPT_RX | INTERRUPT_RX_IDLE;
    }
    return byte;
}

bool chip_port_give(unsigned unit, char byte) {
    return uart_give(uarts[unit].address, byte);
}
