// A program's text or module in flash, in two slots. A save writes the slot that is not current,
// and marks it last, so a power cut at any step leaves the old program or the new one.
#ifndef TH_CONSOLE_STORE_H
#define TH_CONSOLE_STORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Offsets count from `start`.
typedef struct {
    const void *start; // readable as memory, and aligned for a word
    size_t size;       // an even number of pages
    size_t page_size;
    void (*erase_page)(void *context, size_t offset);
    void (*write_word)(void *context, size_t offset, uint32_t word); // once after each erase
    void *context;
} th_flash;

// A text is still written as version 1, which every release reads.
enum { TH_STORE_VERSION = 2 };

typedef struct {
    const char
        *bytes; // in the flash, aligned to 4; null if it holds nothing that this release reads
    size_t length;
    bool is_module;
    bool autorun;
    bool has_damage;        // a slot is neither blank nor whole
    uint32_t newer_version; // of a slot that a later release wrote, or 0
} th_saved;

th_saved th_store_read(const th_flash *flash);

// The longest program that fits.
size_t th_store_capacity(const th_flash *flash);

// Whether the next save would erase the slot that holds this address, which may lie anywhere.
bool th_store_would_erase(const th_flash *flash, const void *address);

// A slot starts with these little-endian words. Every version has the first two.
typedef struct {
    uint32_t mark;
    uint32_t version;
    uint32_t crc; // of all that follows it, to the end of the program
    uint32_t sequence;
    uint32_t flags;
    uint32_t length;
} th_slot_header;

// A save in progress. Its fields are private.
typedef struct {
    const th_flash *flash;
    int slot;
    th_slot_header header;
    size_t done;
    uint32_t word; // its first done % 4 bytes wait to be written
} th_save;

// A save takes its `length` bytes in any pieces. They may be the current program's.
void th_save_begin(th_save *save, const th_flash *flash, size_t length, bool is_module,
                   bool autorun);
void th_save_add(th_save *save, const void *bytes, size_t length);

// Afterwards no slot is damaged or newer. False if the flash does not read back what was written.
bool th_save_end(th_save *save);

#endif
