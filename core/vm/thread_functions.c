// Frames, calls and returns.
#include "vm/threader.h"

// Blocks of four words may reach past a frame's last live word. A call always passes one word, and
// the room before TH_FRAME_START takes that where there is no parameter.
enum { PADDING = TH_BLOCK - TH_WORD };

size_t th_frame_size(const th_module *module, uint32_t function) {
    const th_function *row = th_function_at(module, function);
    size_t words = th_locals_of(row) + th_depth_of(row) +
                   (row != &module->main ? th_parameters_of(module, function) : 0);
    size_t size = TH_FRAME_START + words * TH_WORD + sizeof(th_way_back) + PADDING;
    th_op op;
    for (th_address address = row->start;
         module->array_count != 0 && th_op_at(module, address, &op) &&
         op.steps[0].opcode == TH_OP_RES_ARRAY;
         address = th_address_after(address, op.size)) {
        size += sizeof(th_array);
    }
    return size;
}

uintptr_t th_local_address(const th_threader *self, int32_t local) {
    uintptr_t address = self->frame + (uintptr_t)local * TH_WORD;
    return address < self->way_back ? address : address + sizeof(th_way_back);
}

uintptr_t th_array_address(const th_threader *self, int32_t array) {
    const th_body *body = &self->body;
    if (th_is_passed(array)) {
        return th_local_address(self, (int32_t)th_local_of_passed(array));
    }
    uint32_t from_end = body->first_array + body->array_count - (uint32_t)array;
    return (th_array_kind(&body->module->arrays[array]) & TH_ARRAY_IS_LOCAL) != 0
               ? self->slots - from_end * sizeof(th_array)
               : (uintptr_t)&self->state->arrays[array];
}

void th_thread_entry(th_threader *self) {
    const th_body *body = &self->body;
    self->frame = self->state->functions[body->number].frame;
    self->way_back = self->frame + (uintptr_t)body->parameters * TH_WORD;
    uintptr_t locals = self->way_back + sizeof(th_way_back);
    uintptr_t arrays = locals + (uintptr_t)body->locals * TH_WORD;
    self->slots = arrays + body->array_count * sizeof(th_array);
    self->reachable = true;
    if (self->counts_steps) {
        th_emit_step(self);
    }
    for (uintptr_t block = locals; block < arrays; block += TH_BLOCK) {
        th_emit(self, TH_DO_CLEAR, 0, block, 0, 0);
    }
}

// `values` is the th_array to fill in.
static const char *new_array(int32_t *values, uint32_t row, th_instance *instance) {
    th_run *run = &th_threaded_state_of(instance)->run;
    const th_array_row *array = &instance->module.arrays[row];
    size_t words = th_array_bytes(array) / TH_WORD;
    if (words > (size_t)(run->stack - run->stack_limit)) {
        return th_stack_overflow;
    }
    run->stack -= words;
    if (run->stack < run->stack_mark) {
        run->stack_mark = run->stack;
    }
    for (size_t i = 0; i < words; i++) {
        run->stack[i] = 0;
    }
    const char *items = (char *)run->stack + th_header_bytes(array);
    *(th_array *)values = (th_array){array->length, th_address_of_items(instance, items)};
    return NULL;
}

static const char *drop_arrays(int32_t *values, uint32_t bytes, th_instance *instance) {
    (void)values;
    th_threaded_state_of(instance)->run.stack += bytes / TH_WORD;
    return NULL;
}

void th_thread_own_array(th_threader *self, uint32_t row) {
    th_emit_service(self, new_array, th_array_address(self, (int32_t)row), row);
}

// Returns the end of what it saved.
static uintptr_t save_frame(th_threader *self, unsigned first_argument) {
    // Parameters are written in order, so an argument must not stand for an earlier one.
    for (unsigned position = first_argument; position < self->depth; position++) {
        if (self->stack[position].word - self->frame <
            (uintptr_t)(position - first_argument) * TH_WORD) {
            th_settle(self, position);
        }
    }
    uintptr_t block = self->frame;
    for (; block < th_slot(self, first_argument); block += TH_BLOCK) {
        th_emit(self, TH_DO_SAVE, 0, block, 0, 0);
    }
    return block;
}

void th_thread_call(th_threader *self, uint32_t function) {
    th_threaded_function *callee = &self->state->functions[function];
    unsigned count = th_parameters_of(self->body.module, function);
    unsigned first = self->depth - count;

    // The callee may change a global that was loaded earlier. Arguments are passed before that.
    self->depth = first;
    th_settle_readers(self, self->variables, self->body.module->needs.variables * TH_WORD);
    self->depth += count;

    // Only a call within the group can lead back here, and use this frame again.
    bool may_return_here = callee->group == self->state->functions[self->body.number].group;
    uintptr_t saved_end = may_return_here ? save_frame(self, first) : self->frame;

    for (unsigned i = 0; i + 1 < count; i++) {
        th_move(self, self->stack[first + i], callee->frame + (uintptr_t)i * TH_WORD);
    }
    th_value last = count == 0 ? (th_value){0, true} : self->stack[self->depth - 1];
    th_emit_using(self, TH_DO_CALL, last, callee->frame + (uintptr_t)count * TH_WORD - TH_WORD,
                  (uintptr_t)callee->cells);
    if (function > self->body.number && self->last != &self->spare) {
        callee->waiting = self->last;
    }

    self->depth = first;
    if (!may_return_here) {
        th_emit(self, TH_DO_RESULT, 0, 0, 0, 0);
    }
    while (saved_end != self->frame) {
        th_emit(self, TH_DO_RESTORE, 0, saved_end -= TH_BLOCK, 0, th_slot(self, first));
    }
    th_push_result(self);
}

void th_thread_return(th_threader *self, th_value result) {
    if (self->body.array_bytes != 0) {
        th_emit_service(self, drop_arrays, 0, self->body.array_bytes);
    }
    th_emit_using(self, TH_DO_RETURN, result, self->way_back, 0);
    self->reachable = false;
}
