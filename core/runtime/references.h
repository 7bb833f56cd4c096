// A reference to an array or a text: two words, which engines copy like any others. Only the
// verifier tells them from integers.
#ifndef TH_RUNTIME_REFERENCES_H
#define TH_RUNTIME_REFERENCES_H

#include "runtime/instance.h"

typedef struct __attribute__((may_alias)) {
    uint32_t length; // in items. Of a string, the most that it can hold
    uint32_t address;
} th_array;

#if TH_HAS_LONG_POINTERS

// A word cannot hold a pointer here. An address counts from the start of the instance's memory,
// from that of its image's code, or from that of a buffer that C has passed.
#define TH_IMAGE_ADDRESSES 0x80000000U
#define TH_BUFFER_ADDRESSES 0xC0000000U
enum { TH_BUFFER_BITS = 25 }; // enough for the longest array

static inline void *th_items_at(const th_instance *instance, uint32_t address) {
    if (address < TH_IMAGE_ADDRESSES) {
        return instance->origin + address;
    }
    if (address < TH_BUFFER_ADDRESSES) {
        return (char *)instance->module.parts[TH_PART_IMAGE].code + (address - TH_IMAGE_ADDRESSES);
    }
    return instance->buffers[(address >> TH_BUFFER_BITS) % TH_MAX_BUFFERS] +
           address % (1U << TH_BUFFER_BITS);
}

// For items in the instance's memory or in its module.
static inline uint32_t th_address_of_items(const th_instance *instance, const void *items) {
    const th_part *image = &instance->module.parts[TH_PART_IMAGE];
    uintptr_t offset = (uintptr_t)items - (uintptr_t)image->code;
    return offset <= image->code_size ? TH_IMAGE_ADDRESSES + (uint32_t)offset
                                      : (uint32_t)((const char *)items - instance->origin);
}

// For the items of a call's first, second or later array. A string's length lies before them.
static inline uint32_t th_address_of_buffer(th_instance *instance, uint32_t number,
                                            const th_argument *buffer) {
    static const char nothing[1];
    uint32_t skipped = buffer->type == TH_STRING ? sizeof(uint32_t) : 0;
    instance->buffers[number] = (char *)(buffer->items != NULL ? buffer->items : nothing) - skipped;
    return TH_BUFFER_ADDRESSES + (number << TH_BUFFER_BITS) + skipped;
}

#else

static inline void *th_items_at(const th_instance *instance, uint32_t address) {
    (void)instance;
    return (void *)(uintptr_t)address;
}

static inline uint32_t th_address_of_items(const th_instance *instance, const void *items) {
    (void)instance;
    return (uintptr_t)items;
}

static inline uint32_t th_address_of_buffer(th_instance *instance, uint32_t number,
                                            const th_argument *buffer) {
    (void)number;
    return th_address_of_items(instance, buffer->items);
}

#endif

// Where a string keeps the length that it has now.
static inline uint32_t *th_length_of_string(const th_instance *instance, uint32_t address) {
    return (uint32_t *)th_items_at(instance, address) - 1;
}

// `locals` is where the offsets of a function's own arrays count from.
static inline th_array th_array_of_row(const th_instance *instance, const th_array_row *row,
                                       const char *locals) {
    uint32_t kind = th_array_kind(row);
    const char *items =
        (kind & TH_ARRAY_IS_READ_ONLY) != 0
            ? (const char *)th_code_at(&instance->module, th_array_offset(row))
            : ((kind & TH_ARRAY_IS_LOCAL) != 0 ? locals : instance->arrays) + th_items_offset(row);
    th_array array = {row->length, th_address_of_items(instance, items)};
    return array;
}

#endif
