#include "lang/types.h"

static const struct {
    uint8_t of_integers;
    uint8_t of_reals;
} forms[] = {
    {TH_OP_ADD, TH_OP_FADD}, {TH_OP_SUB, TH_OP_FSUB}, {TH_OP_MUL, TH_OP_FMUL},
    {TH_OP_DIV, TH_OP_FDIV}, {TH_OP_MIN, TH_OP_FMIN}, {TH_OP_MAX, TH_OP_FMAX},
    {TH_OP_POW, TH_OP_FPOW}, {TH_OP_EQ, TH_OP_FEQ},   {TH_OP_NE, TH_OP_FNE},
    {TH_OP_LT, TH_OP_FLT},   {TH_OP_GE, TH_OP_FGE},   {TH_OP_GT, TH_OP_FGT},
    {TH_OP_LE, TH_OP_FLE},   {TH_OP_NEG, TH_OP_FNEG}, {TH_OP_ABS, TH_OP_FABS},
};

enum { FORM_COUNT = sizeof forms / sizeof forms[0] };

th_opcode th_real_form(th_opcode opcode) {
    for (unsigned i = 0; i < FORM_COUNT; i++) {
        if (forms[i].of_integers == opcode) {
            return (th_opcode)forms[i].of_reals;
        }
    }
    return TH_OP_COUNT;
}

th_opcode th_integer_form(th_opcode opcode) {
    for (unsigned i = 0; i < FORM_COUNT; i++) {
        if (forms[i].of_reals == opcode) {
            return (th_opcode)forms[i].of_integers;
        }
    }
    return opcode;
}
