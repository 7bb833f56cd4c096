// The threaded engine: turns a module into cells in the instance's memory, and runs those.
#ifndef TH_VM_THREADED_H
#define TH_VM_THREADED_H

#include "runtime/instance.h"

#ifdef __cplusplus
extern "C" {
#endif

// Null in the minimal profile.
const th_engine *th_threaded_engine(void);

#ifdef __cplusplus
}
#endif

#endif
