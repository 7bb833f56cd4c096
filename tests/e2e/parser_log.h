// Runs a generated parser through its public API, and logs all that a program can see.
#ifndef TESTS_PARSER_LOG_H
#define TESTS_PARSER_LOG_H

#include <stdio.h>

#include "parse/parser.h"

#include "any_parser.h"

// In `splits`, a byte for NAME_feed_byte. Any other entry is the length of a feed.
enum { SPLIT_BYTE = -1 };

// parser_model.py's Case says what most of these mean.
typedef struct {
    const char *data;
    size_t length;
    const long *splits; // used round and round; one at least is not 0
    size_t split_count;
    size_t longest;
    size_t levels;
    const char *script;
    size_t stop_at_error;
    const char *options;
    bool hides_feeds; // logs 0 as `fed`, so that the log is the same in any split
} parser_case;

// Each line is an Event of parser_model.py, with tabs between the fields, and the text in hex.
// It aborts if the parser breaks a rule that needs no model.
void log_parser(const any_parser *api, const parser_case *given, FILE *log);

#endif
