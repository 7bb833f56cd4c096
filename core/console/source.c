// The text of the last program. Without TH_KEPT_SOURCE there is none.
#include <string.h>

#include "console/parts.h"

void th_keep_text(th_console *self, const char *text, size_t length) {
    if (!TH_KEPT_SOURCE) {
        return;
    }
    char *room = self->source_is_cut
                     ? NULL
                     : th_buffer_grow(&self->prog.machine.arena, &self->source, length);
    if (room != NULL) {
        memcpy(room, text, length);
        return;
    }
    self->source_is_cut = true;
    if (self->prog.error.status == TH_OK) {
        th_fail_no_memory(&self->prog.error, (th_place){self->line_count + 1, 1});
    }
}

void th_settle_text(th_console *self, bool is_new_program) {
    if (!TH_KEPT_SOURCE) {
        return;
    }
    th_arena_note_peak(&self->prog.machine.arena, 0);
    if (is_new_program && !self->source_is_cut) {
        th_buffer_remove(&self->source, 0, self->program_size);
        self->program_size = th_buffer_size(&self->source);
    }
    if (is_new_program && self->source_is_cut && self->program_size != 0) {
        th_say(self,
               "note: its text did not fit either, so the last program is still the one before\n");
    }
    th_buffer_truncate(&self->source, self->program_size);
    self->source_is_cut = false;
}

size_t th_find_line(const th_console *self, size_t text, size_t end, uint32_t line) {
    for (; line > 1 && text < end; text++) {
        line -= self->source.start[text] == '\n';
    }
    return text;
}

void th_show_caret(th_console *self, const char *line, size_t length, uint32_t column) {
    th_write_terminal(self, line, length);
    for (const char *at = line; *at != '\n'; at++) {
        if (!th_continues_character(*at) && --column == 0) {
            break;
        }
        th_write_terminal(self, *at == '\t' ? "\t" : "  ", th_width_at(at, line + length));
    }
    th_say(self, "^\n");
}

void th_show_place(th_console *self, size_t text, th_place place) {
    size_t size = th_buffer_size(&self->source);
    size_t start = th_find_line(self, text, size, place.line);
    size_t end = th_find_line(self, start, size, 2);
    if (TH_KEPT_SOURCE && place.column != 0 && start != end &&
        self->prog.error.status != TH_TOKEN_TOO_LONG) {
        th_show_caret(self, self->source.start + start, end - start, place.column);
    }
}

bool th_has_program(th_console *self) {
    if (self->program_size == 0) {
        th_complain(self, "there is no program: type one, from 'prog' to 'end'");
    }
    return self->program_size != 0;
}

// The text moves whenever the compiler's buffers grow, so it goes through the line's bytes.
void th_feed_last_program(th_console *self) {
    for (size_t done = 0; done < self->program_size;) {
        size_t left = self->program_size - done;
        size_t length = left < self->config.line_size ? left : self->config.line_size;
        memcpy(self->line.bytes, self->source.start + done, length);
        th_reader_feed(&self->prog.reader, self->line.bytes, length);
        done += length;
    }
}

bool th_compile_last_program(th_console *self) {
    if (!th_has_program(self)) {
        return false;
    }
    th_open_unit(self, TH_UNIT_PROGRAM);
    th_feed_last_program(self);
    self->unit_is_open = th_prog_finish(&self->prog) == TH_OK;
    th_show_error(self, 0);
    return self->unit_is_open;
}
