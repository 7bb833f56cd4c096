// The devices that firmware offers to scripts. board/devices.c has those of our boards.
#ifndef TH_RUNTIME_DEVICES_H
#define TH_RUNTIME_DEVICES_H

#include "runtime/port.h"

#ifdef __cplusplus
extern "C" {
#endif

// Scripts know them as INPUT, OUTPUT, PULL_UP and PULL_DOWN. Modules store these values.
typedef enum { TH_PIN_INPUT, TH_PIN_OUTPUT, TH_PIN_PULL_UP, TH_PIN_PULL_DOWN } th_pin_mode;

// Bytes for a bus, and room for its answer. Either length may be 0, and the two may overlap.
typedef struct {
    const uint8_t *sent;
    size_t sent_length;
    uint8_t *received;
    size_t received_length;
    const volatile bool *is_interrupted; // once it is true, end the transfer early
} th_transfer;

typedef struct {
    uint32_t start;
    uint32_t size;
} th_address_range;

// Every callback gets the hardware's context. Any may be null: the built-ins that need it are then
// run-time errors. One that gives a text gives null, or the cause of a run-time error, such as
// "no such port". The message is that, " on " and the board's name.
typedef struct th_devices {
    const char *board;

    // Ports count from 1, and 0 is the console, which is always open. Opening a port again sets its
    // rate, which is positive, and clears it.
    const char *(*open_port)(void *context, int32_t number, int32_t baud);

    // Gives an open port's ring. It is called again whenever a script looks for more bytes, so a
    // port without an interrupt can be polled here. `wait` must return when a byte arrives.
    const char *(*find_port)(void *context, int32_t number, th_port **port);

    // Takes as many bytes as an open port has room for now, and sets `*length` to their count.
    const char *(*send)(void *context, int32_t number, const char *bytes, size_t *length);

    // Sends, then receives after a repeated start. With neither it only calls the address, which
    // has 7 bits. It must end in bounded time. `*is_answered` starts false: set it if the address
    // and all that was sent were acknowledged.
    const char *(*transfer_i2c)(void *context, uint8_t address, const th_transfer *transfer,
                                bool *is_answered);

    // Sends and receives at once, for the longer of the two lengths. It sends 0xFF after `sent`.
    const char *(*transfer_spi)(void *context, const th_transfer *transfer);

    const char *(*read_adc)(void *context, int32_t channel, int32_t *value);
    const char *(*set_pin_mode)(void *context, int32_t pin, th_pin_mode mode);

    // Starts or stops noting the changes of a pin's level. `wait` must return at each.
    const char *(*watch_pin)(void *context, int32_t pin, bool on);

    // Takes the oldest change that was noted. False if there is none.
    bool (*take_pin_change)(void *context, int32_t *pin, bool *high);

    // Where peek and poke may go. The core checks these, and the alignment.
    const th_address_range *ranges;
    size_t range_count;

    // Reads or writes 1, 2 or 4 bytes there. False after a bus fault. If this one is null, the core
    // makes a plain access, and a fault is the firmware's to handle.
    bool (*access)(void *context, uint32_t address, uint32_t size, bool is_write, uint32_t *value);
} th_devices;

#ifdef __cplusplus
}
#endif

#endif
