// The kernels that the peers' cycles were estimated on, with inputs small enough to trace.
#include "engines.h"
#include "harness.h"
#include "twins.h"

#define SHORT_RUNS(X) X(crc16, 500) X(fib, 17) X(gcd, 30) X(sieve, 1)

#define SOURCE(name, input) BENCH_FILE(name##_source, "tests/bench/kernels/" #name ".prog");
SHORT_RUNS(SOURCE)

int main(void) {
    bench_init();
#define MEASURE(name, input) measure_kernel(#name, name##_source, #input "\n", twin_##name);
    SHORT_RUNS(MEASURE)
    return 0;
}
