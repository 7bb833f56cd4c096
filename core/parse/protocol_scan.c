// Finds lexemes in any layout. It keeps no track of the longest match: the few lexemes that need
// backing up are read again.
#include "parse/protocol_parts.h"

static th_dfa_state step(const th_protocol *self, unsigned state, char byte) {
    const th_dfa *dfa = &self->tables->dfa;
    // reaches: th_dfa_step_*
    return dfa->step(dfa, state, (unsigned char)byte);
}

static unsigned accept_of(const th_protocol *self) {
    return th_cell(self->tables->dfa.cells, self->state, self->tables->dfa.is_wide);
}

static bool is_sure_skip(unsigned accept) {
    return accept == TH_ACCEPT_SURE_SKIP || accept == TH_ACCEPT_FINAL_SKIP;
}

// Moves `next` back to the end of the longest match, and returns its state; or else leaves it, and
// returns the dead one.
static th_dfa_state back_up(th_protocol *self, bool to_sure_skip) {
    th_dfa_state match = TH_DFA_DEAD;
    th_dfa_state state = self->resumed != 0 ? self->resumed : self->start;
    for (const char *byte = self->text, *end = self->next; byte != end;) {
        state = step(self, th_dfa_number(state), *byte++);
        unsigned accept = th_dfa_accept(state);
        if (to_sure_skip ? is_sure_skip(accept) : accept != TH_ACCEPT_NOTHING) {
            match = state;
            self->next = byte;
        }
    }
    return match;
}

// The bytes so far are sure to be skipped, so they need not be held.
static void resume_from(th_protocol *self, unsigned state) {
    th_protocol_pass(self);
    self->state = self->resumed = state;
    self->mode = TH_MODE_LEXEME;
}

// The lexeme is as long as it may be, and takes the next byte too.
static void outgrow_buffer(th_protocol *self) {
    th_dfa_state skipped = back_up(self, true);
    if (skipped != TH_DFA_DEAD) {
        resume_from(self, th_dfa_number(skipped));
    } else if (self->tables->is_stream) {
        th_protocol_fail(self, TH_TOKEN_TOO_LONG);
    } else {
        self->mode = TH_MODE_LONG_LEXEME;
        self->long_place = th_protocol_place(self);
        self->long_offset = th_protocol_offset(self) - self->longest_token;
    }
}

void th_protocol_end_lexeme(th_protocol *self) {
    unsigned accept = accept_of(self);
    if (accept < TH_ACCEPT_SKIP || self->next == self->text) {
        accept = th_dfa_accept(back_up(self, false));
    }
    if (accept >= TH_ACCEPT_SKIP) {
        th_protocol_take(self, accept);
    } else if (self->resumed != 0) {
        self->next = self->text; // the skipped text ended here
        th_protocol_take(self, TH_ACCEPT_SKIP);
    } else {
        self->next = self->text + 1;
        th_protocol_fail(self, TH_BAD_CHARACTER);
    }
}

// While quiet, a byte that starts nothing is not worth an error and a new start.
static void pass_noise(th_protocol *self) {
    unsigned first_leaf = self->tables->dfa.first_leaf;
    const char *next = self->text;
    for (; next != self->end; next++) {
        th_dfa_state state = step(self, self->start, *next);
        if (th_dfa_accept(state) != TH_ACCEPT_BAD_CHARACTER || th_dfa_number(state) < first_leaf) {
            break;
        }
    }
    self->next = next;
    th_protocol_pass(self);
}

bool th_protocol_scan(th_protocol *self, bool is_last) {
    const th_protocol_tables *tables = self->tables;
    if (tables->loop != NULL && self->resumed == 0 && !self->is_quiet) {
        // reaches: th_protocol_loop*
        tables->loop(self);
        if (self->status != TH_OK || self->mode != TH_MODE_LEXEME) {
            return true;
        }
    }
    if (self->is_quiet && self->resumed == 0 && self->next == self->text) {
        pass_noise(self);
    }
    do {
        if (self->next == self->end) {
            if (!is_last || self->next == self->text) {
                return false;
            }
            break;
        }
        th_dfa_state state = step(self, self->state, *self->next);
        if (state == TH_DFA_DEAD) {
            break;
        }
        if (th_protocol_length(self) == self->longest_token) {
            outgrow_buffer(self);
            return true;
        }
        self->state = th_dfa_number(state);
        self->next++;
    } while (self->state < tables->dfa.first_leaf);
    th_protocol_end_lexeme(self);
    return true;
}

// Its first bytes may be gone, so the place is put back.
static void refuse_long_lexeme(th_protocol *self) {
    th_protocol_fail(self, TH_TOKEN_TOO_LONG);
    self->origin += self->long_offset - th_protocol_offset(self);
    self->line = self->long_place.line;
    self->line_origin = (uint32_t)self->long_offset - self->long_place.column;
}

// With no bytes held there is no going back: all that it takes counts as matched.
bool th_protocol_scan_long(th_protocol *self, bool is_last) {
    while (self->next != self->end || !is_last) {
        if (self->next == self->end) {
            th_protocol_pass(self);
            return false;
        }
        th_dfa_state state = step(self, self->state, *self->next);
        if (state == TH_DFA_DEAD) {
            break;
        }
        self->state = th_dfa_number(state);
        self->next++;
        if (self->state >= self->tables->first_unskipped) {
            break;
        }
        if (is_sure_skip(th_dfa_accept(state))) {
            resume_from(self, self->state);
            return true;
        }
    }
    if (accept_of(self) == TH_ACCEPT_SKIP || is_sure_skip(accept_of(self))) {
        self->mode = TH_MODE_LEXEME;
        th_protocol_take(self, TH_ACCEPT_SKIP);
    } else {
        refuse_long_lexeme(self);
    }
    return true;
}
