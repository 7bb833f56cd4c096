// For the files of the families that reach devices.
#ifndef TH_LIBRARY_DEVICE_H
#define TH_LIBRARY_DEVICE_H

#include "library/family.h"
#include "runtime/devices.h"

extern const char th_no_ports[];

// Never null: firmware without devices has no callbacks.
const th_devices *th_devices_of(const th_instance *instance);

const char *th_board_name(const th_instance *instance);

// Adds the board's name to a cause. Null stays null.
const char *th_on_board(th_instance *instance, const char *cause);

// Gives null and an open port, or the cause of a run-time error.
const char *th_find_port(th_instance *instance, int32_t number, th_port **port);

// Sets a string to the port's next line. False if there is none yet.
bool th_take_line_into(const th_instance *instance, th_port *port, const th_array *string);

// How long a reader that wants more may idle, before it looks at the port again. A polled port may
// have more once its ring has room. The console needs to be looked at, to tell Ctrl-C from data.
static inline uint32_t th_port_idle_millis(int32_t number, bool has_taken_bytes) {
    enum { CONSOLE_MILLIS = 25 };
    return has_taken_bytes ? 0 : number == 0 ? CONSOLE_MILLIS : TH_FOREVER;
}

#endif
