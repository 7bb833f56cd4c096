// The time that has passed, by a clock that is never set.
#ifndef SUPPORT_CLOCK_H
#define SUPPORT_CLOCK_H

#include <stdint.h>

// Since the first call.
uint64_t clock_micros(void);

#endif
