// Prog in an arena: feed it source text, and run what it compiled.
//
// Work comes in units: th_prog_begin, any feeds, th_prog_finish, then th_prog_run or
// th_prog_cancel. A unit that fails before it runs leaves all earlier names and values as they
// were.
#ifndef TH_LANG_PROG_H
#define TH_LANG_PROG_H

#include "lang/compiler.h"
#include "vm/machine.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    // All the memory that this instance will use, besides the th_prog itself and the C stack.
    void *memory;
    size_t memory_size;

    // Taken from that memory: the longest token (at most 65535), and the parser's stack.
    size_t token_size;
    size_t stack_size;

    th_io io;
    const th_hardware *hardware; // must last; may be null
} th_prog_config;

typedef enum {
    TH_UNIT_PROGRAM,    // `prog` to `end`; replaces all earlier names
    TH_UNIT_PROMPT,     // a program, or declarations, functions, commands and expressions
    TH_UNIT_STACK_CODE, // lines for th_sm_read_line, run apart from the earlier names
} th_unit;

// How far the buffers reached at some moment.
typedef struct {
    th_code_mark code;
    size_t symbols;
    size_t variables;
    size_t arrays;
} th_prog_mark;

// Read `error` after any result but TH_OK. The other fields are private.
typedef struct th_prog {
    th_compiler compiler;
    th_unit unit;
    th_code code;
    th_symbols symbols;
    th_error error;
    th_prog_mark before; // the unit
    th_reader reader;
    th_buffer variables;
    th_buffer arrays;
    th_arena arena;
    th_machine machine;
} th_prog;

// The th_prog must not move afterwards. TH_NO_MEMORY if the memory can't hold the two buffers.
th_status th_prog_init(th_prog *prog, const th_prog_config *config);

void th_prog_begin(th_prog *prog, th_unit unit);

// Takes text in any split. Gives the unit's first error, from then on.
th_status th_prog_feed(th_prog *prog, const char *bytes, size_t length);

// Whether the unit could end after the tokens that it has had.
bool th_prog_is_complete(const th_prog *prog);

// Ends the text. On an error, cancels the unit.
th_status th_prog_finish(th_prog *prog);

// Runs the unit. Its names stay, also after a run-time error.
th_status th_prog_run(th_prog *prog);

void th_prog_cancel(th_prog *prog);

// Forgets every name. Call it between units.
void th_prog_forget(th_prog *prog);

// Private, for the console: the bits of a global variable that is no array.
static inline int32_t th_prog_variable(const th_prog *prog, const th_symbol *variable) {
    return ((const int32_t *)prog->variables.start)[variable->value];
}

// Stops the run in progress, or the next one. Safe in an interrupt or signal handler.
static inline void th_prog_interrupt(th_prog *prog) {
    th_machine_interrupt(&prog->machine);
}

#ifdef __cplusplus
}
#endif

#endif
