// Times a parser that is an image of its own, so the bytes that run are the bytes that are weighed.
// parser_rig.py has QEMU load that image and a list of jobs beside this one.
#include "harness.h"
#include "parser_alone.h"

typedef struct {
    parser_entry *entry; // null after the last job
    const char *text;
    size_t length;
    size_t chunk;
    uint32_t task;
} job;

#define JOBS ((const job *)0x300000)

int main(void) {
    bench_init();
    for (unsigned number = 0; JOBS[number].entry != NULL; number++) {
        const job *next = &JOBS[number];
        uint32_t start = bench_work_starts();
        uint32_t result =
            next->entry(next->text, next->length, next->chunk, (parser_task)next->task);
        bench_report_as(bench_instructions(start, bench_work_ends()), "%u.instructions", number);
        bench_report_as(result, "%u.result", number);
    }
    return 0;
}
