// Private: how the speed layout passes a lexeme that outgrows the buffer, such as a long comment.
// It is kept in the general loop's fields, and that loop decides at its end whether it is an error.
#ifndef TH_SCAN_TOO_LONG_H
#define TH_SCAN_TOO_LONG_H

#include "scan/markers.h"

// The buffer is full, and the byte continues its lexeme. The general loop need not catch up, since
// nothing can back up into a lexeme that is too long.
static inline th_status th_overflow(th_scanner *scanner, int byte) {
    th_note_marker(scanner);
    scanner->scanned_end.place.column += (uint32_t)scanner->config.buffer_size;
    scanner->scanned = scanner->config.buffer_size;
    scanner->state = scanner->quick_state;
    return th_scan_generally(scanner, byte);
}

// Reads on in the general loop's stead. That is told of the lexeme's end as the end of the input,
// so it keeps no byte of the next one.
TH_INLINE th_status th_skim(th_scanner *scanner, const char **bytes, const char *end,
                            bool is_wide) {
    th_lexeme rest = {*bytes, *bytes, scanner->state};
    scanner->scanned_end.place.column -= th_address_of(rest.start);
    th_follow(scanner, &rest, end, true, is_wide);
    scanner->scanned_end.place.column += th_address_of(rest.next);
    *bytes = rest.next;
    scanner->state = rest.state;
    scanner->match_accept = th_cell(scanner->quick_accepts, rest.state, is_wide);
    scanner->match_end = scanner->scanned_end;
    if (th_is_inner(scanner, rest.state)) {
        if (th_is_sure_skip(scanner->match_accept)) {
            scanner->start = scanner->scanned_end;
            scanner->held_end = scanner->config.buffer;
            scanner->scanned = scanner->match_length = 0;
            return TH_OK;
        }
        if (rest.next == end) {
            return TH_OK;
        }
    }
    return th_scan_generally(scanner, TH_SCAN_END_OF_INPUT);
}

// The same for a byte that changes only the state and the column. Returns whether it is one.
TH_INLINE bool th_skim_plain_byte(th_scanner *scanner, int byte, bool is_wide) {
    unsigned next = th_cell(scanner->quick_columns[byte], scanner->state, is_wide);
    if (!th_is_inner(scanner, next) ||
        th_cell(scanner->quick_accepts, next, is_wide) != scanner->match_accept) {
        return false;
    }
    scanner->state = next;
    scanner->match_end.place.column = ++scanner->scanned_end.place.column;
    return true;
}

#endif
