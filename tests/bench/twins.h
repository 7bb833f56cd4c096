// The kernels of kernels/, and their twins in C.
#ifndef BENCH_TWINS_H
#define BENCH_TWINS_H

// clang-format off
#define COMPARED_KERNELS(X) X(collatz) X(crc16) X(fib) X(gcd) X(mandel) X(matmul) X(sieve) X(sort)
#define KERNELS(X) COMPARED_KERNELS(X) X(filter) X(queue) X(search) X(machine) X(orbit)
// clang-format on

#define DECLARE_TWIN(name) int twin_##name(int n);
KERNELS(DECLARE_TWIN)

#endif
