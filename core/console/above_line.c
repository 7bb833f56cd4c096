// Output while a line is being typed. The line is wiped, and drawn again under that output.
#include "console/parts.h"

static void send_many(const th_console *self, char byte, size_t count) {
    while (count-- > 0) {
        th_send_byte(self, byte);
    }
}

void th_leave_line(th_console *self) {
    if (self->line.state == TH_LINE_IS_EDITED) {
        self->line.state = TH_LINE_IS_LEFT;
    }
}

// Backspaces reach the earlier rows of a long line, where a carriage return would not.
void th_wipe_line(th_console *self) {
    th_line *line = &self->line;
    bool is_shown = !TH_COMMANDS || self->echoes;
    size_t width = th_column_of(line, is_shown ? line->length : 0);
    send_many(self, '\b', th_column_of(line, is_shown ? line->cursor : 0));
    send_many(self, ' ', width);
    send_many(self, '\b', width);
    th_send_byte(self, '\r');
    line->state = TH_LINE_IS_WIPED;
    self->at_line_start = true;
}

void th_return_to_line(th_console *self) {
    th_line_state state = (th_line_state)self->line.state;
    if (state != TH_LINE_IS_ABSENT) {
        self->line.state = TH_LINE_IS_EDITED;
    }
    if (state == TH_LINE_IS_WIPED && !self->input.is_cancelled) {
        th_redraw_line(self);
    }
}

void th_console_print(th_console *console, const char *text, size_t length) {
    th_write_terminal(console, text, length);
    if (console->line.state == TH_LINE_IS_WIPED && console->at_line_start) {
        th_return_to_line(console);
        th_leave_line(console);
    }
}
