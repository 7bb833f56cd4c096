// The scanner that a grammar's literals, %token rules and %skip rules describe.
#ifndef GRAMMAR_LEXICON_H
#define GRAMMAR_LEXICON_H

#include "automata/dfa.h"
#include "grammar/grammar.h"
#include "support/bitset.h"

// Only parses the regexes, and reports a malformed one.
bool lexicon_check(pool *memory, const grammar *rules);

// Also reports an automaton that passes `most_states`, and warns of a rule that never matches.
bool lexicon_dfa(pool *memory, const grammar *rules, size_t most_states, dfa *result);

// The same with a start for each context: a set of the tokens that are looked for there. Skipped
// text is looked for in all. State 0 is the first context's start.
bool lexicon_dfa_in_contexts(pool *memory, const grammar *rules, size_t most_states,
                             const bitset *contexts, size_t count, dfa *result, int32_t *starts);

#endif
