// A program as the lines to type at a console.
#ifndef SERIAL_TYPED_LINES_H
#define SERIAL_TYPED_LINES_H

#include "support/source.h"
#include "support/text.h"

typedef VECTOR(const char *) typed_lines;

// The lines of a text in which each ends with a line feed, but perhaps the last.
typed_lines lines_of_text(pool *memory, const char *text);

// For Prog that has compiled. The console counts lines from `prog`, and ends the program at `end`.
// So `prog` moves up to line 1, and the lines after `end` are left out.
typed_lines lines_of_program(pool *memory, const source *text);

// Null, or why the console would not take one of the lines as it is. `line` is then its number.
const char *obstacle_to_typing(const typed_lines *lines, uint32_t *line);

#endif
