// Basic blocks, and the regions of them that data flow is worked out for.
#ifndef PHASES_FLOW_GRAPH_H
#define PHASES_FLOW_GRAPH_H

#include "phases/tac.h"

typedef struct {
    uint32_t first; // positions in the code
    uint32_t end;
    uint32_t next; // the block that it runs on into, or NOWHERE
    bool exits;    // it may leave the function

    // Each once: `next` if there is one, then the blocks that it jumps to.
    uint32_t *successors;
    uint32_t successor_count;
    uint32_t *predecessors;
    uint32_t predecessor_count;
} basic_block;

// The blocks are in the order of the code. Labels at the very end are an empty block.
typedef struct {
    tac_program *program;
    tac_function *function;
    VECTOR(basic_block) blocks;
    uint32_t *block_of; // by position
} flow_graph;

static inline uint32_t block_of_label(const flow_graph *flow, uint32_t label) {
    return flow->block_of[label_at(flow->program, label)->position];
}

// The function must be tidy.
flow_graph flow_graph_of(pool *memory, tac_program *program, tac_function *function);

// Blocks in a row, and where each of their variables is written. Data flow takes nothing for
// granted about the code around them, so the size of its sets depends on the region alone.
typedef struct {
    pool *memory;
    const flow_graph *graph;
    tac_program *program;
    tac_instruction *code;
    uint32_t first_block;
    uint32_t end_block;
    uint32_t first; // positions
    uint32_t end;
    number_list variables; // by their numbers here; the first is NO_VARIABLE

    // Variable n is written at writes[write_starts[n]] up to writes[write_starts[n + 1]].
    uint32_t *write_starts;
    uint32_t *writes;
    number_list hazards[HAZARD_COUNT]; // the positions of each kind
} region;

// The variables' numbers last until the next region is opened.
region region_open(pool *memory, const flow_graph *graph, uint32_t first_block, uint32_t end_block);

// All of a tidy function.
region region_of_function(pool *memory, tac_program *program, tac_function *function);

static inline const basic_block *block_at(const region *area, uint32_t block) {
    return &area->graph->blocks.items[block];
}

static inline bool region_has_block(const region *area, uint32_t block) {
    return block >= area->first_block && block < area->end_block;
}

// Of a variable that the region had when it was opened.
static inline uint32_t number_of(const region *area, uint32_t variable) {
    return variable_at(area->program, variable)->number;
}

// Whether the block can be reached from outside the region, or not at all.
bool is_entry(const region *area, uint32_t block);

// The last instruction from `first` up to `end` that may change the variable, or NOWHERE.
// It may be a call, or a store in an array that overlaps.
uint32_t last_write(const region *area, uint32_t variable, uint32_t first, uint32_t end);

static inline bool is_written(const region *area, uint32_t variable, uint32_t first, uint32_t end) {
    return last_write(area, variable, first, end) != NOWHERE;
}

#endif
