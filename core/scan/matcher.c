#include "scan/matcher.h"

#include "scan/cells.h"

static th_dfa_state step(const th_dfa *dfa, th_dfa_state state, char byte) {
    unsigned number = th_dfa_number(state);
    if (number == TH_DFA_DEAD || number >= dfa->first_leaf) {
        return TH_DFA_DEAD;
    }
    // reaches: th_dfa_step_*
    return dfa->step(dfa, number, (unsigned char)byte);
}

void th_matcher_init(th_matcher *matcher, const th_match_tables *tables) {
    *matcher = (th_matcher){&tables->dfa, tables->start};
}

bool th_matcher_feed(th_matcher *matcher, const char *bytes, size_t length) {
    const th_dfa *dfa = matcher->dfa;
    th_dfa_state state = matcher->state;
    if (dfa->columns != NULL && !dfa->is_wide) {
        const void *const *columns = dfa->columns;
        unsigned number = th_dfa_number(state);
        for (size_t i = 0; i < length && number != TH_DFA_DEAD; i++) {
            number = th_cell(columns[(unsigned char)bytes[i]], number, false);
        }
        state = th_dfa_enter(dfa, number, false);
    } else {
        for (size_t i = 0; i < length && state != TH_DFA_DEAD; i++) {
            state = step(dfa, state, bytes[i]);
        }
    }
    matcher->state = state;
    return state != TH_DFA_DEAD;
}

bool th_matcher_accepts(const th_matcher *matcher) {
    return th_dfa_accept(matcher->state) != 0;
}

bool th_match(const th_match_tables *tables, const char *text, size_t length) {
    th_matcher matcher;
    th_matcher_init(&matcher, tables);
    th_matcher_feed(&matcher, text, length);
    return th_matcher_accepts(&matcher);
}

bool th_match_at(const th_match_tables *tables, const char *text, size_t length, size_t start,
                 th_span *match) {
    bool found = false;
    th_dfa_state state = start == 0 ? tables->start : tables->inner_start;
    for (size_t at = start; at <= length && state != TH_DFA_DEAD; at++) {
        if (th_dfa_accept(state) >= (at == length ? TH_MATCHES_AT_END : TH_MATCHES)) {
            *match = (th_span){start, at - start};
            found = true;
        }
        if (at < length) {
            state = step(&tables->dfa, state, text[at]);
        }
    }
    return found;
}

bool th_match_search(const th_match_tables *tables, const char *text, size_t length, size_t from,
                     th_span *match) {
    for (size_t start = from; start <= length; start++) {
        if (th_match_at(tables, text, length, start, match)) {
            return true;
        }
    }
    return false;
}
