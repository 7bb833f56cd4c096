// The one-pass compiler: the actions of prog.grammar, which check a unit and emit its stack code.
#ifndef TH_LANG_COMPILER_H
#define TH_LANG_COMPILER_H

#include "base/output.h"
#include "lang/listener.h"
#include "lang/reader.h"
#include "lang/session.h"

#ifdef __cplusplus
extern "C" {
#endif

// The busiest fields come first, where short Thumb instructions reach them.
typedef struct {
    th_type value_type;    // of the value that was compiled last, which is on top of the stack
    th_type declared_type; // of the names being declared
    th_type result_type;   // of the function being compiled
    bool is_program;
    bool in_constant;
    bool met_lowest_integer;
    bool has_redefined; // the unit has declared a global name that was there before

    // What it works with. The first three are its session's.
    th_draft *draft;
    th_builder *builder;
    th_symbols *symbols;
    th_error *error;
    th_reader *reader;
    th_session *session;
    th_buffer pending; // th_pending entries: what has begun and not yet ended

    const char *text; // of the token that the action follows
    size_t length;
    int32_t function; // the row of the one being compiled, or -1
    int32_t local_count;
    size_t scope;    // the offset of its first symbol
    size_t declared; // the offset of the symbol being declared
    th_place declared_place;
    size_t loop;         // the offset of the innermost loop's entry, or 0
    size_t kept_symbols; // records before this offset stay, if hidden ones have to go
    th_draft_mark constant_start;

    const th_output *trace;      // or null
    const th_listener *listener; // or null
} th_compiler;

// Adds its own buffer to the session's arena.
void th_compiler_init(th_compiler *self, th_session *session, th_reader *reader, th_error *error);

// Starts on the session's open unit, and the reader on its text. Each action is printed to `trace`,
// unless that is null.
void th_compiler_begin(th_compiler *self, bool must_be_program, const th_output *trace);

// Ends the reader's text, and the unit's code.
void th_compiler_finish(th_compiler *self);

// Gives back the memory that it had for the unit.
static inline void th_compiler_end(th_compiler *self) {
    th_buffer_truncate(&self->pending, 0);
}

// The listener must last until it is replaced, or null is given. It needs TH_LISTENER.
static inline void th_compiler_listen(th_compiler *self, const th_listener *listener) {
    self->listener = listener;
}

// Whether the text so far ends inside a constant expression.
static inline bool th_compiler_is_in_constant(const th_compiler *self) {
    return self->in_constant;
}

#ifdef __cplusplus
}
#endif

#endif
