#include "modules/names.h"

#include <string.h>

#include "report/page.h"
#include "support/diagnostic.h"

module_names module_names_of_symbols(pool *memory, const th_symbols *symbols) {
    module_names names = {0};
    for (size_t offset = symbols->base; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        th_module_name name = th_name_of_symbol(th_symbol_at(symbols, offset));
        name.text = pool_copy_text(memory, name.text, name.length);
        VECTOR_PUSH(memory, &names, name);
    }
    return names;
}

module_names module_names_of_image(pool *memory, const source *image) {
    module_names names = {0};
    th_module module;
    th_image_texts texts;
    th_image_open(&module, &texts, image->bytes, image->length, &(th_error){0});
    for (th_module_name name; th_next_name(&texts.names, &name);) {
        VECTOR_PUSH(memory, &names, name);
    }
    return names;
}

// Adds the constants of one scope: those after a function's name, or with 0 the global ones.
static void add_constants(pool *memory, module_names *names, const module_names *declared,
                          size_t first) {
    bool is_local = first != 0;
    for (size_t i = first; i < declared->count && (!is_local || declared->items[i].is_local); i++) {
        if (declared->items[i].kind == TH_NAME_CONSTANT &&
            declared->items[i].is_local == is_local) {
            VECTOR_PUSH(memory, names, declared->items[i]);
        }
    }
}

module_names module_names_of_code(pool *memory, const stack_code *code,
                                  const module_names *declared) {
    module_names names = {0};
    add_constants(memory, &names, declared, 0);
    size_t *scopes = POOL_NEW(memory, size_t, code->program->functions.count); // by row
    for (size_t i = 0; i < declared->count; i++) {
        if (declared->items[i].kind == TH_NAME_FUNCTION) {
            scopes[declared->items[i].value] = i + 1;
        }
    }
    for (size_t i = 0; i < code->names.count; i++) {
        const storage_name *each = &code->names.items[i];
        declaration own = code->declarations.items[i];
        if (own.name == NULL) {
            continue;
        }
        bool is_function = each->kind == TH_OPERAND_FUNCTION;
        VECTOR_PUSH(memory, &names,
                    (th_module_name){own.name, (uint32_t)strlen(own.name), (uint32_t)each->operand,
                                     is_function ? TH_NAME_FUNCTION : TH_NAME_VARIABLE, own.type,
                                     each->function >= 0});
        if (is_function && scopes[each->operand] != 0) {
            add_constants(memory, &names, declared, scopes[each->operand]);
        }
    }
    return names;
}

storage_names storage_names_of_module(pool *memory, const module_names *names) {
    storage_names storage = {0};
    int32_t function = -1;
    for (size_t i = 0; i < names->count; i++) {
        const th_module_name *name = &names->items[i];
        th_operand_kind kind = name->kind == TH_NAME_FUNCTION ? TH_OPERAND_FUNCTION
                               : th_is_array(name->type)      ? TH_OPERAND_ARRAY
                               : name->is_local               ? TH_OPERAND_LOCAL
                                                              : TH_OPERAND_VARIABLE;
        if (name->kind != TH_NAME_CONSTANT && (!name->is_local || function >= 0)) {
            text_buffer text = text_new(memory);
            text_add_printable(&text, name->text, name->length);
            VECTOR_PUSH(memory, &storage,
                        (storage_name){kind, (int32_t)name->value, name->is_local ? function : -1,
                                       .name = text.bytes});
        }
        function = name->kind == TH_NAME_FUNCTION ? (int32_t)name->value : function;
    }
    return storage;
}

bool module_names_check(pool *memory, const char *file, const module_names *names) {
    name_table exports = {0};
    for (size_t i = 0; i < names->count; i++) {
        const th_module_name *name = &names->items[i];
        size_t known = exports.names.count;
        if (name->length > UINT16_MAX) {
            return report_error("%s: the name '%.20s...' passes the limit of %d bytes for a module",
                                file, name->text, UINT16_MAX);
        }
        if (!name->is_local &&
            name_table_add(memory, &exports, name->text, name->length) != known) {
            return report_error("%s: '%s' names both a function and a global, and a module "
                                "exports each name once",
                                file, name->text);
        }
    }
    return true;
}
