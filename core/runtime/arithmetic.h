// Prog's arithmetic: integers that wrap and IEEE reals, with nothing left undefined.
#ifndef TH_RUNTIME_ARITHMETIC_H
#define TH_RUNTIME_ARITHMETIC_H

#include "base/real.h"
#include "module/instructions.h"

// Operations that cannot fail, as formulas of the uint32_t values x and y.
// clang-format off
#define TH_ARITHMETIC(X) \
    X(ADD,  x + y) \
    X(SUB,  x - y) \
    X(MUL,  x * y) \
    X(AND,  x & y) \
    X(OR,   x | y) \
    X(XOR,  x ^ y) \
    X(SHL,  x << (y & 31)) \
    X(SHR,  (uint32_t)((int32_t)x >> (y & 31))) \
    X(USHR, x >> (y & 31))
#define TH_EXTREMES(X) \
    X(MIN,  (int32_t)x < (int32_t)y ? x : y) \
    X(MAX,  (int32_t)x > (int32_t)y ? x : y)
#define TH_COMPARISONS(X) \
    X(EQ, x == y) \
    X(NE, x != y) \
    X(LT, (int32_t)x < (int32_t)y) \
    X(GE, (int32_t)x >= (int32_t)y) \
    X(GT, (int32_t)x > (int32_t)y) \
    X(LE, (int32_t)x <= (int32_t)y)
// Of x alone.
#define TH_UNARIES(X) \
    X(NEG,    0 - x) \
    X(INVERT, ~x) \
    X(ABS,    (int32_t)x < 0 ? 0 - x : x) \
    X(NOT,    x == 0) \
    X(BOOL,   x != 0)
// For a y that is not 0. C leaves -2147483648 / -1 undefined.
#define TH_DIVISIONS(X) \
    X(DIV, y == UINT32_MAX ? 0 - x : (uint32_t)((int32_t)x / (int32_t)y)) \
    X(MOD, y == UINT32_MAX ? 0 : (uint32_t)((int32_t)x % (int32_t)y))
// clang-format on

extern const char th_division_by_zero[];
extern const char th_real_does_not_fit[];

// For an instruction of TH_CLASS_REAL_OPERATOR.
th_real_operator *th_real_operator_of(th_opcode opcode);

// Applies an operator to values[0], and values[1] if it takes two.
// Leaves the result in values[0], or returns the cause of a run-time error.
const char *th_evaluate(int32_t *values, th_opcode opcode);

// The same for `pow` and the operators of reals alone. Every engine has code for the others.
const char *th_evaluate_served(int32_t *values, th_opcode opcode);

#endif
