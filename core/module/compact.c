#include "module/compact.h"

#include <string.h>

#include "module/verify.h"

#if TH_FULL_PROG

#define MARK (1U << 31) // in a row's length

static th_array_row *rows_of(const th_builder *builder) {
    return (th_array_row *)builder->buffers[TH_BUILT_ARRAYS].start;
}

// The ops of all functions, and then those of the main block. Starts as {module}.
typedef struct {
    const th_module *module;
    uint32_t functions; // that it has started on
    th_address address;
    th_op op;
} op_walk;

static bool walk_on(op_walk *walk) {
    if (walk->functions != 0 && walk->op.steps[0].opcode != TH_OP_END_FUNCTION) {
        walk->address = th_address_after(walk->address, walk->op.size);
    } else if (walk->functions <= walk->module->function_count) {
        walk->address = th_function_at(walk->module, walk->functions++)->start;
    } else {
        return false;
    }
    return th_op_at(walk->module, walk->address, &walk->op);
}

// Negative if the op at hand names none.
static int32_t row_at_hand(const op_walk *walk) {
    return th_names_array(walk->op.steps[0].opcode) ? walk->op.steps[0].operand : -1;
}

// An image's code cannot be changed, so no row may go from under one that it names.
void th_builder_mark_used_rows(th_builder *builder) {
    th_array_row *rows = rows_of(builder);
    int32_t last_fixed = -1;
    for (op_walk walk = {.module = builder->module}; walk_on(&walk);) {
        int32_t row = row_at_hand(&walk);
        if (row >= 0) {
            rows[row].length |= MARK;
        }
        last_fixed =
            th_part_of(walk.address) == TH_PART_IMAGE && row > last_fixed ? row : last_fixed;
    }
    for (uint32_t row = 0; row < builder->module->array_count; row++) {
        rows[row].length |= (int32_t)row <= last_fixed || th_is_global_array(&rows[row]) ? MARK : 0;
    }
}

bool th_builder_take_row_mark(th_builder *builder, uint32_t row) {
    bool is_marked = (rows_of(builder)[row].length & MARK) != 0;
    rows_of(builder)[row].length &= ~MARK;
    return is_marked;
}

void th_builder_remove_row(th_builder *builder, uint32_t row) {
    for (op_walk walk = {.module = builder->module}; walk_on(&walk);) {
        int32_t named = row_at_hand(&walk);
        if (named > (int32_t)row) {
            uint8_t *op = (uint8_t *)th_code_at(builder->module, walk.address);
            size_t start = *op == TH_FORM_WIDE ? 2 : 1;
            named--;
            memcpy(op + start, &named, walk.op.size - start);
        }
    }
    th_buffer_remove(&builder->buffers[TH_BUILT_ARRAYS], row * sizeof(th_array_row),
                     sizeof(th_array_row));
    th_builder_refresh(builder);
}

static uint32_t offset_after_cut(const th_code_cut *cut, uint32_t offset) {
    return offset <= cut->offset              ? offset
           : offset < cut->offset + cut->size ? cut->offset
                                              : offset - cut->size;
}

th_address th_address_after_cut(const th_code_cut *cut, th_address address) {
    return th_part_of(address) == TH_PART_KEPT
               ? th_address_of(TH_PART_KEPT, offset_after_cut(cut, th_offset_of(address)))
               : address;
}

static uint32_t end_of_function(const th_module *module, th_address address) {
    th_op op;
    do {
        th_op_at(module, address, &op);
        address = th_address_after(address, op.size);
    } while (op.steps[0].opcode != TH_OP_END_FUNCTION);
    return th_offset_of(address);
}

static bool is_kept_table(const th_array_row *row) {
    return (th_array_kind(row) & TH_ARRAY_IS_READ_ONLY) != 0 &&
           th_part_of(th_array_offset(row)) == TH_PART_KEPT;
}

static th_code_cut gap_around(const th_module *module, uint32_t offset) {
    uint32_t start = 0;
    uint32_t end = module->parts[TH_PART_KEPT].code_size;
    th_address function_before = 0;
    for (uint32_t number = 0; number < module->function_count; number++) {
        th_address address = module->functions[number].start;
        uint32_t first = th_offset_of(address) - 2 - th_parameters_of(module, number);
        if (th_part_of(address) == TH_PART_KEPT && first >= offset) {
            end = first < end ? first : end;
        } else if (th_part_of(address) == TH_PART_KEPT && address > function_before) {
            function_before = address;
        }
    }
    start = function_before != 0 ? end_of_function(module, function_before) : start;
    for (const th_array_row *row = module->arrays; row != module->arrays + module->array_count;
         row++) {
        uint32_t first = th_offset_of(th_array_offset(row));
        if (is_kept_table(row) && first >= offset) {
            end = first < end ? first : end;
        } else if (is_kept_table(row) && first + th_array_bytes(row) > start) {
            start = first + th_array_bytes(row);
        }
    }
    return (th_code_cut){start, end > start ? (end - start) & ~3U : 0};
}

// Entries that come to lie at one offset become one. None is then longer than those it stands for.
static void cut_lines(th_builder *builder, const th_code_cut *cut) {
    th_buffer *lines = &builder->buffers[TH_BUILT_KEPT_LINES];
    th_byte_reader reader = {(uint8_t *)lines->start, (uint8_t *)lines->end, false};
    uint8_t *to = (uint8_t *)lines->start;
    th_code_end *written = &builder->kept;
    written->lined_offset = written->line = 0;
    uint32_t offset = 0;
    uint32_t line = 0;
    while (reader.next != reader.end) {
        offset += th_read_varint(&reader);
        line += th_line_change(th_read_varint(&reader));
        th_byte_reader ahead = reader;
        uint32_t moved = offset_after_cut(cut, offset);
        if (ahead.next == ahead.end ||
            offset_after_cut(cut, offset + th_read_varint(&ahead)) != moved) {
            to = th_write_line_entry(to, written, moved, line);
        }
    }
    lines->end = (char *)to;
}

th_code_cut th_builder_cut_gap(th_builder *builder, th_address address) {
    th_module *module = builder->module;
    if (th_part_of(address) != TH_PART_KEPT) {
        return (th_code_cut){0, 0};
    }
    th_code_cut cut = gap_around(module, th_offset_of(address));
    th_function *functions = (th_function *)builder->buffers[TH_BUILT_FUNCTIONS].start;
    for (uint32_t number = 0; number < module->function_count; number++) {
        functions[number].start = th_address_after_cut(&cut, functions[number].start);
    }
    for (th_array_row *row = rows_of(builder); row != module->arrays + module->array_count; row++) {
        if (is_kept_table(row)) {
            row->position +=
                th_address_after_cut(&cut, th_array_offset(row)) - th_array_offset(row);
        }
    }
    cut_lines(builder, &cut);
    th_buffer_remove(&builder->buffers[TH_BUILT_KEPT_CODE], cut.offset, cut.size);
    th_builder_refresh(builder);
    return cut;
}

void th_builder_count_needs(th_builder *builder) {
    th_module *module = builder->module;
    th_needs needs = {.variables = module->needs.variables,
                      .array_bytes = module->needs.array_bytes};
    for (op_walk walk = {.module = module}; walk_on(&walk);) {
        uint32_t function = walk.functions - 1;
        th_step step = walk.op.steps[0];
        if (step.opcode == TH_OP_RES_ARRAY) {
            needs.local_array_bytes = th_add_array_bytes(
                needs.local_array_bytes, th_array_bytes(&module->arrays[step.operand]));
        } else if (step.opcode == TH_OP_CALL) {
            needs.calls_forward |= (uint32_t)step.operand > function;
        } else if (step.opcode == TH_OP_END_FUNCTION) {
            th_need_frame(&needs, th_function_at(module, function),
                          function < module->function_count ? th_parameters_of(module, function)
                                                            : 0);
        }
    }
    module->needs = needs;
}

#endif
