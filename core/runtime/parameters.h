// For built-ins: the arguments of a call by the number of their parameter, which counts from 0.
// Nothing is copied, and a pointer lasts until the built-in returns.
#ifndef TH_RUNTIME_PARAMETERS_H
#define TH_RUNTIME_PARAMETERS_H

#include "runtime/arguments.h"

#ifdef __cplusplus
extern "C" {
#endif

// Both give 0 if the row has no such parameter, or gives it another type.
int32_t th_call_integer(const th_call *call, unsigned parameter);
float th_call_real(const th_call *call, unsigned parameter);

// For `h` or `v`: the handle of the script's function, as th_instance_find gives it. Otherwise -1.
int32_t th_call_handler(const th_call *call, unsigned parameter);

// The items of an array, and their count. Null and 0 unless the parameter will do for `type`: a
// writable array does for a read-only one, and a string, with its present length, for a text.
void *th_call_array(const th_call *call, unsigned parameter, th_type type, size_t *count);

// It has no NUL at its end.
static inline const char *th_call_text(const th_call *call, unsigned parameter, size_t *length) {
    return (const char *)th_call_array(call, parameter, TH_TEXT, length);
}

static inline uint8_t *th_call_bytes(const th_call *call, unsigned parameter, size_t *count) {
    return (uint8_t *)th_call_array(call, parameter, TH_BYTES, count);
}

static inline int32_t *th_call_integers(const th_call *call, unsigned parameter, size_t *count) {
    return (int32_t *)th_call_array(call, parameter, TH_INTEGERS, count);
}

static inline const int32_t *th_call_const_integers(const th_call *call, unsigned parameter,
                                                    size_t *count) {
    return (const int32_t *)th_call_array(call, parameter, TH_CONST_INTEGERS, count);
}

static inline float *th_call_reals(const th_call *call, unsigned parameter, size_t *count) {
    return (float *)th_call_array(call, parameter, TH_REALS_ARRAY, count);
}

static inline const float *th_call_const_reals(const th_call *call, unsigned parameter,
                                               size_t *count) {
    return (const float *)th_call_array(call, parameter, TH_CONST_REALS, count);
}

// Gives null, or a cause for the built-in to return. The string is then as it was.
const char *th_call_set_string(const th_call *call, unsigned parameter, const void *bytes,
                               size_t length);

// These two take the items of a row whose parameters end in `*`, as `print` would show them.
// An interrupt ends the first early.
void th_call_write_items(const th_call *call, const th_output *output);

// Adds no NUL. False if the buffer is too small; it then has as much as fits.
bool th_call_format_items(const th_call *call, char *buffer, size_t size, size_t *length);

#ifdef __cplusplus
}
#endif

#endif
