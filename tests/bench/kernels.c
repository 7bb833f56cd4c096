// Measures each kernel beside its twin, and two generated programs.
#include <string.h>

#include "base/output.h"
#include "engines.h"
#include "harness.h"
#include "startup.h"
#include "twins.h"

#define KERNEL_FILES(name)                                                                         \
    BENCH_FILE(name##_source, "tests/bench/kernels/" #name ".prog");                               \
    BENCH_FILE(name##_input, "tests/bench/kernels/" #name ".in");
KERNELS(KERNEL_FILES)

static void append(void *context, const char *bytes, size_t length) {
    char **end = context;
    memcpy(*end, bytes, length);
    *end += length;
}

// A program with `count` variables and `count` functions, and code in proportion.
static void measure_generated(const char *name, int count) {
    char *end = linker_arena_start;
    th_output text = {append, &end};
    th_print(&text, "prog\n");
    for (int i = 0; i < count; i++) {
        th_print(&text, "integer v%04d.\n", i);
        th_print(&text, "function f%04d(x) begin v%04d := x + 1; return v%04d; end\n", i, i, i);
    }
    th_print(&text, "begin\n  read v0000;\n");
    for (int i = 0; i < count; i++) {
        th_print(&text, "  if v%04d >= 0 then f%04d(v%04d); endif;\n", i, i, i == 0 ? 0 : i - 1);
    }
    th_print(&text, "  write v%04d;\nend\n%c", count - 1, '\0');
    measure_program(name, linker_arena_start, "0\n", (size_t)(end - linker_arena_start));
}

int main(void) {
    enum { LARGE_PROGRAM_RAM = 1 << 20 };
    bench_init();
#define MEASURE(name) measure_kernel(#name, name##_source, name##_input, twin_##name);
    KERNELS(MEASURE)
    if ((uintptr_t)linker_arena_end - (uintptr_t)linker_arena_start >= LARGE_PROGRAM_RAM) {
        measure_generated("small", 200);
        measure_generated("large", 2000);
    }
    return 0;
}
