// For the families' own files.
#ifndef TH_LIBRARY_FAMILY_H
#define TH_LIBRARY_FAMILY_H

#include "library/library.h"
#include "runtime/services.h"

// The arguments of a built-in whose first parameters are arrays.
static inline const th_array *th_arrays_of(const th_call *call) {
    return (const th_array *)call->arguments;
}

static inline void *th_items_of(const th_call *call, const th_array *array) {
    return th_items_at(call->instance, array->address);
}

#endif
