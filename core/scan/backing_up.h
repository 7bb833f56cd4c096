// Private: what the speed layout's loops do when a lexeme does not simply end in a match.
#ifndef TH_SCAN_BACKING_UP_H
#define TH_SCAN_BACKING_UP_H

#include "scan/general_loop.h"
#include "scan/in_place.h"

static inline bool th_is_inner(const th_scanner *scanner, unsigned state) {
    return state - 1 < scanner->quick_inner_count;
}

// Whether the text so far is skipped whatever follows, and so need not be kept.
static inline bool th_is_sure_skip(unsigned accept) {
    return accept == TH_ACCEPT_SURE_SKIP || accept == TH_ACCEPT_FINAL_SKIP;
}

// With no bytes held, in skipped text or between lexemes.
TH_INLINE void th_go_on_from(th_scanner *scanner, unsigned state) {
    scanner->quick_state = state;
    scanner->state = state == TH_DFA_BETWEEN ? TH_DFA_START : state;
}

// The lexeme in the caller's bytes, which began in `first_state`, can go no further. Delivers its
// longest match, and leaves it between lexemes at the end of that.
th_status th_back_up_in_place(th_scanner *scanner, th_lexeme *lexeme, unsigned first_state);

// Reads the held bytes again, and delivers their matches. What it leaves held is a lexeme that
// `next_byte` continues, less any start of it that need not be kept. That may be TH_SCAN_NO_BYTE.
th_status th_back_up_in_buffer(th_scanner *scanner, int next_byte);

#endif
