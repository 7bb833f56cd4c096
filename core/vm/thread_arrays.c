// Items, lengths and references. Every array has a th_array at a fixed address: among the engine's
// state, or in the frame, as a parameter's two locals are.
#include "vm/threader.h"

static bool is_string(const th_threader *self, int32_t array) {
    return (th_kind_of_array(self->body.module, array) & TH_ARRAY_IS_STRING) != 0;
}

static uint32_t item_shift(const th_threader *self, int32_t array) {
    return th_item_shift(th_kind_of_array(self->body.module, array));
}

void th_thread_item(th_threader *self, th_opcode opcode, int32_t array) {
    bool is_byte = item_shift(self, array) == 0;
    uintptr_t address = th_array_address(self, array);
    if (opcode == TH_OP_LOAD_ITEM) {
        th_operation load = is_byte ? TH_DO_LOAD_BYTE : TH_DO_LOAD_WORD;
        th_value index = {th_pop_address(self), false};
        th_emit_using(self, is_string(self, array) ? TH_DO_LOAD_IN_STRING : load, index, address,
                      0);
        th_push_result(self);
    } else {
        th_operation store = is_byte ? TH_DO_STORE_BYTE : TH_DO_STORE_WORD;
        th_value value = self->stack[--self->depth];
        uintptr_t index = th_pop_address(self);
        th_emit_using(self, is_string(self, array) ? TH_DO_STORE_IN_STRING : store, value, address,
                      index);
    }
}

static void push_constant_reference(th_threader *self, th_array array) {
    th_push(self, array.length, true);
    th_push(self, array.address, true);
}

void th_thread_reference(th_threader *self, int32_t array) {
    uintptr_t address = th_array_address(self, array);
    if (th_is_passed(array) ||
        (th_kind_of_array(self->body.module, array) & TH_ARRAY_IS_LOCAL) != 0) {
        th_push(self, address + offsetof(th_array, length), false);
        th_push(self, address + offsetof(th_array, address), false);
    } else {
        push_constant_reference(self, self->state->arrays[array]);
    }
}

void th_thread_text(th_threader *self, th_address op) {
    size_t length = 0;
    const char *text = th_text_at(self->body.module, op, &length);
    push_constant_reference(
        self, (th_array){(uint32_t)length, th_address_of_items(self->state->run.instance, text)});
}

// The reference takes the slots of the two bounds.
void th_thread_slice(th_threader *self, int32_t array) {
    unsigned first = self->depth - 2;
    th_settle_range(self, first, self->depth);
    th_emit(self, is_string(self, array) ? TH_DO_SLICE_STRING : TH_DO_SLICE, 0,
            th_slot(self, first), th_array_address(self, array), item_shift(self, array));
    self->held = 0;
}

void th_thread_length(th_threader *self, int32_t string) {
    th_emit(self, TH_DO_LENGTH, 0, 0, th_array_address(self, string), 0);
    th_push_result(self);
}
