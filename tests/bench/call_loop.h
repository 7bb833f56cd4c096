// Times calls of the scripts' `add`, as firmware would write them.
#ifndef BENCH_CALL_LOOP_H
#define BENCH_CALL_LOOP_H

#include "harness.h"
#include "thimble.h"

enum { TIMED_CALLS = 1000 };

typedef th_status call_function(th_instance *instance, int32_t function,
                                const th_argument *arguments, size_t count);

// The instructions of all the calls. They include making the arguments, checking the status,
// reading the result, and the loop. It is inline so that a known `call` is called directly.
__attribute__((always_inline)) static inline uint32_t time_calls(th_instance *instance, int32_t add,
                                                                 call_function *call) {
    int32_t sum = 0;
    uint32_t start = bench_now();
    for (int32_t i = 1; i <= TIMED_CALLS; i++) {
        th_argument arguments[] = {th_integer(sum), th_integer(i)};
        if (call(instance, add, arguments, 2) == TH_OK) {
            sum = th_instance_result(instance);
        }
    }
    uint32_t instructions = bench_instructions(start, bench_now());
    bench_require(sum == TIMED_CALLS * (TIMED_CALLS + 1) / 2, "add", "the sum is wrong");
    return instructions;
}

#endif
