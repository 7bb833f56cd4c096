// :upload, by which `thimble send` loads a program without running it, and then runs it with marks
// that no output can be taken for.

#include "console/upload.h"

#include "base/literal.h"
#include "console/parts.h"

void th_send_mark(th_console *self, char letter) {
    if (self->upload_mark != 0) {
        th_say(self, "%c%d%c", TH_MARK_START, (int)self->upload_mark, letter);
        self->at_line_start = true; // so that no line end is added to the program's output
    }
}

bool th_holds_unit(th_console *self) {
    th_session *session = &self->prog.machine;
    if (!self->holds_program || !self->outline.is_program) {
        return false;
    }
    self->holds_program = false;
    if (session->stage == TH_STAGE_LOADED || th_session_load(session, &self->prog.error) == TH_OK) {
        th_session_close(session);
        th_say(self, "loaded; :run runs it\n");
    }
    return true;
}

// The whole answer is taken before the program goes on, so none of it can reach the prompt.
static bool fetch_input(th_console *self) {
    th_line *line = &self->line;
    int byte = 0;
    while ((byte = th_next_byte(self)) >= 0 && byte != TH_MARK_START) {
    }
    while (byte >= 0 && (byte = th_next_byte(self)) >= 0 && byte != '\n') {
        if (byte == TH_BATCH_ESCAPE && (byte = th_next_byte(self)) >= 0) {
            byte ^= '@';
        }
        if (line->length < self->config.line_size) {
            line->bytes[line->length++] = (char)byte;
        }
    }
    return byte >= 0;
}

int th_read_uploaded(th_console *self, bool for_number) {
    th_line *line = &self->line;
    if (line->taken == line->length) {
        line->taken = line->length = 0;
        th_send_mark(self, for_number ? TH_MARK_WANTS_LINE : TH_MARK_WANTS_KEY);
        if (!fetch_input(self)) {
            line->length = 0;
            th_prog_interrupt(&self->prog);
        }
    }
    return line->taken < line->length ? (unsigned char)line->bytes[line->taken++] : -1;
}

static void run_with_marks(th_console *self, int32_t mark, bool follows) {
    self->upload_mark = mark;
    self->prog.machine.is_quiet = true;
    th_send_mark(self, TH_MARK_RUNS);
    th_command_run(self, (th_phrase){"", 0});
    bool is_good = self->prog.error.status == TH_OK;
#if TH_EVENTS
    if (follows && is_good) {
        is_good = th_run_all_handlers(self);
    }
    if (th_events_count(&self->events) != 0) {
        th_send_mark(self, TH_MARK_HAS_HANDLERS);
    }
#else
    (void)follows;
#endif
    th_send_mark(self, is_good ? TH_MARK_ENDS : TH_MARK_ENDS_BADLY);
    self->prog.machine.is_quiet = self->at_line_start = false;
    self->upload_mark = 0;
}

void th_command_upload(th_console *self, th_phrase argument) {
    int32_t mark = 0;
    self->holds_program = th_phrase_is(argument, "");
    bool follows = !self->holds_program && argument.text[argument.length - 1] == '+';
    if (self->holds_program) {
        th_say(self, "the next program will be loaded, and not run\n");
    } else if (th_read_number(argument.text, argument.length - follows, &mark) != TH_NUMBER_OK ||
               mark <= 0) {
        th_complain(self, "expected :upload alone, or with a positive number");
    } else if (th_has_program(self)) {
        run_with_marks(self, mark, follows);
    }
}
