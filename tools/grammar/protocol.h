// What %stream and %counted ask of a grammar's rules.
#ifndef GRAMMAR_PROTOCOL_H
#define GRAMMAR_PROTOCOL_H

#include "grammar/analysis.h"

// The analysis that the parser is made from: `sentence` itself, or under %stream that of its
// grammar with one more nonterminal, the new start. Terminals and actions keep their numbers,
// and `given` stays as it is.
// `sentence` has passed check_conflicts, and `written` is its grammar before any rewriting.
// Reports what the directives cannot do with these rules or this method, and gives null.
const analysis *analyse_protocol(const analysis *sentence, const grammar *written);

// A %stream's grammar for its parse tree, whose root has the sentences as its children.
const grammar *stream_of_sentences(const grammar *rules);

// Whether the symbols start with a counted token and an action.
bool has_piece_action(const grammar *rules, sequence symbols);

// That analysis as the tables of parse/protocol_tables.h need it, with each counted token twice.
// Only an action that directly follows the second gets the pieces.
const analysis *analyse_with_counted_twice(const analysis *parsed);

#endif
