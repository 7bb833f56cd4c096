// An error with its place and its cause in words.
#ifndef TH_BASE_ERROR_H
#define TH_BASE_ERROR_H

#include "base/output.h"
#include "base/place.h"
#include "base/profile.h"
#include "base/status.h"

enum {
    TH_MESSAGE_SIZE = 120,
    TH_QUOTED_LENGTH = 32, // the most of a user's text that a message repeats
};

typedef struct {
    th_status status;
    th_place place;                // a run-time error has no column
    char message[TH_MESSAGE_SIZE]; // NUL-terminated
} th_error;

// Records an error, and returns `status`.
th_status th_fail(th_error *error, th_status status, th_place place, const char *format, ...)
    TH_PRINTF(4, 5);

// Lengthens the message.
void th_error_add(th_error *error, const char *format, ...) TH_PRINTF(2, 3);

// The same without a format, so that firmware which uses only these links no printf. A `line` is 0
// if there is none. The cause may be the message that the error has.
th_status th_fail_at(th_error *error, th_status status, uint32_t line, const char *cause);
void th_error_add_text(th_error *error, const char *text);

// Likewise, with no place, and with no conversions but %s and %u.
th_status th_fail_plainly(th_error *error, th_status status, const char *format, ...)
    TH_PRINTF(3, 4);

// Adds a user's text in quotes: shortened if long, and with control bytes as \xHH.
void th_error_quote(th_error *error, const char *text, size_t length);

// The error that every full buffer gives.
th_status th_fail_no_memory(th_error *error, th_place place);

#endif
