// The speed layout's loops. They deliver tokens and drop skipped text, and leave all else to the
// general loop, which reads the held bytes again.
#include "scan/general_loop.h"
#include "scan/in_place.h"

static bool is_inner(const th_scanner *scanner, unsigned state) {
    return state - 1 < scanner->quick_inner_count;
}

static char *buffer_end(const th_scanner *scanner) {
    return scanner->config.buffer + scanner->config.buffer_size;
}

// Takes over again as soon as the general loop holds nothing.
static th_status take_generally(th_scanner *scanner, int input) {
    th_status status = th_scan_generally(scanner, input);
    const th_dfa *dfa = &scanner->config.tables->dfa;
    if (status == TH_OK && scanner->scanned == 0 && scanner->config.buffer_size != 0) {
        scanner->quick_state = scanner->state == TH_DFA_START ? TH_DFA_BETWEEN : scanner->state;
        scanner->take_step = scanner->config.tables->loops->take_step;
        scanner->quick_columns = dfa->columns;
        scanner->quick_accepts = dfa->cells;
        scanner->quick_inner_count = dfa->first_leaf - 1U;
        scanner->quick_limit = dfa->is_wide ? scanner->config.buffer : buffer_end(scanner);
        scanner->holds_marked_byte = false;
    }
    return status;
}

// With no bytes held, in skipped text or between lexemes.
TH_INLINE void go_on_from(th_scanner *scanner, unsigned state) {
    scanner->quick_state = state;
    scanner->state = state == TH_DFA_BETWEEN ? TH_DFA_START : state;
}

// Goes on from `state`, with the place past the held bytes, and none held.
TH_INLINE void drop_held(th_scanner *scanner, const char *held_end, unsigned state) {
    char *buffer = scanner->config.buffer;
    if (scanner->holds_marked_byte) {
        scanner->holds_marked_byte = false;
        for (const char *byte = buffer; byte != held_end; byte++) {
            th_place_advance(&scanner->place, (unsigned char)*byte);
        }
    } else {
        scanner->place.column += (uint32_t)(held_end - buffer);
    }
    scanner->held_end = buffer;
    go_on_from(scanner, state);
}

// The held bytes are a token, or are skipped.
TH_INLINE th_status end_held(th_scanner *scanner, const char *held_end, unsigned accept) {
    const th_scanner_config *config = &scanner->config;
    if (accept > TH_ACCEPT_TOKENS) {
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

// The held bytes lead to a marker, or to a leaf that is no token.
static th_status settle_rare_state(th_scanner *scanner, unsigned marked_state) {
    const th_dfa *dfa = &scanner->config.tables->dfa;
    unsigned state = scanner->quick_state = th_dfa_unmark(dfa, marked_state, dfa->is_wide);
    scanner->holds_marked_byte |= state != marked_state;
    if (is_inner(scanner, state)) {
        return TH_OK;
    }
    unsigned accept = th_cell(dfa->cells, state, dfa->is_wide);
    return accept < TH_ACCEPT_SKIP ? take_generally(scanner, TH_SCAN_NO_BYTE)
                                   : end_held(scanner, scanner->held_end, accept);
}

// The bytes up to `held_end` are held, and lead to `state`.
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
    if (accept == TH_ACCEPT_LINE_MARKER && !scanner->holds_marked_byte) {
        scanner->place = (th_place){scanner->place.line + 1, 1};
        scanner->held_end = scanner->config.buffer;
        go_on_from(scanner, TH_DFA_BETWEEN);
        return TH_OK;
    }
    scanner->held_end = held_end;
    return settle_rare_state(scanner, state);
}

// Takes a byte that is not white space between lexemes. If `next` is not dead, the buffer has room.
TH_INLINE th_status take_step(th_scanner *scanner, int byte, unsigned next, bool is_wide) {
    char *held_end = scanner->held_end;
    if (next == TH_DFA_DEAD) {
        unsigned accept = th_cell(scanner->quick_accepts, scanner->quick_state, is_wide);
        if (accept < TH_ACCEPT_SKIP) {
            return take_generally(scanner, byte);
        }
        th_status status = end_held(scanner, held_end, accept);
        if (status != TH_OK) {
            return status;
        }
        held_end = scanner->held_end;
        next = th_cell(scanner->quick_columns[byte], TH_DFA_BETWEEN, is_wide);
        if (next == TH_DFA_BETWEEN) {
            scanner->place.column++;
            return TH_OK;
        }
    }
    *held_end = (char)byte;
    return settle(scanner, held_end + 1, next, is_wide);
}

static th_status take_byte(th_scanner *scanner, int byte) {
    unsigned state = scanner->quick_state;
    if (state == TH_SCAN_RESTING) {
        return take_generally(scanner, byte);
    }
    bool is_wide = scanner->config.tables->dfa.is_wide;
    unsigned next = th_cell(scanner->quick_columns[byte], state, is_wide);
    if ((state | next) == TH_DFA_BETWEEN) {
        scanner->place.column++;
        return TH_OK;
    }
    if (next != TH_DFA_DEAD && scanner->held_end == buffer_end(scanner)) {
        if (th_cell(scanner->quick_accepts, state, is_wide) != TH_ACCEPT_FINAL_SKIP) {
            return take_generally(scanner, byte);
        }
        drop_held(scanner, scanner->held_end, state);
    }
    // reaches: take_step8 take_step16
    return scanner->take_step(scanner, byte, next);
}

// Scans in the caller's bytes, no further than the buffer could hold. So no lexeme is too long.
TH_INLINE th_status scan_in_place(th_scanner *scanner, const char **bytes, const char *end,
                                  bool is_wide) {
    const char *first = *bytes;
    size_t longest = scanner->config.buffer_size;
    const char *stop = (size_t)(end - first) > longest ? first + longest : end;
    th_lexeme last = {first, first, scanner->quick_state};
    scanner->place.column -= th_address_of(first);
    th_status status =
        is_wide ? th_run_portably(scanner, &last, stop, true) : th_run_narrow(scanner, &last, stop);
    if (status != TH_OK) {
        return status;
    }
    scanner->in_place = 0;
    *bytes = last.next;
    if (last.state == TH_DFA_BETWEEN) {
        scanner->place.column += th_address_of(last.next);
        go_on_from(scanner, TH_DFA_BETWEEN);
        return TH_OK;
    }
    if (th_cell(scanner->quick_accepts, last.state, is_wide) == TH_ACCEPT_FINAL_SKIP &&
        is_inner(scanner, last.state)) {
        scanner->place.column += th_address_of(last.next);
        go_on_from(scanner, last.state);
        return TH_OK;
    }
    scanner->place.column += th_address_of(last.start);
    if (last.start != first) {
        go_on_from(scanner, TH_DFA_BETWEEN);
        if (last.next != end && last.next == stop) {
            *bytes = last.start; // it may yet end within this feed
            return TH_OK;
        }
    }
    char *held_end = scanner->held_end;
    do {
        *held_end++ = *last.start++;
    } while (last.start != last.next);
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
        return take_byte(scanner, (unsigned char)*(*bytes)++);
    }
    const char *stop = (size_t)(end - next) > room ? next + room : end;
    unsigned state = scanner->quick_state;
    do {
        unsigned byte = (unsigned char)*next++;
        unsigned target = th_cell(columns[byte], state, is_wide);
        if (target == TH_DFA_DEAD) {
            unsigned accept = th_cell(scanner->quick_accepts, state, is_wide);
            if (accept < TH_ACCEPT_SKIP) {
                *bytes = next;
                scanner->held_end = held_end;
                return take_generally(scanner, (int)byte);
            }
            *bytes = next - 1;
            return end_held(scanner, held_end, accept);
        }
        *held_end++ = (char)byte;
        state = target;
        if (state > inner_count) {
            if (th_cell(scanner->quick_accepts, state, is_wide) != TH_ACCEPT_NOTHING) {
                break;
            }
            scanner->holds_marked_byte = true;
            state = th_dfa_unmark(&scanner->config.tables->dfa, state, is_wide);
        }
    } while (next != stop);
    *bytes = next;
    return settle(scanner, held_end, state, is_wide);
}

TH_INLINE th_status feed(th_scanner *scanner, const char *bytes, size_t length, bool is_wide) {
    if (length == 0) {
        return TH_OK;
    }
    const char *end = bytes + length;
    th_status status = TH_OK;
    do {
        if (scanner->quick_state == TH_SCAN_RESTING) {
            status = take_generally(scanner, (unsigned char)*bytes++);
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

const th_scan_loops th_scan_loops_speed8 = {feed8, take_byte, take_step8};
const th_scan_loops th_scan_loops_speed16 = {feed16, take_byte, take_step16};
