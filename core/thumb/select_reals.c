// The operators of reals on an FPU, in the mode of base/fpu.h. They give the bits of base/real.h.
#include "base/real.h"
#include "thumb/parts.h"

#define HALF 0x3F000000U
#define LEAST_INTEGER 0xCF000000U // -2^31

enum { FRACTION_BITS = 23, LARGEST_FIELD = 254 };

// Its result can be no NaN but TH_NAN.
static void emit_arithmetic(th_translator *self, th_fpu_operation operation, unsigned sd,
                            unsigned sn, unsigned sm) {
    th_thumb_emit_result(self, th_encode_real(operation, sd, sn, sm), sd);
    th_thumb_offer(self, operation == TH_FPU_MUL ? TH_THUMB_REAL_MUL : TH_THUMB_REAL_OTHER, sn, sm);
}

static bool was_just_made(const th_translator *self, const th_operand *value) {
    const th_last_result *last = self->last;
    return last->end == self->assembler->here &&
           (last->operation == TH_THUMB_REAL_MUL || last->operation == TH_THUMB_REAL_OTHER) &&
           th_is_at(&value->at, &(th_location){TH_AT_REGISTER, last->rd});
}

static unsigned use_constant(th_translator *self, uint32_t bits) {
    return th_thumb_use_real(self, &(th_location){TH_AT_CONSTANT, (int32_t)bits});
}

// If the last instruction multiplied to make `product`, replaces it with one that also does the
// sum, in the register of the other operand. Returns that register, or TH_NO_HOME.
static int take_in_product(th_translator *self, th_fpu_operation operation, const th_operand *other,
                           const th_operand *product) {
    th_last_result last = *self->last;
    if (!was_just_made(self, product) || last.operation != TH_THUMB_REAL_MUL) {
        return TH_NO_HOME;
    }
    int sd = th_thumb_real_home(self, &other->at);
    int target = th_thumb_final_home(self);
    bool must_load = sd < 0;
    if (must_load ? target == last.rn || target == last.right
                  : sd != target && (target >= 0 || other->at.kind != TH_AT_REGISTER)) {
        return TH_NO_HOME;
    }
    self->assembler->here -= th_encoding_size(last.encoding);
    if (must_load) {
        self->held &= ~th_bit_of(last.rd);
        self->held |= th_bit_of(last.rn) | th_bit_of(last.right);
        sd = target >= 0 ? target : (int)th_thumb_take_real(self);
        th_thumb_load_real(self, (unsigned)sd, &other->at);
    }
    emit_arithmetic(self, operation, (unsigned)sd, last.rn, last.right);
    return sd;
}

// Dividing by a power of two is multiplying by another, in a fraction of the cycles.
static bool try_reciprocal(th_location *divisor) {
    uint32_t bits = (uint32_t)divisor->number;
    uint32_t field = bits << 1 >> (FRACTION_BITS + 1);
    if (divisor->kind != TH_AT_CONSTANT || bits << (32 - FRACTION_BITS) != 0 || field == 0 ||
        field >= LARGEST_FIELD) {
        return false;
    }
    divisor->number = (int32_t)((bits & TH_SIGN) | (LARGEST_FIELD - field) << FRACTION_BITS);
    return true;
}

static unsigned select_arithmetic(th_translator *self, th_opcode opcode) {
    th_operand *y = th_thumb_pop(self);
    const th_operand *x = th_thumb_pop(self);
    th_fpu_operation operation = TH_FPU_MUL;
    if (opcode == TH_OP_FADD || opcode == TH_OP_FSUB) {
        bool adds = opcode == TH_OP_FADD;
        int sd = take_in_product(self, adds ? TH_FPU_MLA : TH_FPU_MLS, x, y);
        sd = sd >= 0 ? sd : take_in_product(self, adds ? TH_FPU_MLA : TH_FPU_NMLS, y, x);
        if (sd >= 0) {
            return (unsigned)sd;
        }
        operation = adds ? TH_FPU_ADD : TH_FPU_SUB;
    } else if (opcode == TH_OP_FPOW) {
        y->at = x->at;
    } else if (opcode == TH_OP_FDIV && !try_reciprocal(&y->at)) {
        operation = TH_FPU_DIV;
    }
    unsigned sn = th_thumb_use_real(self, &x->at);
    unsigned sm = th_is_at(&x->at, &y->at) ? sn : th_thumb_use_real(self, &y->at);
    unsigned sd = th_thumb_real_destination(self, 0);
    emit_arithmetic(self, operation, sd, sn, sm);
    return sd;
}

// vneg and vabs only change a bit, also of a NaN. Where its bits may be seen, a product mends that.
static unsigned select_sign(th_translator *self, th_opcode opcode) {
    const th_operand *x = th_thumb_pop(self);
    bool is_enough = (!self->is_aside && th_thumb_feeds_fpu(self, self->index)) ||
                     (opcode == TH_OP_FABS && was_just_made(self, x));
    unsigned sn = th_thumb_use_real(self, &x->at);
    unsigned sm = is_enough ? 0 : use_constant(self, TH_ONE | (opcode == TH_OP_FNEG ? TH_SIGN : 0));
    unsigned sd = th_thumb_real_destination(self, is_enough ? 0 : th_bit_of(sm));
    if (is_enough || opcode == TH_OP_FABS) {
        th_thumb_emit(self,
                      th_encode_real(opcode == TH_OP_FABS ? TH_FPU_ABS : TH_FPU_NEG, sd, 0, sn));
        sn = sd;
    }
    if (!is_enough) {
        emit_arithmetic(self, TH_FPU_MUL, sd, sn, sm);
    }
    return sd;
}

static void emit_comparison(th_translator *self, unsigned sn, const th_location *right) {
    if (right->kind == TH_AT_CONSTANT && (uint32_t)right->number << 1 == 0) {
        th_thumb_emit(self, th_encode_real(TH_FPU_CMP_ZERO, sn, 0, 0));
    } else {
        th_thumb_emit(self, th_encode_real(TH_FPU_CMP, sn, 0, th_thumb_use_real(self, right)));
    }
}

// After a comparison with a NaN, only the condition for `<>` holds.
static void select_comparison(th_translator *self, th_opcode opcode) {
    static const struct {
        uint8_t plain;
        uint8_t mirrored;
    } conditions[] = {[TH_OP_FEQ] = {TH_IF_EQ, TH_IF_EQ}, [TH_OP_FNE] = {TH_IF_NE, TH_IF_NE},
                      [TH_OP_FLT] = {TH_IF_MI, TH_IF_GT}, [TH_OP_FGT] = {TH_IF_GT, TH_IF_MI},
                      [TH_OP_FLE] = {TH_IF_LS, TH_IF_GE}, [TH_OP_FGE] = {TH_IF_GE, TH_IF_LS}};
    const th_operand *y = th_thumb_pop(self);
    const th_operand *x = th_thumb_pop(self);
    bool is_mirrored = x->at.kind == TH_AT_CONSTANT;
    emit_comparison(self, th_thumb_use_real(self, is_mirrored ? &y->at : &x->at),
                    is_mirrored ? &x->at : &y->at);
    self->held = 0;
    th_thumb_push(self, TH_AT_FPU_FLAGS,
                  is_mirrored ? conditions[opcode].mirrored : conditions[opcode].plain)
        ->range = (th_range){.high = 1};
    th_thumb_select_test(self);
}

// For operands that are equal, or of which one is a NaN. Their sum is then TH_NAN. Of two equal
// values only zeros can differ, and their sign bits settle it.
static void settle_tie(th_translator *self, th_opcode opcode, unsigned sd, unsigned sm,
                       const unsigned *scratch) {
    th_thumb_move(self, scratch[0], sd);
    th_thumb_move(self, scratch[1], sm);
    th_thumb_emit(self,
                  th_encode_registers(true, opcode == TH_OP_FMIN ? TH_THUMB_ORR : TH_THUMB_AND,
                                      scratch[0], scratch[0], scratch[1]));
    th_thumb_emit(self, th_encode_real(TH_FPU_ADD, sd, sd, sm));
    th_asm_emit_unless(self->assembler, TH_IF_VS, th_encode_real_move(sd, scratch[0]));
}

// The quickest way keeps x, so x is the operand that is no constant, or is in its place already.
static unsigned select_extreme(th_translator *self, th_opcode opcode) {
    const th_operand *y = th_thumb_pop(self);
    const th_operand *x = th_thumb_pop(self);
    int target = th_thumb_final_home(self);
    if (x->at.kind == TH_AT_CONSTANT ||
        (target >= 0 && target == th_thumb_real_home(self, &y->at))) {
        y = x++;
    }
    unsigned sn = th_thumb_use_real(self, &x->at);
    unsigned sm = th_thumb_use_real(self, &y->at);
    unsigned sd = th_thumb_real_destination(self, th_bit_of(sm));
    th_thumb_move(self, sd, sn);
    unsigned scratch[2];
    scratch[0] = th_thumb_take(self);
    scratch[1] = th_thumb_take(self);
    th_label takes_y = {0};
    th_label done = {0};
    th_thumb_emit(self, th_encode_real(TH_FPU_CMP, sd, 0, sm));
    th_thumb_emit(self, TH_READ_FPU_FLAGS);
    th_asm_branch(self->assembler, opcode == TH_OP_FMIN ? TH_IF_MI : TH_IF_GT, &done);
    th_asm_branch(self->assembler, opcode == TH_OP_FMIN ? TH_IF_GT : TH_IF_MI, &takes_y);
    settle_tie(self, opcode, sd, sm, scratch);
    th_asm_branch(self->assembler, TH_ALWAYS, &done);
    th_asm_bind(self->assembler, &takes_y);
    th_thumb_move(self, sd, sm);
    th_asm_bind(self->assembler, &done);
    return sd;
}

// Of the reals from 2^31 up in size, only -2^31 fits.
static void require_fit(th_translator *self, unsigned bits) {
    th_label fits = {0};
    th_thumb_emit(self, th_encode_shifted(TH_THUMB_CMP, 0,
                                          th_thumb_use_constant(self, LEAST_INTEGER << 1), bits,
                                          TH_THUMB_LSL, 1));
    th_asm_branch(self->assembler, TH_IF_HI, &fits);
    th_thumb_try_immediate(self, TH_THUMB_CMP, 0, bits, LEAST_INTEGER);
    th_thumb_exit(self, TH_IF_NE, TH_EXIT_REAL_DOES_NOT_FIT);
    th_asm_bind(self->assembler, &fits);
}

// Rounding first adds the largest real under a half, with the value's sign.
static unsigned select_to_integer(th_translator *self, th_opcode opcode) {
    unsigned sm = th_thumb_use_real(self, &th_thumb_pop(self)->at);
    unsigned bits = th_thumb_take(self);
    unsigned sd = th_thumb_take_real(self);
    th_thumb_move(self, bits, sm);
    require_fit(self, bits);
    if (opcode == TH_OP_ROUND) {
        th_thumb_try_immediate(self, TH_THUMB_AND, bits, bits, TH_SIGN);
        th_thumb_try_immediate(self, TH_THUMB_ORR, bits, bits, HALF);
        th_thumb_try_immediate(self, TH_THUMB_SUB, bits, bits, 1);
        th_thumb_move(self, sd, bits);
        th_thumb_emit(self, th_encode_real(TH_FPU_ADD, sd, sd, sm));
        sm = sd;
    }
    th_thumb_emit(self, th_encode_real(TH_FPU_TO_INTEGER, sd, 0, sm));
    unsigned rd = th_thumb_destination(self, bits, 0);
    th_thumb_move(self, rd, sd);
    return rd;
}

static unsigned select_from_integer(th_translator *self) {
    unsigned rn = th_thumb_use(self, &th_thumb_pop(self)->at);
    unsigned sd = th_thumb_real_destination(self, 0);
    th_thumb_move(self, sd, rn);
    emit_arithmetic(self, TH_FPU_FROM_INTEGER, sd, 0, sd);
    return sd;
}

static unsigned select_sqrt(th_translator *self) {
    unsigned sm = th_thumb_use_real(self, &th_thumb_pop(self)->at);
    unsigned sd = th_thumb_real_destination(self, 0);
    emit_arithmetic(self, TH_FPU_SQRT, sd, 0, sm);
    return sd;
}

void th_thumb_select_real(th_translator *self, th_opcode opcode) {
    unsigned result = 0;
    switch (opcode) {
    case TH_OP_FADD:
    case TH_OP_FSUB:
    case TH_OP_FMUL:
    case TH_OP_FDIV:
    case TH_OP_FPOW:
        result = select_arithmetic(self, opcode);
        break;
    case TH_OP_FMIN:
    case TH_OP_FMAX:
        result = select_extreme(self, opcode);
        break;
    case TH_OP_FNEG:
    case TH_OP_FABS:
        result = select_sign(self, opcode);
        break;
    case TH_OP_FLOAT:
        result = select_from_integer(self);
        break;
    case TH_OP_TRUNC:
    case TH_OP_ROUND:
        result = select_to_integer(self, opcode);
        break;
    case TH_OP_BUILTIN:
        result = select_sqrt(self);
        break;
    default:
        select_comparison(self, opcode);
        return;
    }
    th_thumb_push_register(self, result);
}
