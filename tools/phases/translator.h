// What translate.c and translate_calls.c share.
#ifndef PHASES_TRANSLATOR_H
#define PHASES_TRANSLATOR_H

#include "phases/front_end.h"

typedef enum {
    DO_COMMAND,
    DO_VALUE,     // leaves an operand
    DO_CONDITION, // jumps to the label if its truth is `truth`
    DO_FINISH,    // the node's own instructions, with the operands that its children left
    DO_BRANCH,    // likewise, for a condition
    DO_HOLD,      // copies the last operand, which a call is about to change
    DO_WRITE,     // the item, whose value or pushes are there; with a newline if `truth`
    DO_ARGUMENT,  // makes its pushes; `label` is the parameter's type, or 0 for an item
    DO_PUSH,      // the push itself, with the operands that it needs
    DO_MARK,
    DO_GOTO,
    DO_END_LOOP,
} task_kind;

typedef struct {
    task_kind kind;
    const syntax_node *node;
    uint32_t label;
    bool truth;
} task;

// Labels come in pairs: a loop's start or a false branch, and after it the end.
typedef struct {
    uint32_t end;
    uint32_t next_turn; // where `continue` leads
    tac_operand limit;
} open_loop;

typedef struct {
    const syntax_tree *tree;
    tac_program program;
    uint32_t *meanings; // of each symbol: its variable, or its function
    tac_function *function;
    uint32_t line;
    uint32_t pushes; // that wait for their calls
    VECTOR(task) tasks;
    VECTOR(tac_operand) operands;
    VECTOR(open_loop) loops;
} translator;

// The tasks that one task adds are reversed afterwards, so they are done in the order given.
static inline void then(translator *self, task_kind kind, const syntax_node *node, uint32_t label,
                        bool truth) {
    VECTOR_PUSH(self->program.memory, &self->tasks, (task){kind, node, label, truth});
}

static inline void emit(translator *self, tac_instruction instruction) {
    instruction.line = self->line;
    VECTOR_PUSH(self->program.memory, &self->function->code, instruction);
}

static inline void push(translator *self, tac_operand operand) {
    VECTOR_PUSH(self->program.memory, &self->operands, operand);
}

static inline tac_operand pop(translator *self) {
    return self->operands.items[--self->operands.count];
}

static inline tac_operand compute(translator *self, tac_instruction instruction, bool is_real) {
    instruction.result = tac_add_temporary(&self->program, is_real);
    emit(self, instruction);
    return tac_name(instruction.result);
}

static inline const syntax_node *child(const translator *self, const syntax_node *node,
                                       size_t index) {
    return child_of(self->tree, node, index);
}

// Leaves an operand for each child from `first` up to `end`.
void evaluate_children(translator *self, const syntax_node *node, size_t first, size_t end);

// translate_calls.c

void start_call(translator *self, const syntax_node *node, bool is_command);
void start_argument(translator *self, const syntax_node *node, th_type parameter);
void put_push(translator *self, const syntax_node *node, uint8_t letter);
void finish_call(translator *self, task work);

// Of `write` or `print`.
void start_items(translator *self, const syntax_node *node);
void put_write(translator *self, task work);

#endif
