// The native back end drops the index checks of `for i := 0 to len(a) - 1` if it sees that limit
// being computed. So it is computed anew on the way into the loop, and the loop needs no temporary
// for it.
#include "phases/stack_plan.h"

enum { FARTHEST_DEFINITION = 2000 }; // in instructions, which keeps the search in proportion

// The end of the code that can run between `position` and the loop, if every way into the loop
// leads through `position`. Otherwise NOWHERE.
static uint32_t end_of_way(const region *area, uint32_t position, const tac_loop *loop) {
    uint32_t last = loop->header;
    for (uint32_t at = position + 1; at <= last; at++) {
        if (at - position > FARTHEST_DEFINITION) {
            return NOWHERE;
        }
        if (area->code[at].kind != TAC_LABEL) {
            continue;
        }
        const tac_label *label = label_at(area->program, area->code[at].subject);
        if (label->first_jump < position) {
            return NOWHERE;
        }
        bool only_turns = at == loop->header && label->last_jump < loop->end;
        last = !only_turns && label->last_jump > last ? label->last_jump : last;
    }
    return last + 1;
}

// The one definition of a temporary, if it comes before `end` on every way into the loop.
static const tac_instruction *definition_of(const region *area, tac_operand operand, uint32_t end,
                                            const tac_loop *loop) {
    const tac_variable *variable = variable_at(area->program, variable_in(operand));
    if (variable->class != VARIABLE_TEMPORARY || variable->definitions != 1) {
        return NULL;
    }
    uint32_t position = last_write(area, variable_in(operand), 0, end);
    bool is_sure = position != NOWHERE && end_of_way(area, position, loop) != NOWHERE;
    return is_sure ? &area->code[position] : NULL;
}

measured_limit limit_of(const region *area, const tac_loop *loop) {
    measured_limit limit = {.array = NO_VARIABLE};
    tac_operand length = area->code[loop->end - 1].right;
    const tac_instruction *source = definition_of(area, length, loop->header, loop);
    if (source != NULL && source->kind == TAC_OPERATE && is_constant(source->right) &&
        (source->op == TH_OP_ADD || source->op == TH_OP_SUB)) {
        limit.sum = *source;
        length = source->left;
        source = definition_of(area, length, (uint32_t)(source - area->code), loop);
    }
    limit.array = measured_by(area->program, length);
    if (source != NULL && source->kind == TAC_LENGTH) {
        uint32_t position = (uint32_t)(source - area->code);
        bool lasts = !is_written(area, source->subject, position, end_of_way(area, position, loop));
        limit.array = lasts ? source->subject : NO_VARIABLE;
    }
    return limit;
}
