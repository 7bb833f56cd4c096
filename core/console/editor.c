// The line editor. It draws with backspaces and spaces alone, so it needs no terminal's codes.
#include <string.h>

#include "console/parts.h"

enum {
    TAB_STOP = 8,
    PROMPT_WIDTH = 2,
    RUBOUT = 0x7F,
    // A tab with more input this close behind it was pasted. On a line that came close behind
    // another, a paste is likely, and a sender that stalls is given longer.
    PASTE_GAP_MILLIS = 30,
    LIKELY_PASTE_GAP_MILLIS = 250,
};

static void echo(th_console *self, const char *bytes, size_t length) {
    th_write_terminal(self, bytes, !TH_COMMANDS || self->echoes ? length : 0);
}

static void echo_many(th_console *self, char byte, size_t count) {
    while (count-- > 0) {
        echo(self, &byte, 1);
    }
}

static size_t character_before(const th_line *line, size_t offset) {
    while (offset > 0 && th_continues_character(line->bytes[--offset])) {
    }
    return offset;
}

// The ranges that take two columns are the bulk of the East Asian scripts and the emoji; those
// that take none are the common accents.
size_t th_width_at(const char *at, const char *end) {
    if (!TH_LINE_EDITING) {
        return !th_continues_character(*at);
    }
    unsigned pair = (unsigned char)at[0] << 8 | (at + 1 < end ? (unsigned char)at[1] : 0U);
    if (th_continues_character(at[0]) || (pair >= 0xCC80 && pair <= 0xCDAF)) {
        return 0;
    }
    return 1U + ((pair >= 0xE2BA && pair <= 0xED9E) || (pair >= 0xEFBC && pair <= 0xEFBD) ||
                 pair >= 0xF09F);
}

size_t th_column_of(const th_line *line, size_t offset) {
    size_t column = PROMPT_WIDTH;
    for (const char *at = line->bytes; at != line->bytes + offset; at++) {
        column += *at == '\t' ? TAB_STOP - column % TAB_STOP
                              : th_width_at(at, line->bytes + line->length);
    }
    return column;
}

// All the editing that there is without TH_LINE_EDITING.
static void rub_out_last(th_console *self) {
    th_line *line = &self->line;
    size_t columns = th_column_of(line, line->length);
    line->cursor = line->length = character_before(line, line->length);
    for (columns -= th_column_of(line, line->length); columns > 0; columns--) {
        echo(self, "\b \b", 3);
    }
}

// Prints the line from one offset to another. A tab would not wipe what it passes over.
static void draw(th_console *self, size_t start, size_t end) {
    const th_line *line = &self->line;
    for (; start < end; start++) {
        if (line->bytes[start] == '\t') {
            echo_many(self, ' ', th_column_of(line, start + 1) - th_column_of(line, start));
        } else {
            echo(self, line->bytes + start, 1);
        }
    }
}

static void move_to(th_console *self, size_t offset) {
    th_line *line = &self->line;
    if (offset < line->cursor) {
        echo_many(self, '\b', th_column_of(line, line->cursor) - th_column_of(line, offset));
    }
    draw(self, line->cursor, offset);
    line->cursor = offset;
}

void th_splice_line(th_console *self, size_t start, size_t end, const char *text, size_t length) {
    th_line *line = &self->line;
    size_t old_column = th_column_of(line, line->length);
    move_to(self, start);
    memmove(line->bytes + start + length, line->bytes + end, line->length - end);
    memmove(line->bytes + start, text, length);
    line->length += length - (end - start);
    move_to(self, line->length);
    size_t column = th_column_of(line, line->length);
    if (column < old_column) {
        echo_many(self, ' ', old_column - column);
        echo_many(self, '\b', old_column - column);
    }
    move_to(self, start + length);
}

void th_redraw_line(th_console *self) {
    size_t cursor = self->line.cursor;
    th_start_line(self);
    th_say(self, "%s", self->line.prompt);
    self->line.cursor = 0;
    move_to(self, self->line.length);
    move_to(self, cursor);
}

static void type(th_console *self, char byte) {
    th_line *line = &self->line;
    if (!TH_LINE_EDITING || line->cursor == line->length) {
        line->bytes[line->length++] = byte;
        line->cursor++;
        echo(self, &byte, 1);
        return;
    }
    // The rest of the line is drawn after it, so a character must go in whole.
    char character[4] = {byte};
    size_t length = 1;
    size_t wanted =
        1U + ((byte & 0xC0) == 0xC0) + ((byte & 0xE0) == 0xE0) + ((byte & 0xF0) == 0xF0);
    for (; length < wanted && line->length + length <= self->config.line_size; length++) {
        int next = th_peek_byte(self, TH_FOREVER);
        if (next < 0 || !th_continues_character((char)next)) {
            break;
        }
        character[length] = (char)th_next_byte(self);
    }
    th_splice_line(self, line->cursor, line->cursor, character, length);
}

static size_t character_after(const th_line *line, size_t offset) {
    while (offset < line->length && ++offset < line->length &&
           th_continues_character(line->bytes[offset])) {
    }
    return offset;
}

static size_t word_before(const th_line *line, size_t offset) {
    while (offset > 0 && (unsigned char)line->bytes[offset - 1] <= ' ') {
        offset--;
    }
    while (offset > 0 && (unsigned char)line->bytes[offset - 1] > ' ') {
        offset--;
    }
    return offset;
}

static void erase(th_console *self, size_t start, size_t end) {
    th_splice_line(self, start, end, "", 0);
}

// False if the tab is text.
static bool completes(th_console *self) {
    const th_line *line = &self->line;
    uint32_t gap = line->was_typed_ahead ? LIKELY_PASTE_GAP_MILLIS : PASTE_GAP_MILLIS;
    return TH_COMPLETION && self->echoes && !line->in_paste && !line->continues &&
           *line->prompt != '?' && th_peek_byte(self, gap) == TH_INPUT_NOTHING && th_complete(self);
}

static void edit(th_console *self, int key) {
    const th_line *line = &self->line;
    switch (key) {
    case TH_CONTROL('A'):
        move_to(self, 0);
        break;
    case TH_CONTROL('E'):
        move_to(self, line->length);
        break;
    case TH_CONTROL('B'):
        move_to(self, character_before(line, line->cursor));
        break;
    case TH_CONTROL('F'):
        move_to(self, character_after(line, line->cursor));
        break;
    case '\b':
    case RUBOUT:
        erase(self, character_before(line, line->cursor), line->cursor);
        break;
    case TH_CONTROL('D'):
    case TH_KEY_DELETE:
        erase(self, line->cursor, character_after(line, line->cursor));
        break;
    case TH_CONTROL('K'):
        erase(self, line->cursor, line->length);
        break;
    case TH_CONTROL('U'):
        erase(self, 0, line->cursor);
        break;
    case TH_CONTROL('W'):
        erase(self, word_before(line, line->cursor), line->cursor);
        break;
    case TH_CONTROL('P'):
    case TH_CONTROL('N'):
        th_recall_line(self, key == TH_CONTROL('P'));
        break;
    default:
        break;
    }
}

static th_line_result end_line(th_console *self) {
    th_line *line = &self->line;
    th_line_result result = line->continues ? TH_LINE_LAST_PART : TH_LINE_WHOLE;
    if (TH_LINE_EDITING) {
        move_to(self, line->length);
    }
    if (TH_LINE_EDITING && result == TH_LINE_WHOLE && *line->prompt != '?') {
        th_remember_line(self);
    }
    line->bytes[line->length] = '\n';
    line->continues = false;
    th_say(self, "\n");
    return result;
}

static void begin_line(th_console *self, const char *prompt) {
    th_line *line = &self->line;
    line->length = line->cursor = 0;
    line->prompt = prompt;
    if (TH_LINE_EDITING) {
        self->history.shown = self->history.length;
        line->was_typed_ahead =
            self->input.received - self->input.taken > 1; // one may be CRLF's second
    }
    if (!line->continues) {
        th_start_line(self);
        th_say(self, "%s", prompt);
    }
}

// Completing needs the compiler as the earlier lines left it.
static bool lacks_key(th_console *self) {
    int next = th_peek_past_line_end(self, 0);
    return next == TH_INPUT_NOTHING || (next == '\t' && self->unit_is_set_aside);
}

static th_line_result take_keys(th_console *self, bool waits) {
    th_line *line = &self->line;
    while (line->length <= self->config.line_size) {
        if (TH_EVENTS && !waits && lacks_key(self)) {
            return TH_LINE_UNFINISHED;
        }
        int key = th_next_key(self);
        bool is_empty = line->length == 0 && !line->continues;
        if (is_empty && (key == TH_INPUT_CLOSED || key == TH_CONTROL('D'))) {
            return TH_LINE_END;
        }
        if (key == '\n' || key == TH_INPUT_CLOSED) {
            return end_line(self);
        }
        if (key < 0) {
            return TH_LINE_CANCELLED;
        }
        if ((key >= ' ' && key != RUBOUT && key != TH_KEY_DELETE) ||
            (key == '\t' && !completes(self))) {
            type(self, (char)key);
        } else if (TH_LINE_EDITING) {
            edit(self, key);
        } else if (key == '\b' || key == RUBOUT) {
            rub_out_last(self);
        }
    }
    line->continues = true;
    return TH_LINE_PART;
}

th_line_result th_edit_line(th_console *self, const char *prompt, bool waits) {
    enum { HAS_STATES = TH_EVENTS || TH_LINE_EDITING };
    th_line *line = &self->line;
    if (!HAS_STATES || line->state == TH_LINE_IS_ABSENT) {
        begin_line(self, prompt);
    }
    if (HAS_STATES) {
        line->state = TH_LINE_IS_EDITED;
    }
    th_line_result result = take_keys(self, waits);
    if (HAS_STATES && result != TH_LINE_UNFINISHED) {
        line->state = TH_LINE_IS_ABSENT;
    }
    return result;
}

void th_finish_cancel(th_console *self) {
    if (!self->input.is_cancelled) {
        th_complain(self, "input overrun: bytes were lost. Press Ctrl-C, and turn XON/XOFF on");
    }
    th_accept_cancel(self);
    th_say(self, "^C\n");
}
