// Which values of a function stay on the expression stack, and when the others are loaded.
//
// No instruction moves, so effects and errors keep their order. Only a load may come early: in
// `t = b * c; x = a + t`, a is pushed before b, and then t need not be stored.
#ifndef PHASES_STACK_PLAN_H
#define PHASES_STACK_PLAN_H

#include "phases/flow_graph.h"
#include "phases/loops.h"

typedef struct {
    tac_operand operand;
    uint32_t next; // 1 + an index, or 0
} planned_load;

typedef struct {
    uint32_t first_load; // of those that come before the instruction, as planned_load.next
    uint32_t uses;       // of its result, within the block; NOWHERE if it may be read elsewhere
    bool stays;          // its result is left on the stack
} planned_step;

// The limit of a counted loop, if it is len(array) + offset on the way in.
typedef struct {
    uint32_t array;      // or NO_VARIABLE
    tac_instruction sum; // that adds the offset, or TAC_NOTHING
} measured_limit;

typedef struct {
    planned_step *steps; // by position
    VECTOR(planned_load) loads;

    // Those that end in for_up or for_down. Their limit lies on the stack while they run.
    loop_forest counted;
    measured_limit *limits; // by loop

    const waiting_pushes *pushes; // by position
} stack_plan;

// The function must be tidy. Gives its variables their numbers, up to `variable_count`.
stack_plan stack_plan_of(pool *memory, tac_program *program, tac_function *function,
                         size_t *variable_count);

// stack_limits.c
measured_limit limit_of(const region *area, const tac_loop *loop);

// Whether the instruction is one of the three that end a counted loop.
static inline bool ends_counted_loop(const stack_plan *plan, uint32_t position) {
    uint32_t loop = plan->counted.innermost[position];
    return loop != NOWHERE && position + 3 >= plan->counted.loops.items[loop].end;
}

#endif
