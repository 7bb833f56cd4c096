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
// operand is the count that it gave, if any. A param of a number is a TAC_PARAM, and the letter of
// any param is its format, or 0. That of a handler is TH_HANDLER, and its constant a number among
// `callees`.
typedef struct {
    const source *text;
    int version;
    tac_program program;
    name_table callees;
    name_table function_names; // in the order of the functions
    VECTOR(bool) is_declared;  // for each variable
} tac_draft;

// Joins calls to their functions and params, infers types and adds conversions.
bool tac_resolve(tac_draft *draft);

// Reports, unless the text is of version 2 or later.
bool check_version(const tac_draft *draft, size_t offset, const char *what);

// tac_pushes.c

// Makes pushes of the params of each call that takes them, and checks what they pass. A plain
// number among items keeps the letter 0.
bool find_pushes(const tac_draft *draft, tac_function *function);

// Checks the jumps among them, and the room that they take. The function must be tidy.
bool check_pushes(const tac_draft *draft, const tac_function *function);

// The parser: tac_read.c has lines and functions, tac_declarations.c what they declare,
// tac_statements.c and tac_arrays.c the instructions, and tac_names.c variables and labels.
// What returns false has reported an error.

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
    uint32_t case_count;       // in a row, at the end of the code
} tac_body;

typedef struct {
    tac_draft draft;
    pool *memory;
    tac_word word; // the next one
    size_t statement_offset;
    size_t next_line;     // its offset
    uint32_t line_number; // in the file
    uint32_t line;        // for run-time errors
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

// Takes an integer, if it is within these bounds.
bool tac_take_integer(tac_parser *self, int32_t least, int32_t most, int32_t *number);

// Goes on with the next line, if this one has ended and there is one.
bool tac_wrap_line(tac_parser *self);

bool tac_starts_declaration(const tac_parser *self);
bool tac_read_declaration(tac_parser *self);
bool tac_read_parameters(tac_parser *self);

extern const char item_is_no_operand[];

bool tac_is_literal(const tac_parser *self, tac_word word);
bool tac_read_operand(tac_parser *self, tac_operand *operand);
bool tac_read_goto(tac_parser *self, tac_instruction *made);

// Takes a WORD_TEXT, and gives its number among the program's texts.
bool tac_read_text(tac_parser *self, uint32_t *text);

// Each of these three is called after its first word.
bool tac_read_length(tac_parser *self, tac_operand *length);
bool tac_read_param(tac_parser *self, tac_instruction *made);
bool tac_read_case(tac_parser *self, tac_instruction *made);

void add_instruction(tac_parser *self, tac_instruction instruction);
uint32_t add_parsed_temporary(tac_parser *self);
bool tac_read_statement(tac_parser *self);

// NO_VARIABLE if the name is new.
uint32_t find_variable(const tac_parser *self, tac_word name);
bool declare_variable(tac_parser *self, tac_word name, tac_variable variable, bool is_parameter);

// "'NAME' CAUSE"
bool tac_refuse_name(const tac_parser *self, tac_word name, const char *cause);

// A new name is declared as it is used.
bool use_variable(tac_parser *self, tac_word name, bool is_array, uint32_t *variable);

// The name may be a statement's number.
uint32_t use_label(tac_parser *self, tac_word name);
bool place_label(tac_parser *self, tac_word name);

// At the end of a body: every label that a jump names must stand in it.
bool check_labels(tac_parser *self);

#endif
