// The board has no flash. The store is RAM that nothing clears: it outlives a reset, not a power
// cut.
#include "board.h"

enum { PAGE_SIZE = 1024 };

extern uint32_t linker_store_start[], linker_store_end[];

static void write_word(size_t offset, uint32_t word) {
    ((volatile uint32_t *)linker_store_start)[offset / sizeof word] = word;
}

static void erase_page(size_t offset) {
    for (size_t done = 0; done < PAGE_SIZE; done += sizeof(uint32_t)) {
        write_word(offset + done, UINT32_MAX);
    }
}

board_store board_get_store(void) {
    size_t size = (uintptr_t)linker_store_end - (uintptr_t)linker_store_start;
    return (board_store){linker_store_start, size, PAGE_SIZE, erase_page, write_word};
}
