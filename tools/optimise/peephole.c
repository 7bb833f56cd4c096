// The peephole pass, on stack code. Each instruction is added to the output, and then the last few
// there are improved for as long as a rule fits. A label that is used stops every rule that does
// not name it.
#include "optimise/optimise.h"

enum { NONE = STACK_LABEL + 1 };

typedef struct {
    pool *memory;
    stack_instruction *code; // the output, which overwrites the input
    size_t count;
    uint32_t *references; // to each label
    pass_record *record;  // or null
} peephole;

// The operand of what replaces two instructions is that of the second.
static const struct {
    uint8_t first;
    uint8_t second;
    uint8_t replacement;
} pairs[] = {
    {TH_OP_PRINT, TH_OP_NEWLINE, TH_OP_WRITE}, {TH_OP_PRINT_REAL, TH_OP_NEWLINE, TH_OP_WRITE_REAL},
    {TH_OP_INPUT, TH_OP_STORE, TH_OP_READ},    {TH_OP_EQ, TH_OP_NOT, TH_OP_NE},
    {TH_OP_NE, TH_OP_NOT, TH_OP_EQ},           {TH_OP_LT, TH_OP_NOT, TH_OP_GE},
    {TH_OP_GE, TH_OP_NOT, TH_OP_LT},           {TH_OP_GT, TH_OP_NOT, TH_OP_LE},
    {TH_OP_LE, TH_OP_NOT, TH_OP_GT},           {TH_OP_FEQ, TH_OP_NOT, TH_OP_FNE},
    {TH_OP_FNE, TH_OP_NOT, TH_OP_FEQ},         {TH_OP_NOT, TH_OP_NOT, TH_OP_BOOL},
    {TH_OP_BOOL, TH_OP_NOT, TH_OP_NOT},        {TH_OP_BOOL, TH_OP_JMP_FALSE, TH_OP_JMP_FALSE},
    {TH_OP_NEG, TH_OP_ADD, TH_OP_SUB},         {TH_OP_NEG, TH_OP_SUB, TH_OP_ADD},
    {TH_OP_POP, TH_OP_HALT, TH_OP_HALT},       {TH_OP_LOAD_INT, TH_OP_POP, NONE},
    {TH_OP_LOAD_REAL, TH_OP_POP, NONE},        {TH_OP_LOAD_VAR, TH_OP_POP, NONE},
    {TH_OP_LOAD_LOCAL, TH_OP_POP, NONE},
};

static bool has_label(stack_instruction each) {
    return each.opcode != STACK_LABEL && takes_label(each.opcode, each.operand);
}

static void note(const peephole *self, bool is_added, stack_instruction each) {
    if (self->record != NULL) {
        VECTOR_PUSH(self->memory, &self->record->lines, (line_change){is_added, .stack = each});
    }
}

static void note_removal(const peephole *self, stack_instruction each) {
    note(self, false, each);
    if (has_label(each)) {
        self->references[each.operand]--;
    }
}

// Replaces the last `count` instructions by at most one, which has the first one's line.
static bool rewrite(peephole *self, size_t count, unsigned opcode, int32_t operand) {
    self->count -= count;
    for (size_t i = 0; i < count; i++) {
        note_removal(self, self->code[self->count + i]);
    }
    if (opcode != NONE) {
        stack_instruction *made = &self->code[self->count++];
        *made = (stack_instruction){(uint8_t)opcode, .operand = operand, .line = made->line};
        note(self, true, *made);
        self->references[has_label(*made) ? operand : NO_LABEL]++;
    }
    return true;
}

static bool is_zero(stack_instruction each) {
    return each.opcode == TH_OP_LOAD_INT && each.operand == 0;
}

static bool stores_back(stack_instruction load, stack_instruction store) {
    return load.operand == store.operand &&
           ((load.opcode == TH_OP_LOAD_VAR && store.opcode == TH_OP_STORE) ||
            (load.opcode == TH_OP_LOAD_LOCAL && store.opcode == TH_OP_STORE_LOCAL));
}

static bool improve(peephole *self) {
    if (self->count < 2) {
        return false;
    }
    stack_instruction first = self->code[self->count - 2];
    stack_instruction second = self->code[self->count - 1];
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (pairs[i].first == first.opcode && pairs[i].second == second.opcode) {
            return rewrite(self, 2, pairs[i].replacement, second.operand);
        }
    }
    if (is_zero(first) && (second.opcode == TH_OP_EQ || second.opcode == TH_OP_NE)) {
        return rewrite(self, 2, second.opcode == TH_OP_EQ ? TH_OP_NOT : TH_OP_BOOL, 0);
    }
    if (stores_back(first, second)) {
        return rewrite(self, 2, NONE, 0);
    }
    if (first.opcode == TH_OP_RETURN && second.opcode == TH_OP_END_FUNCTION &&
        is_zero(self->code[self->count - 3])) {
        return rewrite(self, 3, TH_OP_END_FUNCTION, 0);
    }
    return false;
}

static void add(peephole *self, stack_instruction each) {
    stack_instruction last = self->code[self->count - 1];
    bool is_cut_off =
        last.opcode == TH_OP_GOTO || last.opcode == TH_OP_RETURN || last.opcode == TH_OP_HALT;
    if (each.opcode == STACK_LABEL && last.opcode == TH_OP_GOTO && !last.is_entry &&
        last.operand == each.operand) {
        rewrite(self, 1, NONE, 0);
    }
    if (each.opcode == STACK_LABEL && self->references[each.operand] == 0) {
        return;
    }
    bool continues_table = each.is_entry && last.is_entry;
    if (is_cut_off && !continues_table && each.opcode != STACK_LABEL &&
        each.opcode != TH_OP_END_FUNCTION) {
        note_removal(self, each);
        return;
    }
    self->code[self->count++] = each;
    while (improve(self)) {
    }
}

void optimise_stack_code(pool *memory, stack_code *code, const optimiser_options *options) {
    if (options->level < 1 || (options->passes >> PASS_peephole & 1U) == 0) {
        return;
    }
    pass_record record = {.pass = PASS_peephole};
    peephole self = {memory, code->instructions.items, 1,
                     POOL_NEW(memory, uint32_t, code->label_count),
                     options->history != NULL ? &record : NULL};
    for (size_t i = 0; i < code->instructions.count; i++) {
        self.references[has_label(self.code[i]) ? self.code[i].operand : NO_LABEL]++;
    }
    for (size_t i = 0; i < code->names.count; i++) {
        const storage_name *name = &code->names.items[i];
        self.references[is_label_operand(name->kind, name->operand) ? name->operand : NO_LABEL]++;
    }
    for (size_t i = 1; i < code->instructions.count; i++) {
        add(&self, self.code[i]);
    }
    code->instructions.count = self.count;
    if (record.lines.count != 0) {
        VECTOR_PUSH(memory, options->history, record);
    }
}
