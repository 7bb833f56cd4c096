// Measures the kernels of buffers/ and the built-ins for blocks beside C, and loops over parameters
// beside the same loops over global arrays.
#include "buffer_twins.h"
#include "engines.h"
#include "harness.h"

#define KERNEL_FILES(name)                                                                         \
    BENCH_FILE(name##_source, "tests/bench/buffers/" #name ".prog");                               \
    BENCH_FILE(name##_input, "tests/bench/buffers/" #name ".in");
BUFFER_KERNELS(KERNEL_FILES)

#define SPELLED(number) #number
#define BLOCK_PROGRAM(size, command)                                                               \
    "prog integer n, i, sum. byte a[" SPELLED(                                                     \
        size) "], b[len(a)].\n"                                                                    \
              "begin read n; fill(a, 'a'); copy(a[len(a) - 2:], \"OK\"); copy(b, a);\n"            \
              "for i := 1 to n do " command " endfor; write sum + b[len(b) - 1] end"
#define MEASURE_BLOCK(name, command)                                                               \
    measure_kernel(#name, BLOCK_PROGRAM(BLOCK_SIZE, command), "100\n", twin_##name)

// The parameters hide the globals that they are given, so the loop's text is the same.
#define LOOP_PROGRAM(parameters, arguments, loop)                                                  \
    "prog integer n, k, total, v[256], w[256]. byte b[256]. string s[256].\n"                      \
    "function work(" parameters ") integer i, sum. begin " loop "; return sum end\n"               \
    "begin for k := 0 to 255 do b[k] := k * 37 + 11; w[k] := k; append(s, char(b[k])) endfor;\n"   \
    "read n; for k := 1 to n do total := total + work(" arguments ") endfor;\n"                    \
    "write total + v[7] end"
#define MEASURE_LOOP(name, parameters, arguments, loop)                                            \
    measure_program(name "_global", LOOP_PROGRAM("", "", loop), "40\n", 0);                        \
    measure_program(name "_passed", LOOP_PROGRAM(parameters, arguments, loop), "40\n", 0)

static void measure_loops(void) {
    MEASURE_LOOP("sum", "const byte b[]", "b",
                 "for i := 0 to len(b) - 1 do sum := sum + b[i] endfor");
    MEASURE_LOOP("add", "v[], const w[]", "v, w",
                 "for i := 0 to len(v) - 1 do v[i] := v[i] + w[i] endfor");
    MEASURE_LOOP("shift", "w[]", "w",
                 "for i := 1 to len(w) - 1 do w[i - 1] := w[i] endfor; sum := w[0]");
    MEASURE_LOOP("count", "v[], const byte b[]", "v, b",
                 "for i := 0 to len(b) - 1 do v[b[i]] := v[b[i]] + 1 endfor");
    MEASURE_LOOP("scan", "const byte b[]", "b",
                 "while sum < len(b) and b[sum] <> 0 do sum := sum + 1 endwhile");
    MEASURE_LOOP("string", "string s[]", "s",
                 "for i := 0 to len(s) - 1 do sum := sum + s[i] endfor");
}

int main(void) {
    bench_init();
#define MEASURE(name) measure_kernel(#name, name##_source, name##_input, twin_##name);
    BUFFER_KERNELS(MEASURE)
    MEASURE_BLOCK(copy, "copy(b, a)");
    MEASURE_BLOCK(fill, "fill(b, i)");
    MEASURE_BLOCK(find, "sum := sum + find(a, \"OK\")");
    MEASURE_BLOCK(compare, "sum := sum + (a = b)");
    measure_loops();
    return 0;
}
