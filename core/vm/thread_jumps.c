// Wherever paths meet, every stack entry is in its own slot.
#include "vm/threader.h"

// Points the last cell at an instruction. Cells that wait for the same one variant a chain through
// their c, which starts in its label: 1 + a cell's number, or 0 at the end.
static void aim(th_threader *self, int32_t target) {
    uint32_t *label = &self->labels[target];
    if (target <= self->index) {
        self->last->c = th_cell_address(self, *label);
        return;
    }
    self->last->c = *label;
    *label = (uint32_t)self->cell_count;
}

void th_emit_step(th_threader *self) {
    th_emit(self, TH_DO_STEP, 0, (uintptr_t)&self->state->run.instance->steps_left, 0, 0);
}

// Under a budget, only the jumps back pass through the cell that counts.
static void start_loop(th_threader *self, uint32_t *label) {
    self->loop_count++;
    if (self->counts_steps) {
        th_emit(self, TH_DO_JUMP, 0, 0, 0, th_cell_address(self, self->cell_count + 2));
    }
    *label = (uint32_t)self->cell_count;
    if (self->counts_steps) {
        th_emit_step(self);
    }
}

void th_thread_label(th_threader *self) {
    uint32_t *label = &self->labels[self->index];
    th_flow flow = self->body.flow[self->index];
    if (self->reachable) {
        th_settle_range(self, 0, self->depth);
    }
    for (self->depth = 0; self->depth < flow.depth;) {
        th_push(self, th_slot(self, self->depth), false);
    }
    bool chain_is_whole = self->cell_count <= self->cell_capacity;
    for (size_t link = chain_is_whole ? *label : 0; link != 0;) {
        th_cell *waiting = &self->cells[link - 1];
        link = waiting->c;
        waiting->c = th_cell_address(self, self->cell_count);
    }
    if (flow.starts_loop) {
        start_loop(self, label);
    }
    self->reachable = true;
    self->fresh = self->held = 0;
}

static void jump(th_threader *self, int32_t target) {
    th_settle_range(self, 0, self->depth);
    th_emit(self, TH_DO_JUMP, 0, 0, 0, 0);
    aim(self, target);
    self->reachable = false;
}

// Pops a value, and jumps if its truth is `truth`. A comparison just made becomes the branch.
static void branch(th_threader *self, bool truth, int32_t target) {
#define BRANCH_OF(name, test) [TH_OP_##name] = TH_DO_IF_##name,
    static const uint8_t branches[] = {TH_COMPARISONS(BRANCH_OF)};
    th_settle_range(self, 0, self->depth - 1);
    th_thread_operator(self, truth ? TH_OP_BOOL : TH_OP_NOT);
    th_value test = self->stack[--self->depth];
    if (!test.is_constant) {
        th_amend(self, (th_operation)branches[self->comparison], self->variant);
        self->held = self->last->a;
        self->fresh = 0;
        aim(self, target);
    } else if (test.word != 0) {
        jump(self, target);
    }
}

static void short_circuit(th_threader *self, bool truth, int32_t target) {
    int32_t destination = th_follow_truth(self->body.instructions, truth, target);
    // A shortcut into a loop ahead would miss the step of the jump back that it skips.
    bool misses_step =
        self->counts_steps && destination > self->index && self->body.flow[destination].starts_loop;
    if (destination >= 0 && !misses_step) {
        branch(self, truth, destination);
        return;
    }
    th_settle_range(self, 0, self->depth);
    self->fresh = 0;
    th_emit_using(self, truth ? TH_DO_IF_NE : TH_DO_IF_EQ, self->stack[--self->depth], 0, 0);
    th_amend(self, self->operation, self->variant | TH_VARIANT_CONSTANT);
    aim(self, target);
}

static void count(th_threader *self, th_operation operation, int32_t target) {
    uintptr_t counter = self->stack[--self->depth].word;
    th_settle_range(self, 0, self->depth);
    th_emit(self, operation, 0, counter, th_slot(self, self->depth - 1), 0);
    self->held = 0;
    aim(self, target);
}

// The gotos that follow become its table. They are reached only if some jump leads to them.
void th_thread_switch(th_threader *self, int32_t cases) {
    th_settle_range(self, 0, self->depth - 1);
    th_emit_using(self, TH_DO_SWITCH, (th_value){th_pop_address(self), false}, (uintptr_t)cases, 0);
    for (int32_t each = 0; each <= cases; each++) {
        th_emit(self, TH_DO_JUMP, 0, 0, 0, 0);
        aim(self, th_operand_of(self->body.instructions[self->index + 1 + each]));
    }
    self->reachable = false;
}

void th_thread_jump(th_threader *self, th_opcode opcode, int32_t target) {
    if (opcode == TH_OP_GOTO) {
        jump(self, target);
    } else if (opcode == TH_OP_JMP_FALSE) {
        branch(self, false, target);
    } else if (th_has(opcode, TH_KEEPS)) {
        short_circuit(self, opcode == TH_OP_OR_ELSE, target);
    } else {
        count(self, opcode == TH_OP_FOR_UP ? TH_DO_FOR_UP : TH_DO_FOR_DOWN, target);
    }
}
