// Prog in an arena: feed it source text, and run what it compiled.
//
// Work comes in units: th_prog_begin, any feeds, th_prog_finish, then th_prog_run or
// th_prog_cancel. A unit that fails before it runs leaves all earlier names and values as they
// were. While a run is in progress or paused, each of these gives or records TH_BUSY, and changes
// nothing.
#ifndef TH_LANG_PROG_H
#define TH_LANG_PROG_H

#include "lang/compiler.h"
#include "lang/session.h"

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

// Read `error` after any result but TH_OK. The other fields are private.
typedef struct th_prog {
    th_compiler compiler;
    th_unit unit;
    th_error error;
    th_reader reader;
    th_machine machine; // its session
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

// Makes a module, as `thimble build` writes it, a finished unit that replaces all earlier names.
// It is verified, and not copied: it must last until another program replaces it.
th_status th_prog_load(th_prog *prog, const void *module, size_t size);

// Runs the unit. Its names stay, also after a run-time error, and its commands are forgotten.
th_status th_prog_run(th_prog *prog);

// Goes on after TH_PAUSED, which only a budget or a pause on its instance can cause.
th_status th_prog_resume(th_prog *prog);

void th_prog_cancel(th_prog *prog);

// Forgets every name. Call it between units.
void th_prog_forget(th_prog *prog);

// The instance of what has been compiled, for thimble.h's calls between units. It never moves.
// A call loads a unit that is finished but has not run, without running its commands.
static inline th_instance *th_prog_instance(th_prog *prog) {
    return &prog->machine.instance;
}

// Private, for the console, which knows its unit's stage and so need not link the checks of that.
// The second takes what a run or a call of the instance gave, and closes the unit unless it is
// paused.
th_status th_prog_finish_open(th_prog *prog);
th_status th_prog_end_run(th_prog *prog, th_status status);

// Private, for the console: the bits of a global variable that is no array.
static inline int32_t th_prog_variable(const th_prog *prog, const th_symbol *variable) {
    return prog->machine.instance.variables[variable->value];
}

// Stops the run in progress, or the next one. Safe in an interrupt or signal handler.
static inline void th_prog_interrupt(th_prog *prog) {
    th_machine_interrupt(&prog->machine);
}

// Takes back an interrupt that came too late for one run, so that it does not stop the next.
static inline void th_prog_clear_interrupt(th_prog *prog) {
    prog->machine.interrupted = false;
}

#ifdef __cplusplus
}
#endif

#endif
