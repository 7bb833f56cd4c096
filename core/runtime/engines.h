// The engines that run a module where it lies.
#ifndef TH_RUNTIME_ENGINES_H
#define TH_RUNTIME_ENGINES_H

#include "runtime/instance.h"

#ifdef __cplusplus
extern "C" {
#endif

// Takes no RAM for code.
const th_engine *th_direct_engine(void);

// The same, but prints each instruction, with the stack before it, on the program's output.
const th_engine *th_tracing_engine(void);

#ifdef __cplusplus
}
#endif

#endif
