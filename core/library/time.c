#include "library/library.h"
#include "runtime/instance.h"

static const char *call_millis(th_call *call) {
    const th_hardware *hardware = call->instance->hardware;
    if (hardware->millis == NULL) {
        return th_needs_board;
    }
    call->result = (int32_t)hardware->millis(call->context); // reaches: millis
    return NULL;
}

// By the microsecond clock, so that a sleep is never cut short by where a millisecond began.
static const char *call_sleep(th_call *call) {
    enum { LONGEST_WAIT = 1 << 16 }; // far less than that clock takes to wrap around
    const th_hardware *hardware = call->instance->hardware;
    if (hardware->micros == NULL || hardware->wait == NULL) {
        return th_needs_board;
    }
    uint32_t counted = hardware->micros(call->context); // reaches: micros
    for (int32_t left = call->arguments[0]; left > 0 && !call->instance->requests.each.interrupt;) {
        // reaches: wait
        hardware->wait(call->context, left < LONGEST_WAIT ? (uint32_t)left : LONGEST_WAIT);
        uint32_t millis = (hardware->micros(call->context) - counted) / 1000; // reaches: micros
        counted += millis * 1000;
        left -= (int32_t)millis;
    }
    return NULL;
}

static const th_builtin rows[] = {
    {"millis", 0, call_millis},
    {"sleep", 1, call_sleep},
};

const th_family th_time_builtins = TH_FAMILY(rows);
