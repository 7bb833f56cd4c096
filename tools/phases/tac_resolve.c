// Gives parsed three-address code Prog's type rules. What is not declared is a real if a real can
// reach it, and otherwise an integer.
#include "base/real.h"
#include "grammar/graph.h"
#include "lang/types.h"
#include "module/verify.h"
#include "phases/tac_reader.h"
#include "support/diagnostic.h"
#include "support/text.h"

typedef struct {
    tac_draft *draft;
    tac_program *program;
    tac_function *function;
    tac_code out;
    number_list params;   // positions in `out`, of those that wait for a call
    tac_instruction each; // the one at hand
} resolver;

static bool refuse(const resolver *self, const char *cause) {
    return report_error_at(self->draft->text, self->each.serial, "%s", cause);
}

// Calls

static bool count_arguments(const tac_draft *draft, const char *name, tac_instruction *call) {
    uint32_t count = parameter_count(&draft->program, call);
    if (takes_items(&draft->program, call)) {
        if (call->right.kind != OPERAND_INTEGER || call->right.value < (int32_t)count) {
            return report_error_at(draft->text, call->serial,
                                   "'%s' takes %u or more arguments, and its call says how many",
                                   name, count);
        }
        count = (uint32_t)call->right.value;
    }
    if (call->right.kind != OPERAND_NONE && !is_integer(call->right, (int32_t)count)) {
        return report_error_at(draft->text, call->serial, "'%s' takes %u argument%s", name, count,
                               count == 1 ? "" : "s");
    }
    if (count > TH_MAX_DEPTH) {
        return report_error_at(draft->text, call->serial, "a call can have at most %d arguments",
                               TH_MAX_DEPTH);
    }
    call->right = (tac_operand){0};
    if (!takes_pushes(&draft->program, call)) {
        return true;
    }
    call->pushes = (uint8_t)count;
    return check_version(draft, call->serial, "a call with arrays or items");
}

static bool find_callee(const resolver *self, size_t caller, tac_instruction *call) {
    const source *text = self->draft->text;
    name_entry name = self->draft->callees.names.items[call->subject];
    size_t function = name_table_find(&self->draft->function_names, name.bytes, name.length);
    int32_t row = th_builtin_find(self->program->hardware, name.bytes, name.length);
    if (function == NAME_NOT_FOUND && row < 0) {
        return report_error_at(text, call->serial, "'%s' is no function and no built-in",
                               name.bytes);
    }
    if (function != NAME_NOT_FOUND && function > caller && self->draft->version < 2) {
        return report_error_at(text, call->serial,
                               "'%s' must stand before the function that calls it, unless the "
                               "first line is `tac version 2`",
                               name.bytes);
    }
    if (function == NAME_NOT_FOUND && (row == TH_BUILTIN_TRUNC || row == TH_BUILTIN_ROUND)) {
        return report_error_at(text, call->serial, "write this as x = %s(y)", name.bytes);
    }
    call->kind = function != NAME_NOT_FOUND ? TAC_CALL : TAC_BUILTIN;
    call->subject = function != NAME_NOT_FOUND ? (uint32_t)function : (uint32_t)row;
    return count_arguments(self->draft, name.bytes, call);
}

static bool find_handler(const tac_draft *draft, tac_instruction *param) {
    name_entry name = draft->callees.names.items[param->left.value];
    size_t function = name_table_find(&draft->function_names, name.bytes, name.length);
    param->left.value = (int32_t)function;
    return function != NAME_NOT_FOUND ||
           report_error_at(draft->text, param->serial, "'%s' is no function of this text",
                           name.bytes);
}

// Types

// Variable 0 stands for all that is known to be real.
static void note_flow(const resolver *self, graph *flows, tac_operand from, uint32_t to) {
    if (!self->draft->is_declared.items[to] &&
        (from.kind == OPERAND_VARIABLE || from.kind == OPERAND_REAL)) {
        graph_add(flows, is_real_operand(self->program, from) ? NO_VARIABLE : variable_in(from), to,
                  0);
    }
}

// Whether a real operand makes its result a real.
static bool passes_on_reals(th_opcode op) {
    th_opcode form = th_real_form(op);
    return form != TH_OP_COUNT && th_has(form, TH_GIVES_REAL);
}

static bool returns_real(const tac_program *program, const tac_instruction *each) {
    return each->kind == TAC_BUILTIN
               ? builtin_signature(program, each).result == TH_REAL
               : each->kind == TAC_CALL && program->functions.items[each->subject].is_real;
}

static void note_flows(const resolver *self, graph *flows, const tac_instruction *each) {
    tac_operand real = tac_constant(true, 0);
    bool is_operator = each->kind == TAC_OPERATE;
    if ((is_operator && each->op == TH_OP_FLOAT) || returns_real(self->program, each)) {
        note_flow(self, flows, real, each->result);
    } else if (each->kind == TAC_COPY || (is_operator && passes_on_reals(each->op))) {
        note_flow(self, flows, each->left, each->result);
        note_flow(self, flows, each->right, each->result);
    } else if (each->kind == TAC_LOAD) {
        note_flow(self, flows, tac_name(each->subject), each->result);
    } else if (each->kind == TAC_STORE) {
        note_flow(self, flows, each->right, each->subject);
    }
}

static bool link_and_infer(const resolver *self) {
    tac_program *program = self->program;
    graph flows = graph_new(program->memory, program->variables.count);
    for (size_t i = 0; i < program->functions.count; i++) {
        tac_code *code = &program->functions.items[i].code;
        for (size_t at = 0; at < code->count; at++) {
            if (code->items[at].kind == TAC_CALL && !find_callee(self, i, &code->items[at])) {
                return false;
            }
            if (passes_handler(&code->items[at]) && !find_handler(self->draft, &code->items[at])) {
                return false;
            }
            note_flows(self, &flows, &code->items[at]);
        }
    }
    const bool *is_real = graph_reach(&flows, NO_VARIABLE);
    for (uint32_t i = 1, count = (uint32_t)program->variables.count; i < count; i++) {
        variable_at(program, i)->is_real |= is_real[i];
        if (variable_at(program, i)->name[0] == '\0') {
            const char *name = variable_at(program, tac_add_temporary(program, false))->name;
            variable_at(program, i)->name = name;
            program->variables.count--;
        }
    }
    return true;
}

static void emit(resolver *self, tac_instruction instruction) {
    instruction.serial = self->each.serial;
    instruction.line = self->each.line;
    VECTOR_PUSH(self->program->memory, &self->out, instruction);
}

static bool is_real(const resolver *self, tac_operand operand) {
    return is_real_operand(self->program, operand);
}

static tac_instruction conversion(uint32_t result, tac_operand operand) {
    return tac_operate(result, TH_OP_FLOAT, operand, (tac_operand){0});
}

static bool convert(resolver *self, tac_operand *operand, bool wants_real, const char *role) {
    if (operand->kind == OPERAND_NONE || is_real(self, *operand) == wants_real) {
        return true;
    }
    if (!wants_real) {
        return report_error_at(self->draft->text, self->each.serial,
                               "%s needs an integer, not a real: use trunc or round", role);
    }
    if (is_constant(*operand)) {
        *operand = tac_constant(true, (int32_t)th_real_from_integer((uint32_t)operand->value, 0));
        return true;
    }
    uint32_t converted = tac_add_temporary(self->program, true);
    emit(self, conversion(converted, *operand));
    *operand = tac_name(converted);
    return true;
}

static bool type_operator(resolver *self) {
    tac_instruction *each = &self->each;
    bool has_real = is_real(self, each->left) || is_real(self, each->right);
    if (each->op == TH_OP_FLOAT || each->op == TH_OP_TRUNC || each->op == TH_OP_ROUND) {
        each->kind = has_real == (each->op == TH_OP_FLOAT) ? TAC_COPY : TAC_OPERATE;
        return true;
    }
    if (has_real && th_real_form(each->op) == TH_OP_COUNT) {
        const char *role = each->op == TH_OP_BOOL ? "a condition"
                                                  : text_format(self->program->memory, "'%s'",
                                                                operator_spelling(each->op));
        return convert(self, &each->left, false, role) && convert(self, &each->right, false, role);
    }
    each->op = has_real ? (uint8_t)th_real_form(each->op) : each->op;
    return convert(self, &each->left, has_real, "") && convert(self, &each->right, has_real, "");
}

static bool gives_real(const resolver *self) {
    const tac_instruction *each = &self->each;
    switch (each->kind) {
    case TAC_COPY:
        return is_real(self, each->left);
    case TAC_OPERATE:
        return th_has(each->op, TH_GIVES_REAL);
    case TAC_LOAD:
        return variable_at(self->program, each->subject)->is_real;
    case TAC_CALL:
    case TAC_BUILTIN:
        return returns_real(self->program, each);
    default:
        return each->kind == TAC_READ && variable_at(self->program, each->result)->is_real;
    }
}

// Emits the instruction, and what converts its result to its variable's type.
static bool emit_with_result(resolver *self) {
    uint32_t target = self->each.result;
    tac_variable variable = *variable_at(self->program, target);
    if (target != NO_VARIABLE && gives_real(self) && !variable.is_real) {
        return report_error_at(self->draft->text, self->each.serial,
                               "'%s' needs an integer, not a real: use trunc or round",
                               variable.name);
    }
    if (!variable.is_byte && (!variable.is_real || gives_real(self))) {
        emit(self, self->each);
        return true;
    }
    tac_operand value = self->each.left;
    if (self->each.kind != TAC_COPY) {
        self->each.result = tac_add_temporary(self->program, false);
        value = tac_name(self->each.result);
        emit(self, self->each);
    }
    emit(self, variable.is_byte ? tac_operate(target, TH_OP_AND, value, tac_integer(UINT8_MAX))
                                : conversion(target, value));
    return true;
}

static bool takes_real(const resolver *self, uint32_t index) {
    return parameter_type(self->program, &self->each, index) == TH_REAL;
}

// A param that is not directly before its call keeps its value in a temporary until then.
static bool gather_params(resolver *self) {
    uint32_t count = argument_count(self->program, &self->each);
    self->params.count -= count;
    const uint32_t *positions = count != 0 ? self->params.items + self->params.count : NULL;
    bool is_in_place = count == 0 || positions[0] + count == self->out.count;
    for (uint32_t i = 0; i < count; i++) {
        tac_operand argument = self->out.items[positions[i]].left;
        if (is_real(self, argument) && !takes_real(self, i)) {
            return convert(self, &argument, false, "this call");
        }
        is_in_place &= is_real(self, argument) == takes_real(self, i);
    }
    for (uint32_t i = 0; !is_in_place && i < count; i++) {
        tac_instruction *param = &self->out.items[positions[i]];
        if (passes_handler(param)) { // a constant, which can simply move
            tac_instruction moved = *param;
            *param = (tac_instruction){.kind = TAC_NOTHING};
            emit(self, moved);
            continue;
        }
        uint32_t kept = tac_add_temporary(self->program, takes_real(self, i));
        *param = is_real(self, param->left) == takes_real(self, i) ? tac_copy(kept, param->left)
                                                                   : conversion(kept, param->left);
        emit(self, (tac_instruction){TAC_PARAM, .left = tac_name(kept)});
    }
    return true;
}

static bool type_push(resolver *self) {
    tac_instruction *push = &self->each;
    if (push->letter == 0) {
        push->letter = is_real(self, push->left) ? TH_REAL : TH_INTEGER;
    }
    return convert(self, &push->left, push->letter == TH_REAL || push->letter == 'f', "this param");
}

static bool type_operands(resolver *self) {
    tac_instruction *each = &self->each;
    switch (each->kind) {
    case TAC_OPERATE:
        return type_operator(self);
    case TAC_IF:
        if (!type_operator(self)) {
            return false;
        }
        if (each->is_negated) {
            each->is_negated = false;
            tac_negate(each);
        }
        return true;
    case TAC_LOAD:
    case TAC_STORE:
        return convert(self, &each->left, false, "an index") &&
               convert(self, &each->right, variable_at(self->program, each->subject)->is_real,
                       "this array");
    case TAC_SWITCH:
        return convert(self, &each->left, false, "a switch");
    case TAC_PUSH:
        return type_push(self);
    case TAC_PUSH_ARRAY:
        return convert(self, &each->left, false, "a slice") &&
               convert(self, &each->right, false, "a slice");
    case TAC_RETURN:
        if (self->function->name == NULL) {
            *each = (tac_instruction){TAC_HALT, .line = each->line, .serial = each->serial};
        }
        return convert(self, &each->left, self->function->is_real, "this function's result");
    case TAC_PARAM:
        VECTOR_PUSH(self->program->memory, &self->params, (uint32_t)self->out.count);
        return true;
    case TAC_CALL:
    case TAC_BUILTIN:
        return gather_params(self);
    default:
        return true;
    }
}

static bool check_cases(const resolver *self, uint32_t position) {
    const tac_instruction *head = &self->function->code.items[position];
    int64_t count = end_of_cases(self->function, position) - position - 1;
    if (count == 0) {
        return refuse(self, "a switch needs a case directly after it");
    }
    return (int64_t)head[count].left.value - head[1].left.value <
               SPAN_OF_ANY_SWITCH + SPAN_FOR_EACH_CASE * count ||
           report_error_at(self->draft->text, self->each.serial,
                           "a switch can span %d values, and %d more for each case: use `if` for "
                           "the far ones",
                           SPAN_OF_ANY_SWITCH, SPAN_FOR_EACH_CASE);
}

static bool resolve_function(resolver *self) {
    tac_tidy(self->program, self->function);
    if (!find_pushes(self->draft, self->function)) {
        return false;
    }
    self->out = (tac_code){0};
    VECTOR_RESERVE(self->program->memory, &self->out, self->function->code.count);
    for (size_t at = 0; at < self->function->code.count; at++) {
        self->each = self->function->code.items[at];
        if (self->each.kind == TAC_SWITCH && !check_cases(self, (uint32_t)at)) {
            return false;
        }
        if (!type_operands(self) || !emit_with_result(self)) {
            return false;
        }
    }
    pool_give_back(self->program->memory, self->function->code.items);
    self->function->code = self->out;
    tac_tidy(self->program, self->function);
    return check_pushes(self->draft, self->function);
}

bool tac_resolve(tac_draft *draft) {
    resolver self = {.draft = draft, .program = &draft->program};
    if (!link_and_infer(&self)) {
        return false;
    }
    for (size_t i = 0; i < draft->program.functions.count; i++) {
        self.function = &draft->program.functions.items[i];
        if (!resolve_function(&self)) {
            return false;
        }
    }
    return true;
}
