#include "module/listing.h"

static bool take_array(th_walk *walk) {
    const th_module *module = walk->module;
    while (walk->next < module->array_count) {
        if ((th_array_kind(&module->arrays[walk->next++]) & TH_ARRAY_IS_LOCAL) == 0) {
            walk->step = (th_step){TH_OP_RES_ARRAY, (int32_t)walk->next - 1};
            return true;
        }
    }
    return false;
}

static void start_ops(th_walk *walk) {
    walk->stage = TH_WALK_OPS;
    walk->address = th_function_at(walk->module, walk->function)->start;
    walk->op.size = walk->op.count = walk->next = walk->depth = 0;
}

static void take_step(th_walk *walk) {
    const th_module *module = walk->module;
    if (walk->is_code) {
        walk->depth += th_facts_of[walk->step.opcode].pushes -
                       th_pops_of(module, walk->step.opcode, walk->step.operand);
    }
    while (walk->next == walk->op.count) {
        walk->address = th_address_after(walk->address, walk->op.size);
        th_op_at(module, walk->address, &walk->op);
        walk->next = 0;
        walk->depth = walk->op.count == 0 ? (uint32_t)walk->op.steps[0].operand : walk->depth;
    }
    th_step *step = &walk->step;
    *step = walk->op.steps[walk->next++];
    walk->is_code = true;
    if (th_is(step->opcode, TH_ANY_JUMP)) {
        step->operand = (int32_t)th_address_after(walk->address, (uint32_t)step->operand);
    } else if (step->opcode == TH_OP_RES_ARRAY) {
        walk->own_arrays = walk->number - (uint32_t)step->operand;
    } else if (step->opcode == TH_OP_END_FUNCTION && walk->function == module->function_count) {
        step->opcode = TH_OP_HALT;
    }
}

bool th_walk_on(th_walk *walk) {
    const th_module *module = walk->module;
    walk->number++;
    if (walk->stage == TH_WALK_START) {
        walk->step = (th_step){TH_OP_RES, (int32_t)module->needs.variables};
        walk->stage = TH_WALK_ARRAYS;
        return true;
    }
    if (walk->stage == TH_WALK_ARRAYS && take_array(walk)) {
        return true;
    }
    if (walk->is_code && walk->op.steps[0].opcode == TH_OP_END_FUNCTION) {
        if (walk->function == module->function_count) {
            return false;
        }
        walk->function++;
        walk->is_code = false;
        walk->stage = TH_WALK_HEADING;
    }
    if (walk->stage == TH_WALK_LOCALS) {
        walk->step =
            (th_step){TH_OP_RES, (int32_t)th_locals_of(&module->functions[walk->function])};
        start_ops(walk);
    } else if (walk->stage != TH_WALK_OPS && walk->function < module->function_count) {
        walk->step = (th_step){TH_OP_FUNCTION, (int32_t)th_parameters_of(module, walk->function)};
        walk->stage = TH_WALK_LOCALS;
    } else {
        if (walk->stage != TH_WALK_OPS) {
            start_ops(walk);
        }
        take_step(walk);
    }
    return true;
}

bool th_has_reals(const th_module *module) {
    for (th_walk walk = {.module = module}; th_walk_on(&walk);) {
        if (th_is_for_reals(walk.step.opcode)) {
            return true;
        }
    }
    return false;
}

// Arrays come first, then functions, then the bytes of each part.
static size_t slot_of(const th_module *module, th_operand_kind kind, uint32_t operand) {
    if (kind != TH_OPERAND_TARGET) {
        return (kind == TH_OPERAND_FUNCTION ? module->array_count : 0) + (size_t)operand;
    }
    size_t slot = (size_t)module->array_count + module->function_count + th_offset_of(operand);
    for (unsigned part = 0; part < th_part_of(operand); part++) {
        slot += module->parts[part].code_size;
    }
    return slot;
}

// What the instruction at hand is to the operands that name it. SIZE_MAX if none can.
static size_t slot_at_hand(const th_walk *walk) {
    if (walk->step.opcode == TH_OP_RES_ARRAY) {
        return slot_of(walk->module, TH_OPERAND_ARRAY, (uint32_t)walk->step.operand);
    }
    if (walk->step.opcode == TH_OP_FUNCTION) {
        return slot_of(walk->module, TH_OPERAND_FUNCTION, walk->function);
    }
    return walk->is_code && walk->next == 1
               ? slot_of(walk->module, TH_OPERAND_TARGET, walk->address)
               : SIZE_MAX;
}

size_t th_listing_size(const th_module *module) {
    return slot_of(module, TH_OPERAND_TARGET, th_address_of(TH_PART_COUNT, 0));
}

th_listing th_indexed_listing(const th_module *module, uint32_t *numbers) {
    for (th_walk walk = {.module = module}; th_walk_on(&walk);) {
        if (slot_at_hand(&walk) != SIZE_MAX) {
            numbers[slot_at_hand(&walk)] = walk.number;
        }
    }
    return (th_listing){module, numbers};
}

uint32_t th_number_of(const th_listing *listing, th_operand_kind kind, uint32_t operand) {
    size_t slot = slot_of(listing->module, kind, operand);
    if (listing->numbers != NULL) {
        return listing->numbers[slot];
    }
    th_walk walk = {.module = listing->module};
    while (th_walk_on(&walk) && slot_at_hand(&walk) != slot) {
    }
    return walk.number;
}
