// The direct engine with a look at each op, which stops where a line starts or a loop turns.
#include "console/debugger.h"
#include "runtime/engines.h"

#if TH_DEBUGGER

// It lies after the memory that the direct engine has.
typedef struct {
    const uint8_t *previous; // op; null at a call's start
    uintptr_t deepest;       // the lowest activation in which any line stops the run
    bool steps_into_calls;
    bool leaves_stop; // so the next op has had its turn
    th_line_cursor cursor;
    th_breakpoint_code code;
} stepper;

static stepper *stepper_of(const th_instance *instance) {
    return (stepper *)instance->memory_end;
}

static void find_breakpoints(const th_console *self) {
    stepper *steps = stepper_of(&self->prog.machine.instance);
    steps->code = (th_breakpoint_code){0};
    steps->cursor = (th_line_cursor){0};
    th_survey_lines(self, 0, &steps->code);
}

static bool prepare_stepping(th_instance *instance, bool afresh) {
    if (afresh) {
        if ((size_t)(instance->memory_end - instance->memory) < sizeof(stepper)) {
            return false;
        }
        instance->memory_end -= sizeof(stepper);
    }
    find_breakpoints(th_console_of(instance));
    return th_direct_prepare(instance, afresh);
}

// Whether the op begins a function's commands or a loop's next turn.
static bool arrives(const uint8_t *previous, const uint8_t *op) {
    if (previous == NULL) {
        return true;
    }
    unsigned form = previous[previous[0] == TH_FORM_WIDE];
    return form == TH_FORM_CALL || form == TH_FORM_RES_ARRAY ||
           (form != TH_FORM_RETURN && form != TH_FORM_END_FUNCTION && op <= previous);
}

// Kept out of its caller, which runs at every op.
__attribute__((noinline)) static bool stops_here(th_console *self, bool is_stepping) {
    const th_session *session = &self->prog.machine;
    th_instance *instance = th_prog_instance(&self->prog);
    const th_module *module = &instance->module;
    stepper *steps = stepper_of(instance);
    th_address address = th_direct_stopped_at(instance);
    uint32_t line = th_line_from(module, &steps->cursor, address);
    th_op op;
    if (line == 0 || !self->debugger.may_stop || session->effect == TH_VISITS ||
        (th_part_of(address) == TH_PART_MAIN && !session->is_whole) ||
        (steps->cursor.address != address &&
         !arrives(steps->previous, th_direct_state_of(instance)->next)) ||
        !th_op_at(module, address, &op) || !th_can_start_line(module, &op)) {
        return false;
    }
    return is_stepping ||
           th_find_breakpoint(self,
                              line + th_line_shift(self, th_function_around(module, address))) <
               self->debugger.breakpoint_count;
}

static bool watch_op(th_instance *instance, const th_direct_state *state) {
    th_console *self = th_console_of(instance);
    stepper *steps = stepper_of(instance);
    bool is_stepping = (uintptr_t)state->activation >= steps->deepest;
    if (is_stepping && !steps->steps_into_calls) {
        steps->deepest = (uintptr_t)state->activation; // after a return, the caller's calls too
    }
    bool is_near = is_stepping;
    for (size_t each = 0; each < TH_SPAN_COUNT; each++) {
        const th_code_span *span = &steps->code.spans[each];
        is_near |= (uintptr_t)state->next <= span->last && (uintptr_t)state->next >= span->first;
    }
    if (is_near && !steps->leaves_stop && stops_here(self, is_stepping)) {
        self->debugger.is_stopped = true;
        return true;
    }
    steps->leaves_stop = false;
    steps->previous = state->next;
    return TH_TRACING && self->prog.machine.tracing && th_trace_op(instance, state);
}

static const char *resume_stepping(th_instance *instance) {
    return th_run_watched(instance, watch_op);
}

static const char *start_stepping(th_instance *instance, uint32_t function,
                                  const th_argument *arguments, size_t count) {
    const th_session *session = instance->machine;
    stepper *steps = stepper_of(instance);
    if (function == instance->module.function_count && session->is_whole &&
        session->effect != TH_VISITS) {
        th_name_idle_breakpoints(th_console_of(instance), &steps->code);
    }
    steps->previous = NULL;
    steps->deepest = UINTPTR_MAX;
    steps->leaves_stop = false;
    th_direct_enter(instance, function, arguments, count);
    return resume_stepping(instance);
}

const th_engine *th_stepping_engine(void) {
    static const th_engine engine = {.name = "debugging",
                                     .prepare = prepare_stepping,
                                     .start = start_stepping,
                                     .resume = resume_stepping,
                                     .stopped_at = th_direct_stopped_at,
                                     .peak = th_direct_peak};
    return &engine;
}

void th_set_stride(th_console *self, th_stride stride) {
    th_session *session = &self->prog.machine;
    th_instance *instance = &session->instance;
    stepper *steps = stepper_of(instance);
    find_breakpoints(self);
    steps->leaves_stop = true;
    steps->steps_into_calls = stride == TH_TO_ANY_LINE;
    steps->deepest = stride == TH_TO_BREAKPOINT ? UINTPTR_MAX
                     : stride == TH_TO_ANY_LINE
                         ? 0
                         : (uintptr_t)th_direct_state_of(instance)->activation;
    // With nothing left to look for, the plain loop can take the state over.
    bool is_free =
        stride == TH_TO_BREAKPOINT && self->debugger.breakpoint_count == 0 && !session->tracing;
    th_with_call_list(session, is_free ? th_direct_engine() : th_stepping_engine());
    session->has_code = true;
}

#endif
