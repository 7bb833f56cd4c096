#include "base/version.h"
#include "console/debugger.h"
#include "runtime/calls.h"

#define BANNER "Thimble " TH_VERSION " on %s. "

static char *take(th_prog_config *rest, size_t size) {
    rest->memory_size -= size;
    return (char *)rest->memory + rest->memory_size;
}

// With what aligning it may take.
static size_t table_size(const th_console_config *config) {
    return TH_EVENTS && config->handler_count != 0
               ? config->handler_count * sizeof(th_handler) + _Alignof(th_handler) - 1
               : 0;
}

static void take_handlers(th_console *self, char *room) {
#if TH_EVENTS
    room += -(uintptr_t)room % _Alignof(th_handler);
    th_events_init(&self->events, th_prog_instance(&self->prog), (th_handler *)room,
                   self->config.handler_count);
    self->events.stops = &self->input.is_cancelled;
#else
    (void)self, (void)room;
#endif
}

th_status th_console_init(th_console *console, const th_console_config *config) {
    *console = (th_console){0};
    console->config = *config;
    console->echoes = console->at_line_start = true;
    console->output = (th_output){th_write_terminal, console};
    if (config->line_size + 1 + config->input_size + config->history_size + table_size(config) >
        config->memory_size) {
        return TH_NO_MEMORY;
    }
    th_prog_config rest = {.memory = config->memory,
                           .memory_size = config->memory_size,
                           .token_size = config->line_size + 1,
                           .stack_size = config->stack_size,
                           .io = {console->output, th_read_for_program},
                           .hardware = config->hardware};
    console->line.bytes = take(&rest, config->line_size + 1);
    console->input.bytes = take(&rest, config->input_size);
    console->history.bytes = take(&rest, config->history_size);
    char *table = take(&rest, table_size(config));
    th_status status = th_prog_init(&console->prog, &rest);
    take_handlers(console, table);
    console->prog.machine.is_quiet = config->is_batch;
#if TH_DEBUGGER
    console->prog.machine.adapt_engine = th_with_call_list;
#endif
    if (TH_KEPT_SOURCE) {
        th_arena_add(&console->prog.machine.arena, &console->source);
    }
    if (TH_COMMANDS) {
        th_arena_add(&console->prog.machine.arena, &console->tables);
    }
    return status;
}

static th_console_end run_batch(th_console *self) {
    th_open_unit(self, TH_UNIT_PROMPT);
    int byte = 0;
    while ((byte = th_next_byte(self)) >= 0 && byte != TH_BATCH_SEPARATOR) {
        th_reader_feed(&self->prog.reader, &(char){(char)byte}, 1);
    }
    if (byte < TH_INPUT_CLOSED) {
        th_complain(self, "the program's text was cut short");
        return TH_CONSOLE_FAILED;
    }
    th_close_unit(self);
    return self->prog.error.status == TH_OK && (!TH_EVENTS || th_run_all_handlers(self))
               ? TH_CONSOLE_QUIT
               : TH_CONSOLE_FAILED;
}

// Handlers run whenever no key is waiting.
static th_line_result read_line_between_handlers(th_console *self) {
    if (self->cancels_handlers) {
        self->cancels_handlers = false;
        th_cancel_handlers(self);
    }
    if (!self->unit_is_open && !self->line.continues) {
        th_run_handlers_before_line(self);
    }
    for (;;) {
        th_line_result result = th_edit_line(self, self->unit_is_open ? ". " : "> ", false);
        if (result == TH_LINE_UNFINISHED && th_peek_byte(self, 0) != '\t') {
            th_run_handlers_or_idle(self);
            continue;
        }
        th_take_unit_up(self);
        if (result != TH_LINE_UNFINISHED) {
            return result;
        }
    }
}

static void take_next_line(th_console *self) {
    th_line_result result = TH_EVENTS ? read_line_between_handlers(self)
                                      : th_read_line(self, self->unit_is_open ? ". " : "> ");
    if (result == TH_LINE_CANCELLED) {
        th_finish_cancel(self);
        if (th_is_stopped(self) && !self->unit_is_open) {
            th_leave_stop(self);
        }
        th_drop_unit(self);
        if (TH_COMMANDS) {
            th_drop_paste(self);
            self->holds_program = false;
        }
    } else if (result == TH_LINE_END) {
        if (self->unit_is_open) {
            th_close_unit(self);
        } else if (self->config.is_hosted || self->input.is_closed) {
            self->end = TH_CONSOLE_QUIT;
        }
    } else if (result != TH_LINE_WHOLE || !th_run_command(self)) {
        if (TH_COMMANDS) {
            th_breaks_paste(self); // by a line that is too long
        }
        if (!self->unit_is_open) {
            if (th_is_stopped(self)) {
                th_open_at_stop(self);
            }
            th_open_unit(self, TH_UNIT_PROMPT);
        }
        th_take_line(self, result);
    }
    if (th_is_stopped(self)) {
        th_close_at_stop(self);
    }
}

static void greet(th_console *self) {
    bool dropped = false;
    while (TH_RESTART_GUARD && self->config.distrusts_input &&
           th_peek_byte(self, TH_QUIET_MILLIS) >= 0) {
        th_next_byte(self);
        th_peek_past_line_end(self, TH_QUIET_MILLIS);
        dropped = true;
    }
    th_say(self, TH_COMMANDS ? BANNER ":help lists the commands.\n" : BANNER ":quit leaves.\n",
           self->config.name);
    if (dropped) {
        th_complain(self, "the restart cut some input in two, so the rest of it was dropped");
    }
    if (TH_COMMANDS) {
        th_autorun(self);
    }
}

// How the firmware has set the instance up, as it would again after a reset.
typedef struct {
    const th_engine *engine;
    uint32_t budget;
} settings;

// A reset of the chip would lose what is in the UART, and run the pieces of what follows.
static void restart_in_place(th_console *self, settings at_start) {
    if (!self->config.is_hosted) {
        if (th_peek_past_line_end(self, TH_QUIET_MILLIS) == TH_INPUT_NOTHING) {
            return;
        }
        th_say(self, "note: input is waiting, so only the console restarts\n");
    }
    th_instance *instance = th_prog_instance(&self->prog);
    if (th_session_is_busy(&self->prog.machine)) {
        th_instance_abandon(instance);
    }
    th_drop_unit(self);
    th_drop_paste(self);
    th_command_new(self, (th_phrase){"", 0});
    th_buffer_truncate(&self->tables, self->tables_size = 0);
    self->end = TH_CONSOLE_RUNNING;
    self->echoes = true;
    th_machine_set_engine(&self->prog.machine, at_start.engine);
    self->prog.machine.tracing = self->has_run = self->holds_program = false;
    th_instance_set_budget(instance, at_start.budget);
    self->config.skips_autorun = self->config.distrusts_input = false;
    self->prog.machine.arena.peak = self->history.length = instance->random_state = 0;
    greet(self);
}

th_console_end th_console_run(th_console *console) {
    if (console->config.is_batch) {
        return run_batch(console);
    }
    settings at_start = {th_machine_engine(&console->prog.machine),
                         th_prog_instance(&console->prog)->budget};
    greet(console);
    while (console->end == TH_CONSOLE_RUNNING) {
        take_next_line(console);
        if (TH_COMMANDS && console->end == TH_CONSOLE_RESET) {
            restart_in_place(console, at_start);
        }
    }
    th_start_line(console);
    return console->end;
}
