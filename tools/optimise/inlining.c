// Inlining: the body of a small function takes the place of a call, and its locals become
// temporaries. Functions that use the call stack stay, so that a stack overflow stays one.
// A whole array takes the place of its parameter. A slice or a text has no name that could.
#include "module/module.h"
#include "optimise/pass.h"

// In instructions.
enum { LONGEST_ANYWHERE = 4, LONGEST_IN_LOOP = 24, LONGEST_WITH_ONE_CALL = 120 };

typedef struct {
    pass *owner;
    uint32_t position; // of the call
    const tac_function *callee;
    uint32_t params[TH_MAX_PARAMETERS]; // their positions
    uint32_t arrays[TH_MAX_PARAMETERS]; // what each passes, or NO_VARIABLE
    renaming variables;
    renaming labels;
} expansion;

static bool is_worth_inlining(const tac_program *program, const tac_function *callee,
                              bool is_in_loop) {
    size_t longest = !is_in_loop               ? LONGEST_ANYWHERE
                     : callee->call_count == 1 ? LONGEST_WITH_ONE_CALL
                                               : LONGEST_IN_LOOP;
    if (callee->calls_itself || callee->code.count > longest ||
        callee->locals.count > LONGEST_WITH_ONE_CALL) {
        return false;
    }
    for (size_t i = callee->parameter_count; i < callee->locals.count; i++) {
        if (variable_at(program, callee->locals.items[i])->is_array) {
            return false;
        }
    }
    return true;
}

// Whether its body may stand between the pushes of another call.
static bool only_computes(const tac_function *callee) {
    for (size_t at = 0; at < callee->code.count; at++) {
        if (!is_computation(&callee->code.items[at]) && callee->code.items[at].kind != TAC_RETURN) {
            return false;
        }
    }
    return true;
}

// A string that is passed as a text keeps the length that it had then, as a slice does.
static bool passes_by_name(const tac_program *program, const tac_instruction *param) {
    if (param->kind != TAC_PUSH_ARRAY) {
        return param->kind != TAC_PUSH_TEXT;
    }
    return !is_slice(param) &&
           (!variable_at(program, param->subject)->is_string || param->letter == TH_STRING);
}

// False if an argument can have no name.
static bool find_params(expansion *self, const waiting_pushes *waiting) {
    uint32_t count = self->callee->parameter_count;
    for (uint32_t i = 0; i < count; i++) {
        self->params[i] = self->position - count + i;
    }
    list_pushes(self->owner->function, waiting, self->position, self->params);
    for (uint32_t i = 0; i < count; i++) {
        const tac_instruction *param = &self->owner->code[self->params[i]];
        if (!passes_by_name(self->owner->program, param)) {
            return false;
        }
        self->arrays[i] = array_of(param);
    }
    return true;
}

// The caller's name for an array that the callee uses.
static uint32_t array_for(const expansion *self, uint32_t array) {
    for (uint32_t i = 0; i < self->callee->parameter_count; i++) {
        if (self->callee->locals.items[i] == array) {
            return self->arrays[i];
        }
    }
    return array;
}

// Locals start at 0 on every call. Those that might be read first are set so, when first met.
static void meet(expansion *self, uint32_t variable) {
    tac_variable facts = *variable_at(self->owner->program, variable);
    if (variable == NO_VARIABLE || facts.class == VARIABLE_GLOBAL || facts.partner != NO_VARIABLE) {
        return;
    }
    size_t known = self->variables.new.count;
    uint32_t copy = renamed_variable(self->owner, &self->variables, variable);
    if (self->variables.new.count != known && facts.crosses_blocks) {
        insert_before(self->owner, self->position, tac_copy(copy, tac_constant(facts.is_real, 0)));
    }
}

static uint32_t copy_of(expansion *self, uint32_t variable) {
    bool is_shared = variable_at(self->owner->program, variable)->class == VARIABLE_GLOBAL;
    return is_shared ? variable : renamed_variable(self->owner, &self->variables, variable);
}

static tac_operand operand_for(expansion *self, tac_operand operand) {
    uint32_t array = measured_by(self->owner->program, operand);
    if (array != NO_VARIABLE) {
        return length_of(self->owner->program, array_for(self, array));
    }
    return operand.kind == OPERAND_VARIABLE ? tac_name(copy_of(self, variable_in(operand)))
                                            : operand;
}

static void put_return(const expansion *self, tac_operand value, uint32_t end) {
    uint32_t result = self->owner->code[self->position].result;
    if (result != NO_VARIABLE) {
        insert_before(self->owner, self->position, tac_copy(result, value));
    }
    if (end != NO_LABEL) {
        insert_before(self->owner, self->position, tac_goto(end));
    }
}

static void put_instruction(expansion *self, tac_instruction each, uint32_t end) {
    each.left = operand_for(self, each.left);
    each.right = operand_for(self, each.right);
    each.result = copy_of(self, each.result);
    if (array_of(&each) != NO_VARIABLE) {
        each.subject = array_for(self, each.subject);
    }
    if (each.kind == TAC_LABEL || is_jump(&each)) {
        each.subject = renamed_label(self->owner, &self->labels, each.subject);
    }
    if (each.kind == TAC_RETURN) {
        put_return(self, each.left, end);
    } else {
        insert_before(self->owner, self->position, each);
    }
}

static void expand(expansion *self) {
    pass *owner = self->owner;
    const tac_function *callee = self->callee;
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        uint32_t at = self->params[i];
        if (self->arrays[i] != NO_VARIABLE) {
            erase_at(owner, at);
        } else {
            replace_at(owner, at,
                       tac_copy(copy_of(self, callee->locals.items[i]), owner->code[at].left));
        }
    }
    const tac_code *body = &callee->code;
    for (size_t at = 0; at < body->count; at++) {
        meet(self, variable_in(body->items[at].left));
        meet(self, variable_in(body->items[at].right));
    }
    uint32_t end = tac_add_label(owner->program);
    for (size_t at = 0; at < body->count; at++) {
        put_instruction(self, body->items[at], at + 1 < body->count ? end : NO_LABEL);
    }
    if (body->count == 0 || falls_through(&body->items[body->count - 1])) {
        put_return(self, tac_constant(callee->is_real, 0), NO_LABEL);
    }
    replace_at(owner, self->position, tac_mark(end));
}

// A function that calls itself saves its frame each time, so more temporaries would slow it.
void pass_inlining(pass *self) {
    if (self->function->calls_itself) {
        return;
    }
    loop_forest forest = loops_of(self->memory, self->program, self->function);
    const waiting_pushes *waiting = find_waiting_pushes(self->memory, self->function);
    for (uint32_t at = 0; at < self->count; at++) {
        if (self->code[at].kind != TAC_CALL) {
            continue;
        }
        expansion call = {self, at,
                          .callee = &self->program->functions.items[self->code[at].subject]};
        if (is_worth_inlining(self->program, call.callee, forest.innermost[at] != NOWHERE) &&
            (waiting[at + 1].last == NOWHERE || only_computes(call.callee)) &&
            find_params(&call, waiting)) {
            expand(&call);
        }
    }
}
