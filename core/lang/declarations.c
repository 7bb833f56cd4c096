// Programs, variables and arrays.
#include "lang/actions.h"

// program -> "prog" @program definitions "begin" @main commands "end" @halt
void th_on_program(th_compiler *self) {
    th_session_set_apart(self->session, TH_REPLACES);
    self->is_program = true;
    th_mark_line(self);
    th_tell_of(self, TH_EVENT_PROGRAM);
}

void th_on_halt(th_compiler *self) {
    th_put(self, TH_OP_END_FUNCTION, 0);
    th_pack(self);
    th_builder_close_main(self->builder);
    if (self->is_program) {
        th_tell_of(self, TH_EVENT_END); // of the main block
        th_tell_of(self, TH_EVENT_END);
    }
#if TH_FULL_PROG
    if (self->has_forwards) {
        th_symbols_drop_replaced(self->symbols);
    }
#endif
}

void th_on_main(th_compiler *self) {
    if (TH_FULL_PROG) {
        th_check_forwards(self);
    }
    th_mark_line(self);
    th_tell_of_block(self, "begin");
}

// declaration -> "integer" @integer variables | "byte" @byte variables | "real" @real variables
// These also give the type of a parameter, and of a function's result.
void th_on_integer(th_compiler *self) {
    self->declared_type = TH_INTEGER;
}

void th_on_byte(th_compiler *self) {
    self->declared_type = TH_BYTE;
}

// A constant that names no type has that of its value.
void th_on_untyped(th_compiler *self) {
    self->declared_type = TH_UNTYPED;
}

void th_on_real(th_compiler *self) {
    if (TH_REALS) {
        self->declared_type = TH_REAL;
    } else {
        th_refuse(self, TH_IS_FULL ? "this build has no reals: TH_REALS is 0"
                                   : "the minimal profile has no reals");
    }
}

// variables -> NAME @new_name dimension ...
// The name stays hidden until its declaration ends, so `const N = N + 1` means an outer N.
void th_on_new_name(th_compiler *self) {
    self->declared_place = th_mark_line(self);
    const th_symbol *known = th_symbols_find(self->symbols, self->text, self->length);
    known = known != NULL && th_symbol_offset(self->symbols, known) >= self->scope ? known : NULL;
    if (TH_FULL_PROG ? !th_may_declare_again(self, known) : known != NULL) {
        th_refuse_text(self, self->declared_place, self->text, self->length, "is already declared");
        if (!TH_FULL_PROG && !self->is_program && self->function < 0) {
            th_name_left_out(self->error, "redefining");
        }
    }
    self->declared = th_buffer_size(&self->symbols->records);
    self->draft->overflowed |= th_symbols_add(self->symbols, self->text, self->length) == NULL;
}

void th_declare(th_compiler *self, th_symbol_kind kind, th_type type, int32_t value) {
    if (!self->draft->overflowed) {
        th_symbol *symbol = th_symbol_at(self->symbols, self->declared);
        symbol->kind = kind;
        symbol->type = type;
        symbol->value = value;
        symbol->is_local = self->function >= 0;
        th_symbols_reveal(self->symbols, self->declared);
    }
}

void th_tell_of_declared(const th_compiler *self, th_event_kind kind) {
    th_tell(self, (th_event){.kind = kind,
                             .symbol = th_symbol_at(self->symbols, self->declared),
                             .line = self->declared_place.line});
}

// dimension -> @variable
void th_on_variable(th_compiler *self) {
    if (TH_FULL_PROG && th_is_special_variable(self)) {
        return;
    }
    th_declare(self, TH_SYMBOL_VARIABLE, self->declared_type,
               self->function >= 0 ? self->local_count++
                                   : th_builder_add_variables(self->builder, 1));
    th_tell_of_declared(self, TH_EVENT_DECLARATION);
}

void th_refuse_declared(th_compiler *self, const char *cause) {
    th_expression name = {.symbol = (uint32_t)self->declared, .place = self->declared_place};
    th_refuse_name(self, &name, cause);
}

int32_t th_take_size(th_compiler *self) {
    int32_t length = th_take_constant(self, self->declared_place);
    if (self->error->status != TH_OK) {
        return 0;
    }
    if (th_has_real(self) || length < 1) {
        th_refuse_declared(self, th_has_real(self) ? "needs an integer size"
                                                   : "needs a size of at least 1");
        return 0;
    }
    return length;
}

static bool declares_string(const th_compiler *self) {
    return TH_FULL_PROG && self->declared_type == TH_STRING;
}

bool th_has_room_for(th_compiler *self, int32_t length) {
    enum { OVERHEAD = 8 * sizeof(uintptr_t) }; // its row, and the end of a short unit
    size_t room = th_session_spare_room(self->session);
    room = room > OVERHEAD ? room - OVERHEAD : 0;
    size_t most = self->declared_type == TH_BYTE || declares_string(self) ? room & ~(size_t)3
                                                                          : room / sizeof(int32_t);
    if (length <= TH_OPERAND_MAX && (size_t)length <= most) {
        return true;
    }
    th_refuse_declared(self, "is too large: the arena has room for an array of ");
    th_error_add(self->error, "%u", (unsigned)(most < TH_OPERAND_MAX ? most : TH_OPERAND_MAX));
    self->error->status = TH_NO_MEMORY;
    return false;
}

void th_declare_array(th_compiler *self, int32_t length) {
    th_type type = th_array_of(self->declared_type);
    if ((TH_FULL_PROG && th_starts_array_afresh(self, type, length)) ||
        !th_has_room_for(self, length)) {
        return;
    }
    uint32_t kind = TH_FULL_PROG ? th_kind_of(type) : type == TH_BYTES ? TH_ARRAY_OF_BYTES : 0;
    int32_t row = th_builder_add_array(self->builder, kind, (uint32_t)length);
    th_declare(self, TH_SYMBOL_VARIABLE, type, row);
    if (self->function >= 0) {
        th_draft_set_line(self->draft, self->declared_place.line);
        th_put(self, TH_OP_RES_ARRAY, row);
        if (TH_FULL_PROG) {
            th_reserve_before_code(self);
        }
    }
    th_tell_of_declared(self, TH_EVENT_DECLARATION);
}

// size -> @constant_start expression "]" @array
void th_on_array(th_compiler *self) {
    int32_t length = th_take_size(self);
    if (length != 0) {
        th_declare_array(self, length);
    }
#if TH_FULL_PROG
    self->contents = (th_contents){.length = length};
#endif
}
