// A verified module as one numbered stream, which is how .sm text has it: a `res` for the
// variables, the global arrays, each function from `function` to `end_function`, the main block.
#ifndef TH_MODULE_LISTING_H
#define TH_MODULE_LISTING_H

#include "module/module.h"

// Starts as {module}.
typedef struct {
    const th_module *module;

    // The instruction at hand. A target is a th_address, and res_array has its row.
    uint32_t number; // from 1
    th_step step;
    bool is_code;       // an op stands for it, which is the only case for the next two
    th_address address; // of that op
    uint32_t depth;     // of the stack before it
    uint32_t function;
    uint32_t own_arrays; // added to the row of one of that function's arrays, gives its number

    enum { TH_WALK_START, TH_WALK_ARRAYS, TH_WALK_HEADING, TH_WALK_LOCALS, TH_WALK_OPS } stage;
    uint32_t next; // array, or step of the op
    th_op op;
} th_walk;

// False after the last.
bool th_walk_on(th_walk *walk);

bool th_has_reals(const th_module *module);

// Finds the numbers that operands stand for. Without `numbers`, each takes a walk.
typedef struct {
    const th_module *module;
    uint32_t *numbers;
} th_listing;

// How many numbers it takes.
size_t th_listing_size(const th_module *module);
th_listing th_indexed_listing(const th_module *module, uint32_t *numbers);

// The number of the instruction that a target, an array or a function stands for.
uint32_t th_number_of(const th_listing *listing, th_operand_kind kind, uint32_t operand);

#endif
