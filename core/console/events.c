// Handlers at the console: when they run, and :events.
#include "console/debugger.h"
#include "console/upload.h"
#include "lang/tables.h"

#if TH_EVENTS && TH_HAS_PROG_TABLES

enum { BUSY_MILLIS = 10 }; // between two tries, while the firmware has a call paused

static void say_name(th_console *self, const th_symbol *symbol) {
    th_say(self, "%.*s", symbol != NULL ? symbol->length : 1, symbol != NULL ? symbol->name : "?");
}

static void say_function(th_console *self, const th_handler *handler) {
    say_name(self, th_symbol_of_function(&self->prog.machine.symbols, handler->function));
}

static void report(th_console *self) {
    const th_handler *handler = &self->events.last;
    th_say_error(self, &th_prog_instance(&self->prog)->error, "");
    self->handler_has_failed = true;
    if (handler->id != 0 && handler->kind != TH_AFTER && !self->input.is_cancelled) {
        if (TH_COMMANDS) {
            th_send_mark(self, TH_MARK_NOTES);
        }
        th_say(self, "note: handler %d, '", (int)handler->id);
        say_function(self, handler);
        th_say(self, "', is cancelled\n");
    }
}

bool th_ends_handler(th_console *self, th_status status) {
    bool is_handler = self->events.is_in_progress;
    if (is_handler && th_events_settle(&self->events, status) != TH_OK) {
        report(self);
    }
    return is_handler;
}

// Runs one handler that is due. Gives how long none will be.
static uint32_t run_one(th_console *self) {
    uint32_t idle = 0;
    th_allow_stops(self, true);
    th_status status = th_events_run(&self->events, &idle);
    if (status == TH_PAUSED) {
        th_see_call_through(self, status);
        return 0;
    }
    th_allow_stops(self, false);
    if (status != TH_OK && status != TH_BUSY) {
        report(self);
    }
    return status == TH_BUSY ? BUSY_MILLIS : idle;
}

static int32_t console_listener(const th_events *events) {
    for (uint32_t row = 0; row < events->size; row++) {
        const th_handler *each = &events->handlers[row];
        if (each->id != 0 && each->kind == TH_ON_LINE && each->number == 0) {
            return each->id;
        }
    }
    return 0;
}

static bool lets_handlers_run(const th_console *self) {
    return !self->input.is_cancelled && !th_is_stopped(self);
}

// A handler of the console's own lines ends with its input.
static void run_without_prompt(th_console *self) {
    bool was_closed = self->input.is_closed;
    uint32_t idle = run_one(self);
    if (!was_closed || idle == 0 ||
        !th_events_cancel(&self->events, console_listener(&self->events))) {
        th_idle(self, idle);
    }
}

bool th_run_all_handlers(th_console *self) {
    self->handler_has_failed = false;
    self->is_running = true;
    while (th_events_count(&self->events) != 0 && lets_handlers_run(self)) {
        run_without_prompt(self);
    }
    self->is_running = false;
    return !self->handler_has_failed && !self->input.is_cancelled;
}

void th_cancel_handlers(th_console *self) {
    unsigned count = (unsigned)th_events_count(&self->events);
    th_events_cancel_all(&self->events);
    if (count != 0) {
        th_start_line(self);
        th_say(self, "note: %u handler%s cancelled\n", count, count == 1 ? " is" : "s are");
    }
}

// Each that is due gets a turn, so that a paste does not hold them all up.
void th_run_handlers_before_line(th_console *self) {
    th_events *events = &self->events;
    for (size_t turns = th_events_count(events);
         turns > 0 && lets_handlers_run(self) && run_one(self) == 0; turns--) {
    }
    while (console_listener(events) != 0 && lets_handlers_run(self)) {
        run_without_prompt(self);
    }
}

void th_run_handlers_or_idle(th_console *self) {
    bool has_handlers = th_events_count(&self->events) != 0;
    bool is_held_up = self->unit_is_open && !self->unit_is_set_aside;
    if (!has_handlers || th_is_stopped(self) || (is_held_up && !th_can_set_unit_aside(self))) {
        th_idle(self, TH_FOREVER);
    } else if (is_held_up) {
        if (th_peek_byte(self, TH_QUIET_MILLIS) == TH_INPUT_NOTHING) {
            th_set_unit_aside(self);
        }
    } else {
        th_leave_line(self);
        uint32_t idle = run_one(self);
        th_return_to_line(self);
        th_idle(self, idle);
    }
}

static const th_symbol *string_of(const th_console *self, const th_handler *handler) {
    const th_symbols *symbols = &self->prog.machine.symbols;
    const th_array_row *rows = self->prog.machine.instance.module.arrays;
    for (size_t offset = 0; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        if (symbol->type == TH_STRING && !symbol->is_local &&
            th_items_offset(&rows[symbol->value]) == handler->source.string.offset) {
            return symbol;
        }
    }
    return NULL;
}

static void list_handler(th_console *self, const th_handler *handler) {
    static const char calls[][sizeof "on_line"] = {[TH_EVERY] = "every",
                                                   [TH_AFTER] = "after",
                                                   [TH_ON_PIN] = "on_pin",
                                                   [TH_ON_LINE] = "on_line"};
    const th_hardware *hardware = self->config.hardware;
    th_say(self, "%3d  ", (int)handler->id);
    if (handler->kind == TH_ON_POST) {
        say_function(self, handler);
        th_say(self, ", for the firmware's events\n");
        return;
    }
    th_say(self, "%s(%d, ", calls[handler->kind], (int)handler->number);
    if (handler->kind == TH_ON_LINE) {
        say_name(self, string_of(self, handler));
        th_say(self, ", ");
    }
    say_function(self, handler);
    if (handler->kind <= TH_AFTER) {
        uint32_t waited =
            hardware->millis(hardware->context) - handler->source.since; // reaches: millis
        uint32_t period = (uint32_t)handler->number;
        th_say(self, "), due in %u ms\n", (unsigned)(waited < period ? period - waited : 0));
    } else {
        th_say(self, ")\n");
    }
}

void th_command_events(th_console *self, th_phrase argument) {
    (void)argument;
    const th_events *events = &self->events;
    bool has_any = false;
    for (uint32_t row = 0; row < events->size; row++) {
        if (events->handlers[row].id != 0) {
            list_handler(self, &events->handlers[row]);
            has_any = true;
        }
    }
    if (!has_any) {
        th_say(self, "no handlers are waiting\n");
    }
}

#endif
