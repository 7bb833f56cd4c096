#include "library/library.h"

#include "base/profile.h"

const char th_needs_board[] = "this built-in needs a board";

const th_family *const th_standard_library[] = {&th_operator_builtins, &th_random_builtins,
                                                &th_time_builtins,     &th_stream_builtins,
                                                &th_pin_builtins,      NULL};

const th_builtin *th_builtin_at(const th_hardware *hardware, int32_t row) {
    size_t rest = (uint32_t)row;
    for (const th_family *const *family = th_standard_library; *family != NULL; family++) {
        if (rest < (*family)->count) {
            return &(*family)->builtins[rest];
        }
        rest -= (*family)->count;
    }
    return rest < hardware->builtin_count ? &hardware->builtins[rest] : NULL;
}

// A later row hides an earlier one.
int32_t th_builtin_find(const th_hardware *hardware, const char *name, size_t length) {
    int32_t found = -1;
    const th_builtin *builtin = NULL;
    for (int32_t row = 0; (builtin = th_builtin_at(hardware, row)) != NULL; row++) {
        if (th_builtin_is_named(builtin, name, length) &&
            (TH_SIGNATURES || builtin->name[length] == '\0')) {
            found = row;
        }
    }
    return found;
}
