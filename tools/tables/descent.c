// A recursive-descent parser as readable C: a function for each nonterminal.
#include <string.h>

#include "tables/c_text.h"
#include "tables/module.h"

enum { DEFAULT_DEPTH_LIMIT = 250 };

typedef struct {
    c_module *module;
    const analysis *parsed;
    const char **functions;
    text_buffer *out;
    const char *indent;
} writer;

static const char *call_for(const writer *state, symbol which) {
    pool *memory = state->module->memory;
    uint32_t index = symbol_index(which);
    return is_terminal(which)
               ? text_format(memory, "th_descent_match(parser, %s)", state->module->tokens[index])
           : is_action(which)
               ? text_format(memory, "th_descent_act(parser, %s)", state->module->actions[index])
               : text_format(memory, "%s(parser, depth - 1)", state->functions[index]);
}

static bool loops(const production *rule) {
    return rule->right.count != 0 &&
           rule->right.items[rule->right.count - 1] == nonterminal_symbol(rule->left);
}

// A production that ends in its own nonterminal goes round the loop, and takes no depth.
static void write_body(const writer *state, const production *rule) {
    const char *indent = state->indent;
    size_t count = rule->right.count - loops(rule);
    text_print(state->out, "%s    %s", indent, loops(rule) ? "if (!(" : "return ");
    for (size_t i = 0; i < count; i++) {
        if (i != 0) {
            text_print(state->out, " &&\n%s%*s", indent, loops(rule) ? 10 : 11, "");
        }
        text_add_string(state->out, call_for(state, rule->right.items[i]));
    }
    if (loops(rule)) {
        text_print(state->out, ")) {\n%s        return false;\n%s    }\n%s    continue;\n", indent,
                   indent, indent);
    } else {
        text_add_string(state->out, count == 0 ? "true;\n" : ";\n");
    }
}

// An empty production stands under `default`, as in the LL(1) tables.
static void write_cases(const writer *state, uint32_t left) {
    const grammar *rules = state->parsed->rules;
    const production *empty = NULL;
    FOR_EACH_PRODUCTION(rule, rules, left) {
        bool has_case = false;
        BITSET_FOR_EACH(token, state->parsed->sets.first[left]) {
            if (ll1_cell(&state->parsed->ll1, left, (symbol)token) ==
                production_number(rules, rule)) {
                text_print(state->out, "%scase %s:\n", state->indent, state->module->tokens[token]);
                has_case = true;
            }
        }
        if (has_case) {
            write_body(state, rule);
        }
        empty =
            empty == NULL && sequence_nullable(&state->parsed->sets, rule->right) ? rule : empty;
    }
    static const char refusal[] = "    return th_descent_fail(parser, TH_SYNTAX_ERROR);\n";
    for (symbol token = 0; token < rules->terminals.count; token++) {
        if (ll1_forbids(rules, left, token)) {
            text_print(state->out, "%scase %s:\n%s%s", state->indent, state->module->tokens[token],
                       state->indent, refusal);
        }
    }
    text_print(state->out, "%sdefault:\n", state->indent);
    if (empty != NULL) {
        write_body(state, empty);
    } else {
        text_print(state->out, "%s%s", state->indent, refusal);
    }
}

static void write_function(writer *state, uint32_t left) {
    const grammar *rules = state->parsed->rules;
    bool has_loop = false;
    text_add_byte(state->out, '\n');
    FOR_EACH_PRODUCTION(rule, rules, left) {
        text_print(state->out, "// %s\n",
                   c_comment_text(rules->memory, production_text(rules, rule)));
        has_loop |= loops(rule);
    }
    text_print(state->out,
               "static bool %s(th_descent *parser, unsigned depth) {\n    if (depth == 0) {\n"
               "        return th_descent_fail(parser, TH_TOO_DEEP);\n    }\n",
               state->functions[left]);
    const production *first = grammar_alternative(rules, left, 0);
    if (rules->nonterminals.items[left].productions.count == 1 && first->right.count != 0) {
        state->indent = "";
        write_body(state, first);
    } else {
        state->indent = has_loop ? "        " : "    ";
        text_print(state->out, "%s%sswitch (th_descent_peek(parser)) {\n",
                   has_loop ? "    for (;;) {\n" : "", state->indent);
        write_cases(state, left);
        text_print(state->out, "%s}\n%s", state->indent, has_loop ? "    }\n" : "");
    }
    text_add_string(state->out, "}\n");
}

static void write_functions(c_module *module, const analysis *parsed) {
    const grammar *rules = parsed->rules;
    writer state = {module, parsed,
                    POOL_NEW(module->memory, const char *, rules->nonterminals.count),
                    &module->code, ""};
    name_table taken = {0};
    text_add_byte(state.out, '\n');
    for (size_t left = 0; left < rules->nonterminals.count; left++) {
        const char *name = rules->nonterminals.items[left].name;
        size_t angle = name[0] == '<';
        const char *own = c_name_for(module->memory, name + angle, strlen(name) - 2 * angle);
        if (rules->nonterminals.items[left].productions.count != 0) {
            state.functions[left] =
                unique_name(module->memory, &taken,
                            text_format(module->memory, "%s_parse_%s", module->prefix, own));
            text_print(state.out, "static th_descent_rule %s;\n", state.functions[left]);
        }
    }
    for (uint32_t left = 0; left < rules->nonterminals.count; left++) {
        if (state.functions[left] != NULL) {
            write_function(&state, left);
        }
    }
    module_fill(module, state.out, "\nth_status $_finish($_parser *parser) {\n");
    // A production that loses all its conflicts is left out, and may be a function's only caller.
    for (size_t left = 0; parsed->conflicts.count != 0 && left < rules->nonterminals.count;
         left++) {
        if (state.functions[left] != NULL) {
            text_print(state.out, "    (void)%s;\n", state.functions[left]);
        }
    }
    text_add_string(state.out, "    return th_descent_finish(parser, ");
    text_add_string(state.out, state.functions[rules->start]);
    module_fill(module, state.out, ", ^_DEPTH_LIMIT);\n}\n");
}

void module_add_descent(c_module *module, const analysis *parsed, const th_scan_tables *scanner) {
    module_open_grammar(module, "parse/descent.h", parsed->rules, scanner);
    write_functions(module, parsed);
    stack_bound calls = stack_bound_top_down(&parsed->sets, 1, true);
    module_fill(module, &module->header,
                "\n// How many calls may nest. Define it when compiling the parser, to change it.\n"
                "#ifndef ^_DEPTH_LIMIT\n#define ^_DEPTH_LIMIT ");
    text_print(&module->header, "%zu\n",
               calls.recursions.count == 0 || calls.base > DEFAULT_DEPTH_LIMIT
                   ? calls.base + DEFAULT_DEPTH_LIMIT * (calls.recursions.count != 0)
                   : DEFAULT_DEPTH_LIMIT);
    module_fill(
        module, &module->header,
        "#endif\n\n// Bytes for an input of this many tokens, which are stored until the finish.\n"
        "#define ^_MEMORY_SIZE(longest_token, tokens) \\\n"
        "    (((tokens) + 1) * ((longest_token) + sizeof(th_stored_token)))\n\n"
        "th_status $_finish(th_descent *parser);\n");
    module_close_grammar(module, parsed->rules, "th_descent", "&$_scan_tables");
}
