#include "tables/expectations.h"

#include "support/diagnostic.h"

typedef struct {
    pool *memory;
    bitset of_interest;
    name_table sets;
    bitset draft;
} set_store;

static set_store store_new(pool *memory, bitset of_interest) {
    return (set_store){memory, of_interest, .draft = bitset_new(memory, of_interest.size)};
}

// The draft's number. The draft is then empty.
static uint32_t store_draft(set_store *store) {
    size_t size = (store->draft.size + 63) / 64 * sizeof(uint64_t);
    size_t number = name_table_add(store->memory, &store->sets, store->draft.words, size);
    bitset_clear(store->draft);
    return (uint32_t)number;
}

static bitset stored(const set_store *store, uint32_t number) {
    return (bitset){(uint64_t *)(void *)store->sets.names.items[number].bytes, store->draft.size};
}

// Keeps only the sets that some state has.
static void finish(const set_store *store, size_t state_count, expectations *result) {
    uint32_t *numbers = indexes_new(store->memory, store->sets.names.count);
    for (size_t state = 0; state < state_count; state++) {
        index_list own = result->of_state[state];
        for (uint32_t *set = own.items; own.count != 0 && set != own.items + own.count; set++) {
            if (numbers[*set] == NO_INDEX) {
                numbers[*set] = (uint32_t)result->sets.count;
                VECTOR_PUSH(store->memory, &result->sets, stored(store, *set));
            }
            *set = numbers[*set];
        }
    }
}

static bool is_within_limit(size_t situations) {
    return situations <= EXPECTATIONS_MOST_SITUATIONS ||
           report_error("what can come next depends too much on the stack: the grammar passes the "
                        "limit of %d situations for %%contextual and %%counted",
                        EXPECTATIONS_MOST_SITUATIONS);
}

// Returns whether the pair is new.
static bool add_pair(pool *memory, name_table *pairs, uint32_t first, uint32_t second) {
    size_t known = pairs->names.count;
    return sequence_intern(memory, pairs, (sequence){(symbol[]){first, second}, 2}) == known;
}

// What is expected before the symbols, if the set `after` is expected after them.
static uint32_t set_before(set_store *store, const ll1_moves *moves, sequence symbols,
                           uint32_t after) {
    BITSET_FOR_EACH(token, store->of_interest) {
        size_t stop = ll1_first_stop(moves, symbols, (symbol)token);
        if (stop == symbols.count
                ? bitset_has(stored(store, after), token)
                : ll1_move(moves, symbols.items[stop], (symbol)token) != MOVE_REFUSE) {
            bitset_add(store->draft, token);
        }
    }
    return store_draft(store);
}

// For each nonterminal, the sets that are expected where the parser waits just before it.
static index_list *find_sets_before(set_store *store, const ll1_moves *moves, uint32_t empty) {
    const grammar *rules = moves->rules;
    pool *memory = store->memory;
    index_list *before = POOL_NEW(memory, index_list, rules->nonterminals.count);
    name_table listed = {0};
    name_table situations = {0}; // a nonterminal, and the set after it
    symbol start = nonterminal_symbol(rules->start);
    add_pair(memory, &situations, rules->start, empty);
    VECTOR_PUSH(memory, &before[rules->start],
                set_before(store, moves, (sequence){&start, 1}, empty));
    add_pair(memory, &listed, rules->start, before[rules->start].items[0]);
    for (size_t i = 0; i < situations.names.count; i++) {
        const symbol *situation = sequence_interned(&situations, i).items;
        FOR_EACH_PRODUCTION(rule, rules, situation[0]) {
            uint32_t set = situation[1];
            for (size_t at = rule->right.count; at-- > 0;) {
                symbol each = rule->right.items[at];
                uint32_t after = set;
                set = set_before(store, moves, (sequence){&each, 1}, after);
                if (!is_nonterminal(each)) {
                    continue;
                }
                add_pair(memory, &situations, symbol_index(each), after);
                if (at > skip_actions(rule->right, 0) &&
                    add_pair(memory, &listed, symbol_index(each), set)) {
                    VECTOR_PUSH(memory, &before[symbol_index(each)], set);
                }
            }
        }
        if (!is_within_limit(situations.names.count)) {
            return NULL;
        }
    }
    return before;
}

bool expectations_top_down(const ll1_moves *moves, const sequence *states, size_t count,
                           bitset of_interest, expectations *result) {
    pool *memory = moves->rules->memory;
    set_store store = store_new(memory, of_interest);
    uint32_t empty = store_draft(&store);
    const index_list *before = find_sets_before(&store, moves, empty);
    if (before == NULL) {
        return false;
    }
    *result = (expectations){.of_state = POOL_NEW(memory, index_list, count)};
    for (size_t state = 0; state < count; state++) {
        sequence symbols = states[state];
        if (!sequence_nullable(moves->sets, symbols)) {
            VECTOR_PUSH(memory, &result->of_state[state],
                        set_before(&store, moves, symbols, empty));
            continue;
        }
        // A set that fits the state stays the same if the state's symbols are put before it.
        index_list sets = before[symbol_index(symbols.items[0])];
        for (size_t i = 0; i < sets.count; i++) {
            if (set_before(&store, moves, symbols, sets.items[i]) == sets.items[i]) {
                VECTOR_PUSH(memory, &result->of_state[state], sets.items[i]);
            }
        }
    }
    finish(&store, count, result);
    return true;
}

// Stacks share their lower parts.
typedef struct {
    uint32_t state;
    uint32_t below;
} stack_entry;

typedef struct {
    const lr_table *table;
    set_store store;
    VECTOR(stack_entry) stacks;
    name_table situations; // one for each of the stacks
    symbol_list situation;
} explorer;

// Whether the token is shifted, with `state` on top of the stack `below`.
static bool is_shifted(const explorer *run, uint32_t below, uint32_t state, symbol token) {
    enum { MOST_PUSHED = 64 }; // far past where th_driver_expects is exact
    const lr_table *table = run->table;
    uint32_t pushed[MOST_PUSHED] = {state};
    for (size_t count = 1; count < MOST_PUSHED; count++) {
        lr_action cell = lr_cell(table, pushed[count - 1], token);
        if (cell.kind != LR_REDUCE) {
            return cell.kind == LR_SHIFT;
        }
        const production *rule = &table->rules->productions.items[cell.target];
        for (size_t popped = reduction_length(rule); popped > 0; popped--) {
            below = count == 0 ? run->stacks.items[below].below : below;
            count -= count != 0;
        }
        uint32_t top = count == 0 ? run->stacks.items[below].state : pushed[count - 1];
        pushed[count] = lr_goto(table->automaton, top, nonterminal_symbol(rule->left));
    }
    return true;
}

static uint32_t set_on_stack(explorer *run, uint32_t below, uint32_t state) {
    BITSET_FOR_EACH(token, run->store.of_interest) {
        if (is_shifted(run, below, state, (symbol)token)) {
            bitset_add(run->store.draft, token);
        }
    }
    return store_draft(&run->store);
}

// Two stacks behave alike if they have the same state on top, and the same set is expected after
// each rule that is open there. So only the first such stack is kept.
static void add_stack(explorer *run, uint32_t below, uint32_t state) {
    const lr_automaton *automaton = run->table->automaton;
    const grammar *rules = run->table->rules;
    pool *memory = rules->memory;
    const lr_state *top = &automaton->states.items[state];
    run->situation.count = 0;
    VECTOR_PUSH(memory, &run->situation, state);
    for (size_t i = 0; i < top->kernel_count; i++) {
        item open = automaton->items.items[top->first_item + i].core;
        uint32_t left = rules->productions.items[open.production].left;
        if (left == rules->start) {
            continue;
        }
        uint32_t base = below;
        for (size_t popped = 1; popped < open.dot; popped++) {
            base = run->stacks.items[base].below;
        }
        uint32_t target =
            lr_goto(automaton, run->stacks.items[base].state, nonterminal_symbol(left));
        uint32_t after = set_on_stack(run, base, target);
        VECTOR_PUSH(memory, &run->situation, after);
    }
    if (sequence_intern(memory, &run->situations, sequence_of(&run->situation)) ==
        run->stacks.count) {
        VECTOR_PUSH(memory, &run->stacks, (stack_entry){state, below});
    }
}

// The parser waits at its start, and in the first state after a shift that needs to see a token.
static const bool *find_waiting_states(const lr_table *table) {
    const grammar *rules = table->rules;
    const lr_automaton *automaton = table->automaton;
    size_t count = automaton->states.count;
    bool *waits = POOL_NEW(rules->memory, bool, count);
    bool *is_eager = POOL_NEW(rules->memory, bool, count);
    bool *ends_eagerly = POOL_NEW(rules->memory, bool, rules->nonterminals.count);
    for (size_t state = 0; state < count; state++) {
        uint32_t usual = lr_default_reduction(table, state, &is_eager[state]);
        if (is_eager[state]) {
            ends_eagerly[rules->productions.items[usual].left] = true;
        }
    }
    waits[0] = true;
    for (size_t state = 0; state < count; state++) {
        for (size_t i = 0; i < automaton->states.items[state].transitions.count; i++) {
            lr_transition each = automaton->states.items[state].transitions.items[i];
            waits[each.target] = !is_eager[each.target] && (is_terminal(each.label) ||
                                                            ends_eagerly[symbol_index(each.label)]);
        }
    }
    return waits;
}

bool expectations_bottom_up(const lr_table *table, bitset of_interest, expectations *result) {
    pool *memory = table->rules->memory;
    size_t count = table->automaton->states.count;
    explorer run = {.table = table, .store = store_new(memory, of_interest)};
    const bool *waits = find_waiting_states(table);
    name_table listed = {0};
    *result = (expectations){.of_state = POOL_NEW(memory, index_list, count)};
    add_stack(&run, NO_INDEX, 0);
    for (uint32_t i = 0; i < run.stacks.count; i++) {
        stack_entry top = run.stacks.items[i];
        if (waits[top.state]) {
            uint32_t set = set_on_stack(&run, top.below, top.state);
            if (add_pair(memory, &listed, top.state, set)) {
                VECTOR_PUSH(memory, &result->of_state[top.state], set);
            }
        }
        const lr_state *from = &table->automaton->states.items[top.state];
        for (size_t k = 0; k < from->transitions.count; k++) {
            if (lr_takes(table, top.state, from->transitions.items[k])) {
                add_stack(&run, i, from->transitions.items[k].target);
            }
        }
        if (!is_within_limit(run.stacks.count)) {
            return false;
        }
    }
    finish(&run.store, count, result);
    return true;
}
