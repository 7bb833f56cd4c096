// Measures `orbit` and the kernels of reals/ beside C.
#include "engines.h"
#include "harness.h"
#include "real_twins.h"

#define FILES_IN(folder, name)                                                                     \
    BENCH_FILE(name##_source, "tests/bench/" folder "/" #name ".prog");                            \
    BENCH_FILE(name##_input, "tests/bench/" folder "/" #name ".in");
#define KERNEL_FILES(name) FILES_IN("reals", name)
FILES_IN("kernels", orbit)
REAL_KERNELS(KERNEL_FILES)

int main(void) {
    bench_init();
#define MEASURE(name) measure_kernel(#name, name##_source, name##_input, twin_##name);
    MEASURE(orbit)
    REAL_KERNELS(MEASURE)
    return 0;
}
