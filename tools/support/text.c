#include "support/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/place.h"

// Lengthens the text, and returns where the new bytes go.
static char *extend(text_buffer *text, size_t length) {
    size_t start = text->length;
    text->length += length;
    text->bytes = pool_reserve(text->memory, text->bytes, &text->capacity, text->length + 1, 1);
    text->bytes[text->length] = '\0';
    return text->bytes + start;
}

text_buffer text_new(pool *memory) {
    text_buffer text = {.memory = memory};
    extend(&text, 0);
    return text;
}

void text_add(text_buffer *text, const char *bytes, size_t length) {
    if (length != 0) {
        memcpy(extend(text, length), bytes, length);
    }
}

void text_add_string(text_buffer *text, const char *string) {
    text_add(text, string, strlen(string));
}

void text_add_byte(text_buffer *text, char byte) {
    *extend(text, 1) = byte;
}

void text_print_list(text_buffer *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    if (length > 0) {
        vsnprintf(extend(text, (size_t)length), (size_t)length + 1, format, again);
    }
    va_end(again);
}

void text_print(text_buffer *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_print_list(text, format, arguments);
    va_end(arguments);
}

char *text_format(pool *memory, const char *format, ...) {
    text_buffer text = text_new(memory);
    va_list arguments;
    va_start(arguments, format);
    text_print_list(&text, format, arguments);
    va_end(arguments);
    return text.bytes;
}

size_t text_width(const char *bytes, size_t length) {
    size_t width = 0;
    for (size_t i = 0; i < length; i++) {
        width += !th_continues_character(bytes[i]);
    }
    return width;
}

bool text_is_any_of(const char *text, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

void text_truncate(text_buffer *text, size_t length) {
    text->length = length;
    text->bytes[length] = '\0';
}

void text_drop_start(text_buffer *text, size_t count) {
    text->length -= count;
    memmove(text->bytes, text->bytes + count, text->length + 1);
}

void text_write(void *text, const char *bytes, size_t length) {
    text_add(text, bytes, length);
}
