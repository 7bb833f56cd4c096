// Which handler runs next. Ports, pins, queues and the timers take turns, so that a flood from one
// holds no other up. Among the timers, the one that has been due longest comes first.
#include "library/device.h"
#include "library/events.h"
#include "runtime/arguments.h"
#include "runtime/calls.h"

// What a look at one source of events finds.
typedef struct {
    th_handler *handler; // that is due, or null
    int32_t value;
    uint32_t idle_millis;
    const char *failure; // of that handler's source
} finding;

static void limit_idling(finding *found, uint32_t millis) {
    found->idle_millis = millis < found->idle_millis ? millis : found->idle_millis;
}

static void look_at_timers(const th_events *events, finding *found) {
    const th_hardware *hardware = events->instance->hardware;
    // reaches: millis
    uint32_t now = hardware->millis != NULL ? hardware->millis(hardware->context) : 0;
    uint32_t longest = 0;
    for (uint32_t row = 0; row < events->size; row++) {
        th_handler *each = &events->handlers[row];
        if (each->id == 0 || each->kind > TH_AFTER) {
            continue;
        }
        uint32_t waited = now - each->source.since;
        // Its wait may have begun at the very end of a millisecond.
        uint32_t needed = (uint32_t)each->number + (each->number != 0);
        uint32_t late = waited - needed;
        if (waited < needed) {
            limit_idling(found, needed - waited);
        } else if (found->handler == NULL || late > longest ||
                   (late == longest && each->id < found->handler->id)) {
            found->handler = each;
            longest = late;
        }
    }
    th_handler *due = found->handler;
    if (due != NULL && due->kind == TH_EVERY) { // whole periods, so that it does not drift
        // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): `every` takes no period of 0
        due->source.since = now - 1 - longest % (uint32_t)due->number;
    }
}

// The change may be of any pin, also of one whose handler has gone.
static void look_at_pins(const th_events *events, finding *found) {
    const th_instance *instance = events->instance;
    int32_t pin = 0;
    bool high = false;
    // reaches: *take_pin_change
    if (!th_devices_of(instance)->take_pin_change(instance->hardware->context, &pin, &high)) {
        return;
    }
    found->value = high;
    found->idle_millis = 0;
    for (uint32_t row = 0; row < events->size; row++) {
        th_handler *each = &events->handlers[row];
        if (each->id != 0 && each->kind == TH_ON_PIN && each->number == pin) {
            found->handler = each;
        }
    }
}

static void look_at_port(th_instance *instance, th_handler *handler, finding *found) {
    th_port *port = NULL;
    found->failure = th_find_port(instance, handler->number, &port);
    if (found->failure != NULL) {
        found->handler = handler;
        return;
    }
    uint32_t taken = port->taken;
    th_array string = {
        handler->source.string.capacity,
        th_address_of_items(instance, instance->arrays + handler->source.string.offset)};
    if (th_take_line_into(instance, port, &string)) {
        found->handler = handler;
    }
    limit_idling(found, th_port_idle_millis(handler->number, port->taken != taken));
}

static void look_at_queue(th_handler *handler, finding *found) {
    th_event_queue *queue = handler->source.queue;
    uint32_t taken = queue->taken;
    if (taken != queue->posted) {
        found->handler = handler;
        found->value = ((const volatile int32_t *)queue->values)[taken & (queue->size - 1)];
        queue->taken = taken + 1;
    }
}

static void look_at(const th_events *events, uint32_t turn, finding *found) {
    th_handler *handler = &events->handlers[turn];
    if (turn == events->size) {
        look_at_timers(events, found);
    } else if (handler->id == 0) {
        return;
    } else if (handler->kind == TH_ON_PIN) {
        look_at_pins(events, found);
    } else if (handler->kind == TH_ON_LINE) {
        look_at_port(events->instance, handler, found);
    } else if (handler->kind == TH_ON_POST) {
        look_at_queue(handler, found);
    }
}

// Inlined, its frame would lie under the handler's run.
__attribute__((noinline)) static void find_due(th_events *events, finding *found) {
    for (uint32_t looks = 0; looks <= events->size && found->handler == NULL; looks++) {
        look_at(events, events->turn, found);
        events->turn = events->turn == events->size ? 0 : events->turn + 1;
    }
}

th_status th_events_settle(th_events *events, th_status status) {
    if (events->is_in_progress && status != TH_PAUSED) {
        events->is_in_progress = false;
        if (status != TH_OK) {
            th_events_cancel(events, events->last.id);
        }
    }
    return status;
}

th_status th_events_run(th_events *events, uint32_t *idle_millis) {
    th_instance *instance = events->instance;
    *idle_millis = 0;
    if (events->is_in_progress && instance->state == TH_INSTANCE_PAUSED) {
        return th_events_settle(events, th_instance_resume(instance));
    }
    th_status status = th_instance_get_ready(instance);
    if (status == TH_BUSY) {
        return status;
    }
    events->is_in_progress = false;
    if (status != TH_OK) { // so none could ever run
        events->last.id = 0;
        th_events_cancel_all(events);
        return status;
    }
    finding found = {.idle_millis = TH_FOREVER};
    find_due(events, &found);
    if (found.handler == NULL) {
        *idle_millis = found.idle_millis;
        return TH_OK;
    }
    events->last = *found.handler;
    events->is_in_progress = true;
    if (found.failure != NULL) {
        return th_events_settle(events,
                                th_fail_at(&instance->error, TH_RUN_ERROR, 0, found.failure));
    }
    if (found.handler->kind == TH_AFTER) {
        found.handler->id = 0; // its row is free for the handler to use again
    }
    th_argument value = th_integer(found.value);
    uint32_t function = events->last.function;
    return th_events_settle(events,
                            th_instance_call_unless(instance, function, &value,
                                                    th_parameters_of(&instance->module, function),
                                                    events->stops));
}
