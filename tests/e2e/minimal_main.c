// Compiles and runs each argument as a line at the prompt, and prints its error if it has one.
#include <stdio.h>
#include <string.h>

#include "lang/prog.h"

static void write_output(void *context, const char *bytes, size_t length) {
    fwrite(bytes, 1, length, context);
}

int main(int count, char **lines) {
    static char memory[1 << 14];
    static th_prog prog;
    th_prog_init(&prog, &(th_prog_config){.memory = memory,
                                          .memory_size = sizeof memory,
                                          .token_size = 160,
                                          .stack_size = 64,
                                          .io = {.output = {write_output, stdout}}});
    for (int i = 1; i < count; i++) {
        th_prog_begin(&prog, TH_UNIT_PROMPT);
        th_prog_feed(&prog, lines[i], strlen(lines[i]));
        if (th_prog_run(&prog) != TH_OK) {
            printf("error: %s\n", prog.error.message);
        }
    }
    return 0;
}
