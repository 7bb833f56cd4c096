// The ways that code reaches the stack machine: as Prog, as text, and as bare instructions.
#include <string.h>

#include "../programs.h"
#include "module/sm.h"

static fuzz_prog *start(fuzz_input *input) {
    static const size_t sizes[] = {32000, 6000, 1500, 400};
    return fuzz_prog_new(input->memory, sizes[fuzz_choose(input, COUNT_OF(sizes))]);
}

FUZZ_TARGET(prog) {
    fuzz_prog *self = start(input);
    th_prog_begin(&self->prog, fuzz_choose(input, 2) == 0 ? TH_UNIT_PROMPT : TH_UNIT_PROGRAM);
    size_t piece = 1 + (fuzz_choose(input, 16) + 15) % 16 * 3;
    for (size_t done = 0; done < input->length; done += piece) {
        size_t left = input->length - done;
        th_prog_feed(&self->prog, input->bytes + done, left < piece ? left : piece);
    }
    th_prog_finish(&self->prog);
    fuzz_check_and_run(self);
}

FUZZ_TARGET(stack_code) {
    fuzz_prog *self = start(input);
    fuzz_read_stack_code(self, input->bytes, input->length);
    fuzz_check_and_run(self);
}

// The operand's low bits count, and its high ones say which.
static void emit_declaration(th_draft *code, th_opcode opcode, unsigned char operand) {
    static const char *const signatures[] = {"nB", "nT", "nS", "nI", "nJ", "inT", "nSnB", "nInQr"};
    if (operand <= INT8_MAX || operand == UINT8_MAX) {
        th_draft_emit(code, opcode, operand == UINT8_MAX ? TH_OPERAND_MAX - 1 : operand);
    } else if (opcode == TH_OP_FUNCTION) {
        const char *letters = signatures[operand % COUNT_OF(signatures)];
        th_sm_emit_function(
            code, (th_signature){(const th_type *)letters, (uint32_t)strlen(letters), TH_INTEGER});
    } else {
        th_draft_emit(code, opcode, operand % 8);
        th_sm_set_item(code, operand / 8 % 8, operand);
    }
}

// Operands that are indexes into tables come only from the emitters, so they do here too.
static void emit(fuzz_prog *self, th_opcode opcode, unsigned char operand) {
    th_builder *builder = &self->prog.machine.builder;
    th_draft *code = &builder->draft;
    int32_t edge = (int32_t)((UINT32_C(1) << operand % 32) - operand / 32 % 2) ^ -(operand / 128);
    switch (th_facts_of[opcode].operand) {
    case TH_OPERAND_NONE:
        th_draft_emit(code, opcode, 0);
        break;
    case TH_OPERAND_INTEGER:
        th_draft_emit_integer(code, operand - (operand > INT8_MAX ? UINT8_MAX + 1 : 0));
        break;
    case TH_OPERAND_LITERAL:
        th_draft_emit_integer(code, edge);
        break;
    case TH_OPERAND_REAL:
        th_draft_emit_real(code, (uint32_t)operand << 24);
        break;
    case TH_OPERAND_TEXT:
        th_draft_emit_text(code, opcode, &"iiTTHpxwpfwcSrubwI\0\0\0"[operand / 4 % 18],
                           operand % 4);
        break;
    case TH_OPERAND_COUNT:
        emit_declaration(code, opcode, operand);
        break;
    case TH_OPERAND_ARRAY:
        th_draft_emit(code, opcode, operand > INT8_MAX ? th_sm_passed(operand % 8) : operand);
        break;
    case TH_OPERAND_BUILTIN:
        if (th_builtin_at(&self->hardware, operand) != NULL) {
            th_draft_emit(code, TH_OP_BUILTIN,
                          th_builder_import(builder, th_builtin_at(&self->hardware, operand)));
        }
        break;
    default:
        th_draft_emit(code, opcode, operand == UINT8_MAX ? TH_OPERAND_MAX - 1 : operand);
    }
}

// Two bytes an instruction, between a `res` and a `halt`.
FUZZ_TARGET(verifier) {
    fuzz_prog *self = start(input);
    const unsigned char *bytes = (const unsigned char *)input->bytes;
    th_prog_begin(&self->prog, TH_UNIT_STACK_CODE);
    emit(self, TH_OP_RES, 4);
    for (size_t at = 0; at + 1 < input->length; at += 2) {
        emit(self, (th_opcode)(bytes[at] % TH_OP_COUNT), bytes[at + 1]);
    }
    emit(self, TH_OP_HALT, 0);
    if (!self->prog.machine.builder.draft.overflowed) {
        th_prog_finish(&self->prog);
        fuzz_check_and_run(self);
    }
}
