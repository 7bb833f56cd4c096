// Calls of functions and built-ins.
#include <string.h>

#include "lang/actions.h"
#include "lang/suggestions.h"
#include "runtime/load.h"

// A build without reals lacks trunc and round.
static bool has_instruction(const th_expression *name) {
    return name->kind == TH_SYMBOL_BUILTIN &&
           name->value <= (TH_REALS ? TH_BUILTIN_ROUND : TH_BUILTIN_MAX);
}

bool th_is_constant_call(const th_expression *name) {
    return has_instruction(name) ||
           (TH_FULL_PROG && name->kind == TH_SYMBOL_INTRINSIC &&
            (name->value == TH_INTRINSIC_LEN || name->value == TH_INTRINSIC_BELOW));
}

static th_signature signature_of_builtin(const th_builtin *builtin) {
    return TH_SIGNATURES ? th_builtin_signature(builtin)
                         : (th_signature){NULL, builtin->parameter_count, TH_INTEGER};
}

static bool is_passed(th_type type, bool is_last) {
    return th_is_number(type) ||
           (TH_FULL_PROG && ((th_is_parameter_of_builtin(type) && type != TH_REAL) ||
                             (type == TH_ITEMS && is_last)));
}

// The firmware wrote the row, so it may hold anything.
static void take_builtin_type(th_compiler *self, th_expression *name) {
    th_signature signature = signature_of_builtin(th_builtin_of(self, name));
    bool is_known = th_is_number(signature.result);
    for (uint32_t i = 0; is_known && i < signature.count; i++) {
        is_known = is_passed(th_type_in(signature, i), i + 1 == signature.count);
    }
    name->type = is_known ? signature.result : (th_type)TH_INTEGER;
    if (!is_known) {
        th_refuse_name(self, name, "has a signature that this build cannot call");
    }
}

static bool is_standard(int32_t row) {
    return th_builtin_at(&th_no_hardware, row) != NULL;
}

void th_find_builtin_name(th_compiler *self, th_expression *name) {
    name->kind = TH_SYMBOL_BUILTIN;
    name->value = th_builtin_find(self->session->instance.hardware, self->text, self->length);
    if (TH_FULL_PROG && (name->value < 0 || is_standard(name->value)) &&
        th_find_intrinsic(self, name)) {
        return;
    }
    if (name->value < 0) {
        th_refuse_text(self, name->place, self->text, self->length, "is undeclared");
        th_suggest_name(self);
    } else {
        take_builtin_type(self, name);
    }
}

// call -> "(" @call { expression @argument } ")" @call_end
void th_on_call(th_compiler *self) {
    th_expression *name = &th_top(self)->name;
    name->arguments = 0;
    if (!th_is_callable(name)) {
        th_refuse_name(self, name, "is not a function");
    }
#if TH_FULL_PROG
    th_top(self)->role = TH_ROLE_CALL;
    if (name->kind >= TH_SYMBOL_BUILTIN) {
        name->first_letter = (uint32_t)th_notes_size(self);
    }
#endif
}

static th_signature signature_of(const th_compiler *self, const th_expression *name) {
    const th_module *module = self->builder->module;
    uint32_t row = (uint32_t)name->value;
    if (name->kind == TH_SYMBOL_BUILTIN) {
        return signature_of_builtin(th_builtin_of(self, name));
    }
    return TH_HAS_TYPES ? th_signature_of(module, row)
                        : (th_signature){NULL, th_parameters_of(module, row), TH_INTEGER};
}

th_type th_next_parameter(const th_compiler *self, const th_expression *call) {
    th_signature signature = signature_of(self, call);
    int32_t skipped = 0;
    for (uint32_t i = 0; i < signature.count; i++) {
        th_type type = th_type_in(signature, i);
        if (type == TH_ITEMS || (type != TH_LENGTH && skipped++ == call->arguments)) {
            return type;
        }
    }
    return 0;
}

// A standard built-in that takes several types has a row for each: "copy", then "copy.reals".
static th_type choose_variant(th_compiler *self, th_expression *call, th_type wanted) {
    const th_builtin *first = th_builtin_of(self, call);
    size_t length = th_builtin_name_length(first);
    const th_builtin *each = NULL;
    for (int32_t row = call->value + 1; (each = th_builtin_at(&th_no_hardware, row)) != NULL;
         row++) {
        if (th_builtin_name_length(each) > length && each->name[length] == '.' &&
            memcmp(each->name, first->name, length) == 0) {
            th_signature signature = th_builtin_signature(each);
            th_type type = th_type_in(signature, (uint32_t)call->arguments);
            if (th_is_array(type) == th_is_array(wanted) &&
                th_item_type(type) == th_item_type(self->value_type) &&
                memcmp(signature.parameters, th_builtin_signature(first).parameters,
                       (size_t)call->arguments) == 0) {
                call->value = row;
                call->type = signature.result;
                return type;
            }
        }
    }
    return wanted;
}

static void take_argument(th_compiler *self, th_expression *call, th_type wanted) {
    if (TH_FULL_PROG && wanted == TH_ITEMS) {
        call->arguments++;
        th_add_item(self);
        return;
    }
    if (TH_FULL_PROG && call->kind == TH_SYMBOL_BUILTIN &&
        th_item_type(self->value_type) != th_item_type(wanted)) {
        wanted = choose_variant(self, call, wanted);
    }
    call->arguments++;
    if (TH_FULL_PROG && th_is_array(wanted)) {
        th_check_array_argument(self, call, wanted);
    } else if (TH_FULL_PROG && th_is_handler(wanted)) {
        th_check_handler_argument(self, call);
    } else {
        th_convert(self, wanted, call, " argument");
    }
}

void th_on_argument(th_compiler *self) {
    th_expression *call = &th_top(self)->name;
    if (TH_FULL_PROG && call->kind == TH_SYMBOL_INTRINSIC) {
        th_take_intrinsic_argument(self, call);
        return;
    }
    th_type wanted = TH_HAS_TYPES ? th_next_parameter(self, call) : 0;
    if (wanted != 0 && !has_instruction(call)) {
        take_argument(self, call, wanted);
    } else if (call->arguments++ == 0 && wanted != 0) {
        call->type = th_value_type(self);
        th_check_number(self);
    } else if (wanted != 0) {
        th_check_number(self);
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

void th_check_argument_count(th_compiler *self, const th_expression *call, int least, int most) {
    if (call->arguments < least || call->arguments > most) {
        int bound = call->arguments < least ? least : most;
        th_refuse_name(self, call,
                       !TH_FULL_PROG || least == most ? "takes "
                       : bound == least               ? "takes at least "
                                                      : "takes at most ");
        th_error_add(self->error, "%d argument%s, not %d", bound, bound == 1 ? "" : "s",
                     (int)call->arguments);
    }
}

void th_put_builtin(th_compiler *self, const th_builtin *builtin, uint32_t values) {
    int32_t row = th_builder_import(self->builder, builtin);
    if (!TH_FULL_PROG || values == builtin->parameter_count) {
        th_put(self, TH_OP_BUILTIN, row);
    } else if (values > TH_MAX_DEPTH) {
        th_fail(self->error, TH_TOO_DEEP, th_reader_place(self->reader),
                "the call has too many items: they hold more than 255 values");
    } else {
        self->draft->overflowed |= row > TH_MAX_LONG_ROW;
        th_put(self, TH_OP_BUILTIN_LONG, th_long_builtin((uint32_t)row, values));
    }
}

// What a signature asks of a call.
typedef struct {
    int arguments; // besides any items
    uint32_t values;
    bool takes_items;
} call_form;

static call_form form_of(th_signature signature) {
    call_form form = {(int)signature.count, signature.count, false};
    for (uint32_t i = 0; TH_FULL_PROG && i < signature.count; i++) {
        th_type type = th_type_in(signature, i);
        form.takes_items = type == TH_ITEMS;
        form.arguments -= type == TH_LENGTH || form.takes_items;
        form.values += (uint32_t)th_is_array(type) - form.takes_items;
    }
    return form;
}

#if TH_FULL_PROG
// These work on their first argument or on a device, and give 0.
static bool gives_nothing(const th_compiler *self, const th_expression *name,
                          th_signature signature) {
    static const char device_commands[][sizeof "spi_transfer"] = {
        "uart_open", "uart_write", "pin_mode", "poke", "poke8", "poke16", "spi_transfer"};
    if (name->kind != TH_SYMBOL_BUILTIN || signature.count != 2 || !is_standard(name->value)) {
        return false;
    }
    for (size_t i = 0; TH_DEVICES && i < sizeof device_commands / sizeof *device_commands; i++) {
        const char *command = device_commands[i];
        if (th_builtin_is_named(th_builtin_of(self, name), command, strlen(command))) {
            return true;
        }
    }
    th_type first = th_type_in(signature, 0);
    return th_is_array(first) && (th_kind_of(first) & TH_ARRAY_IS_READ_ONLY) == 0;
}
#endif

static void put_call(th_compiler *self, const th_expression *name, call_form form) {
    bool is_builtin = name->kind == TH_SYMBOL_BUILTIN;
    th_event event = {.kind = is_builtin ? TH_EVENT_BUILTIN : TH_EVENT_CALL,
                      .type = name->type,
                      .value = name->value,
                      .count = (size_t)name->arguments};
    if (TH_FULL_PROG && form.takes_items) {
        form.values += th_put_shape(self, name->first_letter, event);
    } else {
        event.symbol = th_symbol_of(self, name);
        th_tell(self, event);
    }
    if (is_builtin) {
        th_put_builtin(self, th_builtin_of(self, name), form.values);
    } else {
        th_put(self, TH_OP_CALL, name->value);
    }
    th_note_type(self, name->type);
}

void th_on_call_end(th_compiler *self) {
    th_expression name = th_top(self)->name;
    th_pop(self);
    th_draft_set_line(self->draft, name.place.line);
    if (TH_FULL_PROG && name.kind == TH_SYMBOL_INTRINSIC) {
        th_end_intrinsic(self, &name);
        return;
    }
    th_signature signature = signature_of(self, &name);
    call_form form = form_of(signature);
    th_check_argument_count(self, &name, form.arguments,
                            form.takes_items ? INT32_MAX : form.arguments);
    if (has_instruction(&name)) {
        put_instruction(self, &name);
    } else {
        put_call(self, &name, form);
    }
#if TH_FULL_PROG
    self->has_no_result = gives_nothing(self, &name, signature);
#endif
}
