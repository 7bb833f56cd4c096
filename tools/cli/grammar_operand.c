#include "cli/grammar_operand.h"

#include <string.h>

#include "automata/matcher_dfa.h"
#include "grammar/lexicon.h"
#include "grammar/protocol.h"
#include "grammar/read.h"
#include "report/grammar_report.h"
#include "support/diagnostic.h"
#include "tables/dfa_tables.h"

enum { MOST_COMPLAINTS = 10, MOST_WARNINGS = 100, MOST_PRODUCTIONS_FOR_HINTS = 500 };

bool warn_of_useless_symbols(const grammar *rules, const grammar *useful) {
    grammar_sets sets = sets_compute(rules->memory, rules);
    nonterminal start = rules->nonterminals.items[rules->start];
    if (!sets.productive[rules->start]) {
        return report_error_at(rules->text, start.offset,
                               "%s derives no sentence: none of its rules ever comes to an end",
                               start.name);
    }
    size_t count = 0;
    for (size_t i = 0; i < rules->nonterminals.count; i++) {
        nonterminal each = rules->nonterminals.items[i];
        if (useful->nonterminals.items[i].productions.count != 0 || each.is_helper ||
            count++ >= MOST_WARNINGS) {
            continue;
        }
        if (!sets.productive[i]) {
            report_warning_at(rules->text, each.offset,
                              "%s is unproductive: it derives no sentence", each.name);
        }
        if (sets.productive[i] || !sets.reachable[i]) {
            report_warning_at(rules->text, each.offset, "%s is unreachable from %s%s", each.name,
                              start.name,
                              sets.reachable[i] ? ", but through unproductive rules" : "");
        }
    }
    if (count > MOST_WARNINGS) {
        report_note("%zu more nonterminals are of no use", count - MOST_WARNINGS);
    }
    return true;
}

bool read_grammar_operand(const invocation *call, bool needs_rules, grammar_operand *result) {
    int method = METHOD_LL1;
    int layout = LAYOUT_SPEED;
    int symbols = SYMBOLS_AUTO;
    source *text = POOL_NEW(call->memory, source, 1);
    grammar *rules = POOL_NEW(call->memory, grammar, 2);
    if (!option_choice(call, "--method", METHOD_CHOICES, &method) ||
        !option_choice(call, "--optimize", PARSER_LAYOUT_CHOICES, &layout) ||
        !option_choice(call, "--symbols", SYMBOL_STYLE_CHOICES, &symbols) ||
        !source_load_text(call->memory, operand(call, 0), text) ||
        !grammar_read(call->memory, text,
                      (read_options){symbols, !is_top_down(method), !needs_rules}, rules) ||
        !lexicon_check(call->memory, rules)) {
        return false;
    }
    *result = (grammar_operand){method, layout, rules, NULL};
    if (rules->productions.count == 0) {
        return true;
    }
    rules[1] = grammar_useful_part(rules);
    result->useful = &rules[1];
    return warn_of_useless_symbols(rules, result->useful);
}

bool option_format(const invocation *call, const char *allowed, output_format *result) {
    int format = FORMAT_TEXT;
    bool is_fine = option_choice(call, "--format", allowed, &(int){0}) &&
                   option_choice(call, "--format", FORMAT_CHOICES, &format);
    *result = format;
    return is_fine;
}

bool load_input_operand(const invocation *call, source *result) {
    const char *path = operand(call, 1);
    if (strcmp(operand(call, 0), "-") == 0 && (path == NULL || strcmp(path, "-") == 0)) {
        return report_error("the grammar and the text cannot both be standard input");
    }
    return source_load_bytes(call->memory, path, result);
}

bool suits_method(const grammar *rules, parse_method method) {
    remark obstacle = method == METHOD_PRECEDENCE ? operator_obstacle(rules) : (remark){0};
    return obstacle.text == NULL ||
           report_error_at(rules->text, obstacle.offset,
                           "operator precedence needs an operator grammar, and %s", obstacle.text);
}

// A nonterminal on which the parser would loop, whatever %expect says; or NO_INDEX.
static uint32_t find_loop(const analysis *parsed) {
    return is_top_down(parsed->method) ? find_left_recursion(&parsed->sets)
                                       : find_cycle(&parsed->sets);
}

static bool is_clean(const analysis *parsed) {
    return parsed != NULL && parsed->conflicts.count == 0 && find_loop(parsed) == NO_INDEX;
}

static void suggest_a_way_out(const analysis *parsed, const grammar *written, bool is_fixed) {
    if (written->productions.count > MOST_PRODUCTIONS_FOR_HINTS) {
        return;
    }
    if (is_fixed && written->actions.count != 0) {
        grammar plain = grammar_without_actions(written);
        if (is_clean(analyse(grammar_fix(&plain).rules, METHOD_LL1))) {
            report_note("the actions are in the way: factoring would have to move one across a "
                        "terminal; put it after the symbols that the rules share");
        }
    }
    if (parsed->method != METHOD_LALR && parsed->method != METHOD_LR1 &&
        is_clean(analyse(written, METHOD_LALR))) {
        report_note("the grammar is LALR(1), so '--method lalr' takes it");
    }
}

bool check_conflicts(const analysis *parsed, const grammar *written, const fixed_grammar *fixed) {
    size_t count = parsed->conflicts.count;
    size_t expected = written->expected_conflicts;
    uint32_t loop = find_loop(parsed);
    if (count <= expected && loop == NO_INDEX) {
        return true;
    }
    if (count > expected) {
        grammar_report report =
            grammar_report_new(parsed->given, written, parsed, SHOW_CONFLICTS, MOST_COMPLAINTS);
        grammar_report_complain(&report);
    }
    for (size_t i = 0; fixed != NULL && i < fixed->obstacles.count && i < MOST_COMPLAINTS; i++) {
        report_note_at(written->text, fixed->obstacles.items[i].offset, "%s",
                       fixed->obstacles.items[i].text);
    }
    if (count <= expected) {
        nonterminal looping = parsed->rules->nonterminals.items[loop];
        return report_error_at(
            written->text, looping.offset, "%s %s, so a parser would loop", looping.name,
            is_top_down(parsed->method) ? "is left-recursive" : "derives itself");
    }
    report_error("the grammar is not %s%s: it has %zu conflict%s%s", method_class(parsed->method),
                 fixed ? ", even rewritten" : "", count, count == 1 ? "" : "s",
                 expected ? text_format(written->memory, ", and %%expect allows %zu", expected)
                          : "");
    suggest_a_way_out(parsed, written, fixed != NULL);
    return false;
}

const analysis *prepare_parser(const grammar_operand *input) {
    const analysis *parsed =
        suits_method(input->useful, input->method) ? analyse(input->useful, input->method) : NULL;
    bool needs_fix = parsed != NULL && is_top_down(input->method) && !is_clean(parsed);
    fixed_grammar fixed = {0};
    if (needs_fix) {
        fixed = grammar_fix(input->useful);
        parsed = analyse(fixed.rules, input->method);
    }
    return parsed != NULL && check_conflicts(parsed, input->useful, needs_fix ? &fixed : NULL)
               ? analyse_protocol(parsed, input->useful)
               : NULL;
}

bool prepare_scanner(const invocation *call, const grammar_operand *input, th_scan_tables *result) {
    size_t most_states = DFA_DEFAULT_MOST_STATES;
    dfa automaton;
    return option_most_states(call, &most_states) &&
           lexicon_dfa(call->memory, input->whole, most_states, &automaton) &&
           scan_tables_pack(call->memory, &automaton, input->layout, result);
}

bool prepare_protocol(const invocation *call, const grammar_operand *input, const analysis *parsed,
                      packed_protocol *result) {
    size_t most_states = DFA_DEFAULT_MOST_STATES;
    return option_most_states(call, &most_states) &&
           protocol_pack(parsed, input->whole, input->layout, most_states, result);
}

bool prepare_matcher(const invocation *call, table_layout layout, th_match_tables *result) {
    if (operand(call, 0) != NULL) {
        return report_error("give a grammar or --regex, not both");
    }
    size_t most_states = DFA_DEFAULT_MOST_STATES;
    regex pattern;
    dfa automaton;
    return option_most_states(call, &most_states) &&
           read_regex_operand(call, "<regex>", option_value(call, "--regex"), &pattern) &&
           matcher_dfa(call->memory, &pattern, most_states, &automaton) &&
           match_tables_pack(call->memory, &automaton, layout, result);
}
