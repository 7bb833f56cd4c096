#include "base/blocks.h"

#include <string.h>

#include "base/cpu.h"

#if TH_IS_CORTEX_M

enum { BLOCK = 4 * sizeof(uint32_t) }; // what one instruction loads or stores here

// Moves blocks for as long as `to` has not passed `last`.
#define MOVE_BLOCKS(steps, goes_on, to, from, last)                                                \
    __asm__ volatile("1:" steps "cmp %0, %2; b" goes_on " 1b"                                      \
                     : "+l"(to), "+l"(from)                                                        \
                     : "r"(last)                                                                   \
                     : "r3", "r4", "r5", "r6", "cc", "memory")

#if TH_HAS_UNALIGNED_WORDS
#define MOVE_WORD "ldr r3, [%1], #4; str r3, [%0], #4;"
#define MOVE_WORD_BACK "ldr r3, [%1, #-4]!; str r3, [%0, #-4]!;"
#endif

// The stores of bytes are volatile only to keep the compiler from calling the C library after all.
void th_move_bytes(void *to, const void *from, size_t size) {
    volatile uint8_t *next = to;
    volatile uint8_t *end = next + size;
    const uint8_t *source = from;
    if ((uintptr_t)to - (uintptr_t)from < size) { // its start would overwrite what is yet to move
        source += size;
#ifdef MOVE_WORD_BACK
        if (size >= sizeof(uint32_t)) {
            MOVE_BLOCKS(MOVE_WORD_BACK, "hs", end, source, next + sizeof(uint32_t));
        }
#endif
        while (end != next) {
            *--end = *--source;
        }
        return;
    }
    if (size >= BLOCK) {
        if (((uintptr_t)to | (uintptr_t)from) % sizeof(uint32_t) == 0) {
            MOVE_BLOCKS("ldmia %1!, {r3-r6}; stmia %0!, {r3-r6};", "ls", next, source, end - BLOCK);
        } else {
#ifdef MOVE_WORD
            MOVE_BLOCKS(MOVE_WORD MOVE_WORD MOVE_WORD MOVE_WORD, "ls", next, source, end - BLOCK);
#endif
        }
    }
    while (next != end) {
        *next++ = *source++;
    }
}

void th_fill_words(uint32_t *words, uint32_t value, size_t count) {
    uint32_t *end = words + count;
    if (count >= 2 * BLOCK / sizeof *words) {
        __asm__ volatile("mov r3, %1; mov r4, %1; mov r5, %1; mov r6, %1;"
                         "1: stmia %0!, {r3-r6}; stmia %0!, {r3-r6}; cmp %0, %2; bls 1b"
                         : "+&l"(words)
                         : "r"(value), "r"((char *)end - 2 * BLOCK)
                         : "r3", "r4", "r5", "r6", "cc", "memory");
    }
    while (words != end) {
        *words++ = value;
    }
}

void th_fill_bytes(uint8_t *bytes, uint8_t value, size_t count) {
    for (; count > 0 && (uintptr_t)bytes % sizeof(uint32_t) != 0; count--) {
        *(volatile uint8_t *)bytes++ = value;
    }
    while (count % sizeof(uint32_t) != 0) {
        ((volatile uint8_t *)bytes)[--count] = value;
    }
    th_fill_words((uint32_t *)bytes, value * 0x01010101U, count / sizeof(uint32_t));
}

#else

void th_move_bytes(void *to, const void *from, size_t size) {
    if (size != 0) { // or `from` might be null
        memmove(to, from, size);
    }
}

void th_fill_words(uint32_t *words, uint32_t value, size_t count) {
    for (size_t i = 0; i < count; i++) {
        words[i] = value;
    }
}

void th_fill_bytes(uint8_t *bytes, uint8_t value, size_t count) {
    memset(bytes, value, count);
}

#endif
