#include "support/clock.h"

#include <time.h>

uint64_t clock_micros(void) {
    static uint64_t first;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint64_t micros = (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
    first = first == 0 ? micros : first;
    return micros - first;
}
