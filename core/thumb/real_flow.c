// Which values are reals. Stack code has no types, so this looks at what makes them and takes them.
#include "base/real.h"
#include "library/library.h"
#include "thumb/parts.h"

enum { LONGEST_LOOK = 48 };

bool th_thumb_is_sqrt(const th_translator *self, int32_t index) {
    return th_calls_sqrt(self->job->module, self->source.instructions[index]);
}

// Whether `2.0` or `2` comes just before the instruction, which has two operands.
static bool follows_two(const th_translator *self, int32_t index) {
    if (th_thumb_opcode(self, index - 1) == TH_OP_LOAD_REAL) {
        return (uint32_t)th_thumb_constant_of(self, index - 1) == TH_TWO;
    }
    return th_thumb_opcode(self, index - 1) == TH_OP_FLOAT &&
           self->source.instructions[index - 2] == th_instruction_of(TH_OP_LOAD_INT, 2);
}

bool th_thumb_is_for_fpu(const th_translator *self, int32_t index) {
    th_opcode opcode = th_thumb_opcode(self, index);
    if (opcode == TH_OP_FPOW) {
        return index >= 2 && follows_two(self, index);
    }
    return (th_is_operator(opcode) && th_is_for_reals(opcode)) || th_thumb_is_sqrt(self, index);
}

int32_t th_thumb_taker_of(const th_translator *self, int32_t index) {
    if (th_has(th_thumb_opcode(self, index), TH_ENDS)) {
        return -1;
    }
    uint32_t depth = th_thumb_depth_at(self, index + 1);
    for (int32_t next = index + 1; next <= index + LONGEST_LOOK; next++) {
        if (th_thumb_depth_at(self, next) - th_thumb_pops(self, next) < depth) {
            return next;
        }
        if (th_is(th_thumb_opcode(self, next), TH_ANY_JUMP | TH_CLASS_SWITCH | TH_CLASS_EXIT)) {
            break;
        }
    }
    return -1;
}

bool th_thumb_feeds_fpu(const th_translator *self, int32_t index) {
    int32_t taker = th_thumb_taker_of(self, index);
    return taker >= 0 && th_thumb_is_for_fpu(self, taker) &&
           th_thumb_opcode(self, taker) != TH_OP_FLOAT;
}

bool th_thumb_is_taken_as_real(const th_translator *self, int32_t index) {
    int32_t taker = th_thumb_taker_of(self, index);
    if (taker < 0 || th_thumb_opcode(self, taker) != TH_OP_CALL) {
        return th_thumb_feeds_fpu(self, index);
    }
    th_signature callee =
        th_signature_of(self->job->module, (uint32_t)th_thumb_operand(self, taker));
    uint32_t later = th_thumb_depth_at(self, taker) - th_thumb_depth_at(self, index + 1);
    return callee.parameters[callee.count - 1 - later] == TH_REAL;
}

bool th_thumb_gives_real(const th_translator *self, int32_t index) {
    th_opcode opcode = th_thumb_opcode(self, index);
    return th_has(opcode, TH_GIVES_REAL) || th_thumb_is_sqrt(self, index) ||
           (opcode == TH_OP_CALL &&
            th_thumb_returns_real(self, (uint32_t)th_thumb_operand(self, index)));
}

bool th_thumb_holds_reals(const th_translator *self, th_instruction load, int32_t first,
                          int32_t last) {
    th_opcode store = th_opcode_of(load) == TH_OP_LOAD_VAR ? TH_OP_STORE : TH_OP_STORE_LOCAL;
    for (int32_t index = first; index < last; index++) {
        if (self->source.instructions[index] == load
                ? th_thumb_is_taken_as_real(self, index)
                : self->source.instructions[index + 1] ==
                          th_instruction_of(store, th_operand_of(load)) &&
                      th_thumb_gives_real(self, index)) {
            return true;
        }
    }
    return false;
}

// Whether the run goes straight through the instruction, which cannot fail or read the variable.
static bool passes_by(const th_translator *self, int32_t index, const th_location *variable) {
    th_opcode opcode = th_thumb_opcode(self, index);
    if (th_is(opcode, TH_CLASS_LOAD)) {
        th_location loaded = th_thumb_variable_of(self, index);
        return !th_is_at(&loaded, variable);
    }
    return th_is(opcode, TH_CLASS_CONSTANT) || th_thumb_is_sqrt(self, index) ||
           (th_thumb_is_for_fpu(self, index) && th_has(opcode, TH_GIVES_REAL));
}

int32_t th_thumb_final_store(const th_translator *self) {
    uint32_t depth = th_thumb_depth_at(self, self->index + 1);
    int32_t store = self->index + 1;
    for (; !th_is(th_thumb_peek(self, store - self->index), TH_CLASS_STORE); store++) {
        if (th_thumb_peek(self, store - self->index) == TH_OP_COUNT ||
            store - self->index == LONGEST_LOOK ||
            !passes_by(self, store, &(th_location){TH_AT_NOTHING, 0}) ||
            th_thumb_depth_at(self, store + 1) < depth) {
            return -1;
        }
    }
    th_location variable = th_thumb_variable_of(self, store);
    for (int32_t index = self->index + 1; index < store; index++) {
        if (!passes_by(self, index, &variable)) {
            return -1;
        }
    }
    return th_thumb_depth_at(self, store) == depth ? store : -1;
}
