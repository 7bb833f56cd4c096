// The rules here are about what a module no longer shows: where declarations stand, and what
// operands name. Those about the stack are the verifier's.
//
// Each function is packed at its end. Its words then keep only what later instructions can ask:
// `function` has its row, and the others are end_function. A function that is called before its
// place gets its row and its signature beforehand, and so do all before it.
#include <string.h>

#include "module/sm.h"

static const char leaves_function[] = "a jump leads into or out of a function";

typedef struct {
    th_builder *builder;
    th_error *error;
    th_draft_range range;
    int32_t count;
    int32_t index;
    int32_t function;  // the index of the one at hand, or -1
    uint32_t locals;   // with the parameters
    int32_t announced; // functions before this index have their rows
    int32_t reference; // the index of the last instruction that pushes one, or -1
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

static const char *take_passed_array(const linker *self, uint32_t local) {
    th_signature signature = {0};
    if (self->function >= 0) {
        uint32_t row = (uint32_t)th_operand_of(*word_at(self, self->function));
        signature = th_signature_of(self->builder->module, row);
    }
    if (local >= signature.count || signature.parameters[local] != TH_LENGTH) {
        return "no array parameter starts at that local";
    }
    set_operand(self, th_passed_array(local, th_kind_of(signature.parameters[local + 1])));
    return NULL;
}

static uint32_t values_of(const th_type *types, uint32_t count) {
    uint32_t values = count;
    for (uint32_t i = 0; types != NULL && i < count; i++) {
        values += th_is_array(types[i]);
    }
    return values;
}

static const char *count_arguments(const linker *self, uint32_t row) {
    th_draft *draft = &self->builder->draft;
    th_signature takes = th_builtin_signature(self->builder->module->imports[row]);
    uint32_t values = values_of(takes.parameters, takes.count);
    if (takes.count != 0 && th_type_in(takes, takes.count - 1) == TH_ITEMS) {
        if (opcode_at(self, self->reference) != TH_OP_LOAD_TEXT) {
            return "the built-in takes items, and needs their shape from a load_text";
        }
        const int32_t *shape =
            th_draft_literals(draft) + th_operand_of(*word_at(self, self->reference));
        values += 1 + values_of((const th_type *)(shape + 1), (uint32_t)*shape);
    }
    if (values > TH_MAX_DEPTH) {
        return "the built-in would take more than 255 values";
    }
    if (values != takes.count) {
        draft->overflowed |= row > TH_MAX_LONG_ROW;
        *word_at(self, self->index) =
            th_instruction_of(TH_OP_BUILTIN_LONG, th_long_builtin(row, values));
    }
    return NULL;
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
    case TH_OPERAND_BUILTIN:
        return TH_FULL_PROG ? count_arguments(self, (uint32_t)operand) : NULL;
    case TH_OPERAND_ARRAY:
        if (TH_FULL_PROG && operand <= th_sm_passed(0)) {
            return take_passed_array(self, (uint32_t)th_sm_passed(operand));
        }
        if (!th_sm_declares_array(named)) {
            return "the operand is not an earlier array, global or of this function";
        }
        break;
    case TH_OPERAND_FUNCTION:
        if ((TH_FULL_PROG ? opcode_at(self, operand) : named) != TH_OP_FUNCTION) {
            return TH_FULL_PROG ? "the operand is not a function"
                                : "the operand is not this or an earlier function";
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

// Of the function at hand. Its result follows its parameters.
static th_type letter_at(const linker *self, uint32_t index) {
    const th_type *letters = th_sm_declaration_at(&self->builder->draft, self->index).bytes;
    return letters != NULL ? letters[index] : (th_type)TH_INTEGER;
}

// Opens the function at hand, whose word then has its row. Gives the count of its parameters.
static uint32_t add_function(const linker *self) {
    th_builder *builder = self->builder;
    uint32_t count = th_sm_declaration_at(&builder->draft, self->index).count;
    int32_t row = th_builder_open_function(builder);
    for (uint32_t i = 0; i < count && i < TH_MAX_PARAMETERS; i++) {
        th_builder_add_parameter(builder, letter_at(self, i));
    }
    th_builder_end_signature(builder, letter_at(self, count));
    set_operand(self, row);
    return count;
}

// The same for one that has its row. Its signature is written again, to lie before its code.
static uint32_t reopen_function(const linker *self) {
    th_builder *builder = self->builder;
    uint32_t row = (uint32_t)th_operand_of(*word_at(self, self->index));
    uint32_t count = th_parameters_of(builder->module, row);
    th_builder_reopen_function(builder, row);
    for (uint32_t i = 0; i < count; i++) {
        th_builder_add_parameter(builder, th_signature_of(builder->module, row).parameters[i]);
    }
    th_builder_end_signature(builder, th_signature_of(builder->module, row).result);
    return count;
}

static th_status announce_functions(linker *self) {
    for (int32_t index = 0; index < self->count; index++) {
        int32_t callee = th_operand_of(*word_at(self, index));
        if (opcode_at(self, index) == TH_OP_CALL && callee > index && callee >= self->announced) {
            self->announced =
                opcode_at(self, callee) == TH_OP_FUNCTION ? callee + 1 : self->announced;
        }
    }
    for (; self->index < self->announced && !self->builder->draft.overflowed; self->index++) {
        if (opcode_at(self, self->index) == TH_OP_FUNCTION &&
            add_function(self) > TH_MAX_PARAMETERS) {
            return refuse(self, "a function has at most 255 parameters");
        }
    }
    self->builder->is_in_function = false;
    self->index = 0;
    return TH_OK;
}

static const char *open_function(linker *self) {
    if (self->function >= 0) {
        return "the function before this one has no end_function";
    }
    if (opcode_at(self, self->index + 1) != TH_OP_RES) {
        return th_misplaced_function;
    }
    self->function = self->index;
    self->locals =
        TH_FULL_PROG && self->index < self->announced ? reopen_function(self) : add_function(self);
    return NULL;
}

// Copies the data of the declaration at hand, from an offset on. `to` is null if it found no room.
static void copy_data(const linker *self, uint8_t *to, uint32_t offset, uint32_t size) {
    if (to != NULL && size != 0) {
        memcpy(to, th_sm_declaration_at(&self->builder->draft, self->index).bytes + offset, size);
    }
}

static void add_initial_value(const linker *self, bool is_array, uint32_t number, uint32_t offset) {
    th_sm_declaration declared = th_sm_declaration_at(&self->builder->draft, self->index);
    uint32_t size =
        th_sm_size_in_use(declared.bytes + offset, is_array ? declared.size : sizeof(int32_t),
                          th_sm_kind_declared_by(opcode_at(self, self->index)));
    if (size != 0) {
        copy_data(self, th_builder_add_initial_value(self->builder, is_array, number, size), offset,
                  size);
    }
}

static void add_variables(const linker *self, th_sm_declaration declared) {
    uint32_t variable = (uint32_t)th_builder_add_variables(self->builder, declared.count);
    for (uint32_t offset = 0; TH_FULL_PROG && offset < declared.size; offset += sizeof(int32_t)) {
        add_initial_value(self, false, variable++, offset);
    }
}

static void add_array(const linker *self, uint32_t kind, th_sm_declaration declared) {
    th_builder *builder = self->builder;
    uint32_t row = builder->module->array_count;
    if (TH_FULL_PROG && (kind & TH_ARRAY_IS_READ_ONLY) != 0) {
        copy_data(self, th_builder_add_table(builder, th_item_shift(kind) == 0, declared.count), 0,
                  declared.size);
    } else {
        th_builder_add_array(builder, kind, declared.count);
        if (TH_FULL_PROG && declared.size != 0) {
            add_initial_value(self, true, row, 0);
        }
    }
    set_operand(self, (int32_t)row);
}

static const char *declare(linker *self, th_opcode opcode) {
    th_opcode previous = opcode_at(self, self->index - 1);
    if (opcode == TH_OP_FUNCTION) {
        return open_function(self);
    }
    th_sm_declaration declared = th_sm_declaration_at(&self->builder->draft, self->index);
    uint32_t kind = th_sm_kind_declared_by(opcode);
    if (self->function >= 0 && (declared.size != 0 || (kind & TH_ARRAY_IS_READ_ONLY) != 0)) {
        return "tables, and declarations with data, stand outside functions";
    }
    if (self->function >= 0 && (opcode == TH_OP_RES ? previous != TH_OP_FUNCTION
                                                    : !th_is(previous, TH_CLASS_DECLARATION))) {
        return "a function starts with one res, then its arrays, then its code";
    }
    if (opcode != TH_OP_RES) {
        add_array(self, kind, declared);
    } else if (self->function >= 0) {
        self->locals += declared.count;
    } else {
        add_variables(self, declared);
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
        if (opcode == TH_OP_END_FUNCTION || th_sm_declares_array(opcode)) {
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
    linker self = {builder,
                   error,
                   .range.depths = th_buffer_size(literals),
                   .count = th_draft_count(draft),
                   .function = -1,
                   .reference = -1};
    size_t depths_size = (size_t)self.count * sizeof(uint16_t);
    void *depths = th_draft_grow(draft, literals, depths_size);
    if (depths != NULL) {
        memset(depths, 0, depths_size);
    }
    if (TH_FULL_PROG && announce_functions(&self) != TH_OK) {
        return TH_BAD_CODE;
    }
    for (; self.index < self.count && !draft->overflowed; self.index++) {
        th_opcode opcode = opcode_at(&self, self.index);
        int32_t operand = th_operand_of(*word_at(&self, self.index));
        const char *refusal = th_is(opcode, TH_CLASS_DECLARATION)
                                  ? declare(&self, opcode)
                                  : take_operand(&self, opcode, operand);
        if (refusal != NULL) {
            return refuse(&self, refusal);
        }
        self.reference = th_is(opcode, TH_CLASS_REFERENCE) ? self.index : self.reference;
        if (opcode == TH_OP_END_FUNCTION && close_function(&self) != TH_OK) {
            return error->status;
        }
    }
    return draft->overflowed ? th_fail_draft_overflow(draft, error, (th_place){0, 0})
                             : close_main(&self);
}
