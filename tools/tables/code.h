// --optimize code: a scanner and an LL(1) parser as one piece of direct C.
#ifndef TABLES_CODE_H
#define TABLES_CODE_H

#include "tables/code_parser.h"
#include "tables/code_scanner.h"
#include "tables/module.h"

typedef struct {
    const grammar *rules; // as written
    code_parser parser;
    code_scanner scanner;   // with a start for each context, if the grammar is contextual
    size_t entry_size;      // of the stack; 0 if nothing is ever pushed
    bool counts_lines_late; // a line feed in a token is always its last byte, and is counted after
                            // it
    stack_bound stack;      // in bytes
} direct_code;

// Reports a grammar that is too large.
bool direct_code_make(const analysis *parsed, const grammar *rules, size_t most_states,
                      direct_code *result);

// Completes the module. If it stands alone, its header has all that it needs of the core's.
// Gives about how many bytes init, feed and finish take on a Cortex-M3, at -Os.
size_t module_add_code(c_module *module, const direct_code *code, bool stands_alone);

#endif
