// The optimiser. It changes neither a program's output, nor its first run-time error, nor that
// error's line; and the globals end with the same values. A program that `is_module` also keeps
// every function, and its globals have the same values after an error or in a built-in's pause.
#ifndef OPTIMISE_OPTIMISE_H
#define OPTIMISE_OPTIMISE_H

#include "phases/stack_code.h"

// clang-format off
#define TAC_PASSES(X) \
    /* name         least level */ \
    X(constants,    1) \
    X(identities,   1) \
    X(strength,     1) \
    X(dag,          1) \
    X(expressions,  2) \
    X(coalescing,   1) \
    X(copies,       1) \
    X(dead,         1) \
    X(jumps,        1) \
    X(unreachable,  1) \
    X(inversion,    2) \
    X(inlining,     2) \
    X(invariants,   2) \
    X(induction,    2)
// clang-format on

#define PASS_NUMBER(name, level) PASS_##name,
typedef enum { TAC_PASSES(PASS_NUMBER) PASS_peephole, PASS_COUNT } pass_number;
#undef PASS_NUMBER

#define PASS_CHOICE(name, level) #name "|"
#define PASS_CHOICES TAC_PASSES(PASS_CHOICE) "peephole"

// One line that a pass took out or put in. A line that it rewrote is both.
typedef struct {
    bool is_added;
    union {
        tac_instruction instruction;
        stack_instruction stack; // of the peephole pass
    };
} line_change;

// One run of a pass that changed something.
typedef struct {
    pass_number pass;
    const char *function; // null for the main block, and for the peephole pass
    VECTOR(line_change) lines;
} pass_record;

typedef VECTOR(pass_record) pass_history;

typedef struct {
    int level;             // 1 works within blocks, and 2 across them
    unsigned passes;       // bit n allows pass n
    pass_history *history; // or null
} optimiser_options;

const char *pass_name(pass_number number);

void optimise(tac_program *program, const optimiser_options *options);

// peephole.c
void optimise_stack_code(pool *memory, stack_code *code, const optimiser_options *options);

#endif
