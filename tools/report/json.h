// Writes JSON to standard output, and sees to the commas, the indentation and the escapes.
#ifndef REPORT_JSON_H
#define REPORT_JSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Starts as {0}. A line feed follows the outermost value.
typedef struct {
    size_t depth;
    size_t inline_depth; // of the outermost container that is on one line, or 0
    bool has_item;
    bool is_after_key;
} json_writer;

// A block has an item a line. What is inside an inline container is inline too.
typedef enum { JSON_BLOCK, JSON_INLINE } json_style;

void json_open_object(json_writer *json, json_style style);
void json_close_object(json_writer *json);
void json_open_array(json_writer *json, json_style style);
void json_close_array(json_writer *json);

// Returns its writer: json_string(json_key(json, "start"), name).
json_writer *json_key(json_writer *json, const char *key);

// A byte that is not part of a UTF-8 character is written as the character of its number.
void json_bytes(json_writer *json, const char *bytes, size_t length);
void json_string(json_writer *json, const char *string); // null gives null
void json_number(json_writer *json, size_t number);
void json_signed(json_writer *json, int64_t number);
void json_bool(json_writer *json, bool value);

#endif
