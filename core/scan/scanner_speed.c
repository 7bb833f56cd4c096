// The speed layout's loops. The general loop gets only the end of the input, and the two ends of a
// lexeme that is too long to hold.
#include "scan/too_long.h"

// Fewer bytes than this do not repay the cost of starting a loop.
enum { SHORTEST_RUN = 3 };

static char *buffer_end(const th_scanner *scanner) {
    return scanner->config.buffer + scanner->config.buffer_size;
}

// Goes on from `state`, with the place past the held bytes, and none held.
TH_INLINE void drop_held(th_scanner *scanner, const char *held_end, unsigned state) {
    th_pass_lexeme(scanner, th_held_length(scanner, held_end));
    scanner->held_end = scanner->config.buffer;
    th_go_on_from(scanner, state);
}

// The held bytes are a token, or are skipped.
TH_INLINE th_status end_held(th_scanner *scanner, char *held_end, unsigned accept) {
    const th_scanner_config *config = &scanner->config;
    if (accept > TH_ACCEPT_TOKENS) {
        scanner->held_end = held_end;
        // reaches: on_token list_token follow_token push_and_remember
        th_status status = config->on_token(config->context, accept - TH_ACCEPT_TOKENS,
                                            config->buffer, (size_t)(held_end - config->buffer));
        if (status != TH_OK) {
            return status;
        }
    }
    drop_held(scanner, held_end, TH_DFA_BETWEEN);
    return TH_OK;
}

// The held bytes lead to any state but the dead one.
static th_status settle_any_state(th_scanner *scanner, unsigned marked_state) {
    const th_dfa *dfa = &scanner->config.tables->dfa;
    char *held_end = scanner->held_end;
    unsigned state = scanner->quick_state = th_dfa_unmark(dfa, marked_state, dfa->is_wide);
    if (state != marked_state) {
        th_count_marked_byte(scanner, held_end);
    }
    if (th_is_inner(scanner, state)) {
        return TH_OK;
    }
    unsigned accept = th_cell(dfa->cells, state, dfa->is_wide);
    return accept < TH_ACCEPT_SKIP ? th_back_up_in_buffer(scanner, TH_SCAN_NO_BYTE)
                                   : end_held(scanner, held_end, accept);
}

// The same for the bytes up to `held_end`, and quicker for the usual states.
TH_INLINE th_status settle(th_scanner *scanner, char *held_end, unsigned state, bool is_wide) {
    if (state <= scanner->quick_inner_count) {
        scanner->held_end = held_end;
        scanner->quick_state = state;
        return TH_OK;
    }
    unsigned accept = th_cell(scanner->quick_accepts, state, is_wide);
    if (accept > TH_ACCEPT_TOKENS) {
        return end_held(scanner, held_end, accept);
    }
    if (accept == TH_ACCEPT_LINE_MARKER && !scanner->has_marked_byte) {
        scanner->start.place.column += th_held_length(scanner, held_end);
        th_start_line(&scanner->start, 0);
        scanner->held_end = scanner->config.buffer;
        th_go_on_from(scanner, TH_DFA_BETWEEN);
        return TH_OK;
    }
    scanner->held_end = held_end;
    return settle_any_state(scanner, state);
}

// The byte finds the buffer full, or ends a lexeme that is no match.
static th_status take_awkward_byte(th_scanner *scanner, int byte) {
    th_status status = th_back_up_in_buffer(scanner, byte);
    if (status != TH_OK) {
        return status;
    }
    if (scanner->held_end == buffer_end(scanner)) {
        return th_overflow(scanner, byte);
    }
    unsigned next = th_cell(scanner->quick_columns[byte], scanner->quick_state,
                            scanner->config.tables->dfa.is_wide);
    if (next == TH_DFA_BETWEEN) {
        scanner->start.place.column++;
        return TH_OK;
    }
    *scanner->held_end++ = (char)byte;
    return settle_any_state(scanner, next);
}

// Takes a byte that is not white space between lexemes. If `next` is not dead, the buffer has room.
TH_INLINE th_status take_step(th_scanner *scanner, int byte, unsigned next, bool is_wide) {
    char *held_end = scanner->held_end;
    if (next == TH_DFA_DEAD) {
        unsigned accept = th_cell(scanner->quick_accepts, scanner->quick_state, is_wide);
        if (accept < TH_ACCEPT_SKIP) {
            return take_awkward_byte(scanner, byte);
        }
        th_status status = end_held(scanner, held_end, accept);
        if (status != TH_OK) {
            return status;
        }
        held_end = scanner->held_end;
        next = th_cell(scanner->quick_columns[byte], TH_DFA_BETWEEN, is_wide);
        if (next == TH_DFA_BETWEEN) {
            scanner->start.place.column++;
            return TH_OK;
        }
    }
    *held_end = (char)byte;
    return settle(scanner, held_end + 1, next, is_wide);
}

// Takes over from the general loop, which holds nothing.
static void wake(th_scanner *scanner) {
    const th_dfa *dfa = &scanner->config.tables->dfa;
    scanner->quick_state = scanner->state == TH_DFA_START ? TH_DFA_BETWEEN : scanner->state;
    scanner->take_step = scanner->config.tables->loops->take_step;
    scanner->quick_columns = dfa->columns;
    scanner->quick_accepts = dfa->cells;
    scanner->quick_inner_count = dfa->first_leaf - 1U;
    scanner->quick_limit = dfa->is_wide ? scanner->config.buffer : buffer_end(scanner);
    scanner->has_marked_byte = false;
}

// Returns once the bytes are used up, or the loops here have the text again.
TH_INLINE th_status feed_resting(th_scanner *scanner, const char **bytes, const char *end,
                                 bool is_wide) {
    th_status status = TH_OK;
    while (*bytes != end && status == TH_OK) {
        if (scanner->config.buffer_size == 0) {
            status = th_scan_generally(scanner, (unsigned char)*(*bytes)++);
        } else if (scanner->scanned != 0) {
            status = th_skim(scanner, bytes, end, is_wide);
        } else {
            wake(scanner);
            break;
        }
    }
    return status;
}

static th_status feed_resting8(th_scanner *scanner, const char **bytes, const char *end) {
    return feed_resting(scanner, bytes, end, false);
}

static th_status feed_resting16(th_scanner *scanner, const char **bytes, const char *end) {
    return feed_resting(scanner, bytes, end, true);
}

TH_INLINE th_status take_byte(th_scanner *scanner, int byte, bool is_wide) {
    if (scanner->quick_state == TH_SCAN_RESTING) {
        if (scanner->held_end != scanner->config.buffer &&
            th_skim_plain_byte(scanner, byte, is_wide)) {
            return TH_OK;
        }
        char text = (char)byte;
        const char *next = &text;
        th_status status = (is_wide ? feed_resting16 : feed_resting8)(scanner, &next, &text + 1);
        if (status != TH_OK || next != &text) {
            return status;
        }
    }
    unsigned state = scanner->quick_state;
    unsigned next = th_cell(scanner->quick_columns[byte], state, is_wide);
    if ((state | next) == TH_DFA_BETWEEN) {
        scanner->start.place.column++;
        return TH_OK;
    }
    if (next != TH_DFA_DEAD && scanner->held_end == buffer_end(scanner)) {
        if (!th_is_sure_skip(th_cell(scanner->quick_accepts, state, is_wide))) {
            return take_awkward_byte(scanner, byte);
        }
        drop_held(scanner, scanner->held_end, state);
    }
    if (th_is_inner(scanner, next)) {
        *scanner->held_end++ = (char)byte;
        scanner->quick_state = next;
        return TH_OK;
    }
    // reaches: take_step8 take_step16
    return scanner->take_step(scanner, byte, next);
}

static th_status take_byte8(th_scanner *scanner, int byte) {
    return take_byte(scanner, byte, false);
}

static th_status take_byte16(th_scanner *scanner, int byte) {
    return take_byte(scanner, byte, true);
}

// The innermost loop has left a lexeme at a marker, or at a dead end that is no match. Unless the
// lexeme reaches `stop`, this ends it. It began in `first_state`.
TH_INLINE th_status end_in_place(th_scanner *scanner, th_lexeme *lexeme, const char *stop,
                                 unsigned first_state, bool is_wide) {
    if (lexeme->state >= scanner->config.tables->dfa.state_count) {
        th_note_marker(scanner);
        th_follow(scanner, lexeme, stop, false, is_wide);
        if (lexeme->next == stop) {
            return TH_OK;
        }
    }
    unsigned accept = th_cell(scanner->quick_accepts, lexeme->state, is_wide);
    if (accept < TH_ACCEPT_SKIP) {
        return th_back_up_in_place(scanner, lexeme, first_state);
    }
    if (accept > TH_ACCEPT_TOKENS) {
        th_status status = th_deliver_in_place(scanner, lexeme->start, lexeme->next, accept);
        if (status != TH_OK) {
            return status;
        }
    }
    th_pass_lexeme(scanner, 0);
    *lexeme = (th_lexeme){lexeme->next, lexeme->next, TH_DFA_BETWEEN};
    return TH_OK;
}

static th_status end_in_place8(th_scanner *scanner, th_lexeme *lexeme, const char *stop,
                               unsigned first_state) {
    return end_in_place(scanner, lexeme, stop, first_state, false);
}

static th_status end_in_place16(th_scanner *scanner, th_lexeme *lexeme, const char *stop,
                                unsigned first_state) {
    return end_in_place(scanner, lexeme, stop, first_state, true);
}

// Takes every lexeme that ends before `stop`.
TH_INLINE th_status run_to(th_scanner *scanner, th_lexeme *last, const char *stop, bool is_wide) {
    const char *first = last->start;
    do {
        th_status status =
            is_wide ? th_run_wide(scanner, last, stop) : th_run_narrow(scanner, last, stop);
        if (status != TH_OK || last->next == stop) {
            return status;
        }
        th_lexeme rare = *last; // a copy, so that `last` can stay in registers
        unsigned first_state = rare.start == first ? scanner->state : TH_DFA_START;
        status = is_wide ? end_in_place16(scanner, &rare, stop, first_state)
                         : end_in_place8(scanner, &rare, stop, first_state);
        if (status != TH_OK) {
            return status;
        }
        *last = rare;
    } while (last->next != stop);
    return TH_OK;
}

// Scans in the caller's bytes, no further than the buffer could hold. So no lexeme is too long.
TH_INLINE th_status scan_in_place(th_scanner *scanner, const char **bytes, const char *end,
                                  bool is_wide) {
    const char *first = *bytes;
    size_t longest = scanner->config.buffer_size;
    const char *stop = (size_t)(end - first) > longest ? first + longest : end;
    th_lexeme last = {first, first, scanner->quick_state};
    scanner->start.place.column -= th_address_of(first);
    th_status status = run_to(scanner, &last, stop, is_wide);
    if (status != TH_OK) {
        return status;
    }
    scanner->in_place = 0;
    scanner->in_place_length = 0;
    *bytes = stop;
    if (last.state == TH_DFA_BETWEEN) {
        scanner->start.place.column += th_address_of(stop);
        th_go_on_from(scanner, TH_DFA_BETWEEN);
        return TH_OK;
    }
    if (th_is_sure_skip(th_cell(scanner->quick_accepts, last.state, is_wide))) {
        th_pass_lexeme(scanner, th_address_of(stop));
        th_go_on_from(scanner, th_is_inner(scanner, last.state) ? last.state : TH_DFA_BETWEEN);
        return TH_OK;
    }
    scanner->start.place.column += th_address_of(last.start);
    if (last.start != first) {
        th_go_on_from(scanner, TH_DFA_BETWEEN);
        if (stop != end) {
            scanner->has_marked_byte = false;
            *bytes = last.start; // it may yet end within this feed
            return TH_OK;
        }
    }
    if (scanner->has_marked_byte) {
        scanner->scanned_end.place.column += th_address_of(last.start);
    }
    char *held_end = scanner->held_end;
    do {
        *held_end++ = *last.start++;
    } while (last.start != stop);
    return settle(scanner, held_end, last.state, is_wide);
}

// Reads on into the buffer. A byte that plainly ends the lexeme is left for scan_in_place.
TH_INLINE th_status continue_held(th_scanner *scanner, const char **bytes, const char *end,
                                  bool is_wide) {
    const void *const *columns = scanner->quick_columns;
    unsigned inner_count = scanner->quick_inner_count;
    const char *next = *bytes;
    char *held_end = scanner->held_end;
    size_t room = (size_t)(buffer_end(scanner) - held_end);
    if (room == 0) {
        return (is_wide ? take_byte16 : take_byte8)(scanner, (unsigned char)*(*bytes)++);
    }
    const char *stop = (size_t)(end - next) > room ? next + room : end;
    unsigned state = scanner->quick_state;
    do {
        unsigned byte = (unsigned char)*next++;
        unsigned target = th_cell(columns[byte], state, is_wide);
        if (target == TH_DFA_DEAD) {
            unsigned accept = th_cell(scanner->quick_accepts, state, is_wide);
            *bytes = next - 1;
            if (accept < TH_ACCEPT_SKIP) {
                scanner->held_end = held_end;
                return th_back_up_in_buffer(scanner, (int)byte);
            }
            return end_held(scanner, held_end, accept);
        }
        *held_end++ = (char)byte;
        state = target;
        if (state > inner_count) {
            if (th_cell(scanner->quick_accepts, state, is_wide) != TH_ACCEPT_NOTHING) {
                break;
            }
            th_count_marked_byte(scanner, held_end);
            state = th_dfa_unmark(&scanner->config.tables->dfa, state, is_wide);
            if (state > inner_count) {
                break;
            }
        }
    } while (next != stop);
    *bytes = next;
    return settle(scanner, held_end, state, is_wide);
}

TH_INLINE th_status feed(th_scanner *scanner, const char *bytes, size_t length, bool is_wide) {
    th_status status = TH_OK;
    if (length < SHORTEST_RUN) {
        for (; length != 0 && status == TH_OK; length--) {
            status = (is_wide ? take_byte16 : take_byte8)(scanner, (unsigned char)*bytes++);
        }
        return status;
    }
    const char *end = bytes + length;
    do {
        if (scanner->quick_state == TH_SCAN_RESTING) {
            const char *next = bytes; // a copy, so that `bytes` can stay in a register
            status = (is_wide ? feed_resting16 : feed_resting8)(scanner, &next, end);
            bytes = next;
        } else if (scanner->held_end == scanner->config.buffer) {
            status = scan_in_place(scanner, &bytes, end, is_wide);
        } else {
            status = continue_held(scanner, &bytes, end, is_wide);
        }
    } while (bytes != end && status == TH_OK);
    return status;
}

static th_status feed8(th_scanner *scanner, const char *bytes, size_t length) {
    return feed(scanner, bytes, length, false);
}

static th_status feed16(th_scanner *scanner, const char *bytes, size_t length) {
    return feed(scanner, bytes, length, true);
}

static th_status take_step8(th_scanner *scanner, int byte, unsigned next) {
    return take_step(scanner, byte, next, false);
}

static th_status take_step16(th_scanner *scanner, int byte, unsigned next) {
    return take_step(scanner, byte, next, true);
}

const th_scan_loops th_scan_loops_speed8 = {feed8, take_byte8, take_step8};
const th_scan_loops th_scan_loops_speed16 = {feed16, take_byte16, take_step16};
