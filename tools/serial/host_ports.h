// The ports that a program has on this machine. Port 0 is standard input and output, and --uart
// connects the others. There is one set of them, since a signal handler must reach it.
#ifndef SERIAL_HOST_PORTS_H
#define SERIAL_HOST_PORTS_H

#include "runtime/devices.h"
#include "support/pool.h"

#define HOST_BOARD_NAME "the host"

enum { HOST_LAST_PORT = 255, HOST_RING_SIZE = 1 << 16 };

extern const th_devices host_devices;

// Takes the value of --uart, N=PATH. Reports a failure.
bool host_ports_connect(pool *memory, const char *connection);

// Gives the terminals among them their earlier settings. Safe in a signal handler.
void host_ports_restore(void);

void host_ports_close(void);

// As th_hardware's `wait`. It also returns when `other` can be read, unless that is negative.
void host_ports_wait(uint32_t millis, int other);

// For an open port: false once its input has ended, and has no line left. A last line that lacks
// its end is given one.
bool host_port_may_give_line(int32_t number);

// Waits for the next byte of standard input that port 0 has not taken. -1 at its end.
int host_ports_read_input(void);

#endif
