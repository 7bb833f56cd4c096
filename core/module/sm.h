// Stack code as text: the .sm format.
//
// A text is one stream, with its declarations among its instructions, and operands that count
// instructions. Reading fills a draft, and linking sorts that into a module's tables and code.
#ifndef TH_MODULE_SM_H
#define TH_MODULE_SM_H

#include "module/builder.h"
#include "module/listing.h"

enum { TH_SM_VERSION = TH_FULL_PROG ? 2 : 1 };

// sm_draft.c
//
// The draft that linking takes has an instruction for each numbered line. A target, an array or a
// function is the index of an instruction, and every built-in is a TH_OP_BUILTIN with its row.

// The operand that names an array which is a parameter, by the first of its two locals. It is its
// own inverse.
static inline int32_t th_sm_passed(int32_t local) {
    return -2 - local;
}

// A `function` whose parameters and result need not be integers. Its letters must make a function's
// signature, and must not be in the arena.
void th_sm_emit_function(th_draft *draft, th_signature signature);

// Gives an initial value to an item of the last instruction, which must declare variables or an
// array. A string gets as long as it takes. Returns null, or why that cannot be.
const char *th_sm_set_item(th_draft *draft, uint32_t index, int32_t value);

// What an instruction of TH_CLASS_DECLARATION says. The pointer lasts until a buffer grows.
typedef struct {
    uint32_t count;       // of variables, items or parameters
    uint32_t size;        // of the bytes
    const uint8_t *bytes; // the first items; or a function's parameters and then its result
} th_sm_declaration;
th_sm_declaration th_sm_declaration_at(const th_draft *draft, int32_t index);

// The kind of array that it declares, but for TH_ARRAY_IS_LOCAL. Of variables, 0.
static inline uint32_t th_sm_kind_declared_by(th_opcode opcode) {
    return opcode == TH_OP_RES_BYTES         ? TH_ARRAY_OF_BYTES
           : opcode == TH_OP_RES_STRING      ? TH_ARRAY_OF_BYTES | TH_ARRAY_IS_STRING
           : opcode == TH_OP_RES_CONST       ? TH_ARRAY_IS_READ_ONLY
           : opcode == TH_OP_RES_CONST_BYTES ? TH_ARRAY_OF_BYTES | TH_ARRAY_IS_READ_ONLY
                                             : 0;
}

static inline bool th_sm_declares_array(th_opcode opcode) {
    return opcode == TH_OP_RES_ARRAY || th_sm_kind_declared_by(opcode) != 0;
}

static inline bool th_sm_is_of_version_2(th_opcode opcode) {
    return th_is(opcode, TH_CLASS_REFERENCE | TH_CLASS_LENGTH | TH_CLASS_SWITCH) ||
           th_sm_kind_declared_by(opcode) > TH_ARRAY_OF_BYTES;
}

// How many of the first bytes of a variable or an array differ from what it starts with anyway.
uint32_t th_sm_size_in_use(const uint8_t *bytes, uint32_t size, uint32_t kind);

// sm_read.c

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

// sm_link.c

// Makes the whole draft the builder's module, which was empty. Functions and arrays get their rows
// in the order of their declarations. The module has yet to be verified.
th_status th_sm_link(th_builder *builder, th_error *error);

// sm_print.c

// Prints the walk's instruction on a line, with `007 : ` in front if `numbered`.
void th_sm_print_instruction(const th_listing *listing, const th_walk *walk, bool numbered,
                             const th_output *output);

// Prints a whole text. The last two fields start as 0.
typedef struct {
    th_listing listing;
    bool numbered;
    const th_output *output;
    th_byte_reader records; // of the initial values that are yet to be printed
    bool has_reals;
} th_sm_printer;

// For each step of a walk: its instruction, with any `version` line before and `data` lines after.
// The initial values must ascend, as all do that a compiler or the linker has made.
void th_sm_print_next(th_sm_printer *printer, const th_walk *walk);

#endif
