// What the parts of the .tac reader share.
#ifndef PHASES_TAC_READER_H
#define PHASES_TAC_READER_H

#include "phases/tac_read.h"

// tac_words.c

typedef enum { WORD_END, WORD_NAME, WORD_NUMBER, WORD_TEXT, WORD_SYMBOL } word_kind;

// A line feed, a semicolon and the end of the text are each a WORD_END.
typedef struct {
    word_kind kind;
    const char *text; // as it is meant: `<=` for ≤, and `t1` for t₁
    size_t length;
    size_t offset;
    size_t end;
} tac_word;

// The first word from `offset` on. With no memory, a name keeps its subscripts.
tac_word tac_word_at(pool *memory, const source *text, size_t offset);

// Whether it is one of the choices, such as "goto jump", in any letter case.
bool tac_word_is(tac_word word, const char *choices);

// tac_resolve.c

// The code as it was parsed. The serial of an instruction is its offset in the text. Every
// operator is that of integers. A call's subject is a number among `callees`, and its right
// operand is the count that it gave, if any.
typedef struct {
    const source *text;
    tac_program program;
    name_table callees;
    name_table function_names; // in the order of the functions
    VECTOR(bool) is_declared;  // for each variable
} tac_draft;

// Joins calls to their functions and params, infers types and adds conversions.
bool tac_resolve(tac_draft *draft);

// The parser: tac_read.c has lines and declarations, tac_statements.c the instructions, and
// tac_names.c variables and labels. What returns false has reported an error.

typedef struct {
    name_table names;
    number_list meanings;
} name_scope;

typedef struct {
    tac_function function;
    name_scope variables; // the main block has only its temporaries here
    name_scope labels;
    number_list label_offsets; // of each one's first mention
    uint32_t last_number;      // that stood before a statement
} tac_body;

typedef struct {
    tac_draft draft;
    pool *memory;
    tac_word word; // the next one
    size_t statement_offset;
    uint32_t line; // for run-time errors
    name_scope globals;
    name_table undeclared_locals;
    tac_body main;
    tac_body routine;
    tac_body *body;
} tac_parser;

// Returns the word that it passes.
tac_word tac_take(tac_parser *self);
tac_word tac_peek(const tac_parser *self);
bool tac_accept(tac_parser *self, const char *choices);
bool tac_expect(tac_parser *self, const char *word);

// "expected WHAT, not 'the next word'"
bool tac_refuse(const tac_parser *self, const char *what);

void add_instruction(tac_parser *self, tac_instruction instruction);
uint32_t add_parsed_temporary(tac_parser *self);
bool tac_read_statement(tac_parser *self);

// NO_VARIABLE if the name is new.
uint32_t find_variable(const tac_parser *self, tac_word name);
bool declare_variable(tac_parser *self, tac_word name, tac_variable variable, bool is_byte);

// A new name is declared as it is used.
bool use_variable(tac_parser *self, tac_word name, bool is_array, uint32_t *variable);

// The name may be a statement's number.
uint32_t use_label(tac_parser *self, tac_word name);
bool place_label(tac_parser *self, tac_word name);

// At the end of a body: every label that a jump names must stand in it.
bool check_labels(tac_parser *self);

#endif
