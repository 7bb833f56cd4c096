// What the global arrays and strings hold now.
#include "console/parts.h"
#include "runtime/references.h"

static th_array array_of(const th_instance *instance, const th_symbol *array) {
    return th_array_of_row(instance, &instance->module.arrays[array->value], NULL);
}

uint32_t th_item_count(const th_console *self, const th_symbol *array) {
    const th_instance *instance = &self->prog.machine.instance;
    th_array whole = array_of(instance, array);
    return array->type == TH_STRING ? *th_length_of_string(instance, whole.address) : whole.length;
}

int32_t th_item_value(const th_console *self, const th_symbol *array, uint32_t index) {
    const th_instance *instance = &self->prog.machine.instance;
    const void *items = th_items_at(instance, array_of(instance, array).address);
    return th_item_type(array->type) == TH_BYTE ? ((const uint8_t *)items)[index]
                                                : ((const int32_t *)items)[index];
}
