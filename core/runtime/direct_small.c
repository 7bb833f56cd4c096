// The direct engine's smallest loop. It reads what each op does from the table of forms, where the
// other two have code for every form. The minimal profile and the trace run on it.
#include "runtime/arithmetic.h"
#include "runtime/direct.h"

// The top value lies in memory here, above the state's `stack`.
typedef struct {
    th_instance *instance;
    th_direct_state *state;
    const uint8_t *next;
    uint32_t *top;
} runner;

static uint32_t take_number(runner *self, unsigned size) {
    uint32_t number = 0;
    for (unsigned byte = 0; byte < size; byte++) {
        number |= (uint32_t)*self->next++ << 8 * byte;
    }
    return number;
}

static uint32_t *variable_at(const runner *self, bool is_local, uint32_t number) {
    return (is_local ? self->state->frame : (uint32_t *)self->instance->variables) + number;
}

static const char *take_step(const runner *self) {
    th_instance *instance = self->instance;
    bool goes_on = instance->requests.any == 0 ||
                   (TH_PAUSING && instance->requests.to_stop == 0 && --instance->steps_left != 0);
    if (goes_on) {
        return NULL;
    }
    self->state->stopped = self->next;
    return th_suspended;
}

static const char *jump_if(runner *self, bool is_taken) {
    int32_t distance = th_half_at(self->next);
    if (distance == 0) {
        distance = (int32_t)th_word_at(self->next + TH_JUMP_SIZE + 1);
    }
    self->next += is_taken ? distance : TH_JUMP_SIZE;
    return is_taken && distance < 0 ? take_step(self) : NULL;
}

// The counter steps past the limit as in a `while`, but never past the end of the integers.
static const char *count(runner *self, uint32_t *counter, bool is_down) {
    uint32_t flip = 0U - is_down; // of the bits, which turns the integers' order around
    int32_t value = (int32_t)(*counter ^ flip);
    *counter = ((uint32_t)value + (value != INT32_MAX)) ^ flip;
    self->top--;
    return jump_if(self, value < (int32_t)(*self->top ^ flip));
}

static const char *access_item(runner *self, const th_array_row *array, bool is_store) {
    uint32_t index = self->top[-is_store];
    if (index >= array->length) {
        return th_index_out_of_range;
    }
    char *items = (th_array_kind(array) & TH_ARRAY_IS_LOCAL) != 0 ? self->state->activation->arrays
                                                                  : self->instance->arrays;
    uint8_t *bytes = (uint8_t *)items + th_array_offset(array);
    bool holds_bytes = (th_array_kind(array) & TH_ARRAY_OF_BYTES) != 0;
    if (!is_store) {
        *self->top = holds_bytes ? bytes[index] : ((uint32_t *)bytes)[index];
        return NULL;
    }
    if (holds_bytes) {
        bytes[index] = (uint8_t)*self->top;
    } else {
        ((uint32_t *)bytes)[index] = *self->top;
    }
    self->top -= 2;
    return NULL;
}

static const char *enter(runner *self, const th_function *callee) {
    th_direct_state *state = self->state;
    uint32_t locals = th_locals_of(callee);
    if (!th_has_direct_room(state, self->top, state->activation, locals + th_depth_of(callee))) {
        return th_stack_overflow;
    }
    state->activation--;
    state->activation->next = self->next;
    state->activation->frame = state->frame;
    self->next = th_code_at(&self->instance->module, callee->start);
    state->frame = self->top + 1 - th_signature_before(self->next).count;
    self->top = th_push_zeros(self->top, locals) + 1;
    return take_step(self);
}

// Leaves `next` null if the caller is C.
static void leave(runner *self, uint32_t result) {
    th_direct_state *state = self->state;
    self->instance->result = (int32_t)result;
    self->top = state->frame;
    *self->top = result;
    self->next = state->activation->next;
    state->frame = state->activation++->frame;
}

static void save(const runner *self) {
    self->state->next = self->next;
    self->state->top = *self->top;
    self->state->stack = self->top - 1;
}

static void restore(runner *self) {
    self->next = self->state->next;
    self->top = self->state->stack + 1;
    *self->top = self->state->top;
}

// The op's lead, if it has one, has been pushed.
static const char *do_op(runner *self, unsigned code, uint32_t number) {
    th_form form = th_forms[code];
    th_opcode opcode = (th_opcode)form.opcode;
    uint32_t top = *self->top;
    const char *cause = NULL;
    switch (opcode) {
    case TH_OP_DUP:
        number = top;
        // fall through
    case TH_OP_LOAD_INT:
    case TH_OP_LOAD_REAL:
        *++self->top = number;
        return NULL;
    case TH_OP_LOAD_VAR:
    case TH_OP_LOAD_LOCAL:
        *++self->top = *variable_at(self, opcode == TH_OP_LOAD_LOCAL, number);
        return NULL;
    case TH_OP_STORE:
    case TH_OP_STORE_LOCAL:
        *variable_at(self, opcode == TH_OP_STORE_LOCAL, number) = top;
        // fall through
    case TH_OP_POP:
        self->top--;
        return NULL;
    case TH_OP_SWAP:
        *self->top = self->top[-1];
        self->top[-1] = top;
        return NULL;
    case TH_OP_LOAD_ITEM:
    case TH_OP_STORE_ITEM:
        return access_item(self, &self->instance->module.arrays[number],
                           opcode == TH_OP_STORE_ITEM);
    case TH_OP_GOTO:
        return jump_if(self, true);
    case TH_OP_AND_THEN:
    case TH_OP_OR_ELSE: {
        bool is_taken = (top != 0) == (opcode == TH_OP_OR_ELSE);
        self->top -= !is_taken;
        return jump_if(self, is_taken);
    }
    case TH_OP_FOR_UP:
    case TH_OP_FOR_DOWN:
        return count(self, variable_at(self, form.lead == TH_LEAD_LOCAL, number),
                     opcode == TH_OP_FOR_DOWN);
    case TH_OP_CALL:
        return enter(self, &self->instance->module.functions[number]);
    case TH_OP_HALT:
        self->state->activation->next = NULL;
        // fall through
    case TH_OP_END_FUNCTION:
        top = 0;
        // fall through
    case TH_OP_RETURN:
        leave(self, top);
        return NULL;
    case TH_OP_COUNT: // TH_FORM_FAR, after a jump that was not taken
        self->next += TH_FAR_SIZE - 1;
        return NULL;
    case TH_OP_JMP_FALSE:
        break;
    default:
        if (th_is_operator(opcode)) {
            self->top -= th_facts_of[opcode].pops - 1;
            cause = th_evaluate((int32_t *)self->top, opcode);
        } else {
            save(self);
            cause = th_direct_serve(self->instance, code, number);
            restore(self);
        }
    }
    return form.jumps ? jump_if(self, *self->top-- == 0) : cause;
}

const char *th_run_in_small_loop(th_instance *instance, th_direct_watcher *watch) {
    runner self = {.instance = instance, .state = th_direct_state_of(instance)};
    restore(&self);
    const char *cause = NULL;
    while (cause == NULL && self.next != NULL) {
        self.state->stopped = self.next;
        if (watch != NULL) {
            save(&self);
            watch(instance, self.state); // reaches: trace_op
        }
        bool is_wide = *self.next == TH_FORM_WIDE;
        self.next += is_wide;
        unsigned code = *self.next++;
        th_form form = th_forms[code];
        uint32_t number = form.number <= TH_NUMBER_SHORT
                              ? code % TH_SHORT_NUMBERS
                              : take_number(&self, is_wide ? 4 : th_number_sizes[form.number]);
        if (form.lead != TH_LEAD_NONE) {
            *++self.top = form.lead == TH_LEAD_INT
                              ? number
                              : *variable_at(&self, form.lead == TH_LEAD_LOCAL, number);
        }
        cause = do_op(&self, code, number);
    }
    if (TH_PAUSING) {
        save(&self);
    }
    return cause;
}
