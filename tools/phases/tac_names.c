#include <ctype.h>

#include "base/literal.h"
#include "phases/tac_reader.h"
#include "support/diagnostic.h"

static uint32_t meaning_in(const name_scope *scope, tac_word name) {
    size_t number = name_table_find(&scope->names, name.text, name.length);
    return number != NAME_NOT_FOUND ? scope->meanings.items[number] : 0;
}

// Returns the scope's copy of the name.
static const char *enter(tac_parser *self, name_scope *scope, tac_word name, uint32_t meaning) {
    size_t number = name_table_add(self->memory, &scope->names, name.text, name.length);
    VECTOR_PUSH(self->memory, &scope->meanings, meaning);
    return scope->names.names.items[number].bytes;
}

bool tac_refuse_name(const tac_parser *self, tac_word name, const char *cause) {
    return report_error_at(self->draft.text, name.offset, "'%.*s' %s", (int)name.length, name.text,
                           cause);
}

uint32_t find_variable(const tac_parser *self, tac_word name) {
    uint32_t own = meaning_in(&self->body->variables, name);
    return own != NO_VARIABLE ? own : meaning_in(&self->globals, name);
}

static void note_variable(tac_parser *self, bool is_declared) {
    VECTOR_PUSH(self->memory, &self->draft.is_declared, is_declared);
}

static uint32_t add_named(tac_parser *self, tac_word name, tac_variable variable,
                          bool is_parameter) {
    tac_program *program = &self->draft.program;
    bool is_global = variable.class == VARIABLE_GLOBAL;
    variable.name = enter(self, is_global ? &self->globals : &self->body->variables, name,
                          (uint32_t)program->variables.count);
    variable.line = self->line;
    if (is_parameter) {
        return tac_declare_parameter(program, &self->body->function, variable);
    }
    return variable.class == VARIABLE_TEMPORARY
               ? tac_add_variable(program, variable)
               : tac_declare(program, is_global ? NULL : &self->body->function, variable);
}

// Its name is chosen later, when all those of the text are known.
uint32_t add_parsed_temporary(tac_parser *self) {
    note_variable(self, false);
    return tac_add_variable(&self->draft.program,
                            (tac_variable){.name = "", .class = VARIABLE_TEMPORARY});
}

bool declare_variable(tac_parser *self, tac_word name, tac_variable variable, bool is_parameter) {
    bool is_global = self->body == &self->main;
    uint32_t known =
        is_global ? find_variable(self, name) : meaning_in(&self->body->variables, name);
    if (known != NO_VARIABLE && self->draft.is_declared.items[known]) {
        return tac_refuse_name(self, name, "is already declared");
    }
    if (known != NO_VARIABLE || (is_global && name_table_find(&self->undeclared_locals, name.text,
                                                              name.length) != NAME_NOT_FOUND)) {
        return tac_refuse_name(self, name, "is declared after its first use");
    }
    variable.class = is_global ? VARIABLE_GLOBAL : VARIABLE_LOCAL;
    add_named(self, name, variable, is_parameter);
    while (self->draft.is_declared.count < self->draft.program.variables.count) {
        note_variable(self, true); // a passed array brings its length
    }
    return true;
}

// t1, T1, _t1 or temp1
static bool names_temporary(tac_word name) {
    size_t length = name.length;
    while (isdigit((unsigned char)name.text[name.length - 1])) {
        name.length--;
    }
    return name.length != length && tac_word_is(name, "t _t temp tmp");
}

bool use_variable(tac_parser *self, tac_word name, bool is_array, uint32_t *variable) {
    *variable = find_variable(self, name);
    if (*variable != NO_VARIABLE) {
        bool was_array = variable_at(&self->draft.program, *variable)->is_array;
        return was_array == is_array ||
               tac_refuse_name(self, name,
                               is_array ? "is not an array" : "is an array, and needs an index");
    }
    if (tac_word_is(name, "inf nan")) {
        return tac_refuse_name(self, name, "is a constant, unless it is declared");
    }
    tac_variable made = {.class = VARIABLE_GLOBAL,
                         .is_array = is_array,
                         .length = is_array ? UNDECLARED_ARRAY_LENGTH : 0};
    if (is_array) {
        report_note_at(self->draft.text, name.offset, "'%.*s' is not declared, and gets %d items",
                       (int)name.length, name.text, UNDECLARED_ARRAY_LENGTH);
    } else if (names_temporary(name)) {
        made.class = VARIABLE_TEMPORARY;
    } else if (self->body != &self->main) {
        made.class = VARIABLE_LOCAL;
        name_table_add(self->memory, &self->undeclared_locals, name.text, name.length);
    }
    note_variable(self, false);
    *variable = add_named(self, name, made, false);
    return true;
}

// 007 and 7 are one statement.
static tac_word without_zeros(tac_word name) {
    while (name.kind == WORD_NUMBER && name.length > 1 && name.text[0] == '0') {
        name.text++;
        name.length--;
    }
    return name;
}

uint32_t use_label(tac_parser *self, tac_word name) {
    name = without_zeros(name);
    uint32_t label = meaning_in(&self->body->labels, name);
    if (label == NO_LABEL) {
        label = tac_add_label(&self->draft.program);
        enter(self, &self->body->labels, name, label);
        VECTOR_PUSH(self->memory, &self->body->label_offsets, (uint32_t)name.offset);
    }
    return label;
}

// 0 if it is a name.
static uint32_t number_in(const char *text, size_t length) {
    int32_t number = 0;
    return th_read_number(text, length, &number) == TH_NUMBER_OK ? (uint32_t)number : 0;
}

bool place_label(tac_parser *self, tac_word name) {
    uint32_t label = use_label(self, name);
    uint32_t *position = &label_at(&self->draft.program, label)->position;
    if (*position != NOWHERE) {
        return tac_refuse_name(self, name, "already marks another statement");
    }
    *position = (uint32_t)self->body->function.code.count;
    add_instruction(self, tac_mark(label));
    if (name.kind == WORD_NUMBER) {
        self->body->last_number = number_in(name.text, name.length);
    }
    return true;
}

// The number after the last statement's means the end.
bool check_labels(tac_parser *self) {
    const tac_body *body = self->body;
    for (size_t i = 0; i < body->labels.meanings.count; i++) {
        uint32_t label = body->labels.meanings.items[i];
        name_entry name = body->labels.names.names.items[i];
        if (label_at(&self->draft.program, label)->position != NOWHERE) {
            continue;
        }
        if (body->last_number == 0 || number_in(name.bytes, name.length) != body->last_number + 1) {
            return report_error_at(self->draft.text, body->label_offsets.items[i],
                                   "no statement %sis marked '%s'",
                                   body != &self->main ? "of this function " : "", name.bytes);
        }
        add_instruction(self, tac_mark(label));
    }
    return true;
}
