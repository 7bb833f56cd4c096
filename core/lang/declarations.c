// Programs, variables, constants and functions.
#include "lang/actions.h"
#include "runtime/arithmetic.h"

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
}

void th_on_main(th_compiler *self) {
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
    if (known != NULL && th_symbol_offset(self->symbols, known) >= self->scope) {
        th_refuse_text(self, self->declared_place, self->text, self->length, "is already declared");
    }
    self->declared = th_buffer_size(&self->symbols->records);
    self->draft->overflowed |= th_symbols_add(self->symbols, self->text, self->length) == NULL;
}

static void declare(th_compiler *self, th_symbol_kind kind, th_type type, int32_t value) {
    if (!self->draft->overflowed) {
        th_symbol *symbol = th_symbol_at(self->symbols, self->declared);
        symbol->kind = kind;
        symbol->type = type;
        symbol->value = value;
        symbol->is_local = self->function >= 0;
        th_symbols_reveal(self->symbols, self->declared);
    }
}

static void tell_of_declared(const th_compiler *self, th_event_kind kind) {
    th_tell(self, (th_event){.kind = kind,
                             .symbol = th_symbol_at(self->symbols, self->declared),
                             .line = self->declared_place.line});
}

// dimension -> @variable
void th_on_variable(th_compiler *self) {
    declare(self, TH_SYMBOL_VARIABLE, self->declared_type,
            self->function >= 0 ? self->local_count++ : th_builder_add_variables(self->builder, 1));
    tell_of_declared(self, TH_EVENT_DECLARATION);
}

static void refuse_declared(th_compiler *self, const char *cause) {
    th_expression name = {.symbol = (uint32_t)self->declared, .place = self->declared_place};
    th_refuse_name(self, &name, cause);
}

enum { ARRAY_OVERHEAD = 8 * sizeof(uintptr_t) }; // its row, and the end of a short unit

// dimension -> "[" @constant_start expression "]" @array
void th_on_array(th_compiler *self) {
    int32_t length = th_take_constant(self, self->declared_place);
    bool holds_bytes = self->declared_type == TH_BYTE;
    size_t room = th_session_spare_room(self->session);
    room = room > ARRAY_OVERHEAD ? room - ARRAY_OVERHEAD : 0;
    size_t most = holds_bytes ? room & ~(size_t)3 : room / sizeof(int32_t);
    if (self->error->status != TH_OK) {
        return;
    }
    if (th_has_real(self)) {
        refuse_declared(self, "needs an integer size");
    } else if (length < 1) {
        refuse_declared(self, "needs a size of at least 1");
    } else if (length > TH_OPERAND_MAX || (size_t)length > most) {
        refuse_declared(self, "is too large: the arena has room for an array of ");
        th_error_add(self->error, "%u", (unsigned)(most < TH_OPERAND_MAX ? most : TH_OPERAND_MAX));
        self->error->status = TH_NO_MEMORY;
    } else {
        int32_t row = th_builder_add_array(self->builder, holds_bytes ? TH_ARRAY_OF_BYTES : 0,
                                           (uint32_t)length);
        declare(self, TH_SYMBOL_VARIABLE, th_array_of(self->declared_type), row);
        if (self->function >= 0) {
            th_draft_set_line(self->draft, self->declared_place.line);
            th_put(self, TH_OP_RES_ARRAY, row);
        }
        tell_of_declared(self, TH_EVENT_DECLARATION);
    }
}

// constants -> NAME @new_name "=" @constant_start expression @constant ...
void th_on_constant_start(th_compiler *self) {
    self->constant_start = th_draft_here(self->draft);
    self->in_constant = true;
}

void th_on_constant(th_compiler *self) {
    int32_t value = th_take_constant(self, self->declared_place);
    declare(self, TH_SYMBOL_CONSTANT, th_value_type(self), value);
    tell_of_declared(self, TH_EVENT_DECLARATION);
}

// Each instruction pushes at most one value, so the values fit where the spent instructions were.
int32_t th_take_constant(th_compiler *self, th_place place) {
    th_instruction *instructions = th_draft_instructions(self->draft);
    int32_t *first = (int32_t *)(self->draft->parts[TH_DRAFT_INSTRUCTIONS].start +
                                 self->constant_start.size[TH_DRAFT_INSTRUCTIONS]);
    int32_t *values = first; // past the top one
    for (int32_t index = (int32_t)(first - (int32_t *)instructions); index < th_here(self);) {
        th_instruction instruction = instructions[index++];
        th_opcode opcode = th_opcode_of(instruction);
        if (th_is_operator(opcode)) {
            values -= th_facts_of[opcode].pops;
            const char *failure = th_evaluate(values++, opcode);
            if (failure != NULL) {
                th_fail(self->error, TH_CONTEXT_ERROR, place, "%s in a constant", failure);
                break;
            }
        } else if (th_is(opcode, TH_CLASS_CONSTANT)) {
            *values++ = th_draft_integer(self->draft, instruction);
        } else if (TH_REALS && opcode == TH_OP_SWAP) {
            int32_t top = values[-1];
            values[-1] = values[-2];
            values[-2] = top;
        } else if ((values[-1] != 0) == (opcode == TH_OP_OR_ELSE)) {
            index = th_operand_of(instruction);
        } else {
            values--;
        }
    }
    self->in_constant = false;
    th_draft_truncate(self->draft, &self->constant_start);
    return *first;
}

// routine -> "function" NAME @function "(" parameters ")" @locals locals
//             "begin" commands "end" @function_end
void th_on_function(th_compiler *self) {
    th_on_new_name(self);
    th_pack(self); // commands before it, at the prompt
    int32_t row = th_builder_open_function(self->builder);
    declare(self, TH_SYMBOL_FUNCTION, self->declared_type, row);
    self->function = row;
    self->scope = th_buffer_size(&self->symbols->records);
    self->local_count = 0;
    self->result_type = self->declared_type;
    tell_of_declared(self, TH_EVENT_DECLARATION);
    tell_of_declared(self, TH_EVENT_FUNCTION);
}

void th_on_parameter(th_compiler *self) {
    th_on_new_name(self);
    declare(self, TH_SYMBOL_VARIABLE, self->declared_type, self->local_count++);
    tell_of_declared(self, TH_EVENT_PARAMETER);
    th_builder_add_parameter(self->builder, self->declared_type);
}

void th_on_locals(th_compiler *self) {
    th_builder_end_signature(self->builder, self->result_type);
}

// A function's names stay only for listings, and give way where memory is short.
static void end_scope(th_compiler *self) {
    th_symbols_hide_from(self->symbols, self->scope);
    bool is_heard = TH_LISTENER && self->listener != NULL;
    if (!is_heard && (!TH_COMMANDS || th_arena_is_half_full(self->draft->arena, 0))) {
        th_symbols_drop_hidden(self->symbols, self->kept_symbols);
        self->kept_symbols = th_buffer_size(&self->symbols->records);
    }
}

void th_on_function_end(th_compiler *self) {
    th_put(self, TH_OP_END_FUNCTION, 0);
    th_pack(self);
    th_builder_close_function(self->builder, (uint32_t)self->local_count);
    end_scope(self);
    self->scope = 0;
    self->function = -1;
    th_tell_of(self, TH_EVENT_END);
}
