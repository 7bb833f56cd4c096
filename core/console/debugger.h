// The debugger's parts. They need TH_DEBUGGER, but for the first three functions.
//
// A stop is a paused call. The console goes back to its prompt, and nothing in the arena moves
// until the call has ended: the stack holds pointers to the code, and to itself.
#ifndef TH_CONSOLE_DEBUGGER_H
#define TH_CONSOLE_DEBUGGER_H

#include "console/parts.h"
#include "runtime/direct.h"

#if TH_DEBUGGER

// Also while a line that was typed there is compiled and run.
static inline bool th_is_stopped(const th_console *self) {
    return self->debugger.is_stopped;
}

static inline bool th_is_nested(const th_console *self) {
    return self->debugger.outer != NULL;
}

// Whether a breakpoint is set, or a call is stopped.
static inline bool th_is_debugging(const th_console *self) {
    return self->prog.machine.forced_engine != NULL;
}

#else

#define th_is_stopped(self) false
#define th_is_nested(self) false
#define th_is_debugging(self) false

#endif

static inline th_console *th_console_of(const th_instance *instance) {
    return (th_console *)((char *)instance - offsetof(th_console, prog.machine.instance));
}

// listed_lines.c: from code to the lines of :list

// The row of the function that holds an address. The main block's is the one after the last.
uint32_t th_function_around(const th_module *module, th_address address);

// How much lower the function stands in the listing than its code says. The code of one that was
// typed at the prompt counts from its own first line.
uint32_t th_line_shift(const th_console *self, uint32_t function);

// Whether a line can start with this op. One that takes a value ends a command of an earlier line.
bool th_can_start_line(const th_module *module, const th_op *op);

typedef struct {
    uintptr_t first;
    uintptr_t last; // 0 if it is empty
} th_code_span;

// Where the breakpoints' ops lie, so that all others are passed quickly. If there are more than
// four, neighbours share a span: its memory is taken from the stack.
enum { TH_SPAN_COUNT = 4 };
typedef struct {
    th_code_span spans[TH_SPAN_COUNT];
    uint32_t with_code; // a bit for each breakpoint at which a run can stop
} th_breakpoint_code;

// Gives the first line from `line` on at which a run can stop, or 0. Unless `code` is null, it gets
// the code of the breakpoints.
uint32_t th_survey_lines(const th_console *self, uint32_t line, th_breakpoint_code *code);

// Prints a line of the function, if the text is known to be what was compiled.
void th_show_source(th_console *self, uint32_t function, uint32_t line);

// Call it for a compiled unit with definitions, before it is loaded.
void th_note_typed_functions(th_console *self);

// breakpoints.c

th_command_function th_command_break;

// Its place among the breakpoints, or their count.
size_t th_find_breakpoint(const th_console *self, uint32_t line);

// Says which of the breakpoints have no code.
void th_name_idle_breakpoints(th_console *self, const th_breakpoint_code *code);

void th_forget_breakpoints(th_console *self);

// Call it when the breakpoints or the text have changed. It waits for the end of a stopped call.
void th_apply_breakpoints(th_console *self);

// stepping.c

typedef enum { TH_TO_BREAKPOINT, TH_TO_NEXT_LINE, TH_TO_ANY_LINE } th_stride;

// The direct engine, which suspends a run at a stop.
const th_engine *th_stepping_engine(void);

// Says how far the stopped call is to go when it is resumed.
void th_set_stride(th_console *self, th_stride stride);

// stops.c

th_command_function th_command_step, th_command_next, th_command_continue;

// For a call that the stepping engine has just stopped.
void th_enter_stop(th_console *self);

// Drops the stopped call, if there is one.
void th_leave_stop(th_console *self);

// Before a command runs at a stop: leaves the stop if the command does, or complains.
bool th_admit_at_stop(th_console *self, th_phrase name, bool is_paste);

// Before a unit opens at a stop, with its first line. A program leaves the stop.
void th_open_at_stop(th_console *self);

// Makes a token that cannot be compiled at a stop the unit's error.
void th_watch_at_stop(th_console *self, unsigned token, th_place place);

// After each line that was typed at a stop.
void th_close_at_stop(th_console *self);

// nesting.c: the free memory of a stopped call

// The stack's free memory at a stop.
th_scratch th_room_at_stop(const th_console *self);

// The program's line of input has to make way for the prompt's. The first is false without room.
bool th_put_input_away(th_console *self);
void th_bring_input_back(th_console *self);

// Makes that memory the arena, for one unit. False if there is no room.
bool th_nest(th_console *self);
void th_unnest(th_console *self);

// call_list.c

th_command_function th_command_where;

// The `adapt_engine` of the console's session.
const th_engine *th_with_call_list(th_session *session, const th_engine *engine);

// Lists the calls of a run that has stopped or failed, and gives the place of the innermost.
th_address th_list_calls(th_instance *instance);

void th_forget_calls(th_console *self);

// Prints the function's name, or what stands for it.
void th_say_function(th_console *self, uint32_t function);

#endif
