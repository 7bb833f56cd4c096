// What can be done with a loaded instance. thimble.h shows how these go together.
#ifndef TH_RUNTIME_CALLS_H
#define TH_RUNTIME_CALLS_H

#include "runtime/instance.h"

#ifdef __cplusplus
extern "C" {
#endif

// Calls. Each gives TH_OK, TH_PAUSED, TH_RUN_ERROR or TH_INTERRUPTED once the script has run.
// While one is in progress or paused, another gives TH_BUSY and harms nothing.

// Runs the main block. The globals keep the values that they have.
th_status th_instance_run(th_instance *instance);

// A function's handle, which lasts as long as its module. Negative if there is none.
int32_t th_instance_find(const th_instance *instance, const char *name);

// The arguments are copied. A buffer must last until the call ends or is abandoned.
// TH_BAD_CALL if the handle is none, or the arguments are not those that the function takes.
th_status th_instance_call(th_instance *instance, int32_t function, const th_argument *arguments,
                           size_t count);

// What the last call that ended with TH_OK returned.
static inline int32_t th_instance_result(const th_instance *instance) {
    return instance->result;
}

// Pausing

// Each call or resume gives TH_PAUSED after about that many loop turns and calls. 0 is no budget.
// It may make the engine's code again. If that has no room, the old budget stays.
th_status th_instance_set_budget(th_instance *instance, uint32_t steps);

// These two give TH_BAD_CALL if no call is paused.
th_status th_instance_resume(th_instance *instance);
th_status th_instance_abandon(th_instance *instance);

// Make the call in progress give TH_PAUSED, or end with TH_INTERRUPTED. Both are safe in a
// built-in, and in an interrupt, a signal handler or a task of higher priority on the same
// processor. They do nothing when no call is in progress. A paused call is interrupted when it is
// resumed.
th_status th_instance_pause(th_instance *instance);
th_status th_instance_interrupt(th_instance *instance);

// Globals. Both give TH_BAD_CALL if there is no such name.

// A variable, an array or a constant. An array's items are the script's own, not a copy. A table is
// read-only, and so is a string, which comes as the bytes that it has now.
// It works between calls, and while one is paused.
th_status th_instance_get(th_instance *instance, const char *name, th_argument *value);

// A variable, or the first items of an array, from a value of its type. A byte takes an integer,
// and a string takes bytes. It works between calls only: an engine may keep what it knows of a
// global across a pause.
th_status th_instance_set(th_instance *instance, const char *name, th_argument value);

// The bytes of its memory that the engine's code takes. The direct engine makes none.
size_t th_instance_code_size(const th_instance *instance);

// Private: calls.c

// Runs the main block of an idle instance, but ends it at once if `*stops` is true by then.
th_status th_instance_run_unless(th_instance *instance, const volatile bool *stops);

// The same for a function, with arguments that fit it. `stops` may be null.
th_status th_instance_call_unless(th_instance *instance, uint32_t function,
                                  const th_argument *arguments, size_t count,
                                  const volatile bool *stops);

// th_instance_resume, for a call that is known to be paused.
th_status th_instance_go_on(th_instance *instance);

// TH_OK once it is idle, or else the error that says why it cannot take a call.
th_status th_instance_get_ready(th_instance *instance);

// Has the engine make all its code.
th_status th_instance_prepare(th_instance *instance);

#ifdef __cplusplus
}
#endif

#endif
