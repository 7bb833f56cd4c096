// The data of a module that grows: read-only arrays, and the initial values of globals.
#include <string.h>

#include "module/builder.h"
#include "module/initial.h"

#if TH_FULL_PROG

// A function's signature must lie right before its code, so it moves up behind the table.
uint8_t *th_builder_add_table(th_builder *builder, bool holds_bytes, uint32_t length) {
    th_draft *draft = &builder->draft;
    th_buffer *code = &builder->buffers[TH_BUILT_KEPT_CODE];
    uint32_t kind = TH_ARRAY_IS_READ_ONLY | (holds_bytes ? TH_ARRAY_OF_BYTES : 0U);
    size_t signature = builder->is_in_function ? builder->parameters + 2U : 0;
    size_t end = th_buffer_size(code) - builder->base[TH_BUILT_KEPT_CODE];
    size_t start = (end - signature + 3) & ~(size_t)3;
    th_array_row row = {kind << TH_ARRAY_KIND_SHIFT | th_address_of(TH_PART_KEPT, (uint32_t)start),
                        length};
    size_t bytes = th_array_bytes(&row);
    size_t new_end = start + bytes + signature;
    draft->overflowed |= start > TH_MAX_TABLE_OFFSET;
    if (draft->overflowed || th_draft_grow(draft, code, new_end - end) == NULL) {
        return NULL;
    }
    th_array_row *added = th_draft_grow(draft, &builder->buffers[TH_BUILT_ARRAYS], sizeof row);
    th_builder_refresh(builder);
    if (added == NULL) {
        return NULL;
    }
    *added = row;
    uint8_t *kept = (uint8_t *)code->start + builder->base[TH_BUILT_KEPT_CODE];
    memmove(kept + new_end - signature, kept + end - signature, signature);
    memset(kept + end - signature, 0, new_end - end);
    if (builder->is_in_function) {
        th_builder_open_row(builder)->start = th_address_of(TH_PART_KEPT, (uint32_t)new_end);
    }
    return kept + start;
}

void th_builder_put_table_before(th_builder *builder, uint32_t own_rows) {
    th_array_row *last = (th_array_row *)builder->buffers[TH_BUILT_ARRAYS].end - 1;
    th_array_row table = *last;
    memmove(last - own_rows + 1, last - own_rows, own_rows * sizeof table);
    *(last - own_rows) = table;
    int32_t first = (int32_t)(builder->module->array_count - 1 - own_rows);
    th_instruction *words = th_draft_instructions(&builder->draft);
    for (int32_t index = 0; index < th_draft_count(&builder->draft); index++) {
        th_opcode opcode = th_opcode_of(words[index]);
        if (th_names_array(opcode) && th_operand_of(words[index]) >= first) {
            words[index] = th_instruction_of(opcode, th_operand_of(words[index]) + 1);
        }
    }
}

uint8_t *th_builder_add_initial_value(th_builder *builder, bool is_array, uint32_t number,
                                      uint32_t size) {
    uint8_t start[2 * TH_LONGEST_VARINT];
    uint8_t *end = th_write_varint(start, th_initial_target(is_array, number));
    size_t length = (size_t)(th_write_varint(end, size) - start);
    uint8_t *record =
        th_draft_grow(&builder->draft, &builder->buffers[TH_BUILT_INITIAL], length + size);
    th_builder_refresh(builder);
    if (record == NULL) {
        return NULL;
    }
    memcpy(record, start, length);
    return record + length;
}

void th_builder_forget_initial_values(th_builder *builder) {
    th_buffer_truncate(&builder->buffers[TH_BUILT_INITIAL], 0);
    th_builder_refresh(builder);
}

#endif
