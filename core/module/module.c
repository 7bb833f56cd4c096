#include "module/module.h"

th_signature th_signature_of(const th_module *module, uint32_t function) {
    return th_signature_before(th_code_at(module, module->functions[function].start));
}

const char *th_text_at(const th_module *module, th_address address, size_t *length) {
    const uint8_t *op = th_code_at(module, address);
    bool is_wide = op[0] == TH_FORM_WIDE;
    *length = is_wide ? th_word_at(op + 2) : op[1];
    return (const char *)op + (is_wide ? 6 : 2);
}

uint32_t th_line_from(const th_module *module, th_line_cursor *cursor, th_address address) {
    const th_part *part = &module->parts[th_part_of(address)];
    if (th_part_of(cursor->address) != th_part_of(address) ||
        (TH_FULL_PROG && address < cursor->address)) {
        *cursor = (th_line_cursor){.address = th_address_of(th_part_of(address), 0)};
    }
    while (cursor->taken < part->lines_size) {
        th_byte_reader reader = {part->lines + cursor->taken, part->lines + part->lines_size,
                                 false};
        th_address next = th_address_after(cursor->address, th_read_varint(&reader));
        uint32_t step = th_read_varint(&reader);
        if (next > address || reader.is_cut) {
            break;
        }
        cursor->address = next;
        cursor->line += th_line_change(step);
        cursor->taken = (uint32_t)(reader.next - part->lines);
    }
    return cursor->line;
}

uint32_t th_line_at(const th_module *module, th_address address) {
    return th_line_from(module, &(th_line_cursor){0}, address);
}

bool th_can_handle(const th_module *module, uint32_t function, th_type handler) {
    if (function >= module->function_count) {
        return false;
    }
    th_signature signature = th_signature_of(module, function);
    return signature.count == 0 || (handler == TH_VALUE_HANDLER && signature.count == 1 &&
                                    signature.parameters[0] == TH_INTEGER);
}
