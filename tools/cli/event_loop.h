// Running a program on this machine: its main block, and then its handlers until none is left.
#ifndef CLI_EVENT_LOOP_H
#define CLI_EVENT_LOOP_H

#include "cli/prog_host.h"

// The program must have compiled. Reports each error, and gives the exit code.
exit_code run_with_handlers(pool *memory, hosted_program *program);

#endif
