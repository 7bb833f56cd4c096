// Flash that holds anything. The input is cut in two, for the two slots.
#include <string.h>

#include "../board.h"
#include "base/crc.h"

enum { SLOT_SIZE = FLASH_SIZE / 2, CRC_AT = 8, CHECKED_AT = 12, LENGTH_AT = 20, TEXT_AT = 24 };

// No fuzzer would guess a CRC.
static void seal(unsigned char *slot) {
    fuzz_seal_module(slot + TEXT_AT, SLOT_SIZE - TEXT_AT);
    uint32_t length = 0;
    memcpy(&length, slot + LENGTH_AT, sizeof length);
    if (length <= SLOT_SIZE - TEXT_AT) {
        uint32_t crc = th_crc32(0, slot + CHECKED_AT, TEXT_AT - CHECKED_AT + length);
        memcpy(slot + CRC_AT, &crc, sizeof crc);
    }
}

static bool holds(th_saved saved, const char *text, size_t length) {
    return saved.bytes != NULL && saved.length == length && memcmp(saved.bytes, text, length) == 0;
}

// A save that loses its power leaves the old program or the new one.
static void save(pool *memory, fuzz_flash *flash, size_t steps) {
    static const char text[] = "prog begin write 1 end\n";
    th_flash driver = fuzz_flash_driver(flash);
    th_saved before = th_store_read(&driver);
    const char *old = before.bytes ? pool_copy_text(memory, before.bytes, before.length) : NULL;
    flash->steps_left = steps;
    th_save saving;
    th_save_begin(&saving, &driver, strlen(text), steps % 2 != 0, false);
    th_save_add(&saving, text, strlen(text));
    bool is_written = th_save_end(&saving);
    th_saved after = th_store_read(&driver);
    if (flash->steps_left != 0) {
        FUZZ_CHECK(is_written && holds(after, text, strlen(text)) && !after.has_damage);
    } else if (old != NULL) {
        FUZZ_CHECK(holds(after, text, strlen(text)) || holds(after, old, before.length));
    }
    flash->steps_left = SIZE_MAX;
}

FUZZ_TARGET(store) {
    static const char script[] =
        ":load\r:list\r:tokens\r:run\r:code\r:symbols\r:autorun on\r:save\r"
        "prog begin x end\r:save\r:save force\r:symbols\r:code\r:reset\r";
    fuzz_flash *flash = fuzz_flash_new(input->memory);
    text_buffer second = fuzz_split(input);
    memcpy(flash->bytes, input->bytes, input->length < SLOT_SIZE ? input->length : SLOT_SIZE);
    memcpy(flash->bytes + SLOT_SIZE, second.bytes,
           second.length < SLOT_SIZE ? second.length : SLOT_SIZE);
    for (size_t slot = 0; slot < 2; slot++) {
        if (fuzz_choose(input, 2) == 0 && flash->bytes[slot * SLOT_SIZE] != 0xFF) {
            seal(flash->bytes + slot * SLOT_SIZE);
        }
    }
    if (fuzz_choose(input, 2) != 0) {
        save(input->memory, flash, fuzz_choose(input, 32));
    } else {
        fuzz_board board = {.memory_size = 1100 + 300 * fuzz_choose(input, 32), 1, false, flash};
        fuzz_converse(input->memory, board, script, strlen(script));
    }
}
