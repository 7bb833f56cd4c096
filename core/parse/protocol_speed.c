// The speed layout of a protocol's scanner. Its loop takes the lexemes that end where their longest
// match does, and leaves all else to th_protocol_scan, which goes on from where the loop stands.
#include "parse/ll1_speed.h"
#include "parse/protocol_parts.h"

TH_INLINE th_dfa_state step(const th_dfa *dfa, unsigned state, unsigned byte, bool is_wide) {
    // The DFA is the tables' first field.
    const th_protocol_tables *tables = (const th_protocol_tables *)(const void *)dfa;
    unsigned next = th_cell(th_protocol_rows(dfa, is_wide),
                            state * tables->class_count + tables->classes[byte], is_wide);
    return next == TH_DEAD_CELL(is_wide) ? TH_DFA_DEAD : th_dfa_enter(dfa, next, is_wide);
}

th_dfa_state th_protocol_step8(const th_dfa *dfa, unsigned state, unsigned byte) {
    return step(dfa, state, byte, false);
}

th_dfa_state th_protocol_step16(const th_dfa *dfa, unsigned state, unsigned byte) {
    return step(dfa, state, byte, true);
}

// With `has_steps` the parser's tables are of th_ll1_step8, and a plain step needs no call.
TH_INLINE th_status push(th_protocol *self, unsigned token, const char *next, bool has_steps) {
    th_driver *driver = &self->driver;
    const char *text = self->text;
    if (has_steps) {
        const th_ll1_step8 *now = (const th_ll1_step8 *)driver->state + token;
        if (now->plain_token == token) {
            unsigned action = now->after;
            driver->state = now + now->next;
            driver->token = token;
            // reaches: *_action
            return action == 0 ? TH_OK
                               : driver->on_action(driver->context, action - 1, text,
                                                   (size_t)(next - text));
        }
    }
    // reaches: th_ll1_push* th_lr_push*
    return driver->tables->push(driver, token, text, (size_t)(next - text));
}

// Reads up to `stop`, which is after `next`, and so near that no lexeme can be too long. Returns
// sooner after anything unusual.
TH_INLINE void read_up_to(th_protocol *self, const char *stop, bool is_wide, bool has_steps) {
    const th_protocol_tables *tables = self->tables;
    const char *rows = th_protocol_rows(&tables->dfa, is_wide);
    const uint8_t *classes = tables->classes;
    size_t row_size = (size_t)tables->class_count << is_wide;
    unsigned first_leaf = tables->dfa.first_leaf;
    const char *next = self->next;
    unsigned state = self->state;
    do {
        // Two bytes a round, so that neither state has to be copied.
        unsigned target = 0;
        for (;;) {
            target = th_cell(rows + state * row_size, classes[(unsigned char)*next], is_wide);
            if (target >= first_leaf || ++next == stop) {
                break;
            }
            state = th_cell(rows + target * row_size, classes[(unsigned char)*next], is_wide);
            if (state >= first_leaf || ++next == stop) {
                unsigned before = target;
                target = state;
                state = before;
                break;
            }
        }
        if (target != TH_DEAD_CELL(is_wide)) {
            state = target;
            if (target < first_leaf) {
                break;
            }
            next++;
        }
        self->next = next;
        int token = (int)th_cell(rows - ((size_t)(state + 1) << is_wide), 0, is_wide) - 1;
        if (token <= 0) {
            if (token < 0) {
                self->state = state;
                th_protocol_end_lexeme(self);
                return;
            }
            self->text = next;
            state = self->start;
            continue;
        }
        th_status status = push(self, (unsigned)token, next, has_steps);
        if (status != TH_OK) {
            th_protocol_fail_push(self, status);
            return;
        }
        if (self->has_work_per_token) {
            th_protocol_remember(self, self->text, (size_t)(next - self->text));
            self->start = th_protocol_context(self);
            if (self->start >= first_leaf) {
                self->text = next;
                th_protocol_choose(self);
                return;
            }
        }
        self->text = next;
        state = self->start;
    } while (next != stop);
    self->next = next;
    self->state = state;
}

TH_INLINE void loop(th_protocol *self, bool is_wide, bool has_steps) {
    do {
        size_t longest = self->longest_token;
        const char *stop = th_protocol_at_hand(self) > longest ? self->text + longest : self->end;
        if (self->next == stop) {
            return;
        }
        read_up_to(self, stop, is_wide, has_steps);
    } while (self->next != self->end && self->status == TH_OK && self->mode == TH_MODE_LEXEME);
}

void th_protocol_loop8(th_protocol *parser) {
    loop(parser, false, false);
}

void th_protocol_loop16(th_protocol *parser) {
    loop(parser, true, false);
}

void th_protocol_loop8_ll1(th_protocol *parser) {
    loop(parser, false, true);
}
