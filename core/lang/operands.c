// Literals and names.
#include <string.h>

#include "base/real.h"
#include "lang/actions.h"

void th_note_literal(th_compiler *self, th_type type, int32_t value) {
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
    if (TH_FULL_PROG && self->length > 2 && self->text[1] > '9') {
        self->met_bit_pattern = true;
        th_warn_of_power(self);
    }
    th_draft_emit_integer(self->draft, value);
    th_note_literal(self, TH_INTEGER, value);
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
    th_note_literal(self, TH_REAL, (int32_t)real);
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
    th_on_line(self);
    th_put(self, TH_OP_LOAD_INT, byte);
    th_note_literal(self, TH_INTEGER, byte);
}

// unnamed_operand -> TEXT @text
// Plain Prog has a text only as an item of `write`.
void th_on_text(th_compiler *self) {
    th_place place = th_mark_line(self);
    th_opcode opcode = TH_FULL_PROG ? TH_OP_LOAD_TEXT : TH_OP_PRINT_TEXT;
    const char *escape = th_draft_emit_text(self->draft, opcode, self->text + 1, self->length - 2);
    if (escape != NULL) {
        th_refuse_escape(self, escape);
    }
    if (TH_FULL_PROG) {
        th_note_text(self, place, self->text + 1, self->length - 2);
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
        name->is_local = false;
        th_find_builtin_name(self, name);
        if (self->error->status != TH_OK) {
            return;
        }
    }
    if (self->in_constant && name->kind != TH_SYMBOL_CONSTANT && !th_is_constant_call(name) &&
        !(TH_FULL_PROG && th_is_constant_array(self, name))) {
        th_refuse_name(self, name, "is not a constant");
    }
}

void th_check_value(th_compiler *self) {
    const th_expression *name = &th_top(self)->name;
    if (th_is_array(name->type)) {
        th_refuse_name(self, name,
                       TH_FULL_PROG && name->type == TH_STRING ? "is a string, and needs an index"
                                                               : "is an array, and needs an index");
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
        if (TH_FULL_PROG && (name.is_item ? name.is_slice : th_is_array(name.type))) {
            th_pop(self);
            th_load_array(self, &name);
            return;
        }
        if (TH_FULL_PROG && th_is_callable(&name) && th_load_handler(self, &name)) {
            return;
        }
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
    if (TH_FULL_PROG) {
        name->is_slice = false;
    }
    name->type = th_item_type(name->type);
}
