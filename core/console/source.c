// The text of the last program, in shorthand. Without TH_KEPT_SOURCE there is none.
#include <string.h>

#include "console/debugger.h"
#include "console/shorthand.h"

void th_keep_text(th_console *self, const char *text, size_t length) {
    if (!TH_KEPT_SOURCE || self->prog.error.status == TH_BUSY) {
        return;
    }
    char *room = self->source_is_cut ? NULL
                                     : th_buffer_grow(&self->prog.machine.arena, &self->source,
                                                      th_shorten(NULL, text, length));
    if (room != NULL) {
        th_shorten(room, text, length);
        return;
    }
    self->source_is_cut = true;
    if (self->prog.error.status == TH_OK) {
        th_fail_no_memory(&self->prog.error, (th_place){self->line_count + 1, 1});
    }
}

bool th_new_text_fits(const th_console *self) {
    size_t both = th_buffer_size(&self->source);
    size_t freed = th_aligned(both) - th_aligned(both - th_kept_size(self));
    return th_session_room(&self->prog.machine) + (ptrdiff_t)freed >= 0;
}

static void take_new_text(th_console *self) {
    size_t size = th_buffer_size(&self->source) - th_kept_size(self);
    if (!self->source_is_cut && (size <= th_kept_size(self) || th_new_text_fits(self))) {
        if (TH_COMMANDS) {
            th_forget_typed(self, self->prog.error.status != TH_OK);
        }
        th_buffer_remove(&self->source, 0, self->program_size);
        self->program_size = size;
        self->program_is_in_store = false;
    } else if (th_last_program(self) != TH_NO_PROGRAM) {
        th_say(self,
               "note: its text did not fit either, so the last program is still the one before\n");
    } else if (self->prog.error.status != TH_NO_MEMORY) {
        th_say(self, "note: there is no room to keep its text\n");
    }
}

// At a stop that had no room for a line, the text that is open is the stopped unit's.
void th_settle_text(th_console *self, bool is_new_program) {
    if (!TH_KEPT_SOURCE || (th_is_stopped(self) && !th_is_nested(self))) {
        return;
    }
    th_arena_note_peak(&self->prog.machine.arena, 0);
    if (is_new_program && self->prog.error.status != TH_BUSY) {
        take_new_text(self);
    }
    th_buffer_truncate(&self->source, th_kept_size(self));
    self->source_is_cut = false;
}

void th_forget_text(th_console *self, bool names_stay) {
    th_forget_typed(self, names_stay);
    th_buffer_truncate(&self->source, self->program_size = 0);
    self->program_is_in_store = false;
}

char *th_resize_text(th_console *self, size_t start, size_t end, size_t size) {
    size_t rest = th_buffer_size(&self->source) - end;
    if (size > end - start &&
        !th_buffer_grow(&self->prog.machine.arena, &self->source, size - (end - start))) {
        return NULL;
    }
    char *room = self->source.start + start;
    memmove(room + size, self->source.start + end, rest);
    th_buffer_truncate(&self->source, start + size + rest);
    return room;
}

bool th_splice_text(th_console *self, size_t start, size_t end, const char *text, size_t length) {
    char *room = th_resize_text(self, start, end, th_shorten(NULL, text, length));
    if (room != NULL) {
        th_shorten(room, text, length);
    }
    return room != NULL;
}

static void reverse(char *bytes, size_t start, size_t end) {
    for (; start + 1 < end; start++) {
        char byte = bytes[start];
        bytes[start] = bytes[--end];
        bytes[end] = byte;
    }
}

// In place, since the arena may be all but full.
void th_move_text(th_console *self, size_t back_to, size_t start, size_t end) {
    if (back_to != start && start != end) {
        reverse(self->source.start, back_to, start);
        reverse(self->source.start, start, end);
        reverse(self->source.start, back_to, end);
    }
}

bool th_replace_lines(th_console *self, size_t start, size_t end, th_phrase lines) {
    bool is_ended = lines.length != 0 && lines.text[lines.length - 1] == '\n';
    size_t size = th_shorten(NULL, lines.text, lines.length) + !is_ended;
    size_t more = size > end - start ? size - (end - start) : 0;
    char *room = th_aligned(more) > th_session_spare_room(&self->prog.machine)
                     ? NULL
                     : th_resize_text(self, start, end, size);
    if (room == NULL) {
        return false;
    }
    th_shorten(room, lines.text, lines.length);
    room[size - 1] = '\n';
    if (end > self->program_size) {
        self->program_size = end;
        self->typed.size = 0;
    }
    self->program_size += size - (end - start);
    self->program_is_in_store = false;
    self->typed.text_is_not_loaded = true;
    return true;
}

size_t th_find_line(const th_console *self, size_t text, size_t end, uint32_t line) {
    for (; line > 1 && text < end; text++) {
        line -= self->source.start[text] == '\n';
    }
    return text;
}

void th_show_text(th_console *self, size_t start, size_t end) {
    for (th_piece piece = {.next = start, .end = end}; th_next_piece(self->source.start, &piece);) {
        th_write_terminal(self, piece.bytes, piece.length);
    }
}

// Prints blanks for a part of a line, and counts the column down. False once the caret is due.
static bool lead_to_caret(th_console *self, const char *bytes, size_t length, uint32_t *column) {
    for (const char *at = bytes; at != bytes + length; at++) {
        if (*at == '\n' || (!th_continues_character(*at) && --*column == 0)) {
            return false;
        }
        th_write_terminal(self, *at == '\t' ? "\t" : "  ", th_width_at(at, bytes + length));
    }
    return true;
}

void th_show_caret(th_console *self, const char *line, size_t length, uint32_t column) {
    th_write_terminal(self, line, length);
    lead_to_caret(self, line, length, &column);
    th_say(self, "^\n");
}

void th_show_place(th_console *self, size_t text, th_place place) {
    if (!TH_KEPT_SOURCE || place.column == 0 || self->prog.error.status == TH_TOKEN_TOO_LONG) {
        return;
    }
    size_t size = th_buffer_size(&self->source);
    th_piece piece = {.next = th_find_line(self, text, size, place.line)};
    piece.end = th_find_line(self, piece.next, size, 2);
    if (piece.next != piece.end) {
        th_show_text(self, piece.next, piece.end);
        while (th_next_piece(self->source.start, &piece) &&
               lead_to_caret(self, piece.bytes, piece.length, &place.column)) {
        }
        th_say(self, "^\n");
    }
}

void th_feed_text(th_console *self, size_t start, size_t end) {
    for (th_piece piece = {.next = start, .end = end}; th_next_piece(self->source.start, &piece);) {
        th_reader_feed(&self->prog.reader, piece.bytes, piece.length);
    }
}
