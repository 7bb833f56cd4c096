// The pair of C files that `thimble gen` writes.
#ifndef TABLES_MODULE_H
#define TABLES_MODULE_H

#include "grammar/analysis.h"
#include "tables/dfa_tables.h"
#include "tables/protocol_tables.h"

typedef struct {
    pool *memory;
    const char *file_name; // without a folder or an ending
    const char *prefix;    // of every name in C
    const char *upper;     // the same for constants
    text_buffer header;
    text_buffer code;

    // The constants for a grammar's symbols.
    const char **tokens;
    const char **actions;
} c_module;

// Reports a name that cannot serve. `origin` says in a comment what the files were made from.
bool module_start(pool *memory, const char *base, const char *origin, c_module *module);

// Each of these completes the module.
void module_add_matcher(c_module *module, const th_match_tables *tables);
void module_add_parser(c_module *module, const grammar *rules, const th_scan_tables *scanner,
                       const packed_parser *parser);
void module_add_protocol(c_module *module, const grammar *rules, const packed_protocol *protocol);
void module_add_scanner(c_module *module, const grammar *rules, const th_scan_tables *scanner);
void module_add_descent(c_module *module, const analysis *parsed, const th_scan_tables *scanner);

// Reports a file that is there, and that someone other than `thimble gen` wrote.
bool module_may_replace(pool *memory, const char *path);

// What the writers share.

// Adds the text, with the prefix for each `$` and its upper-case form for each `^`.
void module_fill(const c_module *module, text_buffer *out, const char *pattern);

// The name, with a number after it if it is taken.
const char *unique_name(pool *memory, name_table *taken, const char *wanted);

// The enums and the names, after any includes.
void module_open_symbols(c_module *module, const grammar *rules);
void module_close_header(c_module *module);

// The enums, the names and the scanner.
void module_open_grammar(c_module *module, const char *include, const grammar *rules,
                         const th_scan_tables *scanner);

// The functions that every method has, on top of those of `type`.
void module_close_grammar(c_module *module, const grammar *rules, const char *type,
                          const char *tables);

#endif
