// What a serial port has received: a ring that an interrupt fills and a script empties.
#ifndef TH_RUNTIME_PORT_H
#define TH_RUNTIME_PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Set the first two fields, and leave the rest 0. Counts wrap around.
typedef struct {
    char *bytes;
    uint32_t size; // a power of two. A line and its end must fit

    // The interrupt writes these. Bytes are missing at one or more places from `gap_start` to
    // `gap_end`, unless `lost` is `lost_before_taken`.
    volatile uint32_t received;
    volatile uint32_t lost;
    volatile uint32_t gap_start;
    volatile uint32_t gap_end;

    // The reader writes these.
    volatile uint32_t taken;
    volatile uint32_t lost_before_taken;
    uint32_t searched; // how many waiting bytes are known to hold no line end
    uint32_t dropped;  // the bytes of lines that were too long, or had a gap
    bool drops_line;   // the line under way is such a one
    bool after_carriage_return;
} th_port;

// Call these two from the UART's interrupt. A byte that finds the ring full is lost.
void th_port_receive(th_port *port, uint8_t byte);
void th_port_note_overrun(th_port *port);

// Forgets what has come, and what was lost. The interrupt must be off meanwhile.
void th_port_clear(th_port *port);

// Takes up to that many bytes, and gives their count.
size_t th_port_take(th_port *port, void *bytes, size_t room);

// Takes the next whole line, and gives its length without its end; -1 if there is none yet. A line
// that is longer than `room`, or that lacks bytes, is dropped whole.
int32_t th_port_take_line(th_port *port, char *bytes, size_t room);

// How many bytes were dropped. An overrun of the UART itself counts as one.
static inline uint32_t th_port_lost(const th_port *port) {
    return port->lost + port->dropped;
}

#ifdef __cplusplus
}
#endif

#endif
