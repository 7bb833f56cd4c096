#include "tables/dfa_tables.h"

#include "scan/cells.h"
#include "support/diagnostic.h"
#include "tables/dfa_layout.h"

// On a 32-bit device.
enum { POINTER_SIZE = 4, SCAN_TABLES_SIZE = 28, MATCH_TABLES_SIZE = 32 };

static device_dfa number_for_device(pool *memory, const dfa *automaton, int32_t *start) {
    size_t count = automaton->state_count;
    int32_t *number_of = POOL_NEW(memory, int32_t, count + 1) - DFA_DEAD;
    device_dfa device = {dfa_new(memory, &automaton->classes, count + 1), TH_DFA_START};
    for (size_t state = 0; state < count; state++) {
        number_of[state] = dfa_is_leaf(automaton, state) ? 0 : (int32_t)device.first_leaf++;
    }
    for (size_t state = 0, leaf = device.first_leaf; state < count; state++) {
        number_of[state] = number_of[state] != 0 ? number_of[state] : (int32_t)leaf++;
    }
    for (int32_t state = DFA_DEAD; state < (int32_t)count; state++) {
        int32_t *row = dfa_row(&device.automaton, (size_t)number_of[state]);
        for (unsigned column = 0; column < automaton->classes.count; column++) {
            row[column] = state == DFA_DEAD ? TH_DFA_DEAD
                                            : number_of[dfa_row(automaton, (size_t)state)[column]];
        }
        device.automaton.accepts[number_of[state]] =
            state == DFA_DEAD ? 0 : automaton->accepts[state];
    }
    *start = number_of[0];
    device.automaton.inner_start = number_of[automaton->inner_start];
    return device;
}

static uint32_t largest_of(const cell_list *cells) {
    uint32_t largest = 0;
    for (size_t i = 0; i < cells->count; i++) {
        largest = cells->items[i] > largest ? cells->items[i] : largest;
    }
    return largest;
}

static void store_cells(pool *memory, const dfa_cells *laid_out, table_layout layout,
                        th_dfa *result) {
    static th_dfa_step *const steps[][2] = {
        [LAYOUT_SPEED] = {th_dfa_step_speed8, th_dfa_step_speed16},
        [LAYOUT_SIZE] = {th_dfa_step_size8, th_dfa_step_size16}};
    size_t width = result->is_wide ? sizeof(uint16_t) : sizeof(uint8_t);
    void *cells = pool_take(memory, laid_out->cells.count, width);
    for (size_t i = 0; i < laid_out->cells.count; i++) {
        if (result->is_wide) {
            ((uint16_t *)cells)[i] = (uint16_t)laid_out->cells.items[i];
        } else {
            ((uint8_t *)cells)[i] = (uint8_t)laid_out->cells.items[i];
        }
    }
    result->step = steps[layout][result->is_wide];
    result->cells = cells;
    if (layout == LAYOUT_SPEED) {
        const void **columns = POOL_NEW(memory, const void *, BYTE_COUNT);
        for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
            columns[byte] = (const char *)cells + laid_out->column_starts[byte] * width;
        }
        result->columns = columns;
    }
}

static bool pack(pool *memory, const dfa *automaton, table_layout layout, bool is_scanner,
                 th_match_tables *result) {
    if (automaton->state_count >= UINT16_MAX) {
        return false;
    }
    pool scratch = {0};
    int32_t start = 0;
    device_dfa device = number_for_device(&scratch, automaton, &start);
    dfa_cells laid_out = {0};
    if (layout == LAYOUT_SIZE) {
        lay_out_for_size(&scratch, &device, &laid_out);
    } else {
        lay_out_for_speed(&scratch, &device, is_scanner, &laid_out);
    }
    uint32_t largest = largest_of(&laid_out.cells);
    bool fits = largest <= UINT16_MAX;
    if (fits) {
        th_dfa *packed = &result->dfa;
        *packed = (th_dfa){
            .cell_count = (uint32_t)laid_out.cells.count,
            .state_count = (uint16_t)device.automaton.state_count,
            .first_leaf = (uint16_t)device.first_leaf,
            .marker_count = (uint16_t)laid_out.marker_count,
            .is_wide = largest > UINT8_MAX,
            .folds_case = laid_out.folds_case,
        };
        store_cells(memory, &laid_out, layout, packed);
        result->start = th_dfa_enter(packed, (unsigned)start, packed->is_wide);
        result->inner_start =
            th_dfa_enter(packed, (unsigned)device.automaton.inner_start, packed->is_wide);
    }
    pool_free(&scratch);
    return fits;
}

static bool refuse(const dfa *automaton, table_layout layout) {
    return report_error("a DFA of %zu states is too large for the device's tables, which hold "
                        "fewer than %d states%s",
                        automaton->state_count, UINT16_MAX,
                        layout == LAYOUT_SIZE ? " and, in the size layout, as many edges" : "");
}

bool scan_tables_pack(pool *memory, const dfa *scanner, table_layout layout,
                      th_scan_tables *result) {
    th_match_tables packed;
    if (!pack(memory, scanner, layout, true, &packed)) {
        return refuse(scanner, layout);
    }
    *result = (th_scan_tables){.dfa = packed.dfa};
    if (layout == LAYOUT_SPEED) {
        result->loops = packed.dfa.is_wide ? &th_scan_loops_speed16 : &th_scan_loops_speed8;
    }
    return true;
}

bool match_tables_try(pool *memory, const dfa *matcher, table_layout layout,
                      th_match_tables *result) {
    return pack(memory, matcher, layout, false, result);
}

bool match_tables_pack(pool *memory, const dfa *matcher, table_layout layout,
                       th_match_tables *result) {
    return match_tables_try(memory, matcher, layout, result) || refuse(matcher, layout);
}

static size_t arrays_flash(const th_dfa *packed) {
    return ((size_t)packed->cell_count << packed->is_wide) +
           (packed->columns != NULL ? BYTE_COUNT * POINTER_SIZE : 0);
}

size_t scan_tables_flash(const th_scan_tables *tables) {
    return SCAN_TABLES_SIZE + arrays_flash(&tables->dfa);
}

size_t match_tables_flash(const th_match_tables *tables) {
    return MATCH_TABLES_SIZE + arrays_flash(&tables->dfa);
}
