// What is known about a value before the run. A check goes only where these show that it passes.
#ifndef TH_THUMB_RANGES_H
#define TH_THUMB_RANGES_H

#include "module/instructions.h"

typedef struct {
    int32_t low;
    int32_t high;
} th_range;

// Makes `x` the range of `x opcode y`, for an integer operator of two operands.
void th_range_apply(th_range *x, th_opcode opcode, const th_range *y);

// Leaves in `x` the values for which `x comparison y` can hold. False, and no change, if none.
bool th_range_narrow(th_range *x, th_opcode comparison, const th_range *y);

#endif
