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

// As time_calls, for a handler that takes a number and a packet.
static void measure_buffer(const bench_engine *engine) {
    static const char source[] =
        "prog function add(sum, const byte packet[]) begin return sum + packet[0] end begin end";
    static const uint8_t packet[64] = {3};
    static th_prog prog;
    start_session(&prog, engine, (th_io){0}, 0);
    run_unit(&prog, TH_UNIT_PROGRAM, source, strlen(source));
    th_instance *instance = th_prog_instance(&prog);
    int32_t add = th_instance_find(instance, "add");
    int32_t sum = 0;
    uint32_t start = bench_now();
    for (int32_t i = 0; i < TIMED_CALLS; i++) {
        th_argument arguments[] = {th_integer(sum), th_const_bytes(packet, sizeof packet)};
        if (th_instance_call(instance, add, arguments, 2) == TH_OK) {
            sum = th_instance_result(instance);
        }
    }
    uint32_t instructions = bench_instructions(start, bench_now());
    bench_require(sum == TIMED_CALLS * packet[0], "add", "the sum is wrong");
    require_engine(instance, engine);
    bench_report_as(instructions, "buffer_%s.session.1", engine->name);
}

int main(void) {
    bench_init();
    bench_report("calls", "count", TIMED_CALLS);
    for (const bench_engine *engine = bench_engines; engine->name != NULL; engine++) {
        measure_both(engine, 1, short_source, short_module, short_module_end);
        measure_both(engine, 600, long_source, long_module, long_module_end);
        measure_buffer(engine);
    }
    return 0;
}
