// The instructions of three-address code, in the spellings of several books.
#include <string.h>

#include "base/real.h"
#include "phases/tac_reader.h"
#include "support/diagnostic.h"
#include "support/text.h"

enum { LOGICAL_AND = TH_OP_AND_THEN, LOGICAL_OR = TH_OP_OR_ELSE, NO_OPERATOR = TH_OP_COUNT };

const char item_is_no_operand[] = "an item is no operand: load it first, as in t1 = a[i]";

// Besides those that operator_spelling gives.
static const struct {
    th_opcode op;
    const char *spellings;
} other_spellings[] = {
    {TH_OP_EQ, "="},
    {TH_OP_DIV, "div"},
    {TH_OP_MOD, "mod"},
    {TH_OP_NEG, "- uminus neg"},
    {TH_OP_NOT, "!"},
    {TH_OP_FLOAT, "inttofloat int2float itof float real"},
    {TH_OP_TRUNC, "int realtoint floattoint"},
    {(th_opcode)LOGICAL_AND, "and &&"},
    {(th_opcode)LOGICAL_OR, "or ||"},
};

static bool takes_two(th_opcode op) {
    return !th_is_operator(op) || th_facts_of[op].pops == 2;
}

// The text has no `bool`, and leaves it to the operands' types to choose an operator of reals.
static bool is_written(th_opcode op) {
    return th_is_operator(op) && op != TH_OP_BOOL && th_integer_form(op) == op;
}

static th_opcode operator_named(tac_word word, bool of_two) {
    for (th_opcode op = 0; op != TH_OP_COUNT; op++) {
        if (is_written(op) && takes_two(op) == of_two && tac_word_is(word, operator_spelling(op))) {
            return op;
        }
    }
    for (size_t i = 0; i < COUNT_OF(other_spellings); i++) {
        if (takes_two(other_spellings[i].op) == of_two &&
            tac_word_is(word, other_spellings[i].spellings)) {
            return other_spellings[i].op;
        }
    }
    return (th_opcode)NO_OPERATOR;
}

bool tac_is_literal(const tac_parser *self, tac_word word) {
    return word.kind == WORD_NUMBER ||
           (tac_word_is(word, "inf nan") && find_variable(self, word) == NO_VARIABLE);
}

static bool read_literal(tac_parser *self, bool is_negative, tac_operand *operand) {
    tac_word word = tac_take(self);
    char *text =
        text_format(self->memory, "%s%.*s", is_negative ? "-" : "", (int)word.length, word.text);
    uint32_t real = 0;
    th_number_status status = th_read_number(text, strlen(text), &operand->value);
    operand->kind = OPERAND_INTEGER;
    if (status == TH_NUMBER_MALFORMED) {
        status = th_read_real(text, strlen(text), &real);
        *operand = tac_constant(true, (int32_t)real);
    }
    pool_give_back(self->memory, text);
    return status == TH_NUMBER_OK ||
           report_error_at(self->draft.text, word.offset, "'%.*s' is %s", (int)word.length,
                           word.text,
                           status == TH_NUMBER_MALFORMED   ? "not a number"
                           : operand->kind == OPERAND_REAL ? "too large for a real"
                                                           : "too large for a 32-bit integer");
}

bool tac_read_operand(tac_parser *self, tac_operand *operand) {
    if (tac_word_is(self->word, "- +") && tac_is_literal(self, tac_peek(self))) {
        return read_literal(self, tac_word_is(tac_take(self), "-"), operand);
    }
    if (tac_is_literal(self, self->word)) {
        return read_literal(self, false, operand);
    }
    if (tac_word_is(self->word, "& *")) {
        return report_error_at(self->draft.text, self->word.offset,
                               "there are no pointers: use an array, as in x = a[i]");
    }
    if (self->word.kind != WORD_NAME) {
        return tac_refuse(self, "a name or a number");
    }
    if (tac_word_is(self->word, "true false") && find_variable(self, self->word) == NO_VARIABLE) {
        *operand = tac_integer(tac_word_is(tac_take(self), "true"));
        return true;
    }
    uint32_t variable = NO_VARIABLE;
    tac_word name = tac_take(self);
    if (tac_word_is(name, "len") && tac_word_is(self->word, "(")) {
        return check_version(&self->draft, name.offset, "len") && tac_read_length(self, operand);
    }
    if (tac_word_is(self->word, "[ (")) {
        return report_error_at(self->draft.text, name.offset, "%s",
                               tac_word_is(self->word, "[")
                                   ? item_is_no_operand
                                   : "a call is written as `param x`, then `t1 = call f, 1`");
    }
    bool is_scalar = use_variable(self, name, false, &variable);
    *operand = tac_name(variable);
    return is_scalar;
}

// NAME "[" operand "]"
static bool read_item(tac_parser *self, tac_instruction *made) {
    tac_word name = tac_take(self);
    if (!use_variable(self, name, true, &made->subject) || !tac_expect(self, "[") ||
        (!tac_word_is(self->word, ":") && !tac_read_operand(self, &made->left))) {
        return false;
    }
    if (tac_word_is(self->word, ":")) {
        return report_error_at(self->draft.text, name.offset,
                               "a slice can only be passed, as in param a[i:j]");
    }
    if (made->kind == TAC_STORE && variable_at(&self->draft.program, made->subject)->is_read_only) {
        return tac_refuse_name(self, name, "is read-only");
    }
    return tac_expect(self, "]");
}

// "call" NAME [ "," NUMBER ]
static bool read_call(tac_parser *self, tac_instruction *made) {
    if (self->word.kind != WORD_NAME) {
        return tac_refuse(self, "a function's name");
    }
    tac_word name = tac_take(self);
    made->kind = TAC_CALL;
    made->subject =
        (uint32_t)name_table_add(self->memory, &self->draft.callees, name.text, name.length);
    if (!tac_accept(self, ",") && self->word.kind != WORD_NUMBER) {
        return true;
    }
    return self->word.kind == WORD_NUMBER ? read_literal(self, false, &made->right)
                                          : tac_refuse(self, "the number of arguments");
}

static tac_operand truth_of(tac_parser *self, tac_operand operand) {
    uint32_t truth = add_parsed_temporary(self);
    add_instruction(self, tac_operate(truth, TH_OP_NE, operand, tac_integer(0)));
    return tac_name(truth);
}

// operand [ operator operand ]
static bool read_infix(tac_parser *self, tac_instruction *made) {
    if (!tac_read_operand(self, &made->left)) {
        return false;
    }
    made->op = (uint8_t)operator_named(self->word, true);
    if (made->op == NO_OPERATOR) {
        return true;
    }
    tac_take(self);
    if (!tac_read_operand(self, &made->right)) {
        return false;
    }
    if (made->op == LOGICAL_AND || made->op == LOGICAL_OR) {
        made->left = truth_of(self, made->left);
        made->right = truth_of(self, made->right);
        made->op = made->op == LOGICAL_AND ? TH_OP_AND : TH_OP_OR;
    }
    return true;
}

static bool starts_prefix(const tac_parser *self) {
    tac_word next = tac_peek(self);
    if (self->word.kind == WORD_SYMBOL) {
        return !tac_word_is(self->word, "-") || !tac_is_literal(self, next);
    }
    return tac_word_is(next, "(") ||
           (find_variable(self, self->word) == NO_VARIABLE &&
            (next.kind == WORD_NAME || next.kind == WORD_NUMBER || tac_word_is(next, "-")));
}

// minus y, inttoreal(y), (float) y, min(x, y), or what read_infix takes
static bool read_expression(tac_parser *self, tac_instruction *made) {
    bool is_cast = tac_accept(self, "(");
    bool is_pair = tac_word_is(self->word, "min max") && tac_word_is(tac_peek(self), "(");
    th_opcode op = operator_named(self->word, is_pair);
    made->kind = TAC_OPERATE;
    if (is_cast && op != TH_OP_FLOAT && op != TH_OP_TRUNC) {
        return report_error_at(self->draft.text, self->word.offset,
                               "three-address code has no parentheses: give each operator a line");
    }
    if (!is_cast && (op == (th_opcode)NO_OPERATOR || !starts_prefix(self))) {
        bool is_read = read_infix(self, made);
        made->kind = made->op == NO_OPERATOR ? TAC_COPY : TAC_OPERATE;
        made->op = made->op == NO_OPERATOR ? 0 : made->op;
        return is_read;
    }
    tac_take(self);
    made->op = (uint8_t)op;
    if (is_cast && !tac_expect(self, ")")) {
        return false;
    }
    bool is_enclosed = tac_accept(self, "(");
    return tac_read_operand(self, &made->left) &&
           (!is_pair || (tac_expect(self, ",") && tac_read_operand(self, &made->right))) &&
           (!is_enclosed || tac_expect(self, ")"));
}

static bool expect_becomes(tac_parser *self) {
    if (tac_word_is(self->word, "<") && tac_word_is(tac_peek(self), "-")) {
        tac_take(self);
        return tac_expect(self, "-");
    }
    return tac_accept(self, ":=") || tac_expect(self, "=");
}

static bool read_assignment(tac_parser *self, tac_instruction *made) {
    if (tac_word_is(tac_peek(self), "[")) {
        made->kind = TAC_STORE;
        return read_item(self, made) && expect_becomes(self) &&
               tac_read_operand(self, &made->right);
    }
    if (!use_variable(self, tac_take(self), false, &made->result) || !expect_becomes(self)) {
        return false;
    }
    if (tac_word_is(self->word, "call") && tac_peek(self).kind == WORD_NAME) {
        tac_take(self);
        return read_call(self, made);
    }
    if (self->word.kind == WORD_NAME && tac_word_is(tac_peek(self), "[")) {
        made->kind = TAC_LOAD;
        return read_item(self, made);
    }
    size_t known = self->body->function.code.count;
    if (!read_expression(self, made)) {
        return false;
    }
    if (made->kind == TAC_COPY && self->body->function.code.count != known) {
        // x = len(s) needs no temporary after all.
        uint32_t result = made->result;
        *made = self->body->function.code.items[--self->body->function.code.count];
        made->result = result;
        self->draft.program.variables.count--;
        self->draft.is_declared.count--;
    }
    return true;
}

// "goto" ( LABEL | NUMBER | "(" NUMBER ")" )
bool tac_read_goto(tac_parser *self, tac_instruction *made) {
    if (tac_accept(self, "go") ? !tac_expect(self, "to") : !tac_accept(self, "goto jump jmp")) {
        return tac_refuse(self, "'goto'");
    }
    bool is_enclosed = tac_accept(self, "(");
    if (self->word.kind != WORD_NAME && self->word.kind != WORD_NUMBER) {
        return tac_refuse(self, "a label or a statement's number");
    }
    made->subject = use_label(self, tac_take(self));
    return !is_enclosed || tac_expect(self, ")");
}

// "if" operand [ operator operand ] [ "then" ] goto [ "else" goto ]
static bool read_branch(tac_parser *self, tac_instruction *made) {
    made->kind = TAC_IF;
    made->is_negated = tac_word_is(tac_take(self), "iffalse if_false ifz ifnot");
    bool names_operand =
        tac_word_is(tac_peek(self), "goto") || find_variable(self, self->word) != NO_VARIABLE;
    made->is_negated ^= !names_operand && tac_accept(self, "not false !");
    bool is_enclosed = tac_accept(self, "(");
    if (!read_infix(self, made) || (is_enclosed && !tac_expect(self, ")"))) {
        return false;
    }
    if (made->op != NO_OPERATOR && !is_comparison(made->op)) {
        uint32_t value = add_parsed_temporary(self);
        add_instruction(self, tac_operate(value, made->op, made->left, made->right));
        made->left = tac_name(value);
        made->right = (tac_operand){0};
    }
    made->op = is_comparison(made->op) ? made->op : TH_OP_BOOL;
    tac_accept(self, "then");
    if (!tac_read_goto(self, made)) {
        return false;
    }
    if (!tac_accept(self, "else")) {
        return true;
    }
    add_instruction(self, *made);
    *made = tac_goto(NO_LABEL);
    return tac_read_goto(self, made);
}

bool tac_read_text(tac_parser *self, uint32_t *text) {
    tac_word word = tac_take(self);
    const char *end = word.text + word.length - 1;
    for (const char *at = word.text + 1; at != end;) {
        size_t offset = word.offset + (size_t)(at - word.text);
        if (th_read_quoted_byte(&at, end) < 0) {
            return report_error_at(self->draft.text, offset,
                                   "unknown escape: there are \\n \\r \\t \\\\ \\\" \\' and \\xHH");
        }
    }
    *text = tac_add_text(&self->draft.program, word.text + 1, word.length - 2);
    return true;
}

static bool read_enclosed(tac_parser *self, tac_operand *operand) {
    bool is_enclosed = tac_accept(self, "(");
    return tac_read_operand(self, operand) && (!is_enclosed || tac_expect(self, ")"));
}

static bool read_write(tac_parser *self, tac_instruction *made) {
    made->kind = TAC_WRITE;
    made->stays_inline = tac_word_is(tac_take(self), "put");
    if (self->word.kind == WORD_END) {
        made->subject = tac_add_text(&self->draft.program, "", 0);
        return true;
    }
    if (tac_word_is(self->word, "\"")) {
        return report_error_at(self->draft.text, self->word.offset, "this text is never closed");
    }
    return self->word.kind == WORD_TEXT ? tac_read_text(self, &made->subject)
                                        : read_enclosed(self, &made->left);
}

static bool read_input(tac_parser *self, tac_instruction *made) {
    size_t offset = self->word.offset;
    size_t known = self->body->function.code.count;
    tac_operand target = {0};
    if (!read_enclosed(self, &target)) {
        return false;
    }
    *made = (tac_instruction){TAC_READ, .result = variable_in(target)};
    bool is_length = self->body->function.code.count != known ||
                     measured_by(&self->draft.program, target) != NO_VARIABLE;
    return (!is_constant(target) && !is_length) ||
           report_error_at(self->draft.text, offset, "read needs a variable");
}

static bool read_instruction(tac_parser *self, tac_instruction *made) {
    if (self->word.kind == WORD_NAME && tac_word_is(tac_peek(self), "= := [ <")) {
        return read_assignment(self, made);
    }
    if (tac_word_is(self->word, "if iftrue ifnz iffalse if_false ifz ifnot")) {
        return read_branch(self, made);
    }
    if (tac_word_is(self->word, "goto go jump jmp")) {
        made->kind = TAC_GOTO;
        return tac_read_goto(self, made);
    }
    if (tac_word_is(self->word, "write print put")) {
        return read_write(self, made);
    }
    if (tac_accept(self, "read")) {
        return read_input(self, made);
    }
    if (tac_accept(self, "call")) {
        return read_call(self, made);
    }
    if (tac_accept(self, "param arg")) {
        return tac_read_param(self, made);
    }
    if (tac_accept(self, "switch")) {
        made->kind = TAC_SWITCH;
        return check_version(&self->draft, self->statement_offset, "a switch") &&
               read_enclosed(self, &made->left);
    }
    if (tac_accept(self, "case")) {
        return tac_read_case(self, made);
    }
    if (tac_accept(self, "return")) {
        *made = (tac_instruction){TAC_RETURN, .left = tac_integer(0)};
        return self->word.kind == WORD_END || read_enclosed(self, &made->left);
    }
    if (tac_accept(self, "halt stop exit end")) {
        made->kind = TAC_HALT;
        return true;
    }
    tac_operand pointer;
    return tac_accept(self, "nop noop") ||
           (tac_word_is(self->word, "*")
                ? tac_read_operand(self, &pointer)
                : tac_refuse(self, "a statement, such as x = y + z or goto L1"));
}

bool tac_read_statement(tac_parser *self) {
    tac_instruction made = {0};
    if (!read_instruction(self, &made)) {
        return false;
    }
    if (operator_named(self->word, true) != (th_opcode)NO_OPERATOR) {
        return report_error_at(self->draft.text, self->word.offset,
                               "one operator too many: compute a part first, as in t1 = b * c");
    }
    add_instruction(self, made);
    return true;
}
