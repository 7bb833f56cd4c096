#include "cli/command.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/suggestion.h"
#include "support/diagnostic.h"
#include "support/text.h"

typedef struct {
    char **next;
    char **end;
} word_stream;

static const option *find_option(const invocation *call, const char *name, size_t length) {
    th_suggestion search = {.typed = name, .length = length};
    suggestion_consider(&search, "--help", strlen("--help"));
    for (const option *known = call->definition->options; known && known->name; known++) {
        if (strlen(known->name) == length && memcmp(known->name, name, length) == 0) {
            return known;
        }
        if (known->name[1] == '-') {
            suggestion_consider(&search, known->name, strlen(known->name));
        }
    }
    const char *command_name = call->definition->name;
    const char *help = text_format(call->memory, "see 'thimble %s --help'", command_name);
    report_error("%s has no option %.*s; %s", command_name, (int)length, name,
                 suggestion_text(call->memory, &search, help));
    return NULL;
}

// `attached` is the value if it was in the option's own word.
static bool add_option(invocation *call, const option *known, const char *attached,
                       word_stream *words) {
    const char *value = attached;
    if (known->value == NULL) {
        if (attached != NULL) {
            return report_error("%s takes no value", known->name);
        }
        value = "";
    } else if (attached == NULL) {
        if (words->next == words->end) {
            return report_error("%s needs a value: %s", known->name, known->value);
        }
        value = *words->next++;
    }
    VECTOR_PUSH(call->memory, &call->options, (given_option){known->name, value});
    return true;
}

// --name, --name VALUE or --name=VALUE
static bool read_long_option(invocation *call, const char *word, word_stream *words) {
    size_t length = strcspn(word, "=");
    const option *known = find_option(call, word, length);
    return known && add_option(call, known, word[length] ? word + length + 1 : NULL, words);
}

// -x, -xyz, -o VALUE or -oVALUE
static bool read_short_options(invocation *call, const char *word, word_stream *words) {
    for (const char *letter = word + 1; *letter != '\0'; letter++) {
        const option *known = find_option(call, (char[]){'-', *letter}, 2);
        if (known == NULL) {
            return false;
        }
        if (known->value != NULL) {
            return add_option(call, known, letter[1] ? letter + 1 : NULL, words);
        }
        add_option(call, known, NULL, words);
    }
    return true;
}

static void print_wrapped(const char *help) {
    enum { INDENT = 26, WIDTH = 100 };
    for (size_t column = INDENT; *help != '\0'; help += strspn(help, " ")) {
        size_t length = strcspn(help, " ");
        if (column + 1 + length > WIDTH) {
            printf("\n%*s", INDENT, "");
            column = INDENT;
        }
        printf(" %.*s", (int)length, help);
        column += 1 + length;
        help += length;
    }
    putchar('\n');
}

static void print_help(const command *definition, pool *memory) {
    printf("Usage: thimble %s %s\n\n%s\n", definition->name, definition->usage,
           definition->summary);
    for (const option *known = definition->options; known && known->help; known++) {
        const char *form =
            text_format(memory, "%s %s", known->name, known->value ? known->value : "");
        printf("%s  %-24s", known == definition->options ? "\nOptions:\n" : "", form);
        print_wrapped(known->help);
    }
    printf("\nExamples:\n");
    for (const char *line = definition->examples; *line != '\0'; line = strchr(line, '\n') + 1) {
        printf("  %.*s\n", (int)strcspn(line, "\n"), line);
    }
}

static exit_code read_and_run(invocation *call, word_stream words) {
    const command *definition = call->definition;
    for (bool options_ended = false; words.next != words.end;) {
        const char *word = *words.next++;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            VECTOR_PUSH(call->memory, &call->operands, word);
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word, "--help") == 0) {
            print_help(definition, call->memory);
            return EXIT_YES;
        } else if (!(word[1] == '-' ? read_long_option : read_short_options)(call, word, &words)) {
            return EXIT_CANNOT_ANSWER;
        }
    }
    bool too_few = call->operands.count < definition->fewest_operands;
    if (too_few || call->operands.count > definition->most_operands) {
        report_error("too %s operands; usage: thimble %s %s", too_few ? "few" : "many",
                     definition->name, definition->usage);
        return EXIT_CANNOT_ANSWER;
    }
    return definition->run(call);
}

exit_code finish_output(exit_code code) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        report_error("cannot write the output: %s", strerror(errno));
        return EXIT_CANNOT_ANSWER;
    }
    return code;
}

exit_code command_run(const command *definition, int word_count, char **words) {
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    pool memory = {0};
    invocation call = {.definition = definition, .memory = &memory};
    exit_code code = read_and_run(&call, (word_stream){words, words + word_count});
    code = finish_output(code);
    pool_free(&memory);
    return code;
}

const char *operand(const invocation *call, size_t index) {
    return index < call->operands.count ? call->operands.items[index] : NULL;
}

const char *option_value(const invocation *call, const char *name) {
    for (size_t i = call->options.count; i-- > 0;) {
        if (strcmp(call->options.items[i].name, name) == 0) {
            return call->options.items[i].value;
        }
    }
    return NULL;
}

bool option_given(const invocation *call, const char *name) {
    return option_value(call, name) != NULL;
}

static bool find_choice(const char *name, const char *choices, const char *value, size_t length,
                        int *result) {
    const char *choice = choices;
    for (int index = 0;; index++) {
        size_t choice_length = strcspn(choice, "|");
        if (choice_length == length && memcmp(choice, value, length) == 0) {
            *result = index;
            return true;
        }
        if (choice[choice_length] == '\0') {
            return report_error("%s takes %s, not '%.*s'", name, choices, (int)length, value);
        }
        choice += choice_length + 1;
    }
}

bool option_choice(const invocation *call, const char *name, const char *choices, int *result) {
    const char *value = option_value(call, name);
    return value == NULL || find_choice(name, choices, value, strlen(value), result);
}

bool option_choices(const invocation *call, const char *name, const char *choices,
                    unsigned *result) {
    unsigned chosen = 0;
    for (size_t i = 0; i < call->options.count; i++) {
        if (strcmp(call->options.items[i].name, name) != 0) {
            continue;
        }
        const char *value = call->options.items[i].value;
        do {
            size_t length = strcspn(value, ",");
            int index = 0;
            if (!find_choice(name, choices, value, length, &index)) {
                return false;
            }
            chosen |= 1U << index;
            value += length;
        } while (*value++ != '\0');
        *result = chosen;
    }
    return true;
}

bool option_number(const invocation *call, const char *name, size_t least, size_t most,
                   size_t *result) {
    const char *value = option_value(call, name);
    if (value == NULL) {
        return true;
    }
    char *end = NULL;
    unsigned long long number = strtoull(value, &end, 10);
    if (*value < '0' || *value > '9' || *end != '\0' || number < least || number > most) {
        return report_error("%s takes a number from %zu to %zu, not '%s'", name, least, most,
                            value);
    }
    *result = (size_t)number;
    return true;
}
