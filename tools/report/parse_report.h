// What `thimble scan` and `thimble parse` print.
#ifndef REPORT_PARSE_REPORT_H
#define REPORT_PARSE_REPORT_H

#include "grammar/recognise.h"
#include "grammar/steps.h"
#include "report/json.h"
#include "report/page.h"

#define DERIVATION_CHOICES "leftmost|rightmost"
enum { SHOW_LEFTMOST = 1, SHOW_RIGHTMOST = 2 };

typedef struct {
    const grammar *written;
    const analysis *parsed;
    const scanned_text *input;
    const recognition *outcome;

    // The parts to print. With none, the verdict is printed.
    bool shows_actions;
    const parse_steps *trace;
    bool shows_tree;
    unsigned derivations;
    parse_tree tree; // empty if the input is rejected
} parse_report;

// Reports a failure.
bool parse_report_print(const parse_report *report, output_format format);

void trace_print(page *out, const parse_report *report);
void trace_json(json_writer *json, const parse_report *report);

// With `only_names`, each distinct text of the tokens that have %token rules, once.
// `only_token` may be NO_INDEX.
void tokens_print(const grammar *rules, const scanned_text *input, bool only_names,
                  symbol only_token, output_format format);

// The first errors or all, each with its line and a caret, on standard error.
void input_errors_report(const source *text, const error_list *errors, bool shows_all);
void input_errors_json(json_writer *json, const error_list *errors);

#endif
