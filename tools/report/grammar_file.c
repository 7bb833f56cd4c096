// Prints a grammar so that the reader gives it back. Literals are always quoted: bare, some would
// be split or taken for ε.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "report/grammar_report.h"

enum { WIDEST_LINE = 100 };

static void print_pattern(regex_text pattern) {
    printf(" %.*s\n", (int)pattern.length, pattern.text->bytes + pattern.start);
}

static void print_value(terminal token) {
    token_value widest = widest_value(token.value.form, token.value.places);
    printf("%%value %s %s", token.name, value_form_name(token.value.form));
    if (token.value.form == TH_VALUE_FIXED) {
        printf(" %d", token.value.places);
    }
    if (token.value.least != widest.least || token.value.most != widest.most) {
        printf(" %" PRId64 " %" PRId64, token.value.least, token.value.most);
    }
    putchar('\n');
}

static void print_protocol(const grammar *rules) {
    for (size_t i = 0; i < rules->terminals.count; i++) {
        terminal token = rules->terminals.items[i];
        if (token.value.form != TH_VALUE_NONE) {
            print_value(token);
        } else if (is_counted(&token)) {
            printf("%%counted %s %s%s\n", token.name, symbol_name(rules, token.counted.count),
                   token.counted.more == 0
                       ? ""
                       : text_format(rules->memory, " %+" PRId32, token.counted.more));
        }
    }
    printf("%s%s", rules->is_contextual ? "%contextual\n" : "", rules->has_spans ? "%spans\n" : "");
    if (rules->stream_text.length != 0) {
        printf("%%stream %s\n",
               quoted_literal(rules->memory, rules->stream_text.bytes, rules->stream_text.length));
    } else if (rules->is_stream) {
        puts("%stream");
    }
    if (rules->longest_token != 0) {
        printf("%%longest %zu\n", rules->longest_token);
    }
    if (rules->levels != 0) {
        printf("%%levels %zu\n", rules->levels);
    }
}

// Returns whether it printed anything.
static bool print_declarations(const grammar *rules) {
    static const char *const groupings[] = {"left", "right", "nonassoc"};
    printf("%s%s", rules->ignores_case ? "%ignore-case\n" : "", rules->is_utf8 ? "%utf8\n" : "");
    for (size_t i = 0; i < rules->definitions.texts.count; i++) {
        printf("%%define %s", rules->definitions.names.names.items[i].bytes);
        print_pattern(rules->definitions.texts.items[i]);
    }
    for (size_t i = 0; i < rules->token_rules.count; i++) {
        token_rule each = rules->token_rules.items[i];
        printf("%s%s", each.token == END_OF_INPUT ? "%skip" : "%token ",
               each.token == END_OF_INPUT ? "" : symbol_name(rules, each.token));
        print_pattern(each.pattern);
    }
    print_protocol(rules);
    for (size_t i = 0; i < rules->precedences.count; i++) {
        const precedence *each = &rules->precedences.items[i];
        if (i == 0 || each[-1].level != each->level) {
            printf("%%%s", groupings[each->grouping]);
        }
        bool is_last = i + 1 == rules->precedences.count || each[1].level != each->level;
        printf(" %s%s", each->spelling, is_last ? "\n" : "");
    }
    if (rules->expected_conflicts != 0) {
        printf("%%expect %zu\n", rules->expected_conflicts);
    }
    if (rules->start != 0) {
        printf("%%start %s\n", rules->nonterminals.items[rules->start].name);
    }
    return rules->ignores_case || rules->is_utf8 || rules->start != 0 ||
           protocol_directive(rules) != NULL ||
           rules->definitions.texts.count + rules->token_rules.count + rules->precedences.count +
                   rules->expected_conflicts + rules->longest_token + rules->levels !=
               0;
}

static const char *alternative_text(const grammar *rules, const production *rule) {
    text_buffer text = text_new(rules->memory);
    precedence implied = {0};
    for (size_t i = 0; i < rule->right.count; i++) {
        symbol each = rule->right.items[i];
        const char *name = symbol_name(rules, each);
        if (is_terminal(each)) {
            terminal token = rules->terminals.items[each];
            implied = token.binding;
            name = token.literal
                       ? quoted_literal(rules->memory, token.literal, token.literal_length)
                       : name;
        }
        text_print(&text, " %s%s", is_action(each) ? "@" : "", name);
    }
    text_add_string(&text, rule->right.count == 0 ? " ε" : "");
    if (rules->precedences.count != 0 && rule->binding.level != 0 &&
        rule->binding.level != implied.level) {
        text_print(&text, " %%prec %s", rule->binding.spelling);
    }
    return text.bytes;
}

void grammar_print_file(const grammar *rules) {
    if (print_declarations(rules)) {
        putchar('\n');
    }
    for (size_t left = 0; left < rules->nonterminals.count; left++) {
        const char *name = rules->nonterminals.items[left].name;
        line_list alternatives = {0};
        size_t width = strlen(name);
        FOR_EACH_PRODUCTION(rule, rules, left) {
            VECTOR_PUSH(rules->memory, &alternatives, alternative_text(rules, rule));
            width += 3 + strlen(alternatives.items[alternatives.count - 1]);
        }
        if (*name >= '0' && *name <= '9') {
            printf("%zu. ", left + 1); // or the name would be read as the rule's number
        }
        printf("%s ->", name);
        for (size_t i = 0; i < alternatives.count; i++) {
            if (i != 0 && width > WIDEST_LINE) {
                printf("\n%*s", (int)text_width(name, strlen(name)) + 1, "");
            }
            printf("%s%s", i == 0 ? "" : " |", alternatives.items[i]);
        }
        putchar('\n');
    }
}
