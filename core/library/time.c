#include "library/countdown.h"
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

static const char *call_sleep(th_call *call) {
    const th_hardware *hardware = call->instance->hardware;
    if (!th_can_wait(hardware)) {
        return th_needs_board;
    }
    th_countdown time = th_start_countdown(hardware, call->arguments[0]);
    while (time.left > 0 && !call->instance->requests.each.interrupt) {
        th_count_down(hardware, &time, TH_FOREVER);
    }
    return NULL;
}

static const th_builtin rows[] = {
    {"millis", 0, call_millis},
    {"sleep", 1, call_sleep},
};

const th_family th_time_builtins = TH_FAMILY(rows);
