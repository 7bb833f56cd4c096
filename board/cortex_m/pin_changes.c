#include "cortex_m/drivers.h"

enum { PIN_COUNT = 64, QUEUE_SIZE = 16, HIGH = 0x80 };

// A bit for each pin. Only a change that found room in the queue is noted in `levels`, so after an
// overflow a pin's last level is still found to be new.
static uint8_t followed[PIN_COUNT / 8];
static uint8_t levels[PIN_COUNT / 8];

static uint8_t queue[QUEUE_SIZE]; // a pin, plus HIGH; the oldest first
static uint8_t length;

static void set_bit(uint8_t *bits, unsigned pin, bool on) {
    bits[pin / 8] = (uint8_t)((bits[pin / 8] & ~(1U << pin % 8)) | (unsigned)on << pin % 8);
}

bool driver_note_pin_changes(void) {
    bool follows_any = false;
    for (unsigned group = 0; group < sizeof followed; group++) {
        for (unsigned bit = 0; followed[group] >> bit != 0; bit++) {
            unsigned pin = 8 * group + bit;
            bool was_high = (levels[group] >> bit & 1) != 0;
            follows_any = true;
            if ((followed[group] >> bit & 1) != 0 && length < QUEUE_SIZE &&
                chip_pin_level(pin) != was_high) {
                set_bit(levels, pin, !was_high);
                queue[length++] = (uint8_t)(was_high ? pin : pin + HIGH);
            }
        }
    }
    return follows_any;
}

static void remove_change(unsigned index) {
    for (length--; index < length; index++) {
        queue[index] = queue[index + 1];
    }
}

// A pin that is followed again must not report what it did before.
void driver_follow_pin(unsigned pin, bool on) {
    uint32_t mask = mask_interrupts();
    set_bit(followed, pin, on);
    set_bit(levels, pin, chip_pin_level(pin));
    for (unsigned index = length; index-- > 0;) {
        if (queue[index] % HIGH == pin) {
            remove_change(index);
        }
    }
    restore_interrupts(mask);
}

bool driver_take_pin_change(void *context, int32_t *pin, bool *high) {
    (void)context;
    uint32_t mask = mask_interrupts();
    driver_note_pin_changes();
    bool has_change = length != 0;
    if (has_change) {
        *pin = queue[0] % HIGH;
        *high = queue[0] >= HIGH;
        remove_change(0);
    }
    restore_interrupts(mask);
    return has_change;
}
