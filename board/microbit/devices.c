// Pin modes and pin changes, and the list of the board's devices.
#include "cortex_m/drivers.h"
#include "microbit/nrf51.h"

enum {
    CONFIG_INPUT = 0,
    CONFIG_INPUT_PULLED_DOWN = 1 << 2,
    SAMPLE = 12, // the channel of timer 0 that the clock leaves free
    INTERRUPT_ON_SAMPLE = INTERRUPT_ON_COMPARE_0 << SAMPLE / 4,
    SAMPLE_MICROS = 2000,
};

// Also connects the pin's input buffer.
static const char *check_pin(int32_t pin) {
    bool high = false;
    const char *refusal = board_read_pin(pin, &high);
    return refusal == NULL || pin == UART_TX_PIN || pin == UART_RX_PIN ? refusal : "no such pin";
}

static const char *set_pin_mode(void *context, int32_t pin, th_pin_mode mode) {
    (void)context;
    static const uint8_t configs[] = {
        [TH_PIN_INPUT] = CONFIG_INPUT,
        [TH_PIN_OUTPUT] = CONFIG_OUTPUT,
        [TH_PIN_PULL_UP] = CONFIG_INPUT_PULLED_UP,
        [TH_PIN_PULL_DOWN] = CONFIG_INPUT_PULLED_DOWN,
    };
    const char *refusal = check_pin(pin);
    if (refusal == NULL) {
        GPIO_CONFIG(pin) = configs[mode];
    }
    return refusal;
}

bool chip_pin_level(unsigned pin) {
    return (GPIO_IN >> pin & 1U) != 0;
}

// QEMU does not model the chip's pin interrupts, so a timer samples the watched pins. A time past
// the end of the clock's period never comes, but the end of the period does.
static void sample_pins(void) {
    take_event(&TIMER(0, TIMER_COMPARED + SAMPLE));
    TIMER(0, TIMER_COMPARE + SAMPLE) =
        driver_note_pin_changes() ? chip_micros_in_period() + SAMPLE_MICROS : UINT32_MAX;
}

static void interrupt_and_sample(int irq) {
    chip_interrupt(irq);
    sample_pins();
}

static const char *watch_pin(void *context, int32_t pin, bool on) {
    (void)context;
    const char *refusal = check_pin(pin);
    if (refusal == NULL) {
        uint32_t mask = mask_interrupts();
        driver_follow_pin((unsigned)pin, on);
        driver_take_interrupts(interrupt_and_sample);
        sample_pins();
        TIMER(0, TIMER_INTERRUPT_SET) = INTERRUPT_ON_SAMPLE;
        restore_interrupts(mask);
    }
    return refusal;
}

// The gaps are the UART, timer 0, the flash controller, the PPI, which can start any peripheral's
// tasks, and those with DMA: the radio, the SPI slave and the ciphers.
static const th_address_range ranges[] = {
    DRIVER_RANGE(0x40000000, 0x40001000), DRIVER_RANGE(0x40003000, 0x40004000),
    DRIVER_RANGE(0x40006000, 0x40008000), DRIVER_RANGE(0x40009000, 0x4000E000),
    DRIVER_RANGE(0x40010000, 0x40014000), DRIVER_RANGE(0x50000000, 0x50001000),
};

const th_devices board_devices = {
    .board = board_name,
    .set_pin_mode = set_pin_mode,
    .watch_pin = watch_pin,
    .take_pin_change = driver_take_pin_change,
    .ranges = ranges,
    .range_count = sizeof ranges / sizeof ranges[0],
    .access = driver_access_register,
};
