// A context-free grammar with its token rules, precedences and actions.
#ifndef GRAMMAR_GRAMMAR_H
#define GRAMMAR_GRAMMAR_H

#include <stdint.h>

#include "automata/regex.h"
#include "parse/protocol_tables.h"
#include "parse/value.h"
#include "support/name_table.h"
#include "support/text.h"

enum {
    GRAMMAR_MOST_TERMINALS = 10000,
    GRAMMAR_MOST_ACTIONS = 10000,
    GRAMMAR_MOST_PRODUCTIONS = 20000,
    GRAMMAR_MOST_SYMBOLS = 200000, // on all right sides together
    GRAMMAR_MOST_CELLS = 32000000, // in one table
    GRAMMAR_LONGEST_RULE = 2000,
    GRAMMAR_LONGEST_STREAM_TEXT = TH_LONGEST_STREAM_TEXT,
    GRAMMAR_MOST_PLACES = TH_MOST_PLACES, // of a fixed value
    GRAMMAR_MOST_SETTING = 65535,         // of %longest and %levels
    GRAMMAR_MOST_NESTING = 1000,          // of parentheses under %ebnf
};

// A kind in the top bits, and an index among the symbols of that kind. A terminal is just its
// index, which is also its token's number; 0 is the end of input.
typedef uint32_t symbol;
enum { END_OF_INPUT = 0, NONTERMINAL_BIT = 1 << 28, ACTION_BIT = 1 << 29 };
#define NO_INDEX UINT32_MAX

static inline symbol nonterminal_symbol(size_t index) {
    return NONTERMINAL_BIT | (symbol)index;
}

static inline symbol action_symbol(size_t index) {
    return ACTION_BIT | (symbol)index;
}

static inline uint32_t symbol_index(symbol which) {
    return which & (NONTERMINAL_BIT - 1);
}

static inline bool is_terminal(symbol which) {
    return which < NONTERMINAL_BIT;
}

static inline bool is_nonterminal(symbol which) {
    return (which & NONTERMINAL_BIT) != 0;
}

static inline bool is_action(symbol which) {
    return (which & ACTION_BIT) != 0;
}

typedef VECTOR(uint32_t) index_list;
typedef index_list symbol_list;

// A view of symbols that something else owns.
typedef struct {
    const symbol *items;
    size_t count;
} sequence;

// GROUPS_UNSAID is bison's %precedence: within one level, the conflict stands.
typedef enum { GROUPS_LEFT, GROUPS_RIGHT, GROUPS_NEVER, GROUPS_UNSAID } associativity;

typedef struct {
    unsigned level; // from 1, loosest first; 0 for none
    associativity grouping;
    const char *spelling; // as a grammar file names it
} precedence;

// From %value. Without a range in the file, it has the widest that its form allows.
typedef struct {
    th_value_form form;
    int places; // of a fixed value; -1 for any other
    int64_t least;
    int64_t most;
} token_value;

// From %counted.
typedef struct {
    symbol count; // the token whose last value gives the length; END_OF_INPUT if it is not counted
    int32_t more; // added to that
} counted_length;

typedef struct {
    const char *name;    // as reports show it
    const char *literal; // the text that it matches; null if it has %token rules
    size_t literal_length;
    precedence binding;
    size_t offset;
    token_value value;
    counted_length counted;
} terminal;

typedef struct {
    const char *name;
    index_list productions;
    size_t offset;
    bool is_helper; // stands for a part of an %ebnf rule
} nonterminal;

typedef struct {
    uint32_t left;
    sequence right;     // actions included
    precedence binding; // from %prec, or else from its last terminal
    size_t offset;      // of the alternative that it is, or that it was rewritten from
    size_t number;      // as reports count it: from 1, in the file's order
} production;

typedef struct {
    symbol token; // END_OF_INPUT for %skip
    regex_text pattern;
} token_rule;

typedef struct {
    pool *memory;
    const source *text;
    VECTOR(terminal) terminals; // the end of input, those with %token rules, then the literals
    VECTOR(nonterminal) nonterminals;
    VECTOR(const char *) actions;
    VECTOR(production) productions;
    uint32_t start;
    name_table names; // of terminals and nonterminals

    VECTOR(token_rule) token_rules;
    regex_definitions definitions;
    VECTOR(precedence) precedences; // as declared
    size_t expected_conflicts;
    bool ignores_case;
    bool is_utf8;

    bool is_contextual;
    bool has_spans;
    bool is_stream;
    name_entry stream_text; // after which a stream starts anew; it may be empty
    size_t longest_token;   // 0 unless the file says
    size_t levels;          // likewise
} grammar;

// Something to tell the user about a place in the grammar file.
typedef struct {
    size_t offset;
    const char *text;
} remark;

// Inside the loop, `rule` points to each production of the nonterminal in turn.
#define FOR_EACH_PRODUCTION(rule, rules, left)                                                     \
    for (size_t rule##_at = 0; rule##_at < (rules)->nonterminals.items[left].productions.count;    \
         rule##_at++)                                                                              \
        for (const production *(rule) = grammar_alternative(rules, left, rule##_at); (rule);       \
             (rule) = NULL)

static inline const production *grammar_alternative(const grammar *rules, size_t left, size_t nth) {
    return &rules->productions.items[rules->nonterminals.items[left].productions.items[nth]];
}

static inline uint32_t production_number(const grammar *rules, const production *rule) {
    return (uint32_t)(rule - rules->productions.items);
}

static inline sequence sequence_of(const symbol_list *list) {
    return (sequence){list->items, list->count};
}

static inline sequence sequence_from(sequence symbols, size_t start) {
    return (sequence){start < symbols.count ? symbols.items + start : symbols.items,
                      start < symbols.count ? symbols.count - start : 0};
}

static inline sequence sequence_before(sequence symbols, size_t end) {
    return (sequence){symbols.items, end};
}

void symbols_append(pool *memory, symbol_list *list, sequence symbols);
void symbols_append_plain(pool *memory, symbol_list *list, sequence symbols); // less the actions
sequence sequence_join(pool *memory, sequence first, sequence second);
sequence sequence_single(pool *memory, symbol only);
bool sequence_equal(sequence first, sequence second);

// The position of the first symbol from `from` on that is no action, or the count.
size_t skip_actions(sequence symbols, size_t from);

// Numbers distinct sequences, as name_table_add does names.
size_t sequence_intern(pool *memory, name_table *table, sequence symbols);
sequence sequence_interned(const name_table *table, size_t number);

// `count` indexes, each NO_INDEX.
uint32_t *indexes_new(pool *memory, size_t count);

uint32_t grammar_add_nonterminal(grammar *rules, const char *name, size_t offset);

// A nonterminal whose name is that of `parent` with `suffix`, made unique.
uint32_t grammar_derive_nonterminal(grammar *rules, uint32_t parent, const char *suffix);

// Keeps the view of the right side, without a copy.
void grammar_add_production(grammar *rules, production rule);

// The same symbols and declarations, with no productions.
grammar grammar_without_productions(const grammar *rules);

// The productions keep their numbers.
grammar grammar_without_actions(const grammar *rules);

const char *symbol_name(const grammar *rules, symbol which);

// For a sentence in a message: 'while', NAME, end of input.
const char *terminal_phrase(const grammar *rules, symbol which);

// Names with spaces between them, or ε.
const char *sequence_text(const grammar *rules, sequence symbols);

// `A -> b C`
const char *production_text(const grammar *rules, const production *rule);

// In double quotes, with escapes as a grammar file has them.
const char *quoted_literal(pool *memory, const char *bytes, size_t length);

// Whether yacc's rules let a token extend a production, rather than end it.
typedef enum { PREFER_NEITHER, PREFER_SHIFT, PREFER_REDUCE, PREFER_ERROR } preference;
preference precedence_prefers(precedence rule, precedence token);

static inline bool is_counted(const terminal *token) {
    return token->counted.count != END_OF_INPUT;
}

bool has_counted_tokens(const grammar *rules);

// Whether the token's value is the length of a counted one.
bool gives_count(const grammar *rules, symbol token);

static inline bool is_signed_form(th_value_form form) {
    return form == TH_VALUE_DECIMAL || form == TH_VALUE_FIXED;
}

// As %value spells it.
const char *value_form_name(th_value_form form);

// What a %value with no range means.
token_value widest_value(th_value_form form, int places);

// One of %contextual, %counted, %value, %stream and %spans that the grammar has, or null.
const char *protocol_directive(const grammar *rules);

// Reports a table that would pass GRAMMAR_MOST_CELLS.
bool table_size_allowed(size_t rows, size_t columns);

#endif
