// Choosing the engine of a th_prog, whose `machine` is its session. lang/session_engine.c has
// these.
#ifndef TH_VM_MACHINE_H
#define TH_VM_MACHINE_H

#include "runtime/instance.h"
#include "vm/builtins.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct th_machine th_machine;

// Null is the engine that it starts with: the threaded one. A choice holds from the next run on.
// What does not fit its engine runs direct. The minimal profile has no choice: it runs all direct.
const th_engine *th_machine_engine(const th_machine *machine);
void th_machine_set_engine(th_machine *machine, const th_engine *engine);

// Stops the run, or the next one. Safe in an interrupt or signal handler.
void th_machine_interrupt(th_machine *machine);

#ifdef __cplusplus
}
#endif

#endif
