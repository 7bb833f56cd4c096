// Code generation: each instruction in turn, as stack_plan.c has planned.
#include "phases/stack_code.h"

#include "phases/stack_plan.h"

// Where a local or a temporary is kept.
typedef struct {
    uint32_t slot;      // from 1
    uint32_t uses_left; // before a temporary's slot is free again; NOWHERE if it never is
} home;

typedef struct {
    tac_program *program;
    stack_code out;
    uint32_t *places;        // of each global scalar its number, and of each array its label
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
                (stack_instruction){(uint8_t)opcode, (uint8_t)depth, (int32_t)operand, self->line});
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
    th_type item = variable->is_real                            ? TH_REAL
                   : variable->is_byte || variable->holds_bytes ? TH_BYTE
                                                                : TH_INTEGER;
    add_name(
        self, kind, operand, variable->name,
        (declaration){variable->declared_name, variable->length != 0 ? th_array_of(item) : item});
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

static void put_label(generator *self, uint32_t position) {
    const tac_loop *loop = counted_loop_at(self, position);
    if (loop != NULL && loop->header == position) {
        put_with_depth(self, STACK_LABEL, way_in(self, loop), loop->depth - 1);
        load(self, self->function->code.items[loop->end - 1].right);
    }
    put_with_depth(self, STACK_LABEL, self->function->code.items[position].subject,
                   loop_depth_at(&self->plan.counted, position));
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
    *drops = loop_depth_at(&self->plan.counted, position) + enters -
             loop_depth_at(&self->plan.counted, target);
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
    for (; drops > 0; drops--) {
        put(self, TH_OP_POP, 0);
    }
    put(self, TH_OP_GOTO, label);
    put_with_depth(self, STACK_LABEL, past, loop_depth_at(&self->plan.counted, position));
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

// Its operands are on the stack. Returns whether it pushes a result.
static bool put_operation(generator *self, const tac_instruction *each) {
    uint32_t arguments = argument_count(self->program, each);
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
    case TAC_CALL:
        put_with_depth(self, TH_OP_CALL, self->first_function + each->subject, arguments);
        return true;
    case TAC_BUILTIN:
        put_with_depth(self, TH_OP_BUILTIN, each->subject, arguments);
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
    } else if (is_jump(each)) {
        put_jump(self, position);
    } else if (put_operation(self, each) && !step.stays) {
        store(self, each->result, step);
    }
}

// Declarations

static void put_arrays(generator *self, const number_list *variables) {
    for (size_t i = 0; i < variables->count; i++) {
        const tac_variable *array = variable_at(self->program, variables->items[i]);
        if (array->length != 0) {
            uint32_t label = self->places[variables->items[i]] = new_labels(self, 1);
            name_variable(self, TH_OPERAND_ARRAY, label, array);
            self->line = array->line;
            put_with_depth(self, STACK_LABEL, label, 0);
            put(self, array->holds_bytes ? TH_OP_RES_BYTES : TH_OP_RES_ARRAY,
                (uint32_t)array->length);
        }
    }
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
        const tac_variable *parameter = variable_at(self->program, function->locals.items[i]);
        give_own_slot(self, parameter, &self->homes[parameter->number]);
    }
    for (uint32_t at = 0; at < function->code.count; at++) {
        put_instruction(self, at);
    }
    pool_free(&scratch);
    self->scratch = NULL;
}

static void put_function(generator *self, tac_function *function, uint32_t label) {
    add_name(self, TH_OPERAND_FUNCTION, label, function->name,
             (declaration){function->declared_name, function->is_real ? TH_REAL : TH_INTEGER});
    self->function_label = (int32_t)label;
    self->slot_count = 0;
    put_with_depth(self, STACK_LABEL, label, 0);
    put(self, TH_OP_FUNCTION, function->parameter_count);
    size_t reservation = self->out.instructions.count;
    put(self, TH_OP_RES, 0);
    put_arrays(self, &function->locals);
    put_body(self, function);
    put(self, TH_OP_END_FUNCTION, 0);
    self->out.instructions.items[reservation].operand =
        (int32_t)(self->slot_count - function->parameter_count);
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
        if (global->length == 0) {
            name_variable(&self, TH_OPERAND_VARIABLE, self.global_count, global);
            self.places[program->globals.items[i]] = self.global_count++;
        }
    }
    put(&self, TH_OP_RES, 0);
    put_arrays(&self, &program->globals);
    for (uint32_t i = 0; i + 1 < program->functions.count; i++) {
        if (!program->functions.items[i].is_dropped) {
            put_function(&self, &program->functions.items[i], self.first_function + i);
        }
    }
    self.slot_count = self.global_count;
    put_body(&self, &program->functions.items[program->functions.count - 1]);
    put(&self, TH_OP_HALT, 0);
    self.out.instructions.items[0].operand = (int32_t)self.slot_count;
    return self.out;
}
