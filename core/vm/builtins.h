// Functions written in C that programs can call, and what the standard ones need from a board.
// This header gathers them under the path that firmware knows.
#ifndef TH_VM_BUILTINS_H
#define TH_VM_BUILTINS_H

#include "library/library.h"
#include "module/imports.h"
#include "runtime/hardware.h"

#endif
