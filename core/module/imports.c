#include "module/imports.h"

#include <string.h>

size_t th_builtin_name_length(const th_builtin *builtin) {
    size_t length = 0;
    while (builtin->name[length] != '\0' && builtin->name[length] != '(') {
        length++;
    }
    return length;
}

bool th_builtin_is_named(const th_builtin *builtin, const char *name, size_t length) {
    return th_builtin_name_length(builtin) == length && memcmp(builtin->name, name, length) == 0;
}

th_signature th_builtin_signature(const th_builtin *builtin) {
    const char *letters = builtin->name + th_builtin_name_length(builtin);
    uint32_t count = builtin->parameter_count;
    if (*letters++ == '\0') {
        return (th_signature){NULL, count, TH_INTEGER};
    }
    if (strlen(letters) != count + 2 || letters[count] != ')') {
        return (th_signature){NULL, count, 0};
    }
    return (th_signature){(const th_type *)letters, count, (th_type)letters[count + 1]};
}
