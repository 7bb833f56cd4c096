// :break. A breakpoint is a line's number, and belongs to no one program.
#include <string.h>

#include "base/literal.h"
#include "console/debugger.h"
#include "console/shorthand.h"

#if TH_DEBUGGER

static const char has_no_lines[] = "the module has no lines to stop at: build it without --strip";

size_t th_find_breakpoint(const th_console *self, uint32_t line) {
    const th_debugger *debugger = &self->debugger;
    size_t place = 0;
    while (place < debugger->breakpoint_count && debugger->breakpoints[place] != line) {
        place++;
    }
    return place;
}

void th_apply_breakpoints(th_console *self) {
    th_session *session = &self->prog.machine;
    bool has_any = self->debugger.breakpoint_count != 0;
    if (self->debugger.is_stopped || (!has_any && session->forced_engine == NULL)) {
        return;
    }
    if (has_any) {
        th_gather_definitions(self); // a typed function gets its lines in the listing
    }
    session->forced_engine = has_any ? th_stepping_engine() : NULL;
    th_machine_set_engine(session, session->engine); // so it is prepared again
}

void th_forget_breakpoints(th_console *self) {
    self->debugger.breakpoint_count = 0;
    th_apply_breakpoints(self);
}

static bool is_stripped(const th_session *session) {
    return session->is_whole && session->image.size != 0 && session->image.lines_size == 0;
}

void th_name_idle_breakpoints(th_console *self, const th_breakpoint_code *code) {
    if (is_stripped(&self->prog.machine)) {
        th_say(self, "note: %s\n", has_no_lines);
        return;
    }
    for (size_t place = 0; place < self->debugger.breakpoint_count; place++) {
        if ((code->with_code >> place & 1U) == 0) {
            th_say(self, "note: line %u has no code to stop at\n",
                   self->debugger.breakpoints[place]);
        }
    }
}

// Of the module that the session shows. Without its main block, the last lines are not known.
static bool has_code_at(th_console *self, uint32_t line) {
    const th_session *session = &self->prog.machine;
    uint32_t nearest = th_survey_lines(self, line, NULL);
    if (nearest == line || (nearest == 0 && !session->is_whole)) {
        return true;
    }
    if (is_stripped(session)) {
        th_complain(self, "%s", has_no_lines);
    } else if (nearest != 0) {
        th_complain(self, "line %u has no code; the next that has is line %u", (unsigned)line,
                    (unsigned)nearest);
    } else {
        th_complain(self, "line %u has no code, nor has any after it", (unsigned)line);
    }
    return false;
}

// The main block's code is dropped after its run, so the program is compiled again. Where that
// cannot be done, any line is taken, and a run names those that have no code.
static bool can_stop_at(th_console *self, uint32_t line) {
    th_session *session = &self->prog.machine;
    th_program_kind kind = th_last_program(self);
    if (kind == TH_NO_PROGRAM) {
        return true;
    }
    if (!th_has_program(self)) {
        return false;
    }
    if (kind == TH_TEXT_PROGRAM &&
        th_find_line(self, 0, self->program_size, line) == self->program_size) {
        th_complain(self, "the program has no line %u", (unsigned)line);
        return false;
    }
    if (self->debugger.is_stopped) {
        return has_code_at(self, line);
    }
    bool was_tracing = session->tracing;
    session->tracing = false;
    bool has_code = th_open_last_program(self) != TH_OK || has_code_at(self, line);
    th_prog_cancel(&self->prog);
    session->tracing = was_tracing;
    return has_code;
}

static bool has_compiled_function(const th_symbols *symbols) {
    for (size_t offset = 0; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        if (symbol->kind == TH_SYMBOL_FUNCTION && !symbol->is_typed) {
            return true;
        }
    }
    return false;
}

static void add(th_console *self, uint32_t line) {
    th_debugger *debugger = &self->debugger;
    if (th_find_breakpoint(self, line) == debugger->breakpoint_count) {
        if (debugger->breakpoint_count == TH_MAX_BREAKPOINTS) {
            th_complain(self, "too many breakpoints: the limit is %u", TH_MAX_BREAKPOINTS);
            return;
        }
        if (!can_stop_at(self, line)) {
            return;
        }
        uint16_t *place = debugger->breakpoints + debugger->breakpoint_count++;
        for (; place != debugger->breakpoints && place[-1] > line; place--) {
            *place = place[-1];
        }
        *place = (uint16_t)line;
    }
    th_say(self, "breakpoint at line %u\n", (unsigned)line);
    if (self->typed.has_moved_lines && has_compiled_function(&self->prog.machine.symbols)) {
        th_say(self, "note: until :run, the program's own functions keep their old lines\n");
    }
}

static void remove_one(th_console *self, uint32_t line) {
    th_debugger *debugger = &self->debugger;
    size_t place = th_find_breakpoint(self, line);
    if (place == debugger->breakpoint_count) {
        th_complain(self, "line %u has no breakpoint", (unsigned)line);
        return;
    }
    uint16_t *removed = debugger->breakpoints + place;
    memmove(removed, removed + 1, (--debugger->breakpoint_count - place) * sizeof *removed);
}

static void list(th_console *self) {
    if (self->debugger.breakpoint_count == 0) {
        th_say(self, "no breakpoint is set\n");
    }
    for (size_t place = 0; place < self->debugger.breakpoint_count; place++) {
        th_say(self, "breakpoint at line %u\n", self->debugger.breakpoints[place]);
    }
}

void th_command_break(th_console *self, th_phrase argument) {
    argument = th_trimmed(argument);
    size_t digits = 0;
    while (digits < argument.length && th_is_word_byte(argument.text[digits])) {
        digits++;
    }
    th_phrase rest = {argument.text + digits, argument.length - digits};
    int32_t line = 0;
    if (argument.length == 0) {
        list(self);
    } else if (th_phrase_is(argument, "off")) {
        self->debugger.breakpoint_count = 0;
    } else if (th_read_number(argument.text, digits, &line) != TH_NUMBER_OK ||
               (rest.length != 0 && !th_phrase_is(rest, "off"))) {
        th_complain(self, "expected :break LINE, :break LINE off or :break off");
    } else if (line < 1 || line > TH_MAX_BREAK_LINE) {
        th_complain(self, "a breakpoint's line is from 1 to %u", TH_MAX_BREAK_LINE);
    } else if (rest.length != 0) {
        remove_one(self, (uint32_t)line);
    } else {
        add(self, (uint32_t)line);
    }
    th_apply_breakpoints(self);
}

#endif
