// Numbers of variable length: seven bits a byte, lowest first, with the top bit set where more
// follow.
#ifndef TH_MODULE_VARINT_H
#define TH_MODULE_VARINT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TH_LONGEST_VARINT = 5 };

// Bytes that are being read. Reading past the end gives zeros, and sets `is_cut`.
typedef struct {
    const uint8_t *next;
    const uint8_t *end;
    bool is_cut;
} th_byte_reader;

uint32_t th_read_varint(th_byte_reader *reader);

// Steps over that many bytes, and returns the first.
const uint8_t *th_read_bytes(th_byte_reader *reader, size_t count);

// Returns the place after it.
uint8_t *th_write_varint(uint8_t *to, uint32_t number);

#endif
