// An instance's memory: a row for each import, the variables, the arrays, then the engine's share.
// The verifier works in all but the first, before they are cleared.
#include "runtime/load.h"

#include "base/small.h"
#include "module/initial.h"
#include "module/verify.h"
#include "runtime/calls.h"

const th_hardware th_no_hardware = {0};

// In a family, a later row hides an earlier one. Most differ in their first letter.
const th_builtin *th_find_builtin(const th_hardware *hardware, const th_family *const *library,
                                  const char *name, size_t length) {
    for (th_family family = {hardware->builtins, hardware->builtin_count};; family = **library++) {
        while (family.count > 0) {
            const th_builtin *row = &family.builtins[--family.count];
            if (row->name[0] == name[0] && th_builtin_is_named(row, name, length)) {
                return row;
            }
        }
        if (*library == NULL) {
            return NULL;
        }
    }
}

// Whether the text is that signature: its letters between brackets, the result, and nothing more.
static bool spells(const char *text, th_signature signature) {
    if (*text++ != '(') {
        return false;
    }
    for (uint32_t i = 0; i < signature.count; i++) {
        if ((th_type)*text++ != th_type_in(signature, i)) {
            return false;
        }
    }
    return text[0] == ')' && signature.result != 0 && (th_type)text[1] == signature.result &&
           text[2] == '\0';
}

th_status th_resolve_imports(th_byte_reader imports, const th_hardware *hardware,
                             const th_family *const *library, const th_builtin **rows,
                             th_error *error) {
    for (const char *import = (const char *)imports.next; import != (const char *)imports.end;) {
        size_t name_length = th_span(import, '(');
        size_t length = th_span(import, '\0');
        const th_builtin *row = *rows++ = th_find_builtin(hardware, library, import, name_length);
        if (row == NULL || !spells(import + name_length, th_builtin_signature(row))) {
            th_fail_at(error, TH_BAD_IMPORT, 0, "the module needs the built-in ");
            th_error_quote(error, import, row == NULL ? name_length : length);
            th_error_add_text(error, row == NULL ? ", which is missing here"
                                                 : ", which has another signature here");
            return TH_BAD_IMPORT;
        }
        import += length + 1;
    }
    return TH_OK;
}

// Null if the room is too small.
static char *take(th_scratch *room, size_t size) {
    char *start = room->start;
    size = th_aligned(size);
    if (start == NULL || size > room->size) {
        return room->start = NULL;
    }
    *room = (th_scratch){start + size, room->size - size};
    return start;
}

// Finds the imports, verifies the code, and gives the globals and the engine their memory.
static th_status lay_out(th_instance *instance, th_scratch room, th_byte_reader wanted,
                         const th_family *const *library) {
    th_module *module = &instance->module;
    const th_builtin **imports =
        (const th_builtin **)take(&room, module->import_count * sizeof(void *));
    module->imports = imports;
    if (imports == NULL) {
        return TH_NO_MEMORY;
    }
    th_status status =
        th_resolve_imports(wanted, instance->hardware, library, imports, &instance->error);
    status = status == TH_OK ? th_verify(module, room, &instance->error) : status;
    if (status != TH_OK) {
        return status;
    }
    instance->variables = (int32_t *)take(&room, module->needs.variables * sizeof(int32_t));
    instance->arrays = take(&room, module->needs.array_bytes);
    if (instance->arrays == NULL) {
        return TH_NO_MEMORY;
    }
    instance->memory = room.start;
    instance->memory_end = room.start + room.size;
    th_clear(instance->variables, (size_t)(room.start - (char *)instance->variables));
    if (TH_FULL_PROG) {
        th_set_initial_values(module, instance->variables, instance->arrays);
    }
    return TH_OK;
}

th_status th_instance_load(th_instance *instance, const th_instance_config *config,
                           const th_engine *engine, const th_family *const *library) {
    th_clear(instance, sizeof *instance);
    instance->engine = engine;
    instance->io = config->io;
    instance->hardware = config->hardware != NULL ? config->hardware : &th_no_hardware;
    th_image_texts texts;
    th_status status = th_image_open(&instance->module, &texts, config->module, config->module_size,
                                     &instance->error);
    if (status != TH_OK) {
        return status;
    }
    instance->names = texts.names;
    th_scratch room = th_aligned_room(config->memory, config->memory_size);
#if TH_HAS_LONG_POINTERS
    instance->origin = room.start;
#endif
    status = lay_out(instance, room, texts.imports, library);
    if (status == TH_NO_MEMORY) {
        return th_fail_at(&instance->error, status, 0,
                          "out of memory: the module's globals do not fit the instance");
    }
    if (status == TH_OK && (status = th_instance_prepare(instance)) == TH_OK) {
        instance->state = TH_INSTANCE_IDLE;
    }
    return status;
}
