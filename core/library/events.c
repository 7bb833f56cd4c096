// The table of handlers.
#include "library/events.h"

#include "library/device.h"
#include "runtime/calls.h"

void th_events_init(th_events *events, th_instance *instance, th_handler *handlers, size_t size) {
    *events = (th_events){.instance = instance, .handlers = handlers, .size = (uint32_t)size};
    for (size_t row = 0; row < size; row++) {
        handlers[row].id = 0;
    }
    instance->events = events;
}

// With an id of 0, a free row.
static th_handler *find(const th_events *events, int32_t id) {
    for (uint32_t row = 0; row < events->size; row++) {
        if (events->handlers[row].id == id) {
            return &events->handlers[row];
        }
    }
    return NULL;
}

static const char *set_watch(const th_events *events, int32_t pin, bool on) {
    const th_devices *devices = th_devices_of(events->instance);
    if (devices->watch_pin == NULL || devices->take_pin_change == NULL) {
        return "no pin events";
    }
    return devices->watch_pin(events->instance->hardware->context, pin, on); // reaches: *watch_pin
}

bool th_events_cancel(th_events *events, int32_t id) {
    th_handler *handler = id != 0 ? find(events, id) : NULL;
    if (handler == NULL) {
        return false;
    }
    handler->id = 0;
    if (handler->kind == TH_ON_PIN) {
        set_watch(events, handler->number, false);
    }
    return true;
}

void th_events_cancel_all(th_events *events) {
    for (uint32_t row = 0; row < events->size; row++) {
        th_events_cancel(events, events->handlers[row].id);
    }
}

size_t th_events_count(const th_events *events) {
    size_t count = events->is_in_progress && find(events, events->last.id) == NULL;
    for (uint32_t row = 0; row < events->size; row++) {
        count += events->handlers[row].id != 0;
    }
    return count;
}

bool th_events_use(const th_events *events, uint32_t function) {
    for (uint32_t row = 0; row < events->size; row++) {
        if (events->handlers[row].id != 0 && events->handlers[row].function == function) {
            return true;
        }
    }
    return false;
}

// A pin, a port and a queue each have one handler, so a new one takes the old one's row.
static th_handler *row_for(const th_events *events, const th_handler *wanted) {
    for (uint32_t row = 0; wanted->kind > TH_AFTER && row < events->size; row++) {
        th_handler *each = &events->handlers[row];
        if (each->id != 0 && each->kind == wanted->kind && each->number == wanted->number &&
            (each->kind != TH_ON_POST || each->source.queue == wanted->source.queue)) {
            return each;
        }
    }
    return find(events, 0);
}

// The changes that were noted for earlier handlers must not reach a later one.
static const char *start_watching(const th_events *events, int32_t pin) {
    const th_devices *devices = th_devices_of(events->instance);
    bool is_first = devices->take_pin_change != NULL;
    for (uint32_t row = 0; row < events->size; row++) {
        is_first &= events->handlers[row].id == 0 || events->handlers[row].kind != TH_ON_PIN;
    }
    // reaches: *take_pin_change
    while (is_first && devices->take_pin_change(events->instance->hardware->context, &(int32_t){0},
                                                &(bool){false})) {
    }
    return th_on_board(events->instance, set_watch(events, pin, true));
}

const char *th_events_add(th_events *events, th_handler handler, int32_t function, int32_t *id) {
    bool has_value = handler.kind == TH_ON_PIN || handler.kind == TH_ON_POST;
    if (!th_can_handle(&events->instance->module, (uint32_t)function,
                       has_value ? TH_VALUE_HANDLER : TH_HANDLER)) {
        return "that is no function that can handle this event";
    }
    if (events->is_closed) {
        return "stack code is gone once it has run, so it can have no handler here";
    }
    th_handler *row = row_for(events, &handler);
    if (row == NULL) {
        th_fail_plainly(&events->instance->error, TH_NO_MEMORY,
                        "too many handlers: the table holds %u", (unsigned)events->size);
        return events->instance->error.message;
    }
    const char *failure = handler.kind == TH_ON_PIN ? start_watching(events, handler.number) : NULL;
    if (failure != NULL) {
        return failure;
    }
    do {
        events->last_id = events->last_id % INT32_MAX + 1;
    } while (find(events, events->last_id) != NULL);
    *id = handler.id = events->last_id;
    handler.function = (uint32_t)function & TH_OPERAND_MAX;
    *row = handler;
    return NULL;
}

th_status th_events_listen(th_events *events, th_event_queue *queue, int32_t function) {
    th_instance *instance = events->instance;
    th_status status =
        instance->state == TH_INSTANCE_STALE ? th_instance_get_ready(instance) : TH_OK;
    if (status != TH_OK) {
        return status;
    }
    const char *failure = th_events_add(
        events, (th_handler){.kind = TH_ON_POST, .source.queue = queue}, function, &(int32_t){0});
    if (failure != NULL) {
        bool is_full = failure == instance->error.message;
        return th_fail_at(&instance->error, is_full ? TH_NO_MEMORY : TH_BAD_CALL, 0, failure);
    }
    queue->taken = queue->posted;
    return TH_OK;
}

bool th_event_post(th_event_queue *queue, int32_t value) {
    uint32_t posted = queue->posted;
    if (posted - queue->taken == queue->size) {
        queue->lost++;
        return false;
    }
    ((volatile int32_t *)queue->values)[posted & (queue->size - 1)] = value;
    queue->posted = posted + 1;
    return true;
}
