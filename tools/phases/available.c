// What has been computed, or copied, on every path, and has not been spoilt since.
#include "grammar/graph.h"
#include "phases/data_flow.h"

typedef struct {
    uint32_t op;
    uint32_t subject;
    tac_operand left;
    tac_operand right;
} fact_key;

// The variable besides the operands that a fact is about.
static uint32_t subject_of(const tac_instruction *fact) {
    return fact->kind == TAC_COPY ? fact->result : array_of(fact);
}

static fact_key key_of(const tac_instruction *fact) {
    if (fact->kind != TAC_OPERATE) {
        return (fact_key){TH_OP_COUNT, subject_of(fact), fact->left, fact->right};
    }
    bool is_reversed = fact->right.kind == fact->left.kind ? fact->right.value < fact->left.value
                                                           : fact->right.kind > fact->left.kind;
    if (is_reversed && mirror_of(fact->op) != TH_OP_COUNT) {
        return (fact_key){mirror_of(fact->op), NO_VARIABLE, fact->right, fact->left};
    }
    return (fact_key){fact->op, NO_VARIABLE, fact->left, fact->right};
}

bool fact_survives(const region *area, const tac_instruction *fact, uint32_t first, uint32_t end) {
    return !is_written(area, variable_in(fact->left), first, end) &&
           !is_written(area, variable_in(fact->right), first, end) &&
           !is_written(area, subject_of(fact), first, end);
}

// Which facts each variable is part of, as edges from its number, and which each hazard can spoil.
typedef struct {
    graph mentions;
    bitset *exposed;
} fact_index;

static fact_index index_facts(const region *area, const tac_code *facts) {
    fact_index index = {graph_new(area->memory, area->variables.count),
                        bitset_new_array(area->memory, HAZARD_COUNT, facts->count)};
    for (size_t fact = 0; fact < facts->count; fact++) {
        const tac_instruction *each = &facts->items[fact];
        uint32_t parts[] = {variable_in(each->left), variable_in(each->right), subject_of(each)};
        for (size_t i = 0; i < COUNT_OF(parts); i++) {
            if (parts[i] != NO_VARIABLE) {
                graph_add(&index.mentions, number_of(area, parts[i]), fact, 0);
            }
            for (unsigned kinds = hazards_to(area->program, parts[i]); kinds != 0;
                 kinds &= kinds - 1) {
                bitset_add(index.exposed[__builtin_ctz(kinds)], fact);
            }
        }
    }
    return index;
}

static void note_kills(const region *area, const fact_index *index, const basic_block *block,
                       bitset kill) {
    unsigned kinds = 0;
    for (uint32_t at = block->first; at < block->end; at++) {
        uint32_t variable = written_by(&area->code[at]);
        kinds |= hazards_from(area->program, &area->code[at]);
        if (last_write(area, variable, at, block->end) == at) {
            FOR_EACH_EDGE(edge, &index->mentions, number_of(area, variable)) {
                bitset_add(kill, edge->to);
            }
        }
    }
    for (; kinds != 0; kinds &= kinds - 1) {
        bitset_add_all(kill, index->exposed[__builtin_ctz(kinds)]);
    }
}

static void note_block(const region *area, const availability *self, const fact_index *index,
                       uint32_t block) {
    block_sets *sets = sets_of(&self->flow, block);
    uint32_t end = block_at(area, block)->end;
    note_kills(area, index, block_at(area, block), sets->kill);
    for (uint32_t at = block_at(area, block)->first; at < end; at++) {
        const tac_instruction *each = &area->code[at];
        uint32_t fact = self->fact_at[at - area->first];
        if (fact != NOWHERE && each->result != variable_in(each->left) &&
            each->result != variable_in(each->right) && fact_survives(area, each, at + 1, end)) {
            bitset_add(sets->gen, fact);
            bitset_remove(sets->kill, fact);
        }
    }
}

static availability solve(const region *area, bool (*is_fact)(const tac_instruction *)) {
    availability self = {.fact_at = POOL_NEW(area->memory, uint32_t, area->end - area->first)};
    name_table keys = {0};
    for (uint32_t at = area->first; at < area->end; at++) {
        size_t fact = NOWHERE;
        if (is_fact(&area->code[at])) {
            fact_key key = key_of(&area->code[at]);
            fact = name_table_add(area->memory, &keys, &key, sizeof key);
        }
        if (fact == self.facts.count) {
            VECTOR_PUSH(area->memory, &self.facts, area->code[at]);
        }
        self.fact_at[at - area->first] = (uint32_t)fact;
    }
    self.flow = data_flow_new(area, self.facts.count);
    fact_index index = index_facts(area, &self.facts);
    for (uint32_t block = area->first_block; block < area->end_block; block++) {
        note_block(area, &self, &index, block);
    }
    solve_forward(&self.flow, true, bitset_new(area->memory, self.facts.count));
    return self;
}

static bool is_copy(const tac_instruction *instruction) {
    return instruction->kind == TAC_COPY && instruction->left.kind == OPERAND_VARIABLE;
}

availability available_expressions(const region *area) {
    return solve(area, is_expression);
}

availability available_copies(const region *area) {
    return solve(area, is_copy);
}
