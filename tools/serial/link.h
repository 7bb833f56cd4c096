// Bytes to and from a board, with a limit on every wait. A signal that would end the tool ends the
// wait instead, so that the board and the port can be left in order.
#ifndef SERIAL_LINK_H
#define SERIAL_LINK_H

#include <stdint.h>

#include "serial/serial_port.h"
#include "support/text.h"

typedef enum {
    LINK_OK,
    LINK_SILENT,  // what was awaited did not come in time
    LINK_GARBLED, // something else came
    LINK_LOST,    // the port has gone
    LINK_STOPPED, // by a signal, or by standard output failing
} link_result;

typedef struct {
    serial_port port;
    int64_t patience; // the milliseconds that an answer may take
    bool has_heard;   // any byte at all
} board_link;

// Reports a failure.
bool link_open(pool *memory, const char *path, size_t baud, board_link *link);

void link_close(board_link *link);

// In milliseconds, from any start.
int64_t link_now(void);

link_result link_write(board_link *link, const char *bytes, size_t length);

// Waits for some bytes, and adds them to the text. With `or_input`, it is also LINK_OK as soon as
// standard input can be read.
link_result link_read(board_link *link, text_buffer *text, int64_t deadline, bool or_input);

// The signal that has come, or 0. Waits work again afterwards, until the next one.
int link_take_signal(void);

#endif
