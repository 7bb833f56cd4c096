// What can be told about one instruction, or a few in a row.
#include "lang/types.h"
#include "phases/tac.h"

tac_operand length_of(const tac_program *program, uint32_t array) {
    const tac_variable *facts = variable_at(program, array);
    return facts->is_passed ? tac_name(facts->partner) : tac_integer(facts->length);
}

uint32_t measured_by(const tac_program *program, tac_operand operand) {
    const tac_variable *facts = variable_at(program, variable_in(operand));
    return facts->is_array ? NO_VARIABLE : facts->partner;
}

bool is_real_operand(const tac_program *program, tac_operand operand) {
    return operand.kind == OPERAND_REAL || variable_at(program, variable_in(operand))->is_real;
}

bool is_plain_temporary(const tac_program *program, uint32_t variable) {
    const tac_variable *facts = variable_at(program, variable);
    return facts->class == VARIABLE_TEMPORARY && facts->definitions == 1 && !facts->crosses_blocks;
}

void tac_negate(tac_instruction *branch) {
    if (th_is(branch->op, TH_CLASS_COMPARISON)) {
        branch->op = (uint8_t)th_opposite(branch->op);
    } else {
        branch->is_negated = !branch->is_negated;
    }
}

bool starts_block(const tac_function *function, uint32_t position) {
    if (position == 0) {
        return true;
    }
    const tac_instruction *before = &function->code.items[position - 1];
    return (is_jump(before) && before[1].kind != TAC_CASE) || !falls_through(before) ||
           (before[1].kind == TAC_LABEL && before->kind != TAC_LABEL);
}

// Whether the operand is a constant below `end` and not negative.
static bool is_below(tac_operand operand, int32_t end) {
    return is_constant(operand) && operand.value >= 0 && operand.value < end;
}

// How many items it has for certain.
static int32_t least_length(const tac_program *program, uint32_t array) {
    const tac_variable *facts = variable_at(program, array);
    return has_known_length(facts) ? facts->length : 0;
}

static bool can_slice_fail(const tac_program *program, const tac_instruction *slice) {
    return !is_below(slice->right, least_length(program, slice->subject) + 1) ||
           !is_below(slice->left, slice->right.value + 1);
}

bool can_fail(const tac_program *program, const tac_instruction *instruction) {
    tac_operand left = instruction->left;
    tac_operand right = instruction->right;
    switch (instruction->kind) {
    case TAC_OPERATE:
        if (instruction->op == TH_OP_DIV || instruction->op == TH_OP_MOD) {
            return !is_constant(right) || right.value == 0;
        }
        if (instruction->op == TH_OP_POW) {
            return !is_constant(right) || right.value < 0;
        }
        return th_has(instruction->op, TH_FAILS);
    case TAC_LOAD:
    case TAC_STORE:
        return !is_below(left, least_length(program, instruction->subject));
    case TAC_PUSH_ARRAY:
        return is_slice(instruction) && can_slice_fail(program, instruction);
    default:
        return is_call(instruction) || instruction->kind == TAC_READ;
    }
}

uint32_t end_of_cases(const tac_function *function, uint32_t position) {
    do {
        position++;
    } while (position < function->code.count && function->code.items[position].kind == TAC_CASE);
    return position;
}

bool starts_count(const tac_function *function, uint32_t position) {
    if (function->code.count < 4 || position > function->code.count - 4) {
        return false;
    }
    const tac_instruction *guard = &function->code.items[position];
    const tac_instruction *step = guard + 1;
    const tac_instruction *test = guard + 2;
    tac_operand counter = tac_name(step->result);
    bool rises = step->op == TH_OP_ADD;
    return guard->kind == TAC_IF && guard->op == TH_OP_EQ &&
           is_integer(guard->right, rises ? INT32_MAX : INT32_MIN) &&
           is_same_operand(guard->left, counter) && step->kind == TAC_OPERATE &&
           (rises || step->op == TH_OP_SUB) && is_same_operand(step->left, counter) &&
           is_integer(step->right, 1) && test->kind == TAC_IF &&
           test->op == (rises ? TH_OP_LE : TH_OP_GE) && is_same_operand(test->left, counter) &&
           guard[3].kind == TAC_LABEL && guard[3].subject == guard->subject;
}

bool is_in_count(const tac_function *function, uint32_t position) {
    return starts_count(function, position) || starts_count(function, position - 1) ||
           starts_count(function, position - 2);
}

th_opcode mirror_of(th_opcode op) {
    th_opcode plain = th_integer_form(op);
    return plain == op ? th_mirrored(op) : th_real_form(th_mirrored(plain));
}

const char *operator_spelling(th_opcode op) {
    static const char *const spellings[TH_OP_COUNT] = {
        [TH_OP_ADD] = "+",    [TH_OP_SUB] = "-",           [TH_OP_MUL] = "*",
        [TH_OP_DIV] = "/",    [TH_OP_MOD] = "%",           [TH_OP_AND] = "&",
        [TH_OP_OR] = "|",     [TH_OP_SHL] = "<<",          [TH_OP_SHR] = ">>",
        [TH_OP_USHR] = ">>>", [TH_OP_EQ] = "==",           [TH_OP_NE] = "!=",
        [TH_OP_LT] = "<",     [TH_OP_GE] = ">=",           [TH_OP_GT] = ">",
        [TH_OP_LE] = "<=",    [TH_OP_POW] = "^",           [TH_OP_NEG] = "minus",
        [TH_OP_INVERT] = "~", [TH_OP_FLOAT] = "inttoreal",
    };
    op = th_integer_form(op);
    return spellings[op] != NULL ? spellings[op] : th_opcode_spelling(op);
}
