// :asm
#include "console/parts.h"
#include "vm/sm.h"

static bool is_terminator(const th_console *self, th_line_result result) {
    return result == TH_LINE_END ||
           (result == TH_LINE_WHOLE &&
            th_phrase_is((th_phrase){self->line.bytes, self->line.length}, "."));
}

static void assemble_line(th_console *self, th_line_result result) {
    const th_line *line = &self->line;
    if (result != TH_LINE_WHOLE) {
        th_refuse_long_line(self, self->line_count + 1);
    } else if (self->prog.error.status == TH_OK) {
        th_sm_read_line(&self->prog.machine, line->bytes, line->length, self->line_count + 1,
                        &self->prog.error);
    }
    if (result == TH_LINE_PART) {
        return;
    }
    self->line_count++;
    if (self->prog.error.status != TH_OK && !self->error_was_shown) {
        th_show_error(self, th_kept_size(self));
        if (result == TH_LINE_WHOLE) {
            th_show_caret(self, line->bytes, line->length + 1, self->prog.error.place.column);
        }
    }
}

void th_command_asm(th_console *self, th_phrase argument) {
    (void)argument;
    th_open_unit(self, TH_UNIT_STACK_CODE);
    for (th_line_result result; !is_terminator(self, result = th_read_line(self, ". "));) {
        if (result == TH_LINE_CANCELLED) {
            th_finish_cancel(self);
            th_drop_unit(self);
            return;
        }
        assemble_line(self, result);
    }
    self->unit_is_open = false;
    if (th_prog_finish(&self->prog) == TH_OK) {
        th_run_unit(self);
    } else {
        th_show_error(self, th_kept_size(self));
    }
}
