// The type of a variable, a parameter or a result. Modules store these values, so they never
// change.
#ifndef TH_MODULE_TYPES_H
#define TH_MODULE_TYPES_H

#include <stdbool.h>
#include <stdint.h>

// An ASCII letter, so that a signature reads as text. Its capital is an array of that type.
typedef uint8_t th_type;

enum { TH_INTEGER = 'i', TH_REAL = 'r', TH_BYTE = 'b' };

enum { TH_LOWER_CASE_BIT = 'a' - 'A' };

static inline bool th_is_array(th_type type) {
    return (type & TH_LOWER_CASE_BIT) == 0;
}

// A type that is no array gives itself.
static inline th_type th_item_type(th_type type) {
    return (th_type)(type | TH_LOWER_CASE_BIT);
}

static inline th_type th_array_of(th_type type) {
    return (th_type)(type & ~TH_LOWER_CASE_BIT);
}

#endif
