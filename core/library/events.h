// Events: a script's handlers, and the step that runs one when it is due.
//
//     static th_handler handlers[8];
//     static th_events events;
//
//     th_events_init(&events, &script, handlers, 8); // after th_instance_init
//     th_instance_run(&script);
//     for (uint32_t idle = 0; th_events_count(&events) != 0; sleep_at_most(idle)) {
//         if (th_events_run(&events, &idle) != TH_OK) {
//             report(script.error.place.line, script.error.message);
//         }
//     }
//
// Only th_event_post may be called from an interrupt, or from another task than the instance's.
#ifndef TH_LIBRARY_EVENTS_H
#define TH_LIBRARY_EVENTS_H

#include "runtime/instance.h"

#ifdef __cplusplus
extern "C" {
#endif

// The firmware's own events, on their way from one interrupt or task to one handler.
// Set the first two fields, and leave the rest 0.
typedef struct {
    int32_t *values;
    uint32_t size; // a power of two
    volatile uint32_t posted;
    volatile uint32_t taken;
    volatile uint32_t lost; // posts that found it full
} th_event_queue;

typedef enum { TH_EVERY, TH_AFTER, TH_ON_PIN, TH_ON_LINE, TH_ON_POST } th_handler_kind;

// A row of the table. Firmware may read it.
typedef struct {
    int32_t id;             // 0 if the row is free
    uint32_t function : 24; // its handle
    uint32_t kind : 8;      // a th_handler_kind
    int32_t number;         // the milliseconds, the pin or the port
    union {
        uint32_t since; // of a timer: when its present wait began
        struct {
            uint32_t offset; // among the instance's arrays, which may move
            uint32_t capacity;
        } string;
        th_event_queue *queue;
    } source;
} th_handler;

// Read `last` after a handler has failed. The other fields are private.
typedef struct th_events {
    th_handler last; // that was started
    th_instance *instance;
    th_handler *handlers;
    uint32_t size;
    uint32_t turn; // the row that is looked at first. The one past the last stands for all timers
    int32_t last_id;
    const volatile bool *stops; // or null. While it is true, a handler is interrupted at its start
    bool is_in_progress;        // `last` has not ended
    bool is_closed;             // what runs now leaves no function behind, so it can add no handler
} th_events;

// Gives the instance a table of handlers. Both it and the th_events must last.
void th_events_init(th_events *events, th_instance *instance, th_handler *handlers, size_t size);

// Runs one handler that is due, or goes on with one that is paused. Then `*idle_millis` says how
// long nothing will be due, unless a byte, a pin's change or a post comes: 0 or more, or
// TH_FOREVER.
//
// Gives TH_OK, also if none was due; TH_PAUSED under a budget; or TH_BUSY while another call is in
// progress. Any other status comes with the instance's error, and that handler has been cancelled.
th_status th_events_run(th_events *events, uint32_t *idle_millis);

// Call it with the status, if you resume or abandon a paused handler yourself. It gives that back.
th_status th_events_settle(th_events *events, th_status status);

// The handlers that are waiting, and one that is paused.
size_t th_events_count(const th_events *events);

// False if no handler has that id.
bool th_events_cancel(th_events *events, int32_t id);
void th_events_cancel_all(th_events *events);

// Whether a handler that is waiting has that function.
bool th_events_use(const th_events *events, uint32_t function);

// Has a function called for each value that is posted from now on, in place of any other for this
// queue. It takes that integer, or nothing. TH_BAD_CALL if it is no such function, and
// TH_NO_MEMORY if the table is full. The queue must last.
th_status th_events_listen(th_events *events, th_event_queue *queue, int32_t function);

// Safe in one interrupt or task at a time. False if the queue is full, and the value is lost.
bool th_event_post(th_event_queue *queue, int32_t value);

// Private: for handlers.c. Gives null and the new id, or the cause of an error.
const char *th_events_add(th_events *events, th_handler handler, int32_t function, int32_t *id);

#ifdef __cplusplus
}
#endif

#endif
