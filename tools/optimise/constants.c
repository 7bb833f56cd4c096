// Constant propagation and folding. A variable is a constant where every definition that reaches
// gives it the same one. An operator or an index that would fail is left for the run.
#include "optimise/pass.h"
#include "phases/data_flow.h"

static tac_operand constant_from(const tac_instruction *definition) {
    bool gives_one = definition->kind == TAC_COPY && is_constant(definition->left);
    return gives_one ? definition->left : (tac_operand){0};
}

static tac_operand constant_on_entry(const region *area, bitset reaching, uint32_t variable) {
    tac_operand value = {0};
    if (bitset_has(reaching, unknown_definition(area, variable))) {
        return value;
    }
    const uint32_t *start = &area->write_starts[number_of(area, variable)];
    for (uint32_t i = start[0]; i < start[1]; i++) {
        if (bitset_has(reaching, area->writes[i] - area->first)) {
            tac_operand next = constant_from(&area->code[area->writes[i]]);
            if (!is_constant(next) || (is_constant(value) && !is_same_operand(value, next))) {
                return (tac_operand){0};
            }
            value = next;
        }
    }
    return value;
}

static void propagate(pass *self, const data_flow *flow, uint32_t block, uint32_t position,
                      tac_operand *operand) {
    const region *area = flow->area;
    uint32_t variable = variable_in(*operand);
    if (variable == NO_VARIABLE) {
        return;
    }
    uint32_t write = last_write(area, variable, block_at(area, block)->first, position);
    tac_operand value = write != NOWHERE
                            ? constant_from(&area->code[write])
                            : constant_on_entry(area, sets_of(flow, block)->in, variable);
    if (is_constant(value)) {
        *operand = value;
        note_change(self, position);
    }
}

static bool fold_item(const tac_program *program, const tac_instruction *load, tac_operand *value) {
    const tac_variable *array = variable_at(program, load->subject);
    if (!is_table(array) || can_fail(program, load)) {
        return false;
    }
    *value = tac_constant(array->is_real, initial_item(array, (uint32_t)load->left.value));
    return true;
}

static void fold_switch(pass *self, uint32_t position) {
    tac_operand value = self->code[position].left;
    erase_at(self, position);
    for (uint32_t at = end_of_cases(self->function, position); --at > position;) {
        bool matches = is_same_operand(self->code[at].left, value);
        replace_at(self, at, matches ? tac_goto(self->code[at].subject) : (tac_instruction){0});
    }
}

static void fold(pass *self, uint32_t position) {
    const tac_instruction *each = &self->code[position];
    tac_operand value;
    if ((each->kind == TAC_OPERATE && fold_operator(each, &value)) ||
        (each->kind == TAC_LOAD && fold_item(self->program, each, &value))) {
        replace_at(self, position, tac_copy(each->result, value));
    } else if (each->kind == TAC_SWITCH && is_constant(each->left)) {
        fold_switch(self, position);
    } else if (each->kind == TAC_IF && fold_operator(each, &value)) {
        replace_at(self, position,
                   would_jump(each) ? tac_goto(each->subject) : (tac_instruction){0});
    }
}

static void work_on_region(pass *self, const region *area) {
    data_flow flow = reaching_definitions(area);
    for (uint32_t block = area->first_block; block < area->end_block; block++) {
        for (uint32_t at = block_at(area, block)->first; at < block_at(area, block)->end; at++) {
            propagate(self, &flow, block, at, &self->code[at].left);
            propagate(self, &flow, block, at, &self->code[at].right);
            fold(self, at);
        }
    }
}

void pass_constants(pass *self) {
    for_each_region(self, work_on_region);
}
