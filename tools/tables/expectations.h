// The sets of tokens that a parser can expect between two tokens. A state of the parser may have
// several, as the stack below it decides which tokens can follow its rule.
#ifndef TABLES_EXPECTATIONS_H
#define TABLES_EXPECTATIONS_H

#include "grammar/lr_table.h"
#include "tables/ll1_moves.h"

enum { EXPECTATIONS_MOST_SITUATIONS = 100000 };

typedef struct {
    VECTOR(bitset) sets;
    index_list *of_state; // numbers of sets; none if the parser never waits in the state
} expectations;

// The sets have only the tokens that are `of_interest`. Both report a grammar in which the states
// and what can follow them pass the limit.

// A state is the rest of a rule, or of several, which the parser has yet to read.
bool expectations_top_down(const ll1_moves *moves, const sequence *states, size_t count,
                           bitset of_interest, expectations *result);

bool expectations_bottom_up(const lr_table *table, bitset of_interest, expectations *result);

#endif
