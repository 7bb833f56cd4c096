// The one way in for files: every reader starts from a `source`.
#ifndef SUPPORT_SOURCE_H
#define SUPPORT_SOURCE_H

#include <stdbool.h>

#include "base/place.h"
#include "support/pool.h"

enum {
    SOURCE_MOST_TEXT = 16 << 20,   // bytes in a file that a person wrote
    SOURCE_MOST_BYTES = 256 << 20, // in a text that is scanned or parsed, or a module
};

typedef struct source source;
struct source {
    const char *name;  // as messages show it
    const char *bytes; // with a NUL after them
    size_t length;
    bool is_code_page; // not UTF-8: each byte is a character of Windows-1252
    bool is_binary;    // from source_load_text_unless

    // Private. Any of them may be null.
    const th_place *landmarks;     // the place of every so many bytes
    const source *typeset;         // what source_straighten made this from
    const struct text_edit *edits; // that it made, in order
    size_t edit_count;
};

// A null or "-" path is standard input.
bool source_is_standard_input(const char *path);

// The loaders report a failure, and return false.

// Text that is matched or parsed: every byte is kept.
bool source_load_bytes(pool *memory, const char *path, source *result);

// Something a person wrote: it arrives as UTF-8, with line feeds and with no byte-order mark or
// NUL, whichever way it was saved. Its last line may lack its line feed. A binary file is refused.
bool source_load_text(pool *memory, const char *path, source *result);

// The same, unless the test takes it for a binary format. Every byte is then kept, and the bytes
// are aligned for any type. The test sees some thousands of them at least, if there are so many.
typedef bool binary_test(const source *start);
bool source_load_text_unless(pool *memory, const char *path, binary_test *test, source *result);

// source_load_text for a file with C in it. A code page is not converted, since the C compiler and
// the scanner will take the bytes of its strings and patterns as they are.
bool source_load_with_c(pool *memory, const char *path, source *result);

// For a language with C's strings and comments. Outside those, a word processor's spaces, quotes,
// dashes and arrows become ASCII, with a note. Messages still show the text as it was saved.
void source_straighten(pool *memory, source *text);

// Whether the path leads to one of the last two files that were read as a specification, such as
// a program and its imports. No output may replace those.
bool source_is_specification(const char *path);

source source_from_string(const char *name, const char *string);

// Takes constant time in a file that was loaded.
th_place source_place(const source *text, size_t offset);

// The inverse of source_place. A place past its line's end gives that end.
size_t source_offset(const source *text, th_place place);

// The text as it was before source_straighten. Moves the offset to match.
const source *source_as_typeset(const source *text, size_t *offset);

static inline bool source_starts_character(const source *text, size_t offset) {
    return text->is_code_page || !th_continues_character(text->bytes[offset]);
}

#endif
