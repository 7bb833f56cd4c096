// Literals, names and calls.
#include <string.h>

#include "base/real.h"
#include "lang/actions.h"
#include "lang/suggestions.h"

static void note_literal(th_compiler *self, th_type type, int32_t value) {
    th_note_type(self, type);
    th_tell(self, (th_event){.kind = TH_EVENT_CONSTANT, .type = type, .value = value});
}

// unnamed_operand -> NUMBER @number
void th_on_number(th_compiler *self) {
    int32_t value = 0;
    th_mark_line(self);
    if (th_read_number(self->text, self->length, &value) != TH_NUMBER_OK) {
        // 2147483648 is let through after a minus sign, unless a `^` then takes it away.
        const th_pending *top = th_top(self);
        self->met_lowest_integer = top->precedence != 0 && top->waiting.opcode == TH_OP_NEG &&
                                   self->length == 10 && memcmp(self->text, "2147483648", 10) == 0;
        if (!self->met_lowest_integer) {
            th_refuse_text(self, th_reader_place(self->reader), self->text, self->length,
                           "is too large for a 32-bit integer");
        }
    }
    th_draft_emit_integer(self->draft, value);
    note_literal(self, TH_INTEGER, value);
}

// unnamed_operand -> FRACTION @fraction
void th_on_fraction(th_compiler *self) {
    if (!TH_REALS) {
        th_on_real(self);
        return;
    }
    uint32_t real = 0;
    th_place place = th_mark_line(self);
    if (th_read_real(self->text, self->length, &real) != TH_NUMBER_OK) {
        th_refuse_text(self, place, self->text, self->length, "is too large for a real");
    }
    th_draft_emit_real(self->draft, real);
    note_literal(self, TH_REAL, (int32_t)real);
}

// unnamed_operand -> CHARACTER @character
void th_on_character(th_compiler *self) {
    const char *next = self->text + 1;
    const char *end = self->text + self->length - 1;
    int byte = th_read_quoted_byte(&next, end);
    if (byte < 0) {
        th_refuse_escape(self, self->text + 1);
    } else if (next != end) {
        th_refuse(self, "a character is one byte between single quotes");
    }
    th_put(self, TH_OP_LOAD_INT, byte);
    note_literal(self, TH_INTEGER, byte);
}

// A build without reals lacks trunc and round.
static bool has_instruction(const th_expression *name) {
    return name->kind == TH_SYMBOL_BUILTIN &&
           name->value <= (TH_REALS ? TH_BUILTIN_ROUND : TH_BUILTIN_MAX);
}

static bool is_passed(th_type type) {
    return type == TH_INTEGER || th_is_real(type);
}

static th_signature signature_of_builtin(const th_builtin *builtin) {
    return TH_SIGNATURES ? th_builtin_signature(builtin)
                         : (th_signature){NULL, builtin->parameter_count, TH_INTEGER};
}

// The firmware wrote the row, so it may hold anything.
static void take_builtin_type(th_compiler *self, th_expression *name) {
    th_signature signature = signature_of_builtin(th_builtin_of(self, name));
    bool is_known = is_passed(signature.result);
    for (uint32_t i = 0; is_known && i < signature.count; i++) {
        is_known = is_passed(th_type_in(signature, i));
    }
    name->type = is_known ? signature.result : (th_type)TH_INTEGER;
    if (!is_known) {
        th_refuse_name(self, name, "has a signature that this build cannot call");
    }
}

// operand -> NAME @name name_use
void th_on_name(th_compiler *self) {
    th_place place = th_mark_line(self);
    th_expression *name = &th_push_pending(self)->name;
    const th_symbol *symbol = th_symbols_find(self->symbols, self->text, self->length);
    name->place = place;
    name->is_item = false;
    if (symbol != NULL) {
        name->kind = symbol->kind;
        name->type = symbol->type;
        name->is_local = symbol->is_local;
        name->value = symbol->value;
        name->symbol = (uint32_t)th_symbol_offset(self->symbols, symbol);
    } else {
        name->kind = TH_SYMBOL_BUILTIN;
        name->is_local = false;
        name->value = th_builtin_find(self->session->instance.hardware, self->text, self->length);
        if (name->value < 0) {
            th_refuse_text(self, place, self->text, self->length, "is undeclared");
            th_suggest_name(self);
            return;
        }
        take_builtin_type(self, name);
    }
    if (self->in_constant && name->kind != TH_SYMBOL_CONSTANT && !has_instruction(name)) {
        th_refuse_name(self, name, "is not a constant");
    }
}

void th_check_value(th_compiler *self) {
    const th_expression *name = &th_top(self)->name;
    if (th_is_array(name->type)) {
        th_refuse_name(self, name, "is an array, and needs an index");
    } else if (th_is_callable(name)) {
        th_refuse_name(self, name, "is a function, and needs ( ) after it");
    } else if (name->is_item) {
        th_convert(self, TH_INTEGER, name, " index");
    }
}

static inline void put_load(th_compiler *self, const th_expression *name) {
    th_note_type(self, th_type_when_read(name->type));
    if (name->kind == TH_SYMBOL_CONSTANT && th_has_real(self)) {
        th_draft_emit_real(self->draft, (uint32_t)name->value);
    } else if (name->kind == TH_SYMBOL_CONSTANT) {
        th_draft_emit_integer(self->draft, name->value);
    } else if (name->is_item) {
        th_draft_set_line(self->draft, name->place.line);
        th_put(self, TH_OP_LOAD_ITEM, name->value);
    } else {
        th_put(self, name->is_local ? TH_OP_LOAD_LOCAL : TH_OP_LOAD_VAR, name->value);
    }
}

void th_put_load(th_compiler *self, const th_expression *name) {
    put_load(self, name);
}

void th_put_store(th_compiler *self, const th_expression *name) {
    if (name->is_item) {
        th_draft_set_line(self->draft, name->place.line);
        th_put(self, TH_OP_STORE_ITEM, name->value);
        return;
    }
    if (name->type == TH_BYTE) {
        th_put(self, TH_OP_LOAD_INT, UINT8_MAX);
        th_put(self, TH_OP_AND, 0);
    }
    th_put(self, name->is_local ? TH_OP_STORE_LOCAL : TH_OP_STORE, name->value);
}

// name_use -> subscript @load | call | @load
void th_on_load(th_compiler *self) {
    th_expression name = th_top(self)->name;
    if (name.kind != TH_SYMBOL_VARIABLE || name.is_item || th_is_array(name.type)) {
        th_check_value(self);
    }
    th_pop(self);
    put_load(self, &name);
    bool is_constant = name.kind == TH_SYMBOL_CONSTANT;
    th_tell(self, (th_event){.kind = is_constant    ? TH_EVENT_CONSTANT
                                     : name.is_item ? TH_EVENT_ITEM
                                                    : TH_EVENT_VARIABLE,
                             .type = th_value_type(self),
                             .symbol = th_symbol_of(self, &name),
                             .value = is_constant ? name.value : 0,
                             .count = name.is_item});
}

// subscript -> "[" @subscript expression "]"
void th_on_subscript(th_compiler *self) {
    th_expression *name = &th_top(self)->name;
    if (!th_is_array(name->type)) {
        th_refuse_name(self, name, "is not an array");
    }
    name->is_item = true;
    name->type = th_item_type(name->type);
}

// call -> "(" @call { expression @argument } ")" @call_end
void th_on_call(th_compiler *self) {
    th_expression *name = &th_top(self)->name;
    name->arguments = 0;
    if (!th_is_callable(name)) {
        th_refuse_name(self, name, "is not a function");
    }
}

static th_signature signature_of(const th_compiler *self, const th_expression *name) {
    const th_module *module = self->builder->module;
    uint32_t row = (uint32_t)name->value;
    if (name->kind == TH_SYMBOL_BUILTIN) {
        return signature_of_builtin(th_builtin_of(self, name));
    }
    return TH_REALS ? th_signature_of(module, row)
                    : (th_signature){NULL, th_parameters_of(module, row), TH_INTEGER};
}

void th_on_argument(th_compiler *self) {
    th_expression *name = &th_top(self)->name;
    uint32_t index = (uint32_t)name->arguments++;
    th_signature signature = signature_of(self, name);
    if (!TH_REALS || index >= signature.count) {
        return;
    }
    if (!has_instruction(name)) {
        th_convert(self, th_type_in(signature, index), name, " argument");
    } else if (index == 0) {
        name->type = th_value_type(self);
    }
}

// trunc and round leave an integer as it is.
static void put_instruction(th_compiler *self, const th_expression *name) {
    static const uint8_t instructions[] = {[TH_BUILTIN_ABS] = TH_OP_ABS,
                                           [TH_BUILTIN_MIN] = TH_OP_MIN,
                                           [TH_BUILTIN_MAX] = TH_OP_MAX,
                                           [TH_BUILTIN_TRUNC] = TH_OP_TRUNC,
                                           [TH_BUILTIN_ROUND] = TH_OP_ROUND};
    th_opcode opcode = (th_opcode)instructions[name->value];
    if (TH_REALS && th_has(opcode, TH_TAKES_REAL)) {
        if (th_has_real(self)) {
            th_put_operator(self, opcode);
        }
        th_note_type(self, TH_INTEGER);
    } else if (th_is_real(name->type) || th_has_real(self)) {
        th_put_real_form(self, opcode, name->type);
    } else {
        th_put_operator(self, opcode);
    }
}

void th_on_call_end(th_compiler *self) {
    th_expression name = th_top(self)->name;
    int wanted = (int)signature_of(self, &name).count;
    if (name.arguments != wanted) {
        th_refuse_name(self, &name, "takes ");
        th_error_add(self->error, "%d argument%s, not %d", wanted, wanted == 1 ? "" : "s",
                     (int)name.arguments);
    }
    th_pop(self);
    th_draft_set_line(self->draft, name.place.line);
    if (has_instruction(&name)) {
        put_instruction(self, &name);
    } else {
        bool is_builtin = name.kind == TH_SYMBOL_BUILTIN;
        th_put(self, is_builtin ? TH_OP_BUILTIN : TH_OP_CALL,
               is_builtin ? th_builder_import(self->builder, th_builtin_of(self, &name))
                          : name.value);
        th_note_type(self, name.type);
        th_tell(self, (th_event){.kind = is_builtin ? TH_EVENT_BUILTIN : TH_EVENT_CALL,
                                 .type = name.type,
                                 .symbol = th_symbol_of(self, &name),
                                 .value = name.value,
                                 .count = (size_t)name.arguments});
    }
}
