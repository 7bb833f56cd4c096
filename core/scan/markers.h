// Private: the places of lexemes that hold line feeds or UTF-8 continuation bytes, in the speed
// layout. The lexeme's start must wait for its handler, so they are counted in `scanned_end`.
#ifndef TH_SCAN_MARKERS_H
#define TH_SCAN_MARKERS_H

#include "scan/backing_up.h"

static inline uint32_t th_held_length(const th_scanner *scanner, const char *held_end) {
    return (uint32_t)(held_end - scanner->config.buffer);
}

TH_INLINE void th_note_marker(th_scanner *scanner) {
    if (!scanner->has_marked_byte) {
        scanner->has_marked_byte = true;
        scanner->scanned_end = scanner->start;
    }
}

TH_INLINE void th_count_continuations(th_scanner *scanner, uint32_t count) {
    scanner->scanned_end.place.column -= count;
    scanner->scanned_end.uncounted += count;
}

// Counts the last held byte, which led to a marker.
TH_INLINE void th_count_marked_byte(th_scanner *scanner, const char *held_end) {
    th_note_marker(scanner);
    if (held_end[-1] == '\n') {
        th_start_line(&scanner->scanned_end, th_held_length(scanner, held_end));
    } else {
        th_count_continuations(scanner, 1);
    }
}

// Moves the place past a lexeme. `end` is its length in the buffer, or its end's address in the
// caller's bytes.
TH_INLINE void th_pass_lexeme(th_scanner *scanner, uint32_t end) {
    if (scanner->has_marked_byte) {
        scanner->has_marked_byte = false;
        scanner->start = scanner->scanned_end;
    }
    scanner->start.place.column += end;
}

// Reads on in the caller's bytes, to the lexeme's end or to `stop`, and counts the marked bytes in
// `scanned_end`. With `minds_skips` it also stops once the text is sure to be skipped.
TH_INLINE void th_follow(th_scanner *scanner, th_lexeme *lexeme, const char *stop, bool minds_skips,
                         bool is_wide) {
    const th_dfa *dfa = &scanner->config.tables->dfa;
    const void *const *columns = dfa->columns;
    const void *cells = dfa->cells;
    unsigned first_marker = dfa->state_count;
    const char *next = lexeme->next;
    unsigned state = lexeme->state;
    uint32_t continuations = 0;
    for (;;) {
        if (state >= first_marker) {
            state = th_cell(cells, state + dfa->marker_count, is_wide);
            if (next[-1] != '\n') {
                continuations++;
            } else {
                th_count_continuations(scanner, continuations);
                continuations = 0;
                th_start_line(&scanner->scanned_end, th_address_of(next));
            }
        }
        if (next == stop || (minds_skips && th_is_sure_skip(th_cell(cells, state, is_wide)))) {
            break;
        }
        unsigned target = th_cell(columns[(unsigned char)*next], state, is_wide);
        if (target == TH_DFA_DEAD) {
            break;
        }
        state = target;
        next++;
    }
    th_count_continuations(scanner, continuations);
    lexeme->next = next;
    lexeme->state = state;
}

#endif
