#include "optimise/pass.h"

#include "lang/types.h"
#include "runtime/arithmetic.h"

// Data flow costs blocks times facts. A bound on both keeps the whole in proportion to the code.
enum { MOST_IN_REGION = 600 };

void note_change(pass *self, uint32_t position) {
    self->code[position].changed_in = self->turn;
    self->has_changed = true;
}

void replace_at(pass *self, uint32_t position, tac_instruction instruction) {
    instruction.line = self->code[position].line;
    instruction.serial = self->code[position].serial;
    self->code[position] = instruction;
    note_change(self, position);
}

void erase_at(pass *self, uint32_t position) {
    replace_at(self, position, (tac_instruction){0});
}

void insert_before(pass *self, uint32_t position, tac_instruction instruction) {
    instruction.serial = 0;
    instruction.changed_in = self->turn;
    VECTOR_PUSH(self->memory, &self->insertions, (insertion){position, instruction});
    self->has_changed = true;
}

static void apply_insertions(pass *self) {
    if (self->insertions.count == 0) {
        return;
    }
    uint32_t *ends = POOL_NEW(self->memory, uint32_t, self->count + 1);
    for (size_t i = 0; i < self->insertions.count; i++) {
        ends[self->insertions.items[i].position]++;
    }
    for (uint32_t at = 1; at <= self->count; at++) {
        ends[at] += ends[at - 1] + 1;
    }
    tac_code *code = &self->function->code;
    code->count += self->insertions.count;
    VECTOR_RESERVE(self->program->memory, code, code->count);
    for (uint32_t at = self->count; at-- > 0;) {
        code->items[ends[at]] = code->items[at];
    }
    for (size_t i = self->insertions.count; i-- > 0;) {
        const insertion *each = &self->insertions.items[i];
        code->items[--ends[each->position]] = each->instruction;
    }
}

// What is erased leaves its mark on its neighbours.
void finish_pass(pass *self) {
    bool follows_gap = false;
    for (uint32_t at = 0; at < self->count; at++) {
        tac_kind kind = self->code[at].kind;
        if (follows_gap || (at + 1 < self->count && self->code[at + 1].kind == TAC_NOTHING)) {
            note_change(self, at);
        }
        follows_gap = kind == TAC_NOTHING || (follows_gap && kind == TAC_LABEL);
    }
    apply_insertions(self);
    tac_tidy(self->program, self->function);
}

bool fold_operator(const tac_instruction *instruction, tac_operand *value) {
    int32_t values[] = {instruction->left.value, instruction->right.value};
    if (!is_constant(instruction->left) || instruction->right.kind == OPERAND_VARIABLE ||
        th_evaluate(values, instruction->op) != NULL) {
        return false;
    }
    *value = tac_constant(th_has(instruction->op, TH_GIVES_REAL), values[0]);
    return true;
}

bool would_jump(const tac_instruction *branch) {
    tac_operand truth = {0};
    fold_operator(branch, &truth);
    return (truth.value != 0) != branch->is_negated;
}

const tac_instruction *producer_of(const pass *self, uint32_t position, tac_operand operand) {
    uint32_t variable = variable_in(operand);
    if (position == 0 || variable == NO_VARIABLE) {
        return NULL;
    }
    const tac_instruction *before = &self->code[position - 1];
    bool produces = before->kind == TAC_OPERATE && before->result == variable &&
                    variable_in(before->left) != variable && variable_in(before->right) != variable;
    return produces ? before : NULL;
}

bool is_used_once(const pass *self, tac_operand operand) {
    return is_plain_temporary(self->program, variable_in(operand)) &&
           variable_at(self->program, variable_in(operand))->uses == 1;
}

static void work_on(pass *self, const flow_graph *graph, uint32_t first, uint32_t end,
                    region_work *work) {
    pool memory = {0};
    region area = region_open(&memory, graph, first, end);
    work(self, &area);
    pool_free(&memory);
}

// Once a region is half full, it ends where the fewest loops are cut.
static uint32_t end_of_region(const flow_graph *graph, const loop_forest *forest, uint32_t first) {
    const basic_block *blocks = graph->blocks.items;
    uint32_t start = blocks[first].first;
    uint32_t best = first + 1;
    uint32_t fewest_cuts = NOWHERE;
    for (uint32_t end = first + 1; end < graph->blocks.count; end++) {
        uint32_t position = blocks[end].first;
        uint32_t cuts = loop_depth_at(forest, position);
        if (cuts != 0 && forest->loops.items[forest->innermost[position]].header == position) {
            cuts--;
        }
        if (cuts <= fewest_cuts) {
            best = end;
            fewest_cuts = position - start < MOST_IN_REGION / 2 ? NOWHERE : cuts;
        }
        if (blocks[end].end - start > MOST_IN_REGION) {
            return best;
        }
    }
    return (uint32_t)graph->blocks.count;
}

static bool has_news(const pass *self, uint32_t first, uint32_t end) {
    while (first < end && self->code[first].changed_in < self->last_turn) {
        first++;
    }
    return first < end;
}

static void work_on_all(pass *self, region_work *work, bool crosses_blocks) {
    flow_graph graph = flow_graph_of(self->memory, self->program, self->function);
    loop_forest forest = loops_of(self->memory, self->program, self->function);
    for (uint32_t first = 0, end = 0; first < graph.blocks.count; first = end) {
        end = end_of_region(&graph, &forest, first);
        if (!has_news(self, graph.blocks.items[first].first, graph.blocks.items[end - 1].end)) {
            continue;
        }
        uint32_t step = crosses_blocks ? end - first : 1;
        for (uint32_t block = first; block < end; block += step) {
            work_on(self, &graph, block, block + step, work);
        }
    }
}

void for_each_block(pass *self, region_work *work) {
    work_on_all(self, work, false);
}

void for_each_region(pass *self, region_work *work) {
    work_on_all(self, work, self->crosses_blocks);
}

// It holds 0 at first.
static uint32_t *new_name_of(pass *self, renaming *names, uint32_t old) {
    size_t number = name_table_add(self->memory, &names->old, &old, sizeof old);
    if (number == names->new.count) {
        VECTOR_PUSH(self->memory, &names->new, 0);
    }
    return &names->new.items[number];
}

uint32_t renamed_variable(pass *self, renaming *names, uint32_t variable) {
    uint32_t *name = new_name_of(self, names, variable);
    if (*name == NO_VARIABLE) {
        *name = tac_add_temporary(self->program, variable_at(self->program, variable)->is_real);
    }
    return *name;
}

uint32_t renamed_label(pass *self, renaming *names, uint32_t label) {
    uint32_t *name = new_name_of(self, names, label);
    if (*name == NO_LABEL) {
        *name = tac_add_label(self->program);
    }
    return *name;
}
