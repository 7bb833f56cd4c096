// What the commands on grammars share: reading one, and making its scanner and parser.
// Each function reports its own failure.
#ifndef CLI_GRAMMAR_OPERAND_H
#define CLI_GRAMMAR_OPERAND_H

#include "cli/regex_operand.h"
#include "grammar/analysis.h"
#include "grammar/fix.h"
#include "report/format.h"
#include "scan/matcher.h"
#include "scan/scanner.h"
#include "tables/protocol_tables.h"

// clang-format off
#define METHOD_OPTION \
    {"--method", "M", "ll1 (default), slr, lalr, lr1, precedence or descent"}
#define SYMBOLS_OPTION \
    {"--symbols", "STYLE", "words or letters: how to read rules that have no spaces"}
#define OPTIMIZE_OPTION \
    {"--optimize", "GOAL", "speed (default) or size: the layout of the tables"}
// clang-format on

typedef struct {
    parse_method method;
    table_layout layout;
    const grammar *whole;
    const grammar *useful; // null if the file has only token rules
} grammar_operand;

// Reads the first operand, and warns of symbols that are of no use.
bool read_grammar_operand(const invocation *call, bool needs_rules, grammar_operand *result);

// Reports a start symbol that derives no sentence, and then returns false.
bool warn_of_useless_symbols(const grammar *rules, const grammar *useful);

// `allowed` is a list such as "text|json".
bool option_format(const invocation *call, const char *allowed, output_format *result);

// A grammar and a text cannot both come from standard input.
bool load_input_operand(const invocation *call, source *result);

// The analysis that a parser is made from. LL(1) gets the grammar rewritten if it needs that,
// and a %stream its rule. Conflicts past %expect are explained, and give null.
const analysis *prepare_parser(const grammar_operand *input);

// Reports a grammar that the method cannot take at all.
bool suits_method(const grammar *rules, parse_method method);

// Explains what keeps a parser from being made, and returns false; or returns true.
// `fixed` is null if the grammar is as written.
bool check_conflicts(const analysis *parsed, const grammar *written, const fixed_grammar *fixed);

bool prepare_scanner(const invocation *call, const grammar_operand *input, th_scan_tables *result);

// The scanner and the parser of a protocol grammar.
bool prepare_protocol(const invocation *call, const grammar_operand *input, const analysis *parsed,
                      packed_protocol *result);

// For --regex.
bool prepare_matcher(const invocation *call, table_layout layout, th_match_tables *result);

#endif
