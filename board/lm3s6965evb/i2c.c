// I2C 0, on PB2 and PB3. Its controller makes the transfers, and the pins by hand free a stuck bus.
#include "cortex_m/i2c_lines.h"
#include "lm3s6965evb/devices.h"

#define I2C_ADDRESS REGISTER(0x40020000)
#define I2C_COMMAND REGISTER(0x40020004)
#define I2C_STATUS REGISTER(0x40020004)
#define I2C_BYTE REGISTER(0x40020008)
#define I2C_PERIOD REGISTER(0x4002000C)
#define I2C_CONFIG REGISTER(0x40020020)
#define MODULE_RESET REGISTER(0x400FE044)

enum {
    MODULE_I2C = 1 << 12, // among the gates of the second register, and the resets
    PORT_B = 1,
    CLOCK_PIN = 1 << 2,
    DATA_PIN = 1 << 3,
    BOTH_PINS = CLOCK_PIN | DATA_PIN,
    CONFIG_CONTROLLER = 1 << 4,
    PERIOD_100_KHZ = CLOCK_MHZ * 10 / 20 - 1,

    RUN = 1 << 0,
    START = 1 << 1,
    STOP = 1 << 2,
    ACKNOWLEDGE = 1 << 3,

    STATUS_BUSY = 1 << 0,
    STATUS_ERROR = 1 << 1,
    STATUS_LOST_BUS = 1 << 4,
    STATUS_IDLE = 1 << 5,
    STATUS_BUS_BUSY = 1 << 6,
    BUSY_LAG_MICROS = 2, // until the status shows a command
};

typedef enum { ANSWERED, UNANSWERED, STUCK } outcome;

static uint32_t pin_of(i2c_line line) {
    return line == I2C_CLOCK ? CLOCK_PIN : DATA_PIN;
}

// A line is let go by making its pin an input, which can also be read.
void chip_i2c_set(i2c_line line, bool high) {
    uint32_t pin = pin_of(line);
    GPIO(PORT_B, GPIO_DIRECTION) = (GPIO(PORT_B, GPIO_DIRECTION) & ~pin) | (high ? 0 : pin);
    GPIO(PORT_B, pin << 2) = 0;
}

bool chip_i2c_get(i2c_line line) {
    return GPIO(PORT_B, pin_of(line) << 2) != 0;
}

static void start_controller(void) {
    open_clock_gate(1, MODULE_I2C);
    GPIO(PORT_B, GPIO_OPEN_DRAIN) |= BOTH_PINS;
    GPIO(PORT_B, GPIO_PULL_UP) |= BOTH_PINS;
    give_pins_to_device(PORT_B, BOTH_PINS);
    I2C_CONFIG = CONFIG_CONTROLLER;
    I2C_PERIOD = PERIOD_100_KHZ;
}

static const char *free_bus(void) {
    GPIO(PORT_B, GPIO_DIRECTION) &= ~(uint32_t)BOTH_PINS;
    GPIO(PORT_B, GPIO_ALTERNATE_FUNCTION) &= ~(uint32_t)BOTH_PINS;
    const char *failure = driver_free_i2c();
    MODULE_RESET |= MODULE_I2C;
    driver_delay(BUSY_LAG_MICROS);
    MODULE_RESET &= ~(uint32_t)MODULE_I2C;
    start_controller();
    return failure;
}

static outcome command(uint32_t steps) {
    I2C_COMMAND = steps;
    driver_delay(BUSY_LAG_MICROS);
    if (!driver_await(&I2C_STATUS, STATUS_BUSY, 0, I2C_STRETCH_MICROS)) {
        return STUCK;
    }
    // QEMU reports a lost bus where nothing answers, but then it shows the bus as free.
    uint32_t status = I2C_STATUS;
    if ((status & STATUS_LOST_BUS) != 0 && (status & STATUS_BUS_BUSY) != 0) {
        return STUCK;
    }
    return (status & (STATUS_ERROR | STATUS_LOST_BUS)) != 0 ? UNANSWERED : ANSWERED;
}

// False if the bus stays busy.
static bool stop(void) {
    if ((I2C_STATUS & STATUS_BUS_BUSY) != 0) {
        command(STOP);
    }
    return driver_await(&I2C_STATUS, STATUS_BUSY | STATUS_BUS_BUSY, 0, I2C_STRETCH_MICROS);
}

static outcome send_bytes(uint8_t address, const th_transfer *transfer) {
    outcome result = ANSWERED;
    I2C_ADDRESS = (uint32_t)address << 1;
    for (size_t i = 0; result == ANSWERED && i < transfer->sent_length; i++) {
        I2C_BYTE = transfer->sent[i];
        result = *transfer->is_interrupted ? UNANSWERED : command(i == 0 ? START | RUN : RUN);
    }
    return result;
}

// With no room it still reads a byte, since the controller cannot send an address alone.
static outcome receive_bytes(uint8_t address, const th_transfer *transfer) {
    // A chip is not idle here after sending. QEMU's model is, and it ignores a repeated start.
    if ((I2C_STATUS & STATUS_IDLE) != 0 && !stop()) {
        return STUCK;
    }
    I2C_ADDRESS = (uint32_t)address << 1 | 1;
    for (size_t i = 0;; i++) {
        bool is_last = i + 1 >= transfer->received_length || *transfer->is_interrupted;
        outcome result = command((i == 0 ? START | RUN : RUN) | (is_last ? 0 : ACKNOWLEDGE));
        if (result == ANSWERED && i < transfer->received_length) {
            transfer->received[i] = (uint8_t)I2C_BYTE;
        }
        if (is_last || result != ANSWERED) {
            return result;
        }
    }
}

const char *lm3s_transfer_i2c(void *context, uint8_t address, const th_transfer *transfer,
                              bool *is_answered) {
    (void)context;
    start_controller();
    const char *failure = stop() ? NULL : free_bus();
    if (failure != NULL) {
        return failure;
    }
    outcome result = send_bytes(address, transfer);
    if (result == ANSWERED && (transfer->received_length != 0 || transfer->sent_length == 0)) {
        result = receive_bytes(address, transfer);
    }
    if (result == STUCK || !stop()) {
        failure = free_bus();
        return failure != NULL ? failure : "a stuck I2C bus was freed in mid-transfer";
    }
    *is_answered = result == ANSWERED;
    return NULL;
}
