#include "lang/symbols.h"
#include <string.h>

#include "base/profile.h"

enum {
    FIRST_BUCKETS_SIZE = (TH_HASHED_SYMBOLS ? 16 : 1) * sizeof(uint32_t),
    RECORD_BYTES_PER_BUCKET_BYTE = 8, // about two names a bucket
};

void th_symbols_init(th_symbols *symbols, th_arena *arena) {
    *symbols = (th_symbols){.arena = arena};
    th_arena_add(arena, &symbols->records);
    th_arena_add(arena, &symbols->buckets);
}

static uint32_t *bucket_of(const th_symbols *symbols, const char *name, size_t length) {
    uint32_t hash = 0;
    while (length-- > 0) {
        hash = (hash + (unsigned char)*name++) * 0x9E3779B1U;
    }
    size_t mask = th_buffer_size(&symbols->buckets) - sizeof(uint32_t);
    return (uint32_t *)(symbols->buckets.start + (TH_HASHED_SYMBOLS ? (hash >> 10) & mask : 0));
}

th_symbol *th_symbols_find(const th_symbols *symbols, const char *name, size_t length) {
    if (th_buffer_size(&symbols->buckets) == 0) {
        return NULL;
    }
    for (uint32_t link = *bucket_of(symbols, name, length); link > symbols->base;) {
        th_symbol *symbol = th_symbol_at(symbols, link - 1);
        size_t same = 0;
        while (symbol->length == length && symbol->name[same] == name[same]) {
            if (++same == length) {
                return symbol;
            }
        }
        link = symbol->next;
    }
    return NULL;
}

void th_symbols_reveal(th_symbols *symbols, size_t offset) {
    th_symbol *symbol = th_symbol_at(symbols, offset);
    uint32_t *bucket = bucket_of(symbols, symbol->name, symbol->length);
    symbol->is_visible = true;
    symbol->next = *bucket;
    *bucket = (uint32_t)offset + 1;
}

static void refill_buckets(th_symbols *symbols) {
    memset(symbols->buckets.start, 0, th_buffer_size(&symbols->buckets));
    for (size_t offset = 0; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        if (th_symbol_at(symbols, offset)->is_visible) {
            th_symbols_reveal(symbols, offset);
        }
    }
}

const th_symbol *th_symbol_of_function(const th_symbols *symbols, uint32_t row) {
    for (size_t offset = symbols->base; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        if (symbol->kind == TH_SYMBOL_FUNCTION && symbol->value == (int32_t)row) {
            return symbol;
        }
    }
    return NULL;
}

th_symbol *th_symbols_add(th_symbols *symbols, const char *name, size_t length) {
    size_t size = th_buffer_size(&symbols->buckets);
    if (size == 0 || (TH_HASHED_SYMBOLS &&
                      th_buffer_size(&symbols->records) >= size * RECORD_BYTES_PER_BUCKET_BYTE)) {
        if (!th_buffer_grow(symbols->arena, &symbols->buckets, size ? size : FIRST_BUCKETS_SIZE)) {
            return NULL;
        }
        refill_buckets(symbols);
    }
    th_symbol *symbol = th_buffer_grow(symbols->arena, &symbols->records, th_symbol_size(length));
    if (symbol != NULL) {
        symbol->length = (uint16_t)length;
        symbol->is_visible = false;
        if (TH_FULL_PROG) {
            symbol->is_forward = symbol->has_handle = false;
        }
        if (TH_DEBUGGER) {
            symbol->is_typed = false;
        }
        if (name != NULL) {
            memcpy(symbol->name, name, length);
        }
    }
    return symbol;
}

void th_symbols_hide_from(th_symbols *symbols, size_t offset) {
    for (size_t each = offset; each < th_buffer_size(&symbols->records);
         each = th_symbol_after(symbols, each)) {
        th_symbol *symbol = th_symbol_at(symbols, each);
        uint32_t *bucket = bucket_of(symbols, symbol->name, symbol->length);
        while (*bucket > offset) {
            *bucket = th_symbol_at(symbols, *bucket - 1)->next;
        }
        symbol->is_visible = false;
    }
}

void th_symbols_hide_locals(th_symbols *symbols) {
    for (size_t offset = 0; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        th_symbol *symbol = th_symbol_at(symbols, offset);
        symbol->is_visible &= !symbol->is_local;
    }
    refill_buckets(symbols);
}

void th_symbols_drop_hidden(th_symbols *symbols, size_t offset) {
    size_t end = offset;
    bool has_moved = false;
    while (offset < th_buffer_size(&symbols->records)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        size_t size = th_symbol_size(symbol->length);
        if (symbol->is_visible) {
            has_moved |= end != offset;
            memmove(th_symbol_at(symbols, end), symbol, size);
            end += size;
        }
        offset += size;
    }
    th_buffer_truncate(&symbols->records, end);
    if (has_moved) {
        refill_buckets(symbols);
    }
}

void th_symbols_drop_replaced(th_symbols *symbols) {
    size_t size = th_buffer_size(&symbols->records);
    for (size_t offset = symbols->base; offset < size; offset = th_symbol_after(symbols, offset)) {
        th_symbol *symbol = th_symbol_at(symbols, offset);
        symbol->is_visible &= th_symbols_find(symbols, symbol->name, symbol->length) == symbol;
    }
    size_t end = symbols->base;
    bool stays = true;
    for (size_t offset = symbols->base; offset < size;) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        size_t length = th_symbol_size(symbol->length);
        stays = symbol->is_local ? stays : symbol->is_visible;
        if (stays) {
            memmove(th_symbol_at(symbols, end), symbol, length);
            end += length;
        }
        offset += length;
    }
    th_buffer_truncate(&symbols->records, end);
    refill_buckets(symbols);
}

void th_symbols_keep(th_symbols *symbols, size_t start, size_t end) {
    symbols->base = 0;
    if (end != 0 && end - start == th_buffer_size(&symbols->records)) {
        return;
    }
    th_buffer_truncate(&symbols->records, end);
    th_buffer_remove(&symbols->records, 0, start);
    size_t size = th_buffer_size(&symbols->buckets);
    while (TH_HASHED_SYMBOLS && size > FIRST_BUCKETS_SIZE &&
           end - start < size / 2 * RECORD_BYTES_PER_BUCKET_BYTE) {
        size /= 2;
    }
    th_buffer_truncate(&symbols->buckets, end == start ? 0 : size);
    refill_buckets(symbols);
}
