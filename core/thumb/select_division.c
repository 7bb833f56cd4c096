// `/` and `%`: shifts for a power of two, `sdiv` on Thumb-2, and a call on Thumb-1.
#include "thumb/parts.h"

// Whether all that follows asks is if the result is 0.
static bool is_only_tested(const th_translator *self) {
    th_opcode next = th_thumb_peek(self, 1);
    if (next == TH_OP_LOAD_INT && th_thumb_operand(self, self->index + 1) == 0) {
        return th_thumb_peek(self, 2) == TH_OP_EQ || th_thumb_peek(self, 2) == TH_OP_NE;
    }
    return next == TH_OP_JMP_FALSE || th_is(next, TH_CLASS_TRUTH);
}

// A negative dividend needs divisor - 1 added, for a shift to round toward 0.
static unsigned divide_signed(th_translator *self, th_opcode opcode, unsigned rn, uint32_t shift) {
    unsigned biased = th_thumb_take(self);
    unsigned sign = rn;
    if (shift > 1) {
        th_thumb_try_immediate(self, TH_THUMB_ASR, sign = biased, rn, 31);
    }
    if (th_is_thumb2(self)) {
        th_thumb_emit(self,
                      th_encode_shifted(TH_THUMB_ADD, biased, rn, sign, TH_THUMB_LSR, 32 - shift));
    } else {
        th_thumb_try_immediate(self, TH_THUMB_LSR, biased, sign, 32 - shift);
        th_thumb_emit(self, th_encode_registers(self->thumb2, TH_THUMB_ADD, biased, biased, rn));
    }
    if (opcode == TH_OP_DIV) {
        return th_thumb_operate_with(self, TH_THUMB_ASR, biased, shift);
    }
    th_thumb_try_immediate(self, TH_THUMB_ASR, biased, biased, shift);
    th_thumb_try_immediate(self, TH_THUMB_LSL, biased, biased, shift);
    return th_thumb_operate(self, TH_THUMB_SUB, rn, biased);
}

static void check_divisor(th_translator *self) {
    th_operand *divisor = &self->stack[self->depth - 1];
    if (divisor->range.low > 0 || divisor->range.high < 0) {
        return;
    }
    if (th_has_fpu(self) && th_is_real_register(th_thumb_home(self, &divisor->at))) {
        divisor->at = (th_location){TH_AT_REGISTER, (int32_t)th_thumb_use(self, &divisor->at)};
    } else if (!th_thumb_is_usable(self, th_thumb_home(self, &divisor->at))) {
        th_thumb_detach(self, self->depth - 1);
    }
    th_thumb_try_immediate(self, TH_THUMB_CMP, 0, (unsigned)th_thumb_home(self, &divisor->at), 0);
    th_thumb_exit(self, TH_IF_EQ, TH_EXIT_DIVISION_BY_ZERO);
}

static unsigned divide_by_instruction(th_translator *self, th_opcode opcode) {
    const th_operand *y = th_thumb_pop(self);
    const th_operand *x = th_thumb_pop(self);
    unsigned rn = th_thumb_use(self, &x->at);
    unsigned rm = th_thumb_use(self, &y->at);
    if (opcode == TH_OP_DIV) {
        return th_thumb_operate(self, TH_THUMB_SDIV, rn, rm);
    }
    unsigned quotient = th_thumb_take(self);
    th_thumb_emit(self, th_encode_registers(self->thumb2, TH_THUMB_SDIV, quotient, rn, rm));
    unsigned rd = th_thumb_destination(self, rn, 0);
    th_thumb_emit(self, th_encode_accumulate(true, rd, quotient, rm, rn));
    return rd;
}

unsigned th_thumb_select_division(th_translator *self, th_opcode opcode) {
    const th_operand *y = &self->stack[self->depth - 1];
    int shift = y->at.kind == TH_AT_CONSTANT && y->at.number > 1
                    ? th_exponent_of((uint32_t)y->at.number)
                    : -1;
    bool ignores_sign = y[-1].range.low >= 0 || (opcode == TH_OP_MOD && is_only_tested(self));
    bool beats_sdiv = ignores_sign || (opcode == TH_OP_DIV && shift == 1);
    if (shift > 0 && (beats_sdiv || !th_is_thumb2(self))) {
        self->depth--;
        unsigned rn = th_thumb_use(self, &th_thumb_pop(self)->at);
        if (!ignores_sign) {
            return divide_signed(self, opcode, rn, (uint32_t)shift);
        }
        return opcode == TH_OP_DIV
                   ? th_thumb_operate_with(self, TH_THUMB_ASR, rn, (uint32_t)shift)
                   : th_thumb_operate_with(self, TH_THUMB_AND, rn, (1U << shift) - 1);
    }
    check_divisor(self);
    if (th_is_thumb2(self)) {
        return divide_by_instruction(self, opcode);
    }
    th_thumb_call_routine(self, TH_ROUTINE_DIVIDE, 2, opcode == TH_OP_MOD);
    return (unsigned)th_thumb_pop(self)->at.number;
}
