// A serial port of this machine, or a pseudo-terminal: raw, 8N1, and without flow control.
#ifndef SERIAL_SERIAL_PORT_H
#define SERIAL_SERIAL_PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <termios.h>

#include "support/pool.h"

typedef struct {
    int descriptor; // it never blocks
    struct termios earlier;
} serial_port;

// Keeps the port's rate, and locks it against other programs that ask. Reports a failure.
bool serial_open(pool *memory, const char *path, serial_port *port);

// Whether this system has that rate at all, and a list of those that it has.
bool serial_knows_rate(size_t baud);
const char *serial_rates(pool *memory);

// False if the system or the port lacks that rate.
bool serial_set_rate(const serial_port *port, size_t baud);

// Puts the earlier settings back. Safe in a signal handler.
void serial_restore(const serial_port *port);

// Gives what was written a moment to leave, restores the settings, and closes the port.
void serial_close(const serial_port *port);

#endif
