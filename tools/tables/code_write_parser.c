// The parser as code. A token's text lies from `start` up to `p`.
#include <string.h>

#include "tables/c_text.h"
#include "tables/code_writer.h"

static const code_parser *parser_of(const machine_writer *self) {
    return &self->code->parser;
}

static code_route route_at(const code_parser *parser, uint32_t number) {
    return parser->routes.items[number];
}

static bool takes(const code_parser *parser, const code_state *state, symbol token) {
    return state->routes != NULL && state->routes[token] != NO_INDEX &&
           route_at(parser, state->routes[token]).then != THEN_REFUSE;
}

static bool has_state_of_kind(const code_parser *parser, code_state_kind kind) {
    for (size_t i = 0; i < parser->states.count; i++) {
        if (parser->states.items[i].kind == kind) {
            return true;
        }
    }
    return false;
}

static const char *action_name(const machine_writer *self, symbol action) {
    return self->module->actions[symbol_index(action)];
}

static void write_actions(const machine_writer *self, sequence actions, bool is_deferred,
                          text_buffer *out) {
    for (size_t i = 0; i < actions.count; i++) {
        text_print(out, "    if ((status = %s_%s(parser, %s, p)) != TH_OK) goto rejected;\n",
                   self->module->prefix, is_deferred ? "fire_deferred" : "fire",
                   action_name(self, actions.items[i]));
    }
}

static void write_pushes(const machine_writer *self, sequence pushes, text_buffer *out) {
    size_t size = self->code->entry_size;
    if (pushes.count * size == 1) {
        text_add_string(out, "    if (parser->top == parser->stack_end) goto too_deep;\n");
    } else if (pushes.count != 0) {
        text_print(out, "    if (parser->stack_end - parser->top < %zu) goto too_deep;\n",
                   pushes.count * size);
    }
    for (size_t i = 0; i < pushes.count * size; i++) {
        text_print(out, "    *parser->top++ = %u;\n",
                   pushes.items[i / size] >> (i % size * 8) & UINT8_MAX);
    }
}

static void write_value_kept(const machine_writer *self, symbol token, text_buffer *out) {
    if (self->code->rules->terminals.items[token].value.form != TH_VALUE_NONE) {
        text_add_string(out, "    parser->value = value;\n");
        if (gives_count(self->code->rules, token)) {
            text_print(out, "    parser->count_%u = value;\n", token);
        }
    }
}

// What all of a token's routes have in common. It is done before they part, so that tokens which
// differ only in that can share the rest.
typedef struct {
    symbol action; // the last, or NO_INDEX
    uint32_t then; // or NO_INDEX

    // What the code that they lead to must still do: "_if_short" to check the token's length, and
    // "_past" to step past its last byte first.
    const char *left_undone;
} shared_parts;

static const shared_parts nothing_shared = {NO_INDEX, NO_INDEX, ""};

// Otherwise it goes on with more than setting the state and firing one action.
static bool ends_plainly(const code_parser *parser, code_route route) {
    return route.then == THEN_POP ? !has_state_of_kind(parser, STATE_RESUMES)
                                  : parser->states.items[route.then].kind != STATE_COUNTS;
}

static symbol last_action_of(const code_parser *parser, code_route route) {
    return route.after.count != 0 && ends_plainly(parser, route)
               ? route.after.items[route.after.count - 1]
               : NO_INDEX;
}

// The end of a route, once the token has been taken. The last action's call is shared.
static void write_going_on(const machine_writer *self, code_route route, shared_parts shared,
                           text_buffer *out) {
    const code_parser *parser = parser_of(self);
    symbol last = last_action_of(parser, route);
    write_actions(self, sequence_before(route.after, route.after.count - (last != NO_INDEX)), false,
                  out);
    if (route.then == THEN_POP && !ends_plainly(parser, route)) {
        text_add_string(out, "    goto pop;\n");
        return;
    }
    if (route.then == THEN_POP) {
        text_print(out, "    state = %s_pop(&parser->top);\n", self->module->prefix);
    } else if (route.then == shared.then) {
        text_add_string(out, "    state = then;\n");
    } else {
        text_print(out, "    state = %u;\n", route.then);
    }
    if (last != shared.action) {
        text_print(out, "    action = %s;\n", action_name(self, last));
    }
    text_print(out, "    goto %s%s;\n",
               !ends_plainly(parser, route) ? "first_piece"
               : last != NO_INDEX           ? "act"
                                            : "move",
               shared.left_undone);
}

// Whether the machine for single bytes does it.
static bool is_common(const code_parser *parser, code_route route) {
    return route.before.count == 0 && route.pushes.count == 0 && route.then != THEN_POP &&
           code_counted_token(parser, route.then) == END_OF_INPUT;
}

static const char *route_label(machine_writer *self, code_route route, symbol token,
                               shared_parts shared) {
    if (self->is_bytewise && !is_common(parser_of(self), route)) {
        return NULL;
    }
    text_buffer out = text_new(self->memory);
    write_actions(self, route.before, true, &out);
    if (token == END_OF_INPUT) {
        text_add_string(&out, "    goto accepted;\n");
        return code_piece(self, &out);
    }
    if (route.pushes.count * self->code->entry_size != 1 || shared.then == NO_INDEX) {
        write_pushes(self, route.pushes, &out);
        write_value_kept(self, token, &out);
        write_going_on(self, route, shared, &out);
        return code_piece(self, &out);
    }
    // A bracket's routes differ only in where they return to.
    text_buffer rest = text_new(self->memory);
    text_add_string(&rest, "    if (parser->top == parser->stack_end) goto too_deep;\n    "
                           "*parser->top++ = (uint8_t)pushed;\n");
    write_value_kept(self, token, &rest);
    write_going_on(self, route, shared, &rest);
    text_print(&out, "    pushed = %u;\n    goto %s;\n", route.pushes.items[0],
               code_piece(self, &rest));
    return code_piece(self, &out);
}

static void write_range_test(int64_t least, int64_t most, text_buffer *out) {
    if (most - least < UINT32_MAX) {
        text_print(out, "    if (value - %uU > %uU) goto bad_value;\n", (uint32_t)least,
                   (uint32_t)(most - least));
    }
}

static void write_value_read(token_value value, text_buffer *out) {
    static const char *const readers[] = {[TH_VALUE_DECIMAL] = "fixed",
                                          [TH_VALUE_FIXED] = "fixed",
                                          [TH_VALUE_HEX] = "hex",
                                          [TH_VALUE_BIG] = "raw",
                                          [TH_VALUE_LITTLE] = "raw"};
    text_print(out, "    if (!th_read_%s((const char *)parser->start, (const char *)p, ",
               readers[value.form]);
    if (is_signed_form(value.form)) {
        text_print(out, "%d, ", value.places);
    } else if (value.form != TH_VALUE_HEX) {
        text_add_string(out, value.form == TH_VALUE_BIG ? "true, " : "false, ");
    }
    text_add_string(out, "&value)) goto bad_value;\n");
    write_range_test(value.least, value.most, out);
}

static void write_counted_start(const machine_writer *self, symbol token, text_buffer *out) {
    const terminal *all = self->code->rules->terminals.items;
    counted_length length = all[token].counted;
    int64_t widest = is_signed_form(all[length.count].value.form) ? INT32_MAX : UINT32_MAX;
    int64_t most = (int64_t)INT32_MAX - length.more;
    int64_t least = widest == INT32_MAX || length.more < 0 ? -(int64_t)length.more : 0;
    text_print(out, "counted_%u:\n    parser->start = p;\n    value = parser->count_%u;\n", token,
               length.count);
    write_range_test(least, most < widest ? most : widest, out);
    text_print(out, "    parser->left = value + %uU;\n    parser->counted = %u;\n",
               (uint32_t)length.more, token);
}

static bool can_have_two_bytes(const code_scanner *scanner, symbol token) {
    for (size_t i = 0; i < scanner->states.count; i++) {
        const scan_state *from = &scanner->states.items[i];
        for (unsigned byte = 0; byte < BYTE_COUNT && !from->is_start && !from->is_leaf; byte++) {
            if (token != END_OF_INPUT && from->next[byte] != DFA_DEAD &&
                scanner->states.items[from->next[byte]].accept == TH_ACCEPT_TOKENS + token) {
                return true;
            }
        }
    }
    return false;
}

static bool ends_only_at_leaves(const code_scanner *scanner, symbol token) {
    for (size_t i = 0; i < scanner->states.count; i++) {
        if (scanner->states.items[i].accept == TH_ACCEPT_TOKENS + token &&
            !scanner->states.items[i].is_leaf) {
            return false;
        }
    }
    return true;
}

// Where only expected tokens are looked for, one that no state passes on needs no default.
static bool is_always_taken(const machine_writer *self, symbol token) {
    const code_parser *parser = parser_of(self);
    bool is = (self->code->rules->is_contextual ||
               is_counted(&self->code->rules->terminals.items[token])) &&
              token != END_OF_INPUT;
    bool is_used = false;
    for (const code_state *each = parser->states.items;
         is && each != parser->states.items + parser->states.count; each++) {
        if (each->kind == STATE_WAITS && bitset_has(parser->contexts.items[each->context], token)) {
            is = takes(parser, each, token) &&
                 (!self->is_bytewise || is_common(parser, route_at(parser, each->routes[token])));
            is_used = true;
        }
    }
    return is && is_used;
}

// Whether nothing that can be seen happens on it before its last step.
static bool is_silent(const code_parser *parser, code_route route) {
    return route.before.count == 0 && route.pushes.count == 0 && route.then != THEN_POP &&
           route.after.count <= 1 && ends_plainly(parser, route);
}

static shared_parts find_shared_parts(const machine_writer *self, symbol token) {
    const code_parser *parser = parser_of(self);
    const terminal *spelled = &self->code->rules->terminals.items[token];
    shared_parts shared = nothing_shared;
    uint32_t first = NO_INDEX;
    bool differ = false;
    bool are_silent = spelled->value.form == TH_VALUE_NONE;
    for (const code_state *state = parser->states.items;
         state != parser->states.items + parser->states.count; state++) {
        if (takes(parser, state, token)) {
            code_route route = route_at(parser, state->routes[token]);
            symbol action = last_action_of(parser, route);
            shared.action = first == NO_INDEX || action == shared.action ? action : NO_INDEX;
            shared.then = route.then != THEN_POP && (first == NO_INDEX || route.then == shared.then)
                              ? route.then
                              : NO_INDEX;
            first = first == NO_INDEX ? state->routes[token] : first;
            differ |= first != state->routes[token];
            are_silent &= is_silent(parser, route);
        }
    }
    shared = differ && token != END_OF_INPUT ? shared : nothing_shared;
    if (are_silent && !self->is_bytewise && can_have_two_bytes(&self->code->scanner, token)) {
        shared.left_undone =
            ends_only_at_leaves(&self->code->scanner, token) ? "_past" : "_if_short";
    }
    return shared;
}

// The jump on the parser's state. The token's number is in `token` if it `is_named`.
static text_buffer choice_of_route(machine_writer *self, symbol token, shared_parts shared,
                                   bool is_named) {
    const code_parser *parser = parser_of(self);
    const char **labels = POOL_NEW(self->memory, const char *, parser->states.count);
    for (size_t i = 0; i < parser->states.count; i++) {
        const code_state *state = &parser->states.items[i];
        if (takes(parser, state, token)) {
            labels[i] = route_label(self, route_at(parser, state->routes[token]), token, shared);
        }
    }
    text_buffer other = text_new(self->memory);
    if (!is_named) {
        text_print(&other, "    token = %u;\n", token);
    }
    text_print(&other, "    goto other%s;\n", shared.left_undone);
    text_buffer choice = text_new(self->memory);
    code_write_switch(&choice, "state", labels, parser->states.count,
                      is_always_taken(self, token) ? NULL
                      : self->is_bytewise          ? "general"
                                                   : code_piece(self, &other));
    pool_give_back(self->memory, (void *)labels);
    return choice;
}

static void write_token(machine_writer *self, symbol token, bool shares_choice, text_buffer *out) {
    terminal spelled = self->code->rules->terminals.items[token];
    shared_parts shared = find_shared_parts(self, token);
    if (is_counted(&spelled)) {
        write_counted_start(self, token, out);
    } else {
        text_print(out, "token_%u_past:\n%stoken_%u:\n    // %s\n", token,
                   strcmp(shared.left_undone, "_past") == 0 ? "" : "    p++;\n", token,
                   self->module->tokens[token]);
    }
    if (!self->is_bytewise && *shared.left_undone == '\0' &&
        can_have_two_bytes(&self->code->scanner, token)) {
        text_add_string(out,
                        "    if ((size_t)(p - parser->start) > parser->longest) goto too_long;\n");
    }
    if (spelled.value.form != TH_VALUE_NONE) {
        write_value_read(spelled.value, out);
    }
    text_print(out, "    state = parser->state;\ntake_%u:\n", token);
    if (!shares_choice) {
        shared.action = shared.then = NO_INDEX;
        text_add_string(out, choice_of_route(self, token, shared, false).bytes);
        return;
    }
    if (shared.action != NO_INDEX) {
        text_print(out, "    action = %s;\n", action_name(self, shared.action));
    }
    if (shared.then != NO_INDEX) {
        text_print(out, "    then = %u;\n", shared.then);
    }
    if (!self->is_bytewise) {
        text_print(out, "    token = %u;\n", token);
    }
    text_buffer choice = choice_of_route(self, token, shared, true);
    text_print(out, "    goto %s;\n", code_piece(self, &choice));
}

void code_write_tokens(machine_writer *self, text_buffer *out) {
    size_t count = self->code->rules->terminals.count;
    name_table choices = {0};
    size_t *choice_of = POOL_NEW(self->memory, size_t, count);
    size_t *users = POOL_NEW(self->memory, size_t, count);
    for (symbol token = 0; token < count; token++) {
        text_buffer choice = choice_of_route(self, token, find_shared_parts(self, token), true);
        choice_of[token] = name_table_add(self->memory, &choices, choice.bytes, choice.length);
        users[choice_of[token]] += strstr(choice.bytes, "state") != NULL;
    }
    for (symbol token = 0; token < count; token++) {
        write_token(self, token, users[choice_of[token]] > 1, out);
    }
}

// The rest has a label for each state of some kind.

static const char *passing_label(machine_writer *self, const code_state *state) {
    const code_parser *parser = parser_of(self);
    text_buffer out = text_new(self->memory);
    for (symbol token = 0; token < parser->rules->terminals.count; token++) {
        if (state->routes[token] != NO_INDEX && !takes(parser, state, token)) {
            text_buffer refusal = text_new(self->memory);
            write_actions(self, route_at(parser, state->routes[token]).before, true, &refusal);
            text_add_string(&refusal, "    goto refused;\n");
            text_print(&out, "    if (token == %u) goto %s;\n", token, code_piece(self, &refusal));
        }
    }
    code_route usual = route_at(parser, state->route);
    write_actions(self, usual.before, true, &out);
    text_print(&out, "    goto %s;\n", usual.then == THEN_POP ? "pass_on" : "refused");
    return code_piece(self, &out);
}

static const char *going_on_label(machine_writer *self, const code_state *state) {
    text_buffer out = text_new(self->memory);
    write_going_on(self, route_at(parser_of(self), state->route), nothing_shared, &out);
    return code_piece(self, &out);
}

static const char *resuming_before_token_label(machine_writer *self, const code_state *state) {
    code_route route = route_at(parser_of(self), state->route);
    text_buffer out = text_new(self->memory);
    write_actions(self, route.after, true, &out);
    if (route.then == THEN_POP) {
        text_add_string(&out, "    goto pass_on;\n");
    } else {
        text_print(&out, "    state = %u;\n    goto try_again;\n", route.then);
    }
    return code_piece(self, &out);
}

static const char *piece_label(machine_writer *self, const code_state *state) {
    text_buffer out = text_new(self->memory);
    write_actions(self, (sequence){&state->piece_action, state->piece_action != NO_INDEX}, false,
                  &out);
    text_print(&out, "    if (parser->left != 0) goto piece;\n    goto %s;\n",
               going_on_label(self, state));
    return code_piece(self, &out);
}

static void write_retaking(machine_writer *self, text_buffer *out) {
    size_t count = self->code->rules->terminals.count;
    const char **labels = POOL_NEW(self->memory, const char *, count);
    for (symbol token = 0; token < count; token++) {
        bool steps_again = strcmp(find_shared_parts(self, token).left_undone, "_past") == 0;
        text_buffer lines = text_new(self->memory);
        text_print(&lines, "%s    goto take_%u;\n", steps_again ? "    p--;\n" : "", token);
        labels[token] = code_piece(self, &lines);
    }
    code_write_switch(out, "token", labels, count, NULL);
}

void code_write_parser_part(machine_writer *self, const char *gap, text_buffer *out) {
    static const struct {
        const char *gap;
        code_state_kind kind;
        const char *(*label_of)(machine_writer *self, const code_state *state);
        const char *otherwise;
    } parts[] = {
        {"passing", STATE_WAITS, passing_label, "refused"},
        {"resuming_after_token", STATE_RESUMES, going_on_label, "move"},
        {"resuming_before_token", STATE_RESUMES, resuming_before_token_label, "try_again"},
        {"giving_piece", STATE_COUNTS, piece_label, NULL},
    };
    const code_parser *parser = parser_of(self);
    if (strcmp(gap, "retaking") == 0) {
        write_retaking(self, out);
    }
    for (size_t part = 0; part < COUNT_OF(parts); part++) {
        if (strcmp(gap, parts[part].gap) == 0) {
            const char **labels = POOL_NEW(self->memory, const char *, parser->states.count);
            for (size_t i = 0; i < parser->states.count; i++) {
                const code_state *state = &parser->states.items[i];
                labels[i] =
                    state->kind == parts[part].kind ? parts[part].label_of(self, state) : NULL;
            }
            code_write_switch(out, "state", labels, parser->states.count, parts[part].otherwise);
        }
    }
}

// A state that resumes has the row of the one that it leads to.
void code_write_expectations(const direct_code *code, bool passes, text_buffer *out) {
    const code_parser *parser = &code->parser;
    size_t width = (code->rules->terminals.count + 7) / 8;
    uint8_t *rows = POOL_NEW(out->memory, uint8_t, parser->states.count * width);
    for (size_t i = 0; i < parser->states.count; i++) {
        const code_state *state = &parser->states.items[i];
        uint32_t then = route_at(parser, state->route).then;
        if (state->kind == STATE_RESUMES && then != THEN_POP) {
            state = &parser->states.items[then];
            then = route_at(parser, state->route).then;
        }
        for (symbol token = 0; token < code->rules->terminals.count; token++) {
            bool has_bit = passes ? then == THEN_POP &&
                                        (state->routes == NULL || state->routes[token] == NO_INDEX)
                                  : takes(parser, state, token);
            rows[i * width + token / 8] |= (uint8_t)(has_bit << token % 8);
        }
    }
    c_write_items(out, rows, 1, parser->states.count * width);
}
