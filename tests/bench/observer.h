// Times a kernel by its input and output.
//
// Every kernel starts with a `read` and ends with a `write`. So the first call for input ends the
// way to runnable code, and the first output ends the run.
#ifndef BENCH_OBSERVER_H
#define BENCH_OBSERVER_H

#include "runtime/hardware.h"

typedef struct {
    const char *input;
    const char *next_input;
    uint32_t asked;    // for the first byte of input
    uint32_t answered; // with the last one
    uint32_t wrote;
    int32_t result;
    bool has_result;
} observation;

// Starts an observation afresh. The input is a number and a line feed.
th_io observe(observation *seen, const char *input);

// Reports NAME.RUNNER.run and NAME.RUNNER.result.
void report_run(const observation *seen, const char *name, const char *runner);

// Runs a kernel's twin in C, and reports it as the runner `twin`.
void measure_twin(const char *name, const char *input, int (*twin)(int));

#endif
