// Items, lengths and slices: a check unless what is known makes it needless, then the access.
#include "thumb/parts.h"

// A string's length is the word before its bytes.
static void load_length(th_translator *self, unsigned rt, unsigned items) {
    if (th_is_thumb2(self)) {
        th_thumb_emit(self, th_encode_word_before(rt, items));
    } else {
        th_thumb_try_immediate(self, TH_THUMB_SUB, rt, items, 4);
        th_thumb_emit(self, th_encode_access(false, TH_THUMB_LDR, rt, rt, 0));
    }
}

th_condition th_thumb_test_length(th_translator *self, const th_operand *value,
                                  const th_array_place *array, int32_t margin) {
    if (th_range_is_within(&value->range, &array->length, margin)) {
        return TH_NEVER;
    }
    th_registers held = self->held;
    th_location length = array->size;
    if (array->is_string) {
        unsigned items = th_thumb_use(self, &array->items);
        length = (th_location){TH_AT_REGISTER, (int32_t)th_thumb_own(self, items)};
        load_length(self, (unsigned)length.number, items);
    }
    bool is_mirrored = value->at.kind == TH_AT_CONSTANT;
    th_thumb_compare(self, th_thumb_use(self, is_mirrored ? &length : &value->at),
                     is_mirrored ? &value->at : &length);
    self->held = held;
    if (is_mirrored) {
        return margin != 0 ? TH_IF_LS : TH_IF_LO;
    }
    return margin != 0 ? TH_IF_HS : TH_IF_HI;
}

static void require_within(th_translator *self, const th_operand *value,
                           const th_array_place *array, int32_t margin) {
    th_condition outside = th_thumb_test_length(self, value, array, margin);
    if (outside != TH_NEVER) {
        th_thumb_exit(self, outside, TH_EXIT_INDEX_OUT_OF_RANGE);
    }
}

// Returns the index's register.
static unsigned use_index(th_translator *self, th_operand *index, const th_array_place *array) {
    unsigned rm = th_thumb_use(self, &index->at);
    if (!th_range_is_within(&index->range, &array->length, 1)) {
        th_range learnt = th_thumb_range_of(self, &index->at); // while the index has waited
        th_range_narrow(&index->range, TH_OP_EQ, &learnt);
        if (!th_thumb_is_guarded(self, &index->range, array)) {
            require_within(self, &(th_operand){{TH_AT_REGISTER, (int32_t)rm}, index->range}, array,
                           1);
        }
        index->range.low = index->range.low < 0 && index->range.high >= 0 ? 0 : index->range.low;
        th_range_narrow(&index->range, TH_OP_LT, &array->length);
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
    self->held &= ~th_bit_of(*rm);
    self->held |= 1U << last->rn & ~self->region->homes; // what is held may be overwritten
    *rm = last->rn;
    return last->operation == TH_THUMB_ADD ? last->right : -last->right;
}

// Thumb-1 cannot shift an index as it uses it.
static unsigned scale(th_translator *self, unsigned rm) {
    unsigned scaled = th_thumb_own(self, rm);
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
        item->range = (th_range){.high = UINT8_MAX};
    }
    return rt;
}

// The FPU's register from which the item is stored, or to which it is loaded. TH_NO_HOME if one of
// the core's does as well.
static int real_item_register(th_translator *self, th_thumb_access access) {
    if (!th_has_fpu(self) || access == TH_THUMB_LDRB || access == TH_THUMB_STRB) {
        return TH_NO_HOME;
    }
    if (access == TH_THUMB_STR) {
        const th_location *value = &self->stack[self->depth + 1].at;
        return value->kind == TH_AT_CONSTANT ? TH_NO_HOME : th_thumb_real_home(self, value);
    }
    if (!th_thumb_is_taken_as_real(self, self->index) && th_thumb_final_home(self) < 0) {
        return TH_NO_HOME;
    }
    unsigned st = th_thumb_real_destination(self, self->held);
    th_thumb_push_register(self, st);
    return (int)st;
}

static void select_item(th_translator *self, th_opcode opcode, th_array_place *array) {
    unsigned shift = array->shift;
    th_thumb_access access = shift == 0 ? TH_THUMB_LDRB : TH_THUMB_LDR;
    if (opcode == TH_OP_STORE_ITEM) {
        access = shift == 0 ? TH_THUMB_STRB : TH_THUMB_STR;
        th_thumb_pop(self);
    }
    th_operand *index = th_thumb_pop(self);
    uint32_t item = (uint32_t)index->at.number;
    if (index->at.kind == TH_AT_CONSTANT && item < (th_is_thumb2(self) ? 1024U : 32U)) {
        if (!th_thumb_is_guarded(self, &index->range, array)) {
            require_within(self, index, array, 1);
        }
        unsigned rn = th_thumb_use(self, &array->items);
        int st = item << shift <= TH_FPU_REACH ? real_item_register(self, access) : TH_NO_HOME;
        unsigned rt = st >= 0 ? (unsigned)st : item_register(self, access, rn);
        th_thumb_emit(self, th_thumb_encode_access(self, access, rt, rn, item << shift));
        return;
    }
    unsigned rm = use_index(self, index, array);
    if (array->items.kind == TH_AT_CONSTANT) {
        array->items.number = (int32_t)((uint32_t)array->items.number +
                                        ((uint32_t)take_in_addend(self, &rm) << shift));
    }
    if (shift != 0 && !th_is_thumb2(self)) {
        rm = scale(self, rm);
        shift = 0;
    }
    unsigned rn = th_thumb_use(self, &array->items);
    int st = real_item_register(self, access);
    if (st >= 0) { // the FPU takes no index
        self->held &= ~th_bit_of(rn) & ~th_bit_of(rm);
        unsigned address = th_thumb_take(self);
        th_thumb_emit(self, th_encode_shifted(TH_THUMB_ADD, address, rn, rm, TH_THUMB_LSL, 2));
        th_thumb_emit(self, th_thumb_encode_access(self, access, (unsigned)st, address, 0));
        return;
    }
    unsigned rt = item_register(self, access, rm);
    th_thumb_emit(self, th_encode_indexed(self->thumb2, access, rt, rn, rm, shift));
}

static void push_location(th_translator *self, const th_location *at) {
    th_thumb_push(self, (th_location_kind)at->kind, at->number);
}

// A slice from 0 is its end, and the array's own address.
static void select_prefix(th_translator *self, const th_array_place *array) {
    th_operand *end = &self->stack[self->depth - 1];
    if (end->at.kind == TH_AT_SLOT) {
        th_thumb_detach(self, self->depth - 1); // it is about to leave that position
    }
    require_within(self, th_thumb_pop(self), array, 0);
    end[-1] = *end;
    push_location(self, &array->items);
}

static void select_slice(th_translator *self, const th_array_place *array) {
    th_operand *end = th_thumb_pop(self);
    const th_operand *start = th_thumb_pop(self);
    unsigned last = th_thumb_use(self, &end->at);
    end->at = (th_location){TH_AT_REGISTER, (int32_t)last};
    require_within(self, end, array, 0);
    unsigned first = th_thumb_use(self, &start->at);
    unsigned length = th_thumb_own(self, last);
    th_thumb_emit(self, th_encode_registers(self->thumb2, TH_THUMB_SUB, length, last, first));
    if (start->range.low < 0 || start->range.high > end->range.low) {
        th_thumb_exit(self, TH_IF_LO, TH_EXIT_INDEX_OUT_OF_RANGE);
    }
    bool shifts = array->shift != 0 && th_is_thumb2(self);
    first = array->shift != 0 && !shifts ? scale(self, first) : first;
    unsigned address = th_thumb_own(self, first);
    unsigned items = th_thumb_use(self, &array->items);
    th_thumb_emit(self,
                  shifts ? th_encode_shifted(TH_THUMB_ADD, address, items, first, TH_THUMB_LSL, 2)
                         : th_encode_registers(self->thumb2, TH_THUMB_ADD, address, items, first));
    th_thumb_push_register(self, length);
    th_thumb_push_register(self, address);
}

void th_thumb_select_array(th_translator *self, th_opcode opcode) {
    th_array_place array;
    th_thumb_locate(self, self->index, &array);
    if (th_is(opcode, TH_CLASS_ITEM)) {
        select_item(self, opcode, &array);
    } else if (opcode == TH_OP_LENGTH) {
        unsigned items = th_thumb_use(self, &array.items);
        unsigned rt = th_thumb_destination(self, items, 0);
        load_length(self, rt, items);
        th_thumb_push_register(self, rt)->range = array.length;
    } else if (opcode == TH_OP_LOAD_REF) {
        push_location(self, &array.size);
        push_location(self, &array.items);
    } else if (th_is_at(&self->stack[self->depth - 2].at, &(th_location){TH_AT_CONSTANT, 0})) {
        select_prefix(self, &array);
    } else {
        select_slice(self, &array);
    }
}
