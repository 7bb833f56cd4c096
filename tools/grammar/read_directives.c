// The lines of a grammar file that start with %.
#include <ctype.h>
#include <stdlib.h>

#include "grammar/draft.h"
#include "support/diagnostic.h"

bool take_operand_name(cursor *place, word *name) {
    skip_spaces(place);
    return take_name(place, name) || report_error_at(place->text, place->at, "expected a name");
}

// The rest of the line, less trailing white space that no backslash escapes.
static regex_text take_pattern(cursor *place) {
    skip_spaces(place);
    regex_text pattern = {place->text, place->at, 0};
    while (!at_line_end(place)) {
        if (skip_spaces(place)) {
            if (strncmp(cursor_rest(place), "// ", 3) == 0) {
                report_note_at(place->text, place->at,
                               "this is read as part of the regex; a comment needs its own line");
            }
        } else {
            place->at += take(place, "\\") && at_line_end(place) ? 0 : 1;
            pattern.length = place->at - pattern.start;
        }
    }
    return pattern;
}

static bool require_pattern(regex_text pattern) {
    return pattern.length != 0 || report_error_at(pattern.text, pattern.start, "expected a regex");
}

static bool read_define(draft *file, cursor *place) {
    word name;
    if (!take_operand_name(place, &name)) {
        return false;
    }
    regex_text pattern = take_pattern(place);
    return require_pattern(pattern) &&
           (regex_define(file->memory, &file->result->definitions, name.text, name.length,
                         pattern) ||
            report_error_at(file->text, name.offset, "%s is already defined", name.text));
}

// `%token PLUS MINUS` declares two names in yacc.
static void doubt_name_list(regex_text pattern, word name) {
    const char *start = pattern.text->bytes + pattern.start;
    if (pattern.length > 1 && isupper((unsigned char)*start) &&
        strspn(start, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_ ") >= pattern.length) {
        report_note_at(pattern.text, pattern.start,
                       "this is read as the regex of %s, not as more names", name.text);
    }
}

symbol declare_token(draft *file, word name) {
    size_t number = name_table_add(file->memory, &file->tokens, name.text, name.length);
    if (number == file->token_words.count) {
        VECTOR_PUSH(file->memory, &file->token_words, name);
    }
    return (symbol)number + 1;
}

static bool read_token(draft *file, cursor *place) {
    word name;
    if (!take_operand_name(place, &name)) {
        return false;
    }
    regex_text pattern = take_pattern(place);
    if (pattern.length == 0) {
        return report_error_at(file->text, pattern.start,
                               "expected a regex after the token's name; a terminal that matches "
                               "its own spelling needs no %%token");
    }
    doubt_name_list(pattern, name);
    VECTOR_PUSH(file->memory, &file->result->token_rules,
                (token_rule){declare_token(file, name), pattern});
    return true;
}

static bool read_skip(draft *file, cursor *place) {
    regex_text pattern = take_pattern(place);
    VECTOR_PUSH(file->memory, &file->result->token_rules, (token_rule){END_OF_INPUT, pattern});
    return require_pattern(pattern);
}

static bool read_level(draft *file, cursor *place, associativity grouping) {
    size_t count = file->precedences.count;
    unsigned level = count == 0 ? 1 : file->precedences.items[count - 1].binding.level + 1;
    for (skip_spaces_and_comments(place); !at_line_end(place); skip_spaces_and_comments(place)) {
        word name;
        if (!take_word(place, &name)) {
            return false;
        }
        if (name.kind == WORD_ACTION || name.kind == WORD_PREC || name.length == 0) {
            return report_error_at(file->text, name.offset, "expected a terminal");
        }
        const char *spelling = name.kind == WORD_PLAIN
                                   ? name.text
                                   : quoted_literal(file->memory, name.text, name.length);
        VECTOR_PUSH(file->memory, &file->precedences,
                    (draft_precedence){name, {level, grouping, spelling}});
    }
    return file->precedences.count != count ||
           report_error_at(file->text, place->at, "expected the terminals of this level");
}

static bool read_left(draft *file, cursor *place) {
    return read_level(file, place, GROUPS_LEFT);
}

static bool read_right(draft *file, cursor *place) {
    return read_level(file, place, GROUPS_RIGHT);
}

static bool read_nonassoc(draft *file, cursor *place) {
    return read_level(file, place, GROUPS_NEVER);
}

static bool read_start(draft *file, cursor *place) {
    bool is_second = file->start.text != NULL;
    return take_operand_name(place, &file->start) &&
           (!is_second ||
            report_error_at(file->text, file->start.offset, "the start symbol is already set"));
}

static bool read_expect(draft *file, cursor *place) {
    skip_spaces(place);
    size_t digits = strspn(cursor_rest(place), "0123456789");
    if (digits == 0 || digits > 9) {
        return report_error_at(file->text, place->at, "expected a number of conflicts");
    }
    file->result->expected_conflicts = strtoul(cursor_rest(place), NULL, 10);
    place->at += digits;
    return true;
}

static bool read_known(draft *file, cursor *place, size_t start, const char *name) {
    static const struct {
        const char *name;
        bool (*read)(draft *file, cursor *place);
    } readers[] = {
        {"define", read_define},   {"token", read_token},       {"skip", read_skip},
        {"left", read_left},       {"right", read_right},       {"start", read_start},
        {"expect", read_expect},   {"nonassoc", read_nonassoc}, {"value", read_value},
        {"counted", read_counted}, {"stream", read_stream},     {"longest", read_longest},
        {"levels", read_levels}};
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        if (strcmp(name, readers[i].name) == 0) {
            return readers[i].read(file, place);
        }
    }
    bool *flag = strcmp(name, "ignore-case") == 0  ? &file->result->ignores_case
                 : strcmp(name, "utf8") == 0       ? &file->result->is_utf8
                 : strcmp(name, "ebnf") == 0       ? &file->is_ebnf
                 : strcmp(name, "contextual") == 0 ? &file->result->is_contextual
                 : strcmp(name, "spans") == 0      ? &file->result->has_spans
                                                   : NULL;
    if (flag == NULL) {
        return report_error_at(
            file->text, start,
            "unknown directive; there are %%define, %%token, %%skip, %%left, "
            "%%right, %%nonassoc, %%start, %%expect, %%ignore-case, %%utf8, "
            "%%ebnf, %%contextual, %%value, %%counted, %%stream, %%spans, %%longest and %%levels");
    }
    *flag = true;
    return true;
}

bool read_directive(draft *file, cursor *place) {
    size_t start = place->at++;
    while (isalnum((unsigned char)*cursor_rest(place)) || *cursor_rest(place) == '-') {
        place->at++;
    }
    const char *name =
        pool_copy_text(file->memory, file->text->bytes + start + 1, place->at - start - 1);
    if (!read_known(file, place, start, name)) {
        return false;
    }
    skip_spaces_and_comments(place);
    return at_line_end(place) ||
           report_error_at(file->text, place->at, "unexpected text after %%%s", name);
}
