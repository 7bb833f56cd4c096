// Text that grows as it is written.
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include <stdarg.h>
#include <stdbool.h>

#include "base/output.h"
#include "support/pool.h"

// `bytes` always has a NUL after its `length` bytes.
typedef struct {
    pool *memory;
    char *bytes;
    size_t length;
    size_t capacity;
} text_buffer;

text_buffer text_new(pool *memory);
void text_add(text_buffer *text, const char *bytes, size_t length);
void text_add_string(text_buffer *text, const char *string);
void text_add_byte(text_buffer *text, char byte);
void text_print(text_buffer *text, const char *format, ...) TH_PRINTF(2, 3);
void text_print_list(text_buffer *text, const char *format, va_list arguments);

// Each takes a count that is at most the length.
void text_truncate(text_buffer *text, size_t length);
void text_drop_start(text_buffer *text, size_t count);

// The `write` of a th_output whose context is a text_buffer.
void text_write(void *text, const char *bytes, size_t length);

// The formatted text as a new string.
char *text_format(pool *memory, const char *format, ...) TH_PRINTF(2, 3);

// How many UTF-8 characters the bytes hold.
size_t text_width(const char *bytes, size_t length);

// Whether the text is one of the words, in any letter case.
bool text_is_any_of(const char *text, const char *const *words, size_t count);

#endif
