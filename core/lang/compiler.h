// The one-pass compiler: the actions of prog.grammar, which check a unit and emit its stack code.
#ifndef TH_LANG_COMPILER_H
#define TH_LANG_COMPILER_H

#include "base/output.h"
#include "lang/listener.h"
#include "lang/reader.h"
#include "lang/symbols.h"
#include "vm/builtins.h"
#include "vm/code.h"

#ifdef __cplusplus
extern "C" {
#endif

// New names must leave room for a short command, or the names before them would be out of reach.
enum { TH_COMMAND_RESERVE = 48 * sizeof(uintptr_t) };

struct th_prog;

// The busiest fields come first, where short Thumb instructions reach them.
typedef struct {
    th_type value_type;    // of the value that was compiled last, which is on top of the stack
    th_type declared_type; // of the names being declared
    th_type result_type;   // of the function being compiled
    bool is_program;
    bool in_constant;
    bool met_lowest_integer;

    // What it works with. Its session sets these once, and adds `pending` to the arena.
    th_code *code;
    th_symbols *symbols;
    th_error *error;
    th_reader *reader;
    const th_hardware *hardware; // for its built-ins
    struct th_prog *session;
    th_buffer pending; // th_pending entries: what has begun and not yet ended

    const char *text; // of the token that the action follows
    size_t length;
    int32_t function;    // the index of the one being compiled, or -1
    int32_t reservation; // the `res` that counts new variables, or -1 for one each
    int32_t variable_count;
    int32_t local_count;
    size_t scope;    // the offset of its first symbol
    size_t declared; // the offset of the symbol being declared
    th_place declared_place;
    size_t loop; // the offset of the innermost loop's entry, or 0
    size_t new_array_bytes;
    th_code_mark constant_start;
    th_code_mark lasting_code; // what comes after this is dropped once it has run

    const th_output *trace;      // or null
    const th_listener *listener; // or null
} th_compiler;

// Starts a unit, and the reader on its text. New variables are numbered from `variable_count`.
// Each action is printed to `trace`, unless that is null.
void th_compiler_begin(th_compiler *self, bool must_be_program, int32_t variable_count,
                       const th_output *trace);

// Ends the reader's text, and the unit's code.
void th_compiler_finish(th_compiler *self);

// The listener must last until it is replaced, or null is given. It needs TH_LISTENER.
static inline void th_compiler_listen(th_compiler *self, const th_listener *listener) {
    self->listener = listener;
}

// Whether the text so far ends inside a constant expression.
static inline bool th_compiler_is_in_constant(const th_compiler *self) {
    return self->in_constant;
}

// shapes.c: what the declaration of a function or an array said, beyond its symbol's type

int32_t th_parameter_count(const th_compiler *self, const th_symbol *function);

// Parameters count from 0.
th_type th_parameter_type(const th_compiler *self, const th_symbol *function, int32_t index);

int32_t th_array_length(const th_compiler *self, const th_symbol *array);

// prog.c: what the compiler asks of its session

// Sets the program being compiled apart from the earlier names.
void th_set_apart(struct th_prog *self);

// The bytes that replacing the earlier program will free.
size_t th_earlier_size(const struct th_prog *self);

#ifdef __cplusplus
}
#endif

#endif
