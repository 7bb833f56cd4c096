// Functions and their parameters.
#include "lang/actions.h"

static bool is_heard(const th_compiler *self) {
    return TH_LISTENER && self->listener != NULL;
}

// heading -> "function" NAME @function "(" parameters ")" @locals
void th_on_function(th_compiler *self) {
    th_on_new_name(self);
    th_pack(self); // commands before it, at the prompt
    int32_t row =
        TH_FULL_PROG ? th_open_function_row(self) : th_builder_open_function(self->builder);
    th_declare(self, TH_SYMBOL_FUNCTION, self->declared_type, row);
    self->function = row;
    self->scope = th_buffer_size(&self->symbols->records);
    self->local_count = 0;
    self->result_type = self->declared_type;
    th_tell_of_declared(self, TH_EVENT_DECLARATION);
    th_tell_of_declared(self, TH_EVENT_FUNCTION);
}

#if TH_FULL_PROG

static void declare_array_parameter(th_compiler *self, th_type type) {
    if (self->local_count + 2 > TH_MAX_PARAMETERS) {
        th_refuse_declared(self, "passes the limit of 255 parameters, of which an array is two");
        return;
    }
    th_declare(self, TH_SYMBOL_VARIABLE, type,
               th_passed_array((uint32_t)self->local_count, th_kind_of(type)));
    self->local_count += 2;
    th_tell_of_declared(self, TH_EVENT_PARAMETER);
    th_builder_add_parameter(self->builder, TH_LENGTH);
    th_builder_add_parameter(self->builder, type);
}

// parameter_form -> "[" "]" @array_parameter
void th_on_array_parameter(th_compiler *self) {
    declare_array_parameter(self, th_array_of(self->declared_type));
}

void th_on_const_parameter(th_compiler *self) {
    th_type item = self->declared_type == TH_UNTYPED ? (th_type)TH_INTEGER : self->declared_type;
    declare_array_parameter(self, th_const_array_of(item));
}

// parameter -> "string" @string_word [ NAME @string_name ] parameter_form
// The word is taken for the name, until another follows.
void th_on_string_word(th_compiler *self) {
    th_on_integer(self);
    th_on_new_name(self);
}

void th_on_string_name(th_compiler *self) {
    th_buffer_truncate(&self->symbols->records, self->declared);
    th_on_string(self);
    th_on_new_name(self);
}

#endif

// parameter_form -> @parameter
void th_on_parameter(th_compiler *self) {
#if TH_FULL_PROG
    if (self->declared_type == TH_STRING) {
        declare_array_parameter(self, TH_TEXT);
        if (TH_DEBUGGER && !is_heard(self) && !th_has_failed(self)) {
            th_declared(self)->type = TH_LITERAL; // so at a stop its name alone prints a text
        }
        return;
    }
    if (self->declared_type == TH_BYTE) {
        th_refuse_declared(self, "needs [] after it: a parameter that is no array is no byte");
        return;
    }
#endif
    th_declare(self, TH_SYMBOL_VARIABLE, self->declared_type, self->local_count++);
    th_tell_of_declared(self, TH_EVENT_PARAMETER);
    th_builder_add_parameter(self->builder, self->declared_type);
}

void th_on_locals(th_compiler *self) {
    if (TH_FULL_PROG) {
        th_check_new_signature(self);
    }
    th_builder_end_signature(self->builder, self->result_type);
}

// A function's names stay only for listings and the debugger, and give way where memory is short.
void th_leave_function(th_compiler *self) {
    th_symbols_hide_from(self->symbols, self->scope);
    if (!is_heard(self) && (!TH_COMMANDS || !th_session_keeps_locals(self->session, 0))) {
        th_symbols_drop_hidden(self->symbols, self->kept_symbols);
        self->kept_symbols = th_buffer_size(&self->symbols->records);
    }
    self->scope = 0;
    self->function = -1;
    th_tell_of(self, TH_EVENT_END);
}

// body -> locals "begin" commands "end" @function_end
void th_on_function_end(th_compiler *self) {
    th_put(self, TH_OP_END_FUNCTION, 0);
    th_pack(self);
    th_builder_close_function(self->builder, (uint32_t)self->local_count);
    th_leave_function(self);
}
