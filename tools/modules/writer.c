// A session keeps its code in parts. An image has them end to end, as one.
#include "modules/writer.h"

#include <ctype.h>
#include <string.h>

#include "base/crc.h"
#include "module/listing.h"
#include "module/verify.h"
#include "support/diagnostic.h"
#include "tables/c_text.h"

static void put_word(char *to, uint32_t word) {
    for (size_t i = 0; i < sizeof word; i++) {
        to[i] = (char)(word >> 8 * i);
    }
}

static void add_word(text_buffer *out, uint32_t word) {
    char bytes[sizeof word];
    put_word(bytes, word);
    text_add(out, bytes, sizeof bytes);
}

static void add_varint(text_buffer *out, size_t number) {
    uint8_t bytes[TH_LONGEST_VARINT];
    text_add(out, (char *)bytes, (size_t)(th_write_varint(bytes, (uint32_t)number) - bytes));
}

static void align(text_buffer *out) {
    while (out->length % sizeof(uint32_t) != 0) {
        text_add_byte(out, '\0');
    }
}

typedef struct {
    text_buffer code;
    text_buffer lines;
    size_t starts[TH_PART_COUNT]; // of each part in `code`
    size_t lined_offset;          // of the last entry among the lines
    uint32_t line;
} joined_parts;

static void add_lines(joined_parts *joined, const th_module *module, th_part_number part) {
    th_line_cursor cursor = {0};
    for (uint32_t offset = 0; offset < module->parts[part].code_size; offset++) {
        uint32_t line = th_line_from(module, &cursor, th_address_of(part, offset));
        uint32_t step = line - joined->line;
        if (step != 0) {
            add_varint(&joined->lines, joined->starts[part] + offset - joined->lined_offset);
            add_varint(&joined->lines, line > joined->line ? 2 * step : 2 * ~step + 1);
            joined->lined_offset = joined->starts[part] + offset;
            joined->line = line;
        }
    }
}

// The main block is in the last part that has any use. It is the only one that holds no table.
static joined_parts join_parts(pool *memory, const th_module *module, bool with_lines) {
    joined_parts joined = {.code = text_new(memory), .lines = text_new(memory)};
    for (th_part_number part = TH_PART_IMAGE; part <= th_part_of(module->main.start); part++) {
        if (part == TH_PART_KEPT) {
            align(&joined.code);
        }
        joined.starts[part] = joined.code.length;
        if (module->parts[part].code_size != 0) {
            text_add(&joined.code, (const char *)module->parts[part].code,
                     module->parts[part].code_size);
        }
        if (with_lines) {
            add_lines(&joined, module, part);
        }
    }
    return joined;
}

static th_address joined_address(const joined_parts *joined, th_address address) {
    size_t offset = joined->starts[th_part_of(address)] + th_offset_of(address);
    return th_address_of(TH_PART_IMAGE, (uint32_t)offset);
}

static void add_tables(text_buffer *image, const th_module *module, const joined_parts *joined) {
    for (uint32_t number = 0; number <= module->function_count; number++) {
        const th_function *function = th_function_at(module, number);
        add_word(image, joined_address(joined, function->start));
        add_word(image, function->frame);
    }
    for (uint32_t row = 0; row < module->array_count; row++) {
        const th_array_row *array = &module->arrays[row];
        uint32_t offset = th_array_offset(array);
        if ((th_array_kind(array) & TH_ARRAY_IS_READ_ONLY) != 0) {
            offset = joined_address(joined, offset);
        }
        add_word(image, th_array_kind(array) << TH_ARRAY_KIND_SHIFT | offset);
        add_word(image, array->length);
    }
}

static text_buffer spell_imports(pool *memory, const th_module *module) {
    text_buffer imports = text_new(memory);
    for (uint32_t row = 0; row < module->import_count; row++) {
        const th_builtin *builtin = module->imports[row];
        th_signature signature = th_builtin_signature(builtin);
        text_add(&imports, builtin->name, th_builtin_name_length(builtin));
        text_add_byte(&imports, '(');
        for (uint32_t i = 0; i < signature.count; i++) {
            text_add_byte(&imports, (char)th_type_in(signature, i));
        }
        text_add(&imports, (char[]){')', (char)signature.result, '\0'}, 3);
    }
    return imports;
}

static void add_name(text_buffer *image, const th_module_name *name) {
    add_varint(image, name->length << TH_NAME_LENGTH_SHIFT |
                          (name->is_local ? TH_NAME_IS_LOCAL : 0U) | name->kind);
    add_varint(image, name->type);
    add_varint(image, name->value);
    text_add(image, name->text, name->length);
}

static bool takes_only_numbers(th_signature signature) {
    for (uint32_t i = 0; i < signature.count; i++) {
        if (th_type_in(signature, i) != TH_INTEGER && th_type_in(signature, i) != TH_REAL) {
            return false;
        }
    }
    return true;
}

// Version 1 also has its functions in the order of their rows, with the main block last.
static bool fits_version_1(const th_module *module, const joined_parts *joined) {
    bool fits = module->initial_size == 0;
    for (uint32_t row = 0; row < module->array_count; row++) {
        fits &= th_array_kind(&module->arrays[row]) <= (TH_ARRAY_OF_BYTES | TH_ARRAY_IS_LOCAL);
    }
    for (uint32_t row = 0; row < module->import_count; row++) {
        fits &= takes_only_numbers(th_builtin_signature(module->imports[row]));
    }
    th_address last = 0;
    for (th_walk walk = {.module = module}; fits && th_walk_on(&walk);) {
        if (walk.step.opcode == TH_OP_FUNCTION) {
            fits = takes_only_numbers(th_signature_of(module, walk.function));
        } else if (walk.is_code && walk.next == 1) {
            const uint8_t *form = th_code_at(module, walk.address);
            fits = form[*form == TH_FORM_WIDE] < TH_FIRST_LATER_FORM &&
                   joined_address(joined, walk.address) >= last;
            last = joined_address(joined, walk.address) + 1;
        }
    }
    return fits;
}

static void fill_header(text_buffer *image, int version) {
    size_t checked = offsetof(th_image_header, size);
    memcpy(image->bytes, TH_MODULE_MARK, offsetof(th_image_header, version));
    image->bytes[offsetof(th_image_header, version)] = (char)version;
    put_word(image->bytes + offsetof(th_image_header, size), (uint32_t)image->length);
    put_word(image->bytes + offsetof(th_image_header, crc),
             th_crc32(0, image->bytes + checked, image->length - checked));
}

// Reads it back as a device would.
static bool check_image(const text_buffer *image, const th_module *original) {
    th_module module;
    th_image_texts texts;
    th_error error = {0};
    if (th_image_open(&module, &texts, image->bytes, image->length, &error) == TH_OK) {
        size_t room = sizeof(uint32_t) * (image->length + TH_MAX_DEPTH) + TH_LEAST_VERIFIER_ROOM;
        module.imports = original->imports;
        th_verify(&module, (th_scratch){pool_take(image->memory, room, 1), room}, &error);
    }
    for (th_module_name name; error.status == TH_OK && th_next_name(&texts.names, &name);) {
        if (!th_name_is_sound(&module, &name)) {
            th_fail(&error, TH_BAD_MODULE, (th_place){0, 0}, "a name does not fit the tables");
        }
    }
    return error.status == TH_OK ||
           report_error("the module would not load, which is a fault in thimble: %s",
                        error.message);
}

bool image_of_module(pool *memory, const th_module *module, const module_names *names,
                     bool is_stripped, text_buffer *image) {
    joined_parts joined = join_parts(memory, module, !is_stripped);
    text_buffer imports = spell_imports(memory, module);
    *image = text_new(memory);
    text_add(image, (char[sizeof(th_image_header)]){0}, sizeof(th_image_header));
    const size_t counts[] = {module->needs.variables, module->function_count, module->array_count,
                             joined.code.length,      joined.lines.length,    imports.length};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        add_varint(image, counts[i]);
    }
    int version = fits_version_1(module, &joined) ? 1 : 2;
    if (version > 1) {
        add_varint(image, module->initial_size);
    }
    align(image);
    add_tables(image, module, &joined);
    text_add(image, joined.code.bytes, joined.code.length);
    text_add(image, joined.lines.bytes, joined.lines.length);
    if (module->initial_size != 0) {
        text_add(image, (const char *)module->initial, module->initial_size);
    }
    text_add(image, imports.bytes, imports.length);
    for (size_t i = 0; i < names->count; i++) {
        if (!is_stripped || !names->items[i].is_local) {
            add_name(image, &names->items[i]);
        }
    }
    if (image->length > TH_MAX_IMAGE_SIZE) {
        return report_error("the module takes %zu bytes, past the limit of %d MB", image->length,
                            TH_MAX_IMAGE_SIZE >> 20);
    }
    fill_header(image, version);
    return check_image(image, module);
}

text_buffer image_as_c(const text_buffer *image, const char *name, const char *origin) {
    pool *memory = image->memory;
    char *array =
        text_format(memory, "%s%s_module", isalpha((unsigned char)*name) ? "" : "m", name);
    for (char *next = array; *next != '\0'; next++) {
        *next = isalnum((unsigned char)*next) ? *next : '_';
    }
    // The core has a type of that name.
    array = strcmp(array, "th_module") == 0 ? "mth_module" : array;
    text_buffer out = text_new(memory);
    text_print(&out,
               "// Written by thimble build from %s\n"
               "#include <stddef.h>\n\n"
               "extern const unsigned char %s[%zu];\n"
               "extern const size_t %s_size;\n\n"
               "__attribute__((aligned(4))) const unsigned char %s[%zu] = ",
               c_comment_text(memory, origin), array, image->length, array, array, image->length);
    c_write_items(&out, image->bytes, 1, image->length);
    text_print(&out, "const size_t %s_size = sizeof %s;\n", array, array);
    return out;
}
