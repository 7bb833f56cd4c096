// Uses two generated parsers and a matcher side by side. test_gen.py builds it as C and as C++.
// `first` parses the first argument a byte at a time, and `second` parses the second one whole.
#include <stdio.h>
#include <string.h>

#include "digits.h"
#include "first.h"
#include "second.h"

enum { LONGEST_TOKEN = 16, LEVELS = 20 };

static void write_out(void *context, const char *bytes, size_t length) {
    (void)context;
    fwrite(bytes, 1, length, stdout);
}

static th_status print_action(void *context, unsigned action, const char *text, size_t length) {
    printf("%s%s %.*s\n", (const char *)context, first_action_name(action), (int)length, text);
    return TH_OK;
}

int main(int argc, char **argv) {
    static char first_memory[FIRST_MEMORY_SIZE(LONGEST_TOKEN, LEVELS)];
    static char second_memory[SECOND_MEMORY_SIZE(LONGEST_TOKEN, LEVELS)];
    static char mark[] = "@";
    static th_parser_config first_config, second_config;
    first_config.on_action = print_action;
    first_config.context = mark;
    first_config.memory = first_memory;
    first_config.memory_size = sizeof first_memory;
    second_config.memory = second_memory;
    second_config.memory_size = sizeof second_memory;
    first_config.longest_token = second_config.longest_token = LONGEST_TOKEN;
    first_parser first;
    second_parser second;
    if (argc != 3 || first_init(&first, &first_config) != TH_OK ||
        second_init(&second, &second_config) != TH_OK) {
        return 2;
    }
    second_feed(&second, argv[2], strlen(argv[2]));
    for (const char *next = argv[1]; *next != '\0'; next++) {
        first_feed(&first, next, 1);
    }
    th_output output = {write_out, NULL};
    if (first_finish(&first) != TH_OK) {
        first_explain(&first, &output);
    }
    printf("|%d %d", second_finish(&second) == TH_OK, digits_matches(argv[2], strlen(argv[2])));
    return 0;
}
