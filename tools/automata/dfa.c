#include "automata/dfa.h"

#include <string.h>

#include "automata/reverse_edges.h"

void byte_classes_split(byte_classes *classes, const byte_set *set) {
    uint16_t number_plus_one[BYTE_COUNT][2] = {{0}};
    classes->count = 0;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        uint16_t *part = &number_plus_one[classes->class_of[byte]][byte_set_has(set, byte)];
        if (*part == 0) {
            *part = (uint16_t)++classes->count;
        }
        classes->class_of[byte] = (uint8_t)(*part - 1);
    }
}

void byte_classes_members(const byte_classes *classes, byte_set members[BYTE_COUNT]) {
    memset(members, 0, classes->count * sizeof *members);
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        byte_set_add(&members[classes->class_of[byte]], byte);
    }
}

dfa dfa_new(pool *memory, const byte_classes *classes, size_t state_count) {
    dfa result = {
        .classes = *classes,
        .state_count = state_count,
        .next = POOL_NEW(memory, int32_t, state_count * classes->count),
        .accepts = POOL_NEW(memory, uint32_t, state_count),
    };
    for (size_t i = 0; i < state_count * classes->count; i++) {
        result.next[i] = DFA_DEAD;
    }
    return result;
}

void dfa_mark_predecessors(const dfa *automaton, bool *marked) {
    pool scratch = {0};
    reverse_edges into = reverse_edges_of(&scratch, automaton);
    uint32_t *pending = POOL_NEW(&scratch, uint32_t, automaton->state_count);
    size_t count = 0;
    for (uint32_t state = 0; state < automaton->state_count; state++) {
        if (marked[state]) {
            pending[count++] = state;
        }
    }
    while (count > 0) {
        uint32_t state = pending[--count];
        for (size_t i = into.first[state]; i < into.first[state + 1]; i++) {
            if (!marked[into.sources[i]]) {
                marked[into.sources[i]] = true;
                pending[count++] = into.sources[i];
            }
        }
    }
    pool_free(&scratch);
}

dfa dfa_side_by_side(pool *memory, const dfa *parts, size_t count) {
    byte_classes classes = {.count = 1};
    byte_set members[BYTE_COUNT];
    size_t state_count = 0;
    for (const dfa *part = parts; part != parts + count; part++) {
        byte_classes_members(&part->classes, members);
        for (unsigned column = 0; column < part->classes.count; column++) {
            byte_classes_split(&classes, &members[column]);
        }
        state_count += part->state_count;
    }
    dfa whole = dfa_new(memory, &classes, state_count);
    byte_classes_members(&classes, members);
    size_t first = 0;
    for (const dfa *part = parts; part != parts + count; first += part++->state_count) {
        for (size_t state = 0; state < part->state_count; state++) {
            whole.accepts[first + state] = part->accepts[state];
            for (unsigned column = 0; column < classes.count; column++) {
                int32_t next = dfa_next(part, state, byte_set_next(&members[column], 0));
                dfa_row(&whole, first + state)[column] =
                    next == DFA_DEAD ? DFA_DEAD : (int32_t)first + next;
            }
        }
    }
    return whole;
}

bool dfa_is_leaf(const dfa *automaton, size_t state) {
    for (unsigned column = 0; column < automaton->classes.count; column++) {
        if (dfa_row(automaton, state)[column] != DFA_DEAD) {
            return false;
        }
    }
    return true;
}
