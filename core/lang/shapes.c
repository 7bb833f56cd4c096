// The only code that knows where a function's parameters and an array's length are kept.
#include "lang/compiler.h"

static int32_t declared_count(const th_compiler *self, const th_symbol *symbol) {
    return th_operand_of(th_code_instructions(self->code)[symbol->value]);
}

int32_t th_parameter_count(const th_compiler *self, const th_symbol *function) {
    return declared_count(self, function);
}

// The records of a function's parameters follow its own.
th_type th_parameter_type(const th_compiler *self, const th_symbol *function, int32_t index) {
    size_t offset = th_symbol_offset(self->symbols, function);
    for (int32_t passed = 0; passed <= index; passed++) {
        offset = th_symbol_after(self->symbols, offset);
    }
    return th_symbol_at(self->symbols, offset)->type;
}

int32_t th_array_length(const th_compiler *self, const th_symbol *array) {
    return declared_count(self, array);
}
