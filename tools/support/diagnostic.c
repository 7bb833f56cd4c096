#include "support/diagnostic.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "support/encoding.h"
#include "support/terminal.h"
#include "support/typography.h"

// A longer line is shown in part: this many bytes on each side of the caret.
enum { EXCERPT_REACH = 100, LONGEST_CHARACTER = 4, MOST_WARNINGS_SHOWN = 1000 };

// A control character would act on the terminal, and a stray byte would show as nothing.
static void show_characters(const source *text, size_t start, size_t end) {
    for (size_t at = start, size = 0; at < end; at += size + (size == 0)) {
        uint32_t character = code_page_character(text->bytes[at]);
        size = text->is_code_page ? 1 : utf8_decode(text->bytes + at, end - at, &character);
        bool is_control =
            (character < ' ' && character != '\t') || (character >= 0x7F && character < 0xA0);
        char bytes[LONGEST_CHARACTER];
        if (size != 0 || source_starts_character(text, at)) {
            fwrite(bytes, 1, utf8_encode(is_control ? ' ' : character, bytes), stderr);
        }
    }
}

static bool is_within_reach(const source *text, size_t at, size_t distance) {
    return distance < EXCERPT_REACH + (source_starts_character(text, at) ? 0 : LONGEST_CHARACTER);
}

static void show_line(const source *text, size_t offset, bool with_caret) {
    const char *bytes = text->bytes;
    size_t start = offset;
    size_t end = offset;
    while (start > 0 && bytes[start - 1] != '\n' && is_within_reach(text, start, offset - start)) {
        start--;
    }
    while (end < text->length && bytes[end] != '\n' && is_within_reach(text, end, end - offset)) {
        end++;
    }
    fputs(start > 0 && bytes[start - 1] != '\n' ? "... " : "    ", stderr);
    show_characters(text, start, end);
    fputs(end < text->length && bytes[end] != '\n' ? " ...\n" : "\n", stderr);
    if (with_caret) {
        fputs("    ", stderr);
        for (size_t i = start; i < offset; i++) {
            if (source_starts_character(text, i)) {
                fputc(bytes[i] == '\t' ? '\t' : ' ', stderr);
            }
        }
        fputs("^\n", stderr);
    }
}

// What looks right on the screen, and is not.
static void name_hidden_cause(const source *text, size_t offset) {
    const char *rest = text->bytes + offset;
    const char *name = lookalike_at(text, offset).name;
    if (offset == 0 && (strncmp(rest, "\xFF\xFE", 2) == 0 || strncmp(rest, "\xFE\xFF", 2) == 0)) {
        name = "the byte-order mark of UTF-16; save the text as UTF-8";
    }
    if (*name != '\0') {
        fprintf(stderr, " (this is %s)", name);
    }
}

static bool are_muted;

void reports_mute(bool is_muted) {
    are_muted = is_muted;
}

static void report(const char *severity, const source *text, size_t offset, const char *format,
                   va_list arguments) {
    if (are_muted) {
        return;
    }
    progress_end();
    fflush(stdout);
    if (text == NULL) {
        fprintf(stderr, "thimble: %s: ", terminal_severity(severity));
        vfprintf(stderr, format, arguments);
        fputc('\n', stderr);
        return;
    }
    offset = offset < text->length ? offset : text->length;
    size_t shown_offset = offset;
    const source *shown = source_as_typeset(text, &shown_offset);
    th_place place = source_place(shown, shown_offset);
    fprintf(stderr, "%s:%u:%u: %s: ", text->name, place.line, place.column,
            terminal_severity(severity));
    vfprintf(stderr, format, arguments);
    if (strcmp(severity, "error") == 0) {
        name_hidden_cause(text, offset);
    }
    fputc('\n', stderr);
    show_line(shown, shown_offset, true);
}

#define REPORT(severity, text, offset)                                                             \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    report(severity, text, offset, format, arguments);                                             \
    va_end(arguments)

bool report_error(const char *format, ...) {
    REPORT("error", NULL, 0);
    return false;
}

void report_note(const char *format, ...) {
    REPORT("note", NULL, 0);
}

bool report_error_at(const source *text, size_t offset, const char *format, ...) {
    REPORT("error", text, offset);
    return false;
}

void report_warning_at(const source *text, size_t offset, const char *format, ...) {
    // A regex's definition is read again at each use.
    static const char *last_place;
    static const char *last_format;
    static size_t count;
    bool is_repeated = text != NULL && last_place == text->bytes + offset && last_format == format;
    last_format = format;
    last_place = text != NULL ? text->bytes + offset : NULL;
    if (!is_repeated && ++count <= MOST_WARNINGS_SHOWN) {
        REPORT("warning", text, offset);
    } else if (!is_repeated && count == MOST_WARNINGS_SHOWN + 1) {
        report_note("warnings past the limit of %d are not shown", MOST_WARNINGS_SHOWN);
    }
}

void report_note_at(const source *text, size_t offset, const char *format, ...) {
    REPORT("note", text, offset);
}

bool report_error_on_line(const source *text, uint32_t line, const char *cause) {
    fflush(stdout);
    fprintf(stderr, "%s:%u: %s: %s\n", text->name, line, terminal_severity("error"), cause);
    text = source_as_typeset(text, &(size_t){0});
    if (text->length != 0) {
        show_line(text, source_offset(text, (th_place){line, 1}), false);
    }
    return false;
}
