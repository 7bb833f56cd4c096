// Giving a th_prog stack code as text. lang/stack_code.c has this.
#ifndef TH_VM_SM_H
#define TH_VM_SM_H

#include "module/sm.h"
#include "vm/machine.h"

// Adds one line, without its line feed, to a unit of TH_UNIT_STACK_CODE. `error` is the th_prog's.
// `text` must not be in the arena.
th_status th_sm_read_line(th_machine *machine, const char *text, size_t length, uint32_t line,
                          th_error *error);

#endif
