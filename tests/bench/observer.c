#include "observer.h"

#include <string.h>

#include "base/literal.h"
#include "harness.h"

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

th_io observe(observation *seen, const char *input) {
    *seen = (observation){.input = input, .next_input = input};
    return (th_io){{take_output, seen}, read_input};
}

void report_run(const observation *seen, const char *name, const char *runner) {
    bench_report_as(bench_instructions(seen->answered, seen->wrote), "%s.%s.run", name, runner);
    bench_report_as((uint32_t)seen->result, "%s.%s.result", name, runner);
}

void measure_twin(const char *name, const char *input, int (*twin)(int)) {
    int32_t n = 0;
    th_read_number(input, strlen(input) - 1, &n);
    observation seen = {0};
    seen.answered = bench_work_starts();
    seen.result = twin(n);
    seen.wrote = bench_work_ends();
    report_run(&seen, name, "twin");
}
