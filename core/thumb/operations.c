// Comparisons and arithmetic on registers, in whatever form the instruction set has.
#include "thumb/parts.h"

bool th_thumb_commutes(th_thumb_operation operation) {
    return th_is_bitwise(operation) || operation == TH_THUMB_ADD || operation == TH_THUMB_MUL;
}

void th_thumb_compare(th_translator *self, unsigned rn, const th_location *right) {
    if (right->kind != TH_AT_CONSTANT ||
        !th_thumb_try_immediate(self, TH_THUMB_CMP, 0, rn, (uint32_t)right->number)) {
        int home = th_thumb_home(self, right);
        unsigned rm =
            home >= 0 && !th_is_real_register(home) ? (unsigned)home : th_thumb_use(self, right);
        th_thumb_emit(self, th_encode_registers(self->thumb2, TH_THUMB_CMP, 0, rn, rm));
    }
}

unsigned th_thumb_operate(th_translator *self, th_thumb_operation operation, unsigned rn,
                          unsigned rm) {
    bool is_in_place = !th_is_thumb2(self) && operation != TH_THUMB_ADD &&
                       operation != TH_THUMB_SUB && operation != TH_THUMB_MVN;
    bool spares_rm = is_in_place && !th_thumb_commutes(operation) && rm != rn;
    unsigned rd =
        th_thumb_destination(self, (self->held >> rn & 1) != 0 ? rn : rm, spares_rm ? 1U << rm : 0);
    if (rd == rm && th_thumb_commutes(operation)) {
        rm = rn;
        rn = rd;
    }
    if (is_in_place && rd != rn) {
        th_thumb_move(self, rd, rn);
        rn = rd;
    }
    th_thumb_emit_result(self, th_encode_registers(self->thumb2, operation, rd, rn, rm), rd);
    if (operation == TH_THUMB_MUL) {
        th_thumb_offer(self, operation, rn, rm);
    }
    return rd;
}

unsigned th_thumb_operate_with(th_translator *self, th_thumb_operation operation, unsigned rn,
                               uint32_t constant) {
    // Where Thumb-1 wants rd and rn the same, a copy costs no more than the constant.
    if (th_encode_immediate(self->thumb2, operation, rn, rn, constant) == 0) {
        return th_thumb_operate(self, operation, rn, th_thumb_use_constant(self, constant));
    }
    unsigned rd = th_thumb_destination(self, rn, 0);
    if (!th_thumb_try_immediate(self, operation, rd, rn, constant)) {
        th_thumb_move(self, rd, rn);
        th_thumb_try_immediate(self, operation, rd, rd, constant);
    }
    return rd;
}
