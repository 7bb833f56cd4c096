#include "thumb/breaks.h"

#include "thumb/encode.h"

// One halfword changes at each site, so whatever instruction the CPU is at stays whole.
void th_set_breaks(volatile uint16_t *code, uint32_t last_break, bool on) {
    for (uint32_t place = last_break; place != 0;) {
        const volatile th_break *each = (const volatile th_break *)&code[place / 2];
        th_encoding branch = th_encode_branch(2, TH_ALWAYS, each->distance - TH_BREAK_CODE_SIZE);
        code[(place - each->distance) / 2] = on ? (uint16_t)branch : each->original;
        place = th_word_of_halves(each->earlier);
    }
}
