// The tables of a protocol grammar. `thimble gen` writes them, and programs only pass them on.
// Their arrays hold no pointers and need only an even address, so they can lie in an image.
//
// The parser's own tables have each counted token twice in a row: the first is pushed at its
// start, and the second with its last piece.
//
// The DFA has a start for each set of tokens that is looked for. In the size layout its cells are
// those of scan/dfa.h. In the speed layout they are:
//   accept[state_count]
//   plain[state_count]             from the last state to the first: its token + 1, or 1 to skip;
//                                  but 0 if it has a value, or a byte that is not one column
//   rows[first_leaf][class_count]  the next state, or TH_DEAD_CELL
#ifndef TH_PARSE_PROTOCOL_TABLES_H
#define TH_PARSE_PROTOCOL_TABLES_H

#include "parse/driver.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { TH_MOST_PLACES = 9, TH_LONGEST_STREAM_TEXT = 16 };

#define TH_DEAD_CELL(is_wide) ((is_wide) ? 0xFFFFU : 0xFFU)

// A 32-bit number, the low half first.
typedef uint16_t th_halves[2];

static inline uint32_t th_whole(const th_halves halves) {
    return halves[0] | (uint32_t)halves[1] << 16;
}

typedef struct {
    uint16_t form; // a th_value_form
    int16_t places;
    uint16_t count; // from 1, the count that it sets; or 0
    th_halves least;
    th_halves spread; // the greatest value less the least
} th_value_rule;

// A context says what to read next. Below the DFA's first_leaf it is the state to start from.
// From there on it is the number of one of these, plus first_leaf.
typedef struct {
    uint16_t token;

    // Where the stack decides: the contexts if the token can come next, and if not. Both are lower.
    // They are 0 if the token is a counted one, which comes next.
    uint16_t if_expected;
    uint16_t otherwise;

    uint16_t count; // from 1
    uint16_t is_signed;
    uint16_t piece_action; // between the token's two pushes: an action + 1, or 0
    th_halves more;
} th_context_rule;

typedef struct th_protocol th_protocol;
typedef void th_protocol_loop(th_protocol *parser);

typedef struct th_protocol_tables {
    th_dfa dfa;

    // Null and 0 in the size layout.
    th_protocol_loop *loop;
    const uint8_t *classes; // of each byte
    uint16_t class_count;

    uint16_t first_unskipped; // of the states below first_leaf, the rest lead to no skipped text
    uint16_t only_context;    // 0 if it depends on the driver's state
    uint16_t count_count;
    uint16_t longest_token; // from %longest, or 0
    uint8_t state_shift;
    uint8_t stream_text_length;
    bool is_stream;
    bool is_contextual;
    bool has_wide_choices; // 16 bits each, not 8

    // For each token, its value rule + 1, or 0. Then, unless there is only one, the context of each
    // state of the driver, at that state's distance in bytes from the parser's cells >>
    // state_shift.
    const void *choices;
    const th_value_rule *value_rules;
    const th_context_rule *context_rules;
    const char *stream_text;
    const th_parse_tables *parser;
} th_protocol_tables;

// The speed layout's, for cells of 8 and 16 bits. The last loop is for a parser of th_ll1_step8.
th_dfa_step th_protocol_step8, th_protocol_step16;
th_protocol_loop th_protocol_loop8, th_protocol_loop16, th_protocol_loop8_ll1;

#ifdef __cplusplus
}
#endif

#endif
