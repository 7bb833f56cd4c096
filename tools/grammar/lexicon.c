#include "grammar/lexicon.h"

#include <string.h>

#include "automata/minimise.h"
#include "automata/scanner_dfa.h"
#include "support/diagnostic.h"

typedef struct {
    VECTOR(scan_rule) rules;
    VECTOR(size_t) offsets; // of the rules that the user wrote, which come first
    size_t node_count;
} lexicon;

static void add_rule(pool *memory, lexicon *result, regex pattern, symbol token, size_t offset) {
    VECTOR_PUSH(memory, &result->rules, (scan_rule){.pattern = pattern, .token = token});
    VECTOR_PUSH(memory, &result->offsets, offset);
}

static bool make_room(const grammar *rules, lexicon *all, size_t nodes, size_t offset) {
    all->node_count += nodes;
    return all->node_count <= REGEX_MOST_NODES_IN_ALL ||
           report_error_at(rules->text, offset,
                           "with their repeats written out, the tokens pass the limit of %d "
                           "symbols and operators",
                           REGEX_MOST_NODES_IN_ALL);
}

// A literal such as "\n" wins only a tie, so beside one white space is skipped a byte at a time.
static bool skip_white_space(pool *memory, const grammar *rules, lexicon *result) {
    bool has_blank_literal = false;
    for (size_t i = 1; i < rules->terminals.count; i++) {
        const char *literal = rules->terminals.items[i].literal;
        has_blank_literal |= literal != NULL && strspn(literal, " \t\r\n") != 0;
    }
    source text = source_from_string("", has_blank_literal ? "[ \\t\\r\\n]" : "[ \\t\\r\\n]+");
    scan_rule skip = {.token = SCAN_RULE_SKIP};
    regex_options options = {.syntax = REGEX_LEX, .is_token = true};
    bool is_parsed =
        regex_parse(memory, (regex_text){&text, 0, text.length}, &options, &skip.pattern);
    VECTOR_PUSH(memory, &result->rules, skip);
    return is_parsed;
}

static bool collect(pool *memory, const grammar *rules, lexicon *result) {
    for (symbol token = 1; token < rules->terminals.count; token++) {
        terminal each = rules->terminals.items[token];
        if (each.literal != NULL) {
            if (!make_room(rules, result, 2 * each.literal_length, each.offset)) {
                return false;
            }
            add_rule(
                memory, result,
                regex_from_literal(memory, each.literal, each.literal_length, rules->ignores_case),
                token, each.offset);
        }
    }
    regex_options options = {.syntax = REGEX_LEX,
                             .ignore_case = rules->ignores_case,
                             .utf8 = rules->is_utf8,
                             .is_token = true,
                             .definitions = &rules->definitions};
    for (size_t i = 0; i < rules->token_rules.count; i++) {
        token_rule each = rules->token_rules.items[i];
        regex pattern = {0};
        if (!regex_parse(memory, each.pattern, &options, &pattern) ||
            !make_room(rules, result, pattern.count, each.pattern.start)) {
            return false;
        }
        add_rule(memory, result, pattern, each.token, each.pattern.start);
    }
    return rules->token_rules.count != 0 || skip_white_space(memory, rules, result);
}

bool lexicon_check(pool *memory, const grammar *rules) {
    return collect(memory, rules, &(lexicon){0});
}

static void warn_of_idle_rules(const grammar *rules, const lexicon *all) {
    for (size_t i = 0; i < all->offsets.count; i++) {
        if (!all->rules.items[i].can_match) {
            report_warning_at(rules->text, all->offsets.items[i],
                              "this never matches: other rules win all of its text");
        }
    }
}

bool lexicon_dfa(pool *memory, const grammar *rules, size_t most_states, dfa *result) {
    lexicon all = {0};
    if (!collect(memory, rules, &all) ||
        !scanner_dfa(memory, all.rules.items, all.rules.count, most_states, result)) {
        return false;
    }
    warn_of_idle_rules(rules, &all);
    return true;
}

static bool is_looked_for(const scan_rule *rule, bitset context) {
    return rule->token == SCAN_RULE_SKIP || bitset_has(context, rule->token);
}

static bool context_dfa(pool *memory, lexicon *all, bitset context, size_t most_states,
                        dfa *result) {
    scan_rule *chosen = POOL_NEW(memory, scan_rule, all->rules.count);
    size_t count = 0;
    for (size_t i = 0; i < all->rules.count; i++) {
        if (is_looked_for(&all->rules.items[i], context)) {
            chosen[count++] = all->rules.items[i];
        }
    }
    if (!scanner_dfa(memory, chosen, count, most_states, result)) {
        return false;
    }
    for (size_t i = all->rules.count; i-- > 0;) {
        if (is_looked_for(&all->rules.items[i], context)) {
            all->rules.items[i].can_match |= chosen[--count].can_match;
        }
    }
    pool_give_back(memory, chosen);
    return true;
}

bool lexicon_dfa_in_contexts(pool *memory, const grammar *rules, size_t most_states,
                             const bitset *contexts, size_t count, dfa *result, int32_t *starts) {
    pool scratch = {0};
    lexicon all = {0};
    dfa *parts = POOL_NEW(&scratch, dfa, count);
    size_t state_count = 0;
    bool fits = collect(&scratch, rules, &all);
    for (size_t i = 0; fits && i < count; i++) {
        fits = context_dfa(&scratch, &all, contexts[i], most_states, &parts[i]);
        starts[i] = (int32_t)state_count;
        state_count += parts[i].state_count;
        fits = fits && (state_count <= most_states ||
                        report_error("the scanners of all contexts together pass the limit of %zu "
                                     "states; --max-states raises it",
                                     most_states));
    }
    if (fits) {
        dfa joined = dfa_side_by_side(&scratch, parts, count);
        *result = minimise_with_entries(memory, &joined, starts, count);
        warn_of_idle_rules(rules, &all);
    }
    pool_free(&scratch);
    return fits;
}
