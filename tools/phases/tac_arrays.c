// Lengths, the params that pass arrays, texts and items, and the cases of a switch.
#include "phases/tac_reader.h"
#include "support/diagnostic.h"

static tac_operand length_now(tac_parser *self, uint32_t array) {
    if (!variable_at(&self->draft.program, array)->is_string) {
        return length_of(&self->draft.program, array);
    }
    uint32_t length = add_parsed_temporary(self);
    add_instruction(self, (tac_instruction){TAC_LENGTH, .result = length, .subject = array});
    return tac_name(length);
}

// "len" "(" NAME ")"
bool tac_read_length(tac_parser *self, tac_operand *length) {
    uint32_t array = NO_VARIABLE;
    if (!tac_expect(self, "(")) {
        return false;
    }
    if (self->word.kind != WORD_NAME) {
        return tac_refuse(self, "an array's name");
    }
    if (!use_variable(self, tac_take(self), true, &array)) {
        return false;
    }
    *length = length_now(self, array);
    return tac_expect(self, ")");
}

// "[" [ operand ] ":" [ operand ] "]"
static bool read_bounds(tac_parser *self, tac_word name, tac_instruction *made) {
    made->left = tac_integer(0);
    if (!tac_word_is(self->word, ":") && !tac_read_operand(self, &made->left)) {
        return false;
    }
    if (tac_word_is(self->word, "]")) {
        return report_error_at(self->draft.text, name.offset, "%s", item_is_no_operand);
    }
    if (!tac_expect(self, ":")) {
        return false;
    }
    if (tac_word_is(self->word, "]")) {
        made->right = length_now(self, made->subject);
    } else if (!tac_read_operand(self, &made->right)) {
        return false;
    }
    return tac_expect(self, "]");
}

static bool read_argument(tac_parser *self, tac_instruction *made) {
    tac_word first = self->word;
    if (first.kind == WORD_TEXT) {
        made->kind = TAC_PUSH_TEXT;
        return check_version(&self->draft, first.offset, "passing a text") &&
               tac_read_text(self, &made->subject);
    }
    if (first.kind != WORD_NAME || tac_word_is(tac_peek(self), "(") ||
        (!variable_at(&self->draft.program, find_variable(self, first))->is_array &&
         !tac_word_is(tac_peek(self), "["))) {
        made->kind = TAC_PARAM;
        return tac_read_operand(self, &made->left);
    }
    made->kind = TAC_PUSH_ARRAY;
    return use_variable(self, tac_take(self), true, &made->subject) &&
           (!tac_accept(self, "[") || read_bounds(self, first, made)) &&
           check_version(&self->draft, first.offset, "passing an array");
}

// "param" ( operand | TEXT | NAME [ bounds ] ) [ "as" FORMAT ]
// In `param function as hex`, the word is a variable.
static bool starts_handler(const tac_parser *self) {
    tac_word next = tac_peek(self);
    return tac_word_is(self->word, "function") && next.kind == WORD_NAME &&
           (!tac_word_is(next, "as") ||
            tac_word_at(NULL, self->draft.text, next.end).kind == WORD_END);
}

bool tac_read_param(tac_parser *self, tac_instruction *made) {
    if (starts_handler(self)) {
        size_t offset = tac_take(self).offset;
        tac_word name = tac_take(self);
        size_t callee = name_table_add(self->memory, &self->draft.callees, name.text, name.length);
        *made = (tac_instruction){TAC_PARAM, .letter = TH_HANDLER,
                                  .left = tac_integer((int32_t)callee)};
        return check_version(&self->draft, offset, "a handler");
    }
    bool is_enclosed = tac_accept(self, "(");
    if (!read_argument(self, made) || (is_enclosed && !tac_expect(self, ")"))) {
        return false;
    }
    if (!tac_accept(self, "as")) {
        return true;
    }
    made->letter = format_letter(self->word.text, self->word.length);
    if (made->letter == 0) {
        return tac_refuse(self, "hex, bin, unsigned, char, fixed, digits or width");
    }
    tac_take(self);
    return true;
}

// The switch that a case here would belong to, or null.
static const tac_instruction *open_switch(const tac_parser *self) {
    const tac_code *code = &self->body->function.code;
    size_t at = code->count - self->body->case_count;
    return at != 0 && code->items[at - 1].kind == TAC_SWITCH ? &code->items[at - 1] : NULL;
}

// "case" NUMBER goto
bool tac_read_case(tac_parser *self, tac_instruction *made) {
    const source *text = self->draft.text;
    const tac_instruction *head = open_switch(self);
    size_t count = self->body->case_count;
    size_t offset = self->word.offset;
    made->kind = TAC_CASE;
    if (head == NULL) {
        return report_error_at(text, self->statement_offset,
                               "a case stands directly after its switch, or after another case");
    }
    if (!tac_is_literal(self, tac_word_is(self->word, "- +") ? tac_peek(self) : self->word)) {
        return tac_refuse(self, "an integer");
    }
    if (!tac_read_operand(self, &made->left)) {
        return false;
    }
    if (made->left.kind != OPERAND_INTEGER ||
        (count != 0 && made->left.value <= head[count].left.value)) {
        return report_error_at(text, offset, "the cases of a switch are integers, and rise");
    }
    return tac_read_goto(self, made);
}
