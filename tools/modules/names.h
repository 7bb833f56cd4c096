// The names that a module gives its globals, constants, functions and locals.
#ifndef MODULES_NAMES_H
#define MODULES_NAMES_H

#include "lang/symbols.h"
#include "phases/stack_code.h"
#include "support/source.h"

// A local name follows its function's.
typedef VECTOR(th_module_name) module_names;

// Copies a session's symbols.
module_names module_names_of_symbols(pool *memory, const th_symbols *symbols);

// The image must have loaded. The names point into it.
module_names module_names_of_image(pool *memory, const source *image);

// For code that was assembled from three-address code, which has no constants: those are taken
// from `declared`. Every function of `declared` must be in the code.
module_names module_names_of_code(pool *memory, const stack_code *code,
                                  const module_names *declared);

// The other way, for listings. The names are made printable.
storage_names storage_names_of_module(pool *memory, const module_names *names);

// Reports a name that C could not look up. Only three-address code can have one.
bool module_names_check(pool *memory, const char *file, const module_names *names);

#endif
