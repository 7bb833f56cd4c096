// The speed layout of a protocol's scanner. Its loop takes the lexemes that end where their longest
// match does, and leaves all else to th_protocol_scan, which goes on from where the loop stands.
#include "parse/protocol_parts.h"

TH_INLINE th_dfa_state step(const th_dfa *dfa, unsigned state, unsigned byte, bool is_wide) {
    // The DFA is the tables' first field.
    const th_protocol_tables *tables = (const th_protocol_tables *)(const void *)dfa;
    unsigned next = th_cell(th_protocol_rows(dfa, is_wide),
                            state * tables->class_count + tables->classes[byte], is_wide);
    return next == dfa->state_count ? TH_DFA_DEAD : th_dfa_enter(dfa, next, is_wide);
}

th_dfa_state th_protocol_step8(const th_dfa *dfa, unsigned state, unsigned byte) {
    return step(dfa, state, byte, false);
}

th_dfa_state th_protocol_step16(const th_dfa *dfa, unsigned state, unsigned byte) {
    return step(dfa, state, byte, true);
}

// Reads up to `stop`, which is after `next`, and so near that no lexeme can be too long. Returns
// false if something is left to do that is not reading on.
TH_INLINE bool read_up_to(th_protocol *self, const char *stop, bool is_wide) {
    const th_protocol_tables *tables = self->tables;
    const void *rows = th_protocol_rows(&tables->dfa, is_wide);
    const uint8_t *classes = tables->classes;
    unsigned class_count = tables->class_count;
    unsigned first_leaf = tables->dfa.first_leaf;
    const char *next = self->next;
    unsigned state = self->state;
    for (;;) {
        unsigned target =
            th_cell(rows, state * class_count + classes[(unsigned char)*next], is_wide);
        if (target < first_leaf) {
            state = target;
            if (++next != stop) {
                continue;
            }
            break;
        }
        unsigned state_count = tables->dfa.state_count;
        if (target != state_count) {
            state = target;
            next++;
        }
        self->next = next;
        unsigned token = th_cell(tables->dfa.cells, state_count + state, is_wide);
        if (token == 0) {
            self->state = state;
            th_protocol_end_lexeme(self);
            return false;
        }
        const char *text = self->text;
        // reaches: th_ll1_push* th_lr_push*
        th_status status =
            self->driver.tables->push(&self->driver, token, text, (size_t)(next - text));
        if (status != TH_OK) {
            th_protocol_fail_push(self, status);
            return false;
        }
        th_protocol_remember(self, self->text, (size_t)(next - self->text));
        self->text = next;
        self->start = state = th_protocol_context(self);
        if (state >= first_leaf) {
            th_protocol_choose(self);
            return false;
        }
        if (next == stop) {
            break;
        }
    }
    self->next = next;
    self->state = state;
    return true;
}

TH_INLINE void loop(th_protocol *self, bool is_wide) {
    for (;;) {
        size_t longest = self->longest_token;
        const char *stop = th_protocol_at_hand(self) > longest ? self->text + longest : self->end;
        if (self->next == stop || (!read_up_to(self, stop, is_wide) &&
                                   (self->status != TH_OK || self->mode != TH_MODE_LEXEME))) {
            return;
        }
    }
}

void th_protocol_loop8(th_protocol *parser) {
    loop(parser, false);
}

void th_protocol_loop16(th_protocol *parser) {
    loop(parser, true);
}
