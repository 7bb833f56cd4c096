#include "library/library.h"
#include "runtime/services.h"
#include "vm/threader.h"

void th_amend(th_threader *self, th_operation operation, unsigned variant) {
    self->operation = operation;
    self->variant = variant;
    self->last->handler = th_handler(self->handlers, operation, variant);
}

th_cell *th_emit(th_threader *self, th_operation operation, unsigned variant, uintptr_t a,
                 uintptr_t b, uintptr_t c) {
    size_t number = self->cell_count++;
    th_cell *cell = &self->spare;
    if (number < self->cell_capacity) {
        cell = &self->cells[number];
    } else if (number == self->wanted_cell) {
        self->wanted_instruction = self->index;
    }
    cell->a = a;
    cell->b = b;
    cell->c = c;
    self->last = cell;
    self->fresh = 0;
    self->comparison = TH_OP_COUNT;
    th_amend(self, operation, variant);
    return cell;
}

void th_emit_using(th_threader *self, th_operation operation, th_value value, uintptr_t b,
                   uintptr_t c) {
    unsigned variant = value.is_constant ? TH_VARIANT_CONSTANT : 0;
    if (TH_HAS_ACCUMULATOR && !value.is_constant) {
        variant = value.word == self->held ? TH_VARIANT_HELD : 0;
        if (value.word == self->fresh) {
            th_amend(self, self->operation, self->variant | TH_VARIANT_PASSED);
        }
        self->held = value.word;
    }
    th_emit(self, operation, variant, value.word, b, c);
}

void th_emit_service(th_threader *self, th_service *service, uintptr_t values, uintptr_t detail) {
    th_emit(self, TH_DO_SERVICE, 0, values, detail, (uintptr_t)service);
    self->held = 0;
}

void th_push_result(th_threader *self) {
    self->fresh = self->held = self->last->c = th_slot(self, self->depth);
    th_push(self, self->fresh, false);
}

void th_move(th_threader *self, th_value value, uintptr_t address) {
    th_emit_using(self, TH_DO_MOVE, value, 0, address);
    if (TH_HAS_ACCUMULATOR && (!value.is_constant || self->held == address)) {
        self->held = value.is_constant ? 0 : address;
    }
}

uintptr_t th_settle(th_threader *self, unsigned position) {
    th_value *entry = &self->stack[position];
    uintptr_t slot = th_slot(self, position);
    if (entry->is_constant || entry->word != slot) {
        th_move(self, *entry, slot);
        *entry = (th_value){slot, false};
    }
    return slot;
}

void th_settle_range(th_threader *self, unsigned first, unsigned end) {
    for (; first < end; first++) {
        th_settle(self, first);
    }
}

void th_settle_readers(th_threader *self, uintptr_t start, size_t size) {
    for (unsigned position = 0; position < self->depth; position++) {
        const th_value *entry = &self->stack[position];
        if (!entry->is_constant && entry->word - start < size) {
            th_settle(self, position);
        }
    }
}

uintptr_t th_pop_address(th_threader *self) {
    const th_value *top = &self->stack[--self->depth];
    return top->is_constant ? th_settle(self, self->depth) : top->word;
}

void th_store(th_threader *self, uintptr_t address) {
    th_value value = self->stack[--self->depth];
    th_settle_readers(self, address, TH_WORD);
    if (!value.is_constant && value.word == self->fresh) {
        self->held = self->last->c = address;
        self->fresh = 0;
    } else {
        th_move(self, value, address);
    }
}

void th_thread_unary(th_threader *self, th_operation operation) {
    th_emit_using(self, operation, (th_value){th_pop_address(self), false}, 0, 0);
    th_push_result(self);
}

// The service takes what the instruction pops from the top slots, and leaves its result in the
// first. A single value that it only prints can stay where it is.
void th_thread_served(th_threader *self, th_instruction instruction) {
    th_opcode opcode = th_opcode_of(instruction);
#if TH_HAS_FPU_CELLS
    if (th_calls_sqrt(self->body.module, instruction)) {
        th_thread_unary(self, TH_DO_SQRT);
        return;
    }
#endif
    unsigned count = th_pops_of(self->body.module, opcode, th_operand_of(instruction));
    uintptr_t values = 0;
    if (opcode == TH_OP_READ) {
        values = th_variable_address(self, th_operand_of(instruction));
        th_settle_readers(self, values, TH_WORD);
    } else if (th_is(opcode, TH_CLASS_OUTPUT)) {
        values = count != 0 ? th_pop_address(self) : 0;
    } else {
        th_settle_range(self, self->depth - count, self->depth);
        self->depth -= count;
        values = th_slot(self, self->depth);
        th_push(self, values, false);
    }
    th_emit_service(self, th_serve, values, instruction);
}
