// The speed layout's loops keep no longest match, so here it is found by reading a lexeme again.
#include "scan/backing_up.h"

typedef struct {
    const char *match_end;
    unsigned match_state;
    unsigned last_state; // dead, unless all the bytes were read
} reading;

TH_INLINE reading read_cells(const th_dfa *dfa, const char *next, const char *end, unsigned state,
                             bool is_wide) {
    const void *const *columns = dfa->columns;
    const void *accepts = dfa->cells;
    unsigned first_marker = dfa->state_count;
    reading found = {next, state, state};
    do {
        state = th_cell(columns[(unsigned char)*next++], state, is_wide);
        if (state - 1 >= first_marker - 1) {
            if (state == TH_DFA_DEAD) {
                break;
            }
            state = th_dfa_unmark(dfa, state, is_wide);
        }
        if (th_cell(accepts, state, is_wide) != TH_ACCEPT_NOTHING) {
            found.match_end = next;
            found.match_state = state;
        }
    } while (next != end);
    found.last_state = state;
    return found;
}

// From the start state any byte matches, if only as a bad character. From skipped text none may.
static reading read_again(const th_dfa *dfa, const char *text, const char *end, unsigned state) {
    return dfa->is_wide ? read_cells(dfa, text, end, state, true)
                        : read_cells(dfa, text, end, state, false);
}

static unsigned accept_of(const th_dfa *dfa, unsigned state) {
    return th_cell(dfa->cells, state, dfa->is_wide);
}

// The text is part of the lexeme that is read again.
static void advance_over(const th_scanner *scanner, th_scan_position *position, const char *text,
                         const char *end) {
    if (!scanner->has_marked_byte) {
        position->place.column += (uint32_t)(end - text);
        return;
    }
    for (; text != end; text++) {
        th_position_advance(position, (unsigned char)*text);
    }
}

// The scanner's place is that of `text`, and moves past the match.
static th_status deliver(th_scanner *scanner, const char *text, const char *end, unsigned accept) {
    const th_scanner_config *config = &scanner->config;
    size_t length = scanner->in_place_length = (size_t)(end - text);
    th_status status = TH_OK;
    if (accept > TH_ACCEPT_TOKENS) {
        // reaches: on_token list_token follow_token push_and_remember on_scan_error list_error
        status = config->on_token(config->context, accept - TH_ACCEPT_TOKENS, text, length);
    } else if (accept == TH_ACCEPT_BAD_CHARACTER) {
        status = TH_BAD_CHARACTER;
        if (config->on_error != NULL) {
            // reaches: on_token list_token follow_token push_and_remember on_scan_error list_error
            status = config->on_error(config->context, status, text, length);
        } else {
            scanner->match_length = length; // for th_scanner_refused
            scanner->match_accept = accept;
        }
    }
    if (status == TH_OK) {
        scanner->in_place_length = 0;
        advance_over(scanner, &scanner->start, text, end);
    }
    return status;
}

th_status th_back_up_in_place(th_scanner *scanner, th_lexeme *lexeme, unsigned first_state) {
    const th_dfa *dfa = &scanner->config.tables->dfa;
    const char *text = lexeme->start;
    reading found = read_again(dfa, text, lexeme->next, first_state);
    scanner->in_place = 0;
    scanner->start.place.column += th_address_of(text);
    th_status status = deliver(scanner, text, found.match_end, accept_of(dfa, found.match_state));
    if (status == TH_OK) {
        scanner->start.place.column -= th_address_of(found.match_end);
        scanner->has_marked_byte = false;
        scanner->state = TH_DFA_START;
        *lexeme = (th_lexeme){found.match_end, found.match_end, TH_DFA_BETWEEN};
    }
    return status;
}

static bool goes_on(const th_scanner *scanner, unsigned state, int byte) {
    const th_dfa *dfa = &scanner->config.tables->dfa;
    return th_is_inner(scanner, state) &&
           (byte == TH_SCAN_NO_BYTE ||
            th_cell(dfa->columns[byte], state, dfa->is_wide) != TH_DFA_DEAD);
}

// Moves an unfinished lexeme to the front of the buffer. Returns where it then ends.
static char *move_to_front(th_scanner *scanner, const char *text, const char *end) {
    scanner->scanned_end = scanner->start;
    advance_over(scanner, &scanner->scanned_end, text, end);
    scanner->scanned_end.place.column -= (uint32_t)(end - text);
    // The flag may stay set for a part with no marked byte, but not once nothing is held.
    scanner->has_marked_byte &= text != end;
    char *held_end = scanner->config.buffer;
    while (text != end) {
        *held_end++ = *text++;
    }
    return held_end;
}

th_status th_back_up_in_buffer(th_scanner *scanner, int next_byte) {
    const th_dfa *dfa = &scanner->config.tables->dfa;
    const char *text = scanner->config.buffer;
    char *end = scanner->held_end;
    scanner->held_end = scanner->config.buffer;
    while (text != end) {
        reading found = read_again(dfa, text, end, scanner->state);
        unsigned accept = accept_of(dfa, found.match_state);
        if (goes_on(scanner, found.last_state, next_byte)) {
            if (th_is_sure_skip(accept)) {
                advance_over(scanner, &scanner->start, text, found.match_end);
                text = found.match_end;
                scanner->state = found.match_state;
            }
            scanner->quick_state = found.last_state;
            scanner->held_end =
                text == scanner->config.buffer ? end : move_to_front(scanner, text, end);
            return TH_OK;
        }
        th_status status = deliver(scanner, text, found.match_end, accept);
        if (status != TH_OK) {
            return status;
        }
        text = found.match_end;
        scanner->state = TH_DFA_START;
    }
    scanner->has_marked_byte = false;
    scanner->quick_state = TH_DFA_BETWEEN;
    return TH_OK;
}
