// The expression stack while translating, and the temporary registers that its entries own.
//
// An entry that names a slot lies at that position, or is a copy above the entry that does.
#include "thumb/parts.h"

th_operand *th_thumb_push(th_translator *self, th_location_kind kind, int32_t number) {
    th_operand *top = &self->stack[self->depth++];
    top->at.kind = (int32_t)kind;
    top->at.number = number;
    top->range.low = kind == TH_AT_CONSTANT ? number : INT32_MIN;
    top->range.high = kind == TH_AT_CONSTANT ? number : INT32_MAX;
    top->range.length = top->range.margin = 0;
    return top;
}

th_operand *th_thumb_push_register(th_translator *self, unsigned reg) {
    return th_thumb_push(self, TH_AT_REGISTER, (int32_t)reg);
}

void th_thumb_push_constant(th_translator *self, int32_t value) {
    th_thumb_push(self, TH_AT_CONSTANT, value);
}

void th_thumb_bound(th_operand *entry, const th_range *range) {
    entry->range = *range;
    if (range->low == range->high) {
        entry->at.kind = TH_AT_CONSTANT;
        entry->at.number = range->low;
    }
}

th_operand *th_thumb_pop(th_translator *self) {
    th_operand *top = &self->stack[--self->depth];
    self->held |= top->at.kind == TH_AT_REGISTER ? th_bit_of((unsigned)top->at.number) : 0;
    return top;
}

th_registers th_thumb_temporaries(const th_translator *self, uint32_t depth) {
    th_registers registers = 0;
    for (const th_operand *each = self->stack; each != self->stack + depth; each++) {
        registers |= each->at.kind == TH_AT_REGISTER ? th_bit_of((unsigned)each->at.number) : 0;
    }
    return registers;
}

// No register is free for this.
static void move_to_slot(th_translator *self, uint32_t position, unsigned rt) {
    th_location slot = {TH_AT_SLOT, (int32_t)position};
    int home = th_thumb_home(self, &slot);
    th_thumb_weigh(self, &slot, true);
    if (th_is_real_register((int)rt)) {
        th_thumb_lean(self, &slot, TH_AS_REAL);
    }
    if (home >= 0) {
        th_thumb_move(self, (unsigned)home, rt);
    } else {
        th_thumb_store_near(self, rt, th_thumb_frame_offset(self, &slot), TH_TEMPORARIES);
    }
    self->stack[position].at = slot;
}

// No instruction holds more than three registers of a kind, so the stack owns one if none is free.
// One that works in a variable's register is no help.
__attribute__((always_inline)) static inline unsigned take(th_translator *self, bool is_real) {
    th_registers busy = self->held | self->region->homes | 1U << self->region->frame_register |
                        th_thumb_temporaries(self, self->depth);
    unsigned reg =
        th_lowest_register(~busy & (is_real ? ~(th_bit_of(TH_S0) - 1) : TH_ALL_REGISTERS));
    if (is_real ? reg >= TH_REGISTERS : !th_thumb_is_usable(self, (int)reg)) {
        th_registers barred = self->held | (TH_KNOWS_FPU ? self->region->homes : 0);
        uint32_t position = 0;
        while (self->stack[position].at.kind != TH_AT_REGISTER ||
               th_is_real_register(self->stack[position].at.number) != is_real ||
               (barred >> self->stack[position].at.number & 1) != 0) {
            position++;
        }
        reg = (unsigned)self->stack[position].at.number;
        move_to_slot(self, position, reg);
    }
    self->held |= th_bit_of(reg);
    self->region->own_clobbers |= th_bit_of(reg);
    return reg;
}

unsigned th_thumb_take(th_translator *self) {
    return take(self, false);
}

unsigned th_thumb_take_real(th_translator *self) {
    return take(self, true);
}

unsigned th_thumb_own(th_translator *self, unsigned reg) {
    return (self->held >> reg & 1) != 0 ? reg : th_thumb_take(self);
}

static unsigned in_register(th_translator *self, const th_location *at) {
    int home = th_thumb_home(self, at);
    if (th_thumb_is_usable(self, home)) {
        return (unsigned)home;
    }
    unsigned reg = th_thumb_take(self);
    th_thumb_load(self, reg, at);
    return reg;
}

// Only here would a register save loading a constant, so only here does one gain weight.
unsigned th_thumb_use(th_translator *self, const th_location *at) {
    if (at->kind == TH_AT_CONSTANT) {
        th_thumb_weigh(self, at, false);
    }
    unsigned reg = in_register(self, at);
    th_thumb_lean(self, at, TH_AS_INTEGER);
    return reg;
}

unsigned th_thumb_use_constant(th_translator *self, uint32_t value) {
    return th_thumb_use(self, &(th_location){TH_AT_CONSTANT, (int32_t)value});
}

bool th_thumb_is_awaited(const th_translator *self, const th_location *variable) {
    for (uint32_t position = 0; position < self->depth; position++) {
        if (th_is_at(&self->stack[position].at, variable)) {
            return true;
        }
    }
    return false;
}

// The register of the variable that the next instruction stores to, if nothing waits to read it.
static int next_home(const th_translator *self) {
    if (!th_is(th_thumb_peek(self, 1), TH_CLASS_STORE)) {
        return TH_NO_HOME;
    }
    th_location variable = th_thumb_variable_of(self, self->index + 1);
    return th_thumb_is_awaited(self, &variable) ? TH_NO_HOME : th_thumb_home(self, &variable);
}

unsigned th_thumb_destination(th_translator *self, unsigned preferred, th_registers spared) {
    int home = next_home(self);
    if (th_thumb_is_usable(self, home) && (spared >> home & 1) == 0) {
        return (unsigned)home;
    }
    if (!th_is_thumb2(self) && ((self->held & ~spared) >> preferred & 1) != 0) {
        return preferred; // most of Thumb-1 overwrites its left operand
    }
    self->held &= spared;
    return th_thumb_take(self);
}

void th_thumb_write(th_translator *self, unsigned rt, const th_location *to) {
    th_thumb_weigh(self, to, true);
    th_encoding store = th_thumb_reach(self, TH_THUMB_STR, rt, to, TH_NO_HOME);
    if (store == 0) {
        th_registers held = self->held;
        self->held |= th_bit_of(rt);
        store = th_thumb_reach(self, TH_THUMB_STR, rt, to, (int)th_thumb_take(self));
        self->held = held;
    }
    th_thumb_emit(self, store);
}

// Between a register of the FPU and memory or a constant, in one instruction.
static bool try_assigning_real(th_translator *self, const th_location *to, int home,
                               const th_location *from) {
    int source = th_thumb_home(self, from);
    return th_is_real_register(home)
               ? th_thumb_try_load_real(self, (unsigned)home, from)
               : home < 0 && th_is_real_register(source) &&
                     th_thumb_try_access(self, TH_THUMB_STR, (unsigned)source, to);
}

void th_thumb_assign(th_translator *self, const th_location *to, const th_location *from) {
    th_registers held = self->held;
    int home = th_thumb_home(self, to);
    if (th_thumb_is_usable(self, home)) {
        th_thumb_load(self, (unsigned)home, from);
    } else if (th_has_fpu(self) && try_assigning_real(self, to, home, from)) {
        // That was all.
    } else if (home >= 0) {
        int source = th_thumb_home(self, from);
        th_thumb_move(self, (unsigned)home,
                      source >= 0 ? (unsigned)source : in_register(self, from));
    } else if (to->kind == TH_AT_SLOT) {
        // This takes no register for the address, as that could move another entry to its slot.
        int source = th_has_fpu(self) ? th_thumb_home(self, from) : TH_NO_HOME;
        unsigned rt = th_is_real_register(source) ? (unsigned)source : in_register(self, from);
        th_thumb_weigh(self, to, true);
        th_thumb_store_near(self, rt, th_thumb_frame_offset(self, to),
                            self->held | th_thumb_temporaries(self, self->depth));
    } else {
        th_thumb_write(self, in_register(self, from), to);
    }
    if (from->kind == TH_AT_REGISTER && th_is_real_register(from->number)) {
        th_thumb_lean(self, to, TH_AS_REAL);
    }
    self->held = held;
}

void th_thumb_detach(th_translator *self, uint32_t position) {
    th_registers held = self->held;
    bool is_real =
        th_has_fpu(self) && th_is_real_register(th_thumb_home(self, &self->stack[position].at));
    unsigned reg = is_real ? th_thumb_take_real(self) : th_thumb_take(self);
    th_location *at = &self->stack[position].at;
    th_thumb_load(self, reg, at);
    *at = (th_location){TH_AT_REGISTER, (int32_t)reg};
    self->held = held;
}

void th_thumb_store(th_translator *self, const th_location *variable) {
    for (uint32_t position = 0; position + 1 < self->depth; position++) {
        if (th_is_at(&self->stack[position].at, variable)) {
            th_thumb_detach(self, position);
        }
    }
    const th_operand *value = th_thumb_pop(self);
    th_thumb_assign(self, variable, &value->at);
    th_thumb_learn(self, variable, &value->range);
}

void th_thumb_settle(th_translator *self, uint32_t position) {
    th_location slot = {TH_AT_SLOT, (int32_t)position};
    th_location *at = &self->stack[position].at;
    if (!th_is_at(at, &slot)) {
        th_thumb_assign(self, &slot, at);
        *at = slot;
    }
}

uint32_t th_thumb_pinned(const th_translator *self) {
    return self->counted_loops == 0 ? 0 : self->loops[self->counted_loops - 1].depth;
}

void th_thumb_settle_all(th_translator *self, uint32_t depth) {
    for (uint32_t position = th_thumb_pinned(self); position < depth; position++) {
        th_thumb_settle(self, position);
    }
}

void th_thumb_settle_for(th_translator *self, int32_t target, uint32_t depth) {
    th_thumb_settle_all(self, depth - (th_thumb_opcode(self, target) == TH_OP_POP));
}
