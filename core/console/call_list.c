// :where. The calls are listed as soon as a run stops or fails, since the next line reuses the
// stack.
#include "console/debugger.h"
#include "vm/threaded.h"
#include "vm/threaded_calls.h"

#if TH_DEBUGGER

void th_forget_calls(th_console *self) {
    self->debugger.calls.count = 0;
}

static size_t listed_count(const th_call_list *calls) {
    return calls->count < TH_MAX_LISTED_CALLS ? calls->count : TH_MAX_LISTED_CALLS;
}

static void add_caller(th_call_list *calls, uint32_t place) {
    calls->count++;
    calls->places[listed_count(calls) - 1] = place;
}

static void list_direct(th_call_list *calls, th_instance *instance) {
    th_direct_state *state = th_direct_state_of(instance);
    const uint8_t *stopped = state->stopped;
    add_caller(calls, th_direct_stopped_at(instance));
    for (const th_activation *each = state->activation; each->next != NULL; each++) {
        state->stopped = each->next - 1;
        add_caller(calls, th_direct_stopped_at(instance));
    }
    state->stopped = stopped;
}

// Finding an address overwrites the stack, so all the cells are found first.
static void list_threaded(th_call_list *calls, th_instance *instance) {
    for (uint32_t cell = th_unwind_to_call(instance); cell != 0;
         cell = th_unwind_to_caller(instance, cell)) {
        add_caller(calls, cell);
    }
    for (size_t each = 0; each < listed_count(calls); each++) {
        calls->places[each] = th_address_of_cell(instance, calls->places[each]);
    }
}

// The main block's code goes when its run ends. So its place is kept as an address in TH_PART_MAIN
// whose offset is 1 + the line, or 0 for the commands of a line at the prompt.
static th_address lasting_place(const th_session *session, th_address address) {
    const th_module *module = &session->instance.module;
    if (th_function_around(module, address) != module->function_count) {
        return address;
    }
    return th_address_of(TH_PART_MAIN, session->is_whole ? 1 + th_line_at(module, address) : 0);
}

th_address th_list_calls(th_instance *instance) {
    th_console *self = th_console_of(instance);
    th_debugger *debugger = &self->debugger;
    th_call_list *calls = &debugger->calls;
    if (th_is_nested(self)) {
        return th_direct_stopped_at(instance); // the list stays that of the stop
    }
    calls->count = 0;
    debugger->lacks_callers = false;
    if (debugger->original->stopped_at == th_direct_stopped_at) {
        list_direct(calls, instance);
    } else if (debugger->original == th_threaded_engine()) {
        list_threaded(calls, instance);
    } else {
        add_caller(calls, debugger->original->stopped_at(instance)); // reaches: native_stopped_at
        debugger->lacks_callers = true;
    }
    th_address innermost = calls->places[0];
    for (size_t each = 0; each < listed_count(calls); each++) {
        calls->places[each] = lasting_place(instance->machine, calls->places[each]);
    }
    if (instance->machine->effect == TH_VISITS) {
        th_forget_calls(self); // stack code leaves nothing to name them by
    }
    return innermost;
}

const th_engine *th_with_call_list(th_session *session, const th_engine *engine) {
    th_debugger *debugger = &th_console_of(&session->instance)->debugger;
    if (engine != debugger->original) {
        session->has_code = false;
        debugger->original = engine;
        debugger->engine = *engine;
        debugger->engine.stopped_at = th_list_calls;
    }
    return &debugger->engine;
}

void th_say_function(th_console *self, uint32_t function) {
    const th_symbol *symbol = th_symbol_of_function(&self->prog.machine.symbols, function);
    if (symbol != NULL) {
        th_say(self, "%.*s", (int)symbol->length, symbol->name);
    } else if (function < self->prog.machine.instance.module.function_count) {
        th_say(self, "function %u", (unsigned)function);
    } else {
        th_say(self, "the main block");
    }
}

static void say_call(th_console *self, th_address place) {
    const th_module *module = &self->prog.machine.instance.module;
    uint32_t function = module->function_count;
    uint32_t line = th_offset_of(place) - 1;
    if (place == th_address_of(TH_PART_MAIN, 0)) {
        th_say(self, "at the prompt\n");
        return;
    }
    if (th_part_of(place) != TH_PART_MAIN) {
        function = th_function_around(module, place);
        line = th_line_at(module, place);
    }
    uint32_t shift = th_line_shift(self, function);
    th_say(self, "in ");
    th_say_function(self, function);
    // An error counts a typed function's lines as they were typed.
    th_say(self,
           line == 0                           ? "\n"
           : shift == 0 || th_is_stopped(self) ? ", line %u\n"
                                               : ", line %u (%u as typed)\n",
           (unsigned)(line + shift), (unsigned)line);
}

void th_command_where(th_console *self, th_phrase argument) {
    (void)argument;
    const th_call_list *calls = &self->debugger.calls;
    if (calls->count == 0) {
        th_complain(self, "there are no calls to list: no run is stopped, or has failed");
        return;
    }
    th_gather_definitions(self);
    for (size_t each = 0; each < listed_count(calls); each++) {
        if (each == TH_MAX_LISTED_CALLS - 1 && calls->count > TH_MAX_LISTED_CALLS) {
            th_say(self, "... %u more\n", (unsigned)(calls->count - TH_MAX_LISTED_CALLS));
        }
        say_call(self, calls->places[each]);
    }
    if (self->debugger.lacks_callers && th_part_of(calls->places[0]) != TH_PART_MAIN) {
        th_say(self, "note: native code does not show its callers; the other engines do\n");
    }
}

#endif
