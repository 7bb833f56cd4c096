// Moore's refinement: all states start in one class, and are split by what their routes do until
// no class splits. A class is numbered by its first state, so the start stays the first.
#include "tables/code_parser.h"

typedef struct {
    pool *memory;
    const code_parser *parser;
    uint32_t *class_of;    // each state
    uint32_t *route_class; // of each route, given those
    symbol_list key;
} refinement;

static void add(refinement *self, size_t word) {
    VECTOR_PUSH(self->memory, &self->key, (uint32_t)word);
}

static uint32_t class_of_target(const refinement *self, uint32_t then) {
    return then >= THEN_POP ? then : self->class_of[then];
}

static uint32_t class_of_key(refinement *self, pool *scratch, name_table *classes) {
    size_t number = sequence_intern(scratch, classes, sequence_of(&self->key));
    self->key.count = 0;
    return (uint32_t)number;
}

static void classify_routes(refinement *self, pool *scratch) {
    name_table classes = {0};
    for (size_t i = 0; i < self->parser->routes.count; i++) {
        code_route route = self->parser->routes.items[i];
        add(self, class_of_target(self, route.then));
        add(self, route.before.count);
        add(self, route.after.count);
        symbols_append(self->memory, &self->key, route.before);
        symbols_append(self->memory, &self->key, route.after);
        for (size_t k = 0; k < route.pushes.count; k++) {
            add(self, self->class_of[route.pushes.items[k]]);
        }
        self->route_class[i] = class_of_key(self, scratch, &classes);
    }
}

// Gives how many classes there are.
static size_t classify_states(refinement *self, pool *scratch) {
    const code_parser *parser = self->parser;
    name_table classes = {0};
    for (size_t i = 0; i < parser->states.count; i++) {
        code_state state = parser->states.items[i];
        add(self, i == parser->quiet ? NO_INDEX : state.kind);
        add(self, state.context);
        add(self, state.piece_action);
        add(self, self->route_class[state.route]);
        for (symbol token = 0; state.routes != NULL && token < parser->rules->terminals.count;
             token++) {
            if (state.routes[token] != NO_INDEX) {
                add(self, token);
                add(self, self->route_class[state.routes[token]]);
            }
        }
        self->class_of[i] = class_of_key(self, scratch, &classes);
    }
    return classes.names.count;
}

static code_route merged_route(const refinement *self, code_route route) {
    uint32_t *pushes = POOL_NEW(self->memory, uint32_t, route.pushes.count);
    for (size_t i = 0; i < route.pushes.count; i++) {
        pushes[i] = self->class_of[route.pushes.items[i]];
    }
    route.pushes.items = pushes;
    route.then = class_of_target(self, route.then);
    return route;
}

static code_state merged_state(const refinement *self, code_state state) {
    size_t count = self->parser->rules->terminals.count;
    const uint32_t *routes = state.routes;
    state.route = self->route_class[state.route];
    state.routes = routes != NULL ? indexes_new(self->memory, count) : NULL;
    for (symbol token = 0; routes != NULL && token < count; token++) {
        state.routes[token] =
            routes[token] == NO_INDEX ? NO_INDEX : self->route_class[routes[token]];
    }
    return state;
}

void code_parser_minimise(pool *memory, code_parser *parser) {
    refinement self = {memory,
                       parser,
                       POOL_NEW(memory, uint32_t, parser->states.count),
                       POOL_NEW(memory, uint32_t, parser->routes.count),
                       {0}};
    for (size_t before = 0, count = 1; count != before;) {
        pool scratch = {0};
        before = count;
        classify_routes(&self, &scratch);
        count = classify_states(&self, &scratch);
        pool_free(&scratch);
    }
    code_parser merged = {parser->rules, .contexts.items = parser->contexts.items,
                          .contexts.count = parser->contexts.count,
                          .quiet = class_of_target(&self, parser->quiet),
                          .pushes_early = parser->pushes_early};
    for (size_t i = 0; i < parser->routes.count; i++) {
        if (self.route_class[i] == merged.routes.count) {
            VECTOR_PUSH(memory, &merged.routes, merged_route(&self, parser->routes.items[i]));
        }
    }
    for (size_t i = 0; i < parser->states.count; i++) {
        if (self.class_of[i] == merged.states.count) {
            VECTOR_PUSH(memory, &merged.states, merged_state(&self, parser->states.items[i]));
        }
    }
    *parser = merged;
}
