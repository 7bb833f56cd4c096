#include "report/module_report.h"

#include "base/real.h"
#include "modules/memory_needs.h"

typedef struct {
    pool *memory;
    const th_module *module;
    const module_names *names;
    const th_image_header *header;
    memory_needs needs;
    const char **function_names;
} module_facts;

static const char *type_name(th_type type) {
    th_type item = th_item_type(type);
    return item == TH_REAL ? "real" : item == TH_BYTE ? "byte" : "integer";
}

static bool is_read_only(th_type type) {
    return th_is_array(type) && (th_kind_of(type) & TH_ARRAY_IS_READ_ONLY) != 0;
}

// As Prog declares it, without its name.
static const char *parameter_text(pool *memory, th_type type) {
    if (th_is_handler(type) || type == TH_GLOBAL_STRING) {
        return th_is_handler(type) ? "function" : "global string[]";
    }
    if (type == TH_ITEMS || !th_is_array(type)) {
        return type == TH_ITEMS ? "..." : type_name(type);
    }
    return type == TH_STRING
               ? "string[]"
               : text_format(memory, "%s%s[]", is_read_only(type) ? "const " : "", type_name(type));
}

static const char *printable(pool *memory, const char *bytes, size_t length) {
    text_buffer text = text_new(memory);
    text_add_printable(&text, bytes, length);
    return text.bytes;
}

static const char *constant_text(pool *memory, const th_module_name *name) {
    return name->type == TH_REAL
               ? th_spell_real(pool_take(memory, TH_REAL_TEXT_SIZE, 1), name->value)
               : text_format(memory, "%d", (int)name->value);
}

// A function that has no name goes by its row.
static const char **name_functions(pool *memory, const th_module *module,
                                   const module_names *names) {
    const char **texts = POOL_NEW(memory, const char *, (size_t)module->function_count + 1);
    for (size_t i = 0; i < names->count; i++) {
        const th_module_name *name = &names->items[i];
        if (name->kind == TH_NAME_FUNCTION) {
            texts[name->value] = printable(memory, name->text, name->length);
        }
    }
    for (uint32_t row = 0; row < module->function_count; row++) {
        texts[row] = texts[row] != NULL ? texts[row] : text_format(memory, "function %u", row);
    }
    texts[module->function_count] = "the main block";
    return texts;
}

// Text

static void add_function(text_buffer *text, const char *name, th_signature signature) {
    text_print(text, "//   %sfunction %s(", signature.result == TH_REAL ? "real " : "", name);
    const char *comma = "";
    for (uint32_t i = 0; i < signature.count; i++) {
        if (th_type_in(signature, i) != TH_LENGTH) {
            text_print(text, "%s%s", comma, parameter_text(text->memory, th_type_in(signature, i)));
            comma = ", ";
        }
    }
    text_add_string(text, ")\n");
}

static void add_export(text_buffer *text, const module_facts *facts, const th_module_name *name) {
    const char *spelling = printable(facts->memory, name->text, name->length);
    if (name->kind == TH_NAME_FUNCTION) {
        add_function(text, spelling, th_signature_of(facts->module, name->value));
    } else if (name->kind == TH_NAME_CONSTANT) {
        text_print(text, "//   const %s = %s\n", spelling, constant_text(facts->memory, name));
    } else if (th_is_array(name->type)) {
        text_print(text, "//   %s%s %s[%u]\n", is_read_only(name->type) ? "const " : "",
                   name->type == TH_STRING ? "string" : type_name(name->type), spelling,
                   facts->module->arrays[name->value].length);
    } else {
        text_print(text, "//   %s %s\n", type_name(name->type), spelling);
    }
}

static void add_memory(text_buffer *text, const module_facts *facts) {
    const memory_needs *needs = &facts->needs;
    text_print(text,
               "// memory: %zu bytes on a 32-bit device, under the direct engine\n"
               "//   imports %zu, variables %zu, arrays %zu, stack %zu\n"
               "//   deepest calls:",
               needs->total, needs->imports, needs->variables, needs->arrays, needs->stack);
    for (size_t i = 0; i < needs->chain.count; i++) {
        text_print(text, "%s %s", i != 0 ? " ->" : "",
                   facts->function_names[needs->chain.items[i]]);
    }
    text_add_byte(text, '\n');
    for (uint32_t row = 0; row < facts->module->function_count; row++) {
        if (needs->recursion[row] != 0) {
            text_print(text,
                       "//   %s is recursive: add %zu bytes for each call of it within another\n",
                       facts->function_names[row], needs->recursion[row]);
        }
    }
}

static const char *module_text(const module_facts *facts) {
    const th_module *module = facts->module;
    text_buffer text = text_new(facts->memory);
    text_print(&text, "// module: version %d, %zu bytes\n// imports:%s\n", facts->header->version,
               (size_t)facts->header->size, module->import_count == 0 ? " none" : "");
    for (uint32_t row = 0; row < module->import_count; row++) {
        add_function(&text, builtin_name(facts->memory, module->imports[row]),
                     th_builtin_signature(module->imports[row]));
    }
    text_buffer exports = text_new(facts->memory);
    for (size_t i = 0; i < facts->names->count; i++) {
        if (!facts->names->items[i].is_local) {
            add_export(&exports, facts, &facts->names->items[i]);
        }
    }
    text_print(&text, "// exports:%s\n%s", exports.length == 0 ? " none" : "", exports.bytes);
    add_memory(&text, facts);
    return text.bytes;
}

// JSON

static void signature_json(json_writer *json, pool *memory, th_signature signature) {
    json_string(json_key(json, "type"), type_name(signature.result));
    json_open_array(json_key(json, "parameters"), JSON_INLINE);
    for (uint32_t i = 0; i < signature.count; i++) {
        if (th_type_in(signature, i) != TH_LENGTH) {
            json_string(json, parameter_text(memory, th_type_in(signature, i)));
        }
    }
    json_close_array(json);
}

static void export_json(json_writer *json, const module_facts *facts, const th_module_name *name) {
    json_open_object(json, JSON_INLINE);
    json_bytes(json_key(json, "name"), name->text, name->length);
    json_string(json_key(json, "kind"), name->kind == TH_NAME_FUNCTION   ? "function"
                                        : name->kind == TH_NAME_CONSTANT ? "constant"
                                        : name->type == TH_STRING        ? "string"
                                        : is_read_only(name->type)       ? "table"
                                        : th_is_array(name->type)        ? "array"
                                                                         : "variable");
    if (name->kind == TH_NAME_FUNCTION) {
        signature_json(json, facts->memory, th_signature_of(facts->module, name->value));
    } else {
        json_string(json_key(json, "type"), type_name(name->type));
    }
    if (name->kind == TH_NAME_CONSTANT) {
        json_string(json_key(json, "value"), constant_text(facts->memory, name));
    } else if (th_is_array(name->type)) {
        json_number(json_key(json, "length"), facts->module->arrays[name->value].length);
    }
    json_close_object(json);
}

static void memory_json(json_writer *json, const module_facts *facts) {
    const memory_needs *needs = &facts->needs;
    json_open_object(json, JSON_BLOCK);
    json_number(json_key(json, "total"), needs->total);
    json_number(json_key(json, "imports"), needs->imports);
    json_number(json_key(json, "variables"), needs->variables);
    json_number(json_key(json, "arrays"), needs->arrays);
    json_number(json_key(json, "stack"), needs->stack);
    json_open_array(json_key(json, "deepest_calls"), JSON_INLINE);
    for (size_t i = 0; i < needs->chain.count; i++) {
        json_string(json, facts->function_names[needs->chain.items[i]]);
    }
    json_close_array(json);
    json_open_array(json_key(json, "recursive"), JSON_INLINE);
    for (uint32_t row = 0; row < facts->module->function_count; row++) {
        if (needs->recursion[row] != 0) {
            json_open_object(json, JSON_INLINE);
            json_string(json_key(json, "name"), facts->function_names[row]);
            json_number(json_key(json, "bytes_per_call"), needs->recursion[row]);
            json_close_object(json);
        }
    }
    json_close_array(json);
    json_close_object(json);
}

static void module_json(json_writer *json, const module_facts *facts) {
    const th_module *module = facts->module;
    json_open_object(json, JSON_BLOCK);
    json_number(json_key(json, "version"), facts->header->version);
    json_number(json_key(json, "size"), facts->header->size);
    json_open_array(json_key(json, "imports"), JSON_BLOCK);
    for (uint32_t row = 0; row < module->import_count; row++) {
        json_open_object(json, JSON_INLINE);
        json_string(json_key(json, "name"), builtin_name(facts->memory, module->imports[row]));
        signature_json(json, facts->memory, th_builtin_signature(module->imports[row]));
        json_close_object(json);
    }
    json_close_array(json);
    json_open_array(json_key(json, "exports"), JSON_BLOCK);
    for (size_t i = 0; i < facts->names->count; i++) {
        if (!facts->names->items[i].is_local) {
            export_json(json, facts, &facts->names->items[i]);
        }
    }
    json_close_array(json);
    memory_json(json_key(json, "memory"), facts);
    json_close_object(json);
}

void show_module(phase_output *out, const th_module *module, const module_names *names,
                 const th_image_header *header) {
    module_facts facts = {out->memory,
                          module,
                          names,
                          header,
                          memory_needs_of(out->memory, module),
                          name_functions(out->memory, module, names)};
    if (out->format == FORMAT_JSON) {
        module_json(&out->json, &facts);
    } else {
        page_listing(&out->page, module_text(&facts));
    }
}
