// line = [ number ":" ] [ opcode [ operand ] | "version" number | data ] [ "//" comment ]
// data = "data" [ number ":" ] item { item }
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

static th_status expect_quotes(const line_reader *self) {
    return self->length >= 2 && *self->field == '"' && self->field[self->length - 1] == '"'
               ? TH_OK
               : refuse(self, "expected text between double quotes");
}

static th_status refuse_escape(line_reader *self, const char *escape) {
    self->field = escape;
    self->length = 2;
    return refuse(self, "unknown escape");
}

static th_status read_text(line_reader *self, th_opcode opcode) {
    if (expect_quotes(self) != TH_OK) {
        return TH_BAD_CODE;
    }
    const char *escape = th_draft_emit_text(self->draft, opcode, self->field + 1, self->length - 2);
    return escape != NULL ? refuse_escape(self, escape) : TH_OK;
}

static bool is_number(th_type type) {
    return type == TH_INTEGER || type == TH_REAL;
}

static th_status read_signature(line_reader *self) {
    const th_type *letters = (const th_type *)self->field + 1;
    size_t count = self->length - strlen("()i");
    bool is_right =
        count <= TH_MAX_PARAMETERS && letters[count] == ')' && is_number(letters[count + 1]);
    for (size_t i = 0; is_right && i < count; i++) {
        is_right =
            letters[i] == TH_LENGTH ? th_is_known_array(letters[++i]) : is_number(letters[i]);
    }
    if (!is_right) {
        return refuse(self, "expected a signature such as (inB)r, with at most 255 letters");
    }
    th_sm_emit_function(self->draft, (th_signature){letters, (uint32_t)count, letters[count + 1]});
    return TH_OK;
}

static th_status read_passed_array(line_reader *self, th_opcode opcode) {
    int32_t local = 0;
    next_field(self);
    if (!field_number(self, &local) || (uint32_t)local >= TH_MAX_PARAMETERS) {
        return refuse(self, "expected the number of a parameter, from 0 to 254");
    }
    th_draft_emit(self->draft, opcode, th_sm_passed(local));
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
    if (TH_FULL_PROG && opcode == TH_OP_FUNCTION && *self->field == '(') {
        return read_signature(self);
    }
    if (TH_FULL_PROG && kind == TH_OPERAND_ARRAY && field_is(self, "local")) {
        return read_passed_array(self, opcode);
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

static th_status set_item(line_reader *self, uint32_t *index, int32_t value) {
    const char *refusal = th_sm_set_item(self->draft, (*index)++, value);
    return refusal == NULL ? TH_OK : refuse(self, refusal);
}

static th_status read_bytes(line_reader *self, uint32_t *index) {
    th_status status = expect_quotes(self);
    const char *end = self->field + self->length - 1;
    for (const char *next = self->field + 1; status == TH_OK && next != end;) {
        int byte = th_read_quoted_byte(&next, end);
        status = byte < 0 ? refuse_escape(self, next - 1) : set_item(self, index, byte);
    }
    return status;
}

// Digits alone that are too many for an integer are no real.
static th_status read_item(line_reader *self, uint32_t *index, bool is_of_bytes) {
    if (is_of_bytes && *self->field == '"') {
        return read_bytes(self, index);
    }
    int32_t value = 0;
    th_number_status status = th_read_number(self->field, self->length, &value);
    if (TH_REALS && !is_of_bytes && status == TH_NUMBER_MALFORMED) {
        status = th_read_real(self->field, self->length, (uint32_t *)&value);
    }
    return status == TH_NUMBER_OK ? set_item(self, index, value)
           : is_of_bytes          ? refuse(self, "the item is not a byte or a text")
                                  : refuse(self, "the item is not a 32-bit number");
}

static th_status read_data(line_reader *self) {
    int32_t last = th_draft_count(self->draft) - 1;
    th_opcode opcode =
        last >= 0 ? th_opcode_of(th_draft_instructions(self->draft)[last]) : TH_OP_COUNT;
    if (opcode != TH_OP_RES && !th_sm_declares_array(opcode)) {
        return refuse(self, "data comes right after the declaration that it fills");
    }
    uint32_t shift = th_item_shift(th_sm_kind_declared_by(opcode));
    uint32_t index = th_sm_declaration_at(self->draft, last).size >> shift;
    next_field(self);
    line_reader ahead = *self;
    next_field(&ahead);
    if (field_is(&ahead, ":")) {
        int32_t first = 0;
        if (!field_number(self, &first) || first < (int32_t)index) {
            return refuse(self, "expected the index of an item after those that are filled");
        }
        index = (uint32_t)first;
        next_field(self);
        next_field(self);
    }
    th_status status = self->length == 0 ? refuse(self, "the items are missing") : TH_OK;
    for (; status == TH_OK && self->length != 0; next_field(self)) {
        status = read_item(self, &index, shift == 0);
    }
    return status;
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
        return field_number(self, &version) && version >= 1 && version <= TH_SM_VERSION
                   ? TH_OK
                   : refuse(self, TH_FULL_PROG
                                      ? "this release reads stack code of version 1 or 2, not"
                                      : "this build reads stack code of version 1, not");
    }
    if (TH_FULL_PROG && field_is(self, "data")) {
        return read_data(self);
    }
    for (unsigned opcode = 0; opcode < TH_OP_COUNT; opcode++) {
        if (field_is(self, th_opcode_spelling((th_opcode)opcode))) {
            if (!TH_REALS && th_is_for_reals((th_opcode)opcode)) {
                return refuse(self, "this build has no reals");
            }
            if (!TH_FULL_PROG && th_sm_is_of_version_2((th_opcode)opcode)) {
                return refuse(self, "this build reads stack code of version 1, which lacks");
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
