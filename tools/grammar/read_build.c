// Gives each word of a draft its meaning, and writes %ebnf's operators out as plain rules.
#include <ctype.h>

#include "grammar/draft.h"
#include "support/diagnostic.h"

// An alternative in the making. Parentheses open one inside another.
typedef struct {
    uint32_t left;
    size_t offset;
    size_t opening; // the offset of the parenthesis
    symbol_list right;
    const precedence *binding; // from %prec
} open_alternative;

typedef struct {
    draft *file;
    grammar *rules;
    name_table literals; // numbered from the first terminal after the tokens
    name_table actions;
    name_table ranked; // numbered as the precedences
    VECTOR(open_alternative) open;
    size_t symbol_count;
    bool start_is_used;
} builder;

// A quoted "x" and a plain x are one terminal, unless x is a token's name.
static text_buffer precedence_key(const draft *file, word name) {
    text_buffer key = text_new(file->memory);
    text_add_byte(&key, name.kind == WORD_PLAIN && is_listed(&file->tokens, name) ? 'T' : 'L');
    text_add(&key, name.text, name.length);
    return key;
}

static const precedence *find_precedence(const builder *state, word name) {
    text_buffer key = precedence_key(state->file, name);
    size_t number = name_table_find(&state->ranked, key.bytes, key.length);
    return number == NAME_NOT_FOUND ? NULL : &state->rules->precedences.items[number];
}

static bool declare_precedences(builder *state) {
    draft *file = state->file;
    for (size_t i = 0; i < file->precedences.count; i++) {
        draft_precedence each = file->precedences.items[i];
        text_buffer key = precedence_key(file, each.name);
        if (each.name.kind == WORD_PLAIN && is_listed(&file->nonterminals, each.name)) {
            return report_error_at(file->text, each.name.offset,
                                   "%s has rules, and only terminals have a precedence",
                                   each.name.text);
        }
        if (name_table_add(file->memory, &state->ranked, key.bytes, key.length) != i) {
            return report_error_at(file->text, each.name.offset, "%s already has a precedence",
                                   each.binding.spelling);
        }
        VECTOR_PUSH(file->memory, &state->rules->precedences, each.binding);
    }
    return true;
}

static void add_terminal(builder *state, word spelling, const char *name, bool is_literal) {
    const precedence *binding = find_precedence(state, spelling);
    terminal token = {name, is_literal ? spelling.text : NULL, spelling.length,
                      binding ? *binding : (precedence){0}, .offset = spelling.offset};
    VECTOR_PUSH(state->rules->memory, &state->rules->terminals, token);
    name_table_add(state->rules->memory, &state->rules->names, name, strlen(name));
}

static void doubt_terminal(const builder *state, word name) {
    const draft *file = state->file;
    bool is_name = isalpha((unsigned char)name.text[0]) || name.text[0] == '_';
    bool is_capital =
        isupper((unsigned char)name.text[0]) && name.length == 1 + strspn(name.text + 1, "'");
    if ((is_name && file->tokens.names.count != 0) || is_capital ||
        (name.text[0] == '<' && is_name_byte(name.text[1]))) {
        report_warning_at(file->text, name.offset,
                          "%s has no rule and no %%token, so it matches its own spelling; quote it "
                          "if that is meant",
                          name.text);
    } else if (strcmp(name.text, "||") == 0) {
        report_note_at(file->text, name.offset,
                       "'||' is read as a terminal; '| |' gives an empty alternative");
    } else if (strcmp(name.text, "->") == 0 || strstr(name.text, "→") != NULL) {
        report_note_at(file->text, name.offset,
                       "this arrow is read as a terminal; a new rule needs a new line");
    } else if (strcmp(name.text, "$$") == 0) {
        report_warning_at(file->text, name.offset,
                          "C code is read as terminals here; an action is written @name");
    }
}

static symbol literal_symbol(builder *state, word spelling) {
    draft *file = state->file;
    size_t number = 1 + file->tokens.names.count +
                    name_table_add(file->memory, &state->literals, spelling.text, spelling.length);
    if (number == state->rules->terminals.count) {
        const char *quoted = quoted_literal(file->memory, spelling.text, spelling.length);
        bool needs_quotes = strchr(quoted, ' ') || strcmp(spelling.text, "ε") == 0 ||
                            is_listed(&state->rules->names, spelling) ||
                            (strlen(quoted) != spelling.length + 2 && spelling.length > 1) ||
                            (spelling.length == 1 && !isgraph((unsigned char)spelling.text[0]));
        if (spelling.kind == WORD_PLAIN) {
            doubt_terminal(state, spelling);
        }
        spelling.kind = WORD_QUOTED;
        add_terminal(state, spelling, needs_quotes ? quoted : spelling.text, true);
    }
    return (symbol)number;
}

static symbol symbol_of(builder *state, word name) {
    draft *file = state->file;
    if (name.kind == WORD_ACTION) {
        size_t number = name_table_add(file->memory, &state->actions, name.text, name.length);
        if (number == state->rules->actions.count) {
            VECTOR_PUSH(file->memory, &state->rules->actions, name.text);
        }
        return action_symbol(number);
    }
    if (name.kind == WORD_PLAIN && is_listed(&file->nonterminals, name)) {
        return nonterminal_symbol(name_table_find(&file->nonterminals, name.text, name.length));
    }
    if (name.kind == WORD_PLAIN && is_listed(&file->tokens, name)) {
        return 1 + (symbol)name_table_find(&file->tokens, name.text, name.length);
    }
    return literal_symbol(state, name);
}

static open_alternative *innermost(const builder *state) {
    return &state->open.items[state->open.count - 1];
}

static void add_rule(builder *state, uint32_t left, sequence right, const precedence *binding) {
    production rule = {
        left, right, {0}, innermost(state)->offset, state->rules->productions.count + 1};
    for (size_t i = 0; i < right.count; i++) {
        if (is_terminal(right.items[i])) {
            rule.binding = state->rules->terminals.items[right.items[i]].binding;
        }
    }
    rule.binding = binding ? *binding : rule.binding;
    grammar_add_production(state->rules, rule);
}

static void close_alternative(builder *state) {
    open_alternative *last = innermost(state);
    add_rule(state, last->left, sequence_of(&last->right), last->binding);
    last->right = (symbol_list){0};
    last->binding = NULL;
}

static uint32_t add_helper(builder *state, const char *suffix) {
    uint32_t helper = grammar_derive_nonterminal(state->rules, state->open.items[0].left, suffix);
    state->rules->nonterminals.items[helper].is_helper = true;
    return helper;
}

// X? X* X+
static bool repeat_last(builder *state, word sign) {
    pool *memory = state->file->memory;
    symbol_list *right = &innermost(state)->right;
    if (right->count == 0 || is_action(right->items[right->count - 1])) {
        return report_error_at(state->file->text, sign.offset,
                               "nothing stands before this '%s'; quote it for a terminal",
                               sign.text);
    }
    bool recurses_left = state->file->options.lists_recurse_left;
    bool needs_one = sign.text[0] == '+';
    uint32_t helper = add_helper(state, sign.text[0] == '?' ? "_option" : "_list");
    sequence once = sequence_single(memory, right->items[right->count - 1]);
    sequence again =
        sign.text[0] == '?' ? (sequence){0} : sequence_single(memory, nonterminal_symbol(helper));
    add_rule(state, helper,
             recurses_left ? sequence_join(memory, again, once)
                           : sequence_join(memory, once, again),
             NULL);
    add_rule(state, helper, needs_one && recurses_left ? once : (sequence){0}, NULL);
    right->count -= !needs_one || recurses_left;
    VECTOR_PUSH(memory, right, nonterminal_symbol(helper));
    return true;
}

static bool apply_operator(builder *state, word sign) {
    pool *memory = state->file->memory;
    if (sign.text[0] == '(') {
        open_alternative group = {add_helper(state, "_group"), sign.offset, sign.offset, {0}, NULL};
        VECTOR_PUSH(memory, &state->open, group);
        return true;
    }
    if (sign.text[0] != ')') {
        return repeat_last(state, sign);
    }
    if (state->open.count == 1) {
        return report_error_at(state->file->text, sign.offset,
                               "this ')' closes nothing; quote it for a terminal");
    }
    close_alternative(state);
    uint32_t group = state->open.items[--state->open.count].left;
    VECTOR_PUSH(memory, &innermost(state)->right, nonterminal_symbol(group));
    return true;
}

static bool apply_prec(builder *state, const word_list *words, size_t at) {
    const source *text = state->file->text;
    if (at + 1 == words->count || words->items[at + 1].kind > WORD_QUOTED) {
        return report_error_at(text, words->items[at].offset, "%%prec needs a terminal after it");
    }
    word name = words->items[at + 1];
    innermost(state)->binding = find_precedence(state, name);
    return innermost(state)->binding != NULL ||
           report_error_at(text, name.offset, "%s is in no %%left, %%right or %%nonassoc line",
                           name.text);
}

// Whether only actions and %prec stand between this word and the end of its alternative.
static bool is_at_edge(const word_list *words, size_t at, ptrdiff_t direction) {
    for (at += (size_t)direction; at < words->count; at += (size_t)direction) {
        word next = words->items[at];
        if (next.kind != WORD_ACTION) {
            return next.kind == WORD_BAR || next.kind == WORD_PREC ||
                   word_is(next, WORD_OPERATOR, direction < 0 ? "(" : ")");
        }
    }
    return true;
}

static bool stands_for_nothing(const builder *state, const word_list *words, size_t at) {
    const draft *file = state->file;
    word each = words->items[at];
    if (each.kind != WORD_PLAIN || is_listed(&file->nonterminals, each) ||
        is_listed(&file->tokens, each)) {
        return each.length == 0;
    }
    bool is_last = is_at_edge(words, at, 1);
    if (spells_empty(each.text) && is_last && is_at_edge(words, at, -1)) {
        return true;
    }
    if (strcmp(each.text, "ε") == 0 || strcmp(each.text, "ϵ") == 0) {
        report_note_at(file->text, each.offset,
                       "beside other symbols this stands for nothing; '|' separates alternatives");
        return true;
    }
    bool is_end_marker = strcmp(each.text, "$") == 0 && is_last && !state->start_is_used &&
                         innermost(state)->left == state->rules->start;
    if (is_end_marker) {
        report_note_at(file->text, each.offset,
                       "'$' is read as the end of input; quote it for a terminal");
    }
    return is_end_marker;
}

static bool within_limits(const builder *state, size_t offset) {
    const struct {
        size_t count;
        size_t most;
        const char *what;
    } limits[] = {
        {state->rules->terminals.count - 1, GRAMMAR_MOST_TERMINALS, "terminals"},
        {state->rules->actions.count, GRAMMAR_MOST_ACTIONS, "actions"},
        {state->rules->productions.count, GRAMMAR_MOST_PRODUCTIONS, "alternatives"},
        {innermost(state)->right.count, GRAMMAR_LONGEST_RULE, "symbols in an alternative"},
        {state->open.count - 1, GRAMMAR_MOST_NESTING, "nested parentheses"},
        {state->symbol_count, GRAMMAR_MOST_SYMBOLS, "symbols in its rules"}};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        if (limits[i].count > limits[i].most) {
            return report_error_at(state->file->text, offset,
                                   "the grammar passes the limit of %zu %s", limits[i].most,
                                   limits[i].what);
        }
    }
    return true;
}

static bool build_rule(builder *state, const draft_rule *rule) {
    draft *file = state->file;
    const word_list *words = &rule->right;
    open_alternative first = {.left = symbol_index(symbol_of(state, rule->left)),
                              .offset = words->count ? words->items[0].offset : rule->left.offset};
    state->open.count = 0;
    VECTOR_PUSH(file->memory, &state->open, first);
    for (size_t i = 0; i < words->count; i++) {
        word each = words->items[i];
        bool is_fine = true;
        if (each.kind == WORD_BAR) {
            close_alternative(state);
            innermost(state)->offset = words->items[i + (i + 1 < words->count)].offset;
        } else if (each.kind == WORD_PREC) {
            is_fine = apply_prec(state, words, i++);
        } else if (each.kind == WORD_OPERATOR) {
            is_fine = apply_operator(state, each);
        } else if (!stands_for_nothing(state, words, i)) {
            VECTOR_PUSH(file->memory, &innermost(state)->right, symbol_of(state, each));
            state->symbol_count++;
        }
        if (!is_fine || !within_limits(state, each.offset)) {
            return false;
        }
    }
    if (state->open.count != 1) {
        return report_error_at(file->text, innermost(state)->opening,
                               "this '(' is not closed; quote it for a terminal");
    }
    close_alternative(state);
    return within_limits(state, rule->left.offset);
}

static bool declare_symbols(builder *state) {
    draft *file = state->file;
    add_terminal(state, (word){.text = ""}, "$", false);
    for (size_t i = 0; i < file->token_words.count; i++) {
        add_terminal(state, file->token_words.items[i], file->token_words.items[i].text, false);
    }
    for (size_t i = 0; i < file->rules.count; i++) {
        word left = file->rules.items[i].left;
        if (is_listed(&file->tokens, left)) {
            return report_error_at(file->text, left.offset,
                                   "%s is a %%token, so it cannot have a rule", left.text);
        }
        if (!is_listed(&state->rules->names, left)) {
            grammar_add_nonterminal(state->rules, left.text, left.offset);
        }
    }
    if (file->start.text != NULL) {
        if (!is_listed(&file->nonterminals, file->start)) {
            return report_error_at(file->text, file->start.offset,
                                   "the start symbol %s has no rule", file->start.text);
        }
        state->rules->start = symbol_index(symbol_of(state, file->start));
    }
    return true;
}

bool build_grammar(draft *file) {
    builder state = {.file = file, .rules = file->result};
    if (!declare_precedences(&state) || !declare_symbols(&state)) {
        return false;
    }
    for (size_t i = 0; i < file->rules.count; i++) {
        const word_list *words = &file->rules.items[i].right;
        const char *start = state.rules->nonterminals.items[state.rules->start].name;
        for (size_t k = 0; k < words->count; k++) {
            state.start_is_used |= word_is(words->items[k], WORD_PLAIN, start);
        }
    }
    for (size_t i = 0; i < file->rules.count; i++) {
        if (!build_rule(&state, &file->rules.items[i])) {
            return false;
        }
    }
    return state.rules->terminals.count - 1 <= GRAMMAR_MOST_TERMINALS ||
           report_error("the grammar passes the limit of %d terminals", GRAMMAR_MOST_TERMINALS);
}
