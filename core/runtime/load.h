// From an image to an instance.
#ifndef TH_RUNTIME_LOAD_H
#define TH_RUNTIME_LOAD_H

#include "runtime/instance.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    // What `thimble build` wrote, aligned to 4. It is not copied, so it must last and stay as it
    // is. It need not be trusted. Bytes past its end are ignored.
    const void *module;
    size_t module_size;

    // All the memory that the instance will use, besides the th_instance itself and the C stack:
    // for its globals, its engine's code and its stack. Any alignment will do.
    void *memory;
    size_t memory_size;

    // Null for the direct engine; or th_threaded_engine(), or th_native_engine().
    const th_engine *engine;

    th_io io;                    // may be left out
    const th_hardware *hardware; // must last; may be null

    // The standard built-ins that the module may import: families, up to a null. Null for all.
    const th_family *const *library;
} th_instance_config;

// th_instance_init, with the engine and the library settled.
th_status th_instance_load(th_instance *instance, const th_instance_config *config,
                           const th_engine *engine, const th_family *const *library);

// The firmware's built-in of that name, or else the library's. Null if there is none.
const th_builtin *th_find_builtin(const th_hardware *hardware, const th_family *const *library,
                                  const char *name, size_t length);

// Finds a row for each import. TH_BAD_IMPORT if one is missing, or has another signature.
th_status th_resolve_imports(th_byte_reader imports, const th_hardware *hardware,
                             const th_family *const *library, const th_builtin **rows,
                             th_error *error);

extern const th_hardware th_no_hardware;

#ifdef __cplusplus
}
#endif

#endif
