// Reading a function from its start gives the stack at every op, since code that no op runs into
// states its depth. What is left is that each jump lands on an op with the same stack. For that, a
// window of marks covers some of the function's bytes, and moves on until it has covered all.
//
// Each reference that is pushed gets the next serial number. Nothing under it can change while it
// is there. So the depth and the serial of the topmost reference say all about a stack.
#include "module/verify.h"

#include "base/small.h"
#include "module/initial.h"

enum {
    SERIAL = 1 << 9,       // its unit, in a mark or in an entry of the stack
    IS_REFERENCE = 1 << 4, // beside a kind
    TEXT = TH_ARRAY_OF_BYTES | TH_ARRAY_IS_READ_ONLY | IS_REFERENCE,
};

#define NO_OP UINT32_MAX // the mark of a byte at which no op starts

static const char bad_table[] = "the module's tables do not fit its code";
static const char bad_meeting[] = "two paths meet with different stack depths";
static const char bad_type[] = "a value or a reference is of the wrong kind";
static const char bad_target[] = "the jump leads outside the code";
static const char needs_reals[] = "the module needs reals, and this build has none";

// What each reading of a function finds out afresh.
typedef struct {
    bool has_ended;      // nothing runs into the next op
    uint32_t offset;     // of the op, in the function
    uint32_t body_start; // after the function's arrays
    uint32_t furthest;   // target
    uint32_t depth;
    uint32_t serial;
    uint32_t cleared; // marks so far
    uint32_t first_array;
    uint32_t array_count;
    uint32_t array_bytes;
    uint32_t gotos_due;   // of a switch
    uint32_t goto_size;   // of those so far, or 0
    const th_type *shape; // the bytes of the last reference, if load_text pushed it; or null
    uint32_t shape_length;
} reading;

typedef struct {
    reading now;
    th_module *module;

    // From 1 up to the depth: the serial of the topmost reference so far, and in the entry of a
    // reference's address also its kind.
    uint32_t *stack;

    // The serial, plus 1 + the depth, at an offset: of the op there, or of a jump that waits for
    // it.
    uint32_t *marks;
    uint32_t window_size;
    uint32_t window; // the offset of the first mark

    uint32_t number; // of the function
    th_function function;
    const uint8_t *code;
    uint32_t code_size; // up to the end of its part
    th_signature signature;
    th_op op;
} verifier;

static bool is_in_main(const verifier *self) {
    return self->number == self->module->function_count;
}

static uint32_t serial_on_top(const verifier *self) {
    return self->stack[self->now.depth] / SERIAL * SERIAL;
}

static uint32_t mark_of_stack(const verifier *self) {
    return serial_on_top(self) + self->now.depth + 1;
}

// A mark that is clear takes the new one. Outside the window, anything goes.
static const char *meet(verifier *self, uint32_t offset, uint32_t mark) {
    uint32_t index = offset - self->window;
    if (index >= self->window_size) {
        return NULL;
    }
    uint32_t *marks = self->marks;
    while (self->now.cleared <= index) {
        marks[self->now.cleared++] = 0;
    }
    uint32_t old = marks[index];
    marks[index] = mark;
    return old == 0 || old == mark         ? NULL
           : old == NO_OP || mark == NO_OP ? bad_target
           : (old - mark) % SERIAL != 0    ? bad_meeting
                                           : bad_type;
}

static const char *check_jump(verifier *self, const th_step *jump) {
    reading *now = &self->now;
    uint32_t target = now->offset + (uint32_t)jump->operand;
    uint32_t mark = mark_of_stack(self);
    if (target < now->body_start || target >= self->code_size) {
        return bad_target;
    }
    if (th_has(jump->opcode, TH_KEEPS)) {
        if (target <= now->offset) {
            return "and_then and or_else jump forward only";
        }
        mark++;
    }
    if (target > now->furthest) {
        now->furthest = target;
    }
    return meet(self, target, mark);
}

// A function's arrays are rows in a run, each right after the one before, in the frame too.
static bool reserves_next_array(verifier *self, uint32_t number) {
    reading *now = &self->now;
    const th_array_row *array = &self->module->arrays[number];
    if (now->array_count == 0) {
        now->first_array = number;
    }
    if (now->offset != now->body_start || is_in_main(self) ||
        number != now->first_array + now->array_count++ ||
        (th_array_kind(array) & TH_ARRAY_IS_LOCAL) == 0 ||
        th_array_offset(array) != now->array_bytes) {
        return false;
    }
    now->body_start += self->op.size;
    now->array_bytes += th_array_bytes(array);
    return now->array_bytes <= TH_MAX_ARRAY_BYTES;
}

// Gives the kind that a reference to it has, or 0 if the function has no such array.
static uint32_t find_array(const verifier *self, int32_t array) {
    uint32_t kind = 0;
    if (th_is_passed(array)) {
        uint32_t local = th_local_of_passed(array);
        const th_type *types = self->signature.parameters;
        if (local >= self->signature.count || types[local] != TH_LENGTH) {
            return 0;
        }
        kind = th_kind_of(types[local + 1]);
        if ((kind & ~TH_ARRAY_IS_READ_ONLY) != th_kind_of_passed(array)) {
            return 0;
        }
        kind |= TH_ARRAY_IS_LOCAL; // or may be
    } else {
        if ((uint32_t)array >= self->module->array_count) {
            return 0;
        }
        kind = th_array_kind(&self->module->arrays[array]);
        if ((self->op.array_kind != kind && self->op.array_kind != TH_ANY_KIND) ||
            ((kind & TH_ARRAY_IS_LOCAL) != 0 &&
             (uint32_t)array - self->now.first_array >= self->now.array_count)) {
            return 0;
        }
    }
    return kind | IS_REFERENCE;
}

static bool is_number(th_type type) {
    return type == TH_INTEGER || type == TH_REAL;
}

// 0 if the function has no such operand. For an array or a text, the kind of a reference to it.
static uint32_t find_operand(verifier *self, const th_step *step) {
    th_module *module = self->module;
    uint32_t number = (uint32_t)step->operand;
    switch (th_facts_of[step->opcode].operand) {
    case TH_OPERAND_VARIABLE:
        return number < module->needs.variables;
    case TH_OPERAND_LOCAL:
        return number < self->signature.count
                   ? is_number(self->signature.parameters[number])
                   : number - self->signature.count < th_locals_of(&self->function);
    case TH_OPERAND_BUILTIN:
        return th_row_of_builtin(step->opcode, step->operand) < module->import_count;
    case TH_OPERAND_FUNCTION:
        if (number > self->number) {
            module->needs.calls_forward = true;
        }
        return number < module->function_count;
    case TH_OPERAND_COUNT:
        return number < module->array_count && reserves_next_array(self, number);
    case TH_OPERAND_ARRAY:
        return find_array(self, step->operand);
    default:
        return step->opcode == TH_OP_RETURN && is_in_main(self) ? 0 : TEXT;
    }
}

typedef enum { OF_BUILTIN, OF_FUNCTION, OF_SHAPE } letters_source;

// Pops what the letters stand for, the last first. A writable array will do for a read-only one.
// A function's own will do for any but a global string.
static const char *pop(verifier *self, const th_type *letters, uint32_t count,
                       letters_source source) {
    uint32_t *depth = &self->now.depth;
    while (count-- > 0) {
        th_type type = letters != NULL ? letters[count] : TH_INTEGER;
        if (!TH_REALS && source == OF_SHAPE && (type == TH_REAL || type == 'f')) {
            return needs_reals;
        }
        if (*depth == 0) {
            return bad_type;
        }
        uint32_t given = self->stack[(*depth)--] % SERIAL;
        uint32_t wanted = 0;
        if (th_is_array(type)) {
            wanted = source == OF_SHAPE ? TEXT : th_kind_of(type) | IS_REFERENCE;
            wanted |= type != TH_GLOBAL_STRING ? TH_ARRAY_IS_LOCAL : 0;
            given |= wanted & (TH_ARRAY_IS_READ_ONLY | TH_ARRAY_IS_LOCAL);
            count -= source == OF_FUNCTION; // its length has a letter too
            (*depth)--;
        }
        if (given != wanted) {
            return bad_type;
        }
    }
    return NULL;
}

// The shape lies on top, and has a letter for each item under it.
static const char *pop_items(verifier *self) {
    reading *now = &self->now;
    if (now->shape == NULL || self->stack[now->depth] != now->serial + TEXT) {
        return bad_type;
    }
    now->depth -= 2;
    return pop(self, now->shape, now->shape_length, OF_SHAPE);
}

// The instruction must find what it takes, and that must be as many values as an engine pops.
// Inlined, it runs its caller out of registers, and a player grows.
__attribute__((noinline)) static const char *pop_operands(verifier *self, const th_step *step) {
    const th_module *module = self->module;
    th_signature takes = {NULL, th_facts_of[step->opcode].pops, 0};
    if (step->opcode == TH_OP_CALL) {
        takes = th_signature_of(module, (uint32_t)step->operand);
    } else if (th_is(step->opcode, TH_CLASS_BUILTIN)) {
        takes =
            th_builtin_signature(module->imports[th_row_of_builtin(step->opcode, step->operand)]);
    }
    uint32_t pops = step->opcode == TH_OP_BUILTIN_LONG ? (uint8_t)step->operand : takes.count;
    if (pops > self->now.depth) {
        return "stack underflow: more is popped than was pushed";
    }
    uint32_t depth = self->now.depth - pops;
    const char *refusal = NULL;
    if (TH_FULL_PROG && takes.count != 0 && th_type_in(takes, takes.count - 1) == TH_ITEMS) {
        takes.count--;
        refusal = pop_items(self);
    }
    if (refusal == NULL) {
        refusal = pop(self, takes.parameters, takes.count,
                      step->opcode == TH_OP_CALL ? OF_FUNCTION : OF_BUILTIN);
    }
    return refusal == NULL && self->now.depth != depth ? bad_type : refusal;
}

// For the reference whose two values have just been pushed. False if the serials have run out.
static bool note_reference(verifier *self, const th_step *step, uint32_t kind) {
    reading *now = &self->now;
    now->shape = NULL;
    if (step->opcode == TH_OP_LOAD_TEXT) {
        now->shape_length = (uint32_t)step->operand;
        now->shape = self->code + now->offset + self->op.size - now->shape_length;
    } else if (step->opcode == TH_OP_SLICE) {
        kind &= ~(uint32_t)TH_ARRAY_IS_STRING;
    }
    now->serial += SERIAL;
    self->stack[now->depth] = now->serial + kind;
    return now->serial != 0;
}

static bool push_integers(verifier *self, uint32_t count) {
    for (; count > 0; count--) {
        if (self->now.depth == th_depth_of(&self->function)) {
            return false;
        }
        uint32_t serial = serial_on_top(self);
        self->stack[++self->now.depth] = serial;
    }
    return true;
}

static const char *check_step(verifier *self, const th_step *step) {
    th_opcode opcode = step->opcode;
    if (!TH_REALS && th_is_for_reals(opcode)) {
        return needs_reals;
    }
    uint32_t kind = find_operand(self, step);
    if (kind == 0) {
        return "an instruction names what its function lacks";
    }
    const char *refusal = pop_operands(self, step);
    if (refusal != NULL) {
        return refusal;
    }
    if (opcode == TH_OP_STORE_ITEM && (kind & TH_ARRAY_IS_READ_ONLY) != 0) {
        return bad_type;
    }
    if (!push_integers(self, th_facts_of[opcode].pushes) ||
        (th_is(opcode, TH_CLASS_REFERENCE) && !note_reference(self, step, kind))) {
        return bad_table;
    }
    if (opcode == TH_OP_SWITCH) {
        self->now.gotos_due = (uint32_t)step->operand + 1;
        self->now.goto_size = 0;
    }
    self->now.has_ended = th_has(opcode, TH_ENDS);
    return th_is(opcode, TH_ANY_JUMP) ? check_jump(self, step) : NULL;
}

// The direct engine finds a switch's goto by multiplying.
static bool goes_on_with_switch(reading *now, const th_op *op) {
    if (op->steps[0].opcode != TH_OP_GOTO || (now->goto_size != 0 && now->goto_size != op->size)) {
        return false;
    }
    now->gotos_due--;
    now->goto_size = op->size;
    return true;
}

static const char *check_op(verifier *self) {
    reading *now = &self->now;
    const th_op *op = &self->op;
    if (now->gotos_due != 0 && !goes_on_with_switch(now, op)) {
        return "a switch needs its gotos after it";
    }
    uint32_t mark = mark_of_stack(self);
    if (op->count == 0) {
        mark = NO_OP;
        now->depth = 0;
        if (!now->has_ended || !push_integers(self, (uint32_t)op->steps[0].operand)) {
            return bad_meeting;
        }
    }
    const char *refusal = NULL;
    for (uint32_t i = 0; refusal == NULL && i < op->size; i++, mark = NO_OP) {
        refusal = meet(self, now->offset + i, mark);
    }
    for (uint32_t i = 0; refusal == NULL && i < op->count; i++) {
        refusal = check_step(self, &op->steps[i]);
    }
    return refusal;
}

// Leaves `offset` at the op that is refused, or at the function's last.
static const char *check_window(verifier *self) {
    reading *now = &self->now;
    th_clear(now, sizeof *now);
    for (;; now->offset += self->op.size) {
        if (!th_decode(self->code + now->offset, self->code_size - now->offset, &self->op)) {
            return "the code holds something that is no instruction";
        }
        const char *refusal = check_op(self);
        if (refusal != NULL) {
            return refusal;
        }
        if (self->op.steps[0].opcode == TH_OP_END_FUNCTION) {
            return now->furthest > now->offset ? bad_target : NULL;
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
    self->window = 0;
    do {
        const char *refusal = check_window(self);
        if (refusal != NULL) {
            return refusal;
        }
        self->window += self->window_size;
    } while (self->window <= self->now.offset);
    th_need_frame(needs, &self->function, self->signature.count);
    needs->local_array_bytes = th_add_array_bytes(needs->local_array_bytes, self->now.array_bytes);
    return NULL;
}

// How many bytes its part has from there on. 0 or less if it lies outside the code.
static int32_t bytes_from(const th_module *module, th_address address) {
    return th_part_of(address) < TH_PART_COUNT
               ? (int32_t)(module->parts[th_part_of(address)].code_size - th_offset_of(address))
               : -1;
}

static bool has_signature(const th_module *module, const th_function *function) {
    uint32_t offset = th_offset_of(function->start);
    if (bytes_from(module, function->start) <= 0 || offset < 2) {
        return false;
    }
    const uint8_t *code = th_code_at(module, function->start);
    if (offset - 2 < code[-1]) {
        return false;
    }
    // The result's type comes last, and is no array's.
    for (const th_type *type = th_signature_before(code).parameters; type < code - 1; type++) {
        if (TH_FULL_PROG && *type == TH_LENGTH ? ++type >= code - 2 || !th_is_known_array(*type)
                                               : !is_number(*type)) {
            return false;
        }
    }
    return true;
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
    uint32_t size = th_array_bytes(array);
    if (array->length > TH_OPERAND_MAX || !is_known_kind(kind)) {
        return false;
    }
    if (TH_FULL_PROG && (kind & TH_ARRAY_IS_READ_ONLY) != 0) {
        return th_offset_of(offset) % sizeof(uint32_t) == 0 &&
               bytes_from(module, offset) >= (int32_t)size;
    }
    if ((kind & TH_ARRAY_IS_LOCAL) != 0) {
        return true;
    }
    if (offset != *bytes) {
        return false;
    }
    *bytes += size;
    return *bytes <= TH_MAX_ARRAY_BYTES;
}

static bool has_tables(th_module *module) {
    for (uint32_t i = 0; i < module->array_count; i++) {
        if (!has_array(module, &module->arrays[i])) {
            return false;
        }
    }
    for (uint32_t i = 0; i < module->function_count; i++) {
        if (!has_signature(module, &module->functions[i])) {
            return false;
        }
    }
    return bytes_from(module, module->main.start) > 0 && th_locals_of(&module->main) == 0 &&
           (!TH_FULL_PROG || th_initial_values_fit(module));
}

// The stack takes the start of the room, and the marks the rest. False if they get too little.
static bool start_function(verifier *self, size_t words) {
    enum { LEAST_MARKS = 4 };
    const th_module *module = self->module;
    self->function = *th_function_at(module, self->number);
    self->code = th_code_at(module, self->function.start);
    self->code_size = (uint32_t)bytes_from(module, self->function.start);
    self->signature.count = 0;
    if (!is_in_main(self)) {
        self->signature = th_signature_of(module, self->number);
    }
    size_t entries = th_depth_of(&self->function) + 1;
    if (words < entries + LEAST_MARKS) {
        return false;
    }
    self->stack[0] = 0;
    self->marks = self->stack + entries;
    self->window_size = (uint32_t)(sizeof words == sizeof(uint32_t) || words < INT32_MAX / 2
                                       ? words - entries
                                       : INT32_MAX / 2 - entries);
    return true;
}

th_status th_verify(th_module *module, th_scratch room, th_error *error) {
    uint32_t variables = module->needs.variables;
    th_clear(&module->needs, sizeof module->needs);
    module->needs.variables = variables;
    if (!has_tables(module)) {
        return th_fail_at(error, TH_BAD_CODE, 0, bad_table);
    }
    verifier self;
    self.module = module;
    self.stack = (uint32_t *)room.start;

    // The functions together are no longer than the code, so the work is in proportion to its size.
    const th_part *parts = module->parts;
    uint32_t unread = parts[TH_PART_IMAGE].code_size + parts[TH_PART_KEPT].code_size +
                      parts[TH_PART_MAIN].code_size;
    for (self.number = 0; self.number <= module->function_count; self.number++) {
        if (!start_function(&self, room.size / sizeof(uint32_t))) {
            return TH_NO_MEMORY;
        }
        const char *refusal = check_function(&self);
        if (refusal != NULL || self.now.offset >= unread) {
            th_address address = th_address_after(self.function.start, self.now.offset);
            return th_fail_at(error, TH_BAD_CODE, th_line_at(module, address),
                              refusal != NULL ? refusal : bad_table);
        }
        unread -= self.now.offset + 1;
    }
    return TH_OK;
}
