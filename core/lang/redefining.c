// Names that are declared again: a function after `forward`, and anything at the prompt.
#include <string.h>

#include "lang/actions.h"
#include "library/events.h"

#if TH_FULL_PROG && TH_HAS_PROG_TABLES

static const char is_declared[] = "is already declared";

bool th_may_declare_again(th_compiler *self, const th_symbol *known) {
    bool may = known != NULL && (th_is_prompt_global(self) || known->is_forward);
    self->redeclared = may ? 1 + th_symbol_offset(self->symbols, known) : 0;
    self->has_redefined |= may;
    return may || known == NULL;
}

const th_symbol *th_earlier_symbol(const th_compiler *self) {
    return self->redeclared != 0 ? th_symbol_at(self->symbols, self->redeclared - 1) : NULL;
}

static void refuse_as_different(th_compiler *self) {
    const th_symbol *earlier = th_earlier_symbol(self);
    bool is_constant =
        earlier->kind == TH_SYMBOL_CONSTANT ||
        (th_is_array(earlier->type) && (th_kind_of(earlier->type) & TH_ARRAY_IS_READ_ONLY) != 0);
    th_refuse_declared(self, is_declared);
    th_error_add(self->error, "%s",
                 earlier->kind == TH_SYMBOL_FUNCTION ? ", as a function"
                 : is_constant                       ? ", as a constant that cannot change"
                                                     : ", with another type or size");
}

bool th_keep_earlier(th_compiler *self, bool is_same) {
    if (th_has_failed(self)) {
        return false;
    }
    if (!is_same) {
        refuse_as_different(self);
        return false;
    }
    th_buffer_truncate(&self->symbols->records, self->declared);
    self->declared = self->redeclared - 1;
    self->redeclared = 0;
    return true;
}

bool th_starts_array_afresh(th_compiler *self, th_type type, int32_t length) {
    const th_symbol *earlier = th_earlier_symbol(self);
    if (earlier == NULL) {
        return false;
    }
    int32_t row = earlier->value;
    if (th_keep_earlier(self, earlier->kind == TH_SYMBOL_VARIABLE && earlier->type == type &&
                                  self->builder->module->arrays[row].length == (uint32_t)length)) {
        th_put(self, TH_OP_LOAD_REF, row);
        if (type == TH_STRING) {
            th_draft_emit_bytes(self->draft, TH_OP_LOAD_TEXT, 0);
            th_call_library(self, "text.set", 0, 4);
        } else {
            th_put(self, TH_OP_LOAD_INT, 0); // which is 0.0 too
            th_call_library(self, type == TH_BYTES ? "fill" : "fill.integers", 0, 3);
        }
        th_put(self, TH_OP_POP, 0);
    }
    return true;
}

// Functions

// A program that fails is dropped whole, but a line at the prompt must leave the old code in place.
static void note_replacement(th_compiler *self, uint32_t row) {
    th_replaced_function *entry =
        self->is_program ? NULL
                         : th_draft_grow(self->draft, &self->session->replaced, sizeof *entry);
    if (entry != NULL) {
        *entry = (th_replaced_function){row, self->old_code};
    }
}

int32_t th_open_function_row(th_compiler *self) {
    const th_symbol *earlier = th_has_failed(self) ? NULL : th_earlier_symbol(self);
    self->own_rows = 0;
    self->function_symbol = self->declared;
    self->replaced_symbol = 0;
    if (earlier != NULL && earlier->kind != TH_SYMBOL_FUNCTION) {
        refuse_as_different(self);
    } else if (earlier != NULL) {
        int32_t row = earlier->value;
        self->replaced_symbol = self->redeclared;
        self->old_code = self->builder->module->functions[row];
        th_declared(self)->has_handle = earlier->has_handle;
        note_replacement(self, (uint32_t)row);
        th_builder_reopen_function(self->builder, (uint32_t)row);
        return row;
    }
    return th_builder_open_function(self->builder);
}

static const th_symbol *replaced_symbol(const th_compiler *self) {
    return th_symbol_at(self->symbols, self->replaced_symbol - 1);
}

// The new parameters' types end at `end`.
static bool has_old_signature(const th_compiler *self, const uint8_t *end) {
    th_signature old = th_signature_before(th_code_at(self->builder->module, self->old_code.start));
    return old.result == self->result_type && old.count == self->builder->parameters &&
           memcmp(old.parameters, end - old.count, old.count) == 0;
}

// Its handler is loaded just before it.
static bool takes_handler(const th_module *module, th_step step) {
    if (!th_is(step.opcode, TH_CLASS_BUILTIN)) {
        return false;
    }
    th_signature takes =
        th_builtin_signature(module->imports[th_row_of_builtin(step.opcode, step.operand)]);
    return takes.count != 0 && th_is_handler(th_type_in(takes, takes.count - 1));
}

// Up to the first end_function, or the end of the part, as the main block has none yet.
// Null if the code has no use for the function.
static const char *use_of(const th_module *module, th_address address, int32_t function) {
    bool is_loaded = false;
    for (th_op op; th_op_at(module, address, &op) && op.steps[0].opcode != TH_OP_END_FUNCTION;
         address = th_address_after(address, op.size)) {
        th_step step = op.steps[0];
        if (step.opcode == TH_OP_CALL && step.operand == function) {
            return "calls it";
        }
        if (is_loaded && takes_handler(module, step)) {
            return "makes it a handler";
        }
        is_loaded = op.count == 1 && step.opcode == TH_OP_LOAD_INT && step.operand == function;
    }
    return NULL;
}

static void refuse_function(th_compiler *self, const char *cause) {
    th_expression name = {.symbol = (uint32_t)self->function_symbol,
                          .place = th_reader_place(self->reader)};
    th_refuse_name(self, &name, cause);
}

static void refuse_if_used(th_compiler *self) {
    const th_module *module = self->builder->module;
    th_builder_refresh(self->builder);
    for (uint32_t row = 0; row <= module->function_count; row++) {
        const char *use = row != (uint32_t)self->function
                              ? use_of(module, th_function_at(module, row)->start, self->function)
                              : NULL;
        if (use != NULL) {
            const th_symbol *caller = th_symbol_of_function(self->symbols, row);
            refuse_function(self, "must keep its signature, since ");
            if (caller != NULL) {
                th_error_quote(self->error, caller->name, caller->length);
            }
            th_error_add(self->error, "%s %s", caller != NULL ? "" : "other code", use);
            return;
        }
    }
}

void th_check_new_signature(th_compiler *self) {
    const uint8_t *end = (uint8_t *)self->builder->buffers[TH_BUILT_KEPT_CODE].end;
    const th_events *events = self->session->instance.events;
    if (self->replaced_symbol == 0 || has_old_signature(self, end)) {
        return;
    }
    if (self->is_program) {
        refuse_function(self, "has another signature than it was declared forward with");
    } else if (replaced_symbol(self)->has_handle) {
        refuse_function(self, "must keep its signature, since the firmware has a handle to it");
    } else if (TH_EVENTS && events != NULL && th_events_use(events, (uint32_t)self->function)) {
        refuse_function(self, "must keep its signature, since it is a handler that is waiting");
    } else {
        refuse_if_used(self);
    }
}

// The function goes on as it was: its new heading is taken back.
static void keep_old_function(th_compiler *self) {
    th_builder *builder = self->builder;
    builder->buffers[TH_BUILT_KEPT_CODE].end -= builder->parameters + 2;
    *th_builder_open_row(builder) = self->old_code;
    builder->is_in_function = false;
    th_builder_refresh(builder);
    self->session->replaced.end -= sizeof(th_replaced_function);
    th_symbols_hide_from(self->symbols, self->function_symbol);
    th_buffer_truncate(&self->symbols->records, self->function_symbol);
    self->scope = th_buffer_size(&self->symbols->records);
    th_leave_function(self);
}

// At the prompt it can be called before it has its body.
static void put_failure(th_compiler *self) {
    static const char cause[] = "' is declared forward, and has no body yet";
    size_t length = th_symbol_at(self->symbols, self->function_symbol)->length;
    char *text = th_draft_emit_bytes(self->draft, TH_OP_LOAD_TEXT, 1 + length + sizeof cause - 1);
    if (text != NULL) {
        *text++ = '\'';
        memcpy(text, th_symbol_at(self->symbols, self->function_symbol)->name, length);
        memcpy(text + length, cause, sizeof cause - 1);
    }
    th_add_letter(self, TH_TEXT);
    th_call_library(self, "fail", 0, th_put_shape(self, 0, (th_event){.kind = TH_EVENT_BUILTIN}));
    th_put(self, TH_OP_POP, 0);
}

// routine_end -> "forward" @forward terminator
void th_on_forward(th_compiler *self) {
    const uint8_t *end = (uint8_t *)self->builder->buffers[TH_BUILT_KEPT_CODE].end - 2;
    if (self->replaced_symbol != 0 && self->is_program) {
        refuse_function(self, is_declared);
    } else if (self->replaced_symbol != 0 && has_old_signature(self, end)) {
        keep_old_function(self);
    } else {
        th_symbol_at(self->symbols, self->function_symbol)->is_forward = true;
        self->has_forwards |= self->is_program;
        if (!self->is_program) {
            put_failure(self);
        }
        th_tell_of(self, TH_EVENT_FORWARD);
        th_on_function_end(self);
    }
}

void th_check_forwards(th_compiler *self) {
    const th_symbols *symbols = self->symbols;
    for (size_t offset = symbols->base;
         self->has_forwards && offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        if (symbol->is_forward &&
            th_symbols_find(symbols, symbol->name, symbol->length) == symbol) {
            self->function_symbol = offset;
            refuse_function(self, "is declared forward, but has no body");
            return;
        }
    }
}

#endif
