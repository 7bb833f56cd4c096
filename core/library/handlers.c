#include "library/device.h"
#include "library/events.h"

// The function is the call's last argument.
static const char *add(th_call *call, th_handler handler) {
    th_events *events = call->instance->events;
    handler.number = call->arguments[0] < 0 && handler.kind == TH_AFTER ? 0 : call->arguments[0];
    return events == NULL || events->size == 0
               ? "this firmware has no table of handlers"
               : th_events_add(events, handler, call->arguments[call->argument_count - 1],
                               &call->result);
}

static const char *add_timer(th_call *call, th_handler_kind kind) {
    const th_hardware *hardware = call->instance->hardware;
    if (hardware->millis == NULL) {
        return th_needs_board;
    }
    uint32_t now = hardware->millis(call->context); // reaches: millis
    return add(call, (th_handler){.kind = kind, .source.since = now});
}

static const char *call_every(th_call *call) {
    return call->arguments[0] > 0 ? add_timer(call, TH_EVERY) : "a period must be 1 ms or more";
}

static const char *call_after(th_call *call) {
    return add_timer(call, TH_AFTER);
}

static const char *call_on_pin(th_call *call) {
    return add(call, (th_handler){.kind = TH_ON_PIN});
}

// The verifier has seen to it that the string is a global, and so outlasts the call.
static const char *call_on_line(th_call *call) {
    const th_array *string = (const th_array *)(call->arguments + 1);
    uint32_t offset = (uint32_t)((char *)th_items_of(call, string) - call->instance->arrays);
    const char *failure = th_find_port(call->instance, call->arguments[0], &(th_port *){NULL});
    return failure != NULL ? failure
                           : add(call, (th_handler){.kind = TH_ON_LINE,
                                                    .source.string = {offset, string->length}});
}

static const char *call_cancel(th_call *call) {
    th_events *events = call->instance->events;
    call->result = events != NULL && th_events_cancel(events, call->arguments[0]);
    return NULL;
}

static const th_builtin rows[] = {
    {"every(ih)i", 2, call_every},   {"after(ih)i", 2, call_after},
    {"on_pin(iv)i", 2, call_on_pin}, {"on_line(iGh)i", 3, call_on_line},
    {"cancel", 1, call_cancel},
};

const th_family th_event_builtins = TH_FAMILY(rows);
