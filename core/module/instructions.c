#include "module/instructions.h"

#include <string.h>

enum { NO_CLASS = 31 };

#define FACTS(opcode, spelling, operand, pops, pushes, class, effects)                             \
    {TH_OPERAND_##operand, pops, pushes, __builtin_ctz(TH_CLASS_##class)},
#define EFFECTS(opcode, spelling, operand, pops, pushes, class, effects) effects,
const uint8_t th_effects_of[TH_OP_COUNT + 1] = {TH_INSTRUCTIONS(EFFECTS)};
const th_opcode_facts th_facts_of[TH_OP_COUNT + 1] = {
    TH_INSTRUCTIONS(FACTS){.class_bit = NO_CLASS}};

// One string with NULs between the words needs no table of pointers.
#define SPELLING(opcode, spelling, ...) #spelling "\0"
static const char spellings[] = TH_INSTRUCTIONS(SPELLING);

const char *th_opcode_spelling(th_opcode opcode) {
    const char *spelling = spellings;
    for (unsigned skipped = 0; skipped < opcode; skipped++) {
        spelling += strlen(spelling) + 1;
    }
    return spelling;
}

th_opcode th_opposite(th_opcode comparison) {
    static const uint8_t opposites[] = {
        [TH_OP_EQ] = TH_OP_NE, [TH_OP_NE] = TH_OP_EQ, [TH_OP_LT] = TH_OP_GE,
        [TH_OP_GE] = TH_OP_LT, [TH_OP_GT] = TH_OP_LE, [TH_OP_LE] = TH_OP_GT};
    return (th_opcode)opposites[comparison];
}

th_opcode th_mirrored(th_opcode opcode) {
    switch (opcode) {
    case TH_OP_ADD:
    case TH_OP_MUL:
    case TH_OP_AND:
    case TH_OP_OR:
    case TH_OP_XOR:
    case TH_OP_MIN:
    case TH_OP_MAX:
    case TH_OP_EQ:
    case TH_OP_NE:
        return opcode;
    case TH_OP_LT:
        return TH_OP_GT;
    case TH_OP_GT:
        return TH_OP_LT;
    case TH_OP_LE:
        return TH_OP_GE;
    case TH_OP_GE:
        return TH_OP_LE;
    default:
        return TH_OP_COUNT;
    }
}

enum { MOST_HOPS = 32 }; // keeps a long chain of `and` from taking quadratic time

int32_t th_follow_truth(const th_instruction *instructions, bool truth, int32_t target) {
    for (int hop = 0; hop < MOST_HOPS; hop++) {
        th_opcode opcode = th_opcode_of(instructions[target]);
        int32_t next_target = th_operand_of(instructions[target]);
        if (th_is(opcode, TH_CLASS_TRUTH)) {
            truth ^= opcode == TH_OP_NOT;
            target++;
        } else if (!th_is(opcode, TH_CLASS_TEST)) {
            break;
        } else if (truth != (opcode == TH_OP_OR_ELSE)) {
            return target + 1;
        } else if (opcode == TH_OP_JMP_FALSE) {
            return next_target;
        } else {
            target = next_target;
        }
    }
    return -1;
}
