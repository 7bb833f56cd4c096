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
    SEPARATE(copy.memory, copy.functions);
    for (size_t i = 0; i < copy.functions.count; i++) {
        SEPARATE(copy.memory, copy.functions.items[i].code);
    }
    return copy;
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
        if (th_builtin_find(program->hardware, *name, strlen(*name)) >= 0) {
            *name = numbered(program, *name, &count);
        }
    }
}

void tac_finish(tac_program *program) {
    renumber_labels(program);
    set_names_apart(program);
}

static bool is_global(const tac_program *program, uint32_t variable) {
    return variable != NO_VARIABLE && variable_at(program, variable)->class == VARIABLE_GLOBAL;
}

static void note_effects(const tac_program *program, tac_function *function,
                         const tac_instruction *instruction) {
    uint32_t read[] = {variable_in(instruction->left), variable_in(instruction->right)};
    for (size_t i = 0; i < COUNT_OF(read); i++) {
        if (is_global(program, read[i])) {
            function->reads_globals = variable_at(program, read[i])->is_read_by_calls = true;
        }
    }
    if (is_global(program, written_by(instruction))) {
        variable_at(program, written_by(instruction))->is_written_by_calls = true;
        function->writes_globals = true;
    }
}

void tac_find_effects(tac_program *program) {
    for (size_t i = 0; i < program->globals.count; i++) {
        tac_variable *global = variable_at(program, program->globals.items[i]);
        global->is_read_by_calls = global->is_written_by_calls = false;
    }
    for (size_t i = 0; i < program->functions.count; i++) {
        tac_function *function = &program->functions.items[i];
        function->reads_globals = function->writes_globals = function->calls_itself = false;
        function->call_count = 0;
        for (size_t at = 0; at < function->code.count; at++) {
            const tac_instruction *each = &function->code.items[at];
            if (function->name != NULL) {
                note_effects(program, function, each);
            }
            if (each->kind == TAC_CALL) {
                tac_function *callee = &program->functions.items[each->subject];
                function->calls_itself |= callee == function;
                function->reads_globals |= callee->reads_globals;
                function->writes_globals |= callee->writes_globals;
                callee->call_count += callee != function;
            }
        }
    }
}
