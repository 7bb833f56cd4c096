// What the parts of the threader share.
//
// A load emits nothing: it puts the variable's address, or the constant, on a model of the stack,
// and the cell that uses the entry reads it from there. A result goes to the slot of its stack
// position, unless the next instruction points that cell somewhere better.
#ifndef TH_VM_THREADER_H
#define TH_VM_THREADER_H

#include "runtime/arithmetic.h"
#include "vm/threaded_state.h"

enum {
    TH_HAS_ACCUMULATOR = TH_VARIANT_COUNT > TH_VARIANT_HELD,
    TH_WORD = sizeof(int32_t),
    TH_BLOCK = TH_BLOCK_WORDS * TH_WORD,
};

// An entry of the expression stack, as the threader sees it.
typedef struct {
    uintptr_t word; // where the value will be at run time, or the value itself
    bool is_constant;
} th_value;

typedef struct {
    th_threaded_state *state;
    th_handler_table *handlers;
    int32_t index;
    bool reachable;
    bool counts_steps;

    // For each instruction ahead, the cells that wait for it. For a loop's start, its cell.
    uint32_t *labels;
    uint32_t loop_count;

    th_cell *cells;
    size_t cell_count; // may pass the capacity; the cells are then of no use
    size_t cell_capacity;
    size_t wanted_cell;
    int32_t wanted_instruction; // the one that the wanted cell came from

    th_value *stack;
    unsigned depth;
    uintptr_t slots; // of the stack's positions

    // The last cell.
    th_cell *last;
    th_operation operation;
    unsigned variant;
    th_opcode comparison; // that it makes, or TH_OP_COUNT
    uintptr_t fresh;      // the slot that it writes, if nothing has read that yet; or 0
    uintptr_t held;       // the address whose value it leaves in the accumulator; or 0
    th_cell spare;        // takes the cells that have no room

    uintptr_t variables;
    uintptr_t frame;
    uintptr_t way_back;
    th_body body;
} th_threader;

// thread_values.c: the model of the stack

th_cell *th_emit(th_threader *self, th_operation operation, unsigned variant, uintptr_t a,
                 uintptr_t b, uintptr_t c);

// For a cell that loads a value into the accumulator: picks the variant, and tells the last cell if
// it need not store its result.
void th_emit_using(th_threader *self, th_operation operation, th_value value, uintptr_t b,
                   uintptr_t c);
void th_emit_service(th_threader *self, th_service *service, uintptr_t values, uintptr_t detail);

// Changes the last cell.
void th_amend(th_threader *self, th_operation operation, unsigned variant);

static inline uintptr_t th_slot(const th_threader *self, unsigned position) {
    return self->slots + (uintptr_t)position * TH_WORD;
}

static inline uintptr_t th_variable_address(const th_threader *self, int32_t variable) {
    return self->variables + (uintptr_t)variable * TH_WORD;
}

static inline void th_push(th_threader *self, uintptr_t word, bool is_constant) {
    self->stack[self->depth++] = (th_value){word, is_constant};
}

// Pushes the slot that the last cell writes.
void th_push_result(th_threader *self);

void th_move(th_threader *self, th_value value, uintptr_t address);

// Moves an entry to its own slot, and returns the slot.
uintptr_t th_settle(th_threader *self, unsigned position);

// The same for the positions from `first` up to `end`.
void th_settle_range(th_threader *self, unsigned first, unsigned end);

// Settles the entries that stand for an address in this range, before it is written.
void th_settle_readers(th_threader *self, uintptr_t start, size_t size);

// Pops an entry, and gives an address that holds it.
uintptr_t th_pop_address(th_threader *self);

void th_store(th_threader *self, uintptr_t address);

// For a cell of one operand that has no variant for a constant.
void th_thread_unary(th_threader *self, th_operation operation);

// For an instruction that th_serve does.
void th_thread_served(th_threader *self, th_instruction instruction);

// thread_operators.c

void th_thread_operator(th_threader *self, th_opcode opcode);
void th_thread_swap(th_threader *self);

// thread_arrays.c

void th_thread_item(th_threader *self, th_opcode opcode, int32_t array);
void th_thread_reference(th_threader *self, int32_t array);
void th_thread_text(th_threader *self, th_address op);
void th_thread_slice(th_threader *self, int32_t array);
void th_thread_length(th_threader *self, int32_t string);

// thread_jumps.c

// The cell that counts a step of the budget.
void th_emit_step(th_threader *self);
void th_thread_label(th_threader *self);
void th_thread_jump(th_threader *self, th_opcode opcode, int32_t target);
void th_thread_switch(th_threader *self, int32_t cases);

static inline uintptr_t th_cell_address(const th_threader *self, size_t cell) {
    return (uintptr_t)self->cells + cell * sizeof(th_cell);
}

// thread_functions.c

uintptr_t th_local_address(const th_threader *self, int32_t local);

// Of its th_array.
uintptr_t th_array_address(const th_threader *self, int32_t array);

void th_thread_entry(th_threader *self);
void th_thread_own_array(th_threader *self, uint32_t row);
void th_thread_call(th_threader *self, uint32_t function);
void th_thread_return(th_threader *self, th_value result);

#endif
