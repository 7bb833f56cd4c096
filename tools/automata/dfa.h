// A deterministic automaton over classes of bytes that it treats alike.
#ifndef AUTOMATA_DFA_H
#define AUTOMATA_DFA_H

#include "automata/byte_set.h"
#include "support/pool.h"

enum { DFA_DEAD = -1, DFA_DEFAULT_MOST_STATES = 250000 };

// Classes are numbered in the order of their least bytes.
typedef struct {
    uint8_t class_of[BYTE_COUNT];
    unsigned count;
} byte_classes;

// Splits each class into its bytes inside the set and those outside.
void byte_classes_split(byte_classes *classes, const byte_set *set);

// Fills in a set per class.
void byte_classes_members(const byte_classes *classes, byte_set members[BYTE_COUNT]);

// The start is state 0. The dead state is left out.
typedef struct {
    byte_classes classes;
    size_t state_count;
    int32_t *next;       // a row per state, a column per class
    uint32_t *accepts;   // per state: 0 if it is not final, otherwise what it accepts
    int32_t inner_start; // where a search starts past the first byte, so that ^ fails
} dfa;

static inline int32_t *dfa_row(const dfa *automaton, size_t state) {
    return automaton->next + state * automaton->classes.count;
}

static inline int32_t dfa_next(const dfa *automaton, size_t state, unsigned byte) {
    return dfa_row(automaton, state)[automaton->classes.class_of[byte]];
}

// Has room for the states, with no edges, and none of them final.
dfa dfa_new(pool *memory, const byte_classes *classes, size_t state_count);

// Whether no edge leaves the state.
bool dfa_is_leaf(const dfa *automaton, size_t state);

// One automaton with the states of all, in order.
dfa dfa_side_by_side(pool *memory, const dfa *parts, size_t count);

// Adds to `marked`, a flag per state, every state from which a marked one can be reached.
void dfa_mark_predecessors(const dfa *automaton, bool *marked);

#endif
