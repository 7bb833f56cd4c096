// Constant expressions are compiled like any other, then evaluated and taken back.
#include "lang/actions.h"
#include "runtime/arithmetic.h"

void th_on_constant_start(th_compiler *self) {
    self->constant_start = th_draft_here(self->draft);
    self->in_constant = true;
}

// constant -> "=" @constant_start expression @constant
void th_on_constant(th_compiler *self) {
    th_type type = TH_FULL_PROG ? self->declared_type : TH_UNTYPED;
    if (TH_FULL_PROG && th_is_text(self->value_type) && (type == TH_UNTYPED || type == TH_BYTE)) {
        th_declare_constant_text(self);
        return;
    }
    if (TH_FULL_PROG && type != TH_UNTYPED) {
        th_expression name = th_declared_name(self);
        th_convert(self, type, &name, "");
        th_note_type(self, th_type_when_read(type));
    }
    int32_t value = th_take_constant(self, self->declared_place);
    value &= type == TH_BYTE ? UINT8_MAX : -1;
    const th_symbol *earlier = TH_FULL_PROG ? th_earlier_symbol(self) : NULL;
    if (TH_FULL_PROG && earlier != NULL) {
        th_keep_earlier(self, earlier->kind == TH_SYMBOL_CONSTANT &&
                                  earlier->type == self->value_type && earlier->value == value);
    } else {
        th_declare(self, TH_SYMBOL_CONSTANT, th_value_type(self), value);
        th_tell_of_declared(self, TH_EVENT_DECLARATION);
    }
}

// Only a table's items get this far.
static const char *look_up(const th_module *module, int32_t row, int32_t *value) {
    const th_array_row *table = &module->arrays[row];
    uint32_t index = (uint32_t)*value;
    if (index >= table->length) {
        return "index out of range";
    }
    const uint8_t *items = th_code_at(module, th_array_offset(table));
    *value = (th_array_kind(table) & TH_ARRAY_OF_BYTES) != 0
                 ? items[index]
                 : (int32_t)th_word_at(items + index * sizeof *value);
    return NULL;
}

static bool is_table(const th_compiler *self, int32_t array) {
    return (th_kind_of_array(self->builder->module, array) & TH_ARRAY_IS_READ_ONLY) != 0;
}

// Each instruction pushes at most one value, so the values fit where the spent instructions were.
int32_t th_take_constant(th_compiler *self, th_place place) {
    th_instruction *instructions = th_draft_instructions(self->draft);
    int32_t *first = (int32_t *)(self->draft->parts[TH_DRAFT_INSTRUCTIONS].start +
                                 self->constant_start.size[TH_DRAFT_INSTRUCTIONS]);
    int32_t *values = first; // past the top one
    const char *failure = NULL;
    self->in_constant = false;
    if (TH_FULL_PROG && (th_has_failed(self) || !th_check_number(self))) {
        return 0;
    }
    for (int32_t index = (int32_t)(first - (int32_t *)instructions);
         failure == NULL && index < th_here(self);) {
        th_instruction instruction = instructions[index++];
        th_opcode opcode = th_opcode_of(instruction);
        if (th_is_operator(opcode)) {
            values -= th_facts_of[opcode].pops;
            failure = th_evaluate(values++, opcode);
        } else if (th_is(opcode, TH_CLASS_CONSTANT)) {
            *values++ = th_draft_integer(self->draft, instruction);
        } else if (TH_REALS && opcode == TH_OP_SWAP) {
            int32_t top = values[-1];
            values[-1] = values[-2];
            values[-2] = top;
        } else if (TH_FULL_PROG && !th_has(opcode, TH_KEEPS)) {
            failure = opcode == TH_OP_LOAD_ITEM && is_table(self, th_operand_of(instruction))
                          ? look_up(self->builder->module, th_operand_of(instruction), values - 1)
                          : "something that only a run can work out";
        } else if ((values[-1] != 0) == (opcode == TH_OP_OR_ELSE)) {
            index = th_operand_of(instruction);
        } else {
            values--;
        }
    }
    if (failure != NULL) {
        th_fail(self->error, TH_CONTEXT_ERROR, place, "%s in a constant", failure);
    }
    th_draft_truncate(self->draft, &self->constant_start);
    return *first;
}
