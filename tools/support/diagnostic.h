// Errors, warnings and notes, on standard error.
#ifndef SUPPORT_DIAGNOSTIC_H
#define SUPPORT_DIAGNOSTIC_H

#include <stdbool.h>

#include "base/output.h"
#include "support/source.h"

// The error functions return false, so that a reader can end with `return report_error(...)`.

// `thimble: error: cause`, for what has no place.
bool report_error(const char *format, ...) TH_PRINTF(1, 2);
void report_note(const char *format, ...) TH_PRINTF(1, 2);

// `FILE:LINE:COLUMN: error: cause`, then the line, and a caret under the byte at `offset`.
bool report_error_at(const source *text, size_t offset, const char *format, ...) TH_PRINTF(3, 4);
void report_warning_at(const source *text, size_t offset, const char *format, ...) TH_PRINTF(3, 4);
void report_note_at(const source *text, size_t offset, const char *format, ...) TH_PRINTF(3, 4);

// `FILE:LINE: error: cause`, then the line, unless the text is empty.
bool report_error_on_line(const source *text, uint32_t line, const char *cause);

// For work that is only a trial: while muted, the functions that take a format print nothing.
void reports_mute(bool is_muted);

#endif
