// A jump on the byte `c`, as comparisons. Likely bytes are tested first.
#ifndef TABLES_CODE_BRANCHES_H
#define TABLES_CODE_BRANCHES_H

#include "automata/byte_set.h"
#include "support/text.h"

typedef struct {
    // Where each byte leads; null for one that cannot come. Equal labels are the same pointer.
    const char *labels[BYTE_COUNT];
    double weights[BYTE_COUNT]; // how often it is expected
} byte_jump;

void code_write_branches(text_buffer *out, const byte_jump *jump);

// How common a byte is in the text that devices exchange, in no unit.
double byte_commonness(unsigned byte);

// As a constant in C.
const char *c_byte(pool *memory, unsigned byte);

#endif
