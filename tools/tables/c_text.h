// Writes data and users' text as C source.
#ifndef TABLES_C_TEXT_H
#define TABLES_C_TEXT_H

#include <stdbool.h>
#include <stdint.h>

#include "support/text.h"

// `{...};` and a line feed, for items of 1, 2 or 4 bytes.
void c_write_items(text_buffer *out, const void *items, size_t item_size, size_t count);

// `static const uint8_t NAME[] = {...};`, or uint16_t or uint32_t by `item_size`.
void c_write_array(text_buffer *out, const char *name, const void *items, size_t item_size,
                   size_t count);

// The same, in the narrowest of those types that holds every item.
void c_write_narrow_array(text_buffer *out, const char *name, const uint32_t *items, size_t count);

// `"..."` on one line, for any bytes.
void c_write_string(text_buffer *out, const char *bytes, size_t length);

// The longest string that every compiler must take.
typedef enum { C89_LONGEST_STRING = 509, C11_LONGEST_STRING = 4095 } c_string_limit;

// `static const char NAME[] = "...";`, for any bytes. Past the limit it is a list of characters.
void c_write_chars(text_buffer *out, const char *name, const char *bytes, size_t length,
                   c_string_limit limit);

// The text, changed where it would end a `//` comment or go on to the next line, and cut short.
const char *c_comment_text(pool *memory, const char *text);

// Letters, digits and underscores that stand for any text: `<=` gives `less_equal`.
// It may start with a digit.
char *c_name_for(pool *memory, const char *text, size_t length);

bool c_is_identifier(const char *text);

char *c_upper_case(pool *memory, const char *name);

#endif
