#include "cortex_m/drivers.h"

void driver_delay(uint32_t micros) {
    for (uint32_t start = board_micros(); board_micros() - start <= micros;) {
    }
}

// The clock is read before the register, so a long interrupt cannot pass for a silent device.
bool driver_await(const volatile uint32_t *status, uint32_t mask, uint32_t wanted,
                  uint32_t micros) {
    if ((*status & mask) == wanted) {
        return true;
    }
    for (uint32_t start = board_micros();;) {
        bool is_late = board_micros() - start > micros;
        if ((*status & mask) == wanted) {
            return true;
        }
        if (is_late) {
            return false;
        }
    }
}
