#include "phases/data_flow.h"

static void note_use(const region *area, block_sets *sets, uint32_t variable) {
    if (variable != NO_VARIABLE && !bitset_has(sets->kill, number_of(area, variable))) {
        bitset_add(sets->gen, number_of(area, variable));
    }
}

static void note_call(const region *area, block_sets *sets) {
    for (size_t number = 1; number < area->variables.count; number++) {
        if (variable_at(area->program, area->variables.items[number])->is_read_by_calls) {
            note_use(area, sets, area->variables.items[number]);
        }
    }
}

// gen is what the block uses before it defines it, and kill is what it defines.
static void note_block(const region *area, const basic_block *block, block_sets *sets) {
    bool has_met_call = false;
    for (uint32_t at = block->first; at < block->end; at++) {
        const tac_instruction *each = &area->code[at];
        note_use(area, sets, variable_in(each->left));
        note_use(area, sets, variable_in(each->right));
        if (!has_met_call && each->kind == TAC_CALL &&
            area->program->functions.items[each->subject].reads_globals) {
            has_met_call = true;
            note_call(area, sets);
        }
        if (each->result != NO_VARIABLE) {
            bitset_add(sets->kill, number_of(area, each->result));
        }
    }
}

data_flow live_variables(const region *area) {
    data_flow flow = data_flow_new(area, area->variables.count);
    for (uint32_t block = area->first_block; block < area->end_block; block++) {
        note_block(area, block_at(area, block), sets_of(&flow, block));
    }
    bitset at_exit = bitset_new(area->memory, area->variables.count);
    bitset unknown = bitset_new(area->memory, area->variables.count);
    for (size_t number = 1; number < area->variables.count; number++) {
        const tac_variable *variable = variable_at(area->program, area->variables.items[number]);
        bool is_global = variable->class == VARIABLE_GLOBAL;
        if (!variable->is_array && is_global) {
            bitset_add(at_exit, number);
        }
        if (!variable->is_array && (is_global || variable->crosses_blocks)) {
            bitset_add(unknown, number);
        }
    }
    solve_backward(&flow, at_exit, unknown);
    return flow;
}
