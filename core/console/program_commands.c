// :list, :edit, :run and :new.
#include <string.h>

#include "base/literal.h"
#include "console/parts.h"

void th_command_list(th_console *self, th_phrase argument) {
    (void)argument;
    if (!th_has_program(self)) {
        return;
    }
    unsigned number = 1;
    for (size_t start = 0; start < self->program_size && !self->input.is_cancelled; number++) {
        size_t end = th_find_line(self, start, self->program_size, 2);
        th_say(self, "%3u  %.*s", number, (int)(end - start), self->source.start + start);
        start = end;
    }
}

static void replace_text(th_console *self, size_t start, size_t end, th_phrase text) {
    size_t size = text.length + 1;
    if (size > end - start &&
        !th_buffer_grow(&self->prog.machine.arena, &self->source, size - (end - start))) {
        th_complain(self, "out of memory: the arena is full");
        return;
    }
    char *line = self->source.start + start;
    memmove(line + size, self->source.start + end, self->program_size - end);
    memcpy(line, text.text, text.length);
    line[text.length] = '\n';
    self->program_size += size - (end - start);
    th_buffer_truncate(&self->source, self->program_size);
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
    if (!th_has_program(self)) {
        return;
    }
    size_t start = th_find_line(self, 0, self->program_size, (uint32_t)line);
    if (line < 1 || start == self->program_size) {
        th_complain(self, "the program has no line %d", (int)line);
        return;
    }
    replace_text(self, start, th_find_line(self, start, self->program_size, 2),
                 (th_phrase){after + 1, (size_t)(end - after - 1)});
}

void th_command_run(th_console *self, th_phrase argument) {
    (void)argument;
    if (th_compile_last_program(self)) {
        th_run_unit(self);
    }
}

void th_command_new(th_console *self, th_phrase argument) {
    (void)argument;
    th_prog_forget(&self->prog);
    self->program_size = 0;
    th_buffer_truncate(&self->source, 0);
}
