// The console: Prog at a prompt, over any stream of bytes.
#ifndef TH_CONSOLE_CONSOLE_H
#define TH_CONSOLE_CONSOLE_H

#include "console/debugger_state.h"
#include "console/input.h"
#include "console/outline.h"
#include "console/store.h"
#include "lang/prog.h"
#include "library/events.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { TH_BATCH_SEPARATOR = TH_CONTROL('\\'), TH_BATCH_ESCAPE = TH_CONTROL('P') };

typedef struct {
    // All the memory that the console will use, besides the th_console itself and the C stack.
    void *memory;
    size_t memory_size;

    // Taken from that memory. The rest is the arena.
    size_t line_size;    // the longest line
    size_t input_size;   // bytes typed ahead: a power of two
    size_t history_size; // may be 0
    size_t stack_size;   // the parser's

    const char *name; // for the banner

    // Must last. `wait` is required, and its context is every callback's.
    const th_hardware *hardware;

    // Sends one byte. With flow control, th_console_receive calls it too.
    void (*send)(void *context, char byte);

    // There is room again, after th_console_receive returned false.
    void (*resume_input)(void *context);

    // For :mem. May be null.
    void (*measure_stack)(void *context, size_t *peak, size_t *size);

    // For :save. Its size may be 0.
    th_flash flash;

    bool skips_autorun; // set it after a CPU fault

    // Under an operating system: lines end in a line feed alone, there is no flow control, and
    // Ctrl-D at the prompt quits.
    bool is_hosted;

    // No banner, prompt, echo or flow control: takes text up to TH_BATCH_SEPARATOR, runs it on what
    // follows, and ends. There, TH_BATCH_ESCAPE and a letter stand for that control byte.
    bool is_batch;

    // A restart may have cut a paste in two, so whatever is still arriving is dropped.
    bool distrusts_input;

    // How many handlers of events can wait. Their table is taken from the memory too.
    size_t handler_count;
} th_console_config;

typedef enum {
    TH_CONSOLE_RUNNING,
    TH_CONSOLE_QUIT,   // :quit, the end of the input, or a batch that ran cleanly
    TH_CONSOLE_RESET,  // :reset; under an operating system, the console restarts by itself
    TH_CONSOLE_FAILED, // a batch that did not
} th_console_end;

typedef enum {
    TH_LINE_IS_ABSENT,
    TH_LINE_IS_EDITED,
    TH_LINE_IS_LEFT,  // on the screen, while something else runs that may print
    TH_LINE_IS_WIPED, // by that output
} th_line_state;

// The line being typed.
typedef struct {
    char *bytes; // one more than line_size
    size_t length;
    size_t cursor;
    size_t taken; // by a program that reads it
    const char *prompt;
    bool continues; // the bytes before these were too many, and were handed on
    bool was_typed_ahead;
    bool in_paste; // between the terminal's paste brackets
    uint8_t state; // a th_line_state
} th_line;

// Earlier lines, oldest first, each ending in a line feed.
typedef struct {
    char *bytes;
    size_t length;
    size_t shown; // the offset of the one on the line, or `length`
} th_history;

// The lines of :tables or :module that have come so far.
typedef struct {
    uint8_t state;
    bool is_module;
    uint32_t size;
    uint32_t received;
} th_paste;

// The functions and declarations that were typed at the prompt.
typedef struct {
    size_t size;                // of those that wait behind the last program's text
    bool has_functions;         // among them
    bool text_is_not_loaded;    // so the names that exist tell nothing of what it declares
    bool is_unchecked;          // some have joined it since it was last compiled
    bool has_unsaved_functions; // in either place
    bool has_moved_lines;       // some have replaced a part of it since it was loaded
    bool lacks_functions;       // that were typed and still work
} th_typed;

// Its fields are private, but for two uses of `prog`: th_machine_set_engine(&console.prog.machine),
// and th_prog_instance(&console.prog), which is the instance of what the user has loaded.
//
// Firmware may call that instance before th_console_run, and from `wait`. Such a call gives TH_BUSY
// while the user's own program is half typed or running, and its `read` finds no input. While it
// is paused, typed lines get an error. Any line may replace the program, so look a function up
// again after `wait` has returned.
typedef struct {
    th_console_end end;
    bool echoes;
    bool at_line_start;
    bool unit_is_open;
    bool unit_is_set_aside; // so that handlers can run
    bool unit_has_definition;
    bool cancels_handlers; // before the next line
    bool handler_has_failed;
    bool error_was_shown;
    bool is_running; // the user's unit, and no call of the firmware's
    bool has_run;
    bool source_is_cut;
    bool program_is_in_store; // it is a module that :load has chosen, and that has not run yet
    bool holds_program;       // after :upload, the next one is loaded and not run
    uint32_t line_count;      // of the open unit
    th_line line;
    th_output output;
    th_input input;
#if TH_DEVICES
    th_raw_port raw;
#endif
#if TH_EVENTS
    th_events events;
#endif
    th_outline outline;
    th_console_config config;
    th_history history;

    // The last program's text, what was typed after it, and the lines of the open unit, all in
    // shorthand.
    th_buffer source;
    size_t program_size;
    th_typed typed;

    // The tables from `thimble pack`, then those that are being pasted.
    th_buffer tables;
    size_t tables_size;
    th_paste paste;

    uint32_t run_millis;
    uint32_t run_micros; // past the milliseconds

    int32_t upload_mark; // during `:upload N`; otherwise 0

#if TH_DEBUGGER
    th_debugger debugger;
#endif

    th_prog prog;
} th_console;

// The th_console must not move afterwards. TH_NO_MEMORY if the memory can't hold the buffers.
th_status th_console_init(th_console *console, const th_console_config *config);

// Takes a byte, TH_INPUT_LOST or TH_INPUT_CLOSED; call it from the UART's interrupt.
// After it returns false, give it nothing more until `resume_input` is called.
bool th_console_receive(th_console *console, int byte);

// Prints above the line that is being typed, which is drawn again once the text has ended a line.
// Call it from `wait` or from a built-in, and not from an interrupt or another task.
void th_console_print(th_console *console, const char *text, size_t length);

#if TH_EVENTS
// For th_events_listen. The console runs the handlers, and a new program cancels them.
static inline th_events *th_console_events(th_console *console) {
    return &console->events;
}
#endif

// For the `find_port` and the `send` of your th_devices, when the number is 0: the console's own
// stream as a raw port. While a script reads it, th_console_receive calls the hardware's `millis`.
// The first needs TH_DEVICES.
th_port *th_console_port(th_console *console);
void th_console_send(th_console *console, const char *bytes, size_t length);

// Prompts, reads and runs, until the user ends it.
th_console_end th_console_run(th_console *console);

#ifdef __cplusplus
}
#endif

#endif
