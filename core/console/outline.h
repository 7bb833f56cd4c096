// The block structure of what is typed, followed by its keywords alone. After an error the parser
// has stopped, and this tells where the faulty text ends, so that no part of it runs. In doubt it
// goes on collecting: Ctrl-C ends that, but nothing takes a command back.
#ifndef TH_CONSOLE_OUTLINE_H
#define TH_CONSOLE_OUTLINE_H

#include <stddef.h>

#include "base/place.h"

// Starts as {0}.
typedef struct {
    bool is_program;
    bool in_program;
    bool in_function;
    bool in_body;
    bool has_end;      // an `end` whose meaning the next token settles
    bool is_in_text;   // a bad character on this line may have started a string or a comment
    bool in_comment;   // of C's
    bool in_heading;   // of a block, before its `then` or `do`
    bool may_be_block; // a keyword that opens one has stood where a name or a value should
    uint8_t previous;
    uint8_t before_previous;
    uint8_t braces;          // open ones, around commands
    uint8_t list_braces;     // and around values
    uint32_t blocks;         // open ones: if, while, for, case
    uint32_t earlier_blocks; // at the start of the line
    uint32_t line;           // of the previous token
    uint32_t indentation;    // of that line
    uint32_t body_line;      // of the last `prog`, `function` or `begin`
    uint32_t body_indentation;
} th_outline;

// Takes a token, or TH_NO_TOKEN for a bad character.
void th_outline_add(th_outline *outline, unsigned token, char first_byte, th_place place);

// Call it at the end of a line.
bool th_outline_is_open(th_outline *outline, const char *line, size_t length);

#endif
