// Reads back the instructions that the back end emits, as the GNU assembler spells them.
#ifndef PHASES_THUMB_DECODE_H
#define PHASES_THUMB_DECODE_H

#include <stdint.h>

typedef struct {
    unsigned size;
    char mnemonic[16];
    char operands[80]; // but for the label of `target`, which comes last
    enum { REFERS_TO_NOTHING, REFERS_TO_CODE, REFERS_TO_LITERAL } reference;
    uint32_t target;
} thumb_instruction;

// Any other instruction comes out as `.inst`.
thumb_instruction thumb_decode(const uint16_t *code, uint32_t place);

// By the numbers of thumb/registers.h.
const char *thumb_register_name(unsigned number);

#endif
