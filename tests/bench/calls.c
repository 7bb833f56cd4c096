// Calls a one-line function from C, in a module and in a session, with 1 line loaded and with 600.
#include <string.h>

#include "call_loop.h"
#include "engines.h"

BENCH_FILE(short_source, "lines_1.prog");
BENCH_FILE(short_module, "lines_1.thm");
BENCH_FILE(long_source, "lines_600.prog");
BENCH_FILE(long_module, "lines_600.thm");

static void measure(th_instance *instance, const bench_engine *engine, const char *holder,
                    int lines) {
    uint32_t instructions =
        time_calls(instance, th_instance_find(instance, "add"), th_instance_call);
    require_engine(instance, engine);
    bench_report_as(instructions, "%s.%s.%d", engine->name, holder, lines);
}

static void measure_both(const bench_engine *engine, int lines, const char *source,
                         const char *module, const char *module_end) {
    static th_instance instance;
    start_instance(&instance, engine, (th_io){0}, module, module_end);
    bench_require(th_instance_run(&instance) == TH_OK, engine->name, instance.error.message);
    measure(&instance, engine, "module", lines);

    static th_prog prog;
    start_session(&prog, engine, (th_io){0}, 0);
    run_unit(&prog, TH_UNIT_PROGRAM, source, strlen(source));
    measure(th_prog_instance(&prog), engine, "session", lines);
}

int main(void) {
    bench_init();
    bench_report("calls", "count", TIMED_CALLS);
    for (const bench_engine *engine = bench_engines; engine->name != NULL; engine++) {
        measure_both(engine, 1, short_source, short_module, short_module_end);
        measure_both(engine, 600, long_source, long_module, long_module_end);
    }
    return 0;
}
