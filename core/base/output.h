// Text output without stdio.
#ifndef TH_BASE_OUTPUT_H
#define TH_BASE_OUTPUT_H

#include <stdarg.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define TH_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define TH_PRINTF(format_at, first_at)
#endif

typedef struct {
    // Takes every byte before it returns. Lines end in a line feed alone.
    void (*write)(void *context, const char *bytes, size_t length);
    void *context;
} th_output;

// A small printf: %d, %u, %X, %c, %s, %.*s and %%, with a width and the flags - and 0.
// Widths, flags and %.*s need TH_FORMAT_WIDTHS.
void th_print(const th_output *output, const char *format, ...) TH_PRINTF(2, 3);
void th_print_list(const th_output *output, const char *format, va_list arguments);

enum { TH_INTEGER_TEXT_SIZE = 11 }; // -2147483648

// As %d, %u or %X would, or %b, which takes up to 32 bytes. It writes backwards from `end`, adds no
// NUL, and gives the first byte.
char *th_format_integer(char *end, char conversion, unsigned value);

#ifdef __cplusplus
}
#endif

#endif
