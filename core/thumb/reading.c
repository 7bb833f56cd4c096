// What the back end asks about the stack code.
#include <string.h>

#include "thumb/parts.h"

void th_thumb_mark_loops(th_translator *self) {
    for (int32_t index = self->body->count - 1; index >= 0; index--) {
        int32_t target = th_thumb_target(self, index);
        if (target >= 0 && target <= index) {
            self->source.labels[index].ends_loop = !self->source.labels[target].has_end;
            self->source.labels[target].has_end = true;
        }
    }
}

int32_t th_thumb_past_gotos(const th_translator *self, int32_t target) {
    enum { LONGEST_CHAIN = 4 };
    for (int step = 0; step < LONGEST_CHAIN && th_thumb_opcode(self, target) == TH_OP_GOTO &&
                       th_thumb_operand(self, target) > target;
         step++) {
        target = th_thumb_operand(self, target);
    }
    return target;
}

th_opcode th_thumb_peek(const th_translator *self, int32_t ahead) {
    int32_t index = self->index + ahead;
    return self->is_aside || th_thumb_is_label(self, index) ? TH_OP_COUNT
                                                            : th_thumb_opcode(self, index);
}

th_location th_thumb_variable_of(const th_translator *self, int32_t index) {
    if (th_is(th_thumb_opcode(self, index), TH_CLASS_STEP)) {
        index--; // to the load of its counter
    }
    bool is_local = th_facts_of[th_thumb_opcode(self, index)].operand == TH_OPERAND_LOCAL;
    int32_t number = th_thumb_operand(self, index);
    return is_local ? th_thumb_local(self, number) : (th_location){TH_AT_GLOBAL, number};
}

unsigned th_thumb_pops(const th_translator *self, int32_t index) {
    return th_pops_of(self->job->module, th_thumb_opcode(self, index),
                      th_thumb_operand(self, index));
}

int32_t th_thumb_constant_of(const th_translator *self, int32_t index) {
    return th_constant_of(self->job->module, self->source.instructions[index]);
}

bool th_thumb_is_same_span(const th_translator *self, const th_span *span, const th_span *other) {
    if (!span->exists || !other->exists) {
        return span->exists == other->exists && span->range.high == other->range.high;
    }
    const th_instruction *loop = &self->source.instructions[self->loop->start];
    return span->last - span->first == other->last - other->first &&
           memcmp(&loop[span->first], &loop[other->first],
                  (size_t)(span->last - span->first + 1) * sizeof(th_instruction)) == 0;
}
