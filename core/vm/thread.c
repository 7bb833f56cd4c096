// The threader: turns one function of a verified module into cells, in one pass.
#include <string.h>

#include "vm/threader.h"

static void thread_instruction(th_threader *self, th_instruction instruction) {
    th_opcode opcode = th_opcode_of(instruction);
    int32_t operand = th_operand_of(instruction);
    switch (opcode) {
    case TH_OP_LOAD_INT:
    case TH_OP_LOAD_WIDE:
    case TH_OP_LOAD_REAL:
        th_push(self, (uint32_t)th_constant_of(self->body.module, instruction), true);
        break;
    case TH_OP_LOAD_VAR:
        th_push(self, th_variable_address(self, operand), false);
        break;
    case TH_OP_LOAD_LOCAL:
        th_push(self, th_local_address(self, operand), false);
        break;
    case TH_OP_STORE:
        th_store(self, th_variable_address(self, operand));
        break;
    case TH_OP_STORE_LOCAL:
        th_store(self, th_local_address(self, operand));
        break;
    case TH_OP_LOAD_ITEM:
    case TH_OP_STORE_ITEM:
        th_thread_item(self, opcode, operand);
        break;
    case TH_OP_LOAD_REF:
        th_thread_reference(self, operand);
        break;
    case TH_OP_LOAD_TEXT:
        th_thread_text(self, (th_address)operand);
        break;
    case TH_OP_SLICE:
        th_thread_slice(self, operand);
        break;
    case TH_OP_LENGTH:
        th_thread_length(self, operand);
        break;
    case TH_OP_SWITCH:
        th_thread_switch(self, operand);
        break;
    case TH_OP_DUP:
        th_push(self, th_settle(self, self->depth - 1), false);
        self->fresh = 0;
        break;
    case TH_OP_SWAP:
        th_thread_swap(self);
        break;
    case TH_OP_POP:
        self->depth--;
        break;
    case TH_OP_RES_ARRAY:
        th_thread_own_array(self, (uint32_t)operand);
        break;
    case TH_OP_CALL:
        th_thread_call(self, (uint32_t)operand);
        break;
    case TH_OP_RETURN:
        th_thread_return(self, self->stack[--self->depth]);
        break;
    case TH_OP_END_FUNCTION:
        th_thread_return(self, (th_value){0, true});
        break;
    case TH_OP_HALT:
        th_move(self, (th_value){0, true}, (uintptr_t)&self->state->run.instance->result);
        th_emit(self, TH_DO_HALT, 0, 0, 0, 0);
        self->reachable = false;
        break;
    default:
        if (th_is_operator(opcode)) {
            th_thread_operator(self, opcode);
        } else if (th_is(opcode, TH_ANY_JUMP)) {
            th_thread_jump(self, opcode, operand);
        } else {
            th_thread_served(self, instruction);
        }
    }
}

// Takes the workspace off the end of the free memory. False if there is no room.
static bool start_threader(th_threader *self, th_instance *instance, uint32_t function) {
    th_threaded_state *state = th_threaded_state_of(instance);
    th_scratch room = {state->end, (size_t)(instance->memory_end - state->end)};
    if (!th_unpack(&instance->module, function, &room, &self->body)) {
        return false;
    }
    size_t labels_size = th_aligned((size_t)self->body.count * sizeof *self->labels);
    size_t own_size = labels_size + self->body.depth * sizeof *self->stack;
    if (own_size > room.size) {
        return false;
    }
    room.size -= own_size;
    self->labels = memset(room.start + room.size, 0, labels_size);
    self->stack = (th_value *)(room.start + room.size + labels_size);
    self->cell_capacity = room.size / sizeof(th_cell);
    self->state = state;
    self->handlers = th_handlers();
    self->counts_steps = instance->budget != 0;
    self->variables = (uintptr_t)instance->variables;
    return true;
}

static void thread_body(th_threader *self) {
    const th_body *body = &self->body;
    th_thread_entry(self);
    for (; self->index < body->count; self->index++) {
        if (self->labels[self->index] != 0 || body->flow[self->index].starts_loop) {
            th_thread_label(self);
        }
        if (self->reachable) {
            thread_instruction(self, body->instructions[self->index]);
        }
    }
}

// Only a loop or a call can keep a run going for long.
static th_break_site *list_sites(const th_threader *self, th_break_site *site) {
    if (self->body.calls) {
        *site++ = (th_break_site){self->cells, self->cells->handler};
    }
    for (int32_t index = 0; self->loop_count != 0 && index < self->body.count; index++) {
        if (self->body.flow[index].starts_loop) {
            th_cell *cell = &self->cells[self->labels[index]];
            *site++ = (th_break_site){cell, cell->handler};
        }
    }
    *site++ = (th_break_site){NULL, 0};
    return site;
}

// It calls the interpreter only for its table of handlers.
// never reaches: th_serve
bool th_thread(th_instance *instance, uint32_t function) {
    th_threaded_state *state = th_threaded_state_of(instance);
    th_threaded_function *record = &state->functions[function];
    th_threader self = {.cells = (th_cell *)state->end, .wanted_cell = SIZE_MAX};
    if (!start_threader(&self, instance, function)) {
        return false;
    }
    for (th_cell *call = record->waiting; call != NULL;) {
        th_cell *before = (th_cell *)call->c;
        call->c = (uintptr_t)self.cells;
        call = before;
    }
    record->cells = self.cells;
    thread_body(&self);
    size_t site_count = self.loop_count + self.body.calls;
    if (self.cell_count + site_count / 2 + 1 > self.cell_capacity) {
        return false;
    }
    state->end = (char *)(self.cells + self.cell_count);
    if (site_count != 0) {
        record->sites = (th_break_site *)state->end;
        state->end = (char *)list_sites(&self, (th_break_site *)state->end);
    }
    size_t workspace = th_unpacking_size(&self.body) + self.body.depth * sizeof *self.stack;
    state->workspace_size = workspace > state->workspace_size ? workspace : state->workspace_size;
    return true;
}

// No table leads from cells to instructions: threading again, with nothing written, finds it.
int32_t th_instruction_of_cell(th_instance *instance, uint32_t function, size_t cell) {
    th_threader self = {.cells = th_threaded_state_of(instance)->functions[function].cells,
                        .wanted_cell = cell};
    if (start_threader(&self, instance, function)) {
        self.cell_capacity = 0;
        thread_body(&self);
    }
    return self.wanted_instruction;
}
