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
    scan_state made = {accept, key.back_to, key.is_start, .is_leaf = !key.is_start};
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

// Finds the longest way to each state. Round a cycle it grows until the state is late.
static void find_early_states(code_scanner *scanner) {
    enum { LATE = CODE_LONGEST_EARLY + 1 };
    pool scratch = {0};
    unsigned *depth = POOL_NEW(&scratch, unsigned, scanner->states.count);
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = 0; i < scanner->states.count; i++) {
            const scan_state *from = &scanner->states.items[i];
            for (unsigned byte = 0; byte < BYTE_COUNT && !from->is_leaf; byte++) {
                int32_t to = from->next[byte];
                if (to == DFA_DEAD) {
                    continue;
                }
                bool is_late = depth[i] == LATE || to == (int32_t)i || is_marked_byte(byte) ||
                               is_surely_skipped(scanner->states.items[to].accept);
                unsigned reached = is_late ? LATE : depth[i] + 1;
                has_changed |= reached > depth[to];
                depth[to] = reached > depth[to] ? reached : depth[to];
            }
        }
    }
    for (size_t i = 0; i < scanner->states.count; i++) {
        scanner->states.items[i].is_early = depth[i] != LATE;
    }
    pool_free(&scratch);
}

static int rank_of(const scan_state *state) {
    return state->is_start ? 0 : state->is_leaf ? 3 : state->is_early ? 2 : 1;
}

// The one state that its bytes lead to, if they need nothing else done; or DFA_DEAD.
static int32_t only_way_on(const code_scanner *scanner, const scan_state *state) {
    int32_t way = DFA_DEAD;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        int32_t next = state->next[byte];
        if (next != DFA_DEAD && (is_marked_byte(byte) || byte == scanner->sentinel ||
                                 (way != DFA_DEAD && way != next))) {
            return DFA_DEAD;
        }
        way = next != DFA_DEAD ? next : way;
    }
    return state->accept == TH_ACCEPT_NOTHING && !state->is_start ? way : DFA_DEAD;
}

static size_t count_of_ways_to(const code_scanner *scanner, int32_t target) {
    size_t count = 0;
    for (size_t i = 0; i < scanner->states.count; i++) {
        unsigned byte = 0;
        for (; byte < BYTE_COUNT && scanner->states.items[i].next[byte] != target; byte++) {
        }
        count += byte < BYTE_COUNT;
    }
    return count;
}

// The state after it, if that one takes the same bytes in the same way, and nothing else leads
// there; or DFA_DEAD.
static int32_t repetition_of(const code_scanner *scanner, const scan_state *state) {
    int32_t way = only_way_on(scanner, state);
    const scan_state *next = &scanner->states.items[way != DFA_DEAD ? way : 0];
    bool is_alike = way != DFA_DEAD && only_way_on(scanner, next) != DFA_DEAD &&
                    next->is_early == state->is_early;
    for (unsigned byte = 0; is_alike && byte < BYTE_COUNT; byte++) {
        is_alike = (state->next[byte] == DFA_DEAD) == (next->next[byte] == DFA_DEAD);
    }
    return is_alike && count_of_ways_to(scanner, way) == 1 ? way : DFA_DEAD;
}

// So that a jump on the state's number takes a short table, and repetitions can be counted through.
// The starts keep their numbers.
static void sort_states(pool *memory, code_scanner *scanner) {
    size_t count = scanner->states.count;
    int32_t *numbers = POOL_NEW(memory, int32_t, count);
    scan_state *sorted = POOL_NEW(memory, scan_state, count);
    bool *is_placed = POOL_NEW(memory, bool, count);
    int32_t placed = 0;
    for (int rank = 0; (size_t)placed < count; rank++) {
        for (size_t i = 0; i < count; i++) {
            int32_t each =
                rank_of(&scanner->states.items[i]) == rank && !is_placed[i] ? (int32_t)i : DFA_DEAD;
            while (each != DFA_DEAD) {
                scan_state *copy = &sorted[numbers[each] = placed++];
                *copy = scanner->states.items[each];
                is_placed[each] = true;
                each = repetition_of(scanner, copy);
                each = each != DFA_DEAD && is_placed[each] ? DFA_DEAD : each;
                copy->is_repeated = each != DFA_DEAD;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
            int32_t next = sorted[i].next[byte];
            sorted[i].next[byte] = next == DFA_DEAD ? DFA_DEAD : numbers[next];
        }
        scanner->states.items[i] = sorted[i];
    }
    pool_give_back(memory, sorted);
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
    find_early_states(result);
    result->sentinel = rarest_byte(result);
    sort_states(memory, result);
    return true;
}
