#include "engines.h"

#include <string.h>

#include "harness.h"
#include "observer.h"
#include "runtime/engine.h"
#include "startup.h"

// The only list of the engines: the Python modules learn them from the reports.
const bench_engine bench_engines[] = {
    {"direct", th_direct_engine},
    {"interpreter", th_threaded_engine},
    {"native", th_native_engine},
    {NULL, NULL},
};

void require_engine(const th_instance *instance, const bench_engine *engine) {
    bench_require(instance->engine == engine->get(), engine->name, "another engine ran");
}

void start_session(th_prog *prog, const bench_engine *engine, th_io io, size_t reserved) {
    size_t size = (uintptr_t)linker_arena_end - (uintptr_t)linker_arena_start;
    th_prog_init(prog, &(th_prog_config){.memory = linker_arena_start + reserved,
                                         .memory_size = size - reserved,
                                         .token_size = 256,
                                         .stack_size = 256,
                                         .io = io});
    th_machine_set_engine(&prog->machine, engine->get());
}

void run_unit(th_prog *prog, th_unit unit, const char *text, size_t length) {
    th_prog_begin(prog, unit);
    th_prog_feed(prog, text, length);
    bench_require(th_prog_finish(prog) == TH_OK && th_prog_run(prog) == TH_OK, text,
                  prog->error.message);
}

void start_instance(th_instance *instance, const bench_engine *engine, th_io io, const char *module,
                    const char *module_end) {
    th_instance_config config = {.module = module,
                                 .module_size = (uintptr_t)module_end - (uintptr_t)module,
                                 .memory = linker_arena_start,
                                 .memory_size =
                                     (uintptr_t)linker_arena_end - (uintptr_t)linker_arena_start,
                                 .engine = engine->get(),
                                 .io = io};
    bench_require(th_instance_init(instance, &config) == TH_OK, engine->name,
                  instance->error.message);
}

static void measure_on(const bench_engine *engine, const char *name, const char *source,
                       const char *input, size_t reserved) {
    static th_prog prog;
    observation seen;
    size_t length = strlen(source);
    start_session(&prog, engine, observe(&seen, input), reserved);
    uint32_t start = bench_now();
    run_unit(&prog, TH_UNIT_PROGRAM, source, length);
    const th_instance *instance = th_prog_instance(&prog);
    require_engine(instance, engine);
    bench_report_as(bench_instructions(start, seen.asked), "%s.%s.compile", name, engine->name);
    report_run(&seen, name, engine->name);
    bench_report_as(th_instance_code_size(instance), "%s.%s.code_size", name, engine->name);
}

void measure_program(const char *name, const char *source, const char *input, size_t reserved) {
    bench_report(name, "bytes", strlen(source));
    for (const bench_engine *engine = bench_engines; engine->name != NULL; engine++) {
        measure_on(engine, name, source, input, reserved);
    }
}

void measure_kernel(const char *name, const char *source, const char *input, int (*twin)(int)) {
    measure_program(name, source, input, 0);
    measure_twin(name, input, twin);
}
