// Built-ins: functions written in C, which a module imports by name and signature.
#ifndef TH_MODULE_IMPORTS_H
#define TH_MODULE_IMPORTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "module/types.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const int32_t *arguments;         // a real is its 32 bits, and an array takes two
    int32_t result;                   // starts at 0
    void *context;                    // the hardware's
    struct th_machine *machine;       // of a th_prog; null in a player
    struct th_instance *instance;     // that makes the call
    uint32_t argument_count;          // of `arguments`
    const struct th_builtin *builtin; // its own row
} th_call;

// Returns null, or the cause of a run-time error in a string that lasts.
typedef const char *th_builtin_function(th_call *call);

typedef struct th_builtin {
    // A name alone takes and gives integers. Otherwise a letter for each parameter follows it in
    // brackets, then one for the result: "scale(ri)r" takes a real and an integer, and gives a
    // real.
    const char *name;
    uint8_t parameter_count;
    th_builtin_function *function;
} th_builtin;

// The types that a function or a built-in takes and gives.
typedef struct {
    const th_type *parameters; // null if all are integers
    uint32_t count;
    th_type result;
} th_signature;

static inline th_type th_type_in(th_signature signature, uint32_t parameter) {
    return signature.parameters != NULL ? signature.parameters[parameter] : (th_type)TH_INTEGER;
}

// Without its signature.
size_t th_builtin_name_length(const th_builtin *builtin);
bool th_builtin_is_named(const th_builtin *builtin, const char *name, size_t length);

// If the row's letters do not fit its count, the result is 0, which no type is.
th_signature th_builtin_signature(const th_builtin *builtin);

#ifdef __cplusplus
}
#endif

#endif
