// The back end drops a check where a range says that it passes, so no range may miss a value.
#include "runtime/arithmetic.h"
#include "thumb/ranges.h"
#include "unit.h"

enum { SMALL = 5, MOST_VALUES = 64 };

typedef struct {
    int32_t items[MOST_VALUES];
    size_t count;
} values;

// Every small number, and those around which a sum, a product or a shift wraps.
static values make_values(bool with_edges) {
    static const int32_t edges[] = {
        INT32_MIN, INT32_MIN + 1, -65536,   -33,   30,    31,      32,
        33,        255,           46340,    46341, 65536, 1 << 29, (1 << 30) - 1,
        1 << 30,   INT32_MAX - 1, INT32_MAX};
    values all = {.count = 0};
    for (int32_t value = with_edges ? -2 : -SMALL; value <= (with_edges ? 2 : SMALL); value++) {
        all.items[all.count++] = value;
    }
    for (size_t i = 0; with_edges && i < sizeof edges / sizeof *edges; i++) {
        all.items[all.count++] = edges[i];
    }
    return all;
}

static bool has(th_range range, int32_t value) {
    return range.low <= value && value <= range.high;
}

typedef struct {
    th_opcode opcode;
    values all;
    int32_t results[MOST_VALUES][MOST_VALUES];
    bool fails[MOST_VALUES][MOST_VALUES];
} table;

static void fill_table(table *self) {
    for (size_t i = 0; i < self->all.count; i++) {
        for (size_t j = 0; j < self->all.count; j++) {
            int32_t operands[] = {self->all.items[i], self->all.items[j]};
            self->fails[i][j] = th_evaluate(operands, self->opcode) != NULL;
            self->results[i][j] = operands[0];
        }
    }
}

// An operator's range must have each result. A comparison must keep each x for which it can hold.
static void check_ranges(const table *self, th_range x, th_range y) {
    bool compares = th_is(self->opcode, TH_CLASS_COMPARISON);
    th_range found = x;
    bool can_hold = compares && th_range_narrow(&found, self->opcode, &y);
    if (!compares) {
        th_range_apply(&found, self->opcode, &y);
    }
    bool is_right =
        found.low <= found.high && (!compares || (has(x, found.low) && has(x, found.high)));
    for (size_t i = 0; i < self->all.count; i++) {
        for (size_t j = 0; has(x, self->all.items[i]) && j < self->all.count; j++) {
            if (has(y, self->all.items[j]) && !self->fails[i][j]) {
                int32_t result = self->results[i][j];
                is_right &= compares ? result == 0 || (can_hold && has(found, self->all.items[i]))
                                     : has(found, result);
            }
        }
    }
    if (!is_right) {
        fail_msg("[%d, %d] %s [%d, %d] gave [%d, %d]", x.low, x.high,
                 th_opcode_spelling(self->opcode), y.low, y.high, found.low, found.high);
    }
}

static void check_every_pair_of_ranges(const values *all) {
    static table each;
    static th_range ranges[MOST_VALUES * MOST_VALUES];
    size_t count = 0;
    for (size_t i = 0; i < all->count * all->count; i++) {
        ranges[count] =
            (th_range){.low = all->items[i / all->count], .high = all->items[i % all->count]};
        count += ranges[count].low <= ranges[count].high;
    }
    each.all = *all;
    for (each.opcode = 0; each.opcode != TH_OP_COUNT; each.opcode++) {
        if (th_is(each.opcode, TH_CLASS_ARITHMETIC | TH_CLASS_COMPARISON)) {
            fill_table(&each);
            for (size_t i = 0; i < count * count; i++) {
                check_ranges(&each, ranges[i / count], ranges[i % count]);
            }
        }
    }
}

static void small_ranges_have_every_result(void **state) {
    (void)state;
    values all = make_values(false);
    check_every_pair_of_ranges(&all);
}

static void ranges_that_may_wrap_have_every_result(void **state) {
    (void)state;
    values all = make_values(true);
    check_every_pair_of_ranges(&all);
}

// "Anything" would pass the tests above.
static void ranges_are_narrow_enough_to_drop_checks(void **state) {
    (void)state;
    static const struct {
        int32_t x[2];
        th_opcode opcode;
        int32_t y[2];
        int32_t result[2];
    } cases[] = {{{0, 7}, TH_OP_ADD, {1, 2}, {1, 9}},
                 {{0, 7}, TH_OP_SUB, {1, 2}, {-2, 6}},
                 {{1, 7}, TH_OP_MUL, {2, 3}, {2, 21}},
                 {{0, 99}, TH_OP_DIV, {10, 20}, {0, 9}},
                 {{0, 99}, TH_OP_MOD, {8, 8}, {0, 7}},
                 {{INT32_MIN, INT32_MAX}, TH_OP_AND, {15, 15}, {0, 15}},
                 {{INT32_MIN, INT32_MAX}, TH_OP_USHR, {28, 28}, {0, 15}},
                 {{-8, 8}, TH_OP_SHR, {2, 2}, {-2, 2}},
                 {{1, 3}, TH_OP_SHL, {2, 2}, {4, 12}},
                 {{0, INT32_MAX}, TH_OP_MIN, {7, 7}, {0, 7}},
                 {{INT32_MIN, 7}, TH_OP_MAX, {0, 0}, {0, 7}},
                 {{0, INT32_MAX}, TH_OP_LT, {3, 8}, {0, 7}},
                 {{0, 7}, TH_OP_NE, {0, 0}, {1, 7}}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        th_range found = {.low = cases[i].x[0], .high = cases[i].x[1]};
        th_range y = {.low = cases[i].y[0], .high = cases[i].y[1]};
        if (th_is(cases[i].opcode, TH_CLASS_COMPARISON)) {
            assert_true(th_range_narrow(&found, cases[i].opcode, &y));
        } else {
            th_range_apply(&found, cases[i].opcode, &y);
        }
        assert_int_equal(found.low, cases[i].result[0]);
        assert_int_equal(found.high, cases[i].result[1]);
    }
}

// A range around the value that says no more than is true of it, if lengths[name] are the lengths.
static th_range range_around(int32_t value, const int32_t *lengths, uint32_t *seed) {
    static const int64_t slack[] = {0, 0, 0, 1, 2, 1000, 1100, 5000, INT32_MAX};
    int64_t picked[4];
    for (size_t i = 0; i < 4; i++) {
        *seed = *seed * 1103515245U + 12345U;
        picked[i] = i == 0 ? (*seed >> 16) % 3 : slack[(*seed >> 16) % 9];
    }
    int64_t margin = (int64_t)lengths[picked[0]] - value - picked[1];
    bool is_named = picked[0] != TH_NO_LENGTH && margin >= -1024 && margin <= 1024;
    return (th_range){value - picked[2] < INT32_MIN ? INT32_MIN : (int32_t)(value - picked[2]),
                      value + picked[3] > INT32_MAX ? INT32_MAX : (int32_t)(value + picked[3]),
                      (int16_t)(is_named ? picked[0] : 0), (int16_t)(is_named ? margin : 0)};
}

static void no_value_passes_the_length_that_its_range_names(void **state) {
    (void)state;
    static const int32_t lengths[] = {0, 3, 1030};
    static const int32_t some[] = {INT32_MIN, -4200, -1025, -2,   -1,   0,    1,    2,
                                   3,         4,     1024,  1029, 1030, 1031, 4200, INT32_MAX};
    uint32_t seed = 1;
    size_t named = 0;
    for (size_t trial = 0; trial < 100 * 16 * 16; trial++) {
        for (th_opcode opcode = 0; opcode != TH_OP_COUNT; opcode++) {
            int32_t pair[] = {some[trial % 16], some[trial / 16 % 16]};
            if (!th_is(opcode, TH_CLASS_ARITHMETIC | TH_CLASS_COMPARISON)) {
                continue;
            }
            int32_t value = pair[0];
            th_range found = range_around(value, lengths, &seed);
            th_range y = range_around(pair[1], lengths, &seed);
            if (th_evaluate(pair, opcode) == NULL && th_is(opcode, TH_CLASS_ARITHMETIC)) {
                th_range_apply(&found, opcode, &y);
                value = pair[0];
            } else if (th_is(opcode, TH_CLASS_COMPARISON) && pair[0] != 0) {
                assert_true(th_range_narrow(&found, opcode, &y));
            }
            named += found.length != TH_NO_LENGTH;
            assert_true(found.length == TH_NO_LENGTH ||
                        value <= lengths[found.length] - found.margin);
        }
    }
    assert_true(named > 10000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_ranges_have_every_result),
        cmocka_unit_test(ranges_that_may_wrap_have_every_result),
        cmocka_unit_test(ranges_are_narrow_enough_to_drop_checks),
        cmocka_unit_test(no_value_passes_the_length_that_its_range_names)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
