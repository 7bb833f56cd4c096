// Private: what the speed layout's loops use of the general one.
#ifndef TH_SCAN_GENERAL_LOOP_H
#define TH_SCAN_GENERAL_LOOP_H

#include "scan/scanner.h"

enum { TH_SCAN_NO_BYTE = -1, TH_SCAN_END_OF_INPUT = -2 };

// The `quick_state` while the general loop has the text. It is free for that, since the quick
// loops start each lexeme from TH_DFA_BETWEEN.
enum { TH_SCAN_RESTING = TH_DFA_START };

// Catches up on the held bytes, then takes `input`: a byte, or one of the two above.
th_status th_scan_generally(th_scanner *scanner, int input);

static inline void th_position_advance(th_scan_position *position, unsigned byte) {
    if (byte == '\n') {
        position->uncounted += position->place.column;
        position->place.line++;
        position->place.column = 1;
    } else if (th_continues_character((char)byte)) {
        position->uncounted++;
    } else {
        position->place.column++;
    }
}

#endif
