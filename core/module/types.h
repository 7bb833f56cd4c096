// The type of a variable, a parameter or a result. Modules store these values, so they never
// change.
#ifndef TH_MODULE_TYPES_H
#define TH_MODULE_TYPES_H

#include <stdbool.h>
#include <stdint.h>

// An ASCII letter, so that a signature reads as text. Every array has a capital.
typedef uint8_t th_type;

enum {
    TH_INTEGER = 'i',
    TH_REAL = 'r',
    TH_BYTE = 'b',

    TH_INTEGERS = 'I',
    TH_REALS_ARRAY = 'R',
    TH_BYTES = 'B',
    TH_CONST_INTEGERS = 'J',
    TH_CONST_REALS = 'Q',
    TH_TEXT = 'T',    // read-only bytes
    TH_LITERAL = 'K', // the same, spelled between quotes
    TH_STRING = 'S',

    // In a function's signature an array takes two locals, and this stands for the first.
    TH_LENGTH = 'n',

    // Last among a built-in's parameters: any number of items, and the text that gives their shape.
    TH_ITEMS = '*',

    // Only built-ins take these, and keep them past the call. A handler is a function's row.
    TH_GLOBAL_STRING = 'G',
    TH_HANDLER = 'h',       // it has no parameter
    TH_VALUE_HANDLER = 'v', // it has none, or an integer
};

// What an engine must know of an array. These bits are its kind.
enum {
    TH_ARRAY_OF_BYTES = 1,
    TH_ARRAY_IS_LOCAL = 2,
    TH_ARRAY_IS_READ_ONLY = 4,
    TH_ARRAY_IS_STRING = 8, // a word with its length now lies before its bytes
};

enum { TH_LOWER_CASE_BIT = 'a' - 'A' };

static inline bool th_is_array(th_type type) {
    return (type & TH_LOWER_CASE_BIT) == 0;
}

// Of an array. A capital that is no type counts as a text, with which nothing can be harmed.
static inline uint32_t th_kind_of(th_type type) {
    switch (type) {
    case TH_INTEGERS:
    case TH_REALS_ARRAY:
        return 0;
    case TH_CONST_INTEGERS:
    case TH_CONST_REALS:
        return TH_ARRAY_IS_READ_ONLY;
    case TH_BYTES:
        return TH_ARRAY_OF_BYTES;
    case TH_STRING:
    case TH_GLOBAL_STRING:
        return TH_ARRAY_OF_BYTES | TH_ARRAY_IS_STRING;
    default:
        return TH_ARRAY_OF_BYTES | TH_ARRAY_IS_READ_ONLY;
    }
}

// Whether it is one of the array types above.
static inline bool th_is_known_array(th_type type) {
#define TH_BIT_OF(letter) (1U << ((letter) - 'A'))
    const uint32_t known = TH_BIT_OF(TH_INTEGERS) | TH_BIT_OF(TH_REALS_ARRAY) |
                           TH_BIT_OF(TH_BYTES) | TH_BIT_OF(TH_CONST_INTEGERS) |
                           TH_BIT_OF(TH_CONST_REALS) | TH_BIT_OF(TH_TEXT) | TH_BIT_OF(TH_LITERAL) |
                           TH_BIT_OF(TH_STRING);
    return type >= 'A' && type <= 'Z' && (known & TH_BIT_OF(type)) != 0;
#undef TH_BIT_OF
}

static inline bool th_is_handler(th_type type) {
    return type == TH_HANDLER || type == TH_VALUE_HANDLER;
}

// Whether a built-in's signature can have it, but for TH_ITEMS.
static inline bool th_is_parameter_of_builtin(th_type type) {
    return type == TH_INTEGER || type == TH_REAL || th_is_known_array(type) ||
           type == TH_GLOBAL_STRING || th_is_handler(type);
}

// A type that is no array gives itself.
static inline th_type th_item_type(th_type type) {
    if (!th_is_array(type)) {
        return type;
    }
    if (type == TH_INTEGERS || type == TH_CONST_INTEGERS) {
        return TH_INTEGER;
    }
    return type == TH_REALS_ARRAY || type == TH_CONST_REALS ? TH_REAL : TH_BYTE;
}

static inline th_type th_array_of(th_type item) {
    return (th_type)(item & ~TH_LOWER_CASE_BIT);
}

static inline th_type th_const_array_of(th_type item) {
    return item == TH_INTEGER ? TH_CONST_INTEGERS : item == TH_REAL ? TH_CONST_REALS : TH_TEXT;
}

#endif
