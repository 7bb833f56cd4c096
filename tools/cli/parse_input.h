// What `thimble parse` and `thimble scan` share: running a grammar's tables on the second operand.
#ifndef CLI_PARSE_INPUT_H
#define CLI_PARSE_INPUT_H

#include "cli/grammar_operand.h"
#include "grammar/recognise.h"

enum { MOST_STACK = 1 << 30 };

typedef struct {
    source text;
    scanned_text scanned;
    recognition outcome;
} parsed_input;

// Direct code gives what the tables do, so the speed layout stands in for it.
bool read_runnable_grammar(const invocation *call, bool needs_rules, grammar_operand *result);

// Both report a failure, but not the errors in the text.

// With the scanner alone, so there is no outcome.
bool scan_input(const invocation *call, const grammar_operand *input, parsed_input *result);

// With a `stack_size` of 0 the stack is as %levels says, or else enough for any text that long.
bool parse_input(const invocation *call, const grammar_operand *input, const analysis *parsed,
                 size_t stack_size, parsed_input *result);

// After the text's errors: says so if %contextual would get the parser past the first.
void suggest_contextual(const grammar_operand *input, const analysis *parsed,
                        const parsed_input *failed);

#endif
