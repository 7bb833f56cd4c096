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

static void put_instruction(assembler *self, const tac_program *program, stack_instruction each) {
    th_opcode opcode = each.opcode;
    th_draft_set_line(self->code, each.line);
    if (opcode == TH_OP_LOAD_INT) {
        th_draft_emit_integer(self->code, each.operand);
    } else if (opcode == TH_OP_LOAD_REAL) {
        th_draft_emit_real(self->code, (uint32_t)each.operand);
    } else if (opcode == TH_OP_PRINT_TEXT) {
        name_entry text = program->texts.items[each.operand];
        th_draft_emit_text(self->code, TH_OP_PRINT_TEXT, text.bytes, text.length);
    } else if (opcode == TH_OP_BUILTIN) {
        const th_builtin *builtin = th_builtin_at(program->hardware, each.operand);
        th_draft_emit(self->code, opcode, th_builder_import(self->builder, builtin));
    } else {
        th_draft_emit(self->code, opcode, each.operand);
    }
    if (takes_label(opcode)) {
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
        if (takes_label(opcode)) {
            instructions[index] =
                th_instruction_of(opcode, state.addresses[th_operand_of(instructions[index])]);
        }
    }
    for (size_t i = 0; i < self->names.count; i++) {
        storage_name *each = &self->names.items[i];
        each->operand =
            is_label_operand(each->kind) ? rows[state.addresses[each->operand]] : each->operand;
        each->function = each->function >= 0 ? rows[state.addresses[each->function]] : -1;
    }
}

void stack_code_type_signatures(const stack_code *self, th_builder *builder) {
    const tac_program *program = self->program;
    const th_module *module = builder->module;
    char *code = builder->buffers[TH_BUILT_KEPT_CODE].start + builder->base[TH_BUILT_KEPT_CODE];
    for (uint32_t i = 0, row = 0; row < module->function_count; i++) {
        const tac_function *function = &program->functions.items[i];
        if (function->is_dropped) {
            continue;
        }
        th_signature signature = th_signature_of(module, row++);
        char *types = code + (signature.parameters - module->parts[TH_PART_KEPT].code);
        for (uint32_t each = 0; each < signature.count; each++) {
            bool is_real = variable_at(program, function->locals.items[each])->is_real;
            types[each] = is_real ? TH_REAL : TH_INTEGER;
        }
        types[signature.count] = function->is_real ? TH_REAL : TH_INTEGER;
    }
}
