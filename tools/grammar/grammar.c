#include "grammar/grammar.h"

#include <string.h>

#include "support/diagnostic.h"
#include "support/encoding.h"

void symbols_append(pool *memory, symbol_list *list, sequence symbols) {
    for (size_t i = 0; i < symbols.count; i++) {
        VECTOR_PUSH(memory, list, symbols.items[i]);
    }
}

void symbols_append_plain(pool *memory, symbol_list *list, sequence symbols) {
    for (size_t i = skip_actions(symbols, 0); i < symbols.count; i = skip_actions(symbols, i + 1)) {
        VECTOR_PUSH(memory, list, symbols.items[i]);
    }
}

sequence sequence_join(pool *memory, sequence first, sequence second) {
    if (first.count == 0 || second.count == 0) {
        return first.count == 0 ? second : first;
    }
    symbol *items = POOL_NEW(memory, symbol, first.count + second.count);
    memcpy(items, first.items, first.count * sizeof *items);
    memcpy(items + first.count, second.items, second.count * sizeof *items);
    return (sequence){items, first.count + second.count};
}

sequence sequence_single(pool *memory, symbol only) {
    symbol *item = POOL_NEW(memory, symbol, 1);
    *item = only;
    return (sequence){item, 1};
}

bool sequence_equal(sequence first, sequence second) {
    return first.count == second.count &&
           (first.count == 0 ||
            memcmp(first.items, second.items, first.count * sizeof(symbol)) == 0);
}

size_t skip_actions(sequence symbols, size_t from) {
    while (from < symbols.count && is_action(symbols.items[from])) {
        from++;
    }
    return from;
}

size_t sequence_intern(pool *memory, name_table *table, sequence symbols) {
    const void *key = symbols.count == 0 ? (const void *)"" : symbols.items;
    return name_table_add(memory, table, key, symbols.count * sizeof(symbol));
}

sequence sequence_interned(const name_table *table, size_t number) {
    name_entry entry = table->names.items[number];
    return (sequence){(const void *)entry.bytes, entry.length / sizeof(symbol)};
}

uint32_t *indexes_new(pool *memory, size_t count) {
    return memset(POOL_NEW(memory, uint32_t, count), 0xFF, count * sizeof(uint32_t));
}

uint32_t grammar_add_nonterminal(grammar *rules, const char *name, size_t offset) {
    name_table_add(rules->memory, &rules->names, name, strlen(name));
    VECTOR_PUSH(rules->memory, &rules->nonterminals, (nonterminal){.name = name, .offset = offset});
    return (uint32_t)rules->nonterminals.count - 1;
}

uint32_t grammar_derive_nonterminal(grammar *rules, uint32_t parent, const char *suffix) {
    nonterminal from = rules->nonterminals.items[parent];
    size_t length = strlen(from.name);
    const char *closing = from.name[0] == '<' && from.name[length - 1] == '>' ? ">" : "";
    length -= strlen(closing);
    bool is_prime = strcmp(suffix, "'") == 0;
    size_t primes = 0;
    while (primes + 1 < length && from.name[length - 1 - primes] == '\'') {
        primes++;
    }
    int stem = (int)(length - primes);
    for (size_t attempt = is_prime ? primes + 1 : 0;; attempt++) {
        // Rows of primes get hard to count, so numbers take over.
        const char *ending =
            !is_prime && attempt == 0 ? suffix
            : is_prime && attempt <= 3
                ? &"'''"[3 - attempt]
                : text_format(rules->memory, "%s_%zu", is_prime ? "" : suffix,
                              attempt < 9 ? attempt + 1 : attempt + rules->nonterminals.count);
        const char *name = text_format(rules->memory, "%.*s%s%s", stem, from.name, ending, closing);
        if (name_table_find(&rules->names, name, strlen(name)) == NAME_NOT_FOUND) {
            return grammar_add_nonterminal(rules, name, from.offset);
        }
    }
}

void grammar_add_production(grammar *rules, production rule) {
    VECTOR_PUSH(rules->memory, &rules->nonterminals.items[rule.left].productions,
                (uint32_t)rules->productions.count);
    VECTOR_PUSH(rules->memory, &rules->productions, rule);
}

grammar grammar_without_productions(const grammar *rules) {
    grammar copy = *rules;
    memset(&copy.productions, 0, sizeof copy.productions);
    memset(&copy.nonterminals, 0, sizeof copy.nonterminals);
    copy.names = (name_table){0};
    for (size_t i = 0; i < rules->terminals.count; i++) {
        const char *name = rules->terminals.items[i].name;
        name_table_add(copy.memory, &copy.names, name, strlen(name));
    }
    for (size_t i = 0; i < rules->nonterminals.count; i++) {
        nonterminal each = rules->nonterminals.items[i];
        grammar_add_nonterminal(&copy, each.name, each.offset);
        copy.nonterminals.items[i].is_helper = each.is_helper;
    }
    return copy;
}

grammar grammar_without_actions(const grammar *rules) {
    grammar plain = grammar_without_productions(rules);
    for (size_t number = 0; number < rules->productions.count; number++) {
        production rule = rules->productions.items[number];
        symbol_list right = {0};
        symbols_append_plain(rules->memory, &right, rule.right);
        rule.right = sequence_of(&right);
        grammar_add_production(&plain, rule);
    }
    return plain;
}

const char *symbol_name(const grammar *rules, symbol which) {
    uint32_t index = symbol_index(which);
    return is_terminal(which)      ? rules->terminals.items[index].name
           : is_nonterminal(which) ? rules->nonterminals.items[index].name
                                   : rules->actions.items[index];
}

const char *terminal_phrase(const grammar *rules, symbol which) {
    terminal token = rules->terminals.items[which];
    if (which == END_OF_INPUT) {
        return "end of input";
    }
    bool is_bare = token.literal != NULL && strcmp(token.name, token.literal) == 0;
    return is_bare ? text_format(rules->memory, "'%s'", token.name) : token.name;
}

const char *sequence_text(const grammar *rules, sequence symbols) {
    text_buffer text = text_new(rules->memory);
    for (size_t i = 0; i < symbols.count; i++) {
        text_print(&text, "%s%s%s", i == 0 ? "" : " ", is_action(symbols.items[i]) ? "@" : "",
                   symbol_name(rules, symbols.items[i]));
    }
    return symbols.count == 0 ? "ε" : text.bytes;
}

const char *production_text(const grammar *rules, const production *rule) {
    return text_format(rules->memory, "%s -> %s", rules->nonterminals.items[rule->left].name,
                       sequence_text(rules, rule->right));
}

const char *quoted_literal(pool *memory, const char *bytes, size_t length) {
    static const char special[] = "\n\r\t\"\\";
    text_buffer text = text_new(memory);
    text_add_byte(&text, '"');
    for (size_t i = 0; i < length;) {
        uint32_t character = 0;
        size_t size = utf8_decode(bytes + i, length - i, &character);
        const char *escape = bytes[i] == '\0' ? NULL : strchr(special, bytes[i]);
        if (escape != NULL) {
            text_print(&text, "\\%c", "nrt\"\\"[escape - special]);
        } else if (size == 0 || character < ' ' || (character >= 0x7F && character <= 0xA0)) {
            text_print(&text, "\\x%02X", (unsigned char)bytes[i]);
            size = 1;
        } else {
            text_add(&text, bytes + i, size);
        }
        i += size;
    }
    text_add_byte(&text, '"');
    return text.bytes;
}

preference precedence_prefers(precedence rule, precedence token) {
    static const preference by_grouping[] = {PREFER_REDUCE, PREFER_SHIFT, PREFER_ERROR,
                                             PREFER_NEITHER};
    if (rule.level == 0 || token.level == 0) {
        return PREFER_NEITHER;
    }
    if (rule.level == token.level) {
        return by_grouping[token.grouping];
    }
    return token.level > rule.level ? PREFER_SHIFT : PREFER_REDUCE;
}

const char *value_form_name(th_value_form form) {
    static const char *const names[] = {"", "decimal", "fixed", "hex", "big", "little"};
    return names[form];
}

token_value widest_value(th_value_form form, int places) {
    return is_signed_form(form) ? (token_value){form, places, INT32_MIN, INT32_MAX}
                                : (token_value){form, places, 0, UINT32_MAX};
}

const char *protocol_directive(const grammar *rules) {
    bool has_value = false;
    bool has_counted = false;
    for (size_t i = 0; i < rules->terminals.count; i++) {
        has_value |= rules->terminals.items[i].value.form != TH_VALUE_NONE;
        has_counted |= is_counted(&rules->terminals.items[i]);
    }
    return rules->is_contextual ? "%contextual"
           : has_counted        ? "%counted"
           : has_value          ? "%value"
           : rules->is_stream   ? "%stream"
           : rules->has_spans   ? "%spans"
                                : NULL;
}

bool table_size_allowed(size_t rows, size_t columns) {
    return rows * columns <= GRAMMAR_MOST_CELLS ||
           report_error("a table of %zu rows and %zu columns passes the limit of %d cells", rows,
                        columns, GRAMMAR_MOST_CELLS);
}

bool has_counted_tokens(const grammar *rules) {
    for (size_t i = 0; i < rules->terminals.count; i++) {
        if (is_counted(&rules->terminals.items[i])) {
            return true;
        }
    }
    return false;
}

bool gives_count(const grammar *rules, symbol token) {
    for (size_t i = 0; i < rules->terminals.count; i++) {
        if (is_counted(&rules->terminals.items[i]) &&
            rules->terminals.items[i].counted.count == token) {
            return true;
        }
    }
    return false;
}
