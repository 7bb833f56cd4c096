#include "phases/data_flow.h"

#include <string.h>

static size_t word_count(bitset set) {
    return (set.size + 63) / 64;
}

data_flow data_flow_new(const region *area, size_t fact_count) {
    size_t count = area->end_block - area->first_block;
    const bitset *sets = bitset_new_array(area->memory, 4 * count, fact_count);
    data_flow flow = {area, POOL_NEW(area->memory, block_sets, count)};
    for (size_t i = 0; i < count; i++, sets += 4) {
        flow.sets[i] = (block_sets){sets[0], sets[1], sets[2], sets[3]};
    }
    return flow;
}

// Returns whether `passed` changed.
static bool transfer(const block_sets *sets, bitset got, bitset passed) {
    uint64_t changes = 0;
    for (size_t i = 0; i < word_count(got); i++) {
        uint64_t word = sets->gen.words[i] | (got.words[i] & ~sets->kill.words[i]);
        changes |= word ^ passed.words[i];
        passed.words[i] = word;
    }
    return changes != 0;
}

static void fill(bitset set) {
    memset(set.words, 0xFF, set.size / 64 * sizeof *set.words);
    for (size_t member = set.size / 64 * 64; member < set.size; member++) {
        bitset_add(set, member);
    }
}

static void meet_predecessors(const data_flow *flow, uint32_t block, bool needs_all_paths) {
    const basic_block *facts = block_at(flow->area, block);
    bitset in = sets_of(flow, block)->in;
    for (size_t i = 0; i < facts->predecessor_count; i++) {
        if (!region_has_block(flow->area, facts->predecessors[i])) {
            continue;
        }
        const uint64_t *out = sets_of(flow, facts->predecessors[i])->out.words;
        for (size_t word = 0; word < word_count(in); word++) {
            in.words[word] =
                needs_all_paths ? in.words[word] & out[word] : in.words[word] | out[word];
        }
    }
}

// The sets only grow under union, and only shrink under intersection, so none is ever reset.
void solve_forward(data_flow *flow, bool needs_all_paths, bitset unknown) {
    const region *area = flow->area;
    for (uint32_t block = area->first_block; block < area->end_block; block++) {
        block_sets *sets = sets_of(flow, block);
        if (is_entry(area, block)) {
            bitset_add_all(sets->in, unknown);
        } else if (needs_all_paths) {
            fill(sets->in);
        }
        transfer(sets, sets->in, sets->out);
    }
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t block = area->first_block; block < area->end_block; block++) {
            meet_predecessors(flow, block, needs_all_paths);
            block_sets *sets = sets_of(flow, block);
            has_changed |= transfer(sets, sets->in, sets->out);
        }
    }
}

void solve_backward(data_flow *flow, bitset at_exit, bitset unknown) {
    const region *area = flow->area;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t block = area->end_block; block-- > area->first_block;) {
            const basic_block *facts = block_at(area, block);
            block_sets *sets = sets_of(flow, block);
            for (uint32_t i = 0; i < facts->successor_count; i++) {
                uint32_t successor = facts->successors[i];
                bitset_add_all(sets->out, region_has_block(area, successor)
                                              ? sets_of(flow, successor)->in
                                              : unknown);
            }
            if (facts->exits) {
                bitset_add_all(sets->out, at_exit);
            }
            has_changed |= transfer(sets, sets->out, sets->in);
        }
    }
}
