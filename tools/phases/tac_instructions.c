// What can be told about one instruction, or a few in a row.
#include "lang/types.h"
#include "phases/tac.h"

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
    return is_jump(before) || !falls_through(before) ||
           (before[1].kind == TAC_LABEL && before->kind != TAC_LABEL);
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
        return !is_constant(left) || left.value < 0 ||
               left.value >= variable_at(program, instruction->subject)->length;
    default:
        return instruction->kind == TAC_CALL || instruction->kind == TAC_BUILTIN ||
               instruction->kind == TAC_READ;
    }
}

bool changes_globals(const tac_program *program, const tac_instruction *instruction) {
    return instruction->kind == TAC_CALL &&
           program->functions.items[instruction->subject].writes_globals;
}

const char *builtin_name(pool *memory, const th_builtin *builtin) {
    return pool_copy_text(memory, builtin->name, th_builtin_name_length(builtin));
}

th_signature builtin_signature(const tac_program *program, const tac_instruction *call) {
    return th_builtin_signature(th_builtin_at(program->hardware, (int32_t)call->subject));
}

uint32_t argument_count(const tac_program *program, const tac_instruction *instruction) {
    if (instruction->kind == TAC_BUILTIN) {
        return builtin_signature(program, instruction).count;
    }
    return instruction->kind == TAC_CALL
               ? program->functions.items[instruction->subject].parameter_count
               : 0;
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
