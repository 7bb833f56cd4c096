// What the files that write a parser as direct code share.
//
// The code has two machines on one state. The one for feeds copies bytes into a window and does
// everything. The one for single bytes does only what is common, and leaves the rest to the first.
#ifndef TABLES_CODE_WRITER_H
#define TABLES_CODE_WRITER_H

#include "tables/code.h"

// One function's code. Its pieces are numbered by their text, so equal ones are written once.
typedef struct {
    pool *memory;
    const direct_code *code;
    const c_module *module;
    bool is_bytewise;

    name_table labels;
    name_table pieces;
} machine_writer;

// The same text gives the same pointer.
const char *code_label(machine_writer *self, const char *format, ...) TH_PRINTF(2, 3);

// The label of a piece of code that ends in a jump. It is that jump's own if there is nothing else.
const char *code_piece(machine_writer *self, const text_buffer *lines);

// `switch (variable) {...}`, with the values that have a label. Without `otherwise`, one of them
// must be the value.
void code_write_switch(text_buffer *out, const char *variable, const char *const *labels,
                       size_t count, const char *otherwise);

// Takes out the labels that nothing leads to, the code that cannot be reached, and jumps to the
// next line.
char *code_pruned(pool *memory, const char *text);

// About how many bytes a parser takes whose machine for feeds has this body.
size_t code_flash_of(const char *body);

// code_write_scanner.c

// What the scanner may be doing besides, counted on from its last state.
enum { SCAN_COUNTING, SCAN_SKIPPING, SCAN_DROPPING, SCAN_REJECTED, SCAN_AGAIN };

void code_write_states(machine_writer *self, text_buffer *out);

// The jump to the state in which the last call has left the scanner.
void code_write_resuming(machine_writer *self, text_buffer *out);

// The jump to the start for the parser's state.
void code_write_starting(machine_writer *self, text_buffer *out);

// code_write_parser.c

void code_write_tokens(machine_writer *self, text_buffer *out);

// The parts of the machine for feeds that depend on the parser's state, by the name of their gap.
void code_write_parser_part(machine_writer *self, const char *gap, text_buffer *out);

// For each state, a bit for each token that it takes, or else for each that it passes on.
void code_write_expectations(const direct_code *code, bool passes, text_buffer *out);

#endif
