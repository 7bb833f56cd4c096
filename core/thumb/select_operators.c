// Operators: constants folded, immediates, and on Thumb-2 a shift or a product taken in.
#include "runtime/arithmetic.h"
#include "thumb/parts.h"

enum { LONGEST_WAIT = 12 };

static const uint8_t operations[TH_OP_COUNT] = {
    [TH_OP_ADD] = TH_THUMB_ADD, [TH_OP_SUB] = TH_THUMB_SUB, [TH_OP_MUL] = TH_THUMB_MUL,
    [TH_OP_AND] = TH_THUMB_AND, [TH_OP_OR] = TH_THUMB_ORR,  [TH_OP_XOR] = TH_THUMB_EOR,
    [TH_OP_SHL] = TH_THUMB_LSL, [TH_OP_SHR] = TH_THUMB_ASR, [TH_OP_USHR] = TH_THUMB_LSR};

// If the last instruction shifted or multiplied to make `made`, replaces it with one that does
// `other operation made` too. Returns its register, or TH_NO_HOME.
static int take_in(th_translator *self, th_thumb_operation operation, const th_operand *other,
                   const th_operand *made) {
    th_last_result last = *self->last;
    int rn = th_thumb_home(self, &other->at);
    bool is_product = last.operation == TH_THUMB_MUL;
    if (last.end != self->assembler->here ||
        !(is_product || th_is_shift((th_thumb_operation)last.operation)) || rn < 0 ||
        th_is_real_register(rn) || !th_is_at(&made->at, &(th_location){TH_AT_REGISTER, last.rd}) ||
        (is_product && !th_is_sum(operation))) {
        return TH_NO_HOME;
    }
    unsigned rd = th_thumb_destination(self, last.rd, 0); // emits nothing, as last.rd comes free
    self->assembler->here -= th_encoding_size(last.encoding);
    th_thumb_emit_result(
        self,
        is_product
            ? th_encode_accumulate(operation == TH_THUMB_SUB, rd, last.rn, last.right, (unsigned)rn)
            : th_encode_shifted(operation, rd, (unsigned)rn, last.rn,
                                (th_thumb_operation)last.operation, last.right),
        rd);
    return (int)rd;
}

// Whether the entry that the instruction at hand makes is the left operand of a sum or of a bitwise
// operator, and nothing on the way there can change a variable.
static bool waits_for_sum(const th_translator *self) {
    uint32_t harmless = TH_CLASS_CONSTANT | TH_CLASS_LOAD | TH_CLASS_UNARY | TH_CLASS_ARITHMETIC;
    uint32_t depth = th_thumb_depth_at(self, self->index + 1);
    for (int32_t ahead = 1; ahead <= LONGEST_WAIT; ahead++) {
        th_opcode opcode = th_thumb_peek(self, ahead);
        if (!th_is(opcode, harmless) && opcode != TH_OP_LOAD_ITEM) {
            break;
        }
        if (th_thumb_depth_at(self, self->index + ahead + 1) == depth) {
            return ahead > 2 && (opcode == TH_OP_ADD || opcode == TH_OP_SUB ||
                                 opcode == TH_OP_AND || opcode == TH_OP_OR || opcode == TH_OP_XOR);
        }
        if (th_thumb_depth_at(self, self->index + ahead + 1) < depth) {
            break;
        }
    }
    return false;
}

// A variable's shift by a constant can wait for such an operator, and be part of its instruction.
static bool try_waiting_shift(th_translator *self, th_opcode opcode, const th_range *range) {
    const th_operand *x = &self->stack[self->depth - 2];
    const th_location *amount = &x[1].at;
    if (!th_is_thumb2(self) || !th_is_shift((th_thumb_operation)operations[opcode]) ||
        amount->kind != TH_AT_CONSTANT || (amount->number & 31) == 0 ||
        (x->at.kind & TH_ANY_VARIABLE) == 0) {
        return false;
    }
    int home = th_thumb_home(self, &x->at);
    if (home < 0 || th_is_real_register(home) || !waits_for_sum(self)) {
        return false;
    }
    int32_t shifted = home | operations[opcode] << 8 | (amount->number & 31) << 16;
    self->depth -= 2;
    th_thumb_bound(th_thumb_push(self, TH_AT_SHIFTED, shifted), range);
    return true;
}

static unsigned take_in_waiting(th_translator *self, th_thumb_operation operation,
                                const th_operand *other, uint32_t shifted) {
    unsigned rn = th_thumb_use(self, &other->at);
    unsigned rd = th_thumb_destination(self, rn, 0);
    th_thumb_emit_result(self,
                         th_encode_shifted(operation, rd, rn, shifted & UINT8_MAX,
                                           (th_thumb_operation)(shifted >> 8 & UINT8_MAX),
                                           shifted >> 16),
                         rd);
    return rd;
}

static unsigned with_constant(th_translator *self, th_thumb_operation operation, unsigned rn,
                              uint32_t constant) {
    if (operation == TH_THUMB_MUL && th_exponent_of(constant) > 0) {
        return th_thumb_operate_with(self, TH_THUMB_LSL, rn, (uint32_t)th_exponent_of(constant));
    }
    int below = th_is_thumb2(self) ? th_exponent_of(constant - 1) : 0;
    int above = th_is_thumb2(self) ? th_exponent_of(constant + 1) : 0;
    if (operation == TH_THUMB_MUL && (below > 0 || above > 0)) {
        unsigned rd = th_thumb_destination(self, rn, 0);
        th_thumb_emit_result(self,
                             th_encode_shifted(below > 0 ? TH_THUMB_ADD : TH_THUMB_RSB, rd, rn, rn,
                                               TH_THUMB_LSL, (unsigned)(below > 0 ? below : above)),
                             rd);
        return rd;
    }
    return th_thumb_operate_with(self, operation, rn, constant);
}

// A shift by a register looks at eight bits of it, where Prog looks at five.
static unsigned shift_count(th_translator *self, const th_operand *count) {
    unsigned rm = th_thumb_use(self, &count->at);
    if (count->range.low >= 0 && count->range.high < 32) {
        return rm;
    }
    unsigned masked = th_thumb_take(self);
    if (!th_thumb_try_immediate(self, TH_THUMB_AND, masked, rm, 31)) {
        th_asm_constant(self->assembler, masked, 31);
        th_thumb_emit(self, th_encode_registers(self->thumb2, TH_THUMB_AND, masked, masked, rm));
    }
    self->held &= ~th_bit_of(rm);
    return masked;
}

static unsigned select_extreme(th_translator *self, th_opcode opcode, const th_operand *x,
                               const th_operand *y) {
    unsigned rn = th_thumb_use(self, &x->at);
    unsigned rm = th_thumb_use(self, &y->at);
    unsigned rd = th_thumb_destination(self, rn, 1U << rm);
    th_thumb_move(self, rd, rn);
    th_thumb_emit(self, th_encode_registers(self->thumb2, TH_THUMB_CMP, 0, rd, rm));
    th_asm_emit_unless(self->assembler, opcode == TH_OP_MIN ? TH_IF_LE : TH_IF_GE,
                       th_encode_move(rd, rm));
    return rd;
}

static unsigned select_binary(th_translator *self, th_opcode opcode, const th_operand *x,
                              const th_operand *y) {
    th_thumb_operation operation = (th_thumb_operation)operations[opcode];
    bool is_shift = th_is_shift(operation);
    th_thumb_operation reversed = opcode == TH_OP_SUB ? TH_THUMB_RSB : operation;
    if (th_is_thumb2(self) && x->at.kind == TH_AT_SHIFTED) {
        return take_in_waiting(self, reversed, y, (uint32_t)x->at.number);
    }
    if (th_is_thumb2(self) && (th_is_sum(operation) || th_is_bitwise(operation))) {
        int rd = take_in(self, operation, x, y);
        rd = rd >= 0 ? rd : take_in(self, reversed, y, x);
        if (rd >= 0) {
            return (unsigned)rd;
        }
    }
    if (y->at.kind == TH_AT_CONSTANT) {
        uint32_t constant = (uint32_t)y->at.number & (is_shift ? 31 : UINT32_MAX);
        return with_constant(self, is_shift && constant == 0 ? TH_THUMB_ADD : operation,
                             th_thumb_use(self, &x->at), constant);
    }
    if (x->at.kind == TH_AT_CONSTANT &&
        (th_thumb_commutes(reversed) ||
         (!is_shift &&
          th_encode_immediate(self->thumb2, reversed, 0, 0, (uint32_t)x->at.number)))) {
        return with_constant(self, reversed, th_thumb_use(self, &y->at), (uint32_t)x->at.number);
    }
    unsigned rm = is_shift ? shift_count(self, y) : th_thumb_use(self, &y->at);
    return th_thumb_operate(self, operation, th_thumb_use(self, &x->at), rm);
}

static void select_unary(th_translator *self, th_opcode opcode) {
    unsigned rn = th_thumb_use(self, &th_thumb_pop(self)->at);
    unsigned rd = 0;
    th_last_result last = *self->last;
    if (th_is_thumb2(self) && opcode == TH_OP_NEG && last.operation == TH_THUMB_AND &&
        last.right == 1 && last.end == self->assembler->here &&
        (self->held & 1U << last.rd & 1U << rn) != 0) {
        rd = th_thumb_destination(self, rn, 0); // emits nothing, as rn comes free
        self->assembler->here -= th_encoding_size(last.encoding);
        th_thumb_emit_result(self, th_encode_spread_bit(rd, last.rn), rd);
    } else if (opcode == TH_OP_INVERT) {
        rd = th_thumb_operate(self, TH_THUMB_MVN, rn, rn);
    } else {
        rd = th_thumb_operate_with(self, opcode == TH_OP_NEG ? TH_THUMB_RSB : TH_THUMB_ADD, rn, 0);
    }
    if (opcode == TH_OP_ABS) {
        th_asm_emit_unless(self->assembler, TH_IF_PL,
                           th_encode_immediate(self->thumb2, TH_THUMB_RSB, rd, rd, 0));
    }
    th_thumb_push_register(self, rd);
}

static bool fold(th_translator *self, th_opcode opcode) {
    unsigned count = th_facts_of[opcode].pops;
    const th_operand *x = &self->stack[self->depth - count];
    const th_operand *y = &self->stack[self->depth - 1];
    int32_t values[2] = {x->at.number, y->at.number};
    if (x->at.kind != TH_AT_CONSTANT || y->at.kind != TH_AT_CONSTANT ||
        th_evaluate(values, opcode) != NULL) {
        return false;
    }
    self->depth -= count;
    th_thumb_push_constant(self, values[0]);
    return true;
}

void th_thumb_select_operator(th_translator *self, th_opcode opcode) {
    if (fold(self, opcode)) {
        return;
    }
    if (th_has_fpu(self) && th_is_for_reals(opcode) &&
        (opcode != TH_OP_FPOW ||
         th_is_at(&self->stack[self->depth - 1].at, &(th_location){TH_AT_CONSTANT, TH_TWO}))) {
        th_thumb_select_real(self, opcode);
    } else if (th_is(opcode, TH_CLASS_SERVED_OPERATOR)) {
        th_thumb_select_service(self);
    } else if (th_is(opcode, TH_CLASS_REAL_OPERATOR)) {
        th_thumb_call_routine(self, opcode, th_facts_of[opcode].pops, 0);
    } else if (th_is(opcode, TH_CLASS_UNARY)) {
        select_unary(self, opcode);
    } else if (th_is(opcode, TH_CLASS_COMPARISON | TH_CLASS_TRUTH)) {
        th_thumb_select_test(self);
    } else {
        th_range range = self->stack[self->depth - 2].range;
        th_range_apply(&range, opcode, &self->stack[self->depth - 1].range);
        unsigned rd = 0;
        if (try_waiting_shift(self, opcode, &range)) {
            return;
        }
        if (opcode == TH_OP_DIV || opcode == TH_OP_MOD) {
            rd = th_thumb_select_division(self, opcode);
        } else {
            const th_operand *y = th_thumb_pop(self);
            const th_operand *x = th_thumb_pop(self);
            rd = opcode == TH_OP_MIN || opcode == TH_OP_MAX ? select_extreme(self, opcode, x, y)
                                                            : select_binary(self, opcode, x, y);
        }
        th_thumb_bound(th_thumb_push_register(self, rd), &range);
    }
}
