#include "tables/protocol_tables.h"

#include <string.h>

#include "grammar/lexicon.h"
#include "grammar/protocol.h"
#include "support/diagnostic.h"
#include "tables/expectations.h"

// A state in which the driver may wait for a token.
typedef struct {
    size_t distance; // in bytes, from the parser's cells
    uint32_t piece_action;
} driver_state;

typedef struct {
    pool *memory;
    const grammar *rules;
    packed_protocol *result;
    VECTOR(driver_state) states;
    expectations expected;
    int32_t *starts;  // of the DFA, for each expected set
    uint32_t *counts; // for each token, the count that it sets, from 1
    name_table context_rules;
    index_list choices;
} packer;

static void set_halves(th_halves halves, int64_t whole) {
    halves[0] = (uint16_t)(uint32_t)whole;
    halves[1] = (uint16_t)((uint32_t)whole >> 16);
}

static void pack_values(packer *state) {
    const grammar *rules = state->rules;
    th_protocol_tables *tables = &state->result->tables;
    state->counts = POOL_NEW(state->memory, uint32_t, rules->terminals.count);
    for (size_t token = 0; token < rules->terminals.count; token++) {
        symbol count = rules->terminals.items[token].counted.count;
        if (count != END_OF_INPUT && state->counts[count] == 0) {
            state->counts[count] = ++tables->count_count;
        }
    }
    VECTOR(th_value_rule) found = {0};
    for (size_t token = 0; token < rules->terminals.count; token++) {
        token_value value = rules->terminals.items[token].value;
        th_value_rule rule = {.form = (uint16_t)value.form,
                              .places = (int16_t)value.places,
                              .count = (uint16_t)state->counts[token]};
        set_halves(rule.least, value.least);
        set_halves(rule.spread, value.most - value.least);
        size_t same = 0;
        while (same < found.count && memcmp(&found.items[same], &rule, sizeof rule) != 0) {
            same++;
        }
        if (value.form != TH_VALUE_NONE && same == found.count) {
            VECTOR_PUSH(state->memory, &found, rule);
        }
        VECTOR_PUSH(state->memory, &state->choices,
                    value.form == TH_VALUE_NONE ? 0 : (uint32_t)same + 1);
    }
    tables->value_rules = found.items;
    state->result->value_rule_count = found.count;
}

// The action + 1, if the symbols start with a counted token and an action.
static uint32_t piece_action_of(const grammar *rules, sequence symbols) {
    bool has_one = symbols.count > 1 && has_piece_action(rules, symbols);
    return has_one ? symbol_index(symbols.items[1]) + 1 : 0;
}

static bool find_top_down_states(packer *state, const analysis *parsed, bitset of_interest) {
    const packed_parser *parser = &state->result->parser;
    sequence *rests = POOL_NEW(state->memory, sequence, parser->waits.count);
    for (size_t i = 0; i < parser->waits.count; i++) {
        rests[i] = parser->waits.items[i].rest;
        VECTOR_PUSH(state->memory, &state->states,
                    (driver_state){parser->waits.items[i].cell * parser_cell_size(parser),
                                   piece_action_of(state->rules, rests[i])});
    }
    state->result->tables.state_shift = parser->cells == CELLS_BYTES ? 0 : 3;
    ll1_moves moves;
    return ll1_moves_find(state->memory, &parsed->ll1, &moves) &&
           expectations_top_down(&moves, rests, parser->waits.count, of_interest, &state->expected);
}

static bool find_bottom_up_states(packer *state, const analysis *parsed, bitset of_interest) {
    const lr_automaton *automaton = &parsed->automaton;
    enum { STATE_SHIFT = 2 }; // two cells of two bytes
    for (size_t number = 0; number < automaton->states.count; number++) {
        item first = automaton->items.items[automaton->states.items[number].first_item].core;
        // Only the rules as given have all their actions as actions.
        sequence rule = first.production < parsed->given->productions.count
                            ? parsed->given->productions.items[first.production].right
                            : (sequence){0};
        VECTOR_PUSH(state->memory, &state->states,
                    (driver_state){number << STATE_SHIFT,
                                   piece_action_of(state->rules, sequence_from(rule, first.dot))});
    }
    state->result->tables.state_shift = STATE_SHIFT;
    return expectations_bottom_up(&parsed->lr, of_interest, &state->expected);
}

static bool find_states(packer *state, const analysis *parsed) {
    const grammar *rules = state->rules;
    bitset of_interest = bitset_new(state->memory, rules->terminals.count);
    bool has_any = false;
    for (size_t token = 1; token < rules->terminals.count; token++) {
        if (rules->is_contextual || is_counted(&rules->terminals.items[token])) {
            has_any |= bitset_add(of_interest, token);
        }
    }
    return !has_any || (is_lr(parsed->method) ? find_bottom_up_states
                                              : find_top_down_states)(state, parsed, of_interest);
}

static bool pack_scanner(packer *state, table_layout layout, size_t most_states) {
    size_t count = state->expected.sets.count;
    state->starts = POOL_NEW(state->memory, int32_t, count + 1);
    dfa scanner;
    return (state->rules->is_contextual && count != 0
                ? lexicon_dfa_in_contexts(state->memory, state->rules, most_states,
                                          state->expected.sets.items, count, &scanner,
                                          state->starts)
                : lexicon_dfa(state->memory, state->rules, most_states, &scanner)) &&
           protocol_pack_dfa(state->rules, &scanner, layout, state->starts, count + 1,
                             &state->result->tables);
}

static uint32_t add_context_rule(packer *state, th_context_rule rule) {
    return state->result->tables.dfa.first_leaf +
           (uint32_t)name_table_add(state->memory, &state->context_rules, &rule, sizeof rule);
}

static uint32_t context_of_set(packer *state, uint32_t set, uint32_t piece_action) {
    const grammar *rules = state->rules;
    BITSET_FOR_EACH(token, state->expected.sets.items[set]) {
        counted_length length = rules->terminals.items[token].counted;
        if (length.count != END_OF_INPUT) {
            th_context_rule rule = {
                .token = (uint16_t)token,
                .count = (uint16_t)state->counts[length.count],
                .is_signed = is_signed_form(rules->terminals.items[length.count].value.form),
                .piece_action = (uint16_t)piece_action};
            set_halves(rule.more, length.more);
            return add_context_rule(state, rule);
        }
    }
    return (uint32_t)state->starts[set];
}

// The token that splits the sets most evenly.
static size_t best_question(const packer *state, const uint32_t *sets, size_t count) {
    size_t best = 0;
    size_t best_smaller = 0;
    for (size_t token = 1; token < state->rules->terminals.count; token++) {
        size_t with = 0;
        for (size_t i = 0; i < count; i++) {
            with += bitset_has(state->expected.sets.items[sets[i]], token);
        }
        size_t smaller = with < count - with ? with : count - with;
        if (smaller > best_smaller) {
            best = token;
            best_smaller = smaller;
        }
    }
    return best;
}

// Moves the sets that have the token to the front, and returns how many they are.
static size_t split_by(const packer *state, uint32_t *sets, size_t count, size_t token) {
    size_t with = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t set = sets[i];
        if (bitset_has(state->expected.sets.items[set], token)) {
            sets[i] = sets[with];
            sets[with++] = set;
        }
    }
    return with;
}

// Some of a state's sets, and the question that tells them apart.
typedef struct {
    uint32_t *sets;
    size_t count;
    size_t token;
    size_t halves; // the place of those with the token; the others come next
    uint32_t context;
} question;

// A tree of as few questions as it takes to find which of the sets is expected.
static uint32_t context_of_sets(packer *state, index_list sets, uint32_t piece_action) {
    VECTOR(question) tree = {0};
    VECTOR_PUSH(state->memory, &tree, (question){.sets = sets.items, .count = sets.count});
    for (size_t i = 0; i < tree.count; i++) {
        question each = tree.items[i];
        if (each.count > 1) {
            tree.items[i].token = best_question(state, each.sets, each.count);
            tree.items[i].halves = tree.count;
            size_t with = split_by(state, each.sets, each.count, tree.items[i].token);
            VECTOR_PUSH(state->memory, &tree, (question){.sets = each.sets, .count = with});
            VECTOR_PUSH(state->memory, &tree,
                        (question){.sets = each.sets + with, .count = each.count - with});
        }
    }
    for (size_t i = tree.count; i-- > 0;) {
        question *each = &tree.items[i];
        const question *halves = &tree.items[each->halves];
        each->context =
            each->count == 1 ? context_of_set(state, each->sets[0], piece_action)
            : halves[0].context == halves[1].context
                ? halves[0].context
                : add_context_rule(state,
                                   (th_context_rule){.token = (uint16_t)each->token,
                                                     .if_expected = (uint16_t)halves[0].context,
                                                     .otherwise = (uint16_t)halves[1].context});
    }
    uint32_t context = tree.items[0].context;
    pool_give_back(state->memory, tree.items);
    return context;
}

static void pack_contexts(packer *state) {
    th_protocol_tables *tables = &state->result->tables;
    size_t first = state->choices.count;
    uint32_t only = NO_INDEX;
    bool are_alike = true;
    for (size_t i = 0; i < state->states.count; i++) {
        driver_state each = state->states.items[i];
        if (state->expected.of_state[i].count == 0) {
            continue;
        }
        uint32_t context = context_of_sets(state, state->expected.of_state[i], each.piece_action);
        size_t place = first + (each.distance >> tables->state_shift);
        while (state->choices.count <= place) {
            VECTOR_PUSH(state->memory, &state->choices, TH_DFA_START);
        }
        state->choices.items[place] = context;
        are_alike &= only == NO_INDEX || only == context;
        only = context;
    }
    if (are_alike) {
        tables->only_context = only == NO_INDEX ? TH_DFA_START : (uint16_t)only;
        state->choices.count = first;
    }
    // In the size layout any cell could be a state, for all that a loader knows.
    const packed_parser *parser = &state->result->parser;
    while (!are_alike && parser->cells == CELLS_BYTES &&
           state->choices.count < first + parser->cell_count) {
        VECTOR_PUSH(state->memory, &state->choices, TH_DFA_START);
    }
}

static bool store_contexts(packer *state) {
    th_protocol_tables *tables = &state->result->tables;
    size_t count = state->result->context_rule_count = state->context_rules.names.count;
    th_context_rule *rules = POOL_NEW(state->memory, th_context_rule, count);
    for (size_t i = 0; i < count; i++) {
        memcpy(&rules[i], state->context_rules.names.items[i].bytes, sizeof *rules);
    }
    tables->context_rules = rules;
    tables->choices = narrow_to_fit(state->memory, &state->choices, &tables->has_wide_choices);
    state->result->choice_count = state->choices.count;
    return tables->dfa.first_leaf + count <= UINT16_MAX ||
           report_error("the scanner's states and the rules that choose among its starts pass the "
                        "limit of %d",
                        UINT16_MAX);
}

bool protocol_pack(const analysis *parsed, const grammar *rules, table_layout layout,
                   size_t most_states, packed_protocol *result) {
    *result = (packed_protocol){.tables = {.longest_token = (uint16_t)rules->longest_token,
                                           .stream_text_length = (uint8_t)rules->stream_text.length,
                                           .is_stream = rules->is_stream,
                                           .is_contextual = rules->is_contextual,
                                           .stream_text = rules->stream_text.bytes,
                                           .parser = &result->parser.tables}};
    packer state = {.memory = rules->memory, .rules = rules, .result = result};
    const analysis *doubled = analyse_with_counted_twice(parsed);
    if (doubled == NULL || !parser_pack(doubled, layout, &result->parser) ||
        !find_states(&state, doubled) || !pack_scanner(&state, layout, most_states)) {
        return false;
    }
    if (result->tables.loop == th_protocol_loop8 && result->parser.cells == CELLS_STEPS8) {
        result->tables.loop = th_protocol_loop8_ll1;
    }
    pack_values(&state);
    pack_contexts(&state);
    return store_contexts(&state);
}
