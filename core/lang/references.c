// Arrays, slices and texts as values.
#include <string.h>

#include "lang/actions.h"
#include "runtime/load.h"

#if TH_FULL_PROG && TH_HAS_PROG_TABLES

// Of the whole array, also where the name stands for an item.
static th_type array_type_of(const th_compiler *self, const th_expression *name) {
    return th_symbol_at(self->symbols, name->symbol)->type;
}

static bool is_read_only(th_type array) {
    return (th_kind_of(array) & TH_ARRAY_IS_READ_ONLY) != 0;
}

static const char *describe(th_type type) {
    switch (type) {
    case TH_INTEGER:
        return "an integer";
    case TH_REAL:
        return "a real";
    case TH_INTEGERS:
    case TH_CONST_INTEGERS:
        return "an integer array";
    case TH_REALS_ARRAY:
    case TH_CONST_REALS:
        return "a real array";
    case TH_BYTES:
        return "a byte array";
    case TH_STRING:
        return "a string";
    case TH_ITEMS:
        return "a format";
    default:
        return "a text";
    }
}

void th_refuse_as_number(th_compiler *self) {
    const th_expression *source = &self->source;
    if (self->value_type == TH_ITEMS) {
        th_refuse_name(self, source, "stands only as an item of write, print, append or fail");
    } else if (source->symbol == TH_NO_SYMBOL || source->is_item || source->type == TH_STRING) {
        th_fail(self->error, TH_CONTEXT_ERROR, source->place, "%s",
                th_is_text(self->value_type)
                    ? "a text is no number: take a byte of it, or use number(text, 0)"
                    : "a slice is no number: take an item of the array");
    } else {
        th_refuse_name(self, source, "is an array, and needs an index");
    }
}

void th_note_text(th_compiler *self, th_place place, const char *text, size_t length) {
    self->value_type = TH_LITERAL;
    self->source = (th_expression){.type = TH_LITERAL, .symbol = TH_NO_SYMBOL, .place = place};
    th_tell(self,
            (th_event){.kind = TH_EVENT_TEXT, .type = TH_LITERAL, .text = text, .count = length});
}

static bool is_call_of_len(const th_pending *entry) {
    return entry->role == TH_ROLE_CALL && entry->name.kind == TH_SYMBOL_INTRINSIC &&
           entry->name.value == TH_INTRINSIC_LEN;
}

bool th_is_constant_array(const th_compiler *self, const th_expression *name) {
    return name->kind == TH_SYMBOL_VARIABLE && th_is_array(name->type) &&
           !th_is_passed(name->value) &&
           (is_read_only(name->type) ||
            (name->type != TH_STRING && is_call_of_len(th_top(self) - 1)));
}

static void tell_of_array(const th_compiler *self, th_event_kind kind, const th_expression *name) {
    th_tell(self, (th_event){.kind = kind,
                             .type = self->value_type,
                             .symbol = th_symbol_of(self, name),
                             .count = kind == TH_EVENT_SLICE ? 2 : 0});
}

static void put_length(th_compiler *self, const th_expression *name) {
    if (th_is_passed(name->value) || array_type_of(self, name) == TH_STRING) {
        th_put(self, TH_OP_LENGTH, name->value);
    } else {
        th_put(self, TH_OP_LOAD_INT, (int32_t)self->builder->module->arrays[name->value].length);
    }
    self->value_type = TH_INTEGER;
}

void th_put_reference(th_compiler *self, const th_expression *name, th_type wanted) {
    th_type type = array_type_of(self, name);
    if (type == TH_STRING && wanted != TH_STRING) {
        th_put(self, TH_OP_LOAD_INT, 0);
        th_put(self, TH_OP_LENGTH, name->value);
        th_put(self, TH_OP_SLICE, name->value);
        type = TH_TEXT;
    } else {
        th_put(self, TH_OP_LOAD_REF, name->value);
    }
    self->value_type = type;
    self->source = *name;
    tell_of_array(self, TH_EVENT_REFERENCE, name);
}

static void put_slice(th_compiler *self, const th_expression *name) {
    th_type type = array_type_of(self, name);
    th_convert(self, TH_INTEGER, name, " index");
    th_draft_set_line(self->draft, name->place.line);
    th_put(self, TH_OP_SLICE, name->value);
    self->value_type = type == TH_STRING ? (th_type)TH_BYTES : type;
    self->source = *name;
    tell_of_array(self, TH_EVENT_SLICE, name);
}

// Whether the name that was just read is a whole argument of that entry.
static bool is_whole_argument(const th_compiler *self, const th_pending *outer) {
    unsigned next = th_reader_token(self->reader);
    return outer->role == TH_ROLE_CALL &&
           (next == TH_LANG_TOKEN_COMMA || next == TH_LANG_TOKEN_RIGHT_PAREN);
}

th_type th_wanted_as_argument(const th_compiler *self, const th_pending *outer) {
    return is_whole_argument(self, outer) && outer->name.kind != TH_SYMBOL_INTRINSIC
               ? th_next_parameter(self, &outer->name)
               : 0;
}

// An array that is a whole argument may be wanted in another form: by `len`, or as a string.
void th_load_array(th_compiler *self, const th_expression *name) {
    const th_pending *outer = th_top(self);
    if (name->is_item) {
        put_slice(self, name);
    } else if (is_whole_argument(self, outer) && is_call_of_len(outer)) {
        th_top(self)->name.is_item = true; // it has nothing left to do
        put_length(self, name);
        tell_of_array(self, TH_EVENT_LENGTH, name);
    } else {
        th_type wanted = th_wanted_as_argument(self, outer);
        th_put_reference(self, name, wanted == TH_GLOBAL_STRING ? (th_type)TH_STRING : wanted);
    }
}

// index -> expression "]" | expression ":" @slice slice_end | ":" @slice_from_start slice_end
void th_on_slice(th_compiler *self) {
    th_top(self)->name.is_slice = true;
    th_convert(self, TH_INTEGER, &th_top(self)->name, " index");
}

void th_on_slice_from_start(th_compiler *self) {
    th_put(self, TH_OP_LOAD_INT, 0);
    th_note_literal(self, TH_INTEGER, 0);
    th_on_slice(self);
}

// slice_end -> expression "]" | "]" @slice_to_end
void th_on_slice_to_end(th_compiler *self) {
    th_expression name = th_top(self)->name;
    put_length(self, &name);
    tell_of_array(self, TH_EVENT_LENGTH, &name);
}

bool th_check_array_target(th_compiler *self, const th_expression *name) {
    if (!name->is_item && !th_is_array(name->type)) {
        return true;
    }
    if (is_read_only(array_type_of(self, name))) {
        th_refuse_name(self, name, "is read-only, and cannot be changed");
    } else if (name->is_item && name->is_slice) {
        th_refuse_name(self, name, "has a slice here, which cannot be assigned to: use copy");
    }
    return self->error->status == TH_OK;
}

void th_call_library(th_compiler *self, const char *name, size_t parts, uint32_t values) {
    int32_t row = th_builtin_find(&th_no_hardware, name, strlen(name));
    th_put_builtin(self, th_builtin_at(&th_no_hardware, row), values);
    self->value_type = TH_INTEGER;
    if (parts != 0) {
        th_tell(
            self,
            (th_event){.kind = TH_EVENT_BUILTIN, .type = TH_INTEGER, .value = row, .count = parts});
    }
}

void th_put_text_assignment(th_compiler *self, const th_expression *name) {
    if (!th_is_text(self->value_type)) {
        th_refuse_name(self, name, "takes a text, not ");
        th_error_add(self->error, "%s%s", describe(self->value_type),
                     th_is_array(self->value_type) ? "" : ": use append");
        return;
    }
    th_draft_set_line(self->draft, name->place.line);
    th_call_library(self, name->type == TH_STRING ? "text.set" : "text.copy", 2, 4);
    th_put(self, TH_OP_POP, 0);
}

void th_compare_texts(th_compiler *self, const th_pending *comparison) {
    th_opcode opcode = (th_opcode)comparison->waiting.opcode;
    th_type other = th_is_text(self->value_type) ? comparison->left_type : self->value_type;
    if (!th_is_text(other)) {
        th_fail(self->error, TH_CONTEXT_ERROR, comparison->place,
                "a text is compared with a text, not with %s", describe(other));
    } else if (opcode == TH_OP_EQ || opcode == TH_OP_NE) {
        th_call_library(self, "text.equal", 2, 4);
        if (opcode == TH_OP_NE) {
            th_put_operator(self, TH_OP_NOT);
        }
    } else {
        th_call_library(self, "text.compare", 2, 4);
        th_put(self, TH_OP_LOAD_INT, 0);
        th_note_literal(self, TH_INTEGER, 0);
        th_put_operator(self, opcode);
    }
}

void th_check_array_argument(th_compiler *self, const th_expression *call, th_type wanted) {
    th_type given = self->value_type;
    if (wanted == TH_GLOBAL_STRING && given == TH_STRING && self->source.is_local) {
        th_refuse_name(self, &self->source,
                       "ends with its function, and a handler needs a global string");
        return;
    }
    wanted = wanted == TH_GLOBAL_STRING ? (th_type)TH_STRING : wanted;
    if (th_array_fits(given, wanted)) {
        return;
    }
    bool has_right_items = th_is_array(given) && th_item_type(given) == th_item_type(wanted);
    bool is_whole_string = has_right_items && self->source.type == TH_STRING;
    th_refuse_name(self, call, "");
    if (has_right_items && wanted != TH_STRING) {
        th_error_add(self->error, "may write to argument %d, which is %s", (int)call->arguments,
                     is_whole_string ? "a whole string: pass a slice of it" : "read-only");
    } else {
        th_error_add(self->error, "needs %s as argument %d, not %s",
                     wanted == TH_STRING ? "a string's name" : describe(wanted),
                     (int)call->arguments, describe(given));
    }
}

#endif
