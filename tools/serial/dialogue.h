// Types at a board's console as a careful person would: a line is entered only once its echo is
// right, and the next one only after the prompt.
#ifndef SERIAL_DIALOGUE_H
#define SERIAL_DIALOGUE_H

#include "base/place.h"
#include "serial/link.h"

// The most bytes that are ever on their way. The smallest console sends XOFF at 32.
enum { MOST_UNANSWERED = 30 };

typedef enum {
    FIRMWARE_MINIMAL, // it has no commands
    FIRMWARE_OLDER,   // it has no :upload, and no modules
    FIRMWARE_CURRENT,
    FIRMWARE_BUSY, // it takes no command now
} firmware_kind;

typedef struct {
    board_link link;
    firmware_kind firmware;
    char prompt;       // the first byte of the last one
    text_buffer heard; // without CR, NUL, XON and XOFF
    uint32_t number;   // the last one that dialogue_number gave
} dialogue;

// A line such as `3:7: error: cause`. A part of the place that it lacks is 0.
typedef struct {
    th_place place;
    const char *cause; // null if there is no error
} board_error;

// A new number of nine digits, which neither a program nor an earlier use of the tool will print.
uint32_t dialogue_number(dialogue *self);

// Stops whatever the board is doing, and waits for an empty prompt with the echo on.
link_result dialogue_interrupt(dialogue *self);

// Then call this. It turns the trace and the breakpoints off, and sets `firmware`. Current firmware
// will hold the next program.
link_result dialogue_prepare(dialogue *self);

// Types a line without entering it. It may hold tabs, and no other control byte.
link_result dialogue_type(dialogue *self, const char *line);

// Presses Enter or Ctrl-D, and waits for a prompt. `heard` is then the lines that came before it.
link_result dialogue_press(dialogue *self, char key);

// Types a line, and presses Enter.
link_result dialogue_ask(dialogue *self, const char *line);

// Reads the one line at the start of the text, and gives the length up to its cause; 0 if it is no
// error. With `is_partial`, the start of such a line is enough.
size_t error_heading(const char *line, size_t length, bool is_partial, th_place *place);

// The first error among the lines.
board_error error_in(pool *memory, const char *lines, size_t length);

#endif
