#include "module/builder.h"

#include "module/verify.h"

void th_builder_init(th_builder *builder, th_module *module, th_arena *arena) {
    *builder = (th_builder){.module = module};
    for (int each = 0; each < TH_BUILT_COUNT; each++) {
        th_arena_add(arena, &builder->buffers[each]);
    }
    th_draft_init(&builder->draft, arena);
}

static void *start_of(const th_builder *builder, int buffer) {
    return builder->buffers[buffer].start + builder->base[buffer];
}

static uint32_t size_of(const th_builder *builder, int buffer) {
    return (uint32_t)(th_buffer_size(&builder->buffers[buffer]) - builder->base[buffer]);
}

static th_part part_of(const th_builder *builder, int code, int lines) {
    return (th_part){start_of(builder, code), size_of(builder, code), start_of(builder, lines),
                     size_of(builder, lines)};
}

void th_builder_refresh(th_builder *builder) {
    th_module *module = builder->module;
    module->functions = start_of(builder, TH_BUILT_FUNCTIONS);
    module->function_count = size_of(builder, TH_BUILT_FUNCTIONS) / sizeof(th_function);
    module->arrays = start_of(builder, TH_BUILT_ARRAYS);
    module->array_count = size_of(builder, TH_BUILT_ARRAYS) / sizeof(th_array_row);
    module->imports = start_of(builder, TH_BUILT_IMPORTS);
    module->import_count = size_of(builder, TH_BUILT_IMPORTS) / sizeof(void *);
    module->parts[TH_PART_KEPT] = part_of(builder, TH_BUILT_KEPT_CODE, TH_BUILT_KEPT_LINES);
    module->parts[TH_PART_MAIN] = part_of(builder, TH_BUILT_MAIN_CODE, TH_BUILT_MAIN_LINES);
#if TH_FULL_PROG
    module->initial = start_of(builder, TH_BUILT_INITIAL);
    module->initial_size = size_of(builder, TH_BUILT_INITIAL);
#endif

    // Between units there are no commands, but engines still read a main block.
    static const uint8_t nothing[] = {TH_FORM_END_FUNCTION};
    if (module->parts[TH_PART_MAIN].code_size == 0) {
        module->parts[TH_PART_MAIN].code = nothing;
        module->parts[TH_PART_MAIN].code_size = sizeof nothing;
    }
}

void th_builder_mark_here(const th_builder *builder, th_builder_mark *mark) {
    for (int each = 0; each < TH_BUILT_MAIN_CODE; each++) {
        mark->size[each] = th_buffer_size(&builder->buffers[each]);
    }
    mark->kept = builder->kept;
    mark->needs = builder->module->needs;
}

void th_builder_empty_main(th_builder *builder) {
    th_draft_truncate(&builder->draft, &(th_draft_mark){{0}});
    builder->draft.spent = 0;
    builder->draft.overflowed = builder->is_in_function = false;
    for (int each = TH_BUILT_MAIN_CODE; each < TH_BUILT_COUNT; each++) {
        th_buffer_truncate(&builder->buffers[each], 0);
    }
    builder->main = (th_code_end){0};
    th_builder_refresh(builder);
    builder->module->main = (th_function){th_address_of(TH_PART_MAIN, 0), 0};
}

void th_builder_restore(th_builder *builder, const th_builder_mark *mark) {
    for (int each = 0; each < TH_BUILT_MAIN_CODE; each++) {
        th_buffer_truncate(&builder->buffers[each], mark->size[each]);
        builder->base[each] = 0;
    }
    builder->kept = mark->kept;
    builder->module->needs = mark->needs;
    th_builder_empty_main(builder);
}

void th_builder_set_apart(th_builder *builder) {
    if (TH_FULL_PROG) { // a table's offset must be aligned if its address is
        th_buffer *code = &builder->buffers[TH_BUILT_KEPT_CODE];
        th_buffer_truncate(code, th_aligned(th_buffer_size(code))); // which its room always is
    }
    for (int each = 0; each < TH_BUILT_MAIN_CODE; each++) {
        builder->base[each] = th_buffer_size(&builder->buffers[each]);
    }
    builder->kept = (th_code_end){0};
    builder->module->needs = (th_needs){0};
    th_builder_refresh(builder);
}

size_t th_builder_earlier_size(const th_builder *builder) {
    size_t size = 0;
    for (int each = 0; each < TH_BUILT_MAIN_CODE; each++) {
        size += builder->base[each];
    }
    return size;
}

void th_builder_drop_earlier(th_builder *builder) {
    for (int each = 0; each < TH_BUILT_MAIN_CODE; each++) {
        th_buffer_remove(&builder->buffers[each], 0, builder->base[each]);
        builder->base[each] = 0;
    }
    th_builder_refresh(builder);
}

static void *add(th_builder *builder, int buffer, size_t size) {
    void *room = th_draft_grow(&builder->draft, &builder->buffers[buffer], size);
    th_builder_refresh(builder);
    return room;
}

int32_t th_builder_add_variables(th_builder *builder, uint32_t count) {
    uint32_t first = builder->module->needs.variables;
    if (first + count > TH_MAX_VARIABLES) {
        builder->draft.overflowed = true;
    } else {
        builder->module->needs.variables += count;
    }
    return (int32_t)first;
}

int32_t th_builder_import(th_builder *builder, const th_builtin *builtin) {
    const th_module *module = builder->module;
    uint32_t row = 0;
    while (row < module->import_count && module->imports[row] != builtin) {
        row++;
    }
    if (row == module->import_count) {
        const th_builtin **added = add(builder, TH_BUILT_IMPORTS, sizeof(void *));
        if (added != NULL) {
            *added = builtin;
        }
    }
    return (int32_t)row;
}

static uint32_t *array_bytes_at_hand(th_builder *builder) {
    return builder->is_in_function ? &builder->array_bytes : &builder->module->needs.array_bytes;
}

int32_t th_builder_add_array(th_builder *builder, uint32_t kind, uint32_t length) {
    uint32_t *total = array_bytes_at_hand(builder);
    kind |= builder->is_in_function ? TH_ARRAY_IS_LOCAL : 0U;
    th_array_row row = {kind << TH_ARRAY_KIND_SHIFT | *total, length};
    int32_t number = (int32_t)builder->module->array_count;
    *total = th_add_array_bytes(*total, th_array_bytes(&row));
    builder->draft.overflowed |= *total > TH_MAX_ARRAY_BYTES;
    th_array_row *added = add(builder, TH_BUILT_ARRAYS, sizeof row);
    if (added != NULL) {
        *added = row;
    }
    return number;
}

void th_builder_resize_array(th_builder *builder, uint32_t length) {
    th_array_row *row = (th_array_row *)builder->buffers[TH_BUILT_ARRAYS].end - 1;
    uint32_t *total = array_bytes_at_hand(builder);
    row->length = length;
    *total = th_add_array_bytes(th_array_offset(row), th_array_bytes(row));
    builder->draft.overflowed |= *total > TH_MAX_ARRAY_BYTES;
}

int32_t th_builder_open_function(th_builder *builder) {
#if TH_FULL_PROG
    builder->function = builder->module->function_count;
#endif
    builder->is_in_function = true;
    builder->parameters = 0;
    builder->array_bytes = 0;
    builder->kept.depth = builder->kept.deepest = 0;
    builder->kept.has_ended = false;
    return (int32_t)builder->module->function_count;
}

#if TH_FULL_PROG
void th_builder_reopen_function(th_builder *builder, uint32_t row) {
    th_builder_open_function(builder);
    builder->function = row;
}
#endif

static void add_code_byte(th_builder *builder, uint8_t byte) {
    uint8_t *added = th_draft_grow(&builder->draft, &builder->buffers[TH_BUILT_KEPT_CODE], 1);
    if (added != NULL) {
        *added = byte;
    }
}

void th_builder_add_parameter(th_builder *builder, th_type type) {
    if (builder->parameters < TH_MAX_PARAMETERS) {
        builder->parameters++;
        add_code_byte(builder, type);
    }
}

void th_builder_end_signature(th_builder *builder, th_type result) {
    add_code_byte(builder, result);
    add_code_byte(builder, builder->parameters);
    bool has_row = false;
#if TH_FULL_PROG
    has_row = builder->function < builder->module->function_count;
#endif
    if (add(builder, TH_BUILT_FUNCTIONS, has_row ? 0 : sizeof(th_function)) != NULL) {
        *th_builder_open_row(builder) =
            (th_function){th_address_of(TH_PART_KEPT, size_of(builder, TH_BUILT_KEPT_CODE)), 0};
    }
}

void th_builder_close_function(th_builder *builder, uint32_t locals) {
    th_needs *needs = &builder->module->needs;
    th_function *function = th_builder_open_row(builder);
    function->frame = (locals - builder->parameters) << 8 | (uint32_t)builder->kept.deepest;
    th_need_frame(needs, function, builder->parameters);
    needs->local_array_bytes = th_add_array_bytes(needs->local_array_bytes, builder->array_bytes);
    builder->is_in_function = false;
    th_builder_refresh(builder);
}

void th_builder_close_main(th_builder *builder) {
    th_module *module = builder->module;
    module->main = (th_function){th_address_of(TH_PART_MAIN, 0), (uint32_t)builder->main.deepest};
    th_need_frame(&module->needs, &module->main, 0);
    th_builder_refresh(builder);
}
