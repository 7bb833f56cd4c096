// What the back end asks about the stack code and the verifier's notes.
#include "thumb/parts.h"

th_callee *th_thumb_callee(const th_translator *self, int32_t function) {
    return &self->callees[self->notes[function].link];
}

void th_thumb_mark_loops(th_translator *self) {
    for (int32_t index = self->count - 1; index >= 0; index--) {
        int32_t target = th_thumb_target(self, index);
        if (target >= 0 && target <= index) {
            self->labels[index].ends_loop = !self->labels[target].has_end;
            self->labels[target].has_end = true;
        }
    }
}

th_opcode th_thumb_peek(const th_translator *self, int32_t ahead) {
    int32_t index = self->index + ahead;
    return self->is_aside || th_thumb_is_label(self, index) ? TH_OP_COUNT
                                                            : th_thumb_opcode(self, index);
}

int32_t th_thumb_end_of_function(const th_translator *self, int32_t index) {
    while (th_thumb_opcode(self, index) != TH_OP_END_FUNCTION) {
        index++;
    }
    return index;
}

int32_t th_thumb_skip_declarations(const th_translator *self, int32_t index) {
    for (; index < self->count; index++) {
        th_opcode opcode = th_thumb_opcode(self, index);
        if (opcode == TH_OP_FUNCTION) {
            index = th_thumb_end_of_function(self, index);
        } else if (!th_is(opcode, TH_CLASS_DECLARATION)) {
            break;
        }
    }
    return index;
}

th_location th_thumb_variable_of(const th_translator *self, int32_t index) {
    if (th_is(th_thumb_opcode(self, index), TH_CLASS_STEP)) {
        index--; // to the load of its counter
    }
    bool is_local = th_facts_of[th_thumb_opcode(self, index)].operand == TH_OPERAND_LOCAL;
    if (is_local && self->is_inlining) {
        return self->inlining->locals[th_thumb_operand(self, index)];
    }
    return (th_location){is_local ? TH_AT_LOCAL : TH_AT_GLOBAL, th_thumb_operand(self, index)};
}

unsigned th_thumb_pops(const th_translator *self, int32_t index) {
    return th_pops_of(th_thumb_opcode(self, index), th_thumb_operand(self, index),
                      self->instructions, self->job->hardware);
}

int32_t th_thumb_constant_of(const th_translator *self, int32_t index) {
    return th_code_integer(self->job->code, self->instructions[index]);
}
