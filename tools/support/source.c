#include "support/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/diagnostic.h"
#include "support/encoding.h"
#include "support/typography.h"

enum { LANDMARK_SPACING = 256, END_OF_DOS_FILE = 0x1A };

static th_place advance(const source *text, th_place place, size_t from, size_t to) {
    for (size_t i = from; i < to; i++) {
        if (text->bytes[i] == '\n') {
            place = (th_place){place.line + 1, 1};
        } else {
            place.column += source_starts_character(text, i);
        }
    }
    return place;
}

static void set_content(source *text, text_buffer content) {
    text->bytes = content.bytes;
    text->length = content.length;
    size_t count = content.length / LANDMARK_SPACING + 1;
    th_place *marks = POOL_NEW(content.memory, th_place, count);
    marks[0] = (th_place){1, 1};
    for (size_t i = 1; i < count; i++) {
        marks[i] = advance(text, marks[i - 1], (i - 1) * LANDMARK_SPACING, i * LANDMARK_SPACING);
    }
    text->landmarks = marks;
}

bool source_is_standard_input(const char *path) {
    return path == NULL || strcmp(path, "-") == 0;
}

// Stops soon after `most` bytes, so an endless device is refused too.
static bool read_file(const char *path, size_t most, binary_test *test, source *result,
                      text_buffer *content) {
    bool is_standard_input = source_is_standard_input(path);
    *result = (source){.name = is_standard_input ? "<stdin>" : path};
    FILE *file = is_standard_input ? stdin : fopen(path, "rb");
    if (file == NULL) {
        return report_error("cannot open %s: %s", result->name, strerror(errno));
    }
    char chunk[BUFSIZ];
    size_t length = 0;
    while ((length = fread(chunk, 1, sizeof chunk, file)) != 0 &&
           length <= most - content->length) {
        text_add(content, chunk, length);
        if (test != NULL && content->length == length) {
            result->is_binary = test(&(source){result->name, chunk, .length = length});
            most = result->is_binary ? SOURCE_MOST_BYTES : most;
        }
    }
    if (test != NULL && content->length == 0) {
        result->is_binary = test(&(source){result->name, "", .length = 0});
    }
    int cause = ferror(file) ? errno : 0;
    if (!is_standard_input) {
        fclose(file);
    }
    if (cause != 0) {
        return report_error("cannot read %s: %s", result->name, strerror(cause));
    }
    return length == 0 ||
           report_error("%s passes the limit of %zu MB for such a file", result->name, most >> 20);
}

bool source_load_bytes(pool *memory, const char *path, source *result) {
    text_buffer content = text_new(memory);
    if (!read_file(path, SOURCE_MOST_BYTES, NULL, result, &content)) {
        return false;
    }
    set_content(result, content);
    return true;
}

// What people hand over in place of text.
static bool refuse_document(const char *name, text_buffer content) {
    static const struct {
        const char *start;
        const char *kind;
    } documents[] = {{"PK\3\4", "a word processor's document or a zip archive"},
                     {"\xD0\xCF\x11\xE0", "a word processor's document"},
                     {"{\\rtf", "rich text (RTF)"},
                     {"%PDF-", "a PDF document"}};
    for (size_t i = 0; i < COUNT_OF(documents); i++) {
        if (strncmp(content.bytes, documents[i].start, strlen(documents[i].start)) == 0) {
            report_error("%s is not a text file: it is %s; save it as plain text", name,
                         documents[i].kind);
            return true;
        }
    }
    return false;
}

// A CRLF that was converted twice, as CR CR LF, is still one line end.
static void unify_line_ends(text_buffer *text) {
    size_t kept = 0;
    text->length -= text->length != 0 && text->bytes[text->length - 1] == END_OF_DOS_FILE;
    for (size_t i = 0; i < text->length; i++) {
        const char *next = text->bytes + i + 1;
        if (text->bytes[i] != '\r') {
            text->bytes[kept++] = text->bytes[i];
        } else if (next[next[0] == '\r'] != '\n') {
            text->bytes[kept++] = '\n';
        }
    }
    text->bytes[kept] = '\0';
    text->length = kept;
}

static struct stat specifications[2];

bool source_is_specification(const char *path) {
    struct stat other;
    bool is_file = stat(path, &other) == 0 && S_ISREG(other.st_mode);
    for (size_t i = 0; is_file && i < COUNT_OF(specifications); i++) {
        if (other.st_dev == specifications[i].st_dev && other.st_ino == specifications[i].st_ino) {
            return true;
        }
    }
    return false;
}

static void note_specification(const char *path) {
    specifications[1] = specifications[0];
    if ((source_is_standard_input(path) ? fstat(STDIN_FILENO, specifications)
                                        : stat(path, specifications)) != 0) {
        specifications[0].st_ino = 0;
    }
}

static bool load_lines(pool *memory, const char *path, binary_test *test, source *result,
                       text_buffer *content) {
    note_specification(path);
    text_buffer saved = text_new(memory);
    if (!read_file(path, SOURCE_MOST_TEXT, test, result, &saved)) {
        return false;
    }
    if (result->is_binary) {
        *content = saved;
        return true;
    }
    if (refuse_document(result->name, saved)) {
        return false;
    }
    const char *damage = encoding_to_utf8(memory, saved.bytes, saved.length, content);
    pool_give_back(memory, saved.bytes);
    if (damage != NULL) {
        return report_error("%s is not a text file: it starts as %s, but is not", result->name,
                            damage);
    }
    if (strlen(content->bytes) != content->length) {
        return report_error("%s is not a text file: it holds a NUL byte", result->name);
    }
    unify_line_ends(content);
    return true;
}

bool source_load_text(pool *memory, const char *path, source *result) {
    return source_load_text_unless(memory, path, NULL, result);
}

bool source_load_text_unless(pool *memory, const char *path, binary_test *test, source *result) {
    text_buffer content;
    if (!load_lines(memory, path, test, result, &content)) {
        return false;
    }
    size_t first = result->is_binary ? content.length : encoding_convert_code_page(&content);
    set_content(result, content);
    if (first != content.length) {
        report_warning_at(
            result, first,
            "this is not UTF-8, so it is read as Windows-1252; save the file as UTF-8");
    }
    return true;
}

bool source_load_with_c(pool *memory, const char *path, source *result) {
    text_buffer content;
    if (!load_lines(memory, path, NULL, result, &content)) {
        return false;
    }
    result->is_code_page = encoding_is_code_page(content.bytes, content.length);
    set_content(result, content);
    return true;
}

void source_straighten(pool *memory, source *text) {
    text_buffer plain = text_new(memory);
    text_edits edits = straighten_code(text, 0, text->length, &plain);
    if (edits.count == 0) {
        pool_give_back(memory, plain.bytes);
        return;
    }
    note_straightening(text, &edits);
    source *typeset = POOL_NEW(memory, source, 1);
    *typeset = *text;
    text->typeset = typeset;
    text->edits = edits.items;
    text->edit_count = edits.count;
    set_content(text, plain);
}

const source *source_as_typeset(const source *text, size_t *offset) {
    size_t low = 0;
    for (size_t high = text->edit_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (text->edits[middle].plain_offset <= *offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low != 0) {
        const text_edit *edit = &text->edits[low - 1];
        size_t end = edit->plain_offset + strlen(edit->found.plain);
        *offset = edit->offset + (*offset < end ? 0 : edit->found.length + (*offset - end));
    }
    return text->typeset != NULL ? text->typeset : text;
}

source source_from_string(const char *name, const char *string) {
    return (source){.name = name, .bytes = string, .length = strlen(string)};
}

th_place source_place(const source *text, size_t offset) {
    offset = offset < text->length ? offset : text->length;
    if (text->landmarks == NULL) {
        return advance(text, (th_place){1, 1}, 0, offset);
    }
    return advance(text, text->landmarks[offset / LANDMARK_SPACING],
                   offset - offset % LANDMARK_SPACING, offset);
}

static bool is_before(th_place one, th_place other) {
    return one.line != other.line ? one.line < other.line : one.column < other.column;
}

size_t source_offset(const source *text, th_place place) {
    size_t low = 0;
    for (size_t high = text->landmarks ? text->length / LANDMARK_SPACING : 0; low < high;) {
        size_t middle = (low + high + 1) / 2;
        if (is_before(text->landmarks[middle], place)) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    size_t offset = low * LANDMARK_SPACING;
    for (th_place here = source_place(text, offset); offset < text->length; offset++) {
        bool ends_line = text->bytes[offset] == '\n' && here.line >= place.line;
        if (ends_line || (source_starts_character(text, offset) && !is_before(here, place))) {
            break;
        }
        here = advance(text, here, offset, offset + 1);
    }
    return offset;
}
