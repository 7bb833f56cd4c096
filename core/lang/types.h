// Prog's type rules. A value is an integer or a real; a byte reads as an integer.
//
// An integer converts to a real wherever one is wanted: beside a real operand, and on its way to a
// real variable, parameter or result. Only trunc and round lead back. Conditions, indexes, sizes,
// the parts of a `for` and the arguments of other built-ins are integers.
#ifndef TH_LANG_TYPES_H
#define TH_LANG_TYPES_H

#include "module/instructions.h"

// The operator that takes this one's place if an operand is real. TH_OP_COUNT if it takes only
// integers.
th_opcode th_real_form(th_opcode opcode);

// Whether an operator's result is a real.
static inline bool th_gives_real(th_opcode opcode) {
    return (opcode >= TH_OP_FADD && opcode <= TH_OP_FPOW) ||
           (opcode >= TH_OP_FNEG && opcode <= TH_OP_FLOAT);
}

#endif
