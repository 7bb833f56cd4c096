// Runs the core's scanner and drivers over a whole text, and goes on after errors.
#ifndef GRAMMAR_RECOGNISE_H
#define GRAMMAR_RECOGNISE_H

#include "grammar/grammar.h"
#include "parse/parser.h"

typedef struct {
    const char *text;
    size_t length;
    th_place place;
} lexeme;

typedef struct {
    th_place place;
    size_t position; // of the token that it is at, or comes before
    const char *cause;
} input_error;

typedef VECTOR(input_error) error_list;

typedef struct {
    symbol_list tokens;
    VECTOR(lexeme) lexemes; // one for each token, and one for the end of input
    error_list errors;
} scanned_text;

// Here a token may be as long as the text, so no buffer bounds how far the scanner backs up.
// Reports a text on which that would take quadratic time.
bool check_backing_up(const th_scan_tables *tables, const source *text);

// A `longest_token` of 0 sets no limit.
scanned_text scan_text(pool *memory, const th_scan_tables *tables, const source *text,
                       size_t longest_token);

const char *too_long_cause(pool *memory, size_t longest_token);
const char *too_deep_cause(pool *memory, size_t stack_size);

typedef struct {
    uint32_t action;
    const char *text;
    size_t length;
    bool has_value; // the text is that of a token with a %value
    int64_t value;
} fired_action;

enum { MOST_SYNTAX_ERRORS = 50 };

typedef struct {
    VECTOR(fired_action) actions; // up to the first error; of a %stream, all
    error_list errors;            // the scanner's too, in order
    size_t refused;               // the position of the first error, or SIZE_MAX
    bool is_too_deep;
    bool has_given_up; // at MOST_SYNTAX_ERRORS
} recognition;

recognition recognise(pool *memory, const th_parse_tables *tables, const th_token_names *names,
                      const scanned_text *input, size_t stack_size);

#endif
