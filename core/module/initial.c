#include "module/initial.h"

bool th_next_initial_value(th_byte_reader *records, th_initial_value *value) {
    if (records->next == records->end) {
        return false;
    }
    uint32_t target = th_read_varint(records);
    value->is_array = target % 2 != 0;
    value->number = target / 2;
    value->size = th_read_varint(records);
    value->bytes = th_read_bytes(records, value->size);
    return !records->is_cut;
}

// Checks each record, and unless `variables` is null also follows it.
static bool take_records(const th_module *module, int32_t *variables, char *arrays) {
    th_byte_reader records = th_initial_values_of(module);
    for (th_initial_value value; th_next_initial_value(&records, &value);) {
        if (value.number >= (value.is_array ? module->array_count : module->needs.variables)) {
            return false;
        }
        // A variable is as an array of one word.
        th_array_row row = value.is_array ? module->arrays[value.number]
                                          : (th_array_row){value.number * sizeof *variables, 1};
        if (!th_is_global_array(&row) || value.size > row.length
                                                          << th_item_shift(th_array_kind(&row))) {
            return false;
        }
        if (variables != NULL) {
            uint32_t *to =
                (uint32_t *)((value.is_array ? arrays : (char *)variables) + th_array_offset(&row));
            if (th_header_bytes(&row) != 0) {
                *to++ = value.size;
            }
            while (value.size-- > 0) { // volatile, or a compiler would link memcpy
                ((volatile uint8_t *)to)[value.size] = value.bytes[value.size];
            }
        }
    }
    return !records.is_cut;
}

bool th_initial_values_fit(const th_module *module) {
    return take_records(module, NULL, NULL);
}

void th_set_initial_values(const th_module *module, int32_t *variables, char *arrays) {
    take_records(module, variables, arrays);
}
