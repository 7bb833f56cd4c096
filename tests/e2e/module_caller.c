// Loads the module that its argument names, as firmware would, and obeys standard input:
//   run | resume | abandon | call NAME VALUE... | set NAME VALUE | get NAME
// A value with a point is a real. Each command prints one line.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "thimble.h"

enum { MOST_ARGUMENTS = 8, BUDGET = 20000 };

static th_instance script;

static const char *scale(th_call *call) {
    float x = 0;
    memcpy(&x, &call->arguments[0], sizeof x);
    x *= (float)call->arguments[1];
    memcpy(&call->result, &x, sizeof x);
    return NULL;
}

static const char *nap(th_call *call) {
    th_instance_pause(call->instance);
    return NULL;
}

static const char *answer(th_call *call) {
    call->result = 42;
    return NULL;
}

static void print_output(void *context, const char *bytes, size_t length) {
    (void)context;
    for (size_t i = 0; i < length; i++) {
        putchar(bytes[i] == '\n' ? ' ' : bytes[i]);
    }
}

static void print_value(th_argument value) {
    if (!th_is_array(value.type)) {
        printf("%c %d\n", value.type, (int)value.value);
        return;
    }
    putchar(value.type);
    for (int32_t i = 0; i < value.value; i++) {
        printf(" %d", th_item_type(value.type) == TH_BYTE ? ((const uint8_t *)value.items)[i]
                                                          : (int)((const int32_t *)value.items)[i]);
    }
    putchar('\n');
}

static th_status obey(const char *command, const char *name, const th_argument *values,
                      size_t count) {
    return strcmp(command, "run") == 0       ? th_instance_run(&script)
           : strcmp(command, "resume") == 0  ? th_instance_resume(&script)
           : strcmp(command, "abandon") == 0 ? th_instance_abandon(&script)
           : strcmp(command, "set") == 0
               ? th_instance_set(&script, name, values[0])
               : th_instance_call(&script, th_instance_find(&script, name), values, count);
}

static void obey_line(char *line) {
    const char *command = strtok(line, " \n");
    const char *name = strtok(NULL, " \n");
    th_argument values[MOST_ARGUMENTS] = {0};
    size_t count = 0;
    for (const char *word = NULL; count < MOST_ARGUMENTS && (word = strtok(NULL, " \n")) != NULL;) {
        values[count++] = strchr(word, '.') != NULL ? th_real(strtof(word, NULL))
                                                    : th_integer((int32_t)strtol(word, NULL, 0));
    }
    bool gets = strcmp(command, "get") == 0;
    th_status status =
        gets ? th_instance_get(&script, name, values) : obey(command, name, values, count);
    if (status == TH_PAUSED) {
        puts("paused");
    } else if (status != TH_OK) {
        printf("%u: %s\n", (unsigned)script.error.place.line, script.error.message);
    } else if (gets) {
        print_value(values[0]);
    } else {
        printf("= %d\n", strcmp(command, "call") == 0 ? (int)th_instance_result(&script) : 0);
    }
}

int main(int argc, char **argv) {
    static uint32_t image[1 << 16];
    static char memory[1 << 20];
    static const th_builtin builtins[] = {
        {"scale(ri)r", 2, scale}, {"nap", 0, nap}, {"abs(r)i", 1, answer}};
    static const th_hardware hardware = {.builtins = builtins, .builtin_count = 3};
    FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL) {
        return 2;
    }
    th_instance_config config = {.module = image,
                                 .module_size = fread(image, 1, sizeof image, file),
                                 .memory = memory,
                                 .memory_size = sizeof memory,
                                 .io = {.output = {print_output, NULL}},
                                 .hardware = &hardware};
    fclose(file);
    if (th_instance_init(&script, &config) != TH_OK ||
        th_instance_set_budget(&script, BUDGET) != TH_OK) {
        puts(script.error.message);
        return 1;
    }
    for (char line[256]; fgets(line, sizeof line, stdin) != NULL;) {
        obey_line(line);
    }
    return 0;
}
