// The names that a module gives its globals, constants, functions and locals.
#ifndef MODULES_NAMES_H
#define MODULES_NAMES_H

#include "lang/symbols.h"
#include "support/pool.h"

// A local name follows its function's.
typedef VECTOR(th_module_name) module_names;

// Copies the compiler's symbols.
module_names module_names_of_symbols(pool *memory, const th_symbols *symbols);

#endif
