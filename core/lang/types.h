// Prog's type rules. A value is an integer or a real; a byte reads as an integer.
//
// An integer converts to a real wherever one is wanted: beside a real operand, and on its way to a
// real variable, parameter or result. Only trunc and round lead back. Conditions, indexes, sizes,
// the parts of a `for` and the arguments of other built-ins are integers.
#ifndef TH_LANG_TYPES_H
#define TH_LANG_TYPES_H

#include "base/profile.h"
#include "module/instructions.h"
#include "module/types.h"

static inline bool th_is_real(th_type type) {
    return TH_REALS && type == TH_REAL;
}

// The type of the value that a variable of this type gives.
static inline th_type th_type_when_read(th_type type) {
    return type == TH_BYTE ? TH_INTEGER : type;
}

// The keyword for a type that is no array.
static inline const char *th_type_name(th_type type) {
    return type == TH_REAL ? "real" : type == TH_BYTE ? "byte" : "integer";
}

// The operator that takes this one's place if an operand is real. TH_OP_COUNT if it takes only
// integers.
th_opcode th_real_form(th_opcode opcode);

// The way back. Any other operator gives itself.
th_opcode th_integer_form(th_opcode opcode);

static inline th_type th_result_type(th_opcode opcode) {
    return th_has(opcode, TH_GIVES_REAL) ? TH_REAL : TH_INTEGER;
}

#endif
