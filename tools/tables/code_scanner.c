#include "tables/code_scanner.h"

#include "automata/minimise.h"
#include "support/name_table.h"

typedef struct {
    int32_t state;
    uint32_t back_to;
    uint32_t is_start;
} state_key;

// In code, a bad character is simply a failure with nothing to back up to.
static dfa without_bad_characters(pool *memory, const dfa *automaton, int32_t *starts,
                                  size_t count) {
    dfa plain = *automaton;
    plain.accepts = POOL_NEW(memory, uint32_t, plain.state_count);
    for (size_t i = 0; i < plain.state_count; i++) {
        uint32_t accept = automaton->accepts[i];
        plain.accepts[i] = accept == TH_ACCEPT_BAD_CHARACTER ? TH_ACCEPT_NOTHING : accept;
    }
    return minimise_with_entries(memory, &plain, starts, count);
}

// Whether a start may take each byte of this skipped run as a lexeme of its own. That spares white
// space a state.
static bool repeats_start(const dfa *automaton, int32_t start, int32_t skip) {
    bool repeats = automaton->accepts[skip] == TH_ACCEPT_FINAL_SKIP;
    for (unsigned byte = 0; repeats && byte < BYTE_COUNT; byte++) {
        int32_t next = dfa_next(automaton, (size_t)skip, byte);
        repeats =
            next == DFA_DEAD || (next == skip && dfa_next(automaton, (size_t)start, byte) == skip);
    }
    return repeats;
}

static scan_state make_state(pool *memory, const dfa *automaton, name_table *keys, state_key key) {
    // Apart from a start, a key without a state stands for a skipped byte.
    uint32_t accept = key.is_start            ? TH_ACCEPT_NOTHING
                      : key.state == DFA_DEAD ? TH_ACCEPT_FINAL_SKIP
                                              : automaton->accepts[key.state];
    scan_state made = {accept, key.back_to, key.is_start, !key.is_start, {0}};
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        state_key to = {key.state == DFA_DEAD ? DFA_DEAD
                                              : dfa_next(automaton, (size_t)key.state, byte),
                        0, false};
        made.next[byte] = DFA_DEAD;
        if (to.state == DFA_DEAD) {
            continue;
        }
        if (automaton->accepts[to.state] == TH_ACCEPT_NOTHING) {
            to.back_to = accept != TH_ACCEPT_NOTHING ? accept : key.back_to;
        } else if (key.is_start && repeats_start(automaton, key.state, to.state)) {
            to.state = DFA_DEAD;
        }
        made.next[byte] = (int32_t)name_table_add(memory, keys, &to, sizeof to);
        made.is_leaf = false;
    }
    return made;
}

static unsigned rarest_byte(const code_scanner *scanner) {
    size_t takers[BYTE_COUNT] = {0};
    unsigned rarest = 0;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        for (size_t i = 0; i < scanner->states.count; i++) {
            takers[byte] += scanner->states.items[i].next[byte] != DFA_DEAD;
        }
        rarest = takers[byte] < takers[rarest] ? byte : rarest;
    }
    return rarest;
}

static bool backs_over_marks(const code_scanner *scanner) {
    for (size_t i = 0; i < scanner->states.count; i++) {
        for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
            int32_t next = scanner->states.items[i].next[byte];
            if (next != DFA_DEAD && scanner->states.items[next].back_to != TH_ACCEPT_NOTHING &&
                is_marked_byte(byte)) {
                return true;
            }
        }
    }
    return false;
}

bool code_scanner_build(pool *memory, const dfa *automaton, const int32_t *starts, size_t count,
                        code_scanner *result) {
    if (automaton->state_count > 2 * (size_t)CODE_MOST_SCANNER_STATES) {
        return false;
    }
    int32_t *entries = POOL_NEW(memory, int32_t, count);
    uint32_t *numbers = POOL_NEW(memory, uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        entries[i] = starts[i];
    }
    dfa plain = without_bad_characters(memory, automaton, entries, count);
    name_table keys = {0};
    for (size_t i = 0; i < count; i++) {
        state_key key = {entries[i], 0, true};
        numbers[i] = (uint32_t)name_table_add(memory, &keys, &key, sizeof key);
    }
    *result = (code_scanner){.starts = numbers};
    while (result->states.count < keys.names.count) {
        if (keys.names.count > CODE_MOST_SCANNER_STATES) {
            return false;
        }
        state_key key =
            *(const state_key *)(const void *)keys.names.items[result->states.count].bytes;
        VECTOR_PUSH(memory, &result->states, make_state(memory, &plain, &keys, key));
    }
    result->backs_over_marks = backs_over_marks(result);
    result->sentinel = rarest_byte(result);
    return true;
}
