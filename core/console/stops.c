// A stop: what it shows, which names it has, and the ways out of it.
#include "console/debugger.h"
#include "console/definitions.h"
#include "lang/tables.h"
#include "runtime/calls.h"

#if TH_DEBUGGER && TH_HAS_PROG_TABLES

static const char way_out[] = "at a stop: :continue goes on, and Ctrl-C drops the run";

static bool has_array(const th_module *module, uint32_t function, int32_t row) {
    th_address address = module->functions[function].start;
    for (th_op op; th_op_at(module, address, &op) && op.steps[0].opcode == TH_OP_RES_ARRAY;
         address = th_address_after(address, op.size)) {
        if (op.steps[0].operand == row) {
            return true;
        }
    }
    return false;
}

// The verifier does not read a module's local names, and the compiler is about to trust them.
static bool is_sound(const th_module *module, uint32_t function, const th_symbol *local) {
    th_signature signature = th_signature_of(module, function);
    uint32_t kind = th_kind_of(local->type);
    uint32_t slot = (uint32_t)local->value;
    if (local->kind != TH_SYMBOL_VARIABLE) {
        return true;
    }
    if (!th_is_array(local->type)) {
        return slot < signature.count
                   ? signature.parameters[slot] == local->type
                   : slot - signature.count < th_locals_of(&module->functions[function]);
    }
    if (!th_is_passed(local->value)) {
        return (kind & TH_ARRAY_IS_READ_ONLY) != 0 || has_array(module, function, local->value);
    }
    slot = th_local_of_passed(local->value);
    th_type passed = local->type == TH_LITERAL ? (th_type)TH_TEXT : local->type;
    return slot + 1 < signature.count && signature.parameters[slot + 1] == passed &&
           local->value == th_passed_array(slot, kind);
}

// They follow its symbol. False if it has some variable, and no name is left.
static bool reveal_locals(th_session *session, uint32_t function) {
    const th_module *module = &session->instance.module;
    th_symbols *symbols = &session->symbols;
    const th_symbol *symbol = th_symbol_of_function(symbols, function);
    size_t size = th_buffer_size(&symbols->records);
    const uint8_t *code = th_code_at(module, module->functions[function].start);
    bool has_names = th_signature_before(code).count == 0 &&
                     th_locals_of(&module->functions[function]) == 0 &&
                     code[code[0] == TH_FORM_WIDE] != TH_FORM_RES_ARRAY;
    for (size_t offset = symbol != NULL ? th_symbol_offset(symbols, symbol) : size;
         offset < size && (offset = th_symbol_after(symbols, offset)) < size &&
         th_symbol_at(symbols, offset)->is_local;) {
        if (is_sound(module, function, th_symbol_at(symbols, offset))) {
            th_symbols_reveal(symbols, offset);
            has_names = true;
        }
    }
    return has_names;
}

void th_enter_stop(th_console *self) {
    th_session *session = &self->prog.machine;
    const th_module *module = &session->instance.module;
    bool keeps_input = th_put_input_away(self) && !(self->is_running && self->line.continues);
    th_drop_long_input(self);
    th_address address = th_list_calls(&session->instance);
    uint32_t function = th_function_around(module, address);
    uint32_t line = th_line_at(module, address) + th_line_shift(self, function);
    th_start_line(self);
    th_say(self, "stopped at line %u, in ", (unsigned)line);
    th_say_function(self, function);
    th_say(self, "\n");
    th_show_source(self, function, line);
    if (function != module->function_count && !reveal_locals(session, function)) {
        th_say(self, "note: its own names were not kept, so only the globals can be seen\n");
    }
    if (!keeps_input) {
        th_say(self, "note: there was no room to keep the rest of the input line\n");
    }
}

static void end_stop(th_console *self) {
    self->debugger.is_stopped = false;
    th_symbols_hide_locals(&self->prog.machine.symbols);
    th_forget_calls(self);
}

static void go_on(th_console *self, th_stride stride) {
    if (!self->debugger.is_stopped) {
        th_complain(self, "no run is stopped: set a breakpoint with :break LINE, then :run");
        return;
    }
    end_stop(self);
    th_bring_input_back(self);
    th_set_stride(self, stride);
    th_resume_call(self);
    th_apply_breakpoints(self);
    if (stride != TH_TO_BREAKPOINT && !self->debugger.is_stopped &&
        th_prog_instance(&self->prog)->error.status == TH_OK) {
        th_start_line(self);
        th_say(self, "the run has ended\n");
    }
}

void th_command_step(th_console *self, th_phrase argument) {
    (void)argument;
    go_on(self, TH_TO_ANY_LINE);
}

void th_command_next(th_console *self, th_phrase argument) {
    (void)argument;
    go_on(self, TH_TO_NEXT_LINE);
}

void th_command_continue(th_console *self, th_phrase argument) {
    (void)argument;
    go_on(self, TH_TO_BREAKPOINT);
}

void th_leave_stop(th_console *self) {
    if (self->debugger.is_stopped) {
        end_stop(self);
        th_say(self, "the stopped run is dropped\n");
        th_see_call_through(self, th_instance_abandon(th_prog_instance(&self->prog)));
        th_apply_breakpoints(self);
    }
}

bool th_admit_at_stop(th_console *self, th_phrase name, bool is_paste) {
    static const char works_at_stop[] = "run\0new\0upload\0" // after they have left it
                                        "help\0mem\0time\0list\0symbols\0trace\0engine\0events\0"
                                        "break\0step\0next\0continue\0where\0echo\0reset\0quit";
    enum { LEAVING_COUNT = 3, WORKING_COUNT = 19 };
    unsigned number = th_find_word(works_at_stop, WORKING_COUNT, name.text, name.length);
    if (is_paste || number < LEAVING_COUNT) {
        th_leave_stop(self);
    } else if (number == WORKING_COUNT) {
        th_complain(self, ":%.*s does not work %s", (int)name.length, name.text, way_out);
        return false;
    }
    return true;
}

void th_open_at_stop(th_console *self) {
    th_phrase line = th_trimmed((th_phrase){self->line.bytes, self->line.length});
    size_t length = 0;
    while (length < line.length && th_is_word_byte(line.text[length])) {
        length++;
    }
    if (th_find_word("prog", 1, line.text, length) == 0) {
        th_leave_stop(self);
    } else {
        th_nest(self); // without room the session stays busy, and the unit fails
    }
}

void th_watch_at_stop(th_console *self, unsigned token, th_place place) {
    if ((th_starts_definition(token) || token == TH_LANG_TOKEN_PROG) &&
        self->prog.error.status == TH_OK) {
        th_fail(&self->prog.error, TH_CONTEXT_ERROR, place, "nothing can be declared %s", way_out);
    }
}

void th_close_at_stop(th_console *self) {
    bool ends = self->end != TH_CONSOLE_RUNNING;
    if (ends) {
        th_drop_unit(self);
    }
    if (th_is_nested(self) && !self->unit_is_open) {
        th_unnest(self);
    }
    if (ends) {
        th_leave_stop(self);
    }
}

#endif
