// Bytes typed ahead: a ring that an interrupt fills and the console empties, without locks.
#ifndef TH_CONSOLE_INPUT_H
#define TH_CONSOLE_INPUT_H

#include <stdbool.h>
#include <stddef.h>

#include "runtime/port.h"

// In place of a byte.
enum {
    TH_INPUT_CLOSED = -1,    // there will be no more
    TH_INPUT_LOST = -2,      // some bytes were lost here
    TH_INPUT_CANCELLED = -3, // Ctrl-C
    TH_INPUT_NOTHING = -4,   // none came in time
};

#define TH_CONTROL(letter) ((letter)&0x1F)

enum { TH_XON = TH_CONTROL('Q'), TH_XOFF = TH_CONTROL('S') };

// The counts only grow, and wrap around.
typedef struct {
    volatile char *bytes;
    volatile size_t received;
    volatile size_t taken;
    volatile size_t cancelled_at; // the value of `received` at the last Ctrl-C
    volatile bool is_cancelled;
    volatile bool is_closed;
    volatile bool is_full;
    volatile bool sent_xoff;
    bool after_carriage_return;
} th_input;

// The same ring, while a script reads it as its port 0.
typedef struct {
    th_port port;
    volatile uint32_t looked_at; // milliseconds
    volatile uint32_t received_at;
    volatile uint32_t after_control_c; // the count of bytes up to the last one that was data
    volatile bool is_lent;
    volatile bool has_lone_control_c; // the last byte is one, with silence before it
} th_raw_port;

#endif
