// Runs a program under every engine, through the public API, and reports what it costs.
#ifndef BENCH_ENGINES_H
#define BENCH_ENGINES_H

#include <stddef.h>

// Reports NAME.bytes, and NAME.ENGINE.compile, .run, .result and .native_size for each engine.
// The arena starts after `reserved` bytes of the free RAM.
void measure_program(const char *name, const char *source, const char *input, size_t reserved);

// The same, then NAME.twin.run and NAME.twin.result for its twin in C.
void measure_kernel(const char *name, const char *source, const char *input, int (*twin)(int));

#endif
