// Small functions, selected in place of their calls. An exit names the function's own instruction,
// so an error has the line that it would have had.
#include "thumb/parts.h"

// A parameter that is never changed can stand for a constant, or for a variable that stays put.
static bool can_stand_for(const th_callee *summary, const th_location *argument) {
    switch (argument->kind) {
    case TH_AT_GLOBAL:
        return (summary->written_globals & th_variable_bit(argument->number)) == 0;
    case TH_AT_HIDDEN:
        return argument->number < TH_HOISTED_VALUES;
    default:
        return argument->kind == TH_AT_CONSTANT || argument->kind == TH_AT_LOCAL;
    }
}

static void bind_locals(th_translator *self, int32_t function) {
    const th_callee *summary = th_thumb_callee(self, function);
    th_location *locals = self->inlining->locals;
    int32_t parameters = th_thumb_operand(self, function);
    uint32_t hidden = 0;
    for (int32_t local = parameters - 1; local >= 0; local--, self->held = 0) {
        const th_location *argument = &self->stack[self->depth - 1].at;
        if ((summary->written_locals >> local & 1) == 0 && can_stand_for(summary, argument)) {
            locals[local] = *argument;
            self->depth--;
        } else {
            locals[local] = th_inlined_local(hidden++);
            th_thumb_store(self, &locals[local]);
        }
    }
    int32_t count = parameters + th_thumb_operand(self, function + 1);
    for (int32_t local = parameters; local < count; local++, self->held = 0) {
        locals[local] = th_inlined_local(hidden++);
        if (th_thumb_needs_zero(self, function, local)) {
            th_thumb_push_constant(self, 0);
            th_thumb_store(self, &locals[local]);
        }
    }
}

bool th_thumb_try_inlining(th_translator *self) {
    int32_t function = th_thumb_operand(self, self->index);
    bool runs_once = th_thumb_is_main(self) && self->loop_depth == 0;
    if (self->job->is_thrifty || runs_once || !th_thumb_callee(self, function)->can_be_inlined) {
        return false;
    }
    bind_locals(self, function);
    self->is_inlining = true;
    self->inlining->call = self->index;
    self->inlining->base = self->depth;
    self->index = self->front = function + 1;
    return true;
}

// The last way out falls through, and its result need not go anywhere yet.
void th_thumb_return_inlined(th_translator *self) {
    if (th_thumb_opcode(self, self->index) == TH_OP_END_FUNCTION) {
        return;
    }
    if (th_thumb_peek(self, 1) == TH_OP_END_FUNCTION) {
        self->front = ++self->index;
        return;
    }
    int32_t after = self->inlining->call + 1;
    th_thumb_settle_for(self, after, self->depth);
    th_thumb_jump(self, TH_ALWAYS, after);
}

void th_thumb_end_inlining(th_translator *self) {
    if (th_thumb_opcode(self, self->index) == TH_OP_END_FUNCTION) {
        th_inlining *inlining = self->inlining;
        self->index = self->front = inlining->call;
        self->is_inlining = false;
        inlining->base = 0;
    }
}
