// The values that a module's globals start with, where those are not 0.
//
// Each record is a varint that names a variable or an array, a varint with a size, and that many
// bytes. They go to its start, and for a string the size is its length.
#ifndef TH_MODULE_INITIAL_H
#define TH_MODULE_INITIAL_H

#include "module/module.h"

typedef struct {
    bool is_array;
    uint32_t number; // of the variable, or the array's row
    uint32_t size;
    const uint8_t *bytes;
} th_initial_value;

// What a record starts with.
static inline uint32_t th_initial_target(bool is_array, uint32_t number) {
    return number * 2 + is_array;
}

// Takes the next record. False after the last, or if it is cut.
bool th_next_initial_value(th_byte_reader *records, th_initial_value *value);

// Whether each record is whole, and fits a global that may be written. The rows must be sound.
bool th_initial_values_fit(const th_module *module);

// For a verified module, whose globals are 0.
void th_set_initial_values(const th_module *module, int32_t *variables, char *arrays);

#endif
