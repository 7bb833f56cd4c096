// The devices of Arm's MPS2. A board's devices.c includes its map, and then this.
// Both buses are those of shield 1, to which QEMU attaches a `-device`.
#include "cortex_m/drivers.h"
#include "cortex_m/i2c_lines.h"
#include "mps2/registers.h"

#define I2C_LINES REGISTER(SHIELD_I2C + 0x0) // a 1 lets a line rise
#define I2C_PULL_LOW REGISTER(SHIELD_I2C + 0x4)

enum {
    PORT_COUNT = 4,
    LEAST_BAUD_DIVIDER = 16,
    MOST_BAUD_DIVIDER = 0xFFFFF,

    // The pins of the expansion port that a device can take over
    PORT_3_RX_PIN = 0,
    PORT_3_TX_PIN = 4,
    PORT_4_RX_PIN = 26,
    PORT_4_TX_PIN = 30,
    I2C_CLOCK_PIN = 31,
    I2C_DATA_PIN = 41,
    SPI_OUT_PIN = 39,
    SPI_IN_PIN = 40,
    SPI_CLOCK_PIN = 44,
};

static const struct {
    uint32_t address;
    uint8_t irq;
} uarts[PORT_COUNT] = {FURTHER_UARTS};

driver_port chip_ports[PORT_COUNT];
const uint8_t chip_port_count = PORT_COUNT;

static void give_pin_to_device(unsigned pin) {
    GPIO(pin, GPIO_ALTERNATE_FUNCTION_SET) = gpio_bit(pin);
}

int chip_port_start(unsigned unit, uint32_t baud) {
    uint32_t divider = (TICKS_PER_MICRO * 1000000 + baud / 2) / baud;
    if (divider < LEAST_BAUD_DIVIDER || divider > MOST_BAUD_DIVIDER) {
        return -1;
    }
    unsigned number = unit + 1;
    if (number >= 3) {
        give_pin_to_device(number == 3 ? PORT_3_RX_PIN : PORT_4_RX_PIN);
        give_pin_to_device(number == 3 ? PORT_3_TX_PIN : PORT_4_TX_PIN);
    }
    uint32_t uart = uarts[unit].address;
    UART_CONTROL(uart) &= CONTROL_TX; // a byte may still be going out
    (void)UART_DATA(uart);
    UART_STATE(uart) = STATE_RX_OVERRUN;
    UART_BAUD_DIVIDER(uart) = divider;
    UART_CONTROL(uart) = CONTROL_TX | CONTROL_RX | CONTROL_RX_INTERRUPT;
    chip_set_alarm(1); // QEMU looks for the port's input only once something else wakes it
    return uarts[unit].irq;
}

int chip_port_take(unsigned unit) {
    return uart_take(uarts[unit].address);
}

bool chip_port_give(unsigned unit, char byte) {
    return uart_give(uarts[unit].address, byte);
}

void chip_i2c_set(i2c_line line, bool high) {
    *(high ? &I2C_LINES : &I2C_PULL_LOW) = 1U << line;
}

bool chip_i2c_get(i2c_line line) {
    return (I2C_LINES >> line & 1) != 0;
}

static const char *transfer_i2c(void *context, uint8_t address, const th_transfer *transfer,
                                bool *is_answered) {
    give_pin_to_device(I2C_CLOCK_PIN);
    give_pin_to_device(I2C_DATA_PIN);
    return driver_transfer_i2c(context, address, transfer, is_answered);
}

static const char *transfer_spi(void *context, const th_transfer *transfer) {
    (void)context;
    give_pin_to_device(SPI_OUT_PIN);
    give_pin_to_device(SPI_IN_PIN);
    give_pin_to_device(SPI_CLOCK_PIN);
    return driver_transfer_pl022(SHIELD_SPI, TICKS_PER_MICRO, transfer);
}

static const char *set_pin_mode(void *context, int32_t pin, th_pin_mode mode) {
    (void)context;
    if ((uint32_t)pin >= PIN_COUNT) {
        return "no such pin";
    }
    if (mode != TH_PIN_INPUT && mode != TH_PIN_OUTPUT) {
        return "pins have no pull resistors";
    }
    uint32_t bit = gpio_bit((unsigned)pin);
    GPIO(pin, mode == TH_PIN_OUTPUT ? GPIO_OUTPUT_ENABLE_SET : GPIO_OUTPUT_ENABLE_CLEAR) = bit;
    GPIO(pin, GPIO_ALTERNATE_FUNCTION_CLEAR) = bit;
    return NULL;
}

static const th_address_range ranges[] = {OPEN_RANGES};

const th_devices board_devices = {
    .board = board_name,
    .open_port = driver_open_port,
    .find_port = driver_find_port,
    .send = driver_send_to_port,
    .transfer_i2c = transfer_i2c,
    .transfer_spi = transfer_spi,
    .set_pin_mode = set_pin_mode,
    .ranges = ranges,
    .range_count = sizeof ranges / sizeof ranges[0],
    .access = driver_access_register,
};
