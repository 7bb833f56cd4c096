// Logs a run for each case on standard input. A case is a line, and then the input's bytes:
//   PARSER LONGEST LEVELS SCRIPT STOP_AT_ERROR OPTIONS LENGTH SPLIT_COUNT SPLIT...
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "parser_log.h"

enum { MOST_SECONDS = 100 }; // for one case, before it counts as endless

// Code that is built with -fsanitize-coverage=trace-pc calls this in each basic block. That
// measures work, however busy the machine is.
static unsigned long long steps;
void count_step(void) __asm__("__sanitizer_cov_trace_pc");
__attribute__((no_sanitize("address", "undefined"))) void count_step(void) {
    steps++;
}

static const char *next_word(void) {
    return strtok(NULL, " \n");
}

static size_t next_size(void) {
    return strtoul(next_word(), NULL, 10);
}

static bool run_case(char *line) {
    const any_parser *api = all_parsers[strtoul(strtok(line, " "), NULL, 10)];
    parser_case given = {.longest = next_size()};
    given.levels = next_size();
    given.script = next_word();
    given.stop_at_error = next_size();
    given.options = next_word();
    given.length = next_size();
    given.split_count = next_size();
    long *splits = calloc(given.split_count, sizeof *splits);
    char *data = malloc(given.length + 1);
    bool is_whole =
        splits != NULL && data != NULL && fread(data, 1, given.length, stdin) == given.length;
    if (is_whole) {
        for (size_t i = 0; i < given.split_count; i++) {
            splits[i] = strtol(next_word(), NULL, 10);
        }
        given.splits = splits;
        given.data = data;
        alarm(MOST_SECONDS);
        log_parser(api, &given, stdout);
    }
    free(data);
    free(splits);
    return is_whole && fflush(stdout) == 0;
}

int main(void) {
    char *line = NULL;
    size_t size = 0;
    bool is_fine = true;
    while (is_fine && getline(&line, &size, stdin) > 0) {
        is_fine = run_case(line);
    }
    free(line);
    fprintf(stderr, "%llu\n", steps);
    return !is_fine;
}
