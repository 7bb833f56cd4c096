// The symbol table: records in order of declaration, with a hash table over them.
#ifndef TH_LANG_SYMBOLS_H
#define TH_LANG_SYMBOLS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"
#include "module/image.h"

// Those that have a record are the kinds of a module's names.
typedef enum {
    TH_SYMBOL_VARIABLE = TH_NAME_VARIABLE, // its value is what an instruction names it by
    TH_SYMBOL_FUNCTION = TH_NAME_FUNCTION, // its row
    TH_SYMBOL_CONSTANT = TH_NAME_CONSTANT, // the value itself
    TH_SYMBOL_BUILTIN,                     // a row of the built-ins; these have no record
    TH_SYMBOL_INTRINSIC,                   // a th_intrinsic, which has none either
} th_symbol_kind;

typedef struct {
    uint32_t next; // in its bucket: 1 + an offset, or 0
    int32_t value;
    uint16_t length;
    th_type type;     // of a function, that of its result
    uint8_t kind : 2; // a th_symbol_kind
    bool is_local : 1;
    bool is_visible : 1;
    bool is_marked : 1;        // the console's, which clears it before each use
    bool is_forward : 1;       // a function that has no body yet
    bool has_handle : 1;       // a function that C has looked up
    bool is_typed : 1;         // at the prompt, and not in a program. Only the debugger sets it
    __extension__ char name[]; // which C++ lacks
} th_symbol;

typedef struct {
    th_arena *arena;
    th_buffer records;
    th_buffer buckets;
    size_t base; // records before this offset are of an earlier program, and are not found
} th_symbols;

void th_symbols_init(th_symbols *symbols, th_arena *arena);

// Pointers to records last until a buffer grows; offsets last.
static inline th_symbol *th_symbol_at(const th_symbols *symbols, size_t offset) {
    return (th_symbol *)(symbols->records.start + offset);
}

static inline size_t th_symbol_offset(const th_symbols *symbols, const th_symbol *symbol) {
    return (size_t)((const char *)symbol - symbols->records.start);
}

static inline size_t th_symbol_size(size_t name_length) {
    return (sizeof(th_symbol) + name_length + 3) & ~(size_t)3;
}

// The next record's offset.
static inline size_t th_symbol_after(const th_symbols *symbols, size_t offset) {
    return offset + th_symbol_size(th_symbol_at(symbols, offset)->length);
}

static inline th_module_name th_name_of_symbol(const th_symbol *symbol) {
    th_module_name name = {
        symbol->name, symbol->length,  (uint32_t)symbol->value, (th_name_kind)symbol->kind,
        symbol->type, symbol->is_local};
    return name;
}

// The visible symbol of that name that was declared last, or null.
th_symbol *th_symbols_find(const th_symbols *symbols, const char *name, size_t length);

// Null if that row has no name.
const th_symbol *th_symbol_of_function(const th_symbols *symbols, uint32_t row);

// Adds a record that is not visible yet. Null if the arena is full. `name` must not lie in the
// arena; if it is null, the caller fills it in.
th_symbol *th_symbols_add(th_symbols *symbols, const char *name, size_t length);
void th_symbols_reveal(th_symbols *symbols, size_t offset);

// Ends a scope. Its records stay, for listings.
void th_symbols_hide_from(th_symbols *symbols, size_t offset);

// Hides those that th_symbols_reveal has shown again, wherever they lie.
void th_symbols_hide_locals(th_symbols *symbols);

// Forgets the hidden records from `offset` on. The others may move.
void th_symbols_drop_hidden(th_symbols *symbols, size_t offset);

// Forgets each function that has been declared again, with its own names. The others may move.
void th_symbols_drop_replaced(th_symbols *symbols);

// Forgets all records but those from `start` up to `end`.
void th_symbols_keep(th_symbols *symbols, size_t start, size_t end);

#endif
