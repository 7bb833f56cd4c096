#include "base/spelling.h"

#include <stdbool.h>
#include <stdint.h>

static bool is_same_letter(char a, char b) {
    return a == b || ((a ^ b) == 0x20 && (a | 0x20) >= 'a' && (a | 0x20) <= 'z');
}

static unsigned least(unsigned a, unsigned b) {
    return a < b ? a : b;
}

// Only the last three rows of the usual table are kept.
size_t th_edit_distance(const char *from, size_t from_length, const char *to, size_t to_length) {
    uint8_t rows[3][TH_LONGEST_SPELLING + 1] = {{0}};
    if (from_length > TH_LONGEST_SPELLING || to_length > TH_LONGEST_SPELLING) {
        return SIZE_MAX;
    }
    for (size_t i = 0; i <= from_length; i++) {
        uint8_t *row = rows[i % 3];
        const uint8_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= to_length; j++) {
            unsigned cost = (unsigned)(i + j);
            if (i != 0 && j != 0) {
                cost = least(above[j - 1] + !is_same_letter(from[i - 1], to[j - 1]),
                             least(above[j], row[j - 1]) + 1);
            }
            if (i > 1 && j > 1 && is_same_letter(from[i - 1], to[j - 2]) &&
                is_same_letter(from[i - 2], to[j - 1])) {
                cost = least(cost, rows[(i + 1) % 3][j - 2] + 1U);
            }
            row[j] = (uint8_t)cost;
        }
    }
    return rows[from_length % 3][to_length];
}
