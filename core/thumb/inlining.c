// Small functions, selected in place of their calls. An exit names the function's own instruction,
// so an error has the line that it would have had.
#include <string.h>

#include "thumb/parts.h"

// A parameter that is never changed can stand for a constant, or for a variable that stays put.
static bool can_stand_for(const th_callee *callee, const th_location *argument) {
    switch (argument->kind) {
    case TH_AT_GLOBAL:
        return (callee->written_globals & th_variable_bit(argument->number)) == 0;
    case TH_AT_HIDDEN:
        return th_belongs_to_loop(argument->number);
    default:
        return (argument->kind & (TH_AT_CONSTANT | TH_AT_LOCAL | TH_AT_ARRAY)) != 0;
    }
}

// How many variables the inlined function has that calls the one at hand.
static uint32_t outer_variables(const th_translator *self) {
    const th_inlining *inlining = self->inlining;
    return th_thumb_is_nested(self) ? inlining[-1].body.parameters + inlining[-1].body.locals : 0;
}

static bool is_outer_variable(const th_translator *self, const th_location *argument) {
    for (uint32_t i = 0; argument->kind == TH_AT_HIDDEN && i < outer_variables(self); i++) {
        if (th_is_at(argument, &self->inlining[-1].locals[i])) {
            return true;
        }
    }
    return false;
}

static th_location hide_local(const th_translator *self, int32_t local, uint32_t *hidden) {
    th_instruction load = th_instruction_of(TH_OP_LOAD_LOCAL, local);
    if (th_has_fpu(self) && th_thumb_holds_reals(self, load, 0, self->inlining->body.count - 1)) {
        return (th_location){TH_AT_HIDDEN,
                             TH_FIRST_INLINED_REAL + (int32_t)outer_variables(self) + local};
    }
    return th_inlined_local((*hidden)++);
}

static void bind_locals(th_translator *self, const th_callee *callee) {
    const th_body *body = &self->inlining->body;
    th_location *locals = self->inlining->locals;
    int32_t parameters = (int32_t)body->parameters;
    uint32_t hidden = outer_variables(self);
    for (int32_t local = parameters - 1; local >= 0; local--, self->held = 0) {
        const th_location *argument = &self->stack[self->depth - 1].at;
        if ((callee->written_locals >> local & 1) == 0 &&
            (can_stand_for(callee, argument) || is_outer_variable(self, argument))) {
            locals[local] = *argument;
            self->depth--;
        } else {
            locals[local] = hide_local(self, local, &hidden);
            th_thumb_store(self, &locals[local]);
        }
    }
    int32_t count = parameters + (int32_t)body->locals;
    for (int32_t local = parameters; local < count; local++, self->held = 0) {
        locals[local] = hide_local(self, local, &hidden);
        if (th_thumb_needs_zero(self, local)) {
            th_thumb_push_constant(self, 0);
            th_thumb_store(self, &locals[local]);
        }
    }
}

bool th_thumb_try_inlining(th_translator *self) {
    const th_translation *job = self->job;
    th_inlining *inlining = self->inlining + (th_has_fpu(self) && self->is_inlining);
    uint32_t function = (uint32_t)th_thumb_operand(self, self->index);
    const th_callee *callee = &job->callees[function];
    bool runs_once = self->is_main && self->loop_depth == 0;
    if (inlining->room.size == 0 || callee->inlined_count == 0 || runs_once) {
        return false;
    }
    if (inlining->body.count == 0 || inlining->body.number != function) {
        th_scratch room = inlining->room;
        th_unpack(job->module, function, &room, &inlining->body); // the room is for the longest
    }
    memset(inlining->labels, 0, callee->inlined_count * sizeof *inlining->labels);
    inlining->caller = self->source;
    inlining->call = self->index;
    self->source = (th_source){inlining->body.instructions, inlining->body.flow, inlining->labels,
                               callee->position};
    if (th_has_fpu(self)) {
        self->inlining = inlining;
    }
    self->is_inlining = true;
    bind_locals(self, callee);
    inlining->base = self->depth;
    self->index = self->front = -1;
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
    const th_source *caller = &self->inlining->caller;
    int32_t after = self->inlining->call + 1;
    bool is_dropped = th_opcode_of(caller->instructions[after]) == TH_OP_POP;
    th_thumb_settle_all(self, self->depth - is_dropped);
    if (th_thumb_returns_real(self, self->inlining->body.number)) {
        th_thumb_lean(self, &self->stack[self->depth - 1].at, TH_AS_REAL);
    }
    th_asm_branch(self->assembler, TH_ALWAYS, &caller->labels[after]);
    self->reachable = false;
}

void th_thumb_end_inlining(th_translator *self) {
    th_inlining *inlining = self->inlining;
    if (self->index == inlining->body.count - 1) {
        bool is_nested = th_thumb_is_nested(self);
        self->source = inlining->caller;
        self->index = self->front = inlining->call;
        self->is_inlining = is_nested;
        self->inlining -= is_nested;
        inlining->base = 0;
    }
}
