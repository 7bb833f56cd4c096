// Threaded code: what the threader writes and an interpreter runs.
//
// Every variable, local and stack entry has a fixed address, so one cell does the work of several
// instructions. A function saves its own frame around a call that may lead back to it.
#ifndef TH_VM_CELLS_H
#define TH_VM_CELLS_H

#include <stddef.h>
#include <stdint.h>

#include "runtime/engine.h"
#include "vm/operations.h"

typedef enum {
#define TH_OPERATION(name) TH_DO_##name,
    TH_OPERATIONS(TH_OPERATION)
#undef TH_OPERATION
} th_operation;

// In this order, one Thumb-2 instruction loads the operands and jumps to the handler.
typedef struct {
    uintptr_t a;
    uintptr_t b;
    uintptr_t c;
    volatile uintptr_t handler; // a break overwrites it, so no cell has to poll
} th_cell;

// This lies among a frame's 32-bit words, also where a pointer is wider.
typedef struct __attribute__((packed, aligned(4), may_alias)) {
    const th_cell *cell;
} th_way_back;

enum { TH_BLOCK_WORDS = 4 }; // what SAVE, RESTORE and CLEAR handle at a time

// The state of a run. The assembly core knows this layout.
typedef struct {
    int32_t *stack;       // saved frames and local arrays; grows down
    int32_t *stack_mark;  // the lowest that it has been
    int32_t *stack_limit; // the lowest that it may be
    const th_cell *after; // the cell after the one that ended the run
    th_instance *instance;
} th_run;

// Returns null, th_suspended, or the cause of a run-time error.
typedef const char *th_service(int32_t *values, uint32_t detail, th_instance *instance);

extern const char th_at_break[];

// Returns null after HALT, th_at_break after BREAK, or as a service does. It can go on from any
// cell that a jump leads to or that follows a service: the accumulator holds nothing there.
const char *th_interpret(th_run *run, const th_cell *cell);

// th_handlers gives a table, and th_handler what a cell holds for one of its entries.
#if TH_THUMB2_INTERPRETER

typedef const uint16_t th_handler_table[TH_VARIANT_COUNT]; // offsets from th_interpret
extern th_handler_table th_handler_offsets[];

#define th_handlers() th_handler_offsets
#define TH_HANDLER(table, operation, variant)                                                      \
    ((uintptr_t)th_interpret + (table)[operation][variant])

#else

#if TH_IS_CORTEX_M
typedef int16_t th_handler_offset;
#else
typedef int32_t th_handler_offset; // an instrumented interpreter can be long
#endif

typedef const struct {
    const void *base;
    th_handler_offset offsets[TH_DO_BREAK + 1][TH_VARIANT_COUNT];
} th_handler_table;

#define th_handlers() ((th_handler_table *)th_interpret(NULL, NULL))
#define TH_HANDLER(table, operation, variant)                                                      \
    ((uintptr_t)(table)->base + (table)->offsets[operation][variant])

#endif

static inline uintptr_t th_handler(th_handler_table *handlers, th_operation operation,
                                   unsigned variant) {
    return TH_HANDLER(handlers, operation, variant % TH_VARIANT_COUNT);
}

#endif
