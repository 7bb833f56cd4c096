// Code generation: each instruction in turn, as stack_plan.c has planned.
#include "phases/stack_code.h"

#include "phases/stack_plan.h"

// A switch whose first case is this near to 0 gets more entries, and needs no subtraction.
enum { MOST_LEADING_ENTRIES = 4 };

// Where a local or a temporary is kept.
typedef struct {
    uint32_t slot;      // from 1
    uint32_t uses_left; // before a temporary's slot is free again; NOWHERE if it never is
} home;

typedef struct {
    tac_program *program;
    stack_code out;
    uint32_t *places;        // of each global scalar its number, and of each array its operand
    uint32_t first_function; // the label of function 0
    uint32_t global_count;
    uint32_t line;

    // Of the function at hand.
    pool *scratch;
    const tac_function *function;
    int32_t function_label; // or -1
    stack_plan plan;
    home *homes;
    number_list free_slots;
    uint32_t slot_count;
    uint32_t first_loop_label; // each counted loop has two: its way in, and its way out
} generator;

static void put_with_depth(generator *self, unsigned opcode, uint32_t operand, uint32_t depth) {
    VECTOR_PUSH(self->program->memory, &self->out.instructions,
                (stack_instruction){(uint8_t)opcode, (uint8_t)depth, .operand = (int32_t)operand,
                                    .line = self->line});
}

static void put(generator *self, th_opcode opcode, uint32_t operand) {
    put_with_depth(self, opcode, operand, 0);
}

static uint32_t new_labels(generator *self, size_t count) {
    self->out.label_count += (uint32_t)count;
    return self->out.label_count - (uint32_t)count;
}

static void add_name(generator *self, th_operand_kind kind, uint32_t operand, const char *name,
                     declaration declared) {
    VECTOR_PUSH(self->program->memory, &self->out.names,
                (storage_name){kind, (int32_t)operand, self->function_label, name});
    VECTOR_PUSH(self->program->memory, &self->out.declarations, declared);
}

static void name_variable(generator *self, th_operand_kind kind, uint32_t operand,
                          const tac_variable *variable) {
    add_name(self, kind, operand, variable->name,
             (declaration){variable->declared_name, type_of_variable(variable)});
}

// Variables

// The main block has no frame, so its temporaries are variables after the globals.
static bool has_frame(const generator *self) {
    return self->function_label >= 0;
}

static void give_own_slot(generator *self, const tac_variable *variable, home *place) {
    name_variable(self, has_frame(self) ? TH_OPERAND_LOCAL : TH_OPERAND_VARIABLE, self->slot_count,
                  variable);
    *place = (home){++self->slot_count, NOWHERE};
}

static void load(generator *self, tac_operand operand) {
    const tac_variable *variable = variable_at(self->program, variable_in(operand));
    if (is_constant(operand)) {
        put(self, operand.kind == OPERAND_REAL ? TH_OP_LOAD_REAL : TH_OP_LOAD_INT,
            (uint32_t)operand.value);
    } else if (measured_by(self->program, operand) != NO_VARIABLE) {
        put(self, TH_OP_LENGTH, self->places[variable->partner]);
    } else if (variable->class == VARIABLE_GLOBAL) {
        put(self, TH_OP_LOAD_VAR, self->places[variable_in(operand)]);
    } else {
        home *place = &self->homes[variable->number];
        if (place->slot == 0) {
            give_own_slot(self, variable, place);
        }
        put(self, has_frame(self) ? TH_OP_LOAD_LOCAL : TH_OP_LOAD_VAR, place->slot - 1);
        if (place->uses_left != NOWHERE && --place->uses_left == 0) {
            VECTOR_PUSH(self->scratch, &self->free_slots, place->slot);
        }
    }
}

static void store(generator *self, uint32_t result, planned_step step) {
    const tac_variable *variable = variable_at(self->program, result);
    home *place = &self->homes[variable->number];
    if (result == NO_VARIABLE || step.uses == 0) {
        put(self, TH_OP_POP, 0);
        return;
    }
    if (variable->class == VARIABLE_GLOBAL) {
        put(self, TH_OP_STORE, self->places[result]);
        return;
    }
    if (step.uses != NOWHERE && variable->class == VARIABLE_TEMPORARY) {
        number_list *spare = &self->free_slots;
        *place =
            (home){spare->count ? spare->items[--spare->count] : ++self->slot_count, step.uses};
    } else if (place->slot == 0) {
        give_own_slot(self, variable, place);
    }
    put(self, has_frame(self) ? TH_OP_STORE_LOCAL : TH_OP_STORE, place->slot - 1);
}

// Jumps

static const tac_loop *counted_loop_at(const generator *self, uint32_t position) {
    uint32_t loop = self->plan.counted.innermost[position];
    return loop != NOWHERE ? &self->plan.counted.loops.items[loop] : NULL;
}

static uint32_t way_in(const generator *self, const tac_loop *loop) {
    return self->first_loop_label + 2 * (uint32_t)(loop - self->plan.counted.loops.items);
}

static uint32_t way_out(const generator *self, const tac_loop *loop) {
    return way_in(self, loop) + 1;
}

static uint32_t depth_at(const generator *self, uint32_t position) {
    return loop_depth_at(&self->plan.counted, position) + self->plan.pushes[position].words;
}

static void load_limit(generator *self, const tac_loop *loop) {
    measured_limit limit = self->plan.limits[loop - self->plan.counted.loops.items];
    if (limit.array == NO_VARIABLE) {
        load(self, self->function->code.items[loop->end - 1].right);
        return;
    }
    put(self, TH_OP_LENGTH, self->places[limit.array]);
    if (limit.sum.kind != TAC_NOTHING) {
        load(self, limit.sum.right);
        put(self, limit.sum.op, 0);
    }
}

static void put_label(generator *self, uint32_t position) {
    const tac_loop *loop = counted_loop_at(self, position);
    if (loop != NULL && loop->header == position) {
        put_with_depth(self, STACK_LABEL, way_in(self, loop), loop->depth - 1);
        load_limit(self, loop);
    }
    put_with_depth(self, STACK_LABEL, self->function->code.items[position].subject,
                   depth_at(self, position));
}

static void put_count(generator *self, const tac_loop *loop) {
    const tac_instruction *test = &self->function->code.items[loop->end - 1];
    load(self, test->left);
    put(self, test->op == TH_OP_LE ? TH_OP_FOR_UP : TH_OP_FOR_DOWN, test->subject);
    put_with_depth(self, STACK_LABEL, way_out(self, loop), loop->depth);
    put(self, TH_OP_POP, 0);
}

// Gives the label to jump to, and how many limits of counted loops must be dropped first.
static uint32_t route(const generator *self, uint32_t position, uint32_t *drops) {
    uint32_t label = self->function->code.items[position].subject;
    uint32_t target = label_at(self->program, label)->position;
    const tac_loop *here = counted_loop_at(self, position);
    const tac_loop *there = counted_loop_at(self, target);
    if (here != NULL && target == here->end) {
        *drops = 0;
        return way_out(self, here);
    }
    bool enters = there != NULL && !loop_holds(there, position);
    *drops = (here != NULL ? here->depth : 0) + enters - (there != NULL ? there->depth : 0);
    return enters ? way_in(self, there) : label;
}

static void put_branch(generator *self, const tac_instruction *test, bool truth, uint32_t label) {
    if (test->op != TH_OP_BOOL) {
        put(self, test->op, 0);
    }
    if (truth != test->is_negated) {
        put(self, TH_OP_NOT, 0);
    }
    put(self, TH_OP_JMP_FALSE, label);
}

static void put_goto(generator *self, uint32_t label, uint32_t drops) {
    for (; drops > 0; drops--) {
        put(self, TH_OP_POP, 0);
    }
    put(self, TH_OP_GOTO, label);
}

static void put_jump(generator *self, uint32_t position) {
    const tac_instruction *jump = &self->function->code.items[position];
    uint32_t drops = 0;
    uint32_t label = route(self, position, &drops);
    if (jump->kind == TAC_IF && drops == 0) {
        put_branch(self, jump, true, label);
        return;
    }
    uint32_t past = new_labels(self, 1);
    if (jump->kind == TAC_IF) {
        put_branch(self, jump, false, past);
    }
    put_goto(self, label, drops);
    put_with_depth(self, STACK_LABEL, past, depth_at(self, position));
}

// An entry is one goto. If the jump at `position` needs more, the entry leads to `detour`.
static void put_entry(generator *self, uint32_t position, uint32_t detour) {
    uint32_t drops = 0;
    bool jumps = position < self->function->code.count &&
                 (self->function->code.items[position].kind == TAC_CASE ||
                  self->function->code.items[position].kind == TAC_GOTO);
    uint32_t label = jumps ? route(self, position, &drops) : detour;
    put(self, TH_OP_GOTO, drops == 0 ? label : detour);
    self->out.instructions.items[self->out.instructions.count - 1].is_entry = true;
}

// Its value is on the stack. What no case matches goes where the code after the cases does.
static void put_switch(generator *self, uint32_t position) {
    const tac_code *code = &self->function->code;
    uint32_t first = position + 1;
    uint32_t end = end_of_cases(self->function, position);
    uint32_t detours = new_labels(self, end - first + 1);
    int64_t value = code->items[first].left.value;
    if (value < 0 || value > MOST_LEADING_ENTRIES) {
        load(self, code->items[first].left);
        put(self, TH_OP_SUB, 0);
    } else {
        value = 0;
    }
    put(self, TH_OP_SWITCH, (uint32_t)(code->items[end - 1].left.value - value + 1));
    for (uint32_t at = first; at < end; value++) {
        uint32_t taken = code->items[at].left.value == value ? at++ : end;
        put_entry(self, taken, detours + taken - first);
    }
    put_entry(self, end, detours + end - first);
    for (uint32_t at = first; at < end; at++) {
        uint32_t drops = 0;
        uint32_t label = route(self, at, &drops);
        if (drops != 0) {
            put_with_depth(self, STACK_LABEL, detours + at - first, depth_at(self, at));
            put_goto(self, label, drops);
        }
    }
    put_with_depth(self, STACK_LABEL, detours + end - first, depth_at(self, position));
}

// Instructions

static void put_write(generator *self, const tac_instruction *each) {
    if (each->left.kind != OPERAND_NONE) {
        put(self, is_real_operand(self->program, each->left) ? TH_OP_PRINT_REAL : TH_OP_PRINT, 0);
    } else if (self->program->texts.items[each->subject].length != 0) {
        put(self, TH_OP_PRINT_TEXT, each->subject);
    }
    if (!each->stays_inline) {
        put(self, TH_OP_NEWLINE, 0);
    }
}

// A string's text is all that it holds now.
static void put_reference(generator *self, const tac_instruction *push) {
    uint32_t array = self->places[push->subject];
    bool is_text = !is_slice(push) && variable_at(self->program, push->subject)->is_string &&
                   push->letter != TH_STRING;
    if (is_text) {
        put(self, TH_OP_LOAD_INT, 0);
        put(self, TH_OP_LENGTH, array);
    }
    put(self, is_text || is_slice(push) ? TH_OP_SLICE : TH_OP_LOAD_REF, array);
}

static void put_shape(generator *self, uint32_t position) {
    const tac_instruction *code = self->function->code.items;
    uint32_t pushes[TH_MAX_PARAMETERS];
    char shape[TH_MAX_PARAMETERS];
    size_t length = 0;
    list_pushes(self->function, self->plan.pushes, position, pushes);
    for (uint32_t i = parameter_count(self->program, &code[position]); i < code[position].pushes;
         i++) {
        shape[length++] = (char)code[pushes[i]].letter;
    }
    put(self, TH_OP_LOAD_TEXT, tac_add_text(self->program, shape, length));
}

static void put_call(generator *self, uint32_t position) {
    const tac_instruction *call = &self->function->code.items[position];
    uint32_t words = argument_count(self->program, call) + self->plan.pushes[position].words -
                     self->plan.pushes[position + 1].words;
    if (takes_items(self->program, call)) {
        put_shape(self, position);
        words += 2;
    }
    if (call->kind == TAC_CALL) {
        put_with_depth(self, TH_OP_CALL, self->first_function + call->subject, words);
    } else {
        put_with_depth(self, TH_OP_BUILTIN, call->subject, words);
    }
}

// Its operands are on the stack. Returns whether it pushes a result.
static bool put_operation(generator *self, uint32_t position) {
    const tac_instruction *each = &self->function->code.items[position];
    switch (each->kind) {
    case TAC_COPY:
        return true;
    case TAC_OPERATE:
        put(self, each->op, 0);
        return true;
    case TAC_LOAD:
    case TAC_STORE:
        put(self, each->kind == TAC_LOAD ? TH_OP_LOAD_ITEM : TH_OP_STORE_ITEM,
            self->places[each->subject]);
        return each->kind == TAC_LOAD;
    case TAC_LENGTH:
        put(self, TH_OP_LENGTH, self->places[each->subject]);
        return true;
    case TAC_SWITCH:
        put_switch(self, position);
        return false;
    case TAC_PUSH_TEXT:
        put(self, TH_OP_LOAD_TEXT, each->subject);
        return false;
    case TAC_PUSH_ARRAY:
        put_reference(self, each);
        return false;
    case TAC_CALL:
    case TAC_BUILTIN:
        put_call(self, position);
        return true;
    case TAC_READ:
        put(self,
            variable_at(self->program, each->result)->is_real ? TH_OP_INPUT_REAL : TH_OP_INPUT, 0);
        return true;
    case TAC_WRITE:
        put_write(self, each);
        return false;
    case TAC_RETURN:
    case TAC_HALT:
        put(self, each->kind == TAC_RETURN ? TH_OP_RETURN : TH_OP_HALT, 0);
        return false;
    default:
        return false;
    }
}

static void put_instruction(generator *self, uint32_t position) {
    const tac_instruction *each = &self->function->code.items[position];
    planned_step step = self->plan.steps[position];
    self->line = each->line != 0 ? each->line : self->line;
    for (uint32_t link = step.first_load; link != 0; link = self->plan.loads.items[link - 1].next) {
        load(self, self->plan.loads.items[link - 1].operand);
    }
    if (ends_counted_loop(&self->plan, position)) {
        if (position + 1 == counted_loop_at(self, position)->end) {
            put_count(self, counted_loop_at(self, position));
        }
    } else if (each->kind == TAC_LABEL) {
        put_label(self, position);
    } else if (each->kind == TAC_GOTO || each->kind == TAC_IF) {
        put_jump(self, position);
    } else if (put_operation(self, position) && !step.stays) {
        store(self, each->result, step);
    }
}

// Declarations

static th_opcode declaration_for(const tac_variable *array) {
    if (array->is_read_only) {
        return array->holds_bytes ? TH_OP_RES_CONST_BYTES : TH_OP_RES_CONST;
    }
    return array->is_string     ? TH_OP_RES_STRING
           : array->holds_bytes ? TH_OP_RES_BYTES
                                : TH_OP_RES_ARRAY;
}

static bool has_row(const tac_variable *variable) {
    return variable->is_array && !variable->is_passed;
}

static bool is_in_frame(const tac_variable *variable) {
    return has_row(variable) && !is_table(variable);
}

static void put_arrays(generator *self, const number_list *variables,
                       bool (*is_wanted)(const tac_variable *)) {
    for (size_t i = 0; i < variables->count; i++) {
        const tac_variable *array = variable_at(self->program, variables->items[i]);
        if (is_wanted(array)) {
            uint32_t label = self->places[variables->items[i]] = new_labels(self, 1);
            self->line = array->line;
            put_with_depth(self, STACK_LABEL, label, 0);
            put(self, declaration_for(array), variables->items[i]);
        }
    }
}

static void name_arrays(generator *self, const number_list *variables) {
    for (size_t i = 0; i < variables->count; i++) {
        const tac_variable *array = variable_at(self->program, variables->items[i]);
        if (has_row(array)) {
            name_variable(self, TH_OPERAND_ARRAY, self->places[variables->items[i]], array);
        }
    }
}

// A function's tables stand among the globals.
static void put_global_arrays(generator *self) {
    const tac_program *program = self->program;
    put_arrays(self, &program->globals, has_row);
    name_arrays(self, &program->globals);
    for (size_t i = 0; i < program->functions.count; i++) {
        if (!program->functions.items[i].is_dropped) {
            put_arrays(self, &program->functions.items[i].locals, is_table);
        }
    }
}

static void place_parameter(generator *self, uint32_t number) {
    const tac_variable *parameter = variable_at(self->program, number);
    if (!parameter->is_array) {
        give_own_slot(self, parameter, &self->homes[parameter->number]);
        return;
    }
    uint32_t kind = th_kind_of(type_of_variable(parameter));
    self->places[number] = (uint32_t)th_passed_array(self->slot_count, kind);
    name_variable(self, TH_OPERAND_ARRAY, self->places[number], parameter);
    self->slot_count += 2;
}

static void put_body(generator *self, tac_function *function) {
    pool scratch = {0};
    size_t variable_count = 0;
    self->scratch = &scratch;
    self->function = function;
    tac_tidy(self->program, function);

    // A parameter that is never used gets no number, and so shares that of NO_VARIABLE.
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        variable_at(self->program, function->locals.items[i])->number = 0;
    }
    self->plan = stack_plan_of(&scratch, self->program, function, &variable_count);
    self->homes = POOL_NEW(&scratch, home, variable_count);
    self->free_slots = (number_list){0};
    self->first_loop_label = new_labels(self, 2 * self->plan.counted.loops.count);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        place_parameter(self, function->locals.items[i]);
    }
    for (uint32_t at = 0; at < function->code.count; at++) {
        put_instruction(self, at);
    }
    pool_free(&scratch);
    self->scratch = NULL;
}

static void put_function(generator *self, uint32_t number) {
    tac_function *function = &self->program->functions.items[number];
    uint32_t label = self->first_function + number;
    add_name(self, TH_OPERAND_FUNCTION, label, function->name,
             (declaration){function->declared_name, function->is_real ? TH_REAL : TH_INTEGER});
    self->function_label = (int32_t)label;
    self->slot_count = 0;
    put_with_depth(self, STACK_LABEL, label, 0);
    put(self, TH_OP_FUNCTION, number);
    size_t reservation = self->out.instructions.count;
    put(self, TH_OP_RES, 0);
    put_arrays(self, &function->locals, is_in_frame);
    name_arrays(self, &function->locals);
    put_body(self, function);
    put(self, TH_OP_END_FUNCTION, 0);
    uint32_t passed = words_passed_to(self->program, function);
    self->out.instructions.items[reservation].operand =
        (int32_t)(self->slot_count - (passed < TH_MAX_PARAMETERS ? passed : TH_MAX_PARAMETERS));
    self->function_label = -1;
}

stack_code stack_code_from(tac_program *program) {
    generator self = {.program = program,
                      .out = {.program = program, .label_count = (uint32_t)program->labels.count},
                      .places = POOL_NEW(program->memory, uint32_t, program->variables.count),
                      .function_label = -1};
    tac_find_effects(program);
    self.first_function = new_labels(&self, program->functions.count);
    for (size_t i = 0; i < program->globals.count; i++) {
        const tac_variable *global = variable_at(program, program->globals.items[i]);
        if (!global->is_array) {
            name_variable(&self, TH_OPERAND_VARIABLE, self.global_count, global);
            self.places[program->globals.items[i]] = self.global_count++;
        }
    }
    put(&self, TH_OP_RES, 0);
    put_global_arrays(&self);
    for (uint32_t i = 0; i + 1 < program->functions.count; i++) {
        if (!program->functions.items[i].is_dropped) {
            put_function(&self, i);
        }
    }
    self.slot_count = self.global_count;
    put_body(&self, &program->functions.items[program->functions.count - 1]);
    put(&self, TH_OP_HALT, 0);
    self.out.instructions.items[0].operand = (int32_t)self.slot_count;
    return self.out;
}
