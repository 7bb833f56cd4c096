// The ADC, the SPI bus, and the list of the board's devices.
#include "lm3s6965evb/devices.h"

#define ADC_ACTIVE REGISTER(0x40038000)
#define ADC_DONE REGISTER(0x40038004)
#define ADC_CLEAR REGISTER(0x4003800C)
#define ADC_TRIGGERS REGISTER(0x40038014)
#define SEQUENCE_CHANNEL REGISTER(0x400380A0)
#define SEQUENCE_CONTROL REGISTER(0x400380A4)
#define SEQUENCE_RESULT REGISTER(0x400380A8)
#define TRIGGER_CONFIG REGISTER(0x40033000)
#define TRIGGER_MODE REGISTER(0x40033004)
#define TRIGGER_CONTROL REGISTER(0x4003300C)
#define TRIGGER_LOAD REGISTER(0x40033028)

enum {
    GATE_ADC = 1 << 16,     // of the first register
    GATE_SPI = 1 << 4,      // of the second
    GATE_TIMER_3 = 1 << 19, // of the second
    SPI = 0x40008000,
    SPI_PINS = 1 << 2 | 1 << 4 | 1 << 5, // of port A

    CHANNEL_COUNT = 4,
    SEQUENCE = 1 << 3, // the one that takes a single sample
    SEQUENCE_TRIGGER = 0xF << 12,
    SEQUENCE_BY_TIMER = 5 << 12,
    SEQUENCE_ENDS_AND_TELLS = 6,
    TRIGGER_ONE_SHOT = 1,
    TRIGGER_ENABLE_FOR_ADC = 0x21,
    RESULT_BITS = 0x3FF,
    PATIENCE_MICROS = 2000000, // it takes a few, but an emulator's timer can be very late
};

// Timer 3 starts the conversion, since that is the only trigger that QEMU models.
static const char *read_adc(void *context, int32_t channel, int32_t *value) {
    (void)context;
    if ((uint32_t)channel >= CHANNEL_COUNT) {
        return "the ADC has channels 0 to 3";
    }
    open_clock_gate(0, GATE_ADC);
    open_clock_gate(1, GATE_TIMER_3);
    ADC_ACTIVE &= ~(uint32_t)SEQUENCE;
    ADC_TRIGGERS = (ADC_TRIGGERS & ~(uint32_t)SEQUENCE_TRIGGER) | SEQUENCE_BY_TIMER;
    SEQUENCE_CHANNEL = (uint32_t)channel;
    SEQUENCE_CONTROL = SEQUENCE_ENDS_AND_TELLS;
    ADC_CLEAR = SEQUENCE;
    ADC_ACTIVE |= SEQUENCE;
    TRIGGER_CONTROL = 0;
    TRIGGER_CONFIG = 0;
    TRIGGER_MODE = TRIGGER_ONE_SHOT;
    TRIGGER_LOAD = CLOCK_MHZ;
    TRIGGER_CONTROL = TRIGGER_ENABLE_FOR_ADC;
    bool is_done = driver_await(&ADC_DONE, SEQUENCE, SEQUENCE, PATIENCE_MICROS);
    ADC_ACTIVE &= ~(uint32_t)SEQUENCE;
    if (!is_done) {
        return "the ADC gives no sample";
    }
    *value = (int32_t)(SEQUENCE_RESULT & RESULT_BITS);
    return NULL;
}

static const char *transfer_spi(void *context, const th_transfer *transfer) {
    (void)context;
    open_clock_gate(1, GATE_SPI);
    give_pins_to_device(0, SPI_PINS);
    return driver_transfer_pl022(SPI, CLOCK_MHZ, transfer);
}

// The gaps are UART 0, timer 0 and the flash controller. The bit-band alias lies above them all.
static const th_address_range ranges[] = {
    DRIVER_RANGE(0x40000000, 0x4000C000),
    DRIVER_RANGE(0x4000D000, 0x40030000),
    DRIVER_RANGE(0x40031000, 0x400FD000),
    DRIVER_RANGE(0x400FE000, 0x400FF000),
};

const th_devices board_devices = {
    .board = board_name,
    .open_port = driver_open_port,
    .find_port = driver_find_port,
    .send = driver_send_to_port,
    .transfer_i2c = lm3s_transfer_i2c,
    .transfer_spi = transfer_spi,
    .read_adc = read_adc,
    .set_pin_mode = lm3s_set_pin_mode,
    .watch_pin = lm3s_watch_pin,
    .take_pin_change = driver_take_pin_change,
    .ranges = ranges,
    .range_count = sizeof ranges / sizeof ranges[0],
    .access = driver_access_register,
};
