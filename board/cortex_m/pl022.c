#include "cortex_m/drivers.h"

#define FORMAT REGISTER(address + 0x00)
#define CONTROL REGISTER(address + 0x04)
#define DATA REGISTER(address + 0x08)
#define STATUS REGISTER(address + 0x0C)
#define PRESCALER REGISTER(address + 0x10)

enum {
    FORMAT_8_BITS_MODE_0 = 7,
    CONTROL_LOOPBACK = 1 << 0,
    CONTROL_ENABLE = 1 << 1,
    STATUS_HAS_INPUT = 1 << 2,
    STALE_BYTES = 16, // both FIFOs
    PATIENCE_MICROS = 100000,
};

// Each answer is stored as its byte goes out.
static bool overwrites_unsent(const th_transfer *transfer) {
    uintptr_t offset = (uintptr_t)transfer->received - (uintptr_t)transfer->sent;
    return transfer->received_length != 0 && offset != 0 && offset < transfer->sent_length;
}

const char *driver_transfer_pl022(uint32_t address, uint32_t ticks_per_micro,
                                  const th_transfer *transfer) {
    if (overwrites_unsent(transfer)) {
        return "the SPI answer would overwrite bytes before they are sent";
    }
    // A script that has enabled the controller by poke keeps its own mode and rate.
    if ((CONTROL & CONTROL_ENABLE) == 0) {
        FORMAT = FORMAT_8_BITS_MODE_0;
        PRESCALER = (ticks_per_micro + 1) & ~1U; // even, and for at most 1 MHz
        CONTROL = (CONTROL & CONTROL_LOOPBACK) | CONTROL_ENABLE;
    }
    for (int count = 0; count < STALE_BYTES && (STATUS & STATUS_HAS_INPUT) != 0; count++) {
        (void)DATA;
    }
    for (size_t i = 0;
         (i < transfer->sent_length || i < transfer->received_length) && !*transfer->is_interrupted;
         i++) {
        DATA = i < transfer->sent_length ? transfer->sent[i] : 0xFF;
        if (!driver_await(&STATUS, STATUS_HAS_INPUT, STATUS_HAS_INPUT, PATIENCE_MICROS)) {
            return "the SPI controller has stopped";
        }
        uint8_t answer = (uint8_t)DATA;
        if (i < transfer->received_length) {
            transfer->received[i] = answer;
        }
    }
    return NULL;
}
