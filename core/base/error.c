#include "base/error.h"

#include <string.h>

static void append(void *context, const char *bytes, size_t length) {
    char *message = context;
    size_t used = strlen(message);
    for (; length > 0 && used < TH_MESSAGE_SIZE - 1; length--) {
        message[used++] = *bytes++;
    }
    message[used] = '\0';
}

void th_error_add_text(th_error *error, const char *text) {
    append(error->message, text, strlen(text));
}

void th_error_add_integer(th_error *error, int32_t integer) {
    char digits[TH_INTEGER_TEXT_SIZE];
    const char *first = th_format_integer(digits + sizeof digits, 'd', (unsigned)integer);
    append(error->message, first, (size_t)(digits + sizeof digits - first));
}

// A build for size would inline this, and grow.
__attribute__((noinline)) th_status th_fail_at(th_error *error, th_status status, uint32_t line,
                                               const char *cause) {
    error->status = status;
    error->place = (th_place){line, 0};
    if (!TH_FULL_PROG || cause != error->message) {
        error->message[0] = '\0';
        th_error_add_text(error, cause);
    }
    return status;
}

th_status th_fail(th_error *error, th_status status, th_place place, const char *format, ...) {
    th_fail_at(error, status, 0, "");
    error->place = place;
    va_list arguments;
    va_start(arguments, format);
    th_print_list(&(th_output){append, error->message}, format, arguments);
    va_end(arguments);
    return status;
}

void th_error_add(th_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    th_print_list(&(th_output){append, error->message}, format, arguments);
    va_end(arguments);
}

// How many of the bytes make up a character that is safe to show: 0 for a control or a stray byte.
static size_t printable_length(const char *text, size_t length) {
    unsigned lead = (unsigned char)text[0];
    size_t needed = 1U + (lead >= 0xC2) + (lead >= 0xE0) + (lead >= 0xF0);
    size_t found = 1;
    while (found < needed && found < length && th_continues_character(text[found])) {
        found++;
    }
    return found == needed && lead >= ' ' && (lead < 0x7F || needed > 1) ? found : 0;
}

void th_error_quote(th_error *error, const char *text, size_t length) {
    size_t limit = strlen(error->message) + TH_QUOTED_LENGTH;
    size_t done = 0;
    th_error_add_text(error, "'");
    while (done < length && strlen(error->message) <= limit) {
        size_t printable = printable_length(text + done, length - done);
        if (printable == 0) {
            char escape[] = {'\\', 'x', '0', '0'};
            th_format_integer(escape + sizeof escape, 'X', (unsigned char)text[done++]);
            append(error->message, escape, sizeof escape);
        }
        append(error->message, text + done, printable);
        done += printable;
    }
    th_error_add_text(error, done < length ? "...'" : "'");
}

th_status th_fail_no_memory(th_error *error, th_place place) {
    th_fail_at(error, TH_NO_MEMORY, 0, "out of memory: the arena is full");
    error->place = place;
    return TH_NO_MEMORY;
}
