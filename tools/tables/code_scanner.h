// The scanner's DFA, made ready for direct code. A state that accepts nothing is split by what the
// scanner would back up to from there, so the code need not keep that in a variable.
#ifndef TABLES_CODE_SCANNER_H
#define TABLES_CODE_SCANNER_H

#include "automata/dfa.h"
#include "base/place.h"
#include "scan/dfa.h"

enum { CODE_MOST_SCANNER_STATES = 4000, CODE_LONGEST_EARLY = 12 };

typedef struct {
    uint32_t accept;  // a TH_ACCEPT_ code, but never a bad character
    uint32_t back_to; // the same, of the longest match so far, if this state accepts nothing
    bool is_start;
    bool is_leaf;
    bool is_early; // only a few plain bytes lead here, which can as well be read again
    bool
        is_repeated; // it has one way on, to the next state, which takes the same bytes, as in x{4}
    int32_t next[BYTE_COUNT]; // or DFA_DEAD
} scan_state;

typedef struct {
    VECTOR(scan_state) states;
    const uint32_t *starts; // for each that was given

    // Stands after the last byte that has come, so that no loop has to test for the end. It is the
    // byte that the fewest states take.
    unsigned sentinel;

    bool backs_over_marks; // over a line feed or a wide character, which must be counted again
} code_scanner;

// False, with no report, if it passes the limit.
bool code_scanner_build(pool *memory, const dfa *automaton, const int32_t *starts, size_t count,
                        code_scanner *result);

// Whether it counts as something else than one column.
static inline bool is_marked_byte(unsigned byte) {
    return byte == '\n' || th_continues_character((char)byte);
}

// Whether no more is needed of the text so far.
static inline bool is_surely_skipped(uint32_t accept) {
    return accept == TH_ACCEPT_SURE_SKIP || accept == TH_ACCEPT_FINAL_SKIP;
}

#endif
