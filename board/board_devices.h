// A board's ports, buses, ADC, pin modes and registers. They are linked only if this is named.
#ifndef BOARD_DEVICES_H
#define BOARD_DEVICES_H

#include "runtime/devices.h"

#ifdef __cplusplus
extern "C" {
#endif

// For the `devices` of a th_hardware whose `wait` is board_wait. It ignores the context, and has no
// port 0. A board's folder need not define it: it then offers nothing.
extern const th_devices board_devices;

#ifdef __cplusplus
}
#endif

#endif
