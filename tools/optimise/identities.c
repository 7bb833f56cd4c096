// Algebraic identities. Those of integers hold through wrap-around. Reals have few, because of
// nan, the infinities and -0.0: x + 0.0 is not x, nor is x * 0.0 always 0.0.
#include "base/real.h"
#include "optimise/pass.h"

enum { GIVES_LEFT = INT32_MIN };

// x op right = result
static const struct {
    th_opcode op;
    uint32_t right;
    int32_t result;
} with_constant[] = {
    {TH_OP_ADD, 0, GIVES_LEFT},
    {TH_OP_SUB, 0, GIVES_LEFT},
    {TH_OP_MUL, 1, GIVES_LEFT},
    {TH_OP_MUL, 0, 0},
    {TH_OP_DIV, 1, GIVES_LEFT},
    {TH_OP_MOD, 1, 0},
    {TH_OP_MOD, UINT32_MAX, 0},
    {TH_OP_AND, UINT32_MAX, GIVES_LEFT},
    {TH_OP_AND, 0, 0},
    {TH_OP_OR, 0, GIVES_LEFT},
    {TH_OP_OR, UINT32_MAX, -1},
    {TH_OP_XOR, 0, GIVES_LEFT},
    {TH_OP_SHL, 0, GIVES_LEFT},
    {TH_OP_SHR, 0, GIVES_LEFT},
    {TH_OP_USHR, 0, GIVES_LEFT},
    {TH_OP_POW, 1, GIVES_LEFT},
    {TH_OP_POW, 0, 1},
    {TH_OP_FMUL, TH_ONE, GIVES_LEFT},
    {TH_OP_FDIV, TH_ONE, GIVES_LEFT},
    {TH_OP_FSUB, 0, GIVES_LEFT},
    {TH_OP_FADD, TH_SIGN, GIVES_LEFT},
};

// x op x = result
static const struct {
    th_opcode op;
    int32_t result;
} with_itself[] = {
    {TH_OP_SUB, 0},          {TH_OP_XOR, 0}, {TH_OP_AND, GIVES_LEFT}, {TH_OP_OR, GIVES_LEFT},
    {TH_OP_MIN, GIVES_LEFT}, {TH_OP_EQ, 1},  {TH_OP_NE, 0},           {TH_OP_LT, 0},
    {TH_OP_MAX, GIVES_LEFT}, {TH_OP_GE, 1},  {TH_OP_GT, 0},           {TH_OP_LE, 1},
};

static tac_operand outcome(const tac_instruction *each, int32_t result) {
    return result == GIVES_LEFT ? each->left : tac_integer(result);
}

// What the operator gives without being worked out, if anything.
static tac_operand plain_value(const tac_instruction *each) {
    for (size_t i = 0; is_constant(each->right) && i < COUNT_OF(with_constant); i++) {
        if (with_constant[i].op == each->op &&
            with_constant[i].right == (uint32_t)each->right.value) {
            return outcome(each, with_constant[i].result);
        }
    }
    for (size_t i = 0; is_same_operand(each->left, each->right) && i < COUNT_OF(with_itself); i++) {
        if (with_itself[i].op == each->op) {
            return outcome(each, with_itself[i].result);
        }
    }
    return (tac_operand){0};
}

// 2 * x is x * 2, so that the other rules need look at one side only.
static void put_constant_last(pass *self, uint32_t position) {
    tac_instruction *each = &self->code[position];
    if (is_constant(each->left) && each->right.kind == OPERAND_VARIABLE &&
        mirror_of(each->op) != TH_OP_COUNT) {
        tac_operand constant = each->left;
        each->left = each->right;
        each->right = constant;
        each->op = (uint8_t)mirror_of(each->op);
        note_change(self, position);
    }
}

static bool is_sum(const tac_instruction *each) {
    return each->op == TH_OP_ADD || each->op == TH_OP_SUB;
}

static uint32_t addend_of(const tac_instruction *sum) {
    return sum->op == TH_OP_ADD ? (uint32_t)sum->right.value : 0 - (uint32_t)sum->right.value;
}

// (x + 1) + 2 is x + 3, and likewise for the other operators that associate.
static void join_constants(pass *self, uint32_t position, const tac_instruction *inner) {
    const tac_instruction *each = &self->code[position];
    tac_operand joined;
    if (is_sum(each) && is_sum(inner)) {
        int32_t sum = (int32_t)(addend_of(inner) + addend_of(each));
        bool subtracts = sum < 0 && sum != INT32_MIN;
        replace_at(self, position,
                   tac_operate(each->result, subtracts ? TH_OP_SUB : TH_OP_ADD, inner->left,
                               tac_integer(subtracts ? -sum : sum)));
    } else if (each->op == inner->op && th_is(each->op, TH_CLASS_ARITHMETIC) &&
               th_mirrored(each->op) == each->op &&
               fold_operator(
                   &(tac_instruction){.op = each->op, .left = inner->right, .right = each->right},
                   &joined)) {
        replace_at(self, position, tac_operate(each->result, each->op, inner->left, joined));
    }
}

static void look_through(pass *self, uint32_t position, const tac_instruction *inner) {
    const tac_instruction *each = &self->code[position];
    bool undoes = each->op == TH_OP_NEG || each->op == TH_OP_INVERT || each->op == TH_OP_FNEG;
    if (undoes && inner->op == each->op) {
        replace_at(self, position, tac_copy(each->result, inner->left));
    } else if (each->op == TH_OP_NOT && th_is(inner->op, TH_CLASS_COMPARISON)) {
        replace_at(self, position,
                   tac_operate(each->result, th_opposite(inner->op), inner->left, inner->right));
    } else if (each->op == TH_OP_NE && is_integer(each->right, 0) && is_comparison(inner->op)) {
        replace_at(self, position, tac_copy(each->result, each->left));
    } else if (is_constant(each->right) && is_constant(inner->right)) {
        join_constants(self, position, inner);
    }
}

static void simplify_operator(pass *self, uint32_t position) {
    const tac_instruction *each = &self->code[position];
    tac_operand value = plain_value(each);
    bool negates = (each->op == TH_OP_MUL || each->op == TH_OP_DIV) && is_integer(each->right, -1);
    if (value.kind != OPERAND_NONE) {
        replace_at(self, position, tac_copy(each->result, value));
    } else if (negates || (each->op == TH_OP_SUB && is_integer(each->left, 0))) {
        tac_operand operand = negates ? each->left : each->right;
        replace_at(self, position, tac_operate(each->result, TH_OP_NEG, operand, (tac_operand){0}));
    } else if (producer_of(self, position, each->left) != NULL && is_used_once(self, each->left)) {
        look_through(self, position, each - 1);
    }
}

// t = a < b; if t goto L   is   if a < b goto L
static void simplify_branch(pass *self, uint32_t position) {
    const tac_instruction *each = &self->code[position];
    const tac_instruction *inner = producer_of(self, position, each->left);
    tac_operand truth = plain_value(each);
    bool tests_zero = (each->op == TH_OP_EQ || each->op == TH_OP_NE) && is_integer(each->right, 0);
    if (is_constant(truth)) {
        replace_at(self, position,
                   truth.value != 0 ? tac_goto(each->subject) : (tac_instruction){0});
    } else if ((each->op == TH_OP_BOOL || tests_zero) && inner != NULL &&
               is_used_once(self, each->left) &&
               (is_comparison(inner->op) || inner->op == TH_OP_NOT)) {
        bool is_not = inner->op == TH_OP_NOT;
        tac_instruction branch =
            tac_if(inner->left, is_not ? TH_OP_BOOL : inner->op, inner->right, each->subject);
        if ((each->is_negated || each->op == TH_OP_EQ) != is_not) {
            tac_negate(&branch);
        }
        replace_at(self, position, branch);
    }
}

void pass_identities(pass *self) {
    for (uint32_t at = 0; at < self->count; at++) {
        const tac_instruction *each = &self->code[at];
        if (each->kind == TAC_OPERATE) {
            put_constant_last(self, at);
            simplify_operator(self, at);
        } else if (each->kind == TAC_IF) {
            put_constant_last(self, at);
            simplify_branch(self, at);
        }
        if (each->kind == TAC_COPY && variable_in(each->left) == each->result) {
            erase_at(self, at);
        }
    }
}
