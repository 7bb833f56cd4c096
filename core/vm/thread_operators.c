#include "vm/threader.h"

// The operation of the same name as an operator, or 0 for one that has none.
// clang-format off
#define SAME_NAME(name) [TH_OP_##name] = 1 + TH_DO_##name,
#define WITH_FORMULA(name, formula) SAME_NAME(name)
static const uint8_t operations[TH_OP_COUNT] = {
    TH_ARITHMETIC(WITH_FORMULA) TH_EXTREMES(WITH_FORMULA) TH_DIVISIONS(WITH_FORMULA)
    TH_COMPARISONS(WITH_FORMULA) TH_REAL_OPERATIONS(SAME_NAME) TH_FPU_OPERATIONS(SAME_NAME)};
// clang-format on

static th_operation operation_of(th_opcode opcode) {
    return (th_operation)(operations[opcode] - 1);
}

// Works an operator out now if its operands are constants. An error is left for the run.
static bool fold(th_threader *self, th_opcode opcode) {
    unsigned first = self->depth - th_facts_of[opcode].pops;
    const th_value *left = &self->stack[first];
    const th_value *right = &self->stack[self->depth - 1];
    int32_t values[2] = {(int32_t)left->word, (int32_t)right->word};
    if (!left->is_constant || !right->is_constant || th_evaluate(values, opcode) != NULL) {
        return false;
    }
    self->depth = first;
    th_push(self, (uint32_t)values[0], true);
    return true;
}

// The left operand is on the stack, and the right one is not.
static void emit_binary(th_threader *self, th_operation operation, th_value right) {
    th_emit_using(self, operation, (th_value){th_pop_address(self), false}, right.word, 0);
    if (right.is_constant) {
        th_amend(self, operation, self->variant | TH_VARIANT_CONSTANT);
    }
    th_push_result(self);
}

// With one NaN for all, the sum and the product of reals commute too.
static th_opcode mirror_of(th_opcode opcode) {
    bool commutes = TH_HAS_FPU_CELLS && (opcode == TH_OP_FADD || opcode == TH_OP_FMUL);
    return commutes ? opcode : th_mirrored(opcode);
}

// A cell takes a constant only on its right, and the accumulator only on its left.
static void binary(th_threader *self, th_opcode opcode, th_value right) {
    th_value left = self->stack[self->depth - 1];
    th_operation operation = operation_of(opcode);
    bool wants_mirror =
        left.is_constant || (TH_HAS_ACCUMULATOR && !right.is_constant && right.word == self->held);
    if (wants_mirror && (opcode == TH_OP_SUB || mirror_of(opcode) != TH_OP_COUNT)) {
        opcode = opcode == TH_OP_SUB ? opcode : mirror_of(opcode);
        operation = opcode == TH_OP_SUB ? TH_DO_REVERSE_SUB : operation_of(opcode);
        self->stack[self->depth - 1] = right;
        right = left;
    }
    if (right.is_constant && (opcode == TH_OP_SHL || opcode == TH_OP_SHR || opcode == TH_OP_USHR)) {
        right.word &= 31U;
    }
    emit_binary(self, operation, right);
    self->comparison = th_is(opcode, TH_CLASS_COMPARISON) ? opcode : TH_OP_COUNT;
}

static void truth_value(th_threader *self, bool negated) {
    const th_value *top = &self->stack[self->depth - 1];
    if (top->word != self->fresh || self->comparison == TH_OP_COUNT) {
        binary(self, negated ? TH_OP_EQ : TH_OP_NE, (th_value){0, true});
    } else if (negated) {
        self->comparison = th_opposite(self->comparison);
        th_amend(self, operation_of(self->comparison), self->variant);
    }
}

static void divide(th_threader *self, th_opcode opcode) {
    // The variants for a constant divisor do not check it.
    if (self->stack[self->depth - 1].word == 0) {
        th_settle(self, self->depth - 1);
    }
    th_value divisor = self->stack[--self->depth];
#if !TH_THUMB2_INTERPRETER
    for (unsigned power = 0; divisor.is_constant && power < 31 && divisor.word >> power; power++) {
        if (divisor.word == 1U << power) {
            emit_binary(self, opcode == TH_OP_DIV ? TH_DO_DIV_POWER : TH_DO_MOD_POWER,
                        (th_value){power, true});
            return;
        }
    }
#endif
    emit_binary(self, operation_of(opcode), divisor);
}

void th_thread_operator(th_threader *self, th_opcode opcode) {
    const th_value *top = &self->stack[self->depth - 1];
    if (top->is_constant && fold(self, opcode)) {
        return;
    }
    switch (opcode) {
    case TH_OP_NEG:
        emit_binary(self, TH_DO_REVERSE_SUB, (th_value){0, true});
        break;
    case TH_OP_INVERT:
        emit_binary(self, TH_DO_XOR, (th_value){UINT32_MAX, true});
        break;
    case TH_OP_ABS:
        th_emit_using(self, TH_DO_ABS, self->stack[--self->depth], 0, 0);
        th_push_result(self);
        break;
    case TH_OP_NOT:
    case TH_OP_BOOL:
        truth_value(self, opcode == TH_OP_NOT);
        break;
    case TH_OP_DIV:
    case TH_OP_MOD:
        divide(self, opcode);
        break;
    default:
        if (TH_HAS_FPU_CELLS && operations[opcode] != 0 && th_facts_of[opcode].pops == 1) {
            th_thread_unary(self, operation_of(opcode));
        } else if (operations[opcode] != 0) {
            binary(self, opcode, self->stack[--self->depth]);
        } else {
            th_thread_served(self, th_instruction_of(opcode, 0));
        }
    }
}

static bool is_slot(const th_threader *self, th_value value) {
    return !value.is_constant && value.word - self->slots < (uintptr_t)self->depth * TH_WORD;
}

// An entry must never stand for a slot above its own, which a later push would overwrite.
void th_thread_swap(th_threader *self) {
    unsigned lower = self->depth - 2;
    th_value first = self->stack[lower];
    th_value second = self->stack[lower + 1];
    if (is_slot(self, first)) {
        th_settle_range(self, lower, self->depth);
        th_emit(self, TH_DO_SWAP, 0, th_slot(self, lower), 0, 0);
        self->held = 0;
        return;
    }
    if (is_slot(self, second)) {
        second.word = th_slot(self, lower);
        th_store(self, second.word);
    }
    self->depth = lower;
    th_push(self, second.word, second.is_constant);
    th_push(self, first.word, first.is_constant);
}
