// Waiting by the microsecond clock, so that a wait is never cut short by where a millisecond began.
#ifndef TH_LIBRARY_COUNTDOWN_H
#define TH_LIBRARY_COUNTDOWN_H

#include "runtime/hardware.h"

typedef struct {
    uint32_t counted; // the clock's value, up to which time has been taken off
    int32_t left;     // milliseconds
} th_countdown;

static inline bool th_can_wait(const th_hardware *hardware) {
    return hardware->micros != NULL && hardware->wait != NULL;
}

static inline th_countdown th_start_countdown(const th_hardware *hardware, int32_t millis) {
    return (th_countdown){hardware->micros(hardware->context), millis}; // reaches: micros
}

// Idles until something happens, but no longer than `most`, and takes off the time that has passed.
static inline void th_count_down(const th_hardware *hardware, th_countdown *time, uint32_t most) {
    enum { LONGEST_WAIT = 1 << 16 }; // far less than the clock takes to wrap around
    most = most < LONGEST_WAIT ? most : LONGEST_WAIT;
    if (most != 0) {
        // reaches: wait
        hardware->wait(hardware->context,
                       (uint32_t)time->left < most ? (uint32_t)time->left : most);
    }
    // reaches: micros
    uint32_t millis = (hardware->micros(hardware->context) - time->counted) / 1000;
    time->counted += millis * 1000;
    time->left -= (int32_t)millis;
}

#endif
