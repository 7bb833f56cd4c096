// A grammar file as words, before their meaning is known. The stages of the reader share it:
// read_lines, then split_words, then build_grammar.
#ifndef GRAMMAR_DRAFT_H
#define GRAMMAR_DRAFT_H

#include <string.h>

#include "grammar/read.h"

typedef enum {
    WORD_PLAIN,
    WORD_QUOTED,
    WORD_ACTION,
    WORD_BAR,
    WORD_PREC,     // %prec; its operand is the next word
    WORD_OPERATOR, // one of ( ) ? * + under %ebnf
} word_kind;

typedef struct {
    word_kind kind;
    const char *text; // without quotes or @, with escapes resolved and primes made straight
    size_t length;
    size_t offset;
    bool follows_space;
} word;

typedef VECTOR(word) word_list;

typedef struct {
    word left;
    const char *arrow;
    word_list right;
    bool is_closed; // by a `;`
} draft_rule;

typedef struct {
    word name;
    precedence binding;
} draft_precedence;

typedef struct {
    word name;
    token_value value;
} draft_value;

typedef struct {
    word name;
    word count;
    int32_t more;
} draft_counted;

typedef struct {
    grammar *result; // directives fill in what needs no symbols
    pool *memory;
    const source *text;
    read_options options;
    VECTOR(draft_rule) rules;
    name_table nonterminals; // numbered as in the result
    name_table tokens;       // numbered as in the result, less one
    word_list token_words;
    VECTOR(draft_precedence) precedences;
    VECTOR(draft_value) values;
    VECTOR(draft_counted) counted;
    word start;
    size_t word_count; // on right sides
    bool is_ebnf;
} draft;

// A place in the text. The functions that take one stay on its line, but for block comments.
typedef struct {
    pool *memory;
    const source *text;
    size_t at;
    size_t last_closer; // no block comment closes after this
} cursor;

static inline const char *cursor_rest(const cursor *place) {
    return place->text->bytes + place->at;
}

static inline bool at_line_end(const cursor *place) {
    return *cursor_rest(place) == '\n' || *cursor_rest(place) == '\0';
}

// Passes the text, if it stands here.
bool take(cursor *place, const char *expected);

// The same, also as a word processor sets it.
bool take_typed(cursor *place, const char *plain);

// Both return whether they passed anything.
bool skip_spaces(cursor *place);
bool skip_spaces_and_comments(cursor *place);
void skip_line(cursor *place);

const char *take_arrow(cursor *place);
bool take_bar(cursor *place);

// A name that can stand on the left of an arrow. Returns false, and stays, if there is none.
bool take_name(cursor *place, word *result);

// Reports a malformed word.
bool take_word(cursor *place, word *result);

// A letter, a digit, an underscore, or part of a character beyond ASCII.
bool is_name_byte(char byte);

static inline bool word_is(word candidate, word_kind kind, const char *text) {
    return candidate.kind == kind && strcmp(candidate.text, text) == 0;
}

static inline bool is_listed(const name_table *table, word name) {
    return name_table_find(table, name.text, name.length) != NAME_NOT_FOUND;
}

// Reports the word that passes the limit on symbols.
bool count_word(draft *file, word added);

// The name after a directive. Reports that there is none.
bool take_operand_name(cursor *place, word *name);

// The token's number, which is new unless the name has been declared before.
symbol declare_token(draft *file, word name);

bool read_value(draft *file, cursor *place);
bool read_counted(draft *file, cursor *place);
bool read_stream(draft *file, cursor *place);
bool read_longest(draft *file, cursor *place);
bool read_levels(draft *file, cursor *place);

bool read_lines(draft *file);
bool read_jflap(draft *file);
bool read_directive(draft *file, cursor *place);
bool split_words(draft *file);
bool build_grammar(draft *file);
bool apply_protocol(const draft *file);

#endif
