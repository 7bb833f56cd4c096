#include "phases/tac.h"

#include <stdio.h>
#include <string.h>

#include "support/text.h"

tac_program tac_new(pool *memory, const th_hardware *hardware) {
    tac_program program = {.memory = memory, .hardware = hardware};
    VECTOR_PUSH(memory, &program.variables, (tac_variable){.name = ""});
    tac_add_label(&program);
    return program;
}

static void *copy_of(pool *memory, const void *items, size_t size) {
    return pool_copy_text(memory, items, size);
}

#define SEPARATE(memory, vector)                                                                   \
    ((vector).items = copy_of(memory, (vector).items, (vector).count * sizeof *(vector).items),    \
     (vector).capacity = (vector).count)

// Only these vectors change once a program is finished.
tac_program tac_copy_of(const tac_program *program) {
    tac_program copy = *program;
    SEPARATE(copy.memory, copy.variables);
    SEPARATE(copy.memory, copy.labels);
    SEPARATE(copy.memory, copy.texts);
    SEPARATE(copy.memory, copy.functions);
    for (size_t i = 0; i < copy.functions.count; i++) {
        SEPARATE(copy.memory, copy.functions.items[i].code);
    }
    return copy;
}

tac_variable variable_of_type(th_type type) {
    uint32_t kind = th_is_array(type) ? th_kind_of(type) : 0;
    return (tac_variable){.is_real = th_item_type(type) == TH_REAL,
                          .holds_bytes = (kind & TH_ARRAY_OF_BYTES) != 0,
                          .is_byte = type == TH_BYTE,
                          .is_array = th_is_array(type),
                          .is_string = (kind & TH_ARRAY_IS_STRING) != 0,
                          .is_read_only = (kind & TH_ARRAY_IS_READ_ONLY) != 0,
                          .is_text = type == TH_LITERAL};
}

th_type type_of_variable(const tac_variable *variable) {
    th_type item = variable->is_real                            ? TH_REAL
                   : variable->is_byte || variable->holds_bytes ? TH_BYTE
                                                                : TH_INTEGER;
    if (variable->is_string || variable->is_text) {
        return variable->is_string ? TH_STRING : TH_LITERAL;
    }
    return !variable->is_array      ? item
           : variable->is_read_only ? th_const_array_of(item)
                                    : th_array_of(item);
}

static uint32_t append_variable(tac_program *program, tac_variable variable) {
    VECTOR_PUSH(program->memory, &program->variables, variable);
    return (uint32_t)program->variables.count - 1;
}

uint32_t tac_add_variable(tac_program *program, tac_variable variable) {
    name_table_add(program->memory, &program->taken_names, variable.name, strlen(variable.name));
    return append_variable(program, variable);
}

uint32_t tac_declare(tac_program *program, tac_function *owner, tac_variable variable) {
    variable.class = owner != NULL ? VARIABLE_LOCAL : VARIABLE_GLOBAL;
    number_list *scope = owner != NULL ? &owner->locals : &program->globals;
    uint32_t number = tac_add_variable(program, variable);
    VECTOR_PUSH(program->memory, scope, number);
    return number;
}

uint32_t tac_declare_parameter(tac_program *program, tac_function *owner, tac_variable variable) {
    variable.is_passed = variable.is_array;
    uint32_t number = tac_declare(program, owner, variable);
    owner->parameter_count++;
    if (variable.is_passed && !variable.is_string) {
        uint32_t length = append_variable(
            program, (tac_variable){.name = "len", .class = VARIABLE_LOCAL, .partner = number});
        variable_at(program, number)->partner = length;
    }
    return number;
}

uint32_t tac_add_text(tac_program *program, const char *text, size_t length) {
    VECTOR_PUSH(program->memory, &program->texts,
                (name_entry){pool_copy_text(program->memory, text, length), length});
    return (uint32_t)program->texts.count - 1;
}

uint32_t tac_add_temporary(tac_program *program, bool is_real) {
    char name[sizeof "t4294967295"];
    size_t length = 0;
    do {
        length = (size_t)snprintf(name, sizeof name, "t%u", ++program->temporary_count);
    } while (name_table_find(&program->taken_names, name, length) != NAME_NOT_FOUND);
    return append_variable(program,
                           (tac_variable){.name = pool_copy_text(program->memory, name, length),
                                          .class = VARIABLE_TEMPORARY,
                                          .is_real = is_real});
}

uint32_t tac_add_label(tac_program *program) {
    VECTOR_PUSH(program->memory, &program->labels, (tac_label){NOWHERE, NOWHERE, 0});
    return (uint32_t)program->labels.count - 1;
}

static void locate_labels(const tac_program *program, const tac_code *code) {
    for (uint32_t at = 0; at < code->count; at++) {
        if (code->items[at].kind == TAC_LABEL) {
            *label_at(program, code->items[at].subject) = (tac_label){at, NOWHERE, 0};
        }
    }
    for (uint32_t at = 0; at < code->count; at++) {
        if (is_jump(&code->items[at])) {
            tac_label *label = label_at(program, code->items[at].subject);
            label->first_jump = label->first_jump == NOWHERE ? at : label->first_jump;
            label->last_jump = at;
        }
    }
}

static void forget_uses(tac_variable *variable) {
    variable->definitions = variable->uses = variable->defined_in = 0;
    variable->crosses_blocks = false;
}

static void note_use(tac_variable *variable, uint32_t block) {
    variable->uses++;
    variable->crosses_blocks |= variable->defined_in != block;
}

// What has no variable counts for the unused variable 0.
static void count_uses(const tac_program *program, const tac_function *function) {
    const tac_code *code = &function->code;
    for (size_t at = 0; at < code->count; at++) {
        forget_uses(variable_at(program, code->items[at].result));
        forget_uses(variable_at(program, variable_in(code->items[at].left)));
        forget_uses(variable_at(program, variable_in(code->items[at].right)));
    }
    uint32_t block = 0;
    for (uint32_t at = 0; at < code->count; at++) {
        block += starts_block(function, at);
        note_use(variable_at(program, variable_in(code->items[at].left)), block);
        note_use(variable_at(program, variable_in(code->items[at].right)), block);
        variable_at(program, code->items[at].result)->definitions++;
        variable_at(program, code->items[at].result)->defined_in = block;
    }
}

void tac_tidy(tac_program *program, tac_function *function) {
    tac_code *code = &function->code;
    locate_labels(program, code);
    size_t kept = 0;
    for (size_t at = 0; at < code->count; at++) {
        tac_instruction each = code->items[at];
        bool is_idle =
            each.kind == TAC_LABEL && label_at(program, each.subject)->first_jump == NOWHERE;
        if (each.kind != TAC_NOTHING && !is_idle) {
            code->items[kept++] = each;
        }
    }
    if (kept != code->count) {
        code->count = kept;
        locate_labels(program, code);
    }
    count_uses(program, function);
}

static void renumber_labels(tac_program *program) {
    uint32_t *renamed = POOL_NEW(program->memory, uint32_t, program->labels.count);
    uint32_t count = 0;
    for (size_t i = 0; i < program->functions.count; i++) {
        tac_function *function = &program->functions.items[i];
        tac_tidy(program, function);
        for (size_t at = 0; at < function->code.count; at++) {
            tac_instruction *each = &function->code.items[at];
            if (each->kind == TAC_LABEL || is_jump(each)) {
                renamed[each->subject] = renamed[each->subject] ? renamed[each->subject] : ++count;
                each->subject = renamed[each->subject];
            }
        }
    }
    program->labels.count = count + 1;
    pool_give_back(program->memory, renamed);
}

static bool is_reserved(const char *name) {
    static const char *const words[] = {"inf", "nan", "minus", "not", "call"};
    return text_is_any_of(name, words, COUNT_OF(words));
}

// A reader may take a function of such a name for the built-in, though the program does not.
static bool is_basic_builtin(const char *name) {
    static const char *const names[] = {"abs",    "min",       "max",     "trunc", "round",
                                        "random", "millis",    "sleep",   "getc",  "putc",
                                        "led",    "pin_write", "pin_read"};
    return text_is_any_of(name, names, COUNT_OF(names));
}

static bool calls_builtin(const tac_program *program, uint32_t row) {
    for (size_t i = 0; i < program->functions.count; i++) {
        const tac_code *code = &program->functions.items[i].code;
        for (size_t at = 0; at < code->count; at++) {
            if (code->items[at].kind == TAC_BUILTIN && code->items[at].subject == row) {
                return true;
            }
        }
    }
    return false;
}

static const char *numbered(tac_program *program, const char *name, unsigned *count) {
    for (;;) {
        const char *made = text_format(program->memory, "%s.%u", name, ++*count);
        size_t known = program->taken_names.names.count;
        if (name_table_add(program->memory, &program->taken_names, made, strlen(made)) == known) {
            return made;
        }
    }
}

static void set_names_apart(tac_program *program) {
    name_table globals = {0};
    unsigned count = 0;
    for (size_t i = 0; i < program->globals.count; i++) {
        const char *name = variable_at(program, program->globals.items[i])->name;
        name_table_add(program->memory, &globals, name, strlen(name));
    }
    for (uint32_t i = 1; i < program->variables.count; i++) {
        tac_variable *each = variable_at(program, i);
        if (measured_by(program, tac_name(i)) != NO_VARIABLE) {
            each->name =
                text_format(program->memory, "len(%s)", variable_at(program, each->partner)->name);
            continue;
        }
        each->declared_name = each->class != VARIABLE_TEMPORARY ? each->name : NULL;
        if (is_reserved(each->name) ||
            (each->class != VARIABLE_GLOBAL &&
             name_table_find(&globals, each->name, strlen(each->name)) != NAME_NOT_FOUND)) {
            each->name = numbered(program, each->name, &count);
        }
    }
    for (size_t i = 0; i + 1 < program->functions.count; i++) {
        const char **name = &program->functions.items[i].name;
        program->functions.items[i].declared_name = *name;
        int32_t row = th_builtin_find(program->hardware, *name, strlen(*name));
        if (row >= 0 && (is_basic_builtin(*name) || calls_builtin(program, (uint32_t)row))) {
            *name = numbered(program, *name, &count);
        }
    }
}

void tac_finish(tac_program *program) {
    renumber_labels(program);
    set_names_apart(program);
}

static bool needs_version_2(const tac_program *program, const number_list *variables) {
    for (size_t i = 0; i < variables->count; i++) {
        const tac_variable *each = variable_at(program, variables->items[i]);
        if (each->is_string || each->is_read_only || each->is_passed || each->initial_count != 0) {
            return true;
        }
    }
    return false;
}

int tac_version_of(const tac_program *program) {
    bool is_new = needs_version_2(program, &program->globals) || tac_has_handlers(program);
    for (size_t i = 0; i < program->functions.count; i++) {
        const tac_function *function = &program->functions.items[i];
        is_new |= !function->is_dropped && needs_version_2(program, &function->locals);
        for (size_t at = 0; at < function->code.count; at++) {
            const tac_instruction *each = &function->code.items[at];
            is_new |= each->kind == TAC_SWITCH || (each->kind == TAC_CALL && each->subject > i) ||
                      (is_call(each) && takes_pushes(program, each));
        }
    }
    return is_new ? 2 : 1;
}
