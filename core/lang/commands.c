// The commands that hold no other commands.
#include "lang/actions.h"

#if TH_HAS_PROG_TABLES

void th_check_target(th_compiler *self) {
    const th_expression *name = &th_top(self)->name;
    if (name->kind == TH_SYMBOL_CONSTANT) {
        th_refuse_name(self, name, "is a constant, and cannot be changed");
    } else if (th_is_callable(name)) {
        th_refuse_name(self, name, "is a function, and cannot be assigned to");
    } else if (!TH_FULL_PROG || th_check_array_target(self, name)) {
        th_check_value(self);
    }
    th_tell(self, (th_event){.kind = name->is_item ? TH_EVENT_ITEM : TH_EVENT_VARIABLE,
                             .type = th_type_when_read(name->type),
                             .symbol = th_symbol_of(self, name),
                             .count = name->is_item,
                             .line = name->place.line});
}

// assignment -> ":=" @target expression @assign
void th_on_target(th_compiler *self) {
    if (TH_FULL_PROG && th_top(self)->name.type == TH_STRING) {
        th_expression string = th_top(self)->name;
        th_put_reference(self, &string, TH_STRING);
    } else {
        th_check_target(self);
    }
}

void th_put_assignment(th_compiler *self, const th_expression *name) {
    th_convert(self, name->type, name, "");
    if (name->type == TH_BYTE && !name->is_item) {
        th_tell(self, (th_event){.kind = TH_EVENT_CONVERSION, .type = TH_BYTE});
    }
    th_put_store(self, name);
    th_tell(self, (th_event){.kind = TH_EVENT_ASSIGN, .count = 2});
}

void th_on_assign(th_compiler *self) {
    th_expression name = th_top(self)->name;
    th_pop(self);
    if (TH_FULL_PROG && name.type == TH_STRING) {
        th_put_text_assignment(self, &name);
    } else {
        th_put_assignment(self, &name);
    }
    th_end_command(self);
}

// "read" NAME @name read_target @read
// The classic `read` instruction only makes listings shorter.
void th_on_read(th_compiler *self) {
    th_check_target(self);
    th_tell(self, (th_event){.kind = TH_EVENT_READ, .count = 1});
    th_expression name = th_top(self)->name;
    th_pop(self);
    if (TH_STACK_CODE && name.type == TH_INTEGER && !name.is_item && !name.is_local) {
        th_put(self, TH_OP_READ, name.value);
    } else {
        th_put(self, th_is_real(name.type) ? TH_OP_INPUT_REAL : TH_OP_INPUT, 0);
        th_put_store(self, &name);
    }
    th_end_command(self);
}

static void drop_result(th_compiler *self) {
    th_check_number(self);
    if (TH_FULL_PROG && th_last_opcode(self) == TH_OP_LOAD_INT) { // as `print` ends
        self->draft->parts[TH_DRAFT_INSTRUCTIONS].end -= sizeof(th_instruction);
    } else {
        th_put(self, TH_OP_POP, 0);
    }
}

// named_command -> call @discard
void th_on_discard(th_compiler *self) {
    drop_result(self);
    th_end_command(self);
}

// "return" @line result
// For code that cannot fail, whose line only the debugger needs.
void th_on_line(th_compiler *self) {
    if (TH_DEBUGGER) {
        th_mark_line(self);
    }
}

// The main block has nobody to give its value to.
static void put_return(th_compiler *self) {
    if (self->function >= 0) {
        th_put(self, TH_OP_RETURN, 0);
    } else {
        th_put(self, TH_OP_POP, 0);
        th_put(self, TH_OP_HALT, 0);
    }
}

// result -> expression @return | @return_nothing
void th_on_return(th_compiler *self) {
    if (self->function >= 0) {
        th_convert(self, self->result_type, NULL, "");
    } else {
        th_check_number(self);
    }
    put_return(self);
    th_tell(self, (th_event){.kind = TH_EVENT_RETURN, .count = 1});
}

// 0 and 0.0 have the same bits.
void th_on_return_nothing(th_compiler *self) {
    th_put(self, TH_OP_LOAD_INT, 0);
    put_return(self);
    th_tell_of(self, TH_EVENT_RETURN);
}

// items -> expression @value_item more_items
void th_on_value_item(th_compiler *self) {
    if (TH_FULL_PROG) {
        th_print_item(self, TH_EVENT_WRITE_ITEM);
    } else {
        th_put(self, th_has_real(self) ? TH_OP_PRINT_REAL : TH_OP_PRINT, 0);
    }
}

static th_opcode write_opcode(const th_compiler *self) {
    return th_has_real(self) ? TH_OP_WRITE_REAL : TH_OP_WRITE;
}

// more_items -> "," items | @last_item
void th_on_last_item(th_compiler *self) {
    th_opcode last = th_last_opcode(self);
    if (last == TH_OP_PRINT || (TH_REALS && last == TH_OP_PRINT_REAL)) {
        th_replace(self, th_here(self) - 1, write_opcode(self), 0);
    } else {
        th_put(self, TH_OP_NEWLINE, 0);
    }
    th_tell_of(self, TH_EVENT_END);
    th_end_command(self);
}

// entries -> expression @show ...
void th_on_show(th_compiler *self) {
    if (TH_FULL_PROG && !th_is_number(self->value_type)) {
        th_show_value(self);
    } else {
        th_put(self, write_opcode(self), 0);
    }
}

// called_entry -> @show_call
// A call alone prints its result, unless a semicolon makes it a command.
void th_on_show_call(th_compiler *self) {
    bool is_command = th_reader_token(self->reader) == TH_LANG_TOKEN_SEMICOLON;
#if TH_FULL_PROG
    is_command = self->value_type != TH_ITEMS && (is_command || self->has_no_result);
#endif
    if (is_command) {
        drop_result(self);
    } else {
        th_on_show(self);
    }
}

#endif
