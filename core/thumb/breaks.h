// Break sites cost nothing until a run has to stop. Then the first halfword of each is overwritten
// with a branch to its exit, and later put back.
//
// A break's exit is `mov` for lr and `bl stop`, then a th_break. These form a chain.
#ifndef TH_THUMB_BREAKS_H
#define TH_THUMB_BREAKS_H

#include <stdbool.h>
#include <stdint.h>

enum { TH_BREAK_CODE_SIZE = 6 };

// In halfwords, as the code is. Each pair is a word, with its low half first.
typedef struct {
    uint16_t word[2];    // the exit's
    uint16_t earlier[2]; // the place of the break before it, or 0
    uint16_t distance;   // in bytes, from the site to here
    uint16_t original;   // what the site holds
} th_break;

static inline uint32_t th_word_of_halves(const volatile uint16_t *halves) {
    return halves[0] | (uint32_t)halves[1] << 16;
}

// Either way it can be repeated, and is safe in an interrupt handler.
void th_set_breaks(volatile uint16_t *code, uint32_t last_break, bool on);

#endif
