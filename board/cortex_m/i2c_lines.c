#include "cortex_m/i2c_lines.h"

#include "board.h"

enum {
    HALF_BIT_MICROS = 5, // at most 100 kHz
    FREEING_CLOCKS = 10, // an acknowledgement, a byte, and the clock in which it is refused
};

static const char clock_is_stuck[] = "the I2C bus is stuck: SCL is held low";
static const char data_is_stuck[] = "the I2C bus is stuck: SDA is held low";

// After a failure, the functions here leave the lines alone.
typedef struct {
    const char *failure;
} i2c_bus;

static void set_line(i2c_bus *bus, i2c_line line, bool high) {
    if (bus->failure != NULL) {
        return;
    }
    chip_i2c_set(line, high);
    uint32_t start = board_micros();
    while (line == I2C_CLOCK && high && !chip_i2c_get(I2C_CLOCK)) {
        if (board_micros() - start > I2C_STRETCH_MICROS && !chip_i2c_get(I2C_CLOCK)) {
            chip_i2c_set(I2C_DATA, true);
            bus->failure = clock_is_stuck;
            return;
        }
    }
    // Only a start and a stop need time after the data line moves, but it costs little.
    for (start = board_micros(); board_micros() - start < HALF_BIT_MICROS;) {
    }
}

// Ends with the clock high, and gives the level of the data line.
static bool clock_bit(i2c_bus *bus, bool bit) {
    set_line(bus, I2C_CLOCK, false);
    set_line(bus, I2C_DATA, bit);
    set_line(bus, I2C_CLOCK, true);
    return chip_i2c_get(I2C_DATA);
}

// A line that stays low where a 1 is sent would read as an acknowledgement of everything.
static void send_bit(i2c_bus *bus, bool bit) {
    if (!clock_bit(bus, bit) && bit && bus->failure == NULL) {
        bus->failure = data_is_stuck;
    }
}

// Gives whether it was acknowledged.
static bool send_byte(i2c_bus *bus, unsigned byte) {
    for (int bit = 7; bit >= 0; bit--) {
        send_bit(bus, (byte >> bit & 1) != 0);
    }
    return !clock_bit(bus, true) && bus->failure == NULL;
}

static uint8_t receive_byte(i2c_bus *bus) {
    unsigned byte = 0;
    for (int bit = 0; bit < 8; bit++) {
        byte = byte << 1 | clock_bit(bus, true);
    }
    return (uint8_t)byte;
}

static bool start(i2c_bus *bus, uint8_t address, bool reads) {
    set_line(bus, I2C_DATA, false);
    return send_byte(bus, (unsigned)address << 1 | reads);
}

static void stop(i2c_bus *bus) {
    clock_bit(bus, false);
    set_line(bus, I2C_DATA, true);
}

const char *driver_free_i2c(void) {
    i2c_bus bus = {0};
    set_line(&bus, I2C_DATA, true);
    set_line(&bus, I2C_CLOCK, true);
    bool is_free = chip_i2c_get(I2C_DATA);
    for (int count = 0; !is_free && count < FREEING_CLOCKS; count++) {
        is_free = clock_bit(&bus, true);
    }
    if (bus.failure == NULL && !is_free) {
        return data_is_stuck;
    }
    // With the clock high no device can send another bit, and a start and a stop reset them all.
    set_line(&bus, I2C_DATA, false);
    set_line(&bus, I2C_DATA, true);
    return bus.failure;
}

const char *driver_transfer_i2c(void *context, uint8_t address, const th_transfer *transfer,
                                bool *is_answered) {
    (void)context;
    bool is_idle = chip_i2c_get(I2C_CLOCK) && chip_i2c_get(I2C_DATA);
    i2c_bus bus = {is_idle ? NULL : driver_free_i2c()};
    bool writes = transfer->sent_length != 0 || transfer->received_length == 0;
    bool goes_on = !writes || start(&bus, address, false);
    for (size_t i = 0; goes_on && i < transfer->sent_length; i++) {
        goes_on = !*transfer->is_interrupted && send_byte(&bus, transfer->sent[i]);
    }
    if (goes_on && transfer->received_length != 0) {
        if (writes) {
            send_bit(&bus, true); // both lines high, for the repeated start
        }
        goes_on = start(&bus, address, true);
        bool is_last = !goes_on;
        for (size_t i = 0; !is_last && bus.failure == NULL; i++) {
            transfer->received[i] = receive_byte(&bus);
            is_last = i + 1 == transfer->received_length || *transfer->is_interrupted;
            send_bit(&bus, is_last);
        }
    }
    stop(&bus);
    *is_answered = goes_on && bus.failure == NULL;
    return bus.failure;
}
