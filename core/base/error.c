#include "base/error.h"

#include "base/small.h"

// It stops at a NUL, which would end the message.
static void append(void *context, const char *bytes, size_t length) {
    char *message = context;
    size_t used = th_span(message, '\0');
    for (; length > 0 && used < TH_MESSAGE_SIZE - 1 && *bytes != '\0'; length--) {
        message[used++] = *bytes++;
    }
    message[used] = '\0';
}

void th_error_add_text(th_error *error, const char *text) {
    append(error->message, text, TH_MESSAGE_SIZE);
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

th_status th_fail_plainly(th_error *error, th_status status, const char *format, ...) {
    th_fail_at(error, status, 0, "");
    va_list arguments;
    va_start(arguments, format);
    for (; *format != '\0'; format++) {
        char digits[TH_INTEGER_TEXT_SIZE + 1];
        const char *text = format;
        size_t length = 1;
        if (*format == '%') {
            digits[TH_INTEGER_TEXT_SIZE] = '\0';
            length = TH_MESSAGE_SIZE;
            text = *++format == 's' ? va_arg(arguments, const char *)
                                    : th_format_integer(digits + TH_INTEGER_TEXT_SIZE, 'u',
                                                        va_arg(arguments, unsigned));
        }
        append(error->message, text, length);
    }
    va_end(arguments);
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
    if (lead < 0xC2) {
        return lead >= ' ' && lead < 0x7F;
    }
    size_t needed = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (size_t found = 1; found < needed; found++) {
        if (found == length || !th_continues_character(text[found])) {
            return 0;
        }
    }
    return needed;
}

void th_error_quote(th_error *error, const char *text, size_t length) {
    size_t limit = th_span(error->message, '\0') + TH_QUOTED_LENGTH;
    th_error_add_text(error, "'");
    while (length != 0 && th_span(error->message, '\0') <= limit) {
        size_t taken = printable_length(text, length);
        append(error->message, text, taken);
        if (taken == 0) {
            char escape[] = {'\\', 'x', '0', '0'};
            th_format_integer(escape + sizeof escape, 'X', (unsigned char)*text);
            append(error->message, escape, sizeof escape);
            taken = 1;
        }
        text += taken;
        length -= taken;
    }
    th_error_add_text(error, length != 0 ? "...'" : "'");
}

th_status th_fail_no_memory(th_error *error, th_place place) {
    th_fail_at(error, TH_NO_MEMORY, 0, "out of memory: the arena is full");
    error->place = place;
    return TH_NO_MEMORY;
}
