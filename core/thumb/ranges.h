// What is known about a value before the run. A check goes only where these show that it passes.
#ifndef TH_THUMB_RANGES_H
#define TH_THUMB_RANGES_H

#include "module/instructions.h"

// A length that only the run knows goes by a name: 1 + the row of a string, or one of these less
// the first local of a parameter.
enum { TH_NO_LENGTH = 0, TH_FIRST_PASSED_ARRAY = -1, TH_FIRST_PASSED_STRING = -257 };

static inline bool th_names_string(int32_t length) {
    return length > 0 || length <= TH_FIRST_PASSED_STRING;
}

typedef struct {
    int32_t low;
    int32_t high;
    int16_t length; // if this names one, the value is also at most that length less the margin
    int16_t margin;
} th_range;

// Whether x is from 0 to a length less the margin. Any name in `length` must be its own.
static inline bool th_range_is_within(const th_range *x, const th_range *length, int32_t margin) {
    return x->low >= 0 &&
           (x->high <= length->low - margin ||
            (x->length == length->length && x->length != TH_NO_LENGTH && x->margin >= margin));
}

// -1 if the value is no power of two.
int th_exponent_of(uint32_t value);

// Makes `x` the range of `x opcode y`, for an integer operator of two operands.
void th_range_apply(th_range *x, th_opcode opcode, const th_range *y);

// Leaves in `x` the values for which `x comparison y` can hold. False, and no change, if none.
bool th_range_narrow(th_range *x, th_opcode comparison, const th_range *y);

#endif
