// What calls take, and which pushes are theirs.
#include <string.h>
#include <strings.h>

#include "phases/tac.h"

const char *builtin_name(pool *memory, const th_builtin *builtin) {
    return pool_copy_text(memory, builtin->name, th_builtin_name_length(builtin));
}

th_signature builtin_signature(const tac_program *program, const tac_instruction *call) {
    return th_builtin_signature(th_builtin_at(program->hardware, (int32_t)call->subject));
}

bool takes_items(const tac_program *program, const tac_instruction *call) {
    if (call->kind != TAC_BUILTIN) {
        return false;
    }
    th_signature signature = builtin_signature(program, call);
    return signature.count != 0 && th_type_in(signature, signature.count - 1) == TH_ITEMS;
}

uint32_t parameter_count(const tac_program *program, const tac_instruction *call) {
    return call->kind == TAC_BUILTIN
               ? builtin_signature(program, call).count - takes_items(program, call)
               : program->functions.items[call->subject].parameter_count;
}

th_type parameter_type(const tac_program *program, const tac_instruction *call, uint32_t index) {
    if (call->kind == TAC_BUILTIN) {
        return th_type_in(builtin_signature(program, call), index);
    }
    const tac_function *callee = &program->functions.items[call->subject];
    return type_of_variable(variable_at(program, callee->locals.items[index]));
}

bool takes_pushes(const tac_program *program, const tac_instruction *call) {
    for (uint32_t i = parameter_count(program, call); i-- > 0;) {
        if (th_is_array(parameter_type(program, call, i))) {
            return true;
        }
    }
    return takes_items(program, call);
}

uint32_t words_passed_to(const tac_program *program, const tac_function *function) {
    uint32_t words = function->parameter_count;
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        words += variable_at(program, function->locals.items[i])->is_array;
    }
    return words;
}

uint32_t argument_count(const tac_program *program, const tac_instruction *instruction) {
    return is_call(instruction) && instruction->pushes == 0 ? parameter_count(program, instruction)
                                                            : 0;
}

// Of two with one name, the first is for a number.
static const struct {
    uint8_t letter;
    const char *name;
} formats[] = {{'x', "hex"},  {'H', "hex"},   {'b', "bin"},    {'u', "unsigned"},
               {'c', "char"}, {'f', "fixed"}, {'w', "digits"}, {'p', "width"}};

const char *format_name(uint8_t letter) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].letter == letter) {
            return formats[i].name;
        }
    }
    return NULL;
}

uint8_t format_letter(const char *name, size_t length) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (strlen(formats[i].name) == length && strncasecmp(formats[i].name, name, length) == 0) {
            return formats[i].letter;
        }
    }
    return 0;
}

waiting_pushes *find_waiting_pushes(pool *memory, const tac_function *function) {
    waiting_pushes *waiting = POOL_NEW(memory, waiting_pushes, function->code.count + 1);
    waiting_pushes now = {NOWHERE, 0};
    for (uint32_t at = 0; at < function->code.count; at++) {
        const tac_instruction *each = &function->code.items[at];
        waiting[at] = now;
        if (is_push(each)) {
            now = (waiting_pushes){at, now.words + (each->kind == TAC_PUSH ? 1 : 2)};
        }
        for (uint32_t taken = 0; taken < each->pushes; taken++) {
            now = waiting[now.last];
        }
    }
    waiting[function->code.count] = now;
    return waiting;
}

void list_pushes(const tac_function *function, const waiting_pushes *waiting, uint32_t position,
                 uint32_t *pushes) {
    for (uint32_t i = function->code.items[position].pushes; i-- > 0;) {
        pushes[i] = position = waiting[position].last;
    }
}

bool tac_has_handlers(const tac_program *program) {
    for (size_t i = 0; i < program->functions.count; i++) {
        const tac_code *code = &program->functions.items[i].code;
        for (size_t at = 0; at < code->count; at++) {
            if (passes_handler(&code->items[at])) {
                return true;
            }
        }
    }
    return false;
}
