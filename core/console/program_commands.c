// :list, :edit, :run, :module and :new.
#include "base/literal.h"
#include "console/debugger.h"

void th_command_list(th_console *self, th_phrase argument) {
    (void)argument;
    if (!th_has_text(self)) {
        return;
    }
    unsigned number = 1;
    for (size_t start = 0; start < self->program_size && !self->input.is_cancelled; number++) {
        size_t end = th_find_line(self, start, self->program_size, 2);
        th_say(self, "%3u  ", number);
        th_show_text(self, start, end);
        start = end;
    }
    th_note_lacking_functions(self);
}

void th_command_edit(th_console *self, th_phrase argument) {
    const char *end = argument.text + argument.length;
    const char *digits = argument.text;
    while (digits != end && *digits == ' ') {
        digits++;
    }
    const char *after = digits;
    while (after != end && (unsigned char)*after > ' ') {
        after++;
    }
    int32_t line = 0;
    if (after == end || th_read_number(digits, (size_t)(after - digits), &line) != TH_NUMBER_OK) {
        th_complain(self, "expected :edit N TEXT, with a line's number and its new text");
        return;
    }
    if (!th_has_text(self)) {
        return;
    }
    size_t start = th_find_line(self, 0, self->program_size, (uint32_t)line);
    if (line < 1 || start == self->program_size) {
        th_complain(self, "the program has no line %d", (int)line);
    } else if (!th_replace_lines(self, start, th_find_line(self, start, self->program_size, 2),
                                 (th_phrase){after + 1, (size_t)(end - after - 1)})) {
        th_complain(self, "out of memory: the arena is full");
    }
}

// Gives a unit that has opened well its memory, in place of all earlier names.
static bool loads(th_console *self, th_status opened) {
    return opened == TH_OK && th_session_load(&self->prog.machine, &self->prog.error) == TH_OK;
}

// The names that a run would replace go first, if the program has no room beside them.
static bool load_last_program(th_console *self) {
    th_session *session = &self->prog.machine;
    bool has_names = th_session_has_names(session);
    if (loads(self, th_open_last_program(self))) {
        return true;
    }
    if (!has_names || !th_is_arena_full(&self->prog.error)) {
        return false;
    }
    if (th_last_program(self) == TH_MODULE_PROGRAM && !self->program_is_in_store) {
        th_session_forget_all_but_image(session);
    } else {
        th_session_forget(session);
    }
    th_forget_waiting(self, false);
    if (TH_DEBUGGER) {
        th_forget_calls(self);
    }
    if (loads(self, th_open_last_program(self))) {
        return true;
    }
    th_say(self, "note: the earlier names were forgotten, to make room\n");
    return false;
}

void th_command_run(th_console *self, th_phrase argument) {
    (void)argument;
    if (!th_has_program(self)) {
        return;
    }
    if (load_last_program(self)) {
        th_forget_waiting(self, true);
        self->program_is_in_store = false;
        th_run_unit(self);
    } else {
        self->outline.is_program = false; // :new would forget this program too
        th_show_error(self, 0);
    }
}

void th_command_module(th_console *self, th_phrase argument) {
    th_session *session = &self->prog.machine;
    if (th_phrase_is(argument, "")) {
        size_t size = 0;
        th_session_loaded_image(session, &size);
        th_say(self, "%u bytes of a module are loaded\n", (unsigned)size);
    } else if (!th_take_pasted_line(self, true, argument)) {
        return;
    } else if (loads(self, th_open_module(self, th_session_arriving(session), self->paste.size))) {
        th_forget_text(self, false);
        th_run_unit(self);
    } else {
        th_show_error(self, th_kept_size(self));
    }
}

void th_command_new(th_console *self, th_phrase argument) {
    (void)argument;
    th_prog_forget(&self->prog);
    th_forget_text(self, false);
    if (TH_DEBUGGER) {
        th_forget_breakpoints(self);
        th_forget_calls(self);
    }
}
