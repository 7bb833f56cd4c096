// What the parts of the console share.
#ifndef TH_CONSOLE_PARTS_H
#define TH_CONSOLE_PARTS_H

#include "base/profile.h"
#include "console/console.h"

// A piece of text, such as of the typed line.
typedef struct {
    const char *text;
    size_t length;
} th_phrase;

enum { TH_QUIET_MILLIS = 50 }; // without a byte for this long, no paste is under way

// terminal.c: bytes in and out

void th_send_byte(const th_console *self, char byte);

// Calls the hardware's `wait` once.
void th_idle(th_console *self, uint32_t millis);

// The next byte, with any line end as a line feed, or a TH_INPUT_ value.
// Ctrl-C and a loss are given again and again, until th_accept_cancel.
int th_next_byte(th_console *self);

// The same, without taking it, and waiting at most this long.
int th_peek_byte(th_console *self, uint32_t millis);

// The same, but first takes the line feed of a CRLF whose line has been read.
int th_peek_past_line_end(th_console *self, uint32_t millis);

// Gives the ring's room back, up to that count of bytes.
void th_take_input_up_to(th_console *self, size_t count);

// Does what Ctrl-C does.
void th_cancel_input(th_console *self);

// Drops all that was typed before the last Ctrl-C.
void th_accept_cancel(th_console *self);

// Asks the terminal to stop sending, until the console wants more.
void th_hold_input(th_console *self);

// The `write` of the console's output.
void th_write_terminal(void *context, const char *bytes, size_t length);

void th_say(th_console *self, const char *format, ...) TH_PRINTF(2, 3);
void th_start_line(th_console *self);

// Prints a line that starts `error: `.
void th_complain(th_console *self, const char *format, ...) TH_PRINTF(2, 3);

// raw_port.c, with TH_DEVICES

// For the interrupt: whether a script takes this byte as it is.
bool th_receives_raw(th_console *self, int byte);

// Call it before the console reads.
void th_take_port_back(th_console *self);

// keys.c

// Like th_next_byte, but an editing key's escape sequence is the control character that does the
// same, and any other sequence is 0.
enum { TH_KEY_DELETE = 0x100 };
int th_next_key(th_console *self);

// editor.c

typedef enum {
    TH_LINE_WHOLE,      // `line` holds it, and a line feed after its length
    TH_LINE_PART,       // it is too long; the next call brings more of it
    TH_LINE_LAST_PART,  // of a line that is too long; also with a line feed
    TH_LINE_CANCELLED,  // Ctrl-C or lost input, for th_finish_cancel
    TH_LINE_END,        // Ctrl-D on an empty line, or the input is closed
    TH_LINE_UNFINISHED, // no key is waiting; the next call goes on with the line
} th_line_result;

th_line_result th_edit_line(th_console *self, const char *prompt, bool waits);

static inline th_line_result th_read_line(th_console *self, const char *prompt) {
    return th_edit_line(self, prompt, true);
}

// Answers a TH_LINE_CANCELLED.
void th_finish_cancel(th_console *self);

// Replaces the bytes from `start` up to `end`, on the screen too, and puts the cursor after them.
void th_splice_line(th_console *self, size_t start, size_t end, const char *text, size_t length);

// Prints the prompt and the line again, on a new line.
void th_redraw_line(th_console *self);

// The columns taken by the character that starts at a byte.
size_t th_width_at(const char *at, const char *end);

// Where a byte of the line stands on the screen, counting the prompt.
size_t th_column_of(const th_line *line, size_t offset);

// above_line.c. What is printed between the first two goes above the line that is being typed.

void th_leave_line(th_console *self);
void th_return_to_line(th_console *self);
void th_wipe_line(th_console *self);

// events.c, with TH_EVENTS

void th_run_handlers_before_line(th_console *self);

// For a TH_LINE_UNFINISHED.
void th_run_handlers_or_idle(th_console *self);

// With no prompt, until none is left. False if one failed, or after Ctrl-C.
bool th_run_all_handlers(th_console *self);

// Says how many.
void th_cancel_handlers(th_console *self);

// For a call that has ended after a pause. False if it was no handler's; otherwise it is reported.
bool th_ends_handler(th_console *self, th_status status);

// history.c

void th_remember_line(th_console *self);
void th_recall_line(th_console *self, bool older);

// completion.c

// False if there is nothing to add or to list, and the tab is text.
bool th_complete(th_console *self);

// units.c: from lines to a run

void th_open_unit(th_console *self, th_unit unit);
void th_take_line(th_console *self, th_line_result result);

// Compiles the end of the open unit, and runs it.
void th_close_unit(th_console *self);
void th_drop_unit(th_console *self);

// No call can run while a unit is open. So its code is dropped, and made again from its text.
bool th_can_set_unit_aside(const th_console *self);
void th_set_unit_aside(th_console *self);
void th_take_unit_up(th_console *self);

// Makes the line that was just read the unit's error.
void th_refuse_long_line(th_console *self, uint32_t line);

// Prints an error's line, with some advice at its end.
void th_say_error(th_console *self, const th_error *error, const char *advice);

// Prints the unit's error, if it has one that was not shown. `text` is the offset of its source.
void th_show_error(th_console *self, size_t text);

void th_show_warning(th_console *self, size_t text, th_place place, const char *message);

// Whether more free memory could help. An array that is too large has been measured against the
// room that there will be once the earlier names have gone.
bool th_is_arena_full(const th_error *error);

extern const char th_firmware_has_call[];

// Runs a finished unit, and reports how that ended.
void th_run_unit(th_console *self);

// Only a call that the console has started may stop at a breakpoint, and none of the firmware's.
static inline void th_allow_stops(th_console *self, bool may_stop) {
#if TH_DEBUGGER
    self->debugger.may_stop = may_stop;
#else
    (void)self, (void)may_stop;
#endif
}

// Takes what such a call gave, and resumes its pauses. It then reports the end, or enters a stop.
void th_see_call_through(th_console *self, th_status status);

// Goes on from a stop, likewise.
void th_resume_call(th_console *self);

// The rest of a long line of input is no command.
void th_drop_long_input(th_console *self);

// program_input.c

// The `read` of the programs' th_io.
int th_read_for_program(void *context, bool for_number);

// source.c: the text of the last program. Offsets and sizes are those of its shorthand.

// Where the open unit's text starts.
static inline size_t th_kept_size(const th_console *self) {
    return self->program_size + (TH_COMMANDS ? self->typed.size : 0);
}

// Adds to the open unit's text.
void th_keep_text(th_console *self, const char *text, size_t length);

// Whether there is room for a short command, once that text has replaced the last program's and a
// finished unit has been loaded.
bool th_new_text_fits(const th_console *self);

// Drops the open unit's text, or makes it the last program.
void th_settle_text(th_console *self, bool is_new_program);

void th_forget_text(th_console *self, bool names_stay);

// These three leave it to the caller to count the bytes to the right part of the text.
// The first gives a range another size, and returns its start: null if there is no room.
char *th_resize_text(th_console *self, size_t start, size_t end, size_t size);
bool th_splice_text(th_console *self, size_t start, size_t end, const char *text, size_t length);
void th_move_text(th_console *self, size_t back_to, size_t start, size_t end);

// Between units, for lines of the last program or for all the kept text. The last needs no line
// feed. False if there is no room, and nothing changes.
bool th_replace_lines(th_console *self, size_t start, size_t end, th_phrase lines);

// The offset of a line's start, counting lines from the one at `text`; `end` if there is none.
size_t th_find_line(const th_console *self, size_t text, size_t end, uint32_t line);

void th_show_text(th_console *self, size_t start, size_t end);

// Prints a line of the source that starts at the offset `text`, and a caret.
void th_show_place(th_console *self, size_t text, th_place place);

// Prints a line that ends in a line feed, and a caret under one of its characters.
void th_show_caret(th_console *self, const char *line, size_t length, uint32_t column);

void th_feed_text(th_console *self, size_t start, size_t end);

// Feeds the last program's text to the reader.
static inline void th_feed_last_program(th_console *self) {
    th_feed_text(self, 0, self->program_size);
}

// typed.c: the functions that are typed at the prompt, and the declarations that they need

// Adds to the open unit's text what the parser was given, after the token before the one at hand.
void th_keep_separator(th_console *self, const char *separator);

// Leaves of a compiled unit's text only its definitions, as a program would have them.
// False if there is no room.
bool th_tidy_definitions(th_console *self);

// Keeps them, once the unit has run.
void th_keep_definitions(th_console *self);

// Makes those that are needed part of the last program's text. False if there is no room.
bool th_gather_definitions(th_console *self);

// Call it when the names have gone, and that text stays.
void th_forget_waiting(th_console *self, bool text_is_loaded);

// Call it when that text is replaced.
void th_forget_typed(th_console *self, bool names_stay);

// Says so if typed functions still work, and the last program does not have them.
void th_note_lacking_functions(th_console *self);

// After a :save, says what was typed and is not in the store.
void th_name_the_unsaved(th_console *self);

// last_program.c: a text or a module

typedef enum { TH_NO_PROGRAM, TH_TEXT_PROGRAM, TH_MODULE_PROGRAM } th_program_kind;

th_program_kind th_last_program(const th_console *self);

// These two complain if there is none. Otherwise a text then has the typed functions in it.
bool th_has_program(th_console *self);
bool th_has_text(th_console *self);

// For a TH_MODULE_PROGRAM. It may lie in the arena, where it lasts until a buffer grows.
const void *th_last_module(const th_console *self, size_t *size);

// Each of these makes a finished unit, or leaves an error for th_show_error.
th_status th_open_module(th_console *self, const void *module, size_t size);
th_status th_open_last_program(th_console *self);

// commands.c

// The argument is what follows the name and one space.
typedef void th_command_function(th_console *self, th_phrase argument);

typedef struct {
    const char *name;
    const char *takes; // as :help shows it; empty if it takes nothing
    const char *help;
    th_command_function *run;
} th_command;

// Ends with a null name.
extern const th_command th_commands[];

// Runs the line if it is a command.
bool th_run_command(th_console *self);

// If the error is that the line's first word is undeclared, and that is a command's name, says so.
void th_suggest_command(th_console *self);

th_phrase th_trimmed(th_phrase phrase);
bool th_phrase_is(th_phrase phrase, const char *word);

// Reads `on` or `off`, or complains.
bool th_read_switch(th_console *self, th_phrase argument, bool *on);

// program_commands.c
th_command_function th_command_list, th_command_edit, th_command_run, th_command_module,
    th_command_new;

// listings.c
th_command_function th_command_tokens, th_command_symbols, th_command_code;

// values.c: of a global array, table or string that is loaded

uint32_t th_item_count(const th_console *self, const th_symbol *array);
int32_t th_item_value(const th_console *self, const th_symbol *array, uint32_t index);

// events.c
th_command_function th_command_events;

// assembler.c
th_command_function th_command_asm;

// paste.c

typedef enum {
    TH_PASTE_IS_DAMAGED,
    TH_PASTE_IS_CUT,
    TH_PASTE_IS_BROKEN,
    TH_PASTE_IS_INCOMPLETE,
    TH_PASTE_HAS_NO_START,
    TH_PASTE_IS_NEWER,
    TH_PASTE_IS_TOO_LARGE,
    TH_PASTE_MEETS_CALL,
} th_paste_fault;

// Takes what follows :tables or :module. True after the last line, if the image has come whole.
bool th_take_pasted_line(th_console *self, bool is_module, th_phrase line);

// Complains, and gives the image's room back.
void th_refuse_paste(th_console *self, th_paste_fault fault);

bool th_is_pasting(const th_console *self);

// Call it for any other line. If that breaks into a paste, it complains and returns true.
bool th_breaks_paste(th_console *self);

// Ends a paste for good, with a complaint if it was going well.
void th_drop_paste(th_console *self);

// upload.c
th_command_function th_command_upload;

// Sends a th_mark, if `:upload N` has started the run.
void th_send_mark(th_console *self, char letter);

// True if the finished unit is not to run. It has then been loaded, or has an error.
bool th_holds_unit(th_console *self);

int th_read_uploaded(th_console *self, bool for_number);

// tables.c
th_command_function th_command_tables;

// As th_session_expect_image and th_session_arriving.
bool th_expect_tables(th_console *self, size_t size);
uint8_t *th_arriving_tables(const th_console *self);

// table_commands.c
th_command_function th_command_match, th_command_scan, th_command_parse;

// store_commands.c
th_command_function th_command_save, th_command_load, th_command_autorun;
void th_autorun(th_console *self);

#endif
