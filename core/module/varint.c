#include "module/varint.h"

uint32_t th_read_varint(th_byte_reader *reader) {
    uint32_t number = 0;
    for (unsigned shift = 0; shift < 32 && reader->next != reader->end; shift += 7) {
        uint32_t byte = *reader->next++;
        number |= (byte & 0x7FU) << shift;
        if (byte < 0x80) {
            return number;
        }
    }
    reader->is_cut = true;
    return 0;
}

const uint8_t *th_read_bytes(th_byte_reader *reader, size_t count) {
    const uint8_t *first = reader->next;
    if (count > (size_t)(reader->end - first)) {
        reader->is_cut = true;
    } else {
        reader->next += count;
    }
    return first;
}

uint8_t *th_write_varint(uint8_t *to, uint32_t number) {
    for (; number > 0x7F; number >>= 7) {
        *to++ = (uint8_t)(number | 0x80U);
    }
    *to++ = (uint8_t)number;
    return to;
}
