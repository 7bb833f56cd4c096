#include "tables/c_text.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/place.h"

enum {
    WRAP_COLUMN = 88,
    LONGEST_COMMENT = 1000, // a compiler need not take a line of more than 4095
};

static size_t column_of(const text_buffer *out) {
    size_t start = out->length;
    while (start != 0 && out->bytes[start - 1] != '\n') {
        start--;
    }
    return out->length - start;
}

void c_write_items(text_buffer *out, const void *items, size_t item_size, size_t count) {
    text_add_string(out, "{\n   ");
    for (size_t i = 0; i < count; i++) {
        uint32_t value = item_size == 1   ? ((const uint8_t *)items)[i]
                         : item_size == 2 ? ((const uint16_t *)items)[i]
                                          : ((const uint32_t *)items)[i];
        text_print(out, "%s %u,", column_of(out) > WRAP_COLUMN ? "\n   " : "", value);
    }
    text_print(out, "%s\n};\n", count == 0 ? " 0" : "");
}

static void write_array(text_buffer *out, const char *name, const void *items, size_t item_size,
                        size_t count, size_t written_size) {
    text_print(out, "static const uint%zu_t %s[] = ", written_size * 8, name);
    c_write_items(out, items, item_size, count);
}

void c_write_array(text_buffer *out, const char *name, const void *items, size_t item_size,
                   size_t count) {
    write_array(out, name, items, item_size, count, item_size);
}

void c_write_narrow_array(text_buffer *out, const char *name, const uint32_t *items, size_t count) {
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++) {
        bits |= items[i];
    }
    write_array(out, name, items, sizeof *items, count,
                bits > UINT16_MAX  ? 4
                : bits > UINT8_MAX ? 2
                                   : 1);
}

// A question mark could start a trigraph. Three octal digits cannot run on into the next byte.
static void write_escaped(text_buffer *out, char byte, char quote) {
    if (byte == quote || byte == '\\' || byte == '?') {
        text_print(out, "\\%c", byte);
    } else if (byte >= ' ' && byte <= '~') {
        text_add_byte(out, byte);
    } else {
        text_print(out, "\\%03o", (unsigned char)byte);
    }
}

void c_write_string(text_buffer *out, const char *bytes, size_t length) {
    text_add_byte(out, '"');
    for (size_t i = 0; i < length; i++) {
        write_escaped(out, bytes[i], '"');
    }
    text_add_byte(out, '"');
}

void c_write_chars(text_buffer *out, const char *name, const char *bytes, size_t length,
                   c_string_limit limit) {
    bool is_string = length <= (size_t)limit;
    text_print(out, "static const char %s[] =%s", name, is_string ? "\n    \"" : " {\n   ");
    for (size_t i = 0; i < length; i++) {
        if (column_of(out) > WRAP_COLUMN) {
            text_add_string(out, is_string ? "\"\n    \"" : "\n   ");
        }
        text_add_string(out, is_string ? "" : " '");
        write_escaped(out, bytes[i], is_string ? '"' : '\'');
        text_add_string(out, is_string ? "" : "',");
    }
    text_add_string(out, is_string ? "\";\n" : " 0\n};\n");
}

const char *c_comment_text(pool *memory, const char *text) {
    text_buffer safe = text_new(memory);
    for (const char *next = text; *next != '\0'; next++) {
        if (safe.length >= LONGEST_COMMENT && !th_continues_character(*next)) {
            text_add_string(&safe, "...");
            break;
        }
        // Compilers warn of the characters that reorder text, which all start with these bytes.
        bool reorders = strncmp(next, "\xE2\x80", 2) == 0 || strncmp(next, "\xE2\x81", 2) == 0;
        if ((unsigned char)*next < ' ' || reorders) {
            text_add_byte(&safe, ' ');
            next += reorders ? strnlen(next, 3) - 1 : 0;
        } else {
            text_add_string(&safe, next[0] == '?' && next[1] == '?' ? "? " : (char[]){*next, '\0'});
        }
    }
    while (safe.length != 0 && safe.bytes[safe.length - 1] == ' ') {
        safe.bytes[--safe.length] = '\0';
    }
    text_add_string(&safe, safe.length != 0 && safe.bytes[safe.length - 1] == '\\' ? " ." : "");
    return safe.bytes;
}

static const char *sign_name(pool *memory, char sign) {
    static const char signs[] = "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~ \n\r\t";
    static const char *const names[] = {
        "bang",          "quote",      "hash",        "dollar",     "percent",      "ampersand",
        "prime",         "left_paren", "right_paren", "star",       "plus",         "comma",
        "minus",         "dot",        "slash",       "colon",      "semicolon",    "less",
        "equal",         "greater",    "question",    "at",         "left_bracket", "backslash",
        "right_bracket", "caret",      "backquote",   "left_brace", "bar",          "right_brace",
        "tilde",         "space",      "newline",     "return",     "tab"};
    const char *known = sign == '\0' ? NULL : strchr(signs, sign);
    return known ? names[known - signs] : text_format(memory, "x%02x", (unsigned char)sign);
}

static bool is_plain(char byte) {
    return isalnum((unsigned char)byte) || byte == '_';
}

bool c_is_identifier(const char *text) {
    size_t length = 0;
    while (is_plain(text[length])) {
        length++;
    }
    return length != 0 && text[length] == '\0' && !isdigit((unsigned char)*text);
}

char *c_name_for(pool *memory, const char *text, size_t length) {
    text_buffer name = text_new(memory);
    for (size_t i = 0; i < length; i++) {
        bool joins_words = (text[i] == '-' || text[i] == ' ') && i != 0 && i + 1 < length &&
                           is_plain(text[i - 1]) && is_plain(text[i + 1]);
        if (i != 0 && !(is_plain(text[i]) && is_plain(text[i - 1])) && !joins_words) {
            text_add_byte(&name, '_');
        }
        if (is_plain(text[i])) {
            text_add_byte(&name, text[i]);
        } else if (!joins_words) {
            text_add_string(&name, sign_name(memory, text[i]));
        }
    }
    return name.bytes;
}

char *c_upper_case(pool *memory, const char *name) {
    char *upper = pool_copy_text(memory, name, strlen(name));
    for (char *next = upper; *next != '\0'; next++) {
        *next = (char)toupper((unsigned char)*next);
    }
    return upper;
}
