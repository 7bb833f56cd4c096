// line = { mark } [ version | declaration | heading | "end" | statement ] [ "// line" NUMBER ]
#include <string.h>

#include "base/literal.h"
#include "phases/tac_reader.h"
#include "support/diagnostic.h"
#include "support/text.h"
#include "vm/sm.h"

enum { LONGEST_QUOTED = 40 };

tac_word tac_take(tac_parser *self) {
    tac_word taken = self->word;
    self->word = tac_peek(self);
    return taken;
}

tac_word tac_peek(const tac_parser *self) {
    return self->word.kind == WORD_END
               ? self->word
               : tac_word_at(self->memory, self->draft.text, self->word.end);
}

bool tac_accept(tac_parser *self, const char *choices) {
    bool is_there = tac_word_is(self->word, choices);
    if (is_there) {
        tac_take(self);
    }
    return is_there;
}

bool tac_refuse(const tac_parser *self, const char *what) {
    tac_word found = self->word;
    if (found.kind == WORD_END) {
        return report_error_at(self->draft.text, found.offset, "the statement ends, but needs %s",
                               what);
    }
    return report_error_at(self->draft.text, found.offset, "found '%.*s', expected %s",
                           found.length < LONGEST_QUOTED ? (int)found.length : LONGEST_QUOTED,
                           found.text, what);
}

bool tac_expect(tac_parser *self, const char *word) {
    return tac_accept(self, word) || tac_refuse(self, text_format(self->memory, "'%s'", word));
}

void add_instruction(tac_parser *self, tac_instruction instruction) {
    instruction.line = self->line;
    instruction.serial = (uint32_t)self->statement_offset;
    VECTOR_PUSH(self->memory, &self->body->function.code, instruction);
    self->body->case_count = instruction.kind == TAC_CASE ? self->body->case_count + 1 : 0;
}

bool tac_take_integer(tac_parser *self, int32_t least, int32_t most, int32_t *number) {
    bool fits = self->word.kind == WORD_NUMBER &&
                th_read_number(self->word.text, self->word.length, number) == TH_NUMBER_OK &&
                *number >= least && *number <= most;
    if (fits) {
        tac_take(self);
    }
    return fits;
}

bool check_version(const tac_draft *draft, size_t offset, const char *what) {
    return draft->version >= 2 ||
           report_error_at(draft->text, offset, "%s needs a first line `tac version 2`", what);
}

// "tac" "version" NUMBER
static bool read_version(tac_parser *self) {
    int32_t version = 0;
    tac_accept(self, "tac");
    if (!tac_expect(self, "version")) {
        return false;
    }
    if (!tac_take_integer(self, 1, TAC_VERSION, &version)) {
        return report_error_at(self->draft.text, self->word.offset,
                               "this release reads three-address code of versions 1 to %d only",
                               TAC_VERSION);
    }
    self->draft.version = version;
    return true;
}

static const char types[] = "integer int byte real float";

// [ TYPE ] "function" NAME parameters [ ":" ]
static bool read_heading(tac_parser *self) {
    if (self->body != &self->main) {
        return report_error_at(self->draft.text, self->word.offset, "'%s' needs its `end` first",
                               self->body->function.name);
    }
    bool is_real = tac_word_is(self->word, types) && tac_word_is(tac_take(self), "real float");
    tac_take(self);
    if (self->word.kind != WORD_NAME) {
        return tac_refuse(self, "the function's name");
    }
    tac_word name = tac_take(self);
    name_table *names = &self->draft.function_names;
    size_t number = name_table_add(self->memory, names, name.text, name.length);
    if (number != self->draft.program.functions.count) {
        return report_error_at(self->draft.text, name.offset, "'%s' is already a function",
                               names->names.items[number].bytes);
    }
    name_table_add(self->memory, &self->draft.program.taken_names, name.text, name.length);
    self->routine =
        (tac_body){.function = {.name = names->names.items[number].bytes, .is_real = is_real}};
    self->body = &self->routine;
    bool is_read = tac_read_parameters(self);
    tac_accept(self, ":");
    return is_read;
}

static bool end_body(tac_parser *self) {
    if (!check_labels(self)) {
        return false;
    }
    VECTOR_PUSH(self->memory, &self->draft.program.functions, self->body->function);
    self->body = &self->main;
    return true;
}

// L1:   label L1   (3)   3)   3.   3:   3
static bool read_marks(tac_parser *self) {
    for (;;) {
        tac_word next = tac_peek(self);
        bool is_enclosed = tac_word_is(self->word, "(") && next.kind == WORD_NUMBER;
        if (is_enclosed || (tac_word_is(self->word, "label") && next.kind == WORD_NAME)) {
            tac_take(self);
        } else if (self->word.kind != WORD_NUMBER &&
                   (self->word.kind != WORD_NAME || !tac_word_is(next, ":"))) {
            return true;
        }
        if (!place_label(self, tac_take(self)) || (is_enclosed && !tac_expect(self, ")"))) {
            return false;
        }
        tac_accept(self, ": ) .");
    }
}

static bool read_part(tac_parser *self) {
    static const char headings[] = "function func procedure proc";
    tac_word next = tac_peek(self);
    bool names_follow = next.kind == WORD_NAME;
    if (self->word.kind == WORD_END) {
        return true;
    }
    if ((tac_word_is(self->word, "tac") && names_follow) ||
        (tac_word_is(self->word, "version") && next.kind == WORD_NUMBER)) {
        return read_version(self);
    }
    if (names_follow && (tac_word_is(self->word, headings) ||
                         (tac_word_is(self->word, types) && tac_word_is(next, "function")))) {
        return read_heading(self);
    }
    if (tac_starts_declaration(self)) {
        return tac_read_declaration(self);
    }
    if (self->body != &self->main && (names_follow || next.kind == WORD_END) &&
        tac_accept(self, "end endfunction endfunc endproc")) {
        tac_take(self);
        return end_body(self);
    }
    return tac_read_statement(self);
}

static void start_line(tac_parser *self) {
    const source *text = self->draft.text;
    const char *start = text->bytes + self->next_line;
    size_t length = strcspn(start, "\n");
    self->word = tac_word_at(self->memory, text, self->next_line);
    self->line = th_sm_source_line(start, length, ++self->line_number);
    self->next_line += length + 1;
}

bool tac_wrap_line(tac_parser *self) {
    bool wraps = tac_word_is(self->word, "\n") && self->next_line < self->draft.text->length;
    if (wraps) {
        start_line(self);
    }
    return wraps;
}

static bool read_line(tac_parser *self) {
    for (start_line(self);;
         self->word = tac_word_at(self->memory, self->draft.text, self->word.end)) {
        self->statement_offset = self->word.offset;
        if (!read_marks(self)) {
            return false;
        }
        self->statement_offset = self->word.offset;
        if (!read_part(self)) {
            return false;
        }
        if (self->word.kind != WORD_END) {
            return tac_refuse(self, "the end of the statement");
        }
        if (!tac_word_is(self->word, ";")) {
            return true;
        }
    }
}

bool tac_read(pool *memory, const source *text, const th_hardware *hardware, tac_program *result) {
    tac_parser self = {.draft = {.text = text, .version = 1, .program = tac_new(memory, hardware)},
                       .memory = memory};
    self.body = &self.main;
    VECTOR_PUSH(memory, &self.draft.is_declared, true);
    while (self.next_line < text->length) {
        if (!read_line(&self)) {
            return false;
        }
    }
    if (self.body != &self.main) {
        return report_error_at(text, text->length, "'%s' has no `end`", self.body->function.name);
    }
    if (!end_body(&self) || !tac_resolve(&self.draft)) {
        return false;
    }
    *result = self.draft.program;
    tac_finish(result);
    return true;
}
