// Tells which layout suits an LL(1) grammar, by making each.
#ifndef CLI_LAYOUT_ADVICE_H
#define CLI_LAYOUT_ADVICE_H

#include "cli/grammar_operand.h"

// `parsed` is from prepare_parser. A layout that the grammar is too large for is left out.
void print_layout_advice(const grammar *rules, const analysis *parsed);

#endif
