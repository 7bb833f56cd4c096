// The kernels of reals/, and their twins in C.
#ifndef BENCH_REAL_TWINS_H
#define BENCH_REAL_TWINS_H

#include "twins.h"

#define REAL_KERNELS(X) X(fir) X(biquad) X(pid) X(servo) X(bodies) X(area) X(levels) X(solve)
REAL_KERNELS(DECLARE_TWIN)

#endif
