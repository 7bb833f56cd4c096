#include "module/body.h"

// An instruction as the first pass leaves it. A jump's operand is still an offset.
typedef struct {
    th_instruction instruction;
    uint32_t offset_and_depth;
} entry;

static size_t kept_size(size_t count) {
    return th_aligned(count * (sizeof(th_instruction) + sizeof(th_flow)));
}

size_t th_unpacking_size(const th_body *body) {
    return th_aligned(((size_t)body->count + TH_MOST_STEPS) * sizeof(entry)) +
           kept_size((size_t)body->count);
}

static th_opcode take_length(const th_module *module, th_step *step) {
    int32_t array = step->operand;
    if ((th_kind_of_array(module, array) & TH_ARRAY_IS_STRING) != 0) {
        return TH_OP_LENGTH;
    }
    step->operand =
        (int32_t)(th_is_passed(array) ? th_local_of_passed(array) : module->arrays[array].length);
    return th_is_passed(array) ? TH_OP_LOAD_LOCAL : TH_OP_LOAD_INT;
}

// Puts the operand into the form that a body has. Returns the opcode.
static th_opcode take_operand(th_body *body, th_step *step, th_address address, uint32_t offset) {
    switch (th_facts_of[step->opcode].operand) {
    case TH_OPERAND_INTEGER:
        if (step->operand >= -TH_OPERAND_MAX && step->operand <= TH_OPERAND_MAX) {
            break;
        }
        step->operand = (int32_t)address;
        return TH_OP_LOAD_WIDE;
    case TH_OPERAND_REAL:
    case TH_OPERAND_TEXT:
        step->operand = (int32_t)address;
        break;
    case TH_OPERAND_TARGET:
        step->operand += (int32_t)offset;
        break;
    case TH_OPERAND_ARRAY:
        return step->opcode == TH_OP_LENGTH ? take_length(body->module, step) : step->opcode;
    case TH_OPERAND_FUNCTION:
        body->calls = true;
        break;
    case TH_OPERAND_COUNT:
        body->first_array = (uint32_t)step->operand - body->array_count++;
        body->array_bytes += th_array_bytes(&body->module->arrays[step->operand]);
        break;
    default:
        break;
    }
    return step->opcode;
}

// A quicker way for the short forms and the arithmetic, which most ops are.
static entry *read_simple_op(const uint8_t *bytes, uint32_t offset, uint32_t *depth, entry *next,
                             uint32_t *size) {
    th_form form = th_form_of(bytes[0]);
    th_opcode opcode = (th_opcode)form.opcode;
    int32_t number = form.number == TH_NUMBER_SHORT ? bytes[0] % TH_SHORT_NUMBERS : 0;
    *size = 1;
    if (form.lead != TH_LEAD_NONE) {
        *next++ = (entry){th_instruction_of(th_load_of_lead(form.lead), bytes[1]),
                          offset << 8 | (*depth)++};
        *size = 2;
    }
    *next++ = (entry){th_instruction_of(opcode, number), offset << 8 | *depth};
    *depth += th_facts_of[opcode].pushes - th_facts_of[opcode].pops;
    return next;
}

// Returns the end of the entries, or null.
static entry *read_entries(th_body *body, th_address start, entry *next, const entry *limit) {
    const th_module *module = body->module;
    const uint8_t *code = th_code_at(module, start);
    uint32_t depth = 0;
    th_op op;
    for (uint32_t offset = 0; limit - next >= TH_MOST_STEPS && offset <= TH_OPERAND_MAX;
         offset += op.size) {
        if (code[offset] < TH_FORM_UNLESS_EQ) {
            next = read_simple_op(code + offset, offset, &depth, next, &op.size);
            continue;
        }
        th_decode(code + offset, SIZE_MAX, &op);
        depth = op.count == 0 ? (uint32_t)op.steps[0].operand : depth;
        for (th_step *step = op.steps; step != op.steps + op.count; step++) {
            th_opcode opcode = take_operand(body, step, th_address_after(start, offset), offset);
            if (step->operand > TH_OPERAND_MAX) {
                return NULL;
            }
            *next++ = (entry){th_instruction_of(opcode, step->operand), offset << 8 | depth};
            depth += th_facts_of[opcode].pushes - th_pops_of(module, opcode, step->operand);
        }
        if (op.steps[0].opcode == TH_OP_END_FUNCTION) {
            return next;
        }
    }
    return NULL;
}

// The first instruction of the op that the jump at `index` leads to. No op has fewer bytes than
// instructions, so a short jump needs only a short search.
static int32_t target_of(const entry *entries, int32_t count, int32_t index) {
    uint32_t offset = (uint32_t)th_operand_of(entries[index].instruction);
    int32_t distance = (int32_t)(offset - (entries[index].offset_and_depth >> 8));
    int32_t low = distance > 0 ? index : index + distance - TH_MOST_STEPS;
    int32_t high = distance > 0 ? index + distance : index;
    high = high < count ? high : count - 1;
    for (low = low > 0 ? low : 0; low < high;) {
        int32_t middle = (low + high) >> 1;
        if (entries[middle].offset_and_depth < offset << 8) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

bool th_unpack(const th_module *module, uint32_t function, th_scratch *room, th_body *body) {
    const th_function *row = th_function_at(module, function);
    bool is_main = row == &module->main;
    *body = (th_body){.module = module,
                      .number = function,
                      .parameters = is_main ? 0 : th_parameters_of(module, function),
                      .locals = th_locals_of(row),
                      .depth = th_depth_of(row)};
    entry *entries = (entry *)room->start;
    const entry *end = read_entries(body, row->start, entries, entries + room->size / sizeof *end);
    int32_t count = body->count = end != NULL ? (int32_t)(end - entries) : 0;
    if (end == NULL || th_unpacking_size(body) > room->size) {
        return false;
    }
    room->size -= kept_size((size_t)count);
    th_instruction *instructions = (th_instruction *)(room->start + room->size);
    th_flow *flow = (th_flow *)(instructions + count);
    for (int32_t index = 0; index < count; index++) {
        th_instruction instruction = entries[index].instruction;
        flow[index] = (th_flow){(uint8_t)entries[index].offset_and_depth, false};
        if (th_facts_of[th_opcode_of(instruction)].operand == TH_OPERAND_TARGET) {
            int32_t target = target_of(entries, count, index);
            instruction = th_instruction_of(th_opcode_of(instruction), target);
            flow[target].starts_loop = target <= index;
        }
        instructions[index] = instruction;
    }
    instructions[count - 1] = th_instruction_of(is_main ? TH_OP_HALT : TH_OP_END_FUNCTION, 0);
    body->instructions = instructions;
    body->flow = flow;
    return true;
}

th_address th_address_in(const th_module *module, uint32_t function, int32_t index) {
    th_address address = th_function_at(module, function)->start;
    for (th_op op; th_op_at(module, address, &op) && index >= (int32_t)op.count;) {
        index -= (int32_t)op.count;
        address = th_address_after(address, op.size);
    }
    return address;
}

// A cycle of calls climbs from its first function to its last by calls of later ones. So it lies
// within one run of functions that such calls span.
uint32_t th_end_of_group(const th_module *module, uint32_t first) {
    uint32_t end = first + 1;
    for (uint32_t each = first; module->needs.calls_forward && each < end; each++) {
        th_address address = th_function_at(module, each)->start;
        for (th_op op; th_op_at(module, address, &op) && op.steps[0].opcode != TH_OP_END_FUNCTION;
             address = th_address_after(address, op.size)) {
            if (op.steps[0].opcode == TH_OP_CALL && (uint32_t)op.steps[0].operand >= end) {
                end = (uint32_t)op.steps[0].operand + 1;
            }
        }
    }
    return end;
}
