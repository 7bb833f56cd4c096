#include "cli/commands.h"
#include "cli/event_loop.h"
#include "runtime/engines.h"
#include "serial/host_ports.h"

enum { INTERPRETER, DIRECT };

static exit_code run(const invocation *call) {
    hosted_program program = {.will_run = true};
    int engine = INTERPRETER;
    if (!option_choice(call, "--engine", "interpreter|direct", &engine)) {
        return EXIT_CANNOT_ANSWER;
    }
    exit_code code = host_open(call, &program);
    code = code == EXIT_YES ? host_compile(call->memory, &program) : code;
    if (code != EXIT_YES) {
        return code;
    }
    if (!host_connect_ports(call, NULL)) {
        return EXIT_CANNOT_ANSWER;
    }
    th_machine_set_engine(&program.prog.machine, engine == DIRECT ? th_direct_engine() : NULL);
    code = run_with_handlers(call->memory, &program);
    host_ports_close();
    return code;
}

const command run_command = {
    .name = "run",
    .usage = "[FILE]",
    .summary = "run a .prog, .sm, .tac or .thm file here, with the core that the boards run",
    .examples = "echo 3 | thimble run examples/base.prog\n"
                "thimble run examples/base.sm\n"
                "thimble run -O2 examples/crc.prog\n"
                "thimble build examples/crc.prog -o - | thimble run --engine direct\n",
    .options =
        (const option[]){
            {"--engine", "ENGINE",
             "interpreter (default) or direct: thread the code first, or run it where it lies"},
            UART_OPTION,
            PROGRAM_OPTIONS,
            {0}},
    .most_operands = 1,
    .run = run,
};
