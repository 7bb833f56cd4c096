// A protocol's DFA, in the layouts of parse/protocol_tables.h.
#include "tables/protocol_tables.h"

#include <string.h>

#include "automata/minimise.h"
#include "support/diagnostic.h"
#include "tables/dfa_tables.h"

static bool *states_that_reach(pool *memory, const dfa *scanner, unsigned least, unsigned most) {
    bool *reaches = POOL_NEW(memory, bool, scanner->state_count);
    for (size_t state = 0; state < scanner->state_count; state++) {
        reaches[state] = scanner->accepts[state] >= least && scanner->accepts[state] <= most;
    }
    dfa_mark_predecessors(scanner, reaches);
    return reaches;
}

// An error needs only a bad character's first byte, so it does not wait for the others.
static dfa with_short_bad_characters(pool *memory, const dfa *scanner, int32_t *starts,
                                     size_t count) {
    const bool *has_hope = states_that_reach(memory, scanner, TH_ACCEPT_SKIP, UINT32_MAX);
    dfa cut = dfa_side_by_side(memory, scanner, 1);
    for (size_t state = 0; state < cut.state_count; state++) {
        int32_t *row = dfa_row(&cut, state);
        for (unsigned column = 0; column < cut.classes.count; column++) {
            if (cut.accepts[state] == TH_ACCEPT_BAD_CHARACTER && row[column] != DFA_DEAD &&
                !has_hope[row[column]]) {
                row[column] = DFA_DEAD;
            }
        }
    }
    return minimise_with_entries(memory, &cut, starts, count);
}

// First the states that may lead to skipped text, then the others that have edges, then the leaves.
// So a state's number on the device is its place here + 1.
static dfa in_device_order(pool *memory, const dfa *scanner, int32_t *starts, size_t count,
                           th_protocol_tables *tables) {
    enum { MAY_SKIP, INNER, LEAF };
    const bool *may_skip = states_that_reach(memory, scanner, TH_ACCEPT_SKIP, TH_ACCEPT_FINAL_SKIP);
    int32_t *number_of = POOL_NEW(memory, int32_t, scanner->state_count + 1) - DFA_DEAD;
    int32_t placed = 0;
    number_of[DFA_DEAD] = DFA_DEAD;
    for (int kind = MAY_SKIP; kind <= LEAF; kind++) {
        tables->first_unskipped = kind == INNER ? (uint16_t)(placed + 1) : tables->first_unskipped;
        tables->dfa.first_leaf = (uint16_t)(placed + 1);
        for (size_t state = 0; state < scanner->state_count; state++) {
            if (kind == (dfa_is_leaf(scanner, state)     ? LEAF
                         : may_skip[state] || state == 0 ? MAY_SKIP
                                                         : INNER)) {
                number_of[state] = placed++;
            }
        }
    }
    dfa ordered = dfa_new(memory, &scanner->classes, scanner->state_count);
    for (size_t state = 0; state < scanner->state_count; state++) {
        ordered.accepts[number_of[state]] = scanner->accepts[state];
        for (unsigned column = 0; column < scanner->classes.count; column++) {
            dfa_row(&ordered, (size_t)number_of[state])[column] =
                number_of[dfa_row(scanner, state)[column]];
        }
    }
    for (size_t i = 0; i < count; i++) {
        starts[i] = number_of[starts[i]] + 1;
    }
    return ordered;
}

// The states that a text can lead to in which some byte is not one column.
static const bool *find_uneven_states(pool *memory, const dfa *scanner) {
    size_t root = scanner->state_count;
    graph edges = graph_new(memory, root + 1);
    bool is_uneven[BYTE_COUNT] = {false};
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        is_uneven[scanner->classes.class_of[byte]] |=
            byte == '\n' || th_continues_character((char)byte);
    }
    for (size_t state = 0; state < scanner->state_count; state++) {
        for (unsigned column = 0; column < scanner->classes.count; column++) {
            int32_t target = dfa_row(scanner, state)[column];
            if (target != DFA_DEAD) {
                graph_add(&edges, is_uneven[column] ? root : state, (size_t)target, 0);
            }
        }
    }
    return graph_reach(&edges, root);
}

static void lay_out_rows(const grammar *rules, const dfa *scanner, th_protocol_tables *tables) {
    pool *memory = rules->memory;
    size_t state_count = scanner->state_count + 1;
    size_t width = scanner->classes.count;
    index_list cells = {.count = 2 * state_count + tables->dfa.first_leaf * width};
    cells.items = POOL_NEW(memory, uint32_t, cells.count);
    bool is_wide = state_count > UINT8_MAX || TH_ACCEPT_TOKENS + rules->terminals.count > UINT8_MAX;
    const bool *is_uneven = find_uneven_states(memory, scanner);
    for (size_t state = 1; state < state_count; state++) {
        uint32_t accept = cells.items[state] = scanner->accepts[state - 1];
        symbol token = accept > TH_ACCEPT_TOKENS ? accept - TH_ACCEPT_TOKENS : END_OF_INPUT;
        if (accept >= TH_ACCEPT_SKIP && !is_uneven[state - 1] &&
            rules->terminals.items[token].value.form == TH_VALUE_NONE) {
            cells.items[2 * state_count - 1 - state] = token + 1;
        }
    }
    for (size_t cell = 0; cell < tables->dfa.first_leaf * width; cell++) {
        int32_t target = cell < width ? DFA_DEAD : scanner->next[cell - width];
        cells.items[2 * state_count + cell] =
            target == DFA_DEAD ? TH_DEAD_CELL(is_wide) : (uint32_t)target + 1;
    }
    th_dfa *packed = &tables->dfa;
    packed->cells = narrow_to_fit(memory, &cells, &packed->is_wide);
    packed->step = packed->is_wide ? th_protocol_step16 : th_protocol_step8;
    packed->cell_count = (uint32_t)cells.count;
    packed->state_count = (uint16_t)state_count;
    tables->loop = packed->is_wide ? th_protocol_loop16 : th_protocol_loop8;
    tables->classes =
        memcpy(POOL_NEW(memory, uint8_t, BYTE_COUNT), scanner->classes.class_of, BYTE_COUNT);
    tables->class_count = (uint16_t)width;
}

bool protocol_pack_dfa(const grammar *rules, const dfa *scanner, table_layout layout,
                       int32_t *starts, size_t count, th_protocol_tables *result) {
    pool *memory = rules->memory;
    dfa shortened = with_short_bad_characters(memory, scanner, starts, count);
    dfa ordered = in_device_order(memory, &shortened, starts, count, result);
    if (layout == LAYOUT_SPEED && ordered.state_count < UINT16_MAX) {
        lay_out_rows(rules, &ordered, result);
        return true;
    }
    th_scan_tables plain;
    if (!scan_tables_pack(memory, &ordered, layout, &plain)) {
        return false;
    }
    result->dfa = plain.dfa;
    return true;
}
