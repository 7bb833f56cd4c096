// What a console keeps for its debugger. All else that a stop needs lies in the engine's memory.
#ifndef TH_CONSOLE_DEBUGGER_STATE_H
#define TH_CONSOLE_DEBUGGER_STATE_H

#include "runtime/engine.h"

enum { TH_MAX_BREAKPOINTS = 16, TH_MAX_BREAK_LINE = UINT16_MAX, TH_MAX_LISTED_CALLS = 16 };

// The calls that were in progress at the stop, or at the last run-time error. The innermost is
// first, and the outermost last, however many there were.
typedef struct {
    uint32_t count;
    th_address places[TH_MAX_LISTED_CALLS];
} th_call_list;

typedef struct {
    bool may_stop; // the console has started the call in progress
    bool is_stopped;
    bool owes_definitions; // the stopped unit has some, whose text is kept once it has run
    bool lacks_callers;    // the list is of native code
    uint8_t breakpoint_count;
    uint16_t breakpoints[TH_MAX_BREAKPOINTS]; // their lines, in order
    uint16_t input_size; // at a stop, the bytes of the program's input that wait above its stack
    struct th_outer_unit *outer; // while a line that was typed at a stop is at work
    th_call_list calls;

    // The instance runs a copy of the chosen engine, which lists the calls when a run fails.
    const th_engine *original;
    th_engine engine;
} th_debugger;

#endif
