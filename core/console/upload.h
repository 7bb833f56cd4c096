// How the console tells `thimble send` what happens in a run. docs/send.md has the dialogue.
#ifndef TH_CONSOLE_UPLOAD_H
#define TH_CONSOLE_UPLOAD_H

#include "console/input.h"

// A mark is this byte, the number that the host has chosen, and one of the letters below.
enum { TH_MARK_START = TH_CONTROL('P') };

typedef enum {
    TH_MARK_RUNS = 'r',
    TH_MARK_WANTS_LINE = 'l',   // for `read` or `readline`
    TH_MARK_WANTS_KEY = 'k',    // for `getc`
    TH_MARK_READS_PORT = 'p',   // port 0, which gets no answer
    TH_MARK_FAILS = 'e',        // the error's line follows
    TH_MARK_NOTES = 'n',        // a note's line follows
    TH_MARK_HAS_HANDLERS = 'h', // that go on at the prompt
    TH_MARK_ENDS = 'd',
    TH_MARK_ENDS_BADLY = 'x',
} th_mark;

// The answer to a wish for input is TH_MARK_START, at most a line's worth of bytes, and a line end.
// A control byte goes as TH_BATCH_ESCAPE and its letter. No bytes mean the end of the input.

#endif
