// Puts a program on a board, saves it, and starts it. The store is written only once all of the
// program has arrived and has loaded, and the program runs only after that.
#ifndef SERIAL_DELIVERY_H
#define SERIAL_DELIVERY_H

#include "serial/board_run.h"
#include "serial/typed_lines.h"

typedef enum {
    SEND_CALLING,
    SEND_PREPARING,
    SEND_TYPING,
    SEND_SAVING,
    SEND_SAVED,
    SEND_RUNNING
} send_stage;

// Set the first fields, and leave the rest 0.
typedef struct {
    board_run *run;
    typed_lines lines;
    bool is_module;
    bool saves;
    bool sets_autorun;
    bool detaches; // start it as a user would, and leave
    bool follows;  // the run lasts until no handler is left

    send_stage stage;
    board_error refusal; // why the board would not take it, or save it
    bool autorun_is_on;
    bool forgets_old; // the program before it is forgotten first
} delivery;

// Tries again after damage on the line, and without the old program if the two do not fit.
// LINK_OK is a refusal, or else the run has started.
link_result deliver_program(delivery *self);

#endif
