// From the syntax tree to three-address code, by the textbook schemes, with jumping code for
// conditions. A tree can be as deep as an expression is long, so the work waits on a stack.
#include "phases/translator.h"

// The value as it is now, whatever happens to its variable.
static tac_operand snapshot(translator *self, tac_operand operand) {
    const tac_variable *variable = variable_at(&self->program, variable_in(operand));
    bool is_fixed = is_constant(operand) || variable->class == VARIABLE_TEMPORARY ||
                    measured_by(&self->program, operand) != NO_VARIABLE;
    return is_fixed ? operand : compute(self, tac_copy(NO_VARIABLE, operand), variable->is_real);
}

static uint32_t new_label_pair(translator *self) {
    tac_add_label(&self->program);
    return tac_add_label(&self->program) - 1;
}

// Expressions

// `g + f()` reads g before f can change it.
void evaluate_children(translator *self, const syntax_node *node, size_t first, size_t end) {
    size_t last_call = first;
    for (size_t i = first; i < end; i++) {
        last_call = child(self, node, i)->has_call ? i : last_call;
    }
    for (size_t i = first; i < end; i++) {
        then(self, DO_VALUE, child(self, node, i), NO_LABEL, false);
        if (i < last_call) {
            then(self, DO_HOLD, node, NO_LABEL, false);
        }
    }
}

static tac_operand measure(translator *self, uint32_t array) {
    return variable_at(&self->program, array)->is_string
               ? compute(self, (tac_instruction){TAC_LENGTH, .subject = array}, false)
               : length_of(&self->program, array);
}

static void start_value(translator *self, const syntax_node *node) {
    if (node->kind == NODE_CONSTANT) {
        push(self, tac_constant(node->type == TH_REAL, node->value));
    } else if (node->kind == NODE_HANDLER) {
        push(self, tac_integer((int32_t)self->meanings[node->symbol]));
    } else if (node->kind == NODE_VARIABLE) {
        push(self, tac_name(self->meanings[node->symbol]));
    } else if (node->kind == NODE_LENGTH) {
        push(self, measure(self, self->meanings[node->symbol]));
    } else if (node->kind == NODE_CALL || node->kind == NODE_BUILTIN) {
        start_call(self, node, false);
    } else if (node->kind == NODE_PRINT) {
        start_items(self, node);
        then(self, DO_FINISH, node, NO_LABEL, false);
    } else if (node->kind == NODE_AND || node->kind == NODE_OR) {
        uint32_t label = new_label_pair(self);
        then(self, DO_CONDITION, node, label, false);
        then(self, DO_FINISH, node, label, false);
    } else {
        evaluate_children(self, node, 0, node->child_count);
        then(self, DO_FINISH, node, NO_LABEL, false);
    }
}

static bool compares(const syntax_node *node) {
    return node->kind == NODE_OPERATOR && is_comparison((th_opcode)node->value);
}

static void start_condition(translator *self, const syntax_node *node, uint32_t label, bool truth) {
    if (node->kind == NODE_OPERATOR && node->value == TH_OP_NOT) {
        then(self, DO_CONDITION, child(self, node, 0), label, !truth);
    } else if (node->kind == NODE_AND || node->kind == NODE_OR) {
        bool decides = node->kind == NODE_OR;
        uint32_t decided = decides == truth ? label : tac_add_label(&self->program);
        then(self, DO_CONDITION, child(self, node, 0), decided, decides);
        then(self, DO_CONDITION, child(self, node, 1), label, truth);
        if (decided != label) {
            then(self, DO_MARK, node, decided, false);
        }
    } else if (compares(node)) {
        evaluate_children(self, node, 0, 2);
        then(self, DO_BRANCH, node, label, truth);
    } else {
        then(self, DO_VALUE, node, NO_LABEL, false);
        then(self, DO_BRANCH, node, label, truth);
    }
}

static void put_branch(translator *self, task work) {
    tac_operand right = compares(work.node) ? pop(self) : (tac_operand){0};
    th_opcode op = compares(work.node) ? (th_opcode)work.node->value : TH_OP_BOOL;
    tac_instruction branch = tac_if(pop(self), op, right, work.label);
    if (!work.truth) {
        tac_negate(&branch);
    }
    emit(self, branch);
}

static void finish_truth_value(translator *self, uint32_t if_false) {
    tac_operand result = compute(self, tac_copy(NO_VARIABLE, tac_integer(1)), false);
    emit(self, tac_goto(if_false + 1));
    emit(self, tac_mark(if_false));
    emit(self, tac_copy(variable_in(result), tac_integer(0)));
    emit(self, tac_mark(if_false + 1));
    push(self, result);
}

// Commands

static tac_operand cut_to_fit(translator *self, const syntax_node *target, tac_operand value) {
    bool is_byte = self->tree->symbols.items[target->symbol].type == TH_BYTE;
    return is_byte ? compute(self, tac_operate(0, TH_OP_AND, value, tac_integer(UINT8_MAX)), false)
                   : value;
}

// An item's index is the last operand.
static void store(translator *self, const syntax_node *target, tac_operand value) {
    uint32_t variable = self->meanings[target->symbol];
    self->line = target->line;
    if (target->kind == NODE_ITEM) {
        emit(self,
             (tac_instruction){TAC_STORE, .left = pop(self), .right = value, .subject = variable});
    } else {
        emit(self, tac_copy(variable, value));
    }
}

static void finish_read(translator *self, const syntax_node *target) {
    if (target->kind == NODE_VARIABLE &&
        self->tree->symbols.items[target->symbol].type != TH_BYTE) {
        emit(self, (tac_instruction){TAC_READ, .result = self->meanings[target->symbol]});
    } else {
        tac_operand value =
            compute(self, (tac_instruction){.kind = TAC_READ}, target->type == TH_REAL);
        store(self, target, cut_to_fit(self, target, value));
    }
}

static void enter_loop(translator *self, uint32_t start, tac_operand limit) {
    emit(self, tac_mark(start));
    VECTOR_PUSH(self->program.memory, &self->loops,
                (open_loop){start + 1, tac_add_label(&self->program), limit});
}

static void enter_for(translator *self, const syntax_node *node, uint32_t start) {
    const syntax_node *counter = child(self, node, 0);
    tac_operand limit = snapshot(self, pop(self));
    store(self, counter, cut_to_fit(self, counter, pop(self)));
    emit(self, tac_if(tac_name(self->meanings[counter->symbol]),
                      node->value > 0 ? TH_OP_GT : TH_OP_LT, limit, start + 1));
    enter_loop(self, start, limit);
}

// A `for` ends rather than wrap around.
static void put_step(translator *self, const syntax_node *node, open_loop loop) {
    uint32_t symbol = child(self, node, 0)->symbol;
    bool is_byte = self->tree->symbols.items[symbol].type == TH_BYTE;
    tac_operand counter = tac_name(self->meanings[symbol]);
    int32_t step = node->value;
    bool rises = step > 0;
    int64_t end = is_byte ? (rises ? UINT8_MAX : 0) : (rises ? INT32_MAX : INT32_MIN);
    if (step == 1 || step == -1) {
        emit(self, tac_if(counter, TH_OP_EQ, tac_integer((int32_t)end), loop.end));
    } else {
        int32_t last = end - step > INT32_MAX ? INT32_MAX : (int32_t)(end - step);
        emit(self, tac_if(counter, rises ? TH_OP_GT : TH_OP_LT, tac_integer(last), loop.end));
    }
    bool subtracts = !rises && step != INT32_MIN;
    emit(self, tac_operate(variable_in(counter), subtracts ? TH_OP_SUB : TH_OP_ADD, counter,
                           tac_integer(subtracts ? -step : step)));
    emit(self, tac_if(counter, rises ? TH_OP_LE : TH_OP_GE, loop.limit, loop.end - 1));
}

static void end_loop(translator *self, const syntax_node *node) {
    open_loop loop = self->loops.items[--self->loops.count];
    emit(self, tac_mark(loop.next_turn));
    if (node->kind == NODE_FOR) {
        put_step(self, node, loop);
    } else {
        emit(self, tac_goto(loop.end - 1));
    }
    emit(self, tac_mark(loop.end));
}

static void start_if(translator *self, const syntax_node *node) {
    uint32_t end = tac_add_label(&self->program);
    for (size_t i = 0; i + 1 < node->child_count; i += 2) {
        bool is_last = i + 2 == node->child_count;
        uint32_t next = is_last ? end : tac_add_label(&self->program);
        then(self, DO_CONDITION, child(self, node, i), next, false);
        then(self, DO_COMMAND, child(self, node, i + 1), NO_LABEL, false);
        if (!is_last) {
            then(self, DO_GOTO, node, end, false);
            then(self, DO_MARK, node, next, false);
        }
    }
    if (node->child_count % 2 != 0) {
        then(self, DO_COMMAND, child(self, node, node->child_count - 1), NO_LABEL, false);
    }
    then(self, DO_MARK, node, end, false);
}

static bool ends_in_jump(const translator *self, const syntax_node *block) {
    syntax_kind last =
        block->child_count != 0 ? child(self, block, block->child_count - 1)->kind : NODE_BLOCK;
    return last == NODE_BREAK || last == NODE_CONTINUE || last == NODE_RETURN;
}

// Each child after the value has a label, and the one after those is the end.
static void start_case(translator *self, const syntax_node *node) {
    uint32_t labels = (uint32_t)self->program.labels.count - 1;
    for (size_t i = 0; i < node->child_count; i++) {
        tac_add_label(&self->program);
    }
    then(self, DO_VALUE, child(self, node, 0), NO_LABEL, false);
    then(self, DO_FINISH, node, labels, false);
    for (uint32_t i = 1; i < node->child_count; i++) {
        if (child(self, node, i)->kind == NODE_BLOCK) {
            then(self, DO_MARK, node, labels + i, false);
            then(self, DO_COMMAND, child(self, node, i), NO_LABEL, false);
            if (i + 1 < node->child_count && !ends_in_jump(self, child(self, node, i))) {
                then(self, DO_GOTO, node, labels + node->child_count, false);
            }
        }
    }
    then(self, DO_MARK, node, labels + node->child_count, false);
}

static void put_dispatch(translator *self, const syntax_node *node, uint32_t labels) {
    th_case_label *ranges = POOL_NEW(self->program.memory, th_case_label, node->child_count);
    size_t count = 0;
    uint32_t otherwise = labels + node->child_count;
    uint32_t branch = NO_LABEL;
    for (uint32_t i = node->child_count; i-- > 1;) {
        const syntax_node *part = child(self, node, i);
        if (part->kind == NODE_LABEL) {
            ranges[count++] = (th_case_label){part->value, part->last, (int32_t)branch};
        } else {
            branch = labels + i;
            otherwise = child(self, node, i - 1)->kind != NODE_LABEL ? branch : otherwise;
        }
    }
    tac_code code = dispatch_on(&self->program, pop(self), ranges, count, otherwise);
    for (size_t at = 0; at < code.count; at++) {
        emit(self, code.items[at]);
    }
}

static void start_loop(translator *self, const syntax_node *node) {
    uint32_t start = new_label_pair(self);
    if (node->kind == NODE_FOR) {
        evaluate_children(self, node, 1, 3);
        then(self, DO_FINISH, node, start, false);
    } else {
        enter_loop(self, start, (tac_operand){0});
        then(self, DO_CONDITION, child(self, node, 0), start + 1, false);
    }
    then(self, DO_COMMAND, child(self, node, node->child_count - 1), NO_LABEL, false);
    then(self, DO_END_LOOP, node, NO_LABEL, false);
}

static void start_store(translator *self, const syntax_node *node) {
    const syntax_node *target = child(self, node, 0);
    evaluate_children(self, target, 0, target->child_count);
    if (node->kind == NODE_ASSIGN && target->kind == NODE_ITEM && child(self, node, 1)->has_call) {
        then(self, DO_HOLD, node, NO_LABEL, false);
    }
    evaluate_children(self, node, 1, node->child_count);
    then(self, DO_FINISH, node, NO_LABEL, false);
}

static void start_command(translator *self, const syntax_node *node) {
    switch (node->kind) {
    case NODE_FUNCTION:
    case NODE_BLOCK:
        for (size_t i = 0; i < node->child_count; i++) {
            then(self, DO_COMMAND, child(self, node, i), NO_LABEL, false);
        }
        break;
    case NODE_WRITE:
    case NODE_PRINT:
        start_items(self, node);
        break;
    case NODE_CASE:
        start_case(self, node);
        break;
    case NODE_ASSIGN:
    case NODE_READ:
        start_store(self, node);
        break;
    case NODE_IF:
        start_if(self, node);
        break;
    case NODE_WHILE:
    case NODE_FOR:
        start_loop(self, node);
        break;
    case NODE_BREAK:
        emit(self, tac_goto(self->loops.items[self->loops.count - 1].end));
        break;
    case NODE_CONTINUE:
        emit(self, tac_goto(self->loops.items[self->loops.count - 1].next_turn));
        break;
    case NODE_CALL:
    case NODE_BUILTIN:
        start_call(self, node, true);
        break;
    case NODE_FORWARD:
        break;
    case NODE_RETURN:
        evaluate_children(self, node, 0, node->child_count);
        then(self, DO_FINISH, node, NO_LABEL, true);
        break;
    default: // abs(x) or trunc(x), as a command; its operand is never taken
        then(self, DO_VALUE, node, NO_LABEL, false);
    }
}

static void finish(translator *self, task work) {
    const syntax_node *node = work.node;
    tac_operand last = {0};
    switch (node->kind) {
    case NODE_OPERATOR:
        last = node->child_count == 2 ? pop(self) : last;
        push(self, compute(self, tac_operate(0, (th_opcode)node->value, pop(self), last),
                           node->type == TH_REAL));
        break;
    case NODE_ITEM:
        push(self, compute(self,
                           (tac_instruction){TAC_LOAD, .left = pop(self),
                                             .subject = self->meanings[node->symbol]},
                           node->type == TH_REAL));
        break;
    case NODE_AND:
    case NODE_OR:
        finish_truth_value(self, work.label);
        break;
    case NODE_CALL:
    case NODE_BUILTIN:
        finish_call(self, work);
        break;
    case NODE_PRINT:
        push(self, tac_integer(0));
        break;
    case NODE_CASE:
        put_dispatch(self, node, work.label);
        break;
    case NODE_ASSIGN:
        store(self, child(self, node, 0), pop(self));
        break;
    case NODE_READ:
        finish_read(self, child(self, node, 0));
        break;
    case NODE_FOR:
        enter_for(self, node, work.label);
        break;
    default:
        last = node->child_count != 0 ? pop(self) : tac_constant(self->function->is_real, 0);
        emit(self, self->function->name != NULL ? (tac_instruction){TAC_RETURN, .left = last}
                                                : (tac_instruction){.kind = TAC_HALT});
    }
}

static void perform(translator *self, task work) {
    self->line = work.node->line;
    switch (work.kind) {
    case DO_COMMAND:
        start_command(self, work.node);
        break;
    case DO_VALUE:
        start_value(self, work.node);
        break;
    case DO_CONDITION:
        start_condition(self, work.node, work.label, work.truth);
        break;
    case DO_FINISH:
        finish(self, work);
        break;
    case DO_BRANCH:
        put_branch(self, work);
        break;
    case DO_HOLD: {
        tac_operand last = pop(self);
        bool is_shared = variable_at(&self->program, variable_in(last))->class == VARIABLE_GLOBAL;
        push(self, is_shared ? snapshot(self, last) : last);
        break;
    }
    case DO_WRITE:
        put_write(self, work);
        break;
    case DO_ARGUMENT:
        start_argument(self, work.node, (th_type)work.label);
        break;
    case DO_PUSH:
        put_push(self, work.node, (uint8_t)work.label);
        break;
    case DO_MARK:
    case DO_GOTO:
        emit(self, work.kind == DO_MARK ? tac_mark(work.label) : tac_goto(work.label));
        break;
    case DO_END_LOOP:
        end_loop(self, work.node);
    }
}

static void translate_body(translator *self, const syntax_node *body) {
    then(self, DO_COMMAND, body, NO_LABEL, false);
    while (self->tasks.count != 0) {
        size_t first = --self->tasks.count;
        perform(self, self->tasks.items[first]);
        for (size_t end = self->tasks.count; first + 1 < end; first++, end--) {
            task kept = self->tasks.items[first];
            self->tasks.items[first] = self->tasks.items[end - 1];
            self->tasks.items[end - 1] = kept;
        }
    }
}

tac_program tac_from_tree(pool *memory, const syntax_tree *tree) {
    translator self = {.tree = tree, .program = tac_new(memory, tree->hardware)};
    self.meanings = declare_symbols(&self.program, tree);
    const syntax_node *root = root_of(tree);
    for (size_t i = 0; i < root->child_count; i++) {
        const syntax_node *body = child_of(tree, root, i);
        size_t number = body->kind == NODE_FUNCTION ? self.meanings[body->symbol]
                                                    : self.program.functions.count - 1;
        self.function = &self.program.functions.items[number];
        translate_body(&self, body);
    }
    tac_finish(&self.program);
    return self.program;
}
