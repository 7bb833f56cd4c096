// The rules here are about what a module no longer shows: where declarations stand, and what
// operands name. Those about the stack are the verifier's.
//
// Each function is packed at its end. Its words then keep only what later instructions can ask:
// `function` has its row, and the others are end_function.
#include <string.h>

#include "module/sm.h"

static const char leaves_function[] = "a jump leads into or out of a function";

typedef struct {
    th_builder *builder;
    th_error *error;
    th_draft_range range;
    int32_t count;
    int32_t index;
    int32_t function; // the index of the one at hand, or -1
    uint32_t locals;  // with the parameters
} linker;

static th_instruction *word_at(const linker *self, int32_t index) {
    return &th_draft_instructions(&self->builder->draft)[index];
}

static th_opcode opcode_at(const linker *self, int32_t index) {
    return index >= 0 && index < self->count ? th_opcode_of(*word_at(self, index)) : TH_OP_COUNT;
}

static void set_operand(const linker *self, int32_t operand) {
    *word_at(self, self->index) = th_instruction_of(opcode_at(self, self->index), operand);
}

static th_status refuse(const linker *self, const char *cause) {
    th_place place = {th_draft_line_of(&self->builder->draft, self->index), 0};
    return th_fail(self->error, TH_BAD_CODE, place, "%s", cause);
}

static const char *check_jump(const linker *self, th_opcode opcode, int32_t target) {
    th_opcode there = opcode_at(self, target);
    if (there == TH_OP_COUNT) {
        return "the jump leads outside the code";
    }
    if (th_is(opcode, TH_CLASS_STEP) && !th_is(opcode_at(self, self->index - 1), TH_CLASS_LOAD)) {
        return "for_up and for_down come right after the load of their counter";
    }
    if (target <= self->index && th_is(there, TH_CLASS_DECLARATION)) {
        return "the jump leads back to a declaration";
    }
    return th_is(there, TH_CLASS_STEP)
               ? "the jump leads between a counter and its for_up or for_down"
               : NULL;
}

// Turns the number of a declaration into its row.
static const char *take_operand(const linker *self, th_opcode opcode, int32_t operand) {
    const th_module *module = self->builder->module;
    th_opcode named = operand < self->index ? opcode_at(self, operand) : TH_OP_COUNT;
    switch (th_facts_of[opcode].operand) {
    case TH_OPERAND_VARIABLE:
        return (uint32_t)operand < module->needs.variables ? NULL : "no such variable is reserved";
    case TH_OPERAND_LOCAL:
        return (uint32_t)operand < self->locals ? NULL : "no such local is reserved";
    case TH_OPERAND_TARGET:
        return check_jump(self, opcode, operand);
    case TH_OPERAND_ARRAY:
        if (named != TH_OP_RES_ARRAY && named != TH_OP_RES_BYTES) {
            return "the operand is not an earlier array, global or of this function";
        }
        break;
    case TH_OPERAND_FUNCTION:
        if (named != TH_OP_FUNCTION) {
            return "the operand is not this or an earlier function";
        }
        break;
    default:
        return th_is(opcode, TH_CLASS_EXIT) && opcode != TH_OP_HALT && self->function < 0
                   ? "the instruction stands outside a function"
                   : NULL;
    }
    set_operand(self, th_operand_of(*word_at(self, operand)));
    return NULL;
}

static const char *open_function(linker *self, uint32_t parameters) {
    if (self->function >= 0) {
        return "the function before this one has no end_function";
    }
    if (opcode_at(self, self->index + 1) != TH_OP_RES) {
        return th_misplaced_function;
    }
    self->function = self->index;
    self->locals = parameters;
    set_operand(self, th_builder_open_function(self->builder));
    for (uint32_t i = 0; i < parameters && i < TH_MAX_PARAMETERS; i++) {
        th_builder_add_parameter(self->builder, TH_INTEGER);
    }
    th_builder_end_signature(self->builder, TH_INTEGER);
    return NULL;
}

static const char *declare(linker *self, th_opcode opcode, uint32_t count) {
    th_opcode previous = opcode_at(self, self->index - 1);
    if (opcode == TH_OP_FUNCTION) {
        return open_function(self, count);
    }
    if (self->function >= 0 && (opcode == TH_OP_RES ? previous != TH_OP_FUNCTION
                                                    : !th_is(previous, TH_CLASS_DECLARATION))) {
        return "a function starts with one res, then its arrays, then its code";
    }
    if (opcode != TH_OP_RES) {
        set_operand(self,
                    th_builder_add_array(self->builder,
                                         opcode == TH_OP_RES_BYTES ? TH_ARRAY_OF_BYTES : 0, count));
    } else if (self->function >= 0) {
        self->locals += count;
    } else {
        th_builder_add_variables(self->builder, count);
    }
    return NULL;
}

// Refuses a jump of the range that leaves it, or in the main block one into a function. The error
// stands where the two ends of the jump are both known.
static th_status check_targets(linker *self) {
    for (int32_t index = self->range.first; index < self->range.end; index++) {
        int32_t target = th_operand_of(*word_at(self, index));
        if (th_is(opcode_at(self, index), TH_ANY_JUMP) &&
            (self->function >= 0 ? target < self->range.first || target >= self->range.end
                                 : opcode_at(self, target) == TH_OP_END_FUNCTION)) {
            self->index = target > index ? target : index;
            return refuse(self, leaves_function);
        }
    }
    return TH_OK;
}

static th_status close_function(linker *self) {
    self->range.first = self->function + 2;
    self->range.end = self->index + 1;
    th_status status = check_targets(self);
    status =
        status == TH_OK ? th_builder_pack_range(self->builder, &self->range, self->error) : status;
    if (status == TH_OK) {
        th_builder_close_function(self->builder, self->locals);
        for (int32_t index = self->function + 1; index <= self->index; index++) {
            *word_at(self, index) = th_instruction_of(TH_OP_END_FUNCTION, 0);
        }
        self->function = -1;
        self->locals = 0;
    }
    return status;
}

static th_status close_main(linker *self) {
    th_builder *builder = self->builder;
    self->range = (th_draft_range){0, self->count, 0, self->range.depths};
    self->index = self->count - 1;
    if (self->function >= 0) {
        return refuse(self, "the last function has no end_function");
    }
    if (check_targets(self) != TH_OK) {
        return TH_BAD_CODE;
    }
    for (int32_t index = 0; index < self->count; index++) {
        th_opcode opcode = opcode_at(self, index);
        if (opcode == TH_OP_END_FUNCTION || opcode == TH_OP_RES_ARRAY ||
            opcode == TH_OP_RES_BYTES) {
            *word_at(self, index) = th_instruction_of(TH_OP_RES, 0);
        }
    }

    // The end of the main block halts, so it takes the place of a last halt.
    bool halts_last = opcode_at(self, self->index) == TH_OP_HALT;
    if (halts_last) {
        *word_at(self, self->index) = th_instruction_of(TH_OP_END_FUNCTION, 0);
    }
    th_status status = th_builder_pack_range(builder, &self->range, self->error);
    if (status == TH_OK && !builder->main.has_ended) {
        return refuse(self, "the code runs past its end: finish it with halt 0");
    }
    if (status == TH_OK) {
        th_draft_truncate(&builder->draft, &(th_draft_mark){{0}});
        if (!halts_last) {
            th_draft_emit(&builder->draft, TH_OP_END_FUNCTION, 0);
            status = th_builder_pack(builder, self->error);
        }
        th_builder_close_main(builder);
    }
    return status;
}

th_status th_sm_link(th_builder *builder, th_error *error) {
    th_draft *draft = &builder->draft;
    th_buffer *literals = &draft->parts[TH_DRAFT_LITERALS];
    linker self = {builder, error, .range.depths = th_buffer_size(literals),
                   .count = th_draft_count(draft), .function = -1};
    size_t depths_size = (size_t)self.count * sizeof(uint16_t);
    void *depths = th_draft_grow(draft, literals, depths_size);
    if (depths != NULL) {
        memset(depths, 0, depths_size);
    }
    for (; self.index < self.count && !draft->overflowed; self.index++) {
        th_opcode opcode = opcode_at(&self, self.index);
        int32_t operand = th_operand_of(*word_at(&self, self.index));
        const char *refusal = th_is(opcode, TH_CLASS_DECLARATION)
                                  ? declare(&self, opcode, (uint32_t)operand)
                                  : take_operand(&self, opcode, operand);
        if (refusal != NULL) {
            return refuse(&self, refusal);
        }
        if (opcode == TH_OP_END_FUNCTION && close_function(&self) != TH_OK) {
            return error->status;
        }
    }
    return draft->overflowed ? th_fail_draft_overflow(draft, error, (th_place){0, 0})
                             : close_main(&self);
}
