// LL(1) tables in the layout of parse/ll1_speed.h.
#include "parse/ll1_speed.h"

#include "support/diagnostic.h"
#include "tables/comb.h"
#include "tables/ll1_moves.h"

enum { MOST_STEPS = INT16_MAX, LONGEST_JOINED = 4 };

// A step whose `next` is still a state or another draft.
typedef struct {
    symbol token;
    uint32_t before, push, after, then, next;
    size_t slot;
} draft_step;

// What a token does to a state.
typedef struct {
    symbol_list before;
    index_list pushes;
    symbol_list after;
    uint32_t then;
    uint32_t next;
} route;

typedef struct {
    pool *memory;
    const ll1_moves *moves;
    name_table states;  // sequences that start with no action; the first is the start
    name_table resumed; // sequences that wait on the stack, numbered from 1 in the tables
    VECTOR(draft_step) steps;
    VECTOR(index_list) rows; // for each state: the step for other tokens, then those for its own
    index_list resumes;      // the step of each resumed sequence
    VECTOR(sequence) rests;  // of the productions that the token in hand is inside, outermost first
    size_t longest_joined;
    route path;
    stack_growth growth;
} packer;

static route *new_route(packer *state) {
    state->path.before.count = state->path.pushes.count = state->path.after.count = 0;
    return &state->path;
}

static uint32_t action_field(const symbol_list *actions, size_t index) {
    return index < actions->count ? symbol_index(actions->items[index]) + 1 : 0;
}

// Each step has room for one of each part, so a longer route becomes a chain.
static uint32_t add_steps(packer *state, symbol token) {
    const route *path = &state->path;
    uint32_t first = (uint32_t)state->steps.count;
    size_t first_after = path->before.count == 0 ? 0 : path->before.count - 1;
    for (size_t i = 0;; i++) {
        bool is_last = i + 1 >= path->pushes.count && i + 1 >= path->before.count &&
                       i + 1 >= first_after + path->after.count;
        draft_step step = {.token = i == 0 ? token : NO_INDEX,
                           .before = action_field(&path->before, i),
                           .push = i < path->pushes.count ? path->pushes.items[i] : 0,
                           .after =
                               i < first_after ? 0 : action_field(&path->after, i - first_after),
                           .then = is_last ? path->then : TH_LL1_THEN_STEP,
                           .next = is_last ? path->next : (uint32_t)state->steps.count + 1};
        VECTOR_PUSH(state->memory, &state->steps, step);
        if (is_last) {
            return first;
        }
    }
}

// Fires the actions that start `rest`, and returns whether symbols remain: those are the state.
static bool go_on_with(packer *state, sequence rest) {
    size_t start = skip_actions(rest, 0);
    symbols_append(state->memory, &state->path.after, sequence_before(rest, start));
    state->path.then = start == rest.count ? TH_LL1_THEN_POP : TH_LL1_THEN_ROW;
    if (start != rest.count) {
        state->path.next =
            (uint32_t)sequence_intern(state->memory, &state->states, sequence_from(rest, start));
    }
    return start != rest.count;
}

// Expands until the token is first. Returns false if it is refused.
static bool expand_to(packer *state, sequence symbols, symbol token) {
    const ll1_moves *moves = state->moves;
    state->rests.count = 0;
    for (;;) {
        size_t stop = ll1_first_stop(moves, symbols, token);
        ll1_add_empty_actions(state->memory, moves, sequence_before(symbols, stop),
                              &state->path.before);
        uint32_t move = ll1_move(moves, symbols.items[stop], token);
        if (move == MOVE_REFUSE) {
            return false;
        }
        if (stop + 1 < symbols.count) {
            VECTOR_PUSH(state->memory, &state->rests, sequence_from(symbols, stop + 1));
        }
        if (is_terminal(symbols.items[stop])) {
            return true;
        }
        symbols = moves->rules->productions.items[move].right;
    }
}

// Short rests become one, which saves a push and a pop but makes more states.
static void join_rests(packer *state) {
    sequence *rests = state->rests.items;
    size_t kept = state->rests.count;
    for (size_t i = kept; i-- > 0;) {
        if (kept != state->rests.count &&
            rests[kept].count - skip_actions(rests[kept], 0) + rests[i].count <=
                state->longest_joined) {
            rests[kept] = sequence_join(state->memory, rests[kept], rests[i]);
        } else {
            rests[--kept] = rests[i];
        }
    }
    state->rests.count -= kept;
    for (size_t i = 0; i < state->rests.count; i++) {
        rests[i] = rests[kept + i];
    }
}

static void push_rests(packer *state, size_t from_state) {
    for (size_t i = 0; i < state->rests.count; i++) {
        sequence rest = state->rests.items[i];
        size_t number = sequence_intern(state->memory, &state->resumed, rest);
        VECTOR_PUSH(state->memory, &state->path.pushes, (uint32_t)number + 1);
        if (skip_actions(rest, 0) != rest.count) {
            sequence later = sequence_from(rest, skip_actions(rest, 0));
            growth_add(&state->growth, from_state,
                       sequence_intern(state->memory, &state->states, later), i, (growth_cause){0});
        }
    }
    if (state->path.then == TH_LL1_THEN_ROW) {
        growth_add(&state->growth, from_state, state->path.next, state->rests.count,
                   (growth_cause){0});
    }
}

static uint32_t add_token_steps(packer *state, size_t number, symbol token) {
    route *path = new_route(state);
    if (!expand_to(state, sequence_interned(&state->states, number), token)) {
        path->then = TH_LL1_THEN_REFUSE;
    } else if (token == END_OF_INPUT) {
        path->then = TH_LL1_THEN_ROW;
        path->next = 0;
    } else {
        path->then = TH_LL1_THEN_POP;
        join_rests(state);
        while (state->rests.count != 0 &&
               !go_on_with(state, state->rests.items[--state->rests.count])) {
        }
        push_rests(state, number);
    }
    return add_steps(state, token);
}

static void add_row(packer *state, size_t number) {
    const ll1_moves *moves = state->moves;
    sequence symbols = sequence_interned(&state->states, number);
    size_t usual_stop = ll1_first_stop(moves, symbols, NO_INDEX);
    route *path = new_route(state);
    ll1_add_empty_actions(state->memory, moves, sequence_before(symbols, usual_stop), &path->after);
    path->then = usual_stop == symbols.count ? TH_LL1_THEN_POP : TH_LL1_THEN_REFUSE;
    index_list row = {0};
    VECTOR_PUSH(state->memory, &row, add_steps(state, NO_INDEX));
    for (symbol token = 0; token < moves->rules->terminals.count; token++) {
        size_t stop = ll1_first_stop(moves, symbols, token);
        bool is_usual =
            stop == usual_stop &&
            (stop == symbols.count || ll1_move(moves, symbols.items[stop], token) == MOVE_REFUSE);
        if (!is_usual && state->steps.count <= MOST_STEPS) {
            VECTOR_PUSH(state->memory, &row, add_token_steps(state, number, token));
        }
    }
    VECTOR_PUSH(state->memory, &state->rows, row);
}

static void add_all_steps(packer *state) {
    symbol top[] = {nonterminal_symbol(state->moves->rules->start), END_OF_INPUT};
    sequence_intern(state->memory, &state->states, (sequence){top, COUNT_OF(top)});
    while (state->rows.count < state->states.names.count && state->steps.count <= MOST_STEPS) {
        add_row(state, state->rows.count);
    }
    for (size_t i = 0; i < state->resumed.names.count && state->steps.count <= MOST_STEPS; i++) {
        new_route(state);
        go_on_with(state, sequence_interned(&state->resumed, i));
        VECTOR_PUSH(state->memory, &state->resumes, add_steps(state, NO_INDEX));
    }
}

// Gives every step its slot, and returns how many slots the table needs.
static size_t place_steps(packer *state) {
    draft_step *steps = state->steps.items;
    comb array = {.memory = state->memory};
    comb_place_one(&array);
    for (size_t i = 0; i < state->resumes.count; i++) {
        steps[state->resumes.items[i]].slot = comb_place_one(&array);
    }
    size_t width = state->moves->rules->terminals.count + 1;
    size_t count = 0;
    uint32_t *offsets = POOL_NEW(state->memory, uint32_t, width);
    const uint32_t *order = comb_order(state->memory, state->rows.items, state->rows.count);
    for (size_t i = 0; i < state->rows.count; i++) {
        index_list row = state->rows.items[order[i]];
        for (size_t k = 1; k < row.count; k++) {
            offsets[k] = steps[row.items[k]].token + 1;
        }
        size_t base = comb_place(&array, offsets, row.count);
        for (size_t k = 0; k < row.count; k++) {
            steps[row.items[k]].slot = base + offsets[k];
        }
        count = base + width > count ? base + width : count;
    }
    for (size_t i = 0; i < state->steps.count; i++) {
        steps[i].slot = steps[i].slot == 0 ? comb_place_one(&array) : steps[i].slot;
    }
    return array.slots.count > count ? array.slots.count : count;
}

static size_t row_slot(const packer *state, size_t number) {
    return state->steps.items[state->rows.items[number].items[0]].slot + 1;
}

static th_ll1_step16 *finish_steps(const packer *state, size_t count) {
    th_ll1_step16 *cells = POOL_NEW(state->memory, th_ll1_step16, count);
    for (size_t i = 0; i < count; i++) {
        cells[i].token = cells[i].plain_token = UINT16_MAX;
    }
    for (size_t i = 0; i < state->steps.count; i++) {
        draft_step step = state->steps.items[i];
        bool is_plain = step.before == 0 && step.push == 0 && step.then == TH_LL1_THEN_ROW;
        size_t target = step.then == TH_LL1_THEN_ROW    ? row_slot(state, step.next)
                        : step.then == TH_LL1_THEN_STEP ? state->steps.items[step.next].slot
                                                        : step.slot;
        cells[step.slot] = (th_ll1_step16){(uint16_t)step.token,
                                           is_plain ? (uint16_t)step.token : UINT16_MAX,
                                           (uint16_t)step.before,
                                           (uint16_t)step.push,
                                           (uint16_t)step.after,
                                           (uint16_t)step.then,
                                           (int16_t)((ptrdiff_t)target - (ptrdiff_t)step.slot)};
    }
    return cells;
}

static void use_narrow_steps(pool *memory, packed_parser *result) {
    const th_ll1_step16 *wide = result->tables.cells;
    th_ll1_step8 *cells = POOL_NEW(memory, th_ll1_step8, result->cell_count);
    for (size_t i = 0; i < result->cell_count; i++) {
        cells[i] = (th_ll1_step8){(uint8_t)wide[i].token,
                                  (uint8_t)wide[i].plain_token,
                                  (uint8_t)wide[i].before,
                                  (uint8_t)wide[i].push,
                                  (uint8_t)wide[i].after,
                                  (uint8_t)wide[i].then,
                                  wide[i].next};
    }
    result->tables.push = th_ll1_push_speed8;
    result->tables.start = cells + ((const th_ll1_step16 *)result->tables.start - wide);
    result->tables.cells = cells;
    result->push_name = "th_ll1_push_speed8";
    result->cells = CELLS_STEPS8;
    result->entry_size = 1;
}

static packer draft_steps(pool *memory, const ll1_moves *moves, size_t longest_joined) {
    packer state = {.memory = memory,
                    .moves = moves,
                    .longest_joined = longest_joined,
                    .growth = {graph_new(memory, 1), {0}}};
    add_all_steps(&state);
    return state;
}

// Joins rests as far as that at most doubles the steps, and keeps stack entries as narrow.
static packer best_draft(pool *memory, const ll1_moves *moves) {
    packer best = draft_steps(memory, moves, 0);
    size_t most_steps = best.steps.count < MOST_STEPS / 8 ? 2 * best.steps.count : 0;
    for (size_t length = 2; most_steps != 0 && length <= LONGEST_JOINED; length++) {
        packer joined = draft_steps(memory, moves, length);
        if (joined.steps.count > most_steps || joined.resumes.count > UINT8_MAX) {
            break;
        }
        best = joined;
    }
    return best;
}

bool ll1_pack_for_speed(pool *memory, const ll1_moves *moves, packed_parser *result) {
    const grammar *rules = moves->rules;
    packer state = best_draft(memory, moves);
    size_t count = state.steps.count <= MOST_STEPS ? place_steps(&state) : state.steps.count;
    if (count > MOST_STEPS) {
        return report_error("the LL(1) tables pass the limit of %d steps; try --method lalr",
                            MOST_STEPS);
    }
    th_ll1_step16 *cells = finish_steps(&state, count);
    *result = (packed_parser){.tables = {.push = th_ll1_push_speed16,
                                         .start = cells + row_slot(&state, 0),
                                         .cells = cells,
                                         .token_count = (uint16_t)rules->terminals.count},
                              .push_name = "th_ll1_push_speed16",
                              .header = "parse/ll1_speed.h",
                              .cells = CELLS_STEPS16,
                              .cell_count = count,
                              .entry_size = 2,
                              .stack = stack_bound_of(rules, &state.growth)};
    for (size_t i = 0; i < state.rows.count; i++) {
        VECTOR_PUSH(memory, &result->waits,
                    (ll1_wait){row_slot(&state, i), sequence_interned(&state.states, i)});
    }
    if (rules->terminals.count <= UINT8_MAX && rules->actions.count <= UINT8_MAX &&
        state.resumes.count <= UINT8_MAX) {
        use_narrow_steps(memory, result);
    }
    // The states give an exact bound, but only the grammar can say which recursion costs what.
    result->stack.base *= result->entry_size;
    if (result->stack.recursions.count != 0) {
        result->stack = stack_bound_top_down(moves->sets, result->entry_size, false);
    }
    return true;
}
