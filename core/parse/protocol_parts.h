// Private: what the parts of the protocol parser share.
//   protocol.c         keeps the bytes at hand, and the place and the span in them
//   protocol_scan.c    finds lexemes; protocol_speed.c does the common ones faster
//   protocol_tokens.c  gives tokens to the driver, with their values and pieces
//   protocol_stream.c  handles errors, and finds where to start anew
#ifndef TH_PARSE_PROTOCOL_PARTS_H
#define TH_PARSE_PROTOCOL_PARTS_H

#include "parse/protocol.h"
#include "scan/cells.h"

// What the bytes from `text` on are.
enum {
    TH_MODE_LEXEME,
    TH_MODE_LONG_LEXEME, // too long to hold, so an error unless it is skipped
    TH_MODE_COUNTED,     // a counted token that the driver has not yet heard of
    TH_MODE_PIECE,
    TH_MODE_DROPPED, // after an error: `remaining` bytes, then those through the stream's text
};

// One for each mode. They return false if they need more bytes; after any other step the status
// says whether to go on. With `is_last`, the input ends with the bytes at hand.
bool th_protocol_scan(th_protocol *self, bool is_last);
bool th_protocol_scan_long(th_protocol *self, bool is_last);
bool th_protocol_begin_counted(th_protocol *self);
bool th_protocol_give_piece(th_protocol *self);
bool th_protocol_drop(th_protocol *self);

// Moves `text` up to `next`.
void th_protocol_pass(th_protocol *self);

// Sets the mode and the state from what the driver expects.
void th_protocol_choose(th_protocol *self);

// The lexeme can take no more bytes: backs up to its longest match, and takes that.
void th_protocol_end_lexeme(th_protocol *self);

// The lexeme is a token, or skipped text.
void th_protocol_take(th_protocol *self, unsigned accept);

// The lexeme fails, for a cause of its own or with what a push or an action has returned.
void th_protocol_fail(th_protocol *self, th_status error);
void th_protocol_fail_push(th_protocol *self, th_status status);

TH_INLINE size_t th_protocol_length(const th_protocol *self) {
    return (size_t)(self->next - self->text);
}

TH_INLINE size_t th_protocol_at_hand(const th_protocol *self) {
    return (size_t)(self->end - self->text);
}

TH_INLINE unsigned th_protocol_context(const th_protocol *self) {
    const th_protocol_tables *tables = self->tables;
    if (tables->only_context != 0) {
        return tables->only_context;
    }
    const th_parse_tables *parser = self->driver.tables;
    size_t distance = (size_t)((const char *)self->driver.state - (const char *)parser->cells);
    return th_cell(tables->choices, parser->token_count + (distance >> tables->state_shift),
                   tables->has_wide_choices);
}

TH_INLINE void th_protocol_remember(th_protocol *self, const char *text, size_t length) {
    if (self->kept != NULL) {
        self->driver.last_text = text;
        self->driver.last_length = length;
    }
}

// The speed layout's rows.
TH_INLINE const void *th_protocol_rows(const th_dfa *dfa, bool is_wide) {
    return (const char *)dfa->cells + ((size_t)dfa->state_count << (1 + is_wide));
}

#endif
