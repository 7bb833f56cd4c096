// Times lines at the prompt, from th_prog_begin to the end of their run, with 1 line loaded and
// with 600. Each kind of line has a new session, and its first line counts as the others do.
#include <string.h>

#include "engines.h"
#include "harness.h"

BENCH_FILE(short_source, "lines_1.prog");
BENCH_FILE(long_source, "lines_600.prog");

enum { LINES = 300, FIRST_NUMBER = 100 };

// In the two texts, ### stands for the line's number. A check is not timed, and leaves that number
// plus 1 in `total` if the line did its work.
typedef struct {
    const char *name;
    const char *line;
    const char *check;
} line_kind;

static const line_kind kinds[] = {
    {"assignment", "total := ### + 1", NULL},
    {"call", "total := add(###, 1)", NULL},
    {"declaration", "integer fresh###", "fresh### := fresh### + ###; total := fresh### + 1"},
    {"function", "function fresh###(x) begin return x + ###; end", "total := fresh###(1)"},
};

static th_prog prog;

static uint32_t enter(const char *form, int number) {
    char line[64];
    size_t length = strlen(form);
    memcpy(line, form, length + 1);
    for (char *mark = line; (mark = strchr(mark, '#')) != NULL;) {
        mark[0] = (char)('0' + number / 100);
        mark[1] = (char)('0' + number / 10 % 10);
        mark[2] = (char)('0' + number % 10);
    }
    uint32_t start = bench_now();
    run_unit(&prog, TH_UNIT_PROMPT, line, length);
    return bench_instructions(start, bench_now());
}

static void check_total(const line_kind *kind, int number) {
    th_argument total = th_integer(0);
    th_instance_get(th_prog_instance(&prog), "total", &total);
    bench_require(total.value == number + 1, kind->line, "the total is wrong");
}

static void measure(const bench_engine *engine, const line_kind *kind, int loaded,
                    const char *source) {
    start_session(&prog, engine, (th_io){0}, 0);
    run_unit(&prog, TH_UNIT_PROGRAM, source, strlen(source));
    for (int number = FIRST_NUMBER; number < FIRST_NUMBER + LINES; number++) {
        bench_report_as(enter(kind->line, number), "%s.%s.%d.%d", engine->name, kind->name, loaded,
                        number);
        require_engine(th_prog_instance(&prog), engine);
        if (kind->check == NULL) {
            check_total(kind, number);
        }
    }
    // These come last, so that they do no work that a timed line has put off.
    for (int number = FIRST_NUMBER; kind->check != NULL && number < FIRST_NUMBER + LINES;
         number++) {
        enter(kind->check, number);
        check_total(kind, number);
    }
}

int main(void) {
    bench_init();
    for (const bench_engine *engine = bench_engines; engine->name != NULL; engine++) {
        for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
            measure(engine, &kinds[i], 1, short_source);
            measure(engine, &kinds[i], 600, long_source);
        }
    }
    return 0;
}
