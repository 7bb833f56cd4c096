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

// An expression that is not on the stack yet, since what follows it decides whether it is loaded,
// stored to, indexed or called. Once it is loaded, the compiler's `value_type` describes it.
typedef struct {
    uint8_t kind; // a th_symbol_kind
    th_type type; // of a call, that of its result; of abs, min and max, that of the first argument
    bool is_item; // of the array that it names, with the index on the stack
    bool is_local;
    int32_t value; // as its symbol's
    union {
        uint32_t symbol;       // its offset
        uint32_t first_letter; // a built-in has none. This is where its items' shape starts
    };
    union {
        int32_t arguments; // so far
        bool is_slice;     // with both bounds on the stack
    };
    th_place place;
} th_expression;

// Hears of something that compiles, but may not mean what its writer thinks.
typedef void th_warning_handler(void *context, th_place place, const char *message);

// The items or the text that an array is being given.
typedef struct {
    bool is_table;
    bool is_code;   // they are stored as they come, since they need not be constant
    int32_t length; // of the array, or 0 if they give it
    int32_t count;
    int32_t row;
} th_contents;

// The busiest fields come first, where short Thumb instructions reach them.
typedef struct {
    th_type value_type;    // of the value that was compiled last, which is on top of the stack
    th_type declared_type; // of the names being declared
    th_type result_type;   // of the function being compiled
    bool is_program;
    bool in_constant;
    bool met_lowest_integer;
    bool met_bit_pattern; // the last operand is a hexadecimal or binary literal
    bool met_text;        // only without TH_FULL_PROG: it is a text, which has been printed
    bool has_redefined;   // the unit declares a global name that was there already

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

#if TH_FULL_PROG
    th_buffer notes;        // a stack: the labels of open cases, then shapes or an array's contents
    size_t redeclared;      // 1 + the offset of the global whose name is being declared again, or 0
    size_t function_symbol; // the offset of that of the function being compiled
    th_function old_code;   // its row so far, if it is declared again
    size_t replaced_symbol; // ... and then 1 + the offset of its symbol so far; or 0
    uint32_t own_rows;      // of the function being compiled
    bool has_forwards;      // in this program
    bool has_no_result;     // the last call was of print or its like, whose 0 means nothing
    th_contents contents;
    th_expression source; // what the last value that is no number was made of
    th_warning_handler *warn;
    void *warning_context;
#endif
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
#if TH_FULL_PROG
    th_buffer_truncate(&self->notes, 0);
#endif
}

// The listener must last until it is replaced, or null is given. It needs TH_LISTENER.
static inline void th_compiler_listen(th_compiler *self, const th_listener *listener) {
    self->listener = listener;
}

// Without a handler, warnings are dropped. It needs TH_FULL_PROG.
void th_compiler_warn_to(th_compiler *self, th_warning_handler *warn, void *context);

// Whether the text so far ends inside a constant expression.
static inline bool th_compiler_is_in_constant(const th_compiler *self) {
    return self->in_constant;
}

#ifdef __cplusplus
}
#endif

#endif
