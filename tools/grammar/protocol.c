#include "grammar/protocol.h"

#include "support/diagnostic.h"

// The empty production comes first, so that the end of the input is never an empty sentence.
static void add_stream_rule(grammar *rules, bool recurses_left) {
    pool *memory = rules->memory;
    sequence once = sequence_single(memory, nonterminal_symbol(rules->start));
    rules->start = grammar_derive_nonterminal(rules, rules->start, "_stream");
    sequence again = sequence_single(memory, nonterminal_symbol(rules->start));
    production rule = {.left = rules->start,
                       .offset = rules->nonterminals.items[rules->start].offset,
                       .number = rules->productions.items[rules->productions.count - 1].number + 1};
    grammar_add_production(rules, rule);
    rule.number++;
    rule.right =
        recurses_left ? sequence_join(memory, again, once) : sequence_join(memory, once, again);
    grammar_add_production(rules, rule);
}

static grammar *with_stream_rule(const grammar *rules, bool recurses_left) {
    grammar *stream = POOL_NEW(rules->memory, grammar, 1);
    *stream = grammar_without_productions(rules);
    for (size_t i = 0; i < rules->productions.count; i++) {
        grammar_add_production(stream, rules->productions.items[i]);
    }
    add_stream_rule(stream, recurses_left);
    return stream;
}

const grammar *stream_of_sentences(const grammar *rules) {
    grammar *stream = with_stream_rule(rules, true);
    uint32_t list = stream->start;
    stream->start = grammar_derive_nonterminal(stream, rules->start, "_stream");
    nonterminal *names = stream->nonterminals.items;
    names[stream->start].name = names[list].name;
    names[list].is_helper = true;
    production root = stream->productions.items[stream->productions.count - 1];
    root.left = stream->start;
    root.right = sequence_before(root.right, 1);
    root.number++;
    grammar_add_production(stream, root);
    return stream;
}

static size_t count_rival_reductions(const analysis *parsed) {
    size_t count = 0;
    for (size_t i = 0; i < parsed->conflicts.count; i++) {
        count += parsed->conflicts.items[i].kind == CONFLICT_REDUCE_REDUCE;
    }
    return count;
}

// Under LR, "taking a token wins" settles a choice only between a shift and a reduction.
static const analysis *analyse_stream(const analysis *sentence) {
    const grammar *rules = sentence->given;
    nonterminal start = rules->nonterminals.items[rules->start];
    bool is_bottom_up = is_lr(sentence->method);
    if (is_bottom_up && sentence->sets.nullable[rules->start]) {
        report_error_at(rules->text, start.offset,
                        "%s can be empty, so under %%stream an LR parser would loop; make it one "
                        "sentence, or use '--method ll1'",
                        start.name);
        return NULL;
    }
    const analysis *found = analyse(with_stream_rule(rules, is_bottom_up), sentence->method);
    if (found == NULL) {
        return NULL;
    }
    if (count_rival_reductions(found) > count_rival_reductions(sentence)) {
        report_error_at(rules->text, start.offset,
                        "under %%stream an LR parser cannot tell where one %s ends and the next "
                        "begins; end it with a token, or use '--method ll1'",
                        start.name);
        return NULL;
    }
    analysis *result = POOL_NEW(rules->memory, analysis, 1);
    *result = *found;
    result->given = rules;
    result->conflicts = sentence->conflicts;
    return result;
}

static bool is_counted_symbol(const grammar *rules, symbol which) {
    return is_terminal(which) && is_counted(&rules->terminals.items[which]);
}

bool has_piece_action(const grammar *rules, sequence symbols) {
    return symbols.count > 1 && is_counted_symbol(rules, symbols.items[0]) &&
           is_action(symbols.items[1]);
}

// Where no action follows, the second is inside a nonterminal of its own: the speed layout joins
// the ends of rules, and so could put another rule's action right after it.
static sequence with_counted_twice(grammar *rules, production rule, uint32_t *wrappers) {
    symbol_list right = {0};
    for (size_t i = 0; i < rule.right.count; i++) {
        symbol each = rule.right.items[i];
        VECTOR_PUSH(rules->memory, &right, each);
        if (!is_counted_symbol(rules, each)) {
            continue;
        }
        if (wrappers != NULL && !has_piece_action(rules, sequence_from(rule.right, i))) {
            if (wrappers[each] == NO_INDEX) {
                wrappers[each] = grammar_derive_nonterminal(rules, rule.left, "_piece");
            }
            each = nonterminal_symbol(wrappers[each]);
        }
        VECTOR_PUSH(rules->memory, &right, each);
    }
    return sequence_of(&right);
}

// The productions keep their numbers.
const analysis *analyse_with_counted_twice(const analysis *parsed) {
    const grammar *rules = parsed->given;
    pool *memory = rules->memory;
    grammar *doubled = POOL_NEW(memory, grammar, 1);
    *doubled = grammar_without_productions(rules);
    uint32_t *wrappers = indexes_new(memory, rules->terminals.count);
    bool has_counted = false;
    for (size_t number = 0; number < rules->productions.count; number++) {
        production rule = rules->productions.items[number];
        rule.right = with_counted_twice(doubled, rule, is_lr(parsed->method) ? NULL : wrappers);
        has_counted |= rule.right.count != rules->productions.items[number].right.count;
        grammar_add_production(doubled, rule);
    }
    if (rules->is_stream) {
        add_stream_rule(doubled, is_lr(parsed->method));
    }
    for (symbol token = 0; token < rules->terminals.count; token++) {
        if (wrappers[token] != NO_INDEX) {
            grammar_add_production(doubled, (production){.left = wrappers[token],
                                                         .right = sequence_single(memory, token)});
        }
    }
    return has_counted ? analyse(doubled, parsed->method) : parsed;
}

static symbol first_counted(const grammar *rules, bitset tokens) {
    BITSET_FOR_EACH(token, tokens) {
        if (is_counted(&rules->terminals.items[token])) {
            return (symbol)token;
        }
    }
    return NO_INDEX;
}

// The tokens can all come next at one place in the input.
static bool check_alone(const grammar *rules, bitset tokens, size_t offset) {
    symbol counted = first_counted(rules, tokens);
    BITSET_FOR_EACH(token, tokens) {
        if (counted != NO_INDEX && token != counted) {
            return report_error_at(rules->text, offset,
                                   "%s is %%counted, so nothing else may come where it can; here "
                                   "%s can",
                                   symbol_name(rules, counted),
                                   terminal_phrase(rules, (symbol)token));
        }
    }
    return true;
}

// Every choice of a top-down parser is within one nonterminal.
static bool check_choices(const analysis *parsed) {
    const grammar *rules = parsed->rules;
    const grammar_sets *sets = &parsed->sets;
    bitset tokens = bitset_new(rules->memory, rules->terminals.count);
    for (size_t row = 0; row < rules->nonterminals.count; row++) {
        bitset_clear(tokens);
        if (bitset_add_all(tokens, sets->first[row]) && sets->nullable[row]) {
            bitset_add_all(tokens, sets->follow[row]);
        }
        if (!check_alone(rules, tokens, rules->nonterminals.items[row].offset)) {
            return false;
        }
    }
    return true;
}

// The pieces need their action before the parser could see which of several rules it is in.
static bool check_piece_action(const analysis *parsed, size_t state, bool only_reduces) {
    const grammar *given = parsed->given;
    const lr_state *within = &parsed->automaton.states.items[state];
    for (size_t i = 0; !only_reduces && i < within->kernel_count; i++) {
        item core = parsed->automaton.items.items[within->first_item + i].core;
        if (core.dot == 0 || core.production >= given->productions.count) {
            continue;
        }
        production rule = given->productions.items[core.production];
        if (has_piece_action(given, sequence_from(rule.right, core.dot - 1))) {
            return report_error_at(given->text, rule.offset,
                                   "an LR parser cannot tell at once that this action gets the "
                                   "bytes of %s; put it directly after that in each such rule",
                                   symbol_name(given, rule.right.items[core.dot - 1]));
        }
    }
    return true;
}

static bool check_states(const analysis *parsed) {
    const grammar *rules = parsed->rules;
    bitset tokens = bitset_new(rules->memory, rules->terminals.count);
    for (size_t state = 0; state < parsed->automaton.states.count; state++) {
        bool only_reduces = false;
        lr_default_reduction(&parsed->lr, state, &only_reduces);
        bitset_clear(tokens);
        for (symbol token = 0; !only_reduces && token < rules->terminals.count; token++) {
            unsigned kind = lr_cell(&parsed->lr, state, token).kind;
            if (kind != LR_BLANK && kind != LR_FORBIDDEN) {
                bitset_add(tokens, token);
            }
        }
        item first =
            parsed->automaton.items.items[parsed->automaton.states.items[state].first_item].core;
        if (!check_alone(rules, tokens, rules->productions.items[first.production].offset) ||
            !check_piece_action(parsed, state, only_reduces)) {
            return false;
        }
    }
    return true;
}

// Each counted token with the action directly after it, or NO_INDEX; and a rule that has the pair.
typedef struct {
    name_table pairs;
    VECTOR(size_t) offsets;
} piece_actions;

static piece_actions find_piece_actions(const grammar *rules, bool warns) {
    piece_actions found = {0};
    for (size_t number = 0; number < rules->productions.count; number++) {
        production rule = rules->productions.items[number];
        for (size_t i = 0; i < rule.right.count; i++) {
            symbol token = rule.right.items[i];
            if (!is_counted_symbol(rules, token)) {
                continue;
            }
            bool has_action = has_piece_action(rules, sequence_from(rule.right, i));
            symbol pair[] = {token, has_action ? rule.right.items[i + 1] : NO_INDEX};
            if (sequence_intern(rules->memory, &found.pairs, (sequence){pair, 2}) ==
                found.offsets.count) {
                VECTOR_PUSH(rules->memory, &found.offsets, rule.offset);
            }
            if (warns && i + 1 == rule.right.count) {
                report_warning_at(rules->text, rule.offset,
                                  "%s ends this rule, so no action gets its bytes; only one "
                                  "directly after it would",
                                  symbol_name(rules, token));
            }
        }
    }
    return found;
}

static bool check_pairs_are_in(const grammar *rules, const piece_actions *some,
                               const piece_actions *others) {
    for (size_t i = 0; i < some->offsets.count; i++) {
        name_entry pair = some->pairs.names.items[i];
        if (name_table_find(&others->pairs, pair.bytes, pair.length) == NAME_NOT_FOUND) {
            return report_error_at(
                rules->text, some->offsets.items[i],
                "rewriting this for LL(1) would change which action gets the "
                "bytes of %s; put the same action directly after it in each rule",
                symbol_name(rules, sequence_interned(&some->pairs, i).items[0]));
        }
    }
    return true;
}

static bool check_counted(const analysis *parsed, const grammar *written) {
    piece_actions before = find_piece_actions(written, true);
    piece_actions after = find_piece_actions(parsed->given, false);
    return before.offsets.count == 0 ||
           ((is_lr(parsed->method) ? check_states : check_choices)(parsed) &&
            check_pairs_are_in(written, &before, &after) &&
            check_pairs_are_in(written, &after, &before));
}

const analysis *analyse_protocol(const analysis *sentence, const grammar *written) {
    const char *directive = protocol_directive(written);
    if (directive == NULL) {
        return sentence;
    }
    if (sentence->method == METHOD_PRECEDENCE || sentence->method == METHOD_DESCENT) {
        report_error("'--method %s' cannot take %s: %s; use ll1 or an LR method",
                     sentence->method == METHOD_DESCENT ? "descent" : "precedence", directive,
                     sentence->method == METHOD_DESCENT
                         ? "its functions cannot be asked what comes next, or be started anew"
                         : "its relations cannot tell which tokens come next");
        return NULL;
    }
    const analysis *parsed = written->is_stream ? analyse_stream(sentence) : sentence;
    return parsed != NULL && check_counted(parsed, written) ? parsed : NULL;
}
