#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/prog_host.h"
#include "modules/writer.h"
#include "support/diagnostic.h"
#include "support/output_file.h"
#include "tables/image.h"

enum { AS_MODULE, AS_C, AS_CONSOLE_TEXT };

// The input's name, without a folder or an ending.
static const char *script_name(const invocation *call) {
    const char *path = source_is_standard_input(operand(call, 0)) ? "" : operand(call, 0);
    path = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    size_t length = strrchr(path, '.') ? (size_t)(strrchr(path, '.') - path) : strlen(path);
    return length != 0 ? pool_copy_text(call->memory, path, length) : "script";
}

// A file that -o has not named is replaced only if it is a module, or empty.
static bool may_replace(const char *path) {
    char start[sizeof TH_MODULE_MARK] = "";
    struct stat existing;
    FILE *file = stat(path, &existing) == 0 && S_ISREG(existing.st_mode) ? fopen(path, "rb") : NULL;
    size_t length = file != NULL ? fread(start, 1, sizeof start - 1, file) : 0;
    if (file != NULL) {
        fclose(file);
    }
    return length == 0 || strcmp(start, TH_MODULE_MARK) == 0 ||
           report_error("%s is there already, and is no module; to replace it, name it with -o",
                        path);
}

static bool deliver(const invocation *call, int format, text_buffer content) {
    const char *path = option_value(call, "-o");
    if (path == NULL && format == AS_MODULE) {
        path = text_format(call->memory, "%s.thm", script_name(call));
        if (!may_replace(path)) {
            return false;
        }
    }
    if (path != NULL && strcmp(path, "-") != 0) {
        return output_files_write(call->memory, &(output_file){path, content}, 1);
    }
    if (format == AS_MODULE && isatty(STDOUT_FILENO)) {
        return report_error("a module is no text for a terminal; name a file with -o");
    }
    fwrite(content.bytes, 1, content.length, stdout);
    return true;
}

static exit_code build(const invocation *call) {
    hosted_program program = {.wants_module = true};
    int format = AS_MODULE;
    if (!option_choice(call, "--format", "module|c|console", &format)) {
        return EXIT_CANNOT_ANSWER;
    }
    exit_code code = host_open(call, &program);
    code = code == EXIT_YES ? host_compile(call->memory, &program) : code;
    if (code != EXIT_YES) {
        return code;
    }
    text_buffer image;
    if (!image_of_module(call->memory, &program.prog.machine.instance.module, &program.exports,
                         option_given(call, "--strip"), &image)) {
        return EXIT_CANNOT_ANSWER;
    }
    text_buffer content = format == AS_MODULE ? image
                          : format == AS_C
                              ? image_as_c(&image, script_name(call), program.text.name)
                              : image_for_console(&image, "module", version_of_image(image.bytes));
    return deliver(call, format, content) ? EXIT_YES : EXIT_CANNOT_ANSWER;
}

const command build_command = {
    .name = "build",
    .usage = "[FILE]",
    .summary = "compile a program to a module, which a device loads and runs where it lies",
    .examples = "thimble build examples/crc.prog\n"
                "thimble build examples/crc.prog -O2 --strip --format c -o crc_module.c\n"
                "thimble build examples/base.prog --format console\n",
    .options =
        (const option[]){
            {"-o", "FILE", "where to write; by default NAME.thm here, or standard output for text"},
            {"--format", "FORMAT",
             "module (default), c or console: a .thm file, a const array, or text to paste"},
            {"--strip", NULL, "leave out the lines and the names of locals"},
            IMPORTS_OPTION,
            PROGRAM_OPTIONS,
            {0}},
    .most_operands = 1,
    .run = build,
};
