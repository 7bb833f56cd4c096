// A run on a board, as if it were here: its output is standard output, and it reads standard input.
#ifndef SERIAL_BOARD_RUN_H
#define SERIAL_BOARD_RUN_H

#include "serial/dialogue.h"

// Set the first fields, and leave the rest 0.
typedef struct {
    dialogue *console;
    uint32_t number; // of `:upload N`, on current firmware
    bool takes_keys; // the program calls getc
    void (*report)(void *context, board_error error);
    void *context;

    bool has_ended;
    bool has_failed;
    bool has_handlers; // that go on after its end

    // Private.
    text_buffer pending; // from the board, and not yet known to be output
    text_buffer input;   // from standard input, and not yet sent
    bool input_has_ended;
    bool input_is_mid_line;
} board_run;

// Enters the line that has been typed, which starts the run.
link_result board_run_start(board_run *run);

// Then serves it up to its end. LINK_GARBLED if the prompt is back without word of that.
link_result board_run_serve(board_run *run);

// For the two ways of serving.

// Presses Enter, and passes over its echo.
link_result board_run_enter(board_run *run);

// Prints that many of the pending bytes, and drops them.
link_result board_run_print(board_run *run, size_t length);

// Waits for more of standard input, or for more from the board. `prompts` is for `read`.
link_result board_run_await_input(board_run *run, bool prompts);

// Reports the error in that many of the pending bytes, and drops them.
void board_run_fail(board_run *run, size_t length);

// Where the text starts among the pending bytes. If it is not there, where they end in the start of
// it, or else their length.
size_t board_run_find(const board_run *run, const char *text, bool *is_whole);

// Keys that leave the line as it was, and their echo. A running program leaves them unread, so that
// echo shows that a prompt is real.
typedef struct {
    char keys[MOST_UNANSWERED];
    char echo[2 * MOST_UNANSWERED];
} prompt_test;
prompt_test board_run_prompt_test(board_run *run);

link_result serve_marked_run(board_run *run);
link_result serve_plain_run(board_run *run);

#endif
