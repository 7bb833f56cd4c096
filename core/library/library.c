#include "library/library.h"

#include "runtime/load.h"

const char th_needs_board[] = "this built-in needs a board";

#define PLAIN_FAMILIES                                                                             \
    &th_operator_builtins, &th_random_builtins, &th_time_builtins, &th_stream_builtins,            \
        &th_pin_builtins
#define FURTHER_FAMILIES                                                                           \
    &th_array_builtins, &th_text_builtins, &th_format_builtins, &th_line_builtins,                 \
        &th_counter_builtins

#if TH_FULL_PROG && TH_REALS
#define STANDARD_FAMILIES PLAIN_FAMILIES, FURTHER_FAMILIES, &th_mathematics_builtins
#elif TH_FULL_PROG
#define STANDARD_FAMILIES PLAIN_FAMILIES, FURTHER_FAMILIES
#else
#define STANDARD_FAMILIES PLAIN_FAMILIES
#endif

const th_family *const th_standard_library[] = {STANDARD_FAMILIES, NULL};

// clang-format off
const th_family *const th_whole_library[] = {
    STANDARD_FAMILIES,
#if TH_DEVICES
    &th_port_builtins, &th_bus_builtins, &th_signal_builtins, &th_register_builtins,
#endif
#if TH_EVENTS
    &th_event_builtins,
#endif
    NULL};
// clang-format on

const th_builtin *th_builtin_at(const th_hardware *hardware, int32_t row) {
    size_t rest = (uint32_t)row;
    for (const th_family *const *family = th_whole_library; *family != NULL; family++) {
        if (rest < (*family)->count) {
            return &(*family)->builtins[rest];
        }
        rest -= (*family)->count;
    }
    return rest < hardware->builtin_count ? &hardware->builtins[rest] : NULL;
}

// Such a build has few rows, and little flash. A later row hides an earlier one.
static int32_t find_without_signature(const th_hardware *hardware, const char *name,
                                      size_t length) {
    int32_t found = -1;
    const th_builtin *builtin = NULL;
    for (int32_t row = 0; (builtin = th_builtin_at(hardware, row)) != NULL; row++) {
        if (th_builtin_is_named(builtin, name, length) && builtin->name[length] == '\0') {
            found = row;
        }
    }
    return found;
}

int32_t th_builtin_find(const th_hardware *hardware, const char *name, size_t length) {
    if (!TH_SIGNATURES) {
        return find_without_signature(hardware, name, length);
    }
    const th_builtin *found = th_find_builtin(hardware, th_whole_library, name, length);
    if (found == NULL) {
        return -1;
    }
    size_t before = 0;
    for (const th_family *const *family = th_whole_library; *family != NULL; family++) {
        size_t index = ((uintptr_t)found - (uintptr_t)(*family)->builtins) / sizeof *found;
        if (index < (*family)->count) {
            return (int32_t)(before + index);
        }
        before += (*family)->count;
    }
    return (int32_t)(before + (size_t)(found - hardware->builtins));
}
