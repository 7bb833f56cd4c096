// What reading a function's stack code tells about its variables.
#include "thumb/parts.h"

// An FPU has registers enough for a longer function, and a call would have to load them.
enum { LONGEST_INLINED = 80, LONGEST_INLINED_WITH_FPU = 240 };

void th_thumb_note_writes(const th_translator *self, int32_t index, th_writes *writes) {
    th_opcode opcode = th_thumb_opcode(self, index);
    if (th_has(opcode, TH_WRITES)) {
        th_location variable = th_thumb_variable_of(self, index);
        *(variable.kind == TH_AT_GLOBAL ? &writes->globals : &writes->locals) |=
            th_variable_bit(variable.number);
    } else if (opcode == TH_OP_CALL) {
        const th_callee *callee = th_thumb_callee(self, th_thumb_operand(self, index));
        writes->globals |= callee->written_globals;
        writes->strings |= callee->written_strings;
    } else if (opcode == TH_OP_LOAD_REF) { // only what is given a whole string can resize it
        writes->strings |= th_thumb_strings_of(self, th_thumb_operand(self, index));
    }
}

// No loop, call, service, reference or array of its own, and nothing left under a result.
static bool suits_inlining(const th_translator *self, int32_t index, bool may_call) {
    th_opcode opcode = th_thumb_opcode(self, index);
    uint32_t depth = th_thumb_depth_at(self, index);
    if (opcode == TH_OP_RETURN || opcode == TH_OP_END_FUNCTION) {
        return depth == (opcode == TH_OP_RETURN);
    }
    uint32_t plain = TH_CLASS_ARITHMETIC | TH_CLASS_COMPARISON | TH_CLASS_UNARY | TH_CLASS_TRUTH |
                     TH_CLASS_CONSTANT | TH_CLASS_LOAD | TH_CLASS_STORE | TH_CLASS_ITEM |
                     TH_CLASS_SHUFFLE | TH_CLASS_LENGTH | TH_CLASS_SWITCH;
    bool jumps_forward =
        th_is(opcode, TH_CLASS_GOTO | TH_CLASS_TEST) && th_thumb_target(self, index) > index;
    plain |= may_call ? TH_CLASS_CALL : 0;
    bool is_for_fpu = th_has_fpu(self) && th_thumb_is_for_fpu(self, index);
    return depth < TH_EXTRA_DEPTH && (th_is(opcode, plain) || jumps_forward || is_for_fpu);
}

#if TH_KNOWS_FPU

// A function of reals may be longer, and may call those that are inlined and call none.
static bool is_small_with_fpu(const th_translator *self) {
    const th_module *module = self->job->module;
    const th_body *body = self->body;
    th_callee *record = th_thumb_own_record(self);
    bool has_reals = false;
    int32_t count = body->count;
    uint32_t inner_variables = 0;
    for (int32_t index = 0; index < body->count; index++) {
        has_reals |= th_thumb_is_for_fpu(self, index);
        if (th_thumb_opcode(self, index) == TH_OP_CALL) {
            uint32_t function = (uint32_t)th_thumb_operand(self, index);
            const th_callee *callee = &self->job->callees[function];
            if (callee->inlined_count == 0 || callee->inner_count != 0) {
                return false;
            }
            uint32_t variables =
                th_parameters_of(module, function) + th_locals_of(&module->functions[function]);
            inner_variables = variables > inner_variables ? variables : inner_variables;
            record->inner_count = callee->inlined_count > record->inner_count
                                      ? callee->inlined_count
                                      : record->inner_count;
            count += callee->inlined_count;
        }
    }
    return has_reals && count <= LONGEST_INLINED_WITH_FPU &&
           body->parameters + body->locals + inner_variables <= TH_INLINED_LOCALS_WITH_FPU;
}

#else

#define is_small_with_fpu(self) false

#endif

void th_thumb_summarise(th_translator *self) {
    const th_body *body = self->body;
    th_callee *record = th_thumb_own_record(self);
    bool may_call = th_has_fpu(self) && is_small_with_fpu(self);
    bool can_be_inlined = may_call || (body->parameters + body->locals <= TH_INLINED_LOCALS &&
                                       body->count <= LONGEST_INLINED);
    th_writes writes = {0};
    record->written_globals = record->written_strings = 0; // a call of itself adds nothing
    for (int32_t index = 0; index < body->count; index++) {
        bool is_callers = th_thumb_opcode(self, index) == TH_OP_LOAD_REF &&
                          th_is_passed(th_thumb_operand(self, index));
        if (!is_callers) { // who knows which string it has passed
            th_thumb_note_writes(self, index, &writes);
        }
        can_be_inlined = can_be_inlined && suits_inlining(self, index, may_call);
    }
    record->written_globals = writes.globals;
    record->written_strings = (uint16_t)writes.strings;
    record->inlined_count = can_be_inlined ? (uint8_t)body->count : 0;
    record->written_locals = (th_inlined_locals)writes.locals;
}

bool th_thumb_needs_zero(const th_translator *self, int32_t local) {
    int32_t furthest = 0;
    for (int32_t index = 0; th_thumb_opcode(self, index) != TH_OP_END_FUNCTION; index++) {
        th_opcode opcode = th_thumb_opcode(self, index);
        if (th_facts_of[opcode].operand == TH_OPERAND_LOCAL &&
            th_thumb_operand(self, index) == local) {
            return opcode != TH_OP_STORE_LOCAL || furthest > index;
        }
        int32_t target = th_thumb_target(self, index);
        furthest = target > furthest ? target : furthest;
    }
    return false;
}
