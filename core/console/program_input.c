// What a running program reads.
#include "console/parts.h"

static int read_key(th_console *self) {
    int byte = th_next_byte(self);
    if (self->config.is_batch && byte == TH_BATCH_ESCAPE && (byte = th_next_byte(self)) >= 0) {
        return byte & TH_CONTROL('_');
    }
    if (byte == TH_INPUT_LOST) {
        th_prog_interrupt(&self->prog);
    }
    return byte < 0 || byte == TH_CONTROL('D') ? -1 : byte;
}

// `read` takes edited lines, and `getc` takes keys once the last such line is used up.
// never reaches: th_complete
int th_read_for_program(void *context, bool for_number) {
    th_console *self = context;
    th_line *line = &self->line;
    if (!self->is_running) {
        return -1; // the line is the prompt's
    }
    if (TH_COMMANDS && self->upload_mark != 0) {
        return th_read_uploaded(self, for_number);
    }
    while (line->taken == line->length) {
        if (self->config.is_batch || !for_number) {
            return read_key(self);
        }
        th_line_result result = th_read_line(self, "? ");
        line->taken = 0;
        if (result >= TH_LINE_CANCELLED) {
            line->length = 0;
            if (result == TH_LINE_CANCELLED) {
                th_prog_interrupt(&self->prog);
            }
            return -1;
        }
        line->length += result != TH_LINE_PART;
    }
    return (unsigned char)line->bytes[line->taken++];
}
