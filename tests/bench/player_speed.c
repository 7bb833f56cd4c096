// Times the kernels and a call from C in a player.
#include "call_loop.h"
#include "observer.h"
#include "player.h"
#include "startup.h"
#include "twins.h"

#define KERNEL_FILES(name)                                                                         \
    BENCH_FILE(name##_module, #name ".thm");                                                       \
    BENCH_FILE(name##_input, "tests/bench/kernels/" #name ".in");
COMPARED_KERNELS(KERNEL_FILES)
BENCH_FILE(long_module, "lines_600.thm");

static th_instance instance;

// Gives the instructions that loading took.
static uint32_t load_and_run(const char *module, const char *module_end, th_io io) {
    size_t size = (uintptr_t)linker_arena_end - (uintptr_t)linker_arena_start;
    uint32_t start = bench_now();
    th_status status = player.init(&instance, module, (uintptr_t)module_end - (uintptr_t)module,
                                   linker_arena_start, size, &io);
    uint32_t instructions = bench_instructions(start, bench_now());
    bench_require(status == TH_OK && player.run(&instance) == TH_OK, "player",
                  instance.error.message);
    return instructions;
}

static void measure(const char *name, const char *module, const char *module_end, const char *input,
                    int (*twin)(int)) {
    observation seen;
    load_and_run(module, module_end, observe(&seen, input));
    report_run(&seen, name, "player");
    measure_twin(name, input, twin);
}

int main(void) {
    bench_init();
#define MEASURE(name) measure(#name, name##_module, name##_module_end, name##_input, twin_##name);
    COMPARED_KERNELS(MEASURE)
    bench_report("long", "load", load_and_run(long_module, long_module_end, (th_io){0}));
    bench_report("calls", "count", TIMED_CALLS);
    bench_report("calls", "run", time_calls(&instance, player.find(&instance, "add"), player.call));
    return 0;
}
