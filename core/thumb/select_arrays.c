// Array items: a check unless the index's range makes it needless, then indexed addressing.
#include "thumb/parts.h"

// Returns the index's register.
static unsigned use_index(th_translator *self, th_operand *index, int32_t length) {
    unsigned rm = th_thumb_use(self, &index->at);
    if (index->range.low < 0 || index->range.high >= length) {
        if (!th_thumb_is_guarded(self)) {
            uint32_t held = self->held;
            th_thumb_compare(self, rm, &(th_location){TH_AT_CONSTANT, length});
            th_thumb_exit(self, TH_IF_HS, TH_EXIT_INDEX_OUT_OF_RANGE);
            self->held = held;
        }
        th_range_narrow(&index->range, TH_OP_EQ, &(th_range){0, length - 1});
        th_thumb_learn(self, &index->at, &index->range);
    }
    return rm;
}

// If the last instruction made the index by adding a constant, takes that back.
// Returns the constant, which then goes into the array's address.
static int32_t take_in_addend(th_translator *self, unsigned *rm) {
    th_last_result *last = self->last;
    if (last->end != self->assembler->here || last->rd != *rm ||
        (self->region->homes >> *rm & 1) != 0 || !th_is_sum((th_thumb_operation)last->operation)) {
        return 0;
    }
    self->assembler->here -= th_encoding_size(last->encoding);
    last->end = 0;
    self->held &= ~(1U << *rm);
    self->held |= 1U << last->rn & ~self->region->homes; // what is held may be overwritten
    *rm = last->rn;
    return last->operation == TH_THUMB_ADD ? last->right : -last->right;
}

static bool is_local(const th_array_row *array) {
    return (th_array_kind(array) & TH_ARRAY_IS_LOCAL) != 0;
}

// Only a global array can be given `moved`.
static unsigned use_address(th_translator *self, const th_array_row *array, uint32_t moved) {
    uint32_t offset = th_array_offset(array);
    return is_local(array)
               ? th_thumb_use(self, &(th_location){TH_AT_ARRAY, (int32_t)offset})
               : th_thumb_use_constant(self, self->job->arrays_address + offset + moved);
}

// Thumb-1 cannot shift an index as it uses it.
static unsigned scale(th_translator *self, unsigned rm) {
    unsigned scaled = (self->held >> rm & 1) != 0 ? rm : th_thumb_take(self);
    th_thumb_try_immediate(self, TH_THUMB_LSL, scaled, rm, 2);
    return scaled;
}

// The register that is stored, or loaded.
static unsigned item_register(th_translator *self, th_thumb_access access, unsigned rm) {
    if (access == TH_THUMB_STR || access == TH_THUMB_STRB) {
        return th_thumb_use(self, &self->stack[self->depth + 1].at);
    }
    unsigned rt = th_thumb_destination(self, rm, 0);
    th_operand *item = th_thumb_push_register(self, rt);
    if (access == TH_THUMB_LDRB) {
        th_thumb_bound(item, 0, UINT8_MAX);
    }
    return rt;
}

void th_thumb_select_item(th_translator *self, th_opcode opcode) {
    const th_array_row *array = th_thumb_array(self, self->index);
    int32_t length = (int32_t)array->length;
    unsigned shift = (th_array_kind(array) & TH_ARRAY_OF_BYTES) != 0 ? 0 : 2;
    th_thumb_access access = shift == 0 ? TH_THUMB_LDRB : TH_THUMB_LDR;
    if (opcode == TH_OP_STORE_ITEM) {
        access = shift == 0 ? TH_THUMB_STRB : TH_THUMB_STR;
        th_thumb_pop(self);
    }
    th_operand *index = th_thumb_pop(self);
    uint32_t item = (uint32_t)index->at.number;
    if (index->at.kind == TH_AT_CONSTANT && item < (uint32_t)length &&
        item < (th_is_thumb2(self) ? 1024U : 32U)) {
        unsigned rn = use_address(self, array, 0);
        unsigned rt = item_register(self, access, rn);
        th_thumb_emit(self, th_encode_access(self->thumb2, access, rt, rn, item << shift));
        return;
    }
    unsigned rm = use_index(self, index, length);
    uint32_t moved = is_local(array) ? 0 : (uint32_t)take_in_addend(self, &rm) << shift;
    if (shift != 0 && !th_is_thumb2(self)) {
        rm = scale(self, rm);
        shift = 0;
    }

    unsigned rn = use_address(self, array, moved);
    unsigned rt = item_register(self, access, rm);
    th_thumb_emit(self, th_encode_indexed(self->thumb2, access, rt, rn, rm, shift));
}
