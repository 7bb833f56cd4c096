// Packs the parse tables that the core's drivers walk, and writes them as C.
#ifndef TABLES_PARSE_TABLES_H
#define TABLES_PARSE_TABLES_H

#include "grammar/analysis.h"
#include "grammar/stack_bound.h"
#include "parse/parser.h"
#include "tables/layout.h"

typedef enum { CELLS_BYTES, CELLS_WORDS, CELLS_STEPS8, CELLS_STEPS16 } cell_kind;

// A state in which an LL(1) driver may wait for a token, and the symbols that it has yet to read.
typedef struct {
    size_t cell;
    sequence rest;
} ll1_wait;

typedef VECTOR(ll1_wait) wait_list;

typedef struct {
    th_parse_tables tables;
    const char *push_name;
    const char *header; // that declares the loop
    cell_kind cells;
    size_t cell_count;
    size_t word_count;
    size_t rule_count; // in the size layout of LL(1)
    size_t entry_size;
    stack_bound stack; // in bytes
    wait_list waits;
} packed_parser;

// The grammar has no left recursion. Reports tables that are too large. A grammar that is too
// large for the size layout gets the speed layout, and a note.
bool ll1_pack(pool *memory, const ll1_table *table, table_layout layout, packed_parser *result);

// These have one layout. No nonterminal derives just itself.
bool lr_pack(pool *memory, const lr_table *table, packed_parser *result);
bool precedence_pack(pool *memory, const precedence_table *table, packed_parser *result);

// Whichever of those fits the method. Recursive descent gets LL(1) tables.
bool parser_pack(const analysis *parsed, table_layout layout, packed_parser *result);

typedef struct {
    th_token_names names;
    size_t size;
} packed_names;

packed_names token_names_of(const grammar *rules);

// A copy of the numbers, 16 bits each.
const uint16_t *narrow_to_words(pool *memory, const index_list *numbers);

// The same, or 8 bits each if all fit.
const void *narrow_to_fit(pool *memory, const index_list *numbers, bool *is_wide);

// As NAME_STACK_SIZE has it: at least one byte.
size_t parser_stack_size(const packed_parser *parser, size_t levels);

size_t parser_cell_size(const packed_parser *parser);

// The bytes that the tables take on a 32-bit device, their struct included.
size_t parse_tables_flash(const packed_parser *parser);

// Writes `const th_parse_tables NAME = {...};`, after static arrays whose names start with NAME.
void parse_tables_write_c(text_buffer *out, const packed_parser *parser, const char *name);

#endif
