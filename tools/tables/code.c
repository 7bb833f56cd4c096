#include "tables/code.h"

#include "grammar/lexicon.h"
#include "support/diagnostic.h"

static bool make_scanner(pool *memory, direct_code *code, size_t most_states) {
    const code_parser *parser = &code->parser;
    size_t count = code->rules->is_contextual ? parser->contexts.count : 1;
    int32_t *starts = POOL_NEW(memory, int32_t, count);
    dfa automaton;
    if (code->rules->is_contextual
            ? !lexicon_dfa_in_contexts(memory, code->rules, most_states, parser->contexts.items,
                                       count, &automaton, starts)
            : !lexicon_dfa(memory, code->rules, most_states, &automaton)) {
        return false;
    }
    return code_scanner_build(memory, &automaton, starts, count, &code->scanner) ||
           report_error("direct code has a limit of %d states in the scanner; " CODE_TRY_TABLES,
                        CODE_MOST_SCANNER_STATES);
}

static bool only_ends_tokens(const code_scanner *scanner, unsigned byte) {
    bool ends_one = false;
    for (size_t i = 0; i < scanner->states.count; i++) {
        int32_t next = scanner->states.items[i].next[byte];
        const scan_state *to = next != DFA_DEAD ? &scanner->states.items[next] : NULL;
        if (to != NULL && !is_surely_skipped(to->accept)) {
            if (!to->is_leaf) {
                return false;
            }
            ends_one = true;
        }
    }
    return ends_one;
}

bool direct_code_make(const analysis *parsed, const grammar *rules, size_t most_states,
                      direct_code *result) {
    pool *memory = rules->memory;
    ll1_moves moves;
    *result = (direct_code){.rules = rules};
    if (!ll1_moves_find(memory, &parsed->ll1, &moves)) {
        return false;
    }
    if (!code_parser_build(memory, &moves, &result->parser) ||
        !make_scanner(memory, result, most_states)) {
        return false;
    }
    for (size_t i = 0; i < result->parser.routes.count; i++) {
        if (result->parser.routes.items[i].pushes.count != 0) {
            result->entry_size = result->parser.states.count > UINT8_MAX + 1 ? 2 : 1;
        }
    }
    result->counts_lines_late =
        !has_counted_tokens(rules) && only_ends_tokens(&result->scanner, '\n');
    // Each entry stands for at least one unfinished rule, so the bound for those holds.
    if (result->entry_size != 0) {
        result->stack = stack_bound_top_down(moves.sets, result->entry_size, false);
        result->stack.base += result->parser.pushes_early ? result->entry_size : 0;
    }
    return true;
}
