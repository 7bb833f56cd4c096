// What the global arrays and strings hold now.
#include <string.h>

#include "base/literal.h"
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

const char *th_spell_quoted_byte(char text[TH_QUOTED_BYTE_SIZE], char byte) {
    char letter = byte == '\'' ? '\0' : th_escape_letter(byte);
    memcpy(text, "\\x00", TH_QUOTED_BYTE_SIZE);
    if (letter != '\0') {
        text[1] = letter;
        text[2] = '\0';
    } else if (byte >= ' ' && byte <= '~') {
        text[0] = byte;
        text[1] = '\0';
    } else {
        th_format_integer(text + TH_QUOTED_BYTE_SIZE - 1, 'X', (unsigned char)byte);
    }
    return text;
}
