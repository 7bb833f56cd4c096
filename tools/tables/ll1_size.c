// LL(1) tables in the layout of parse/ll1_size.h.
#include "parse/ll1_size.h"

#include "tables/ll1_moves.h"

typedef struct {
    pool *memory;
    const ll1_moves *moves;
    size_t first_rule;
    uint32_t *rule_numbers; // of the nonterminals that have productions
    name_table sets;
    name_table rests; // of productions after a call; equal ones share a `resume`
    index_list code;
    index_list offsets;
    wait_list waits; // by their place in the code
} packer;

static void emit(packer *state, size_t value) {
    VECTOR_PUSH(state->memory, &state->code, (uint32_t)value);
}

static size_t code_of(const packer *state, symbol which) {
    return is_terminal(which) ? which
           : is_action(which) ? state->moves->rules->terminals.count + symbol_index(which)
                              : state->first_rule + state->rule_numbers[symbol_index(which)];
}

static void emit_body(packer *state, sequence body) {
    for (size_t i = 0; i < body.count; i++) {
        if (i > skip_actions(body, 0) && !is_action(body.items[i])) {
            VECTOR_PUSH(state->memory, &state->waits,
                        (ll1_wait){state->code.count, sequence_from(body, i)});
        }
        emit(state, code_of(state, body.items[i]));
        if (is_nonterminal(body.items[i]) && i + 1 < body.count) {
            size_t known = state->rests.names.count;
            size_t rest = sequence_intern(state->memory, &state->rests, sequence_from(body, i + 1));
            emit(state, state->offsets.count - known + rest);
            if (rest != known) {
                break;
            }
            VECTOR_PUSH(state->memory, &state->offsets, (uint32_t)state->code.count);
        }
    }
    emit(state, TH_LL1_END);
}

// Emits the set of tokens with this move, unless there are none.
static bool emit_selector(packer *state, uint32_t row, uint32_t move) {
    size_t token_count = state->moves->rules->terminals.count;
    uint8_t set[TH_LL1_END / 8 + 1] = {0};
    bool is_used = false;
    for (symbol token = 0; token < token_count; token++) {
        if (ll1_move(state->moves, nonterminal_symbol(row), token) == move) {
            set[token / 8] |= (uint8_t)(1U << token % 8);
            is_used = true;
        }
    }
    if (is_used) {
        emit(state,
             token_count + name_table_add(state->memory, &state->sets, set, (token_count + 7) / 8));
    }
    return is_used;
}

static void emit_rule(packer *state, uint32_t row) {
    const ll1_moves *moves = state->moves;
    state->offsets.items[state->rule_numbers[row]] = (uint32_t)state->code.count;
    FOR_EACH_PRODUCTION(rule, moves->rules, row) {
        uint32_t number = production_number(moves->rules, rule);
        bool starts_with_token = rule->right.count != 0 && is_terminal(rule->right.items[0]);
        if (starts_with_token
                ? ll1_move(moves, nonterminal_symbol(row), rule->right.items[0]) == number
                : emit_selector(state, row, number)) {
            emit_body(state, rule->right);
        }
    }
    if (!moves->sets->nullable[row]) {
        emit(state, TH_LL1_OTHERWISE);
        emit(state, TH_LL1_REFUSE);
        return;
    }
    if (emit_selector(state, row, MOVE_REFUSE)) {
        emit(state, TH_LL1_REFUSE);
        emit(state, TH_LL1_END);
    }
    emit(state, TH_LL1_OTHERWISE);
    emit_body(state, sequence_of(&moves->empty_actions[row]));
}

// The start symbol, the end of input, and the start symbol again for the next input.
static void emit_top(packer *state) {
    symbol start = nonterminal_symbol(state->moves->rules->start);
    size_t call = code_of(state, start);
    sequence end = sequence_single(state->memory, END_OF_INPUT);
    sequence whole = sequence_join(state->memory, sequence_single(state->memory, start), end);
    VECTOR_PUSH(state->memory, &state->waits, (ll1_wait){0, end});
    VECTOR_PUSH(state->memory, &state->waits, (ll1_wait){1, whole});
    VECTOR_PUSH(state->memory, &state->offsets, 0);
    emit(state, END_OF_INPUT);
    emit(state, call);
    emit(state, state->offsets.count - 1);
    emit(state, TH_LL1_END);
}

static void assemble(const packer *state, packed_parser *result) {
    text_buffer cells = text_new(state->memory);
    for (size_t i = 0; i < state->sets.names.count; i++) {
        text_add(&cells, state->sets.names.items[i].bytes, state->sets.names.items[i].length);
    }
    size_t code_start = cells.length;
    for (size_t i = 0; i < state->code.count; i++) {
        text_add_byte(&cells, (char)state->code.items[i]);
    }
    uint16_t *words = POOL_NEW(state->memory, uint16_t, state->offsets.count);
    for (size_t i = 0; i < state->offsets.count; i++) {
        words[i] = (uint16_t)(code_start + state->offsets.items[i]);
    }
    for (size_t i = 0; i < state->waits.count; i++) {
        state->waits.items[i].cell += code_start;
    }
    *result =
        (packed_parser){.tables = {.push = th_ll1_push_size,
                                   .start = cells.bytes + code_start + 1,
                                   .cells = cells.bytes,
                                   .words = words,
                                   .token_count = (uint16_t)state->moves->rules->terminals.count,
                                   .first_rule = (uint16_t)state->first_rule},
                        .push_name = "th_ll1_push_size",
                        .header = "parse/ll1_size.h",
                        .cells = CELLS_BYTES,
                        .cell_count = cells.length,
                        .word_count = state->offsets.count,
                        .rule_count = state->offsets.count - state->rests.names.count - 1,
                        .entry_size = 1,
                        .stack = stack_bound_top_down(state->moves->sets, 1, false),
                        .waits = state->waits};
}

bool ll1_pack_for_size(pool *memory, const ll1_moves *moves, packed_parser *result) {
    const grammar *rules = moves->rules;
    packer state = {.memory = memory,
                    .moves = moves,
                    .first_rule = rules->terminals.count + rules->actions.count,
                    .rule_numbers = indexes_new(memory, rules->nonterminals.count)};
    for (size_t row = 0; row < rules->nonterminals.count; row++) {
        if (rules->nonterminals.items[row].productions.count != 0) {
            state.rule_numbers[row] = (uint32_t)state.offsets.count;
            VECTOR_PUSH(memory, &state.offsets, 0);
        }
    }
    if (state.first_rule + state.offsets.count > TH_LL1_REFUSE) {
        return false;
    }
    emit_top(&state);
    for (uint32_t row = 0; row < rules->nonterminals.count; row++) {
        if (state.rule_numbers[row] != NO_INDEX) {
            emit_rule(&state, row);
        }
    }
    assemble(&state, result);
    return state.offsets.count <= TH_LL1_END && result->cell_count <= UINT16_MAX &&
           rules->terminals.count + state.sets.names.count <= TH_LL1_OTHERWISE;
}
