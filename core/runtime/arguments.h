// Values on their way between C and a script.
#ifndef TH_RUNTIME_ARGUMENTS_H
#define TH_RUNTIME_ARGUMENTS_H

#include "runtime/instance.h"

// A script's real is the 32 bits of a float. These convert nothing, and so link no arithmetic.
static inline int32_t th_bits_of_real(float real) {
    int32_t bits = 0;
    __builtin_memcpy(&bits, &real, sizeof bits);
    return bits;
}

static inline float th_real_of_bits(int32_t bits) {
    float real = 0;
    __builtin_memcpy(&real, &bits, sizeof real);
    return real;
}

// For a real function.
static inline float th_instance_real_result(const th_instance *instance) {
    return th_real_of_bits(instance->result);
}

static inline th_argument th_integer(int32_t integer) {
    th_argument argument = {TH_INTEGER, false, integer, NULL};
    return argument;
}

static inline th_argument th_real(float real) {
    th_argument argument = {TH_REAL, false, th_bits_of_real(real), NULL};
    return argument;
}

// A count that no array can have stays too large.
static inline th_argument th_items(th_type item, bool is_read_only, const void *items,
                                   size_t count) {
    th_argument argument = {th_array_of(item), is_read_only,
                            count < INT32_MAX ? (int32_t)count : INT32_MAX, items};
    return argument;
}

static inline th_argument th_bytes(void *bytes, size_t count) {
    return th_items(TH_BYTE, false, bytes, count);
}

static inline th_argument th_const_bytes(const void *bytes, size_t count) {
    return th_items(TH_BYTE, true, bytes, count);
}

static inline th_argument th_integers(int32_t *integers, size_t count) {
    return th_items(TH_INTEGER, false, integers, count);
}

static inline th_argument th_const_integers(const int32_t *integers, size_t count) {
    return th_items(TH_INTEGER, true, integers, count);
}

static inline th_argument th_reals(float *reals, size_t count) {
    return th_items(TH_REAL, false, reals, count);
}

static inline th_argument th_const_reals(const float *reals, size_t count) {
    return th_items(TH_REAL, true, reals, count);
}

// The type of a string that C owns: `TH_STRING_OF(64) reply = {0};`. It has no NUL.
#define TH_STRING_OF(capacity)                                                                     \
    struct {                                                                                       \
        uint32_t length;                                                                           \
        char bytes[capacity];                                                                      \
    }

// For a parameter `string s[]`: `th_string(&reply, sizeof reply.bytes)`.
static inline th_argument th_string(void *string, size_t capacity) {
    th_argument argument = th_bytes(string != NULL ? (uint32_t *)string + 1 : NULL, capacity);
    argument.type = TH_STRING;
    return argument;
}

#endif
