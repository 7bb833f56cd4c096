#include "runtime/arithmetic.h"

#include <stddef.h>

#include "base/profile.h"

const char th_division_by_zero[] = "division by zero";
const char th_real_does_not_fit[] = "the real does not fit an integer";

static uint32_t power(uint32_t base, uint32_t exponent) {
    uint32_t result = 1;
    for (; exponent != 0; exponent >>= 1, base *= base) {
        result *= (exponent & 1U) != 0 ? base : 1;
    }
    return result;
}

th_real_operator *th_real_operator_of(th_opcode opcode) {
    static th_real_operator *const operators[] = {
        [TH_OP_FADD] = th_real_add,      [TH_OP_FSUB] = th_real_subtract,
        [TH_OP_FMUL] = th_real_multiply, [TH_OP_FDIV] = th_real_divide,
        [TH_OP_FMIN] = th_real_min,      [TH_OP_FMAX] = th_real_max,
        [TH_OP_FPOW] = th_real_power,    [TH_OP_FEQ] = th_real_equal,
        [TH_OP_FNE] = th_real_unequal,   [TH_OP_FLT] = th_real_less,
        [TH_OP_FGE] = th_real_at_least,  [TH_OP_FGT] = th_real_greater,
        [TH_OP_FLE] = th_real_at_most,   [TH_OP_FNEG] = th_real_negate,
        [TH_OP_FABS] = th_real_abs,      [TH_OP_FLOAT] = th_real_from_integer};
    return operators[opcode];
}

const char *th_evaluate_served(int32_t *values, th_opcode opcode) {
    uint32_t x = (uint32_t)values[0];
    if (TH_REALS && th_is(opcode, TH_CLASS_REAL_OPERATOR)) {
        uint32_t y = (uint32_t)values[th_facts_of[opcode].pops - 1];
        values[0] = (int32_t)th_real_operator_of(opcode)(x, y); // reaches: th_real_*
    } else if (TH_REALS && opcode != TH_OP_POW) {
        return th_real_to_integer(x, opcode == TH_OP_ROUND, values) ? NULL : th_real_does_not_fit;
    } else if (values[1] < 0) {
        return "negative exponent";
    } else {
        values[0] = (int32_t)power(x, (uint32_t)values[1]);
    }
    return NULL;
}

const char *th_evaluate(int32_t *values, th_opcode opcode) {
    uint32_t x = (uint32_t)values[0];
    uint32_t y = (uint32_t)values[th_facts_of[opcode].pops - 1];
    if ((opcode == TH_OP_DIV || opcode == TH_OP_MOD) && y == 0) {
        return th_division_by_zero;
    }
#define CASE(name, formula)                                                                        \
    case TH_OP_##name:                                                                             \
        x = formula;                                                                               \
        break;
    switch (opcode) {
        TH_ARITHMETIC(CASE)
        TH_EXTREMES(CASE)
        TH_COMPARISONS(CASE)
        TH_DIVISIONS(CASE)
        TH_UNARIES(CASE)
    default:
        return th_evaluate_served(values, opcode);
    }
    values[0] = (int32_t)x;
    return NULL;
}
