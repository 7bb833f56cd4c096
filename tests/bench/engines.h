// Runs programs under every engine, through the public API. Any error ends the image.
#ifndef BENCH_ENGINES_H
#define BENCH_ENGINES_H

#include "thimble.h"

typedef struct {
    const char *name; // as :engine has it
    const th_engine *(*get)(void);
} bench_engine;

// Up to one with no name.
extern const bench_engine bench_engines[];

// A session runs direct what does not fit its engine, and a figure must not hide that.
void require_engine(const th_instance *instance, const bench_engine *engine);

// Its arena starts after `reserved` bytes of the free RAM.
void start_session(th_prog *prog, const bench_engine *engine, th_io io, size_t reserved);
void run_unit(th_prog *prog, th_unit unit, const char *text, size_t length);

// It takes all the free RAM.
void start_instance(th_instance *instance, const bench_engine *engine, th_io io, const char *module,
                    const char *module_end);

// Reports NAME.bytes, and NAME.ENGINE.compile, .run, .result and .code_size for each engine.
void measure_program(const char *name, const char *source, const char *input, size_t reserved);

// The same, then NAME.twin.run and NAME.twin.result for its twin in C.
void measure_kernel(const char *name, const char *source, const char *input, int (*twin)(int));

#endif
