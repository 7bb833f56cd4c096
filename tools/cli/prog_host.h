// What `compile`, `build`, `run`, `repl` and `send` share: the core's Prog, on this machine.
#ifndef CLI_PROG_HOST_H
#define CLI_PROG_HOST_H

#include "cli/command.h"
#include "modules/imports.h"
#include "modules/names.h"
#include "optimise/optimise.h"
#include "phases/front_end.h"

enum {
    HOST_ARENA_SIZE = 64 << 20,
    HOST_LINE_SIZE = 4096, // and so the longest token
    HOST_PARSER_STACK_SIZE = 4096,
    HOST_HANDLERS = 32, // as on a board with RAM to spare
};

#define LISTED_PASS(name, level) #name ", "
#define PASSES_HELP TAC_PASSES(LISTED_PASS) "or peephole: optimise with only those that are named"

#define PROGRAM_OPTIONS                                                                            \
    {"-O", "LEVEL",                                                                                \
     "0 (default), 1 or 2: the classic translation, or optimised within blocks, or across them"},  \
        {"--passes", "NAMES", PASSES_HELP}, {                                                      \
        "--from", "prog|sm|tac|thm", "what the file holds, if its name and its start do not tell"  \
    }

#define IMPORTS_OPTION                                                                             \
    { "--imports", "FILE", "declarations of the firmware's built-ins: function adc_read(channel)." }

#define UART_OPTION                                                                                \
    {                                                                                              \
        "--uart", "N=PATH",                                                                        \
            "connect the program's port N to a serial port, a socket or a file; may be repeated"   \
    }

// Connects the ports of --uart, until host_ports_close. Before a signal ends the tool, they get
// their settings back, and `restore` is called, unless it is null.
bool host_connect_ports(const invocation *call, void (*restore)(void));

uint32_t host_millis(void *context);
uint32_t host_micros(void *context);

typedef enum { FORM_PROG, FORM_STACK_CODE, FORM_TAC, FORM_MODULE } program_form;

// Starts as {0}, but for the wishes.
typedef struct {
    // Wishes: what to keep on the way, and the level if no -O is given.
    bool wants_tree;
    bool wants_tac;
    bool wants_module; // keep all that C could use, and the names
    bool will_run;     // so a module's imports must be the host's own
    size_t operand;    // the one that names the file
    optimiser_options options;

    source text;
    program_form form;
    bool has_source_lines; // its lines are those of some other file, as comments or in a module
    builtin_rows imports;
    th_hardware hardware;

    syntax_tree tree;
    tac_program tac; // before the optimiser
    tac_program optimized;
    storage_names names;  // of the final code, given a tree or three-address code
    module_names exports; // and the locals; given `wants_module`, or a module
    th_prog prog;         // has the final code, verified
} hosted_program;

// Reads the options, the program's file and the file of --imports.
exit_code host_open(const invocation *call, hosted_program *program);

// Takes it to stack code. The program reads standard input and writes standard output.
exit_code host_compile(pool *memory, hosted_program *program);

// Reports an error at a place as the core gives it, with or without a line and a column.
void host_report_at(const hosted_program *program, th_place place, const char *cause);

// Reports the program's error, and gives the exit code for it.
exit_code host_report(const hosted_program *program);

#endif
