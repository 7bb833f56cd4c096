#include "module/image.h"

#include "base/crc.h"
#include "base/small.h"

static const char is_damaged[] = "is damaged";

// Null if the header is right, and the CRC.
static const char *check_header(const th_image_header *header, size_t size) {
    static const char is_short[] = "is cut short";
    if (header == NULL) {
        return "is missing";
    }
    if ((uintptr_t)header % sizeof(uint32_t) != 0) {
        return "is not aligned to 4 bytes";
    }
    if (size < sizeof *header) {
        return is_short;
    }
    if (!th_is_same(header->mark, TH_MODULE_MARK, sizeof header->mark)) {
        return "does not start as a module does";
    }
    if (header->version > TH_MODULE_VERSION) {
        return "is of a newer version than this release reads";
    }
    if (header->size > size) {
        return is_short;
    }
    size_t unchecked = offsetof(th_image_header, size);
    return header->version == 0 || header->size < sizeof *header ||
                   header->size > TH_MAX_IMAGE_SIZE ||
                   header->crc !=
                       th_crc32(0, (const char *)header + unchecked, header->size - unchecked)
               ? is_damaged
               : NULL;
}

// A count that is too large may give a wrong size on the way, but is refused in the end.
__attribute__((noinline)) static bool find_tables(th_module *module, th_image_texts *texts,
                                                  const th_image_header *header) {
    const uint8_t *image = (const uint8_t *)header;
    th_byte_reader *reader = &texts->names; // which are the rest
    *reader = (th_byte_reader){image + sizeof *header, image + header->size, false};
    th_part *part = &module->parts[TH_PART_IMAGE];
    module->needs.variables = th_read_varint(reader);
    module->function_count = th_read_varint(reader);
    module->array_count = th_read_varint(reader);
    part->code_size = th_read_varint(reader);
    part->lines_size = th_read_varint(reader);
    uint32_t imports_size = th_read_varint(reader);
#if TH_FULL_PROG
    if (header->version > 1) {
        module->initial_size = th_read_varint(reader);
    }
#endif
    th_read_bytes(reader, (size_t)(image - reader->next) % sizeof(uint32_t));
    module->functions = (const th_function *)th_read_bytes(reader, (module->function_count + 1) *
                                                                       sizeof(th_function));
    module->arrays =
        (const th_array_row *)th_read_bytes(reader, module->array_count * sizeof(th_array_row));
    part->code = th_read_bytes(reader, part->code_size);
    part->lines = th_read_bytes(reader, part->lines_size);
#if TH_FULL_PROG
    module->initial = th_read_bytes(reader, module->initial_size);
#endif
    const uint8_t *import = th_read_bytes(reader, imports_size);
    texts->imports = (th_byte_reader){import, reader->next, false};
    uint8_t last = '\0'; // each import must end within the section
    while (import != reader->next) {
        last = *import++;
        module->import_count += last == '\0';
    }
    if (reader->is_cut || last != '\0' || module->needs.variables > TH_MAX_VARIABLES ||
        (module->function_count | module->array_count | module->import_count) > TH_OPERAND_MAX) {
        return false;
    }
    module->main = module->functions[module->function_count];
    return th_part_of(module->main.start) == TH_PART_IMAGE; // a session has other parts too
}

th_status th_image_open(th_module *module, th_image_texts *texts, const void *image, size_t size,
                        th_error *error) {
    th_clear(module, sizeof *module);
    const char *fault = check_header(image, size);
    if (fault == NULL && !find_tables(module, texts, image)) {
        fault = is_damaged;
    }
    return fault == NULL ? TH_OK : th_fail_plainly(error, TH_BAD_MODULE, "the module %s", fault);
}

th_builtin th_next_import(th_byte_reader *imports) {
    th_builtin row = {(const char *)imports->next, 0, NULL};
    size_t length = th_span(row.name, '\0');
    row.parameter_count = (uint8_t)(length - th_builtin_name_length(&row) - (sizeof "()i" - 1));
    imports->next += length + 1;
    return row;
}

bool th_next_name(th_byte_reader *names, th_module_name *name) {
    if (names->next == names->end) {
        return false;
    }
    uint32_t start = th_read_varint(names);
    name->kind = (th_name_kind)(start % TH_NAME_IS_LOCAL);
    name->is_local = (start & TH_NAME_IS_LOCAL) != 0;
    name->length = start >> TH_NAME_LENGTH_SHIFT;
    name->type = (th_type)th_read_varint(names);
    name->value = th_read_varint(names);
    name->text = (const char *)th_read_bytes(names, name->length);
    return !names->is_cut;
}

bool th_name_is_sound(const th_module *module, const th_module_name *name) {
    if (name->kind == TH_NAME_FUNCTION) {
        return !name->is_local && name->value < module->function_count &&
               name->type == th_signature_of(module, name->value).result;
    }
    if (name->kind != TH_NAME_VARIABLE) {
        return name->kind == TH_NAME_CONSTANT &&
               (name->type == TH_INTEGER || name->type == TH_REAL);
    }
    if (!th_is_array(name->type)) {
        return (name->type == TH_INTEGER || name->type == TH_REAL || name->type == TH_BYTE) &&
               (name->is_local || name->value < module->needs.variables);
    }
    uint32_t kind = th_kind_of(name->type);
    if (!th_is_known_array(name->type)) {
        return false;
    }
    if (th_is_passed((int32_t)name->value)) {
        return name->is_local;
    }
    kind |= name->is_local && (kind & TH_ARRAY_IS_READ_ONLY) == 0 ? TH_ARRAY_IS_LOCAL : 0U;
    return name->value < module->array_count && th_array_kind(&module->arrays[name->value]) == kind;
}
