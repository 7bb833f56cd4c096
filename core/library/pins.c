#include "library/library.h"
#include "runtime/instance.h"

static const char *set_output(th_call *call, const char *(*set)(void *, int32_t, bool)) {
    // reaches: set_led write_pin
    return set != NULL ? set(call->context, call->arguments[0], call->arguments[1] != 0)
                       : th_needs_board;
}

static const char *call_led(th_call *call) {
    return set_output(call, call->instance->hardware->set_led);
}

static const char *call_pin_write(th_call *call) {
    return set_output(call, call->instance->hardware->write_pin);
}

static const char *call_pin_read(th_call *call) {
    const th_hardware *hardware = call->instance->hardware;
    if (hardware->read_pin == NULL) {
        return th_needs_board;
    }
    bool high = false;
    // reaches: read_pin
    const char *failure = hardware->read_pin(call->context, call->arguments[0], &high);
    call->result = high;
    return failure;
}

static const th_builtin rows[] = {
    {"led", 2, call_led},
    {"pin_write", 2, call_pin_write},
    {"pin_read", 1, call_pin_read},
};

const th_family th_pin_builtins = TH_FAMILY(rows);
