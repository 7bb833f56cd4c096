// The kernels of buffers/, and their twins in C.
#ifndef BENCH_BUFFER_TWINS_H
#define BENCH_BUFFER_TWINS_H

#include "twins.h"

#define BUFFER_KERNELS(X) X(modbus) X(quicksort) X(cobs) X(frames) X(lines)
BUFFER_KERNELS(DECLARE_TWIN)

// These call one routine of the C library n times, on buffers of this size.
#define BLOCK_SIZE 1024
#define BLOCK_KERNELS(X) X(copy) X(fill) X(find) X(compare)
BLOCK_KERNELS(DECLARE_TWIN)

#endif
