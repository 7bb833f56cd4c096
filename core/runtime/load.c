// An instance's memory: a row for each import, the variables, the arrays, then the engine's share.
// The verifier works in all but the first, before they are cleared.
#include "runtime/load.h"

#include <string.h>

#include "module/initial.h"
#include "module/verify.h"
#include "runtime/calls.h"

const th_hardware th_no_hardware = {0};

// A later row hides an earlier one. Most differ in their first letter.
static const th_builtin *find_among(th_family family, const char *name, size_t length) {
    while (family.count > 0) {
        const th_builtin *row = &family.builtins[--family.count];
        if (row->name[0] == name[0] && th_builtin_is_named(row, name, length)) {
            return row;
        }
    }
    return NULL;
}

const th_builtin *th_find_builtin(const th_hardware *hardware, const th_family *const *library,
                                  const char *name, size_t length) {
    const th_builtin *found =
        find_among((th_family){hardware->builtins, hardware->builtin_count}, name, length);
    for (; found == NULL && *library != NULL; library++) {
        found = find_among(**library, name, length);
    }
    return found;
}

static bool is_same_signature(th_signature one, th_signature other) {
    bool is_same = one.count == other.count && one.result == other.result && one.result != 0;
    for (uint32_t i = 0; is_same && i < one.count; i++) {
        is_same = th_type_in(one, i) == th_type_in(other, i);
    }
    return is_same;
}

th_status th_resolve_imports(th_byte_reader imports, const th_hardware *hardware,
                             const th_family *const *library, const th_builtin **rows,
                             th_error *error) {
    for (; imports.next != imports.end; rows++) {
        th_builtin wanted = th_next_import(&imports);
        size_t length = th_builtin_name_length(&wanted);
        *rows = th_find_builtin(hardware, library, wanted.name, length);
        if (*rows == NULL ||
            !is_same_signature(th_builtin_signature(*rows), th_builtin_signature(&wanted))) {
            th_fail_at(error, TH_BAD_IMPORT, 0, "the module needs the built-in ");
            th_error_quote(error, wanted.name, *rows == NULL ? length : strlen(wanted.name));
            th_error_add_text(error, *rows == NULL ? ", which is missing here"
                                                   : ", which has another signature here");
            return TH_BAD_IMPORT;
        }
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

static th_status lack_memory(th_instance *instance) {
    return th_fail_at(&instance->error, TH_NO_MEMORY, 0,
                      "out of memory: the module's globals do not fit the instance");
}

th_status th_instance_load(th_instance *instance, const th_instance_config *config,
                           const th_engine *engine, const th_family *const *library) {
    *instance = (th_instance){.engine = engine, .io = config->io};
    instance->hardware = config->hardware != NULL ? config->hardware : &th_no_hardware;
    th_module *module = &instance->module;
    th_image_texts texts;
    th_status status =
        th_image_open(module, &texts, config->module, config->module_size, &instance->error);
    if (status != TH_OK) {
        return status;
    }
    instance->names = texts.names;
    th_scratch room = th_aligned_room(config->memory, config->memory_size);
#if TH_HAS_LONG_POINTERS
    instance->origin = room.start;
#endif
    const th_builtin **imports =
        (const th_builtin **)take(&room, module->import_count * sizeof(void *));
    module->imports = imports;
    if (imports == NULL || room.size < TH_LEAST_VERIFIER_ROOM) {
        return lack_memory(instance);
    }
    if (th_resolve_imports(texts.imports, instance->hardware, library, imports, &instance->error) !=
            TH_OK ||
        th_verify(module, room, &instance->error) != TH_OK) {
        return instance->error.status;
    }
    instance->variables = (int32_t *)take(&room, module->needs.variables * sizeof(int32_t));
    instance->arrays = take(&room, module->needs.array_bytes);
    if (instance->arrays == NULL) {
        return lack_memory(instance);
    }
    instance->memory = room.start;
    instance->memory_end = room.start + room.size;
    memset(instance->variables, 0, (size_t)(room.start - (char *)instance->variables));
    if (TH_FULL_PROG) {
        th_set_initial_values(module, instance->variables, instance->arrays);
    }
    status = th_instance_prepare(instance);
    instance->state = status == TH_OK ? TH_INSTANCE_IDLE : TH_INSTANCE_EMPTY;
    return status;
}
