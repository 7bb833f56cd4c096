#include "report/cost_report.h"

#include <stdio.h>

enum { MOST_RECURSIONS_SHOWN = 40 };

static const char *amount(pool *memory, size_t count, const char *unit) {
    return text_format(memory, "%zu %s%s", count, unit, count == 1 ? "" : "s");
}

// The rule as the user wrote it.
static const production *original_of(const grammar *written, const production *rule) {
    for (size_t number = 0; number < written->productions.count; number++) {
        const production *each = &written->productions.items[number];
        if (each->offset == rule->offset && !written->nonterminals.items[each->left].is_helper) {
            return each;
        }
    }
    return NULL;
}

static void print_stack(const grammar *written, const grammar *rules, const stack_bound *bound,
                        const char *unit) {
    pool *memory = written->memory;
    if (bound->recursions.count == 0) {
        printf("stack: %s; the deepest input takes exactly that\n",
               amount(memory, bound->base, unit));
        return;
    }
    printf("stack: at most %s, plus %s per level of nesting\n", amount(memory, bound->base, unit),
           amount(memory, bound->per_level, unit));
    for (size_t i = 0; i < bound->recursions.count && i < MOST_RECURSIONS_SHOWN; i++) {
        recursion_cost each = bound->recursions.items[i];
        const production *rule = &rules->productions.items[each.production];
        const production *original = original_of(written, rule);
        printf("  %s per %s through line %u: %s\n", amount(memory, each.cost, unit),
               each.is_list ? "item" : "level", source_place(written->text, rule->offset).line,
               original ? production_text(written, original) : production_text(rules, rule));
    }
    if (bound->recursions.count > MOST_RECURSIONS_SHOWN) {
        printf("  and %zu more\n", bound->recursions.count - MOST_RECURSIONS_SHOWN);
    }
}

static void note_rewriting(const grammar *written, const analysis *parsed) {
    if (parsed->given != written) {
        printf("the grammar is rewritten for LL(1), as 'thimble grammar --fix' prints it\n");
    }
}

void print_code_costs(const grammar *written, const analysis *parsed, const direct_code *code,
                      size_t flash) {
    note_rewriting(written, parsed);
    printf("flash: about %zu bytes of code on a Cortex-M3, and %zu more if token names are used\n",
           flash, token_names_of(written).size);
    if (code->entry_size == 0) {
        printf("stack: none\n");
    } else if (code->stack.recursions.count == 0) {
        printf("stack: at most %s\n", amount(written->memory, code->stack.base, "byte"));
    } else {
        print_stack(written, parsed->rules, &code->stack, "byte");
    }
}

void print_costs(const grammar *written, const analysis *parsed, size_t scanner_size,
                 const packed_parser *parser) {
    if (parsed != NULL) {
        note_rewriting(written, parsed);
    }
    size_t parser_size = parser ? parse_tables_flash(parser) : 0;
    printf("flash: %zu bytes of tables (scanner %zu, parser %zu), and %zu more if token names are "
           "used\n",
           scanner_size + parser_size, scanner_size, parser_size, token_names_of(written).size);
    if (parsed != NULL) {
        stack_bound bound = parser ? parser->stack : stack_bound_top_down(&parsed->sets, 1, true);
        print_stack(written, parsed->rules, &bound, parser ? "byte" : "call");
    }
}
