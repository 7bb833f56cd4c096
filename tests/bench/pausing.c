// Runs the kernels' modules with no budget, with one, and after it has been taken away again.
#include "engines.h"
#include "harness.h"
#include "observer.h"
#include "twins.h"

enum { STEPS = 1000, MORE_STEPS_THAN_A_KERNEL = 1 << 30 };

// clang-format off
#define SHORT_RUNS(X) \
    X(collatz, 150) X(crc16, 1000) X(fib, 19) X(gcd, 40) X(mandel, 16) X(matmul, 1) X(sieve, 2) \
    X(sort, 200)
// clang-format on

#define MODULE(name, input) BENCH_FILE(name##_module, #name ".thm");
SHORT_RUNS(MODULE)

typedef struct {
    const char *name;
    uint32_t first_budget;
    uint32_t budget; // for the run
} trial;

static const trial trials[] = {
    {"none", 0, 0},
    {"lifted", STEPS, 0},
    {"counting", MORE_STEPS_THAN_A_KERNEL, MORE_STEPS_THAN_A_KERNEL},
    {"pausing", STEPS, STEPS},
};

static void measure_trial(const char *kernel, const char *module, const char *module_end,
                          const char *input, const bench_engine *engine, const trial *how) {
    static th_instance instance;
    observation seen;
    start_instance(&instance, engine, observe(&seen, input), module, module_end);
    bench_require(how->first_budget == 0 ||
                      (th_instance_set_budget(&instance, how->first_budget) == TH_OK &&
                       th_instance_set_budget(&instance, how->budget) == TH_OK),
                  kernel, instance.error.message);
    uint32_t pauses = 0;
    th_status status = th_instance_run(&instance);
    for (; status == TH_PAUSED; pauses++) {
        status = th_instance_resume(&instance);
    }
    bench_require(status == TH_OK, kernel, instance.error.message);
    bench_require((pauses != 0) == (how->budget == STEPS), kernel, "it ignored its budget");
    require_engine(&instance, engine);
    bench_report_as(bench_instructions(seen.answered, seen.wrote), "%s.%s.%s.run", kernel,
                    engine->name, how->name);
    bench_report_as((uint32_t)seen.result, "%s.%s.%s.result", kernel, engine->name, how->name);
}

static void measure(const char *kernel, const char *module, const char *module_end,
                    const char *input, int (*twin)(int)) {
    for (const bench_engine *engine = bench_engines; engine->name != NULL; engine++) {
        for (size_t i = 0; i < sizeof trials / sizeof *trials; i++) {
            measure_trial(kernel, module, module_end, input, engine, &trials[i]);
        }
    }
    measure_twin(kernel, input, twin);
}

int main(void) {
    bench_init();
#define MEASURE(name, input)                                                                       \
    measure(#name, name##_module, name##_module_end, #input "\n", twin_##name);
    SHORT_RUNS(MEASURE)
    return 0;
}
