#include "report/json.h"

#include <stdio.h>
#include <string.h>

#include "support/encoding.h"

// Deeper blocks are not indented further, so that the output stays linear in size.
enum { DEEPEST_INDENT = 32 };

static void new_line(const json_writer *json) {
    putchar_unlocked('\n');
    for (size_t level = 0; level < json->depth && level < DEEPEST_INDENT; level++) {
        putchar_unlocked(' ');
        putchar_unlocked(' ');
    }
}

static void start_item(json_writer *json) {
    if (!json->is_after_key && json->depth > 0) {
        if (json->has_item) {
            putchar_unlocked(',');
        }
        if (json->inline_depth == 0) {
            new_line(json);
        } else if (json->has_item) {
            putchar_unlocked(' ');
        }
    }
    json->is_after_key = false;
    json->has_item = true;
}

static void open_container(json_writer *json, char bracket, json_style style) {
    start_item(json);
    putchar_unlocked(bracket);
    json->depth++;
    json->has_item = false;
    if (style == JSON_INLINE && json->inline_depth == 0) {
        json->inline_depth = json->depth;
    }
}

static void close_container(json_writer *json, char bracket) {
    json->depth--;
    if (json->inline_depth == 0 && json->has_item) {
        new_line(json);
    } else if (json->inline_depth > json->depth) {
        json->inline_depth = 0;
    }
    putchar_unlocked(bracket);
    json->has_item = true;
    if (json->depth == 0) {
        putchar_unlocked('\n');
    }
}

void json_open_object(json_writer *json, json_style style) {
    open_container(json, '{', style);
}

void json_close_object(json_writer *json) {
    close_container(json, '}');
}

void json_open_array(json_writer *json, json_style style) {
    open_container(json, '[', style);
}

void json_close_array(json_writer *json) {
    close_container(json, ']');
}

json_writer *json_key(json_writer *json, const char *key) {
    json_string(json, key);
    fputs(": ", stdout);
    json->is_after_key = true;
    return json;
}

void json_bytes(json_writer *json, const char *bytes, size_t length) {
    start_item(json);
    putchar_unlocked('"');
    for (size_t at = 0; at < length;) {
        uint32_t character = (unsigned char)bytes[at];
        size_t size = character < 0x80 ? 1 : utf8_decode(bytes + at, length - at, &character);
        if (size == 0 || character < ' ' || character == 0x7F) {
            printf("\\u%04X", (unsigned char)bytes[at++]);
            continue;
        }
        if (character == '"' || character == '\\') {
            putchar_unlocked('\\');
        }
        for (; size > 0; size--) {
            putchar_unlocked(bytes[at++]);
        }
    }
    putchar_unlocked('"');
}

void json_string(json_writer *json, const char *string) {
    if (string != NULL) {
        json_bytes(json, string, strlen(string));
    } else {
        start_item(json);
        fputs("null", stdout);
    }
}

void json_number(json_writer *json, size_t number) {
    start_item(json);
    printf("%zu", number);
}

void json_signed(json_writer *json, int64_t number) {
    start_item(json);
    printf("%lld", (long long)number);
}

void json_bool(json_writer *json, bool value) {
    start_item(json);
    fputs(value ? "true" : "false", stdout);
}
