// Reading a function from its start gives the stack at every op, since code that no op runs into
// states its depth. What is left is that each jump lands on an op with the same stack. For that, a
// window of marks covers some of the function's bytes, and moves on until it has covered all.
//
// Each reference that is pushed gets the next serial number. Nothing under it can change while it
// is there. So the depth and the serial of the topmost reference say all about a stack.
#include "module/verify.h"

#include "module/initial.h"

enum {
    SERIAL = 1 << 9,                  // its unit, in a mark or in an entry of the stack
    IS_REFERENCE = TH_ARRAY_IS_LOCAL, // beside a kind; no reference needs that bit
};

static const char bad_table[] = "the module's tables do not fit its code";
static const char bad_meeting[] = "two paths meet with stacks of different depths";
static const char bad_type[] = "a value or a reference is of the wrong kind";
static const char bad_target[] = "the jump leads outside the code";

typedef struct {
    th_module *module;

    // From 1 up to the depth: the serial of the topmost reference so far, and in the entry of a
    // reference's address also its kind.
    uint32_t *stack;
    uint32_t serial;
    th_signature shape; // the bytes of the last reference, if load_text pushed it; or null

    // The serial, plus 1 + the depth, at an offset: of the op there, or of a jump that waits for
    // it.
    uint32_t *marks;
    uint32_t window_size;
    uint32_t window;  // the offset of the first mark
    uint32_t cleared; // marks so far

    uint32_t number; // of the function
    const th_function *function;
    th_signature signature;
    uint32_t first_array;
    uint32_t array_count;
    uint32_t array_bytes;

    uint32_t offset;     // of the op, in the function
    uint32_t body_start; // after the function's arrays
    uint32_t furthest;   // target
    uint32_t depth;
    bool has_ended;     // nothing runs into the next op
    uint32_t gotos_due; // of a switch
    uint32_t goto_size; // of those so far, or 0
} verifier;

static uint32_t serial_on_top(const verifier *self) {
    return self->stack[self->depth] & ~(SERIAL - 1U);
}

// A mark that is clear takes the stack, unless its offset has been passed. Outside the window,
// anything goes. `kept` is 1 if an integer that has been popped stays.
static const char *meet(verifier *self, uint32_t offset, uint32_t kept) {
    uint32_t index = offset - self->window;
    if (index >= self->window_size) {
        return NULL;
    }
    while (self->cleared <= index) {
        self->marks[self->cleared++] = 0;
    }
    uint32_t *mark = &self->marks[index];
    uint32_t stack = serial_on_top(self) + self->depth + kept + 1;
    if (*mark == 0 && offset >= self->offset) {
        *mark = stack;
    }
    return *mark == stack                  ? NULL
           : *mark == 0                    ? bad_target
           : (*mark - stack) % SERIAL != 0 ? bad_meeting
                                           : bad_type;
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
    return meet(self, target, keeps);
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

// Gives the kind that a reference to it has, or 0 if the function has no such array.
static uint32_t find_array(const verifier *self, const th_op *op, int32_t array) {
    const th_module *module = self->module;
    if (th_is_passed(array)) {
        uint32_t local = th_local_of_passed(array);
        if (local >= self->signature.count || self->signature.parameters[local] != TH_LENGTH) {
            return 0;
        }
        uint32_t kind = th_kind_of(self->signature.parameters[local + 1]);
        return (kind & ~TH_ARRAY_IS_READ_ONLY) == th_kind_of_passed(array) ? kind | IS_REFERENCE
                                                                           : 0;
    }
    if ((uint32_t)array >= module->array_count) {
        return 0;
    }
    uint32_t kind = th_array_kind(&module->arrays[array]);
    bool is_there = (op->array_kind == kind || op->array_kind == TH_ANY_KIND) &&
                    ((kind & TH_ARRAY_IS_LOCAL) == 0 ||
                     (uint32_t)array - self->first_array < self->array_count);
    return is_there ? kind | IS_REFERENCE : 0;
}

static bool is_number(th_type type) {
    return type == TH_INTEGER || type == TH_REAL;
}

static bool has_operand(verifier *self, const th_op *op, th_step step) {
    th_module *module = self->module;
    uint32_t number = (uint32_t)step.operand;
    switch (th_facts_of[step.opcode].operand) {
    case TH_OPERAND_VARIABLE:
        return number < module->needs.variables;
    case TH_OPERAND_LOCAL:
        return number < self->signature.count
                   ? is_number(self->signature.parameters[number])
                   : number - self->signature.count < th_locals_of(self->function);
    case TH_OPERAND_BUILTIN:
        return th_row_of_builtin(step.opcode, step.operand) < module->import_count;
    case TH_OPERAND_FUNCTION:
        module->needs.calls_forward |= number > self->number;
        return number < module->function_count;
    case TH_OPERAND_COUNT:
        return number < module->array_count && reserves_next_array(self, number, op->size);
    case TH_OPERAND_ARRAY:
        return find_array(self, op, step.operand) != 0;
    default:
        return step.opcode != TH_OP_RETURN || self->function != &module->main;
    }
}

// A writable array will do for a read-only one.
static bool pop(verifier *self, th_type type) {
    uint32_t wanted = th_is_array(type) ? th_kind_of(type) | IS_REFERENCE : 0;
    uint32_t given = self->stack[self->depth] % SERIAL;
    if (self->depth == 0 || (given != wanted && (given | TH_ARRAY_IS_READ_ONLY) != wanted)) {
        return false;
    }
    self->depth -= wanted != 0 ? 2 : 1;
    return true;
}

// The shape lies on top, and has a letter for each item under it.
static bool pop_items(verifier *self) {
    bool is_right =
        self->shape.parameters != NULL && serial_on_top(self) == self->serial && pop(self, TH_TEXT);
    for (uint32_t i = self->shape.count; is_right && i > 0;) {
        is_right = pop(self, th_is_array(self->shape.parameters[--i]) ? TH_TEXT : TH_INTEGER);
    }
    return is_right;
}

// Whether the instruction finds what it takes, and that is `pops` values in all.
static bool pop_operands(verifier *self, th_step step, uint32_t pops) {
    const th_module *module = self->module;
    uint32_t depth = self->depth - pops;
    bool is_call = step.opcode == TH_OP_CALL;
    th_signature takes = {NULL, pops, 0};
    if (is_call) {
        takes = th_signature_of(module, (uint32_t)step.operand);
    } else if (th_is(step.opcode, TH_CLASS_BUILTIN)) {
        takes = th_builtin_signature(module->imports[th_row_of_builtin(step.opcode, step.operand)]);
    }
    bool is_right = true;
    for (uint32_t i = takes.count; is_right && i > 0;) {
        th_type type = th_type_in(takes, --i);
        is_right =
            type == TH_ITEMS ? pop_items(self) : (is_call && type == TH_LENGTH) || pop(self, type);
    }
    return is_right && self->depth == depth;
}

// For the reference whose two values have just been pushed. False if the serials have run out.
static bool note_reference(verifier *self, const th_op *op, th_step step) {
    uint32_t kind = th_kind_of(TH_TEXT) | IS_REFERENCE;
    self->shape.parameters = NULL;
    if (step.opcode == TH_OP_LOAD_TEXT) {
        self->shape.count = (uint32_t)step.operand;
        self->shape.parameters = th_code_at(self->module, self->function->start) + self->offset +
                                 op->size - self->shape.count;
    } else {
        kind = find_array(self, op, step.operand);
        kind &= step.opcode == TH_OP_SLICE ? ~(uint32_t)TH_ARRAY_IS_STRING : kind;
    }
    self->serial += SERIAL;
    self->stack[self->depth] = self->serial + kind;
    return self->serial != 0;
}

// Pushes integers, up to that depth.
static bool push_up_to(verifier *self, uint32_t depth) {
    if (depth > th_depth_of(self->function)) {
        return false;
    }
    for (uint32_t serial = serial_on_top(self); self->depth < depth;) {
        self->stack[++self->depth] = serial;
    }
    return true;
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
    if (!pop_operands(self, step, pops) ||
        (step.opcode == TH_OP_STORE_ITEM &&
         (find_array(self, op, step.operand) & TH_ARRAY_IS_READ_ONLY) != 0)) {
        return bad_type;
    }
    if (!push_up_to(self, self->depth + th_facts_of[step.opcode].pushes) ||
        (th_is(step.opcode, TH_CLASS_REFERENCE) && !note_reference(self, op, step))) {
        return bad_table;
    }
    if (step.opcode == TH_OP_SWITCH) {
        self->gotos_due = (uint32_t)step.operand + 1;
        self->goto_size = 0;
    }
    self->has_ended = th_has(step.opcode, TH_ENDS);
    return th_is(step.opcode, TH_ANY_JUMP) ? check_jump(self, step) : NULL;
}

// The direct engine finds a switch's goto by multiplying.
static bool goes_on_with_switch(verifier *self, const th_op *op) {
    bool is_right = op->count != 0 && op->steps[0].opcode == TH_OP_GOTO &&
                    (self->goto_size == 0 || self->goto_size == op->size);
    self->gotos_due--;
    self->goto_size = op->size;
    return is_right;
}

static const char *check_op(verifier *self, const th_op *op) {
    const char *refusal = NULL;
    if (self->gotos_due != 0 && !goes_on_with_switch(self, op)) {
        return "a switch needs its gotos after it";
    }
    if (op->count == 0) {
        self->depth = 0;
        refusal = self->has_ended && push_up_to(self, (uint32_t)op->steps[0].operand) ? NULL
                                                                                      : bad_meeting;
    } else {
        refusal = meet(self, self->offset, 0);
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
    self->array_count = self->array_bytes = self->serial = self->stack[0] = 0;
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

static const char *check_function(verifier *self) {
    th_needs *needs = &self->module->needs;
    const char *refusal = NULL;
    for (self->window = 0; refusal == NULL && (self->window == 0 || self->window <= self->offset);
         self->window += self->window_size) {
        refusal = check_window(self);
    }
    th_need_frame(needs, self->function, self->signature.count);
    needs->local_array_bytes = th_add_array_bytes(needs->local_array_bytes, self->array_bytes);
    return refusal;
}

static bool lies_in_code(const th_module *module, th_address address, uint32_t size) {
    return th_part_of(address) < TH_PART_COUNT &&
           th_offset_of(address) + size <= module->parts[th_part_of(address)].code_size;
}

static bool has_signature(const th_module *module, const th_function *function) {
    uint32_t offset = th_offset_of(function->start);
    if (!lies_in_code(module, function->start, 1) || offset < 2 ||
        offset - 2 < th_code_at(module, function->start)[-1]) {
        return false;
    }
    th_signature signature = th_signature_before(th_code_at(module, function->start));
    bool is_right = is_number(signature.result);
    for (uint32_t i = 0; i < signature.count; i++) {
        const th_type *type = &signature.parameters[i];
        if (TH_FULL_PROG && *type == TH_LENGTH) { // if it is the last, the result follows it
            is_right &= th_is_known_array(type[1]);
            i++;
        } else {
            is_right &= is_number(*type);
        }
    }
    return is_right;
}

static bool is_known_kind(uint32_t kind) {
    enum { STRING = TH_ARRAY_IS_STRING | TH_ARRAY_OF_BYTES };
    return kind <=
               (TH_ARRAY_OF_BYTES | (TH_FULL_PROG ? TH_ARRAY_IS_READ_ONLY : TH_ARRAY_IS_LOCAL)) ||
           (TH_FULL_PROG && (kind & ~TH_ARRAY_IS_LOCAL) == STRING);
}

// Global arrays lie one after another. Read-only ones lie in the code, aligned.
static bool has_array(th_module *module, const th_array_row *array) {
    uint32_t *bytes = &module->needs.array_bytes;
    uint32_t kind = th_array_kind(array);
    uint32_t offset = th_array_offset(array);
    if (array->length > TH_OPERAND_MAX || !is_known_kind(kind)) {
        return false;
    }
    if (TH_FULL_PROG && (kind & TH_ARRAY_IS_READ_ONLY) != 0) {
        return th_offset_of(offset) % sizeof(uint32_t) == 0 &&
               lies_in_code(module, offset, th_array_bytes(array));
    }
    if ((kind & TH_ARRAY_IS_LOCAL) != 0) {
        return true;
    }
    bool is_next = offset == *bytes;
    *bytes = th_add_array_bytes(*bytes, th_array_bytes(array));
    return is_next && *bytes <= TH_MAX_ARRAY_BYTES;
}

static bool has_tables(th_module *module) {
    bool is_right = lies_in_code(module, module->main.start, 1) && th_locals_of(&module->main) == 0;
    for (uint32_t i = 0; i < module->array_count; i++) {
        is_right &= has_array(module, &module->arrays[i]);
    }
    for (uint32_t i = 0; i < module->function_count; i++) {
        is_right &= has_signature(module, &module->functions[i]);
    }
    return is_right && (!TH_FULL_PROG || th_initial_values_fit(module));
}

// The stack takes the start of the room, and the marks the rest. False if they get too little.
static bool share_room(verifier *self, th_scratch room) {
    enum { LEAST_MARKS = 4 };
    size_t words = room.size / sizeof(uint32_t);
    size_t entries = th_depth_of(self->function) + 1;
    if (words < entries + LEAST_MARKS) {
        return false;
    }
    self->marks = self->stack + entries;
    self->window_size =
        (uint32_t)(words - entries < INT32_MAX / 2 ? words - entries : INT32_MAX / 2);
    return true;
}

th_status th_verify(th_module *module, th_scratch room, th_error *error) {
    verifier self = {.module = module, .stack = (uint32_t *)room.start};
    module->needs = (th_needs){.variables = module->needs.variables};
    if (!has_tables(module)) {
        return th_fail_at(error, TH_BAD_CODE, 0, bad_table);
    }

    // The functions together are no longer than the code, so the work is in proportion to its size.
    const th_part *parts = module->parts;
    uint32_t unread = parts[TH_PART_IMAGE].code_size + parts[TH_PART_KEPT].code_size +
                      parts[TH_PART_MAIN].code_size;
    for (; self.number <= module->function_count; self.number++) {
        self.function = th_function_at(module, self.number);
        self.signature.count = 0;
        if (self.function != &module->main) {
            self.signature = th_signature_of(module, self.number);
        }
        if (!share_room(&self, room)) {
            return th_fail_no_memory(error, (th_place){0, 0});
        }
        const char *refusal = check_function(&self);
        if (refusal != NULL || self.offset >= unread) {
            th_address address = th_address_after(self.function->start, self.offset);
            return th_fail_at(error, TH_BAD_CODE, th_line_at(module, address),
                              refusal != NULL ? refusal : bad_table);
        }
        unread -= self.offset + 1;
    }
    return TH_OK;
}
