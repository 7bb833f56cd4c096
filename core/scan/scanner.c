// The general loop. It takes a byte at a time in any layout, and alone knows how to back up, what
// is too long, and what is an error. Every byte starts a match, if only of a bad character.
#include "scan/general_loop.h"

// Moves the held bytes from `text` on to the front of the buffer. Returns where they now start.
static char *make_room(th_scanner *scanner, char *text) {
    char *front = scanner->config.buffer;
    if (text != front) {
        char *kept = front;
        while (text < scanner->held_end) {
            *kept++ = *text++;
        }
        scanner->held_end = kept;
    }
    return front;
}

// Returns where the text after the match starts.
static char *pass_match(th_scanner *scanner, char *text) {
    size_t length = scanner->match_length;
    if (length != 0) {
        scanner->start = scanner->match_end;
    }
    scanner->match_length = 0;
    scanner->scanned = 0;
    return text + (length - (length > scanner->config.buffer_size));
}

static th_status deliver_match(const th_scanner *scanner, const char *text) {
    const th_scanner_config *config = &scanner->config;
    unsigned accept = scanner->match_accept;
    size_t length = scanner->match_length;
    if (length == 0 || accept - TH_ACCEPT_SKIP <= TH_ACCEPT_FINAL_SKIP - TH_ACCEPT_SKIP) {
        return TH_OK;
    }
    th_status error = TH_BAD_CHARACTER;
    if (length > config->buffer_size) {
        length = config->buffer_size;
        error = TH_TOKEN_TOO_LONG;
    } else if (accept > TH_ACCEPT_TOKENS) {
        // reaches: on_token list_token follow_token push_and_remember on_scan_error list_error
        return config->on_token(config->context, accept - TH_ACCEPT_TOKENS, text, length);
    }
    // The compiler may merge this call with the one above.
    // reaches: on_token list_token follow_token push_and_remember on_scan_error list_error
    return config->on_error ? config->on_error(config->context, error, text, length) : error;
}

// Past the buffer's end bytes are no longer kept, so there is no going back: all counts as matched.
static void enter(th_scanner *scanner, th_dfa_state next, unsigned byte) {
    size_t scanned = scanner->scanned;
    th_scan_position end = *(scanned == 0 ? &scanner->start : &scanner->scanned_end);
    th_position_advance(&end, byte);
    scanner->scanned_end = end;
    scanner->state = th_dfa_number(next);
    size_t size = scanner->config.buffer_size;
    scanner->scanned = scanned += scanned <= size;
    if (th_dfa_accept(next) != TH_ACCEPT_NOTHING || scanned > size) {
        scanner->match_length = scanned;
        scanner->match_accept = th_dfa_accept(next);
        scanner->match_end = end;
    }
}

th_status th_scan_generally(th_scanner *scanner, int input) {
    const th_scanner_config *config = &scanner->config;
    scanner->quick_state = TH_SCAN_RESTING;
    scanner->quick_limit = config->buffer;
    for (char *text = config->buffer;;) {
        const th_dfa *dfa = &config->tables->dfa;
        size_t held = (size_t)(scanner->held_end - text);
        bool is_held = scanner->scanned < held;
        int byte = input;
        if (is_held) {
            byte = (unsigned char)text[scanner->scanned];
        } else {
            text = make_room(scanner, text);
        }
        th_dfa_state next = TH_DFA_DEAD;
        if (byte >= 0) {
            // reaches: th_dfa_step_*
            next = dfa->step(dfa, scanner->state, (unsigned)byte);
        } else if (byte == TH_SCAN_NO_BYTE || scanner->state == TH_DFA_START) {
            return TH_OK;
        }
        if (next != TH_DFA_DEAD) {
            if (!is_held) {
                input = TH_SCAN_NO_BYTE;
                if (held < config->buffer_size) {
                    *scanner->held_end++ = (char)byte;
                }
            }
            enter(scanner, next, (unsigned)byte);
        }
        if (next == TH_DFA_DEAD || scanner->state >= dfa->first_leaf) {
            scanner->state = TH_DFA_START;
            th_status status = deliver_match(scanner, text);
            if (status != TH_OK) {
                return status;
            }
        } else if (th_dfa_accept(next) - TH_ACCEPT_SURE_SKIP >
                   TH_ACCEPT_FINAL_SKIP - TH_ACCEPT_SURE_SKIP) {
            continue;
        }
        text = pass_match(scanner, text);
    }
}

void th_scanner_init(th_scanner *scanner, const th_scanner_config *config) {
    scanner->config = *config;
    scanner->held_end = scanner->quick_limit = scanner->config.buffer;
    scanner->start.place.line = scanner->start.place.column = 1;
    scanner->start.uncounted = 0;
    scanner->in_place = 0;
    scanner->in_place_length = 0;
    scanner->quick_state = TH_SCAN_RESTING;
    scanner->state = TH_DFA_START;
    scanner->scanned = scanner->match_length = 0;
}

th_status th_scanner_feed(th_scanner *scanner, const char *bytes, size_t length) {
    const th_scan_loops *loops = scanner->config.tables->loops;
    if (loops != NULL) {
        // reaches: feed8 feed16
        return loops->feed(scanner, bytes, length);
    }
    for (; length > 0; length--) {
        th_status status = th_scan_generally(scanner, (unsigned char)*bytes++);
        if (status != TH_OK) {
            return status;
        }
    }
    return TH_OK;
}

th_status th_scanner_take_byte(th_scanner *scanner, int byte) {
    const th_scan_loops *loops = scanner->config.tables->loops;
    // reaches: take_byte8 take_byte16 th_scan_generally
    return (loops != NULL ? loops->take_byte : th_scan_generally)(scanner, byte);
}

th_status th_scanner_finish(th_scanner *scanner) {
    const th_scanner_config *config = &scanner->config;
    th_status status = th_scan_generally(scanner, TH_SCAN_END_OF_INPUT);
    // reaches: on_token list_token follow_token push_and_remember
    return status != TH_OK ? status
                           : config->on_token(config->context, TH_TOKEN_END, config->buffer, 0);
}

th_place th_scanner_place(const th_scanner *scanner) {
    return (th_place){scanner->start.place.line, scanner->start.place.column + scanner->in_place};
}

size_t th_scanner_start_offset(const th_scanner *scanner) {
    return scanner->start.uncounted + (th_scanner_place(scanner).column - 1);
}

size_t th_scanner_offset(const th_scanner *scanner) {
    if (scanner->scanned == 0) {
        return th_scanner_start_offset(scanner) + scanner->in_place_length +
               (size_t)(scanner->held_end - scanner->config.buffer);
    }
    bool is_delivering = scanner->state == TH_DFA_START;
    const th_scan_position *end = is_delivering ? &scanner->match_end : &scanner->scanned_end;
    return end->uncounted + (end->place.column - 1);
}

bool th_scanner_refused(const th_scanner *scanner) {
    return scanner->match_length > scanner->config.buffer_size ||
           (scanner->match_length != 0 && scanner->match_accept <= TH_ACCEPT_TOKENS);
}
