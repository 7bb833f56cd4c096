// Moving and filling memory, for the built-ins. On a Cortex-M these are quicker than the C library
// by about what a script's call of a built-in costs, and a third of its size.
#ifndef TH_BASE_BLOCKS_H
#define TH_BASE_BLOCKS_H

#include <stddef.h>
#include <stdint.h>

// As memmove.
void th_move_bytes(void *to, const void *from, size_t size);

void th_fill_words(uint32_t *words, uint32_t value, size_t count);
void th_fill_bytes(uint8_t *bytes, uint8_t value, size_t count);

#endif
