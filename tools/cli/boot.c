// Hands over to the launcher that `make run` uses.
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/home.h"
#include "support/diagnostic.h"
#include "support/text.h"

static exit_code run(const invocation *call) {
    pool *memory = call->memory;
    home found = {0};
    size_t port = 0;
    if (!option_number(call, "--gdb", 1, 65535, &port) || !home_find(memory, &found)) {
        return EXIT_CANNOT_ANSWER;
    }
    VECTOR(const char *) words = {0};
    VECTOR_PUSH(memory, &words, "python3");
    VECTOR_PUSH(memory, &words, text_format(memory, "%s/tools/qemu/launcher.py", found.folder));
    VECTOR_PUSH(memory, &words, text_format(memory, "--tool=%s", found.tool));
    VECTOR_PUSH(memory, &words, text_format(memory, "--images=%s", found.images));
    for (size_t i = 0; i < call->options.count; i++) {
        given_option given = call->options.items[i];
        VECTOR_PUSH(memory, &words, text_format(memory, "%s=%s", given.name, given.value));
    }
    if (operand(call, 0) != NULL) {
        VECTOR_PUSH(memory, &words, "--");
        VECTOR_PUSH(memory, &words, operand(call, 0));
    }
    VECTOR_PUSH(memory, &words, NULL);
    execvp(words.items[0], (char *const *)words.items);
    report_error("boot needs python3, and cannot start it: %s", strerror(errno));
    return EXIT_CANNOT_ANSWER;
}

const command boot_command = {
    .name = "boot",
    .usage = "[BOARD]",
    .summary = "boot a board's image in QEMU, with its console on this terminal",
    .examples = "thimble boot\n"
                "echo 3 | thimble boot --program examples/base.prog\n",
    .options =
        (const option[]){
            {"--program", "FILE", "run this Prog file on the board; exit 0 if it ran cleanly"},
            {"--image", "FILE", "boot this ELF file, not the board's own"},
            {"--serial", "DEVICE", "connect the next port, as QEMU's -serial does; may repeat"},
            {"--qemu", "OPTIONS", "more options for QEMU, such as a -device"},
            {"--gdb", "PORT", "wait for gdb on this local port"},
            {0},
        },
    .most_operands = 1,
    .run = run,
};
