// Dead code: a value that nothing reads is not computed, unless computing it can fail.
#include "optimise/pass.h"
#include "phases/data_flow.h"

typedef struct {
    const region *area;
    bitset live;
    uint32_t next_call;         // in this block, that may read globals; or NOWHERE
    uint32_t next_stop;         // where the run may fail or pause, or else the block's end
    uint32_t *next_definitions; // for each variable; or 0
} walk;

static bool is_live(const walk *self, uint32_t variable) {
    uint32_t number = number_of(self->area, variable);
    uint32_t definition = self->next_definitions[number];
    return bitset_has(self->live, number) ||
           (is_exported(self->area->program, variable) &&
            (definition == 0 || self->next_stop <= definition)) ||
           (variable_at(self->area->program, variable)->is_read_by_calls &&
            self->next_call != NOWHERE && (definition == 0 || self->next_call <= definition));
}

static void step_back(pass *owner, walk *self, uint32_t position) {
    const region *area = self->area;
    tac_instruction *each = &owner->code[position];
    if (each->result != NO_VARIABLE && !is_live(self, each->result)) {
        if (is_computation(each) && !can_fail(area->program, each)) {
            erase_at(owner, position);
        } else if (is_call(each)) {
            each->result = NO_VARIABLE;
            note_change(owner, position);
        }
    }
    bitset_remove(self->live, number_of(area, each->result));
    self->next_definitions[number_of(area, each->result)] = position;
    bitset_add(self->live, number_of(area, variable_in(each->left)));
    bitset_add(self->live, number_of(area, variable_in(each->right)));
    if (each->kind == TAC_CALL && area->program->functions.items[each->subject].reads_globals) {
        self->next_call = position;
    }
    if (can_fail(area->program, each) || each->kind == TAC_WRITE) {
        self->next_stop = position;
    }
}

static void work_on_region(pass *owner, const region *area) {
    data_flow flow = live_variables(area);
    walk self = {.area = area,
                 .next_definitions = POOL_NEW(area->memory, uint32_t, area->variables.count)};
    for (uint32_t block = area->end_block; block-- > area->first_block;) {
        self.live = sets_of(&flow, block)->out;
        self.next_call = NOWHERE;
        self.next_stop = block_at(area, block)->end;
        for (uint32_t at = block_at(area, block)->end; at-- > block_at(area, block)->first;) {
            step_back(owner, &self, at);
        }
    }
}

void pass_dead(pass *self) {
    for_each_region(self, work_on_region);
}
