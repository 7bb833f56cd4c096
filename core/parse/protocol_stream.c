// An error stops the parser; or under %stream it is told, and bytes are dropped up to a new start.
#include "parse/protocol_parts.h"

static void start_anew(th_protocol *self, bool drops_first_byte) {
    th_driver *driver = &self->driver;
    driver->state = driver->tables->start;
    driver->top = driver->bottom;
    th_protocol_remember(self, "", 0);
    bool has_text = self->tables->stream_text_length != 0;
    // Of a counted token, all that remains is dropped.
    if (self->mode == TH_MODE_LEXEME) {
        self->remaining = !has_text && (drops_first_byte || self->is_quiet);
    }
    self->is_quiet = !has_text;
    self->matched = 0;
    self->mode = TH_MODE_DROPPED;
}

static void fail(th_protocol *self, th_status status, bool is_by_action) {
    th_protocol_end_span(self, TH_BEFORE_TOKEN);
    self->status = status;
    bool goes_on = self->tables->is_stream && th_is_input_error(status);
    size_t length = th_protocol_length(self);
    if (goes_on || !is_by_action) {
        self->next = self->text;
    }
    if (!goes_on) {
        return;
    }
    bool tells = self->on_error != NULL && !self->is_quiet;
    // reaches: *_stream_error
    self->status = tells ? self->on_error(self->context, status, self->text, length) : TH_OK;
    if (self->status == TH_OK) {
        start_anew(self, is_by_action || status == TH_TOO_DEEP);
    }
}

void th_protocol_fail(th_protocol *self, th_status error) {
    fail(self, error, false);
}

void th_protocol_fail_push(th_protocol *self, th_status status) {
    fail(self, status, !th_driver_refused(&self->driver));
}

// The longest start of the text that ends its first `matched` bytes with `byte` after them.
static unsigned match_byte(const char *text, unsigned matched, char byte) {
    for (unsigned length = matched + 1; length-- > 0;) {
        unsigned same = 0;
        while (same < length && text[same] == text[matched - length + same]) {
            same++;
        }
        if (same == length && text[length] == byte) {
            return length + 1;
        }
    }
    return 0;
}

bool th_protocol_drop(th_protocol *self) {
    const th_protocol_tables *tables = self->tables;
    size_t at_hand = th_protocol_at_hand(self);
    size_t count = self->remaining < at_hand ? self->remaining : at_hand;
    const char *next = self->text + count;
    unsigned matched = self->matched;
    self->remaining -= (uint32_t)count;
    for (; next != self->end && matched != tables->stream_text_length; next++) {
        if (matched != 0 || *next == *tables->stream_text) {
            matched = match_byte(tables->stream_text, matched, *next);
        }
    }
    self->matched = (uint8_t)matched;
    self->next = next;
    th_protocol_pass(self);
    if (self->remaining != 0 || matched != tables->stream_text_length) {
        return false;
    }
    th_protocol_choose(self);
    return true;
}
