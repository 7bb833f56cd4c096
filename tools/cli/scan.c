#include <string.h>

#include "cli/commands.h"
#include "cli/parse_input.h"
#include "report/parse_report.h"
#include "support/diagnostic.h"

static bool option_token(const invocation *call, const grammar *rules, symbol *result) {
    const char *name = option_value(call, "--token");
    for (symbol token = 1; name != NULL && token < rules->terminals.count; token++) {
        if (strcmp(symbol_name(rules, token), name) == 0) {
            *result = token;
            return true;
        }
    }
    return name == NULL || report_error("the grammar has no token %s", name);
}

// Under %contextual and %counted, only the parser can say which tokens there are.
static bool find_tokens(const invocation *call, const grammar_operand *input, parsed_input *found) {
    bool needs_parser = input->whole->is_contextual;
    for (size_t i = 0; i < input->whole->terminals.count; i++) {
        needs_parser |= is_counted(&input->whole->terminals.items[i]);
    }
    if (!needs_parser) {
        return scan_input(call, input, found);
    }
    const analysis *parsed = prepare_parser(input);
    if (parsed == NULL || !parse_input(call, input, parsed, 0, found)) {
        return false;
    }
    found->scanned.errors = found->outcome.errors;
    return true;
}

static exit_code run(const invocation *call) {
    output_format format = FORMAT_TEXT;
    grammar_operand input;
    symbol only_token = NO_INDEX;
    parsed_input found;
    if (!option_format(call, "text|markdown|json", &format) ||
        !read_runnable_grammar(call, false, &input) ||
        !option_token(call, input.whole, &only_token) || !find_tokens(call, &input, &found)) {
        return EXIT_CANNOT_ANSWER;
    }
    tokens_print(input.whole, &found.scanned, option_given(call, "--names"), only_token, format);
    input_errors_report(&found.text, &found.scanned.errors, false);
    return found.scanned.errors.count == 0 ? EXIT_YES : EXIT_NO;
}

const command scan_command = {
    .name = "scan",
    .usage = "GRAMMAR [FILE]",
    .summary = "list a text's tokens with their places",
    .examples = "echo '0 -12 3.50' | thimble scan examples/numbers.grammar\n"
                "thimble scan examples/c-tokens.grammar main.c --names --token IDENTIFIER\n",
    .options =
        (const option[]){
            {"--names", NULL, "list each distinct text of the %token rules once, with its count"},
            {"--token", "NAME", "list only this token"},
            {"--format", "FORMAT", "text, markdown or json"},
            METHOD_OPTION,
            OPTIMIZE_OPTION,
            SYMBOLS_OPTION,
            MAX_STATES_OPTION,
            {0},
        },
    .fewest_operands = 1,
    .most_operands = 2,
    .run = run,
};
