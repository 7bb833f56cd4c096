#include <stdio.h>
#include <string.h>

#include "base/version.h"
#include "cli/commands.h"
#include "cli/suggestion.h"
#include "support/diagnostic.h"

static void print_overview(FILE *stream) {
    fputs("Usage: thimble COMMAND [OPTION...] [OPERAND...]\n"
          "       thimble --help | --version\n\n",
          stream);
    for (const command *const *each = all_commands; *each != NULL; each++) {
        fprintf(stream, "  %-8s %s\n", (*each)->name, (*each)->summary);
    }
    fputs("\n'thimble COMMAND --help' gives a command's options, with examples.\n", stream);
}

static exit_code run_named(const char *name, int word_count, char **words) {
    th_suggestion search = {.typed = name, .length = strlen(name)};
    for (const command *const *each = all_commands; *each != NULL; each++) {
        if (strcmp(name, (*each)->name) == 0) {
            return command_run(*each, word_count, words);
        }
        suggestion_consider(&search, (*each)->name, strlen((*each)->name));
    }
    suggestion_consider(&search, "--help", strlen("--help"));
    suggestion_consider(&search, "--version", strlen("--version"));
    pool memory = {0};
    report_error("there is no command '%s'; %s", name,
                 suggestion_text(&memory, &search, "see 'thimble --help'"));
    pool_free(&memory);
    return EXIT_CANNOT_ANSWER;
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_CANNOT_ANSWER;
    }
    if (asks_for_help(argv[1])) {
        if (argc > 2 && !asks_for_help(argv[2])) {
            return run_named(argv[2], 1, (char *[]){"--help"});
        }
        print_overview(stdout);
        return finish_output(EXIT_YES);
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("thimble " TH_VERSION);
        return finish_output(EXIT_YES);
    }
    return run_named(argv[1], argc - 2, argv + 2);
}
