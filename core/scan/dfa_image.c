// Loads tables that came from outside. Whatever passes cannot make a driver read out of bounds or
// loop for ever.
#include "scan/dfa_image.h"

#include "scan/cells.h"
#include "scan/matcher.h"
#include "scan/scanner.h"

enum { HEADER_SIZE = TH_IMAGE_FIELD_COUNT * sizeof(uint16_t) };

static unsigned field(const void *image, unsigned index) {
    return th_cell(image, index, true);
}

static unsigned cell(const th_dfa *dfa, size_t index) {
    return th_cell(dfa->cells, index, dfa->is_wide);
}

static bool are_below(const th_dfa *dfa, size_t first, size_t end, size_t stride, unsigned limit) {
    for (size_t index = first; index < end; index += stride) {
        if (cell(dfa, index) >= limit) {
            return false;
        }
    }
    return true;
}

static bool has_sound_cells(const th_dfa *dfa, unsigned last_accept) {
    size_t fallbacks = dfa->state_count;
    size_t first_edges = fallbacks + dfa->first_leaf;
    size_t edges = first_edges + dfa->first_leaf + 1;
    if (dfa->first_leaf > dfa->state_count || edges > dfa->cell_count ||
        edges + cell(dfa, edges - 1) * TH_CELLS_PER_EDGE != dfa->cell_count ||
        cell(dfa, TH_DFA_DEAD) != 0 || !are_below(dfa, 0, fallbacks, 1, last_accept + 1) ||
        !are_below(dfa, fallbacks, first_edges, 1, dfa->first_leaf) ||
        !are_below(dfa, edges + 2, dfa->cell_count, TH_CELLS_PER_EDGE, dfa->state_count)) {
        return false;
    }
    for (unsigned state = 0; state < dfa->first_leaf; state++) {
        unsigned chain_end = state;
        for (unsigned links = 0; chain_end != TH_DFA_DEAD && links < dfa->first_leaf; links++) {
            chain_end = cell(dfa, fallbacks + chain_end);
        }
        if (chain_end != TH_DFA_DEAD ||
            cell(dfa, first_edges + state) > cell(dfa, first_edges + state + 1)) {
            return false;
        }
    }
    return true;
}

static bool load(th_dfa *dfa, const void *image, size_t size, unsigned kind, unsigned last_accept) {
    if (size < HEADER_SIZE || (uintptr_t)image % sizeof(uint16_t) != 0 ||
        field(image, TH_IMAGE_VERSION) != TH_IMAGE_CURRENT_VERSION) {
        return false;
    }
    unsigned flags = field(image, TH_IMAGE_FLAGS);
    bool is_wide = (flags & TH_IMAGE_IS_WIDE) != 0;
    *dfa = (th_dfa){
        .step = is_wide ? th_dfa_step_size16 : th_dfa_step_size8,
        .cells = (const char *)image + HEADER_SIZE,
        .cell_count = (uint32_t)((size - HEADER_SIZE) >> is_wide),
        .state_count = (uint16_t)field(image, TH_IMAGE_STATE_COUNT),
        .first_leaf = (uint16_t)field(image, TH_IMAGE_FIRST_LEAF),
        .is_wide = is_wide,
        .folds_case = (flags & TH_IMAGE_FOLDS_CASE) != 0,
    };
    return (flags & ~(unsigned)(TH_IMAGE_IS_WIDE | TH_IMAGE_FOLDS_CASE)) == kind &&
           field(image, TH_IMAGE_START) < dfa->state_count &&
           field(image, TH_IMAGE_INNER_START) < dfa->state_count &&
           has_sound_cells(dfa, last_accept);
}

th_status th_match_tables_load(th_match_tables *tables, const void *image, size_t size) {
    th_dfa dfa;
    if (!load(&dfa, image, size, TH_IMAGE_IS_MATCHER, TH_MATCHES)) {
        return TH_BAD_TABLES;
    }
    *tables =
        (th_match_tables){dfa, th_dfa_enter(&dfa, field(image, TH_IMAGE_START), dfa.is_wide),
                          th_dfa_enter(&dfa, field(image, TH_IMAGE_INNER_START), dfa.is_wide)};
    return TH_OK;
}

th_status th_scan_tables_load(th_scan_tables *tables, const void *image, size_t size,
                              unsigned last_token) {
    th_dfa dfa;
    if (!load(&dfa, image, size, 0, TH_ACCEPT_TOKENS + last_token) ||
        dfa.first_leaf <= TH_DFA_START) {
        return TH_BAD_TABLES;
    }
    // The scanner moves on only because every byte starts a match.
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        // reaches: th_dfa_step_*
        if (th_dfa_accept(dfa.step(&dfa, TH_DFA_START, byte)) == TH_ACCEPT_NOTHING) {
            return TH_BAD_TABLES;
        }
    }
    *tables = (th_scan_tables){.dfa = dfa};
    return TH_OK;
}
