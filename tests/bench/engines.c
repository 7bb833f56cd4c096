// Every program starts with a `read` and ends with a `write`. So the first call for input ends the
// way from source to runnable code, and the first output ends the run.
#include "engines.h"

#include <string.h>

#include "base/literal.h"
#include "board.h"
#include "harness.h"
#include "runtime/engine.h"
#include "startup.h"
#include "thimble.h"

typedef struct {
    const char *name;
    const th_engine *(*get)(void); // NULL for the engine that a machine starts with
} named_engine;

// The only list of the engines: the Python modules learn them from the reports.
static const named_engine engines[] = {
    {"direct", th_direct_engine},
    {"interpreter", NULL},
    {"native", th_native_engine},
};

typedef struct {
    const char *input;
    const char *next_input;
    uint32_t asked;    // for the first byte of input
    uint32_t answered; // with the last one
    uint32_t wrote;
    int32_t result;
    bool has_result;
} observation;

static th_prog prog;

static int read_input(void *context, bool for_number) {
    (void)for_number;
    observation *seen = context;
    seen->answered = bench_work_starts();
    if (seen->next_input == seen->input) {
        seen->asked = seen->answered;
    }
    return *seen->next_input++;
}

static void take_output(void *context, const char *bytes, size_t length) {
    observation *seen = context;
    if (!seen->has_result && length != 0) {
        seen->wrote = bench_work_ends();
        seen->has_result = th_read_number(bytes, length, &seen->result) == TH_NUMBER_OK;
    }
}

static void report(const char *name, const char *runner, const char *detail, uint32_t value) {
    th_print(&(th_output){board_write, NULL}, "%s.", name);
    bench_report(runner, detail, value);
}

static void measure_on(const named_engine *engine, const char *name, const char *source,
                       const char *input, size_t reserved) {
    observation seen = {.input = input, .next_input = input};
    size_t length = strlen(source);
    size_t size = (uintptr_t)linker_arena_end - (uintptr_t)linker_arena_start;
    th_prog_init(&prog, &(th_prog_config){.memory = linker_arena_start + reserved,
                                          .memory_size = size - reserved,
                                          .token_size = 256,
                                          .stack_size = 256,
                                          .io = {{take_output, &seen}, read_input}});
    th_machine_set_engine(&prog.machine, engine->get != NULL ? engine->get() : NULL);
    uint32_t start = bench_now();
    th_prog_begin(&prog, TH_UNIT_PROGRAM);
    th_prog_feed(&prog, source, length);
    if (th_prog_finish(&prog) != TH_OK || th_prog_run(&prog) != TH_OK) {
        th_print(&(th_output){board_write, NULL}, "%s: error: %s\n", name, prog.error.message);
    }
    report(name, engine->name, "compile", bench_instructions(start, seen.asked));
    report(name, engine->name, "run", bench_instructions(seen.answered, seen.wrote));
    report(name, engine->name, "result", (uint32_t)seen.result);
    const th_instance *instance = th_prog_instance(&prog);
    bool has_code = instance->engine->code_size != NULL;
    report(name, engine->name, "native_size", has_code ? instance->engine->code_size(instance) : 0);
}

void measure_program(const char *name, const char *source, const char *input, size_t reserved) {
    bench_report(name, "bytes", strlen(source));
    for (size_t i = 0; i < sizeof engines / sizeof *engines; i++) {
        measure_on(&engines[i], name, source, input, reserved);
    }
}

void measure_kernel(const char *name, const char *source, const char *input, int (*twin)(int)) {
    measure_program(name, source, input, 0);
    int32_t n = 0;
    th_read_number(input, strlen(input) - 1, &n);
    uint32_t start = bench_work_starts();
    int result = twin(n);
    report(name, "twin", "run", bench_instructions(start, bench_work_ends()));
    report(name, "twin", "result", (uint32_t)result);
}
