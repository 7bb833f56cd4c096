#include "phases/stack_plan.h"

#include "module/verify.h"

// These keep the stack within TH_MAX_DEPTH: an instruction brings at most two values.
enum { LONGEST_EXPRESSION = 100, MOST_COUNTED_DEPTH = 40 };
_Static_assert(2 * (LONGEST_EXPRESSION + 1) + MOST_COUNTED_DEPTH + 2 <= TH_MAX_DEPTH, "too deep");

// A result that is on the stack, for now. Or a push, which hides what is under it until its call.
typedef struct {
    uint32_t position;
    uint32_t start; // of the code that computes it
} waiting_value;

typedef struct {
    region area;
    stack_plan plan;
    VECTOR(waiting_value) waiting;
    uint32_t *definitions; // for each variable, 1 + the position of its last one
    uint32_t block_start;
    uint32_t longest; // expression, with the room that pushes leave
} planner;

// The most words that calls need at once, with a shape.
static uint32_t room_for_pushes(const planner *self) {
    uint32_t most = 0;
    for (uint32_t at = 0; at < self->area.end; at++) {
        most = self->plan.pushes[at].words > most ? self->plan.pushes[at].words : most;
    }
    return most + 2;
}

static uint32_t longest_beside(uint32_t taken) {
    taken += MOST_COUNTED_DEPTH + 4;
    uint32_t longest = taken < TH_MAX_DEPTH ? (TH_MAX_DEPTH - taken) / 2 : 0;
    return longest < LONGEST_EXPRESSION ? longest : LONGEST_EXPRESSION;
}

static loop_forest find_counted_loops(const region *area, uint32_t longest) {
    const tac_function *function = area->graph->function;
    uint32_t *ends = POOL_NEW(area->memory, uint32_t, area->end);
    uint32_t most_arguments = 0;
    for (uint32_t at = 0; at < area->end; at++) {
        uint32_t arguments = argument_count(area->program, &area->code[at]);
        most_arguments = arguments > most_arguments ? arguments : most_arguments;
    }
    for (uint32_t at = 0; longest != 0 && most_arguments <= longest && at < area->end; at++) {
        if (starts_count(function, at)) {
            const tac_instruction *test = &area->code[at + 2];
            uint32_t header = label_at(area->program, test->subject)->position;
            if (header < at && !is_written(area, variable_in(test->right), header, at + 3)) {
                ends[header] = at + 3;
            }
        }
    }
    loop_forest forest = loops_among(area->memory, area->program, function, ends);
    bool is_too_deep = false;
    for (size_t i = 0; i < forest.loops.count; i++) {
        if (forest.loops.items[i].depth > MOST_COUNTED_DEPTH) {
            ends[forest.loops.items[i].header] = 0;
            is_too_deep = true;
        }
    }
    return is_too_deep ? loops_among(area->memory, area->program, function, ends) : forest;
}

// The test that ends a loop does not read a limit that is computed on the way in.
static bool reads_right(const planner *self, uint32_t position) {
    return !ends_counted_loop(&self->plan, position) ||
           self->plan.limits[self->plan.counted.innermost[position]].array == NO_VARIABLE;
}

// Whether a temporary with one definition is read only in that block.
static bool is_read_in_block(const tac_variable *result, uint32_t last_read, uint32_t block_end,
                             uint32_t later_uses) {
    return result->class == VARIABLE_TEMPORARY && result->definitions == 1 &&
           later_uses == result->uses && last_read < block_end;
}

static void count_uses(const planner *self) {
    const region *area = &self->area;
    uint32_t *uses = POOL_NEW(area->memory, uint32_t, area->variables.count);
    uint32_t *idle_uses = POOL_NEW(area->memory, uint32_t, area->variables.count);
    uint32_t *last_reads = POOL_NEW(area->memory, uint32_t, area->variables.count);
    for (uint32_t at = area->end; at-- > 0;) {
        const tac_instruction *each = &area->code[at];
        const tac_variable *result = variable_at(area->program, each->result);
        uint32_t number = result->number;
        bool is_private = (result->class != VARIABLE_GLOBAL && !result->crosses_blocks) ||
                          is_read_in_block(result, last_reads[number],
                                           block_at(area, area->graph->block_of[at])->end,
                                           uses[number] + idle_uses[number]);
        self->plan.steps[at].uses = is_private ? uses[number] : NOWHERE;
        uses[number] = 0;
        uint32_t read[] = {number_of(area, variable_in(each->left)),
                           number_of(area, variable_in(each->right))};
        for (size_t i = 0; i < COUNT_OF(read); i++) {
            if (i == 1 && !reads_right(self, at)) {
                idle_uses[read[i]]++;
            } else if (uses[read[i]]++ == 0) {
                last_reads[read[i]] = at;
            }
        }
    }
}

static void load_before(planner *self, uint32_t position, tac_operand operand) {
    uint32_t *first = &self->plan.steps[position].first_load;
    VECTOR_PUSH(self->area.memory, &self->plan.loads, (planned_load){operand, *first});
    *first = (uint32_t)self->plan.loads.count;
}

// If the operand waits on top, takes it and returns where its code starts. Otherwise it will be
// stored after all, and this returns NOWHERE.
static uint32_t take(planner *self, tac_operand operand, uint32_t position) {
    uint32_t definition = self->definitions[number_of(&self->area, variable_in(operand))];
    if (definition == 0) {
        return NOWHERE;
    }
    while (self->waiting.count != 0 &&
           !self->plan.steps[self->waiting.items[self->waiting.count - 1].position].stays) {
        self->waiting.count--;
    }
    if (self->waiting.count != 0) {
        waiting_value top = self->waiting.items[self->waiting.count - 1];
        if (top.position == definition - 1 && position - top.start <= self->longest) {
            self->waiting.count--;
            return top.start;
        }
    }
    self->plan.steps[definition - 1].stays = false;
    return NOWHERE;
}

static void store_after_all(const planner *self, tac_operand operand) {
    uint32_t definition = self->definitions[number_of(&self->area, variable_in(operand))];
    if (definition != 0) {
        self->plan.steps[definition - 1].stays = false;
    }
}

// Goes from the last operand to the first. One that is not on the stack is loaded just before the
// code of the next, unless that code changes it. Returns where the first one's code starts.
static uint32_t place_operands(planner *self, uint32_t position, const tac_operand *operands,
                               uint32_t count) {
    uint32_t loaded_at[TH_MAX_DEPTH];
    uint32_t start = position;
    bool fits = count <= self->longest;
    for (uint32_t i = count; fits && i-- > 0;) {
        uint32_t taken = take(self, operands[i], position);
        loaded_at[i] = taken == NOWHERE ? start : NOWHERE;
        fits =
            taken != NOWHERE || !is_written(&self->area, variable_in(operands[i]), start, position);
        start = taken == NOWHERE ? start : taken;
    }
    for (uint32_t i = count; i-- > 0;) {
        if (!fits) {
            store_after_all(self, operands[i]);
            load_before(self, position, operands[i]);
        } else if (loaded_at[i] != NOWHERE) {
            load_before(self, loaded_at[i], operands[i]);
        }
    }
    return fits ? start : position;
}

// What was computed among a call's pushes, and is used after it, is stored after all. Returns
// where the code of the first push starts.
static uint32_t take_pushes(planner *self, uint32_t count) {
    waiting_value top = {0};
    while (count != 0) {
        top = self->waiting.items[--self->waiting.count];
        count -= is_push(&self->area.code[top.position]);
        self->plan.steps[top.position].stays = false;
    }
    return top.start;
}

static void plan_instruction(planner *self, uint32_t position) {
    const tac_instruction *each = &self->area.code[position];
    tac_operand operands[TH_MAX_DEPTH];
    operands[0] = each->left;
    operands[1] = each->right;
    uint32_t count = argument_count(self->area.program, each);
    for (uint32_t i = 0; i < count; i++) {
        operands[i] = (each - count)[i].left;
    }
    uint32_t start = each->pushes != 0 ? take_pushes(self, each->pushes) : position - count;
    count += (each->left.kind != OPERAND_NONE) + (each->right.kind != OPERAND_NONE);
    uint32_t first_operand = place_operands(self, position, operands, count);
    if (each->result != NO_VARIABLE) {
        self->definitions[number_of(&self->area, each->result)] = position + 1;
    }
    if (is_push(each) || (each->result != NO_VARIABLE && self->plan.steps[position].uses == 1 &&
                          start >= self->block_start)) {
        self->plan.steps[position].stays = true;
        VECTOR_PUSH(self->area.memory, &self->waiting,
                    (waiting_value){position, first_operand < start ? first_operand : start});
    }
}

stack_plan stack_plan_of(pool *memory, tac_program *program, tac_function *function,
                         size_t *variable_count) {
    planner self = {.area = region_of_function(memory, program, function)};
    *variable_count = self.area.variables.count;
    self.definitions = POOL_NEW(memory, uint32_t, *variable_count);
    self.plan.steps = POOL_NEW(memory, planned_step, function->code.count);
    self.plan.pushes = find_waiting_pushes(memory, function);
    self.longest = longest_beside(room_for_pushes(&self));
    self.plan.counted = find_counted_loops(&self.area, self.longest);
    self.plan.limits = POOL_NEW(memory, measured_limit, self.plan.counted.loops.count);
    for (size_t i = 0; i < self.plan.counted.loops.count; i++) {
        self.plan.limits[i] = limit_of(&self.area, &self.plan.counted.loops.items[i]);
    }
    VECTOR_RESERVE(memory, &self.waiting, 1);
    count_uses(&self);
    for (uint32_t at = 0; at < function->code.count; at++) {
        tac_kind kind = self.area.code[at].kind;
        self.block_start = starts_block(function, at) ? at : self.block_start;
        if (kind != TAC_PARAM && kind != TAC_CASE && !ends_counted_loop(&self.plan, at)) {
            plan_instruction(&self, at);
        }
    }
    return self.plan;
}
