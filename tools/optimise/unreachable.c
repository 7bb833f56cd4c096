// Unreachable code: blocks that no path leads to, and functions whose last call is gone.
#include "optimise/pass.h"

static bool *find_reachable(pool *memory, const flow_graph *graph) {
    bool *is_reached = POOL_NEW(memory, bool, graph->blocks.count);
    number_list to_visit = {0};
    VECTOR_PUSH(memory, &to_visit, graph->function->is_dropped ? NOWHERE : 0);
    while (to_visit.count != 0) {
        uint32_t block = to_visit.items[--to_visit.count];
        if (block != NOWHERE && !is_reached[block]) {
            is_reached[block] = true;
            for (uint32_t i = 0; i < graph->blocks.items[block].successor_count; i++) {
                VECTOR_PUSH(memory, &to_visit, graph->blocks.items[block].successors[i]);
            }
        }
    }
    return is_reached;
}

void pass_unreachable(pass *self) {
    flow_graph graph = flow_graph_of(self->memory, self->program, self->function);
    const bool *is_reached = find_reachable(self->memory, &graph);
    for (size_t block = 0; block < graph.blocks.count; block++) {
        const basic_block *each = &graph.blocks.items[block];
        for (uint32_t at = each->first; !is_reached[block] && at < each->end; at++) {
            erase_at(self, at);
        }
    }
}
