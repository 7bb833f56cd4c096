#include "phases/flow_graph.h"

static size_t most_edges(const flow_graph *graph) {
    return graph->blocks.count + graph->function->code.count;
}

static void link_successors(pool *memory, flow_graph *graph) {
    const tac_instruction *code = graph->function->code.items;
    uint32_t *room = POOL_NEW(memory, uint32_t, most_edges(graph));
    uint32_t *last_source = POOL_NEW(memory, uint32_t, graph->blocks.count); // from 1
    for (uint32_t i = 0; i < graph->blocks.count; i++) {
        basic_block *block = &graph->blocks.items[i];
        const tac_instruction *last = &code[block->end - 1];
        bool runs_on = falls_through(last) && i + 1 < graph->blocks.count;
        block->next = runs_on ? i + 1 : NOWHERE;
        block->exits = !runs_on && last->kind != TAC_GOTO;
        block->successors = room;
        if (runs_on) {
            last_source[block->next] = i + 1;
            *room++ = block->next;
        }
        for (uint32_t at = block->first; at < block->end; at++) {
            uint32_t target =
                is_jump(&code[at]) ? block_of_label(graph, code[at].subject) : NOWHERE;
            if (target != NOWHERE && last_source[target] != i + 1) {
                last_source[target] = i + 1;
                *room++ = target;
            }
        }
        block->successor_count = (uint32_t)(room - block->successors);
    }
    pool_give_back(memory, last_source);
}

static void link_predecessors(pool *memory, flow_graph *graph) {
    basic_block *blocks = graph->blocks.items;
    uint32_t *room = POOL_NEW(memory, uint32_t, most_edges(graph));
    for (int is_filling = 0; is_filling <= 1; is_filling++) {
        for (size_t i = 0; i < graph->blocks.count; i++) {
            blocks[i].predecessors = room;
            room += blocks[i].predecessor_count;
            blocks[i].predecessor_count = 0;
        }
        for (uint32_t i = 0; i < graph->blocks.count; i++) {
            for (uint32_t edge = 0; edge < blocks[i].successor_count; edge++) {
                basic_block *successor = &blocks[blocks[i].successors[edge]];
                successor->predecessors[is_filling ? successor->predecessor_count : 0] = i;
                successor->predecessor_count++;
            }
        }
    }
}

flow_graph flow_graph_of(pool *memory, tac_program *program, tac_function *function) {
    flow_graph graph = {.program = program, .function = function};
    const tac_code *code = &function->code;
    VECTOR_RESERVE(memory, &graph.blocks, 1);
    graph.block_of = POOL_NEW(memory, uint32_t, code->count);
    for (uint32_t at = 0; at < code->count; at++) {
        if (starts_block(function, at)) {
            VECTOR_PUSH(memory, &graph.blocks, (basic_block){.first = at});
        }
        graph.block_of[at] = (uint32_t)graph.blocks.count - 1;
        graph.blocks.items[graph.block_of[at]].end = at + 1;
    }
    link_successors(memory, &graph);
    link_predecessors(memory, &graph);
    return graph;
}

// A number that is left over from another region does not lead back to its variable.
static void give_number(region *area, uint32_t variable) {
    uint32_t number = number_of(area, variable);
    if (number >= area->variables.count || area->variables.items[number] != variable) {
        variable_at(area->program, variable)->number = (uint32_t)area->variables.count;
        VECTOR_PUSH(area->memory, &area->variables, variable);
    }
}

static void index_writes(region *area) {
    size_t count = area->variables.count;
    area->write_starts = POOL_NEW(area->memory, uint32_t, count + 1);
    area->writes = POOL_NEW(area->memory, uint32_t, area->end - area->first);
    for (uint32_t at = area->first; at < area->end; at++) {
        area->write_starts[number_of(area, written_by(&area->code[at]))]++;
    }
    for (size_t number = 1; number <= count; number++) {
        area->write_starts[number] += area->write_starts[number - 1];
    }
    for (uint32_t at = area->end; at-- > area->first;) {
        area->writes[--area->write_starts[number_of(area, written_by(&area->code[at]))]] = at;
    }
}

region region_open(pool *memory, const flow_graph *graph, uint32_t first_block,
                   uint32_t end_block) {
    region area = {.memory = memory,
                   .graph = graph,
                   .program = graph->program,
                   .code = graph->function->code.items,
                   .first_block = first_block,
                   .end_block = end_block};
    if (first_block != end_block) {
        area.first = graph->blocks.items[first_block].first;
        area.end = graph->blocks.items[end_block - 1].end;
    }
    give_number(&area, NO_VARIABLE);
    for (uint32_t at = area.first; at < area.end; at++) {
        const tac_instruction *each = &area.code[at];
        give_number(&area, variable_in(each->left));
        give_number(&area, variable_in(each->right));
        give_number(&area, array_of(each));
        give_number(&area, each->result);
        for (unsigned kinds = hazards_from(area.program, each); kinds != 0; kinds &= kinds - 1) {
            VECTOR_PUSH(memory, &area.hazards[__builtin_ctz(kinds)], at);
        }
    }
    index_writes(&area);
    return area;
}

region region_of_function(pool *memory, tac_program *program, tac_function *function) {
    flow_graph *graph = POOL_NEW(memory, flow_graph, 1);
    *graph = flow_graph_of(memory, program, function);
    return region_open(memory, graph, 0, (uint32_t)graph->blocks.count);
}

bool is_entry(const region *area, uint32_t block) {
    const basic_block *facts = block_at(area, block);
    return block == 0 || facts->predecessor_count == 0 ||
           !region_has_block(area, facts->predecessors[0]) ||
           !region_has_block(area, facts->predecessors[facts->predecessor_count - 1]);
}

// Among rising positions.
static uint32_t last_between(const uint32_t *positions, size_t count, uint32_t first,
                             uint32_t end) {
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        if (positions[middle] < end) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low != 0 && positions[low - 1] >= first ? positions[low - 1] : NOWHERE;
}

uint32_t last_write(const region *area, uint32_t variable, uint32_t first, uint32_t end) {
    if (variable == NO_VARIABLE) {
        return NOWHERE;
    }
    const uint32_t *start = &area->write_starts[number_of(area, variable)];
    uint32_t write = last_between(area->writes + start[0], start[1] - start[0], first, end);
    for (unsigned kinds = hazards_to(area->program, variable); kinds != 0; kinds &= kinds - 1) {
        const number_list *places = &area->hazards[__builtin_ctz(kinds)];
        uint32_t later =
            last_between(places->items, places->count, write == NOWHERE ? first : write, end);
        write = later != NOWHERE ? later : write;
    }
    return write;
}
