#include "cli/commands.h"
#include "cli/grammar_operand.h"
#include "grammar/protocol.h"
#include "report/grammar_report.h"
#include "support/diagnostic.h"

enum {
    MOST_EXPLAINED = 1000,
    ALL_PARTS = SHOW_RULES | SHOW_SETS | SHOW_ITEMS | SHOW_TABLE | SHOW_CONFLICTS
};

static bool print_report(const grammar_report *report, output_format format) {
    if (format == FORMAT_DOT || format == FORMAT_SVG) {
        return grammar_report_draw(report, format);
    }
    if (format == FORMAT_JSON) {
        grammar_report_json(report);
    } else {
        grammar_report_print(report, format);
    }
    return true;
}

static exit_code run(const invocation *call) {
    unsigned parts = ALL_PARTS;
    output_format format = FORMAT_TEXT;
    grammar_operand input;
    if (!option_choices(call, "--show", GRAMMAR_PART_CHOICES, &parts) ||
        !option_format(call, "text|markdown|json|dot|svg", &format) ||
        !read_grammar_operand(call, true, &input)) {
        return EXIT_CANNOT_ANSWER;
    }
    if (parts == SHOW_ITEMS && !is_lr(input.method)) {
        report_error("only --method slr, lalr and lr1 have item sets");
        return EXIT_CANNOT_ANSWER;
    }
    bool fixes = option_given(call, "--fix");
    bool prints_file = fixes && format == FORMAT_TEXT && !option_given(call, "--show");
    fixed_grammar fixed = fixes ? grammar_fix(input.useful) : (fixed_grammar){input.useful, {0}};
    if (prints_file) {
        grammar_print_file(fixed.rules);
    }
    if (!suits_method(fixed.rules, input.method)) {
        return EXIT_NO;
    }
    const analysis *parsed = analyse(fixed.rules, input.method);
    if (parsed == NULL) {
        return EXIT_CANNOT_ANSWER;
    }
    if (!prints_file) {
        grammar_report report = grammar_report_new(fixes ? fixed.rules : input.whole, input.useful,
                                                   parsed, parts, MOST_EXPLAINED);
        if (!print_report(&report, format)) {
            return EXIT_CANNOT_ANSWER;
        }
    }
    if (!fixes && parsed->conflicts.count > input.whole->expected_conflicts) {
        return EXIT_NO;
    }
    return check_conflicts(parsed, input.useful, fixes ? &fixed : NULL) &&
                   analyse_protocol(parsed, input.useful) != NULL
               ? EXIT_YES
               : EXIT_NO;
}

const command grammar_command = {
    .name = "grammar",
    .usage = "[FILE]",
    .summary = "show a grammar's sets, table and conflicts, or rewrite it for LL(1)",
    .examples = "thimble grammar examples/expression.grammar\n"
                "thimble grammar examples/calc.grammar --fix\n"
                "thimble grammar examples/calc.grammar --method lalr --format svg > items.svg\n",
    .options =
        (const option[]){
            METHOD_OPTION,
            {"--fix", NULL, "print the grammar rewritten; with --show or --format, report on that"},
            {"--show", "PART,...", "rules, sets, items, table or conflicts (default all)"},
            {"--format", "FORMAT", "text, markdown or json; dot or svg for items or an ambiguity"},
            SYMBOLS_OPTION,
            {0},
        },
    .most_operands = 1,
    .run = run,
};
