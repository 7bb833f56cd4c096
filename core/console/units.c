// From typed lines to a run. Each line is compiled as it ends.
#include <string.h>

#include "console/debugger.h"
#include "console/definitions.h"
#include "console/upload.h"
#include "lang/tables.h"
#include "runtime/calls.h"

#if TH_HAS_PROG_TABLES

const char th_firmware_has_call[] = "busy: the firmware has a call paused; try again after it";

// Outside a program, the `;` at the end of a line may be left out.
static void supply_semicolon(th_console *self, unsigned token) {
    th_reader *reader = &self->prog.reader;
    if (!self->outline.is_program && self->prog.error.status == TH_OK &&
        !th_reader_expects(reader, token) && th_reader_expects(reader, TH_LANG_TOKEN_SEMICOLON)) {
        if (TH_COMMANDS && self->unit_has_definition) {
            th_keep_separator(self, th_reader_expects(reader, TH_LANG_TOKEN_DOT) ? "." : ";");
        }
        th_reader_supply(reader, TH_LANG_TOKEN_SEMICOLON, ";", 1);
    }
}

static void watch(void *context, unsigned token, const char *text, size_t length) {
    th_console *self = context;
    const th_reader *reader = &self->prog.reader;
    th_place place = th_reader_place(reader);
    if (token != TH_TOKEN_END) {
        if (place.line != self->outline.line && self->outline.line != 0) {
            bool is_name = th_reader_knows_as_name(reader, token, text, length);
            supply_semicolon(self, is_name ? TH_LANG_TOKEN_NAME : token);
        }
        token = th_reader_settle_word(reader, token, text, length);
        th_outline_add(&self->outline, token, *text, place);
        if (TH_COMMANDS) {
            self->unit_has_definition |= th_starts_definition(token);
        }
        if (th_is_stopped(self)) {
            th_watch_at_stop(self, token, place);
        }
    }
    if (TH_TRACING && self->prog.machine.tracing && self->prog.error.status == TH_OK) {
        th_say(self, "parse  %u:%u  %.*s  (stack %u)\n", (unsigned)place.line,
               (unsigned)place.column, token == TH_TOKEN_END ? 1 : (int)length,
               token == TH_TOKEN_END ? "$" : text, (unsigned)th_reader_depth(reader));
    }
}

void th_show_warning(th_console *self, size_t text, th_place place, const char *message) {
    th_start_line(self);
    th_say(self, "%u:%u: warning: %s\n", (unsigned)place.line, (unsigned)place.column, message);
    th_show_place(self, text, place);
}

static void show_typed_warning(void *context, th_place place, const char *message) {
    th_show_warning(context, th_kept_size(context), place, message);
}

void th_open_unit(th_console *self, th_unit unit) {
    self->unit_is_open = true;
    self->error_was_shown = self->unit_has_definition = false;
    self->outline = (th_outline){0};
    self->line_count = 0;
    th_reader_watch(&self->prog.reader, watch, self);
    if (TH_FULL_PROG && !self->config.is_batch) { // a batch prints only what its program does
        th_compiler_warn_to(&self->prog.compiler, show_typed_warning, self);
    }
    th_prog_begin(&self->prog, unit);
    if (self->prog.error.status == TH_BUSY) {
        // The tokens still show where the construct ends, so that no later part of it runs.
        th_reader_begin(&self->prog.reader, false, NULL, NULL);
        if (TH_COMMANDS) {
            th_fail(&self->prog.error, TH_BUSY, (th_place){0, 0}, "%s",
                    th_is_stopped(self) ? "out of memory: the stopped run leaves no room for a line"
                                        : th_firmware_has_call);
        }
    }
}

// A handler that stopped would leave the unit no room to go on.
bool th_can_set_unit_aside(const th_console *self) {
    return TH_KEPT_SOURCE && !self->prog.machine.tracing && !th_is_debugging(self) &&
           !th_session_is_busy(&self->prog.machine);
}

void th_set_unit_aside(th_console *self) {
    th_prog_cancel(&self->prog);
    self->unit_is_set_aside = true;
}

// After an error only the outline goes on, and that has stayed.
void th_take_unit_up(th_console *self) {
    if (self->unit_is_set_aside && self->prog.error.status == TH_OK) {
        uint32_t line_count = self->line_count;
        th_open_unit(self, TH_UNIT_PROMPT);
        th_compiler_warn_to(&self->prog.compiler, NULL, NULL); // they have been shown
        th_feed_text(self, th_kept_size(self), th_buffer_size(&self->source));
        th_compiler_warn_to(&self->prog.compiler, show_typed_warning, self);
        self->line_count = line_count;
    }
    self->unit_is_set_aside = false;
}

bool th_is_arena_full(const th_error *error) {
    static const char start[] = "out"; // of "out of memory", which no other message starts as
    return error->status == TH_NO_MEMORY && memcmp(error->message, start, sizeof start - 1) == 0;
}

// Whether a program has failed for want of room that the one before it holds.
static bool is_crowded_out(const th_console *self, size_t old_text_size) {
    return (!TH_COMMANDS || self->outline.is_program) &&
           ((th_session_has_names(&self->prog.machine) && th_is_arena_full(&self->prog.error)) ||
            (TH_KEPT_SOURCE && old_text_size != 0 && self->prog.error.status == TH_NO_MEMORY));
}

void th_say_error(th_console *self, const th_error *error, const char *advice) {
    if (TH_COMMANDS) {
        th_send_mark(self, TH_MARK_FAILS);
    }
    th_start_line(self);
    if (error->place.line != 0) {
        th_say(self, error->place.column != 0 ? "%u:%u: " : "%u: ", (unsigned)error->place.line,
               (unsigned)error->place.column);
    }
    th_say(self, "error: %s%s\n", error->message, advice);
}

// Loading counts the old program's room as free, so :new is no help once a unit has compiled.
static void show_error(th_console *self, size_t text, bool has_compiled) {
    const th_error *error = &self->prog.error;
    if (error->status == TH_OK || self->error_was_shown) {
        return;
    }
    self->error_was_shown = true;
    const char *advice =
        TH_COMMANDS ? "; the old and new programs do not fit together, and :new forgets the old"
                    : "; 'prog begin end' empties it";
    th_say_error(self, error, !has_compiled && is_crowded_out(self, text) ? advice : "");
    th_show_place(self, text, error->place);
}

void th_show_error(th_console *self, size_t text) {
    show_error(self, text, false);
}

void th_refuse_long_line(th_console *self, uint32_t line) {
    if (self->prog.error.status == TH_OK) {
        th_fail(&self->prog.error, TH_TOKEN_TOO_LONG, (th_place){line, 1},
                "the line is too long: the limit is %u bytes", (unsigned)self->config.line_size);
    }
}

// `i++` alone would be a sum that waits for its next line.
static void refuse_step(th_console *self) {
    const th_line *line = &self->line;
    th_phrase words = th_trimmed((th_phrase){line->bytes, line->length});
    const char *end = words.text + words.length;
    if (words.length > 2 && end[-1] == end[-2] && (end[-3] == ']' || th_is_word_byte(end[-3]))) {
        th_place place = {self->line_count, 1};
        for (const char *at = line->bytes; at != end - 2; at++) {
            place.column += !th_continues_character(*at);
        }
        th_reader_refuse_step(&self->prog.reader, place);
    }
}

void th_take_line(th_console *self, th_line_result result) {
    const th_line *line = &self->line;
    size_t length = line->length + (result != TH_LINE_PART);
    if (result == TH_LINE_WHOLE) {
        th_keep_text(self, line->bytes, length);
    } else {
        th_refuse_long_line(self, self->line_count + 1);
    }
    th_reader_feed(&self->prog.reader, line->bytes, length);
    if (result == TH_LINE_PART) {
        return;
    }
    if (result == TH_LINE_LAST_PART) {
        // It stands in a listing where :edit can mend it, and never compiles.
        static const char placeholder[] = "? this line was too long\n";
        th_keep_text(self, placeholder, sizeof placeholder - 1);
    }
    self->line_count++;
    if (TH_MISTAKE_HINTS && !self->outline.is_program) {
        refuse_step(self);
    }
    if (TH_COMMANDS && TH_MISTAKE_HINTS && self->line_count == 1) {
        th_suggest_command(self);
    }
    th_show_error(self, th_kept_size(self));
    bool is_open = th_outline_is_open(&self->outline, line->bytes, line->length);
    if (self->prog.error.status == TH_OK ? th_prog_is_complete(&self->prog) : !is_open) {
        th_close_unit(self);
    }
}

// A variable's text may need the value that the run gives it, so a stop puts this off.
static void keep_definitions(th_console *self) {
#if TH_DEBUGGER
    self->debugger.owes_definitions = th_is_stopped(self);
#endif
    if (!th_is_stopped(self)) {
        th_keep_definitions(self);
        th_settle_text(self, false);
    }
    if (TH_DEBUGGER) {
        th_apply_breakpoints(self);
    }
}

// Their text needs room as their code does, so without it they are refused.
static void run_and_keep_definitions(th_console *self) {
    th_prog *prog = &self->prog;
    self->unit_is_open = false;
    th_arena_note_peak(&prog->machine.arena, 0);
    if (TH_DEBUGGER) {
        th_note_typed_functions(self);
    }
    if (!th_tidy_definitions(self)) {
        th_prog_cancel(prog);
        th_fail_no_memory(&prog->error, (th_place){0, 0});
    } else if (th_session_load(&prog->machine, &prog->error) == TH_OK) {
        th_run_unit(self);
        keep_definitions(self);
        return;
    }
    show_error(self, 0, true);
    th_settle_text(self, false);
}

void th_close_unit(th_console *self) {
    th_status status =
        self->prog.error.status == TH_BUSY ? TH_BUSY : th_prog_finish_open(&self->prog);
    bool has_compiled = TH_KEPT_SOURCE && status == TH_OK;
    if (TH_COMMANDS && has_compiled && !self->outline.is_program && self->unit_has_definition) {
        run_and_keep_definitions(self);
        return;
    }
    // Before the old text goes, it must be certain that the new program will load.
    if (has_compiled && self->outline.is_program && !th_new_text_fits(self)) {
        th_prog_cancel(&self->prog);
        status = th_fail_no_memory(&self->prog.error, (th_place){0, 0});
    }
    show_error(self, th_kept_size(self), has_compiled);
    th_settle_text(self, self->outline.is_program);
    self->unit_is_open = false;
    if (status == TH_OK && self->outline.line == 0) {
        th_prog_cancel(&self->prog); // it had no tokens
    } else if (status == TH_OK) {
        th_run_unit(self);
    }
}

void th_drop_unit(th_console *self) {
    if (self->unit_is_open) {
        self->unit_is_open = false;
        th_prog_cancel(&self->prog);
        th_settle_text(self, false);
    }
}

// A budget or a pause is meant for the firmware's own calls.
static th_status resume_pauses(th_console *self, th_status status) {
    while (TH_PAUSING && status == TH_PAUSED && (!th_is_stopped(self) || th_is_nested(self))) {
        status = th_instance_go_on(th_prog_instance(&self->prog));
    }
    return status;
}

void th_drop_long_input(th_console *self) {
    while (self->is_running && self->line.continues && th_read_line(self, "? ") == TH_LINE_PART) {
    }
    self->is_running = false;
}

// Once for each call that the console has started, however often it has stopped.
static void end_call(th_console *self, th_status status) {
    th_allow_stops(self, th_is_nested(self));
    if (TH_EVENTS && !th_is_nested(self) && th_ends_handler(self, status)) {
        return;
    }
    th_prog_end_run(&self->prog, status);
    self->error_was_shown = false;
    show_error(self, 0, true);
    if (status == TH_INTERRUPTED && self->input.is_cancelled) {
        th_accept_cancel(self);
    }
    th_drop_long_input(self);
#if TH_DEBUGGER
    if (self->debugger.owes_definitions) {
        keep_definitions(self);
    }
#endif
}

void th_see_call_through(th_console *self, th_status status) {
    status = resume_pauses(self, status);
    if (TH_DEBUGGER && status == TH_PAUSED) {
        th_enter_stop(self);
    } else {
        end_call(self, status);
    }
}

// The microseconds wrap around after 71 minutes, so they give only the fraction.
static th_status run_timed(th_console *self, bool leaves_stop) {
    const th_hardware *hardware = self->config.hardware;
    bool is_timed = TH_COMMANDS && hardware->millis != NULL && hardware->micros != NULL;
    uint32_t millis = is_timed ? hardware->millis(hardware->context) : 0; // reaches: millis
    uint32_t micros = is_timed ? hardware->micros(hardware->context) : 0; // reaches: micros
    th_status status =
        resume_pauses(self, leaves_stop ? TH_PAUSED : th_session_run(&self->prog.machine));
    if (is_timed) {
        micros = hardware->micros(hardware->context) - micros; // reaches: micros
        millis = hardware->millis(hardware->context) - millis; // reaches: millis
        self->run_millis = millis < 1000000 ? micros / 1000 : millis;
        self->run_micros = micros % 1000;
        self->has_run = true;
    }
    return status;
}

void th_run_unit(th_console *self) {
    self->unit_is_open = false;
    self->line.taken = self->line.length = 0;
    if (TH_DEBUGGER && self->prog.machine.is_whole) {
        th_forget_calls(self);
    }
    if (TH_COMMANDS && th_holds_unit(self)) {
        show_error(self, 0, true);
        return;
    }
    self->is_running = true;
    th_allow_stops(self, true);
    th_see_call_through(self, run_timed(self, false));
}

void th_resume_call(th_console *self) {
    self->is_running = self->prog.machine.stage == TH_STAGE_LOADED;
    th_see_call_through(self, run_timed(self, true));
}

#endif
