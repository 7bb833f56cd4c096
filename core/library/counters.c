// For counts that use all 32 bits, and wrap around.
#include "library/library.h"
#include "runtime/instance.h"

static const char *call_micros(th_call *call) {
    const th_hardware *hardware = call->instance->hardware;
    if (hardware->micros == NULL) {
        return th_needs_board;
    }
    call->result = (int32_t)hardware->micros(call->context); // reaches: micros
    return NULL;
}

// The compiler has instructions for this, so only .sm text imports it.
static const char *call_below(th_call *call) {
    call->result = (uint32_t)call->arguments[0] < (uint32_t)call->arguments[1];
    return NULL;
}

static const th_builtin rows[] = {
    {"micros", 0, call_micros},
    {"below", 2, call_below},
};

const th_family th_counter_builtins = TH_FAMILY(rows);
