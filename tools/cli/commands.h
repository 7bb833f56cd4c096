// The subcommands, in the order that help lists them. Each is defined in the file of its name.
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/command.h"

// clang-format off
#define COMMANDS(X) \
    /* Automata */ \
    X(regex) \
    X(fa) \
    X(equiv) \
    X(match) \
    /* Grammars */ \
    X(grammar) X(scan) X(parse) X(gen) X(pack) \
    X(lex) X(yacc) \
    /* Prog */ \
    X(compile) X(build) X(run) X(repl) X(send) X(plain) \
    /* The installed files */ \
    X(boot) X(home)
// clang-format on

#define DECLARE_COMMAND(name) extern const command name##_command;
COMMANDS(DECLARE_COMMAND)
#undef DECLARE_COMMAND

extern const command *const all_commands[]; // ends with null

#endif
