// Instruction selection: variables and the stack here, and the rest in the select_ files.
#include "thumb/parts.h"

static void load_variable(th_translator *self) {
    th_location variable = th_thumb_variable_of(self, self->index);
    th_range range = th_thumb_range_of(self, &variable);
    th_thumb_bound(th_thumb_push(self, (th_location_kind)variable.kind, variable.number), &range);
}

static void load_text(th_translator *self) {
    const th_module *module = self->job->module;
    th_address op = (th_address)th_thumb_operand(self, self->index);
    size_t length = 0;
    size_t skipped =
        (size_t)((const uint8_t *)th_text_at(module, op, &length) - th_code_at(module, op));
    th_thumb_push_constant(self, (int32_t)length);
    th_thumb_push_constant(self, (int32_t)(th_address_in_code(self->job, op) + skipped));
}

// Pushes the value of the span that starts here and skips it, if it was hoisted.
static bool try_hoisted(th_translator *self) {
    const th_hoisted *hoisted = th_thumb_hoisted_here(self);
    if (hoisted != NULL) {
        th_location variable = th_hoisted_value(hoisted->value);
        th_operand *value = th_thumb_push(self, TH_AT_HIDDEN, variable.number);
        value->range = hoisted->span.range;
        th_range learnt = th_thumb_range_of(self, &variable);
        th_range_narrow(&value->range, TH_OP_EQ, &learnt);
        self->index = self->loop->start + hoisted->span.last;
    }
    return hoisted != NULL;
}

static void store_variable(th_translator *self) {
    th_location variable = th_thumb_variable_of(self, self->index);
    th_thumb_store(self, &variable);
}

static void duplicate(th_translator *self) {
    th_operand *top = &self->stack[self->depth - 1];
    if (top->at.kind == TH_AT_REGISTER) {
        th_thumb_settle(self, self->depth - 1);
    }
    top[1] = top[0];
    self->depth++;
}

// Neither entry may stay in a slot, as it is about to leave that position.
static void swap(th_translator *self) {
    th_operand *pair = &self->stack[self->depth - 2];
    for (int side = 1; side >= 0; side--) {
        if (pair[side].at.kind == TH_AT_SLOT) {
            th_thumb_detach(self, self->depth - 2 + (uint32_t)side);
        }
        self->held |=
            pair[side].at.kind == TH_AT_REGISTER ? th_bit_of((unsigned)pair[side].at.number) : 0;
    }
    th_operand top = pair[1];
    pair[1] = pair[0];
    pair[0] = top;
}

static void select_return(th_translator *self, th_opcode opcode) {
    if (opcode == TH_OP_END_FUNCTION) {
        th_thumb_push_constant(self, 0);
    }
    if (self->is_inlining) {
        th_thumb_return_inlined(self);
    } else {
        th_thumb_return(self);
    }
}

void th_thumb_select(th_translator *self) {
    th_opcode opcode = th_thumb_opcode(self, self->index);
    self->held = 0;
    if (self->loop->is_open &&
        ((th_is_lavish(self) && th_thumb_try_walk(self)) || try_hoisted(self))) {
        return;
    }
    switch (opcode) {
    case TH_OP_LOAD_INT:
    case TH_OP_LOAD_WIDE:
    case TH_OP_LOAD_REAL:
        th_thumb_push_constant(self, th_thumb_constant_of(self, self->index));
        break;
    case TH_OP_LOAD_VAR:
    case TH_OP_LOAD_LOCAL:
        load_variable(self);
        break;
    case TH_OP_READ:
        th_thumb_select_service(self);
        store_variable(self);
        break;
    case TH_OP_STORE:
    case TH_OP_STORE_LOCAL:
        store_variable(self);
        break;
    case TH_OP_LOAD_TEXT:
        load_text(self);
        break;
    case TH_OP_SWITCH:
        th_thumb_select_switch(self);
        break;
    case TH_OP_DUP:
        duplicate(self);
        break;
    case TH_OP_SWAP:
        swap(self);
        break;
    case TH_OP_POP:
        self->depth--;
        break;
    case TH_OP_GOTO:
        if (!th_thumb_try_step(self)) {
            th_thumb_select_goto(self);
        }
        break;
    case TH_OP_JMP_FALSE:
    case TH_OP_AND_THEN:
    case TH_OP_OR_ELSE:
        th_thumb_select_test(self);
        break;
    case TH_OP_FOR_UP:
    case TH_OP_FOR_DOWN:
        th_thumb_select_step(self);
        break;
    case TH_OP_CALL:
        if (!th_thumb_try_inlining(self)) {
            th_thumb_select_call(self);
        }
        break;
    case TH_OP_END_FUNCTION:
    case TH_OP_RETURN:
        select_return(self, opcode);
        break;
    case TH_OP_HALT:
        th_thumb_exit(self, TH_ALWAYS, TH_EXIT_HALT);
        self->reachable = false;
        break;
    default:
        if (th_is_operator(opcode)) {
            th_thumb_select_operator(self, opcode);
        } else if (th_facts_of[opcode].operand == TH_OPERAND_ARRAY) {
            th_thumb_select_array(self, opcode);
        } else if (th_has_fpu(self) && th_thumb_is_sqrt(self, self->index)) {
            th_thumb_select_real(self, opcode);
        } else {
            th_thumb_select_service(self);
        }
    }
}
