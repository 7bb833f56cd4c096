#include "tables/code_parser.h"

#include <string.h>

#include "support/diagnostic.h"

// Stands after a counted token that has no action after it.
#define NO_PIECE_ACTION action_symbol(NONTERMINAL_BIT - 1)

enum { SMALL_AUTOMATON = 64 }; // routes, below which it is not worth trying for fewer

// What remains of a rule that the token in hand is inside.
typedef struct {
    sequence symbols;
    bool nests; // what lies outside it must wait on the stack
} rest;

typedef struct {
    pool *memory;
    const ll1_moves *moves;
    const sequence *bodies; // of the productions
    const bool *nests;
    size_t longest_joined;
    bool has_contexts;

    name_table keys;     // of the states: a kind, the context beneath, and symbols
    name_table contexts; // their words
    VECTOR(rest) rests;  // outermost first
    code_parser result;
} builder;

enum { KEY_KIND, KEY_CONTEXT, KEY_SYMBOLS };

static size_t token_count(const builder *self) {
    return self->moves->rules->terminals.count;
}

static uint32_t state_for(builder *self, uint32_t kind, uint32_t beneath, sequence symbols) {
    sequence key =
        sequence_join(self->memory, (sequence){(symbol[]){kind, beneath}, KEY_SYMBOLS}, symbols);
    uint32_t number = (uint32_t)sequence_intern(self->memory, &self->keys, key);
    pool_give_back(self->memory, (void *)key.items);
    return number;
}

// The tokens that can come next, if these symbols lie on a stack that takes those of `beneath`.
static uint32_t context_of(builder *self, sequence symbols, uint32_t beneath) {
    if (!self->has_contexts) {
        return 0;
    }
    bitset tokens = bitset_new(self->memory, token_count(self));
    for (symbol token = 0; token < tokens.size; token++) {
        size_t stop = ll1_first_stop(self->moves, symbols, token);
        // NOLINTBEGIN(clang-analyzer-core.NullDereference): the first context ends in a terminal
        if (stop == symbols.count
                ? bitset_has(self->result.contexts.items[beneath], token)
                : ll1_move(self->moves, symbols.items[stop], token) != MOVE_REFUSE) {
            bitset_add(tokens, token);
        }
        // NOLINTEND(clang-analyzer-core.NullDereference)
    }
    size_t number = name_table_add(self->memory, &self->contexts, tokens.words,
                                   (tokens.size + 63) / 64 * sizeof *tokens.words);
    if (number == self->result.contexts.count) {
        VECTOR_PUSH(self->memory, &self->result.contexts, tokens);
    } else {
        pool_give_back(self->memory, tokens.words);
    }
    return (uint32_t)number;
}

static uint32_t add_route(builder *self, code_route route) {
    VECTOR_PUSH(self->memory, &self->result.routes, route);
    return (uint32_t)self->result.routes.count - 1;
}

// Fires the actions that start the symbols. What follows them is the next state.
static void go_on_with(builder *self, sequence symbols, uint32_t beneath, code_route *route) {
    size_t start = skip_actions(symbols, 0);
    route->after = sequence_before(symbols, start);
    route->then = start == symbols.count
                      ? THEN_POP
                      : state_for(self, STATE_WAITS, beneath, sequence_from(symbols, start));
}

// Expands until the token is first. Returns false if it is refused.
static bool expand_to(builder *self, sequence symbols, symbol token, symbol_list *before) {
    const ll1_moves *moves = self->moves;
    self->rests.count = 0;
    for (bool nests = false;;) {
        size_t stop = ll1_first_stop(moves, symbols, token);
        ll1_add_empty_actions(self->memory, moves, sequence_before(symbols, stop), before);
        uint32_t move = ll1_move(moves, symbols.items[stop], token);
        if (move == MOVE_REFUSE) {
            return false;
        }
        VECTOR_PUSH(self->memory, &self->rests, (rest){sequence_from(symbols, stop + 1), nests});
        if (is_terminal(symbols.items[stop])) {
            return true;
        }
        symbols = self->bodies[move];
        nests = self->nests[move];
    }
}

static bool has_only_actions(sequence symbols) {
    return skip_actions(symbols, 0) == symbols.count;
}

static void push(builder *self, sequence symbols, uint32_t *beneath, index_list *pushes) {
    uint32_t kind = is_action(symbols.items[0]) ? STATE_RESUMES : STATE_WAITS;
    VECTOR_PUSH(self->memory, pushes, state_for(self, kind, *beneath, symbols));
    *beneath = context_of(self, symbols, *beneath);
}

// If a nonterminal is next, pushes what follows it. All its callers then share one state.
static sequence push_early(builder *self, sequence symbols, uint32_t *beneath, index_list *pushes) {
    size_t next = skip_actions(symbols, 0);
    if (!self->result.pushes_early || next + 1 >= symbols.count ||
        is_terminal(symbols.items[next])) {
        return symbols;
    }
    push(self, sequence_from(symbols, next + 1), beneath, pushes);
    return sequence_before(symbols, next + 1);
}

// Joins the rests from the outermost on, and pushes those that cannot be joined to the next.
static sequence push_rests(builder *self, uint32_t *beneath, index_list *pushes) {
    size_t open = self->rests.count; // from here on, only actions remain
    while (open > 0 && has_only_actions(self->rests.items[open - 1].symbols)) {
        open--;
    }
    sequence outer = {0};
    for (size_t i = 0; i < self->rests.count; i++) {
        rest inner = self->rests.items[i];
        if (outer.count != 0 && i < open &&
            (inner.nests || inner.symbols.count + outer.count > self->longest_joined)) {
            push(self, outer, beneath, pushes);
            outer = (sequence){0};
        }
        outer = sequence_join(self->memory, inner.symbols, outer);
    }
    return outer;
}

static uint32_t add_token_route(builder *self, sequence symbols, uint32_t beneath, symbol token) {
    symbol_list before = {0};
    index_list pushes = {0};
    code_route route = {.then = THEN_REFUSE};
    if (expand_to(self, symbols, token, &before)) {
        sequence left = push_rests(self, &beneath, &pushes);
        if (token == END_OF_INPUT) {
            route.then = 0;
        } else if (is_counted(&self->moves->rules->terminals.items[token])) {
            route.then = state_for(self, STATE_COUNTS, beneath, left);
        } else {
            left = push_early(self, left, &beneath, &pushes);
            go_on_with(self, left, beneath, &route);
        }
    }
    route.before = sequence_of(&before);
    route.pushes = sequence_of(&pushes);
    return add_route(self, route);
}

static void fill_waiting_state(builder *self, sequence symbols, uint32_t beneath,
                               code_state *state) {
    const ll1_moves *moves = self->moves;
    size_t usual_stop = ll1_first_stop(moves, symbols, NO_INDEX);
    symbol_list before = {0};
    ll1_add_empty_actions(self->memory, moves, sequence_before(symbols, usual_stop), &before);
    state->route =
        add_route(self, (code_route){.before = sequence_of(&before),
                                     .then = usual_stop == symbols.count ? THEN_POP : THEN_REFUSE});
    state->context = context_of(self, symbols, beneath);
    state->routes = indexes_new(self->memory, token_count(self));
    for (symbol token = 0; token < token_count(self); token++) {
        size_t stop = ll1_first_stop(moves, symbols, token);
        if (stop != usual_stop ||
            (stop != symbols.count && ll1_move(moves, symbols.items[stop], token) != MOVE_REFUSE)) {
            state->routes[token] = add_token_route(self, symbols, beneath, token);
        }
    }
}

static void add_state(builder *self) {
    sequence key = sequence_interned(&self->keys, self->result.states.count);
    sequence symbols = sequence_from(key, KEY_SYMBOLS);
    code_state state = {.kind = (code_state_kind)key.items[KEY_KIND], .piece_action = NO_INDEX};
    if (state.kind == STATE_WAITS) {
        fill_waiting_state(self, symbols, key.items[KEY_CONTEXT], &state);
    } else {
        code_route route = {0};
        if (state.kind == STATE_COUNTS) {
            state.piece_action = symbols.items[0] == NO_PIECE_ACTION ? NO_INDEX : symbols.items[0];
            symbols = sequence_from(symbols, 1);
        }
        go_on_with(self, symbols, key.items[KEY_CONTEXT], &route);
        state.route = add_route(self, route);
    }
    VECTOR_PUSH(self->memory, &self->result.states, state);
}

typedef struct {
    int most;
    const char *unit;
} code_limit;

static const code_limit no_limit = {0, NULL};
static const code_limit too_many_routes = {CODE_MOST_ROUTES, "different moves"};

// Gives the limit that it passes.
static code_limit build(builder *self) {
    enum { MOST_DRAFT_ROUTES = 16 * CODE_MOST_ROUTES }; // before equal ones are merged
    const grammar *rules = self->moves->rules;
    code_parser *result = &self->result;
    *result = (code_parser){rules, .quiet = NO_INDEX, .pushes_early = self->longest_joined == 0};
    symbol top[] = {nonterminal_symbol(rules->start), END_OF_INPUT};
    if (self->has_contexts) {
        context_of(self, (sequence){top + 1, 1}, 0); // nothing lies beneath, so any will do
    }
    state_for(self, STATE_WAITS, 0, (sequence){top, COUNT_OF(top)});
    while (result->states.count < self->keys.names.count) {
        code_limit passed = self->keys.names.count > CODE_MOST_PARSER_STATES
                                ? (code_limit){CODE_MOST_PARSER_STATES, "states"}
                            : result->routes.count > MOST_DRAFT_ROUTES ? too_many_routes
                            : result->states.count * token_count(self) > CODE_MOST_CELLS
                                ? (code_limit){CODE_MOST_CELLS, "pairs of a state and a token"}
                                : no_limit;
        if (passed.unit != NULL) {
            return passed;
        }
        add_state(self);
    }
    if (rules->is_stream && rules->stream_text.length == 0) {
        result->quiet = (uint32_t)result->states.count;
        code_state start = result->states.items[0];
        VECTOR_PUSH(self->memory, &result->states, start);
    }
    code_parser_minimise(self->memory, result);
    return result->routes.count > CODE_MOST_ROUTES ? too_many_routes : no_limit;
}

// Whether a call that is no tail call lies on a cycle through rules that do not nest.
static bool can_grow(const grammar *rules, const bool *nests) {
    pool scratch = {0};
    graph calls = graph_new(&scratch, rules->nonterminals.count);
    for (size_t number = 0; number < rules->productions.count; number++) {
        production rule = rules->productions.items[number];
        for (size_t i = 0; i < rule.right.count && !nests[number]; i++) {
            if (is_nonterminal(rule.right.items[i])) {
                graph_add(&calls, rule.left, symbol_index(rule.right.items[i]),
                          i + 1 < rule.right.count);
            }
        }
    }
    const uint32_t *component = graph_components(&calls).of;
    bool grows = false;
    for (size_t i = 0; i < calls.edges.count; i++) {
        graph_edge call = calls.edges.items[i];
        grows |= call.weight != 0 && component[call.from] == component[call.to];
    }
    pool_free(&scratch);
    return grows;
}

// 2 for brackets, 1 for a prefix, and 0 for anything else.
static int likeness_to_brackets(sequence body) {
    size_t first = skip_actions(body, 0);
    size_t end = body.count;
    while (end > first && is_action(body.items[end - 1])) {
        end--;
    }
    return first == end || !is_terminal(body.items[first]) ? 0
                                                           : 1 + is_terminal(body.items[end - 1]);
}

// As few productions as will keep the states finite, and of those the most like brackets.
static bool *find_nesting(pool *memory, const grammar *rules) {
    enum { MOST_TRIALS = 2000 };
    size_t count = rules->productions.count;
    bool *nests = POOL_NEW(memory, bool, count);
    if (!can_grow(rules, nests)) {
        return nests;
    }
    memset(nests, true, count);
    for (int likeness = 0; likeness <= 2 && count <= MOST_TRIALS; likeness++) {
        for (size_t i = 0; i < count; i++) {
            if (likeness_to_brackets(rules->productions.items[i].right) == likeness) {
                nests[i] = false;
                nests[i] = can_grow(rules, nests);
            }
        }
    }
    return nests;
}

static sequence body_of(pool *memory, const grammar *rules, sequence right) {
    symbol_list body = {0};
    for (size_t i = 0; i < right.count; i++) {
        symbol each = right.items[i];
        VECTOR_PUSH(memory, &body, each);
        if (is_terminal(each) && is_counted(&rules->terminals.items[each]) &&
            skip_actions(right, i + 1) == i + 1) {
            VECTOR_PUSH(memory, &body, NO_PIECE_ACTION);
        }
    }
    return sequence_of(&body);
}

// Joining all that can be joined is fastest. But many levels of precedence, or a rule with many
// callers, would then repeat much code. So shorter joins win if they halve it.
bool code_parser_build(pool *memory, const ll1_moves *moves, code_parser *result) {
    static const size_t joins[] = {SIZE_MAX, 6, 0};
    const grammar *rules = moves->rules;
    sequence *bodies = POOL_NEW(memory, sequence, rules->productions.count);
    for (size_t i = 0; i < rules->productions.count; i++) {
        bodies[i] = body_of(memory, rules, rules->productions.items[i].right);
    }
    builder blank = {memory, moves, bodies, find_nesting(memory, rules),
                     .has_contexts = rules->is_contextual || has_counted_tokens(rules)};
    bool is_flat = memchr(blank.nests, true, rules->productions.count) == NULL;
    bool has_one = false;
    code_limit passed = no_limit;
    for (size_t i = 0; i < COUNT_OF(joins); i++) {
        builder trial = blank;
        trial.longest_joined = joins[i];
        passed = build(&trial);
        if (passed.unit == NULL &&
            (!has_one || 2 * trial.result.routes.count < result->routes.count)) {
            *result = trial.result;
            has_one = true;
        }
        if (has_one && (is_flat || result->routes.count <= SMALL_AUTOMATON)) {
            break;
        }
    }
    return has_one ||
           report_error("direct code has a limit of %d %s in the parser; " CODE_TRY_TABLES,
                        passed.most, passed.unit);
}

symbol code_counted_token(const code_parser *parser, uint32_t state) {
    if (parser->contexts.count == 0 || parser->states.items[state].kind != STATE_WAITS) {
        return END_OF_INPUT;
    }
    bitset tokens = parser->contexts.items[parser->states.items[state].context];
    size_t first = bitset_next(tokens, 0);
    return first < tokens.size && is_counted(&parser->rules->terminals.items[first]) ? (symbol)first
                                                                                     : END_OF_INPUT;
}
