#include "cli/commands.h"
#include "cli/parse_input.h"
#include "grammar/protocol.h"
#include "report/parse_report.h"
#include "support/diagnostic.h"

// A derivation has a line for each node, and each line can be as long as the input.
enum { LONGEST_DERIVATION = 20000, LONGEST_TRACE = 1000000 };

static bool add_details(const invocation *call, output_format format, parse_report *report) {
    sequence tokens = sequence_of(&report->input->tokens);
    report->shows_actions = option_given(call, "--actions");
    report->shows_tree =
        option_given(call, "--tree") || format == FORMAT_DOT || format == FORMAT_SVG;
    if (option_given(call, "--trace")) {
        parse_steps *trace = POOL_NEW(call->memory, parse_steps, 1);
        *trace = replay_parse(report->parsed, tokens, report->outcome->refused);
        report->trace = trace;
        if (!trace->is_complete || trace->steps.count > LONGEST_TRACE) {
            return report_error(
                "the trace passes the limit of %d steps, or of %d with stack entries",
                LONGEST_TRACE, STEPS_MOST);
        }
        if (report->parsed->given != report->written) {
            report_note("the trace is of the grammar rewritten for LL(1), which 'thimble grammar "
                        "--fix' prints");
        }
    }
    if ((!report->shows_tree && report->derivations == 0) || report->outcome->errors.count != 0) {
        return true;
    }
    if (report->written->is_stream) {
        report->written = stream_of_sentences(report->written);
    }
    return find_tree(report->parsed, report->written, tokens, &report->tree) &&
           (report->derivations == 0 || report->tree.count <= LONGEST_DERIVATION ||
            report_error("a derivation has a limit of %d symbols in its tree", LONGEST_DERIVATION));
}

// A stream's trace ends at its first error, and so must the input that the trace shows.
static void drop_tokens_after_error(parsed_input *found) {
    if (found->outcome.errors.count != 0) {
        size_t refused = found->outcome.refused;
        th_place token = found->scanned.lexemes.items[refused].place;
        th_place error = found->outcome.errors.items[0].place;
        found->scanned.tokens.count =
            refused + (refused < found->scanned.tokens.count && token.line == error.line &&
                       token.column == error.column);
    }
}

static exit_code run(const invocation *call) {
    output_format format = FORMAT_TEXT;
    parse_report report = {0};
    grammar_operand input;
    parsed_input found;
    size_t stack_size = 0;
    if (!option_format(call, "text|markdown|json|dot|svg", &format) ||
        !option_choices(call, "--derivation", DERIVATION_CHOICES, &report.derivations) ||
        !option_number(call, "--stack", 1, MOST_STACK, &stack_size) ||
        !read_runnable_grammar(call, true, &input) ||
        (report.parsed = prepare_parser(&input)) == NULL ||
        !parse_input(call, &input, report.parsed, stack_size, &found)) {
        return EXIT_CANNOT_ANSWER;
    }
    const grammar *rules = input.whole;
    if (rules->is_stream) {
        drop_tokens_after_error(&found);
    }
    report.written = input.useful;
    report.input = &found.scanned;
    report.outcome = &found.outcome;
    bool is_printed = add_details(call, format, &report);
    input_errors_report(&found.text, &found.outcome.errors, rules->is_stream);
    if (found.outcome.has_given_up) {
        report_note("parsing stops at the limit of %d syntax errors", MOST_SYNTAX_ERRORS);
    }
    suggest_contextual(&input, report.parsed, &found);
    // Under %levels or in a %stream, nesting too deep is a fault of the text.
    bool lacks_stack =
        found.outcome.is_too_deep && !rules->is_stream && (stack_size != 0 || rules->levels == 0);
    if (!is_printed || !parse_report_print(&report, format) || lacks_stack) {
        return EXIT_CANNOT_ANSWER;
    }
    return found.outcome.errors.count == 0 ? EXIT_YES : EXIT_NO;
}

const command parse_command = {
    .name = "parse",
    .usage = "GRAMMAR [FILE]",
    .summary = "parse a text with the tables that a device would get",
    .examples =
        "echo '9-5-2' | thimble parse examples/calc.grammar --actions\n"
        "echo 'i+i*i' | thimble parse examples/operators.grammar --method slr --trace\n"
        "echo '2^-3*4' | thimble parse examples/calc.grammar --tree --format svg > tree.svg\n",
    .options =
        (const option[]){
            METHOD_OPTION,
            {"--trace", NULL, "print each step's stack, input and action"},
            {"--tree", NULL, "print the parse tree, in terms of the rules as written"},
            {"--derivation", "WAY,...", "leftmost or rightmost: print that derivation"},
            {"--actions", NULL, "print each action that fires, with the last token's text"},
            {"--format", "FORMAT", "text, markdown or json; dot or svg for the tree"},
            {"--stack", "BYTES", "give the parser only this much stack, as a device would"},
            OPTIMIZE_OPTION,
            SYMBOLS_OPTION,
            MAX_STATES_OPTION,
            {0},
        },
    .fewest_operands = 1,
    .most_operands = 2,
    .run = run,
};
