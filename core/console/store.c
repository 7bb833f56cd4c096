#include "console/store.h"

#include <string.h>

#include "base/crc.h"

enum {
    MARK = 0x50424854, // "THBP"
    TEXT_VERSION = 1,
    MODULE_VERSION = 2,
    LAST_VERSION = 0xFF, // a larger number is damage
    FLAG_AUTORUN = 1,
    FLAG_MODULE = 2, // the CRC does not cover the version
    WORD_SIZE = sizeof(uint32_t),
};

typedef enum { BLANK, WHOLE, DAMAGED, NEWER } slot_state;

static size_t offset_of(const th_flash *flash, int number) {
    return (size_t)number * (flash->size / 2);
}

static const th_slot_header *slot_at(const th_flash *flash, int number) {
    return (const th_slot_header *)((const char *)flash->start + offset_of(flash, number));
}

size_t th_store_capacity(const th_flash *flash) {
    return flash->size / 2 - sizeof(th_slot_header);
}

static uint32_t crc_of_header(const th_slot_header *header) {
    size_t unchecked = offsetof(th_slot_header, sequence);
    return th_crc32(0, (const char *)header + unchecked, sizeof *header - unchecked);
}

static uint32_t version_for(uint32_t flags) {
    return (flags & FLAG_MODULE) != 0 ? MODULE_VERSION : TEXT_VERSION;
}

// Erased flash reads as ones, but memory that was never written reads as zeros under QEMU.
static slot_state state_of(const th_flash *flash, int number) {
    const th_slot_header *found = slot_at(flash, number);
    if (found->mark == UINT32_MAX || (found->mark == 0 && found->version == 0)) {
        return BLANK;
    }
    if (found->mark == MARK && found->version > TH_STORE_VERSION &&
        found->version <= LAST_VERSION) {
        return NEWER;
    }
    return found->mark == MARK && found->version == version_for(found->flags) &&
                   found->length <= th_store_capacity(flash) &&
                   found->crc == th_crc32(crc_of_header(found), found + 1, found->length)
               ? WHOLE
               : DAMAGED;
}

// The whole slot that was written last, or -1.
static int current_slot(const th_flash *flash, slot_state states[2]) {
    states[0] = state_of(flash, 0);
    states[1] = state_of(flash, 1);
    if (states[0] == WHOLE && states[1] == WHOLE) {
        return (int32_t)(slot_at(flash, 1)->sequence - slot_at(flash, 0)->sequence) > 0;
    }
    return states[0] == WHOLE ? 0 : states[1] == WHOLE ? 1 : -1;
}

th_saved th_store_read(const th_flash *flash) {
    slot_state states[2];
    int current = current_slot(flash, states);
    th_saved saved = {.has_damage = states[0] == DAMAGED || states[1] == DAMAGED};
    if (states[0] == NEWER || states[1] == NEWER) {
        saved.newer_version = slot_at(flash, states[1] == NEWER)->version;
    } else if (current >= 0) {
        const th_slot_header *header = slot_at(flash, current);
        saved.bytes = (const char *)(header + 1);
        saved.length = header->length;
        saved.is_module = (header->flags & FLAG_MODULE) != 0;
        saved.autorun = (header->flags & FLAG_AUTORUN) != 0;
    }
    return saved;
}

static bool is_unusable(slot_state state) {
    return state == DAMAGED || state == NEWER;
}

static int slot_after(int current) {
    return current == 0;
}

bool th_store_would_erase(const th_flash *flash, const void *address) {
    size_t offset = (uintptr_t)address - (uintptr_t)flash->start;
    int number = offset >= offset_of(flash, 1);
    slot_state states[2];
    return offset < flash->size &&
           (number == slot_after(current_slot(flash, states)) || is_unusable(states[number]));
}

static void erase(const th_flash *flash, int number, size_t size) {
    for (size_t done = 0; done < size; done += flash->page_size) {
        // reaches: erase_flash_page
        flash->erase_page(flash->context, offset_of(flash, number) + done);
    }
}

static void put_word(const th_save *save, size_t offset, uint32_t word) {
    const th_flash *flash = save->flash;
    // reaches: write_flash_word
    flash->write_word(flash->context, offset_of(flash, save->slot) + offset, word);
}

void th_save_begin(th_save *save, const th_flash *flash, size_t length, bool is_module,
                   bool autorun) {
    slot_state states[2];
    int current = current_slot(flash, states);
    uint32_t flags = (autorun ? FLAG_AUTORUN : 0U) | (is_module ? FLAG_MODULE : 0U);
    *save = (th_save){.flash = flash, .slot = slot_after(current), .word = UINT32_MAX};
    save->header =
        (th_slot_header){.version = version_for(flags),
                         .sequence = current < 0 ? 1 : slot_at(flash, current)->sequence + 1,
                         .flags = flags,
                         .length = (uint32_t)length};
    save->header.crc = crc_of_header(&save->header);
    erase(flash, save->slot, sizeof save->header + length);
}

void th_save_add(th_save *save, const void *bytes, size_t length) {
    save->header.crc = th_crc32(save->header.crc, bytes, length);
    for (size_t i = 0; i < length; i++) {
        size_t in_word = save->done++ % WORD_SIZE;
        memcpy((char *)&save->word + in_word, (const char *)bytes + i, 1);
        if (in_word == WORD_SIZE - 1 || save->done == save->header.length) {
            put_word(save, sizeof save->header + save->done - 1 - in_word, save->word);
            save->word = UINT32_MAX;
        }
    }
}

bool th_save_end(th_save *save) {
    const th_flash *flash = save->flash;
    for (size_t offset = sizeof save->header.mark; offset < sizeof save->header;
         offset += WORD_SIZE) {
        memcpy(&save->word, (const char *)&save->header + offset, WORD_SIZE);
        put_word(save, offset, save->word);
    }
    put_word(save, 0, MARK);
    if (state_of(flash, save->slot) != WHOLE ||
        slot_at(flash, save->slot)->crc != save->header.crc) {
        return false;
    }
    if (is_unusable(state_of(flash, !save->slot))) {
        erase(flash, !save->slot, sizeof save->header);
    }
    return true;
}
