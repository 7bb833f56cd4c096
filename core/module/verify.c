// Reading a function from its start gives the stack's depth at every op, since code that no op runs
// into states its depth. What is left is that each jump lands on an op of its own depth. For that,
// a window of marks covers some of the function's bytes, and moves on until it has covered all.
#include "module/verify.h"

static const char bad_table[] = "the module's tables do not fit its code";
static const char bad_meeting[] = "two paths meet with stacks of different depths";
static const char bad_target[] = "the jump leads outside the code";

typedef struct {
    th_module *module;

    // 1 + the depth at an offset: that of the op there, or that of a jump that waits for it.
    uint16_t *marks;
    uint32_t window_size;
    uint32_t window;  // the offset of the first mark
    uint32_t cleared; // marks so far

    uint32_t number; // of the function
    const th_function *function;
    uint32_t locals; // with the parameters
    uint32_t first_array;
    uint32_t array_count;
    uint32_t array_bytes;

    uint32_t offset;     // of the op, in the function
    uint32_t body_start; // after the function's arrays
    uint32_t furthest;   // target
    uint32_t depth;
    bool has_ended; // nothing runs into the next op
} verifier;

// A mark that is clear takes the depth, unless its offset has been passed. Outside the window,
// anything goes.
static const char *meet(verifier *self, uint32_t offset, uint32_t depth) {
    uint32_t index = offset - self->window;
    if (index >= self->window_size) {
        return NULL;
    }
    while (self->cleared <= index) {
        self->marks[self->cleared++] = 0;
    }
    uint16_t *mark = &self->marks[index];
    if (*mark == 0 && offset >= self->offset) {
        *mark = (uint16_t)(depth + 1);
    }
    return *mark == depth + 1 ? NULL : *mark == 0 ? bad_target : bad_meeting;
}

static const char *check_jump(verifier *self, th_step jump) {
    uint32_t target = self->offset + (uint32_t)jump.operand;
    bool keeps = th_has(jump.opcode, TH_KEEPS);
    if (target < self->body_start ||
        target >= self->module->parts[th_part_of(self->function->start)].code_size) {
        return bad_target;
    }
    if (keeps && target <= self->offset) {
        return "and_then and or_else jump forward only";
    }
    self->furthest = target > self->furthest ? target : self->furthest;
    return meet(self, target, self->depth + keeps);
}

// A function's arrays are rows in a run, each right after the one before, in the frame too.
static bool reserves_next_array(verifier *self, uint32_t number, uint32_t op_size) {
    const th_array_row *array = &self->module->arrays[number];
    self->first_array = self->array_count == 0 ? number : self->first_array;
    bool is_next = self->offset == self->body_start && self->function != &self->module->main &&
                   number == self->first_array + self->array_count++ &&
                   (th_array_kind(array) & TH_ARRAY_IS_LOCAL) != 0 &&
                   th_array_offset(array) == self->array_bytes;
    self->body_start += op_size;
    self->array_bytes = th_add_array_bytes(self->array_bytes, th_array_bytes(array));
    return is_next && self->array_bytes <= TH_MAX_ARRAY_BYTES;
}

static bool has_operand(verifier *self, const th_op *op, th_step step) {
    th_module *module = self->module;
    uint32_t number = (uint32_t)step.operand;
    switch (th_facts_of[step.opcode].operand) {
    case TH_OPERAND_VARIABLE:
        return number < module->needs.variables;
    case TH_OPERAND_LOCAL:
        return number < self->locals;
    case TH_OPERAND_BUILTIN:
        return number < module->import_count;
    case TH_OPERAND_FUNCTION:
        module->needs.calls_forward |= number > self->number;
        return number < module->function_count;
    case TH_OPERAND_COUNT:
        return number < module->array_count && reserves_next_array(self, number, op->size);
    case TH_OPERAND_ARRAY:
        return number < module->array_count &&
               th_array_kind(&module->arrays[number]) == op->array_kind &&
               ((op->array_kind & TH_ARRAY_IS_LOCAL) == 0 ||
                number - self->first_array < self->array_count);
    default:
        return step.opcode != TH_OP_RETURN || self->function != &module->main;
    }
}

static const char *check_step(verifier *self, const th_op *op, th_step step) {
    if (!TH_REALS && th_is_for_reals(step.opcode)) {
        return "the module needs reals, and this build has none";
    }
    if (!has_operand(self, op, step)) {
        return "an instruction names what its function does not have";
    }
    uint32_t pops = th_pops_of(self->module, step.opcode, step.operand);
    if (pops > self->depth) {
        return "stack underflow: the instruction pops more than was pushed";
    }
    self->depth += th_facts_of[step.opcode].pushes - pops;
    if (self->depth > th_depth_of(self->function)) {
        return bad_table;
    }
    self->has_ended = th_has(step.opcode, TH_ENDS);
    return th_is(step.opcode, TH_ANY_JUMP) ? check_jump(self, step) : NULL;
}

static const char *check_op(verifier *self, const th_op *op) {
    const char *refusal = NULL;
    if (op->count == 0) {
        self->depth = (uint32_t)op->steps[0].operand;
        refusal =
            !self->has_ended || self->depth > th_depth_of(self->function) ? bad_meeting : NULL;
    } else {
        refusal = meet(self, self->offset, self->depth);
    }
    for (uint32_t i = 0; refusal == NULL && i < op->count; i++) {
        refusal = check_step(self, op, op->steps[i]);
    }
    for (uint32_t inside = op->count != 0; refusal == NULL && inside < op->size; inside++) {
        uint32_t index = self->offset + inside - self->window;
        refusal = index < self->cleared && self->marks[index] != 0 ? bad_target : NULL;
    }
    return refusal;
}

// Leaves `offset` at the op that is refused, or at the function's last.
// Inlined, it runs its caller out of registers, and a player grows.
__attribute__((noinline)) static const char *check_window(verifier *self) {
    self->cleared = self->offset = self->body_start = self->furthest = self->depth = 0;
    self->array_count = self->array_bytes = 0;
    self->has_ended = false;
    for (th_op op;; self->offset += op.size) {
        if (!th_op_at(self->module, th_address_after(self->function->start, self->offset), &op)) {
            return "the code holds something that is no instruction";
        }
        const char *refusal = check_op(self, &op);
        if (refusal != NULL) {
            return refusal;
        }
        if (op.steps[0].opcode == TH_OP_END_FUNCTION) {
            return self->furthest > self->offset ? bad_target : NULL;
        }
    }
}

void th_need_frame(th_needs *needs, const th_function *function, uint32_t parameters) {
    uint32_t values = parameters + th_locals_of(function) + th_depth_of(function);
    needs->frame_values = values > needs->frame_values ? values : needs->frame_values;
    if (th_depth_of(function) > needs->depth) {
        needs->depth = (uint8_t)th_depth_of(function);
    }
}

static const char *check_function(verifier *self, uint32_t parameters) {
    th_needs *needs = &self->module->needs;
    const char *refusal = NULL;
    self->locals = parameters + th_locals_of(self->function);
    for (self->window = 0; refusal == NULL && (self->window == 0 || self->window <= self->offset);
         self->window += self->window_size) {
        refusal = check_window(self);
    }
    th_need_frame(needs, self->function, parameters);
    needs->local_array_bytes = th_add_array_bytes(needs->local_array_bytes, self->array_bytes);
    return refusal;
}

static bool is_passed(th_type type) {
    return type == TH_INTEGER || type == TH_REAL;
}

static bool lies_in_code(const th_module *module, const th_function *function) {
    return th_part_of(function->start) < TH_PART_COUNT &&
           th_offset_of(function->start) < module->parts[th_part_of(function->start)].code_size;
}

static bool has_signature(const th_module *module, const th_function *function) {
    uint32_t offset = th_offset_of(function->start);
    if (!lies_in_code(module, function) || offset < 2 ||
        offset - 2 < th_code_at(module, function->start)[-1]) {
        return false;
    }
    th_signature signature = th_signature_before(th_code_at(module, function->start));
    bool is_right = is_passed(signature.result);
    for (uint32_t i = 0; i < signature.count; i++) {
        is_right &= is_passed(signature.parameters[i]);
    }
    return is_right;
}

// Global arrays lie one after another.
static bool has_tables(th_module *module) {
    uint32_t *bytes = &module->needs.array_bytes;
    bool is_right = lies_in_code(module, &module->main) && th_locals_of(&module->main) == 0;
    for (uint32_t i = 0; i < module->array_count; i++) {
        const th_array_row *array = &module->arrays[i];
        is_right &= array->length <= TH_OPERAND_MAX &&
                    th_array_kind(array) <= (TH_ARRAY_OF_BYTES | TH_ARRAY_IS_LOCAL);
        if (is_right && (th_array_kind(array) & TH_ARRAY_IS_LOCAL) == 0) {
            is_right = th_array_offset(array) == *bytes;
            *bytes = th_add_array_bytes(*bytes, th_array_bytes(array));
        }
    }
    for (uint32_t i = 0; i < module->function_count; i++) {
        is_right &= has_signature(module, &module->functions[i]);
    }
    return is_right && *bytes <= TH_MAX_ARRAY_BYTES;
}

th_status th_verify(th_module *module, th_scratch room, th_error *error) {
    if (room.size < TH_LEAST_VERIFIER_ROOM) {
        return th_fail_no_memory(error, (th_place){0, 0});
    }
    size_t marks = room.size / sizeof(uint16_t);
    verifier self = {.module = module,
                     .marks = (uint16_t *)room.start,
                     .window_size = marks < INT32_MAX / 2 ? (uint32_t)marks : INT32_MAX / 2};
    module->needs = (th_needs){.variables = module->needs.variables};
    const char *refusal = has_tables(module) ? NULL : bad_table;
    uint32_t line = 0;

    // No two functions share code, so that the work is in proportion to its size.
    for (th_address end = 0; refusal == NULL && self.number <= module->function_count;
         self.number++) {
        self.function = th_function_at(module, self.number);
        th_address start = self.function->start;
        bool is_main = self.function == &module->main;
        refusal = th_part_of(start) < th_part_of(end) ||
                          (th_part_of(start) == th_part_of(end) && start < end)
                      ? bad_table
                      : check_function(&self, is_main ? 0 : th_parameters_of(module, self.number));
        end = th_address_after(start, self.offset + 1);
        line = refusal != NULL ? th_line_at(module, th_address_after(start, self.offset)) : 0;
    }
    return refusal == NULL ? TH_OK : th_fail_at(error, TH_BAD_CODE, line, refusal);
}
