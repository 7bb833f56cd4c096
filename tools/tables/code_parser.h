// The LL(1) parser as an automaton, for direct code. A state is all that remains of the open rules
// back to the last place where the grammar nests, so only nesting pushes anything.
#ifndef TABLES_CODE_PARSER_H
#define TABLES_CODE_PARSER_H

#include "tables/ll1_moves.h"

enum { CODE_MOST_PARSER_STATES = 4000, CODE_MOST_ROUTES = 8000, CODE_MOST_CELLS = 4000000 };
#define CODE_TRY_TABLES "'--optimize speed' takes more"

// Where a route leads, if not to a state.
#define THEN_POP (NO_INDEX - 1)
#define THEN_REFUSE NO_INDEX

// What a token does to a state, in this order.
typedef struct {
    sequence before; // deferred actions
    sequence pushes; // states
    sequence after;
    uint32_t then;
} code_route;

typedef enum {
    STATE_WAITS,   // for a token
    STATE_RESUMES, // comes off the stack, and goes on with its route's `after`
    STATE_COUNTS,  // takes a counted token's pieces, and then goes on likewise
} code_state_kind;

typedef struct {
    code_state_kind kind;

    // One that waits has a route for each token. Where that is NO_INDEX, its own route applies: it
    // fires `before`, and then refuses the token, or pops and tries again.
    uint32_t *routes;
    uint32_t route;
    uint32_t context;    // among `contexts`
    symbol piece_action; // of one that counts, or NO_INDEX
} code_state;

typedef struct {
    const grammar *rules;
    VECTOR(code_state) states; // the first is the start
    VECTOR(code_route) routes;
    uint32_t quiet;    // a stream's second start, which tells no error; or NO_INDEX
    bool pushes_early; // before a nonterminal's first token has come

    // What can come next. They are exact only if the grammar is contextual or has counted tokens.
    VECTOR(bitset) contexts;
} code_parser;

// Reports a grammar that passes the limits above.
bool code_parser_build(pool *memory, const ll1_moves *moves, code_parser *result);

// The counted token that must come next in this state, or END_OF_INPUT.
symbol code_counted_token(const code_parser *parser, uint32_t state);

// code_minimise.c: merges the states that act alike, and then equal routes.
void code_parser_minimise(pool *memory, code_parser *parser);

#endif
