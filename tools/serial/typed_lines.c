#include "serial/typed_lines.h"

#include <string.h>

enum { RUBOUT = 0x7F };

typed_lines lines_of_text(pool *memory, const char *text) {
    typed_lines lines = {0};
    do {
        size_t length = strcspn(text, "\n");
        VECTOR_PUSH(memory, &lines, pool_copy_text(memory, text, length));
        text += length + (text[length] == '\n');
    } while (*text != '\0');
    return lines;
}

// Whether the line has nothing but those bytes and a comment.
static bool has_only(const char *line, const char *bytes) {
    line += strspn(line, bytes);
    return *line == '\0' || strncmp(line, "//", 2) == 0;
}

typed_lines lines_of_program(pool *memory, const source *text) {
    typed_lines lines = lines_of_text(memory, text->bytes);
    while (has_only(lines.items[lines.count - 1], " \t\r.;")) {
        lines.count--;
    }
    size_t first = 0;
    while (has_only(lines.items[first], " \t\r")) {
        first++;
    }
    if (first != 0) {
        const char *line = lines.items[first];
        int end = (int)(strspn(line, " \t\r") + strlen("prog"));
        lines.items[first] = text_format(memory, "%*s%s", line[end] ? end : 0, "", line + end);
        lines.items[0] =
            text_format(memory, *lines.items[0] ? "prog %s" : "prog%s", lines.items[0]);
    }
    return lines;
}

const char *obstacle_to_typing(const typed_lines *lines, uint32_t *line) {
    for (*line = 1; *line <= lines->count; ++*line) {
        const char *text = lines->items[*line - 1];
        text += strspn(text, " \t");
        if (text[0] == ':' && text[1] != '=') {
            return "a line that starts with ':' would be a command at the console";
        }
        for (; *text != '\0'; text++) {
            if (((unsigned char)*text < ' ' && *text != '\t') || *text == RUBOUT) {
                return "a control character would be a key at the console";
            }
        }
    }
    return NULL;
}
