// The memory that an instance of a module takes on a 32-bit device, under the direct engine.
#ifndef MODULES_MEMORY_NEEDS_H
#define MODULES_MEMORY_NEEDS_H

#include "module/module.h"
#include "phases/tac.h"

// In bytes.
typedef struct {
    size_t imports;
    size_t variables;
    size_t arrays;
    size_t stack; // with the engine's state: enough for the main block or any call from C
    size_t total;

    // The functions in progress when the stack is deepest, outermost first. Those of a circle are
    // in no order, after the one by which it is entered.
    number_list chain;

    // For each function that can call itself, directly or not, what each further call of it adds;
    // otherwise 0. `stack` counts one call of each.
    size_t *recursion;
} memory_needs;

// The module must be verified.
memory_needs memory_needs_of(pool *memory, const th_module *module);

#endif
