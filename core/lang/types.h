// Prog's type rules. A number is an integer or a real; a byte reads as an integer.
//
// An integer converts to a real wherever one is wanted: beside a real operand, and on its way to a
// real variable, parameter or result. Only trunc and round lead back. Conditions, indexes, sizes,
// the parts of a `for` and the arguments of other built-ins are integers.
//
// An array, a slice or a text is a value only on its way to a parameter, a comparison or an item.
#ifndef TH_LANG_TYPES_H
#define TH_LANG_TYPES_H

#include "base/profile.h"
#include "module/instructions.h"
#include "module/types.h"

// Otherwise every value is an integer, and the compiler need not keep track.
#define TH_HAS_TYPES (TH_REALS || TH_FULL_PROG)

static inline bool th_is_real(th_type type) {
    return TH_REALS && type == TH_REAL;
}

static inline bool th_is_number(th_type type) {
    return type == TH_INTEGER || th_is_real(type);
}

static inline bool th_is_text(th_type type) {
    return th_is_array(type) && th_item_type(type) == TH_BYTE;
}

// Whether an array of the given type may be passed to a parameter of the wanted one.
static inline bool th_array_fits(th_type given, th_type wanted) {
    return th_is_array(given) && th_item_type(given) == th_item_type(wanted) &&
           (th_kind_of(given) | (th_kind_of(wanted) & TH_ARRAY_IS_READ_ONLY)) == th_kind_of(wanted);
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
