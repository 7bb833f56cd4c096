#include "module/imports.h"

#include "base/small.h"

size_t th_builtin_name_length(const th_builtin *builtin) {
    return th_span(builtin->name, '(');
}

bool th_builtin_is_named(const th_builtin *builtin, const char *name, size_t length) {
    return th_builtin_name_length(builtin) == length && th_is_same(builtin->name, name, length);
}

th_signature th_builtin_signature(const th_builtin *builtin) {
    const char *letters = builtin->name + th_builtin_name_length(builtin);
    uint32_t count = builtin->parameter_count;
    if (*letters++ == '\0') {
        return (th_signature){NULL, count, TH_INTEGER};
    }
    if (th_span(letters, '\0') != count + 2 || letters[count] != ')') {
        return (th_signature){NULL, count, 0};
    }
    return (th_signature){(const th_type *)letters, count, (th_type)letters[count + 1]};
}
