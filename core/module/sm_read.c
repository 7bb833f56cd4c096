// line = [ number ":" ] [ opcode [ operand ] | "version" number ] [ "//" comment ]
#include <string.h>

#include "base/real.h"
#include "module/sm.h"

typedef struct {
    const th_sm_reader *reader;
    th_draft *draft;
    th_error *error;
    uint32_t line;
    const char *start;
    const char *end;
    const char *field;
    size_t length; // of the field; 0 at the end of the line
} line_reader;

static bool ends_field(const line_reader *self, const char *at) {
    return at == self->end || (unsigned char)*at <= ' ' || *at == ':' ||
           (*at == '/' && at + 1 != self->end && at[1] == '/');
}

static void next_field(line_reader *self) {
    const char *at = self->field + self->length;
    while (at != self->end && (unsigned char)*at <= ' ') {
        at++;
    }
    self->field = at;
    if (at != self->end && *at == ':') {
        at++;
    } else if (at != self->end && *at == '"') {
        for (at++; at != self->end && *at != '"'; at++) {
            at += *at == '\\' && at + 1 != self->end;
        }
        at += at != self->end;
    } else {
        while (!ends_field(self, at)) {
            at++;
        }
    }
    self->length = (size_t)(at - self->field);
}

static th_status refuse(const line_reader *self, const char *cause) {
    th_place place = {self->line, 1};
    for (const char *at = self->start; at != self->field; at++) {
        place.column += !th_continues_character(*at);
    }
    th_fail(self->error, TH_BAD_CODE, place, "%s", cause);
    if (self->length != 0) {
        th_error_add(self->error, ": ");
        th_error_quote(self->error, self->field, self->length);
    }
    return TH_BAD_CODE;
}

static bool field_is(const line_reader *self, const char *word) {
    size_t same = 0;
    for (; same < self->length && word[same] != '\0'; same++) {
        char letter = self->field[same];
        if ((letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter) != word[same]) {
            break;
        }
    }
    return same == self->length && word[same] == '\0';
}

static bool field_number(const line_reader *self, int32_t *number) {
    return th_read_number(self->field, self->length, number) == TH_NUMBER_OK;
}

static th_status read_text(line_reader *self, th_opcode opcode) {
    const char *last = self->field + self->length - 1;
    if (self->length < 2 || *self->field != '"' || *last != '"') {
        return refuse(self, "expected text between double quotes");
    }
    const char *escape = th_draft_emit_text(self->draft, opcode, self->field + 1, self->length - 2);
    if (escape != NULL) {
        self->field = escape;
        self->length = 2;
        return refuse(self, "unknown escape");
    }
    return TH_OK;
}

static th_status read_real(line_reader *self) {
    uint32_t real = 0;
    if (th_read_real(self->field, self->length, &real) != TH_NUMBER_OK) {
        return refuse(self, "the operand is not a real");
    }
    th_draft_emit_real(self->draft, real);
    return TH_OK;
}

static th_status read_operand(line_reader *self, th_opcode opcode) {
    th_operand_kind kind = th_facts_of[opcode].operand;
    int32_t operand = 0;
    if (self->length == 0 && kind != TH_OPERAND_NONE) {
        return refuse(self, "the operand is missing");
    }
    if (kind == TH_OPERAND_TEXT) {
        return read_text(self, opcode);
    }
    if (TH_REALS && kind == TH_OPERAND_REAL) {
        return read_real(self);
    }
    if (kind == TH_OPERAND_BUILTIN) {
        const th_sm_reader *reader = self->reader;
        // reaches: find_for_stack_code
        const th_builtin *builtin =
            reader->find_builtin(reader->context, self->field, self->length);
        if (builtin == NULL) {
            return refuse(self, "unknown built-in");
        }
        operand = th_builder_import(reader->builder, builtin);
    } else if (self->length != 0 && !field_number(self, &operand)) {
        return refuse(self, "the operand is not a 32-bit number");
    } else if (kind == TH_OPERAND_INTEGER) {
        th_draft_emit_integer(self->draft, operand);
        return TH_OK;
    } else if (kind == TH_OPERAND_NONE && operand != 0) {
        return refuse(self, "this instruction's operand must be 0");
    } else if (operand < 0 || operand > TH_OPERAND_MAX) {
        return refuse(self, "the operand must be from 0 to 8388607");
    }
    th_draft_emit(self->draft, opcode, operand - th_names_instruction(opcode));
    return TH_OK;
}

uint32_t th_sm_source_line(const char *text, size_t length, uint32_t own) {
    static const char mark[] = "// line ";
    while (length != 0 && (unsigned char)text[length - 1] <= ' ') {
        length--;
    }
    size_t start = length;
    while (start != 0 && text[start - 1] != ' ') {
        start--;
    }
    int32_t line = 0;
    bool is_marked = start >= sizeof mark - 1 &&
                     memcmp(text + start - (sizeof mark - 1), mark, sizeof mark - 1) == 0 &&
                     th_read_number(text + start, length - start, &line) == TH_NUMBER_OK;
    return is_marked && line > 0 ? (uint32_t)line : own;
}

static th_status read_instruction(line_reader *self) {
    if (field_is(self, "version")) {
        int32_t version = 0;
        next_field(self);
        return field_number(self, &version) && version == TH_SM_VERSION
                   ? TH_OK
                   : refuse(self, "this release reads stack code of version 1, not");
    }
    for (unsigned opcode = 0; opcode < TH_OP_COUNT; opcode++) {
        if (field_is(self, th_opcode_spelling((th_opcode)opcode))) {
            if (!TH_REALS && th_is_for_reals((th_opcode)opcode)) {
                return refuse(self, "this build has no reals");
            }
            th_draft_set_line(
                self->draft,
                th_sm_source_line(self->start, (size_t)(self->end - self->start), self->line));
            next_field(self);
            return read_operand(self, (th_opcode)opcode);
        }
    }
    return refuse(self, "unknown instruction");
}

th_status th_sm_add_line(const th_sm_reader *reader, const char *text, size_t length, uint32_t line,
                         th_error *error) {
    line_reader self = {reader, &reader->builder->draft, error, line, text, text + length, text, 0};
    next_field(&self);
    int32_t number = 0;
    if (field_number(&self, &number)) {
        if (number != th_draft_count(self.draft) + 1) {
            refuse(&self, "the number in front is wrong");
            th_error_add(error, " stands before instruction %d",
                         (int)th_draft_count(self.draft) + 1);
            return TH_BAD_CODE;
        }
        next_field(&self);
        if (!field_is(&self, ":")) {
            return refuse(&self, "expected ':' after the instruction's number");
        }
        next_field(&self);
    }
    th_status status = self.length == 0 ? TH_OK : read_instruction(&self);
    if (status != TH_OK) {
        return status;
    }
    if (self.draft->overflowed) {
        return th_fail_draft_overflow(self.draft, error, (th_place){line, 1});
    }
    next_field(&self);
    return self.length == 0 ? TH_OK : refuse(&self, "unexpected text after the operand");
}
