// Calls with their params, and the items that `write` and `print` hand to a built-in.
#include <string.h>

#include "phases/translator.h"

static tac_instruction call_of(const translator *self, const syntax_node *node) {
    bool is_builtin = node->kind == NODE_BUILTIN;
    return (tac_instruction){is_builtin ? TAC_BUILTIN : TAC_CALL,
                             .subject =
                                 is_builtin ? (uint32_t)node->value : self->meanings[node->symbol]};
}

// The label of the task that finishes it is how many pushes waited before its own.
void start_call(translator *self, const syntax_node *node, bool is_command) {
    tac_instruction call = call_of(self, node);
    if (!takes_pushes(&self->program, &call)) {
        evaluate_children(self, node, 0, node->child_count);
    } else {
        for (uint32_t i = 0; i < node->child_count; i++) {
            bool is_item = i >= parameter_count(&self->program, &call);
            then(self, DO_ARGUMENT, child(self, node, i),
                 is_item ? 0 : parameter_type(&self->program, &call, i), false);
        }
    }
    then(self, DO_FINISH, node, self->pushes, is_command);
}

void start_argument(translator *self, const syntax_node *node, th_type parameter) {
    if (node->kind == NODE_FORMAT) {
        for (size_t i = 0; i < node->child_count; i++) {
            then(self, DO_ARGUMENT, child(self, node, i), 0, false);
        }
        return;
    }
    if (node->kind == NODE_SLICE) {
        evaluate_children(self, node, 0, 2);
    } else if (node->kind != NODE_TEXT && node->kind != NODE_REFERENCE) {
        then(self, DO_VALUE, node, NO_LABEL, false);
    }
    then(self, DO_PUSH, node, parameter != 0 ? parameter : node->letter, false);
}

void put_push(translator *self, const syntax_node *node, uint8_t letter) {
    tac_instruction push = {TAC_PUSH, .letter = letter == TH_GLOBAL_STRING ? TH_STRING : letter};
    if (node->kind == NODE_TEXT) {
        push.kind = TAC_PUSH_TEXT;
        push.subject = tac_add_text(&self->program, node->text, (size_t)node->value);
    } else if (node->kind == NODE_REFERENCE || node->kind == NODE_SLICE) {
        push.kind = TAC_PUSH_ARRAY;
        push.subject = self->meanings[node->symbol];
    }
    push.right = node->kind == NODE_SLICE ? pop(self) : push.right;
    push.left = node->kind == NODE_SLICE || push.kind == TAC_PUSH ? pop(self) : push.left;
    emit(self, push);
    self->pushes++;
}

static void take_pushes(translator *self, tac_instruction *call, uint32_t waited) {
    call->pushes = (uint8_t)(self->pushes - waited);
    self->pushes = waited;
}

void finish_call(translator *self, task work) {
    tac_instruction call = call_of(self, work.node);
    take_pushes(self, &call, work.label);
    size_t count = argument_count(&self->program, &call);
    self->operands.count -= count;
    for (size_t i = 0; i < count; i++) {
        th_type type = parameter_type(&self->program, &call, (uint32_t)i);
        emit(self, (tac_instruction){TAC_PARAM, .letter = th_is_handler(type) ? type : 0,
                                     .left = self->operands.items[self->operands.count + i]});
    }
    if (work.truth) {
        emit(self, call);
    } else {
        push(self, compute(self, call, work.node->type == TH_REAL));
    }
}

// Items

// The machine has instructions to print those.
static bool is_plain(const syntax_node *item) {
    return item->kind == NODE_TEXT || item->letter == TH_INTEGER || item->letter == TH_REAL;
}

void start_items(translator *self, const syntax_node *node) {
    for (size_t i = 0; i < node->child_count; i++) {
        const syntax_node *item = child(self, node, i);
        if (item->kind != NODE_TEXT) {
            then(self, is_plain(item) ? DO_VALUE : DO_ARGUMENT, item, 0, false);
        }
        then(self, DO_WRITE, item, self->pushes,
             node->kind == NODE_WRITE && i + 1 == node->child_count);
    }
}

void put_write(translator *self, task work) {
    static const char printer[] = "text.print";
    const syntax_node *item = work.node;
    tac_instruction write = {TAC_WRITE, .stays_inline = !work.truth};
    if (item->kind == NODE_TEXT) {
        write.subject = tac_add_text(&self->program, item->text, (size_t)item->value);
    } else if (is_plain(item)) {
        write.left = pop(self);
    } else {
        int32_t row = th_builtin_find(self->program.hardware, printer, strlen(printer));
        tac_instruction call = {TAC_BUILTIN, .subject = (uint32_t)row};
        take_pushes(self, &call, work.label);
        emit(self, call);
        if (write.stays_inline) {
            return;
        }
        write.subject = tac_add_text(&self->program, "", 0);
    }
    emit(self, write);
}
