#include "module/initial.h"

#include <string.h>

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

static bool fits(const th_module *module, const th_initial_value *value) {
    if (!value->is_array) {
        return value->number < module->needs.variables && value->size <= sizeof(int32_t);
    }
    if (value->number >= module->array_count) {
        return false;
    }
    const th_array_row *array = &module->arrays[value->number];
    return th_is_global_array(array) && value->size <= array->length
                                                           << th_item_shift(th_array_kind(array));
}

bool th_initial_values_fit(const th_module *module) {
    th_byte_reader records = th_initial_values_of(module);
    for (th_initial_value value; th_next_initial_value(&records, &value);) {
        records.is_cut = !fits(module, &value);
        if (records.is_cut) {
            break;
        }
    }
    return !records.is_cut;
}

void th_set_initial_values(const th_module *module, int32_t *variables, char *arrays) {
    th_byte_reader records = th_initial_values_of(module);
    for (th_initial_value value; th_next_initial_value(&records, &value);) {
        uint32_t *to = value.is_array
                           ? (uint32_t *)(arrays + th_array_offset(&module->arrays[value.number]))
                           : (uint32_t *)&variables[value.number];
        if (value.is_array &&
            (th_array_kind(&module->arrays[value.number]) & TH_ARRAY_IS_STRING) != 0) {
            *to++ = value.size;
        }
        memcpy(to, value.bytes, value.size);
    }
}
