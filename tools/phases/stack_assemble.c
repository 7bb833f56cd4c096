#include "module/sm.h"
#include "phases/stack_code.h"

typedef struct {
    th_builder *builder;
    th_draft *code;
    int32_t *addresses; // of each label; -1 until it is met
    bool *is_awaited;
    uint32_t depth; // as the verifier will reckon it
    bool falls_through;
} assembler;

// Where nothing runs into a label and no jump has led to it yet, the verifier goes on with the
// depth that it had. Instructions that never run put that right.
static void put_label(assembler *self, stack_instruction label) {
    while (!self->falls_through && !self->is_awaited[label.operand] && self->depth != label.depth) {
        bool is_short = self->depth < label.depth;
        th_draft_emit(self->code, is_short ? TH_OP_LOAD_INT : TH_OP_POP, 0);
        self->depth = is_short ? self->depth + 1 : self->depth - 1;
    }
    self->addresses[label.operand] = th_draft_count(self->code);
    self->depth = label.depth;
    self->falls_through = true;
}

static void put_variables(const assembler *self, const tac_program *program, int32_t count) {
    th_draft_emit(self->code, TH_OP_RES, count);
    uint32_t number = 0;
    for (size_t i = 0; i < program->globals.count; i++) {
        const tac_variable *global = variable_at(program, program->globals.items[i]);
        if (!global->is_array && global->initial_count != 0) {
            th_sm_set_item(self->code, number, global->initial[0]);
        }
        number += !global->is_array;
    }
}

static void put_array(const assembler *self, th_opcode opcode, const tac_variable *array) {
    th_draft_emit(self->code, opcode, array->length);
    for (uint32_t i = 0; i < array->initial_count; i++) {
        th_sm_set_item(self->code, i, array->initial[i]);
    }
}

// Parameters past TH_MAX_PARAMETERS are plain locals, since no call could pass so many.
static void put_heading(const assembler *self, const tac_program *program,
                        const tac_function *function) {
    th_type letters[TH_MAX_PARAMETERS + 1];
    uint32_t count = 0;
    for (uint32_t i = 0; i < function->parameter_count && count < TH_MAX_PARAMETERS; i++) {
        const tac_variable *parameter = variable_at(program, function->locals.items[i]);
        if (parameter->is_array) {
            letters[count++] = TH_LENGTH;
        }
        letters[count++] = type_of_variable(parameter);
    }
    th_sm_emit_function(self->code,
                        (th_signature){letters, count, function->is_real ? TH_REAL : TH_INTEGER});
}

static void put_declaration(const assembler *self, const tac_program *program,
                            stack_instruction each) {
    if (each.opcode == TH_OP_FUNCTION) {
        put_heading(self, program, &program->functions.items[each.operand]);
    } else if (each.opcode != TH_OP_RES) {
        put_array(self, each.opcode, variable_at(program, (uint32_t)each.operand));
    } else if (th_draft_count(self->code) == 0) {
        put_variables(self, program, each.operand);
    } else {
        th_draft_emit(self->code, TH_OP_RES, each.operand);
    }
}

static void put_instruction(assembler *self, const tac_program *program, stack_instruction each) {
    th_opcode opcode = each.opcode;
    th_draft_set_line(self->code, each.line);
    if (opcode == TH_OP_LOAD_INT) {
        th_draft_emit_integer(self->code, each.operand);
    } else if (opcode == TH_OP_LOAD_REAL) {
        th_draft_emit_real(self->code, (uint32_t)each.operand);
    } else if (th_facts_of[opcode].operand == TH_OPERAND_TEXT) {
        name_entry text = program->texts.items[each.operand];
        th_draft_emit_text(self->code, opcode, text.bytes, text.length);
    } else if (opcode == TH_OP_BUILTIN) {
        const th_builtin *builtin = th_builtin_at(program->hardware, each.operand);
        th_draft_emit(self->code, opcode, th_builder_import(self->builder, builtin));
    } else if (th_is(opcode, TH_CLASS_DECLARATION)) {
        put_declaration(self, program, each);
    } else if (th_facts_of[opcode].operand == TH_OPERAND_ARRAY && th_is_passed(each.operand)) {
        th_draft_emit(self->code, opcode, th_sm_passed((int32_t)th_local_of_passed(each.operand)));
    } else {
        th_draft_emit(self->code, opcode, each.operand);
    }
    if (takes_label(opcode, each.operand)) {
        self->is_awaited[each.operand] = true;
    }
    self->depth += th_facts_of[opcode].pushes - th_facts_of[opcode].pops - each.depth;
    self->depth = opcode == TH_OP_END_FUNCTION ? 0 : self->depth;
    self->falls_through = opcode != TH_OP_GOTO && opcode != TH_OP_RETURN && opcode != TH_OP_HALT;
}

void stack_code_assemble(pool *memory, stack_code *self, th_builder *builder) {
    th_draft *code = &builder->draft;
    assembler state = {.builder = builder,
                       .code = code,
                       .addresses = POOL_NEW(memory, int32_t, self->label_count),
                       .is_awaited = POOL_NEW(memory, bool, self->label_count),
                       .falls_through = true};
    code->overflowed |= self->label_count > TH_OPERAND_MAX;
    for (size_t i = 0; i < self->instructions.count && !code->overflowed; i++) {
        if (self->instructions.items[i].opcode == STACK_LABEL) {
            put_label(&state, self->instructions.items[i]);
        } else {
            put_instruction(&state, self->program, self->instructions.items[i]);
        }
    }
    th_instruction *instructions = th_draft_instructions(code);
    int32_t *rows = POOL_NEW(memory, int32_t, (size_t)th_draft_count(code) + 1);
    int32_t functions = 0;
    int32_t arrays = 0;
    for (int32_t index = 0; index < th_draft_count(code); index++) {
        th_opcode opcode = th_opcode_of(instructions[index]);
        if (th_is(opcode, TH_CLASS_DECLARATION) && opcode != TH_OP_RES) {
            rows[index] = opcode == TH_OP_FUNCTION ? functions++ : arrays++;
        }
        if (takes_label(opcode, th_operand_of(instructions[index]))) {
            instructions[index] =
                th_instruction_of(opcode, state.addresses[th_operand_of(instructions[index])]);
        }
    }
    for (size_t i = 0; i < self->names.count; i++) {
        storage_name *each = &self->names.items[i];
        each->operand = is_label_operand(each->kind, each->operand)
                            ? rows[state.addresses[each->operand]]
                            : each->operand;
        each->function = each->function >= 0 ? rows[state.addresses[each->function]] : -1;
    }
}
