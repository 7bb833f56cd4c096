// Stack code as text: the .sm format.
//
// A text is one stream, with its declarations among its instructions, and operands that count
// instructions. Reading fills a draft, and linking sorts that into a module's tables and code.
#ifndef TH_MODULE_SM_H
#define TH_MODULE_SM_H

#include "module/builder.h"
#include "module/listing.h"

// A text without a `version` line is of version 1.
enum { TH_SM_VERSION = 1 };

typedef struct {
    th_builder *builder;
    const th_builtin *(*find_builtin)(const void *context, const char *name, size_t length);
    const void *context;
} th_sm_reader;

// Adds one line, without its line feed, to the draft. `text` must not be in the arena.
th_status th_sm_add_line(const th_sm_reader *reader, const char *text, size_t length, uint32_t line,
                         th_error *error);

// The N of a comment `// line N` that ends the text, or else `own`: the line that errors name.
uint32_t th_sm_source_line(const char *text, size_t length, uint32_t own);

// Makes the whole draft the builder's module, which was empty. Functions and arrays get their rows
// in the order of their declarations. The module has yet to be verified.
th_status th_sm_link(th_builder *builder, th_error *error);

// Prints the walk's instruction on a line, with `007 : ` in front if `numbered`.
void th_sm_print_instruction(const th_listing *listing, const th_walk *walk, bool numbered,
                             const th_output *output);

#endif
