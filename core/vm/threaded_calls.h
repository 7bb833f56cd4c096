// The calls that were in progress when a threaded run failed or was interrupted.
//
// A place in the code is the offset of a cell in the engine's memory, which is never 0. Unwinding
// takes the stack apart, so the run cannot go on afterwards.
#ifndef TH_VM_THREADED_CALLS_H
#define TH_VM_THREADED_CALLS_H

#include "runtime/instance.h"

// The place at which the run stopped.
uint32_t th_unwind_to_call(th_instance *instance);

// From the place that was given last to the call that led there, or 0 if that came from C.
uint32_t th_unwind_to_caller(th_instance *instance, uint32_t place);

// It overwrites the stack, so unwind first.
th_address th_address_of_cell(th_instance *instance, uint32_t place);

#endif
