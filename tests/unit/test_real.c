// The software reals beside the host's own floats and its C library.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/real.h"
#include "runtime/arithmetic.h"
#include "unit.h"

static const uint32_t edges[] = {
    0,          1,          2,          0x007FFFFF, 0x00800000,  0x00800001, 0x33800000, 0x38D1B717,
    0x3EFFFFFF, 0x3F000000, 0x3F7FFFFF, TH_ONE,     0x3F800001,  0x3FC00000, 0x40000000, 0x40200000,
    0x40400000, 0x41200000, 0x497423F7, 0x497423F8, 0x4AFFFFFF,  0x4B000001, 0x4B800000, 0x4EFFFFFF,
    0x4F000000, 0x4F000001, 0x7F000000, 0x7F7FFFFF, TH_INFINITY, TH_NAN,     0x7FFFFFFF,
};
enum { EDGES = 2 * sizeof edges / sizeof edges[0] };

static uint32_t edge(unsigned index) {
    return edges[index % EDGES / 2] | index << 31;
}

static unsigned rounds(unsigned usual) {
    const char *sweep = getenv("SWEEP");
    return usual * (sweep != NULL ? (unsigned)strtoul(sweep, NULL, 10) : 1);
}

static float float_of(uint32_t bits) {
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static uint32_t bits_of(float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return isnan(value) ? TH_NAN : bits;
}

// Short fractions make ties, and exponents near `other`'s make sums that cancel.
static uint32_t random_real(uint64_t *seed, uint32_t other) {
    uint32_t bits = random_below(seed, UINT32_MAX);
    bits &= random_below(seed, 2) ? UINT32_MAX : UINT32_MAX << random_below(seed, 24);
    uint32_t near = (other + ((random_below(seed, 53) - 26) << 23)) & TH_INFINITY;
    switch (random_below(seed, 8)) {
    case 0:
        return edge(random_below(seed, EDGES));
    case 1:
        return (other + random_below(seed, 9) - 4) ^ (bits & TH_SIGN);
    case 2:
    case 3:
    case 4:
        return (bits & ~TH_INFINITY) | near;
    default:
        return bits;
    }
}

static void expect(th_opcode opcode, uint32_t x, uint32_t y, uint32_t wanted) {
    int32_t values[2] = {(int32_t)x, (int32_t)y};
    if (th_evaluate(values, opcode) != NULL || (uint32_t)values[0] != wanted) {
        fail_msg("%s %08X %08X gives %08X, not %08X", th_opcode_spelling(opcode), x, y,
                 (unsigned)values[0], wanted);
    }
}

static void expect_integer(th_opcode opcode, uint32_t x, double wanted) {
    if (wanted >= INT32_MIN && wanted <= INT32_MAX) {
        expect(opcode, x, 0, (uint32_t)(int32_t)wanted);
    } else {
        assert_non_null(th_evaluate(&(int32_t){(int32_t)x}, opcode));
    }
}

static void check_operators(uint32_t x, uint32_t y) {
    float a = float_of(x);
    float b = float_of(y);
    expect(TH_OP_FADD, x, y, bits_of(a + b));
    expect(TH_OP_FSUB, x, y, bits_of(a - b));
    expect(TH_OP_FMUL, x, y, bits_of(a * b));
    expect(TH_OP_FDIV, x, y, bits_of(a / b));
    bool a_is_lower = a < b || (a == b && signbit(a));
    expect(TH_OP_FMIN, x, y, isunordered(a, b) ? TH_NAN : a_is_lower ? x : y);
    expect(TH_OP_FMAX, x, y, isunordered(a, b) ? TH_NAN : a_is_lower ? y : x);
    expect(TH_OP_FEQ, x, y, a == b);
    expect(TH_OP_FNE, x, y, a != b);
    expect(TH_OP_FLT, x, y, a < b);
    expect(TH_OP_FGE, x, y, a >= b);
    expect(TH_OP_FGT, x, y, a > b);
    expect(TH_OP_FLE, x, y, a <= b);
    expect(TH_OP_FNEG, x, 0, bits_of(-a));
    expect(TH_OP_FABS, x, 0, bits_of(fabsf(a)));
    int32_t integer = (int32_t)x >> y % 32;
    expect(TH_OP_FLOAT, (uint32_t)integer, 0, bits_of((float)integer));
    expect_integer(TH_OP_TRUNC, x, truncf(a));
    expect_integer(TH_OP_ROUND, x, roundf(a));
}

static void operators_agree_with_the_hosts(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (unsigned pair = 0; pair < EDGES * EDGES; pair++) {
        check_operators(edge(pair / EDGES), edge(pair));
    }
    for (unsigned round = rounds(100000); round > 0; round--) {
        uint32_t x = random_real(&seed, TH_ONE);
        check_operators(x, random_real(&seed, x));
    }
}

// The true value, a little to either side, rounds to the two answers that are allowed.
static void check_power(uint32_t x, uint32_t y) {
    double exact = pow((double)float_of(x), (double)float_of(y));
    uint32_t found = th_real_power(x, y);
    if (found != bits_of((float)(exact * (1 + 0x1p-29))) &&
        found != bits_of((float)(exact * (1 - 0x1p-29)))) {
        fail_msg("%a ^ %a gives %a, not %a", float_of(x), float_of(y), float_of(found), exact);
    }
}

static void powers_are_as_near_as_a_real_can_be_but_for_close_calls(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (unsigned pair = 0; pair < EDGES * EDGES; pair++) {
        check_power(edge(pair / EDGES), edge(pair));
    }
    for (unsigned round = rounds(3000); round > 0; round--) {
        uint32_t x = random_real(&seed, TH_ONE);
        check_power(x, random_real(&seed, TH_ONE));
        check_power(x, bits_of((float)random_below(&seed, 41) - 20));
        float near_the_range = (float)random_below(&seed, 300) - 160;
        check_power(x, bits_of(near_the_range / log2f(float_of(x))));
    }
}

// As for a power, with a margin of an eighth of a unit in the last place at most.
static void expect_near(const char *name, uint32_t x, uint32_t y, uint32_t found, double exact) {
    if (found != bits_of((float)(exact * (1 + 0x1p-27))) &&
        found != bits_of((float)(exact * (1 - 0x1p-27)))) {
        fail_msg("%s of %a, %a gives %a, not %a", name, float_of(x), float_of(y), float_of(found),
                 exact);
    }
}

static void check_functions(uint32_t x, uint32_t y) {
    double a = float_of(x);
    assert_int_equal(th_real_sqrt(x), bits_of(sqrtf(float_of(x))));
    expect_near("exp", x, 0, th_real_exp(x), exp(a));
    expect_near("log", x, 0, th_real_log(x), log(a));
    expect_near("sin", x, 0, th_real_sin(x), sin(a));
    expect_near("cos", x, 0, th_real_cos(x), cos(a));
    expect_near("atan2", x, y, th_real_atan2(x, y), atan2(a, (double)float_of(y)));
}

static void functions_are_as_near_as_a_real_can_be_but_for_close_calls(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (unsigned pair = 0; pair < EDGES * EDGES; pair++) {
        check_functions(edge(pair / EDGES), edge(pair));
    }
    // Where exp overflows and underflows, and the real that is nearest to a multiple of π/2.
    static const uint32_t hard[] = {0x42B17218, 0xC2AEAC50, 0xC2CFF1B5, 0x6F79BE45};
    for (unsigned i = 0; i < 5 * sizeof hard / sizeof hard[0]; i++) {
        check_functions(hard[i / 5] + i % 5 - 2, TH_ONE);
    }
    for (unsigned round = rounds(40000); round > 0; round--) {
        uint32_t x = random_real(&seed, TH_ONE);
        check_functions(x, random_real(&seed, x));
        check_functions(bits_of((float)(atan(1) * random_below(&seed, 100000))), x);
        float root = (float)random_below(&seed, 4096);
        check_functions(bits_of(root * root) + random_below(&seed, 3) - 1, x);
    }
}

static void check_reading(const char *text) {
    uint32_t found = 0;
    th_number_status status = th_read_real(text, strlen(text), &found);
    float wanted = strtof(text, NULL);
    bool overflows = isinf(wanted) && strchr(text, 'i') == NULL;
    if (found != bits_of(wanted) || status != (overflows ? TH_NUMBER_TOO_LARGE : TH_NUMBER_OK)) {
        fail_msg("%s reads as %08X, not %08X", text, found, bits_of(wanted));
    }
}

// The value halfway to the next real, in full, and the least bit more and less.
static void check_halfway(uint32_t x) {
    double next = x == 0x7F7FFFFF ? 0x1p128 : float_of(x + 1);
    char text[200];
    snprintf(text, sizeof text, "%.150e", (float_of(x) + next) / 2);
    check_reading(text);
    char *last = strchr(text, 'e') - 1;
    *last = '1';
    check_reading(text);
    for (*last = '0'; *last == '0' || *last == '.'; last--) {
        *last = *last == '0' ? '9' : '.';
    }
    --*last;
    check_reading(text);
}

static void check_text(uint32_t x) {
    char wanted[32];
    char found[TH_REAL_TEXT_SIZE];
    snprintf(wanted, sizeof wanted, "%g", float_of(x));
    assert_string_equal(th_format_real(found, x), wanted);
    check_reading(wanted);
    assert_int_equal(bits_of(strtof(th_spell_real(found, x), NULL)), bits_of(float_of(x)));
    if (isfinite(float_of(x))) {
        assert_non_null(strchr(found, '.'));
        check_halfway(x & ~TH_SIGN);
    }
}

static void text_agrees_with_printf_and_strtof(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (unsigned index = 0; index < EDGES; index++) {
        check_text(edge(index));
    }
    for (int power = -45; power <= 38; power++) {
        check_text(bits_of((float)pow(10, power)));
        check_text(bits_of((float)pow(10, power)) - 1);
    }
    for (unsigned round = rounds(1500); round > 0; round--) {
        check_text(random_real(&seed, TH_ONE));
        check_text(bits_of((float)random_below(&seed, 4000000) / 4)); // ties in the sixth digit
    }
}

static void check_fixed(uint32_t x, int32_t places) {
    char wanted[TH_FIXED_TEXT_SIZE + 1];
    char found[TH_FIXED_TEXT_SIZE];
    int length = snprintf(wanted, sizeof wanted, "%.*f", places, float_of(x));
    if (th_format_fixed(found, x, places) != (size_t)length ||
        memcmp(found, wanted, (size_t)length) != 0) {
        fail_msg("%a to %d places is not %s", float_of(x), places, wanted);
    }
}

static void fixed_places_agree_with_printf(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (unsigned index = 0; index < EDGES * (TH_MOST_PLACES + 1); index++) {
        check_fixed(edge(index), (int32_t)(index / EDGES));
    }
    for (unsigned round = rounds(3000); round > 0; round--) {
        check_fixed(random_real(&seed, TH_ONE), (int32_t)random_below(&seed, 50));
        float tie = (float)random_below(&seed, 4000) / 32;
        check_fixed(bits_of(tie), (int32_t)random_below(&seed, 6));
    }
}

static void each_spelling_is_read_or_refused(void **state) {
    (void)state;
    static const char *const good[] = {"5.",
                                       ".5",
                                       "+1E+2",
                                       "-0",
                                       "0e99999999999",
                                       "1e99999999999",
                                       "1e-99999999999",
                                       "000.000120",
                                       "-inf",
                                       "3.4028236e38"};
    for (size_t i = 0; i < sizeof good / sizeof good[0]; i++) {
        check_reading(good[i]);
    }
    char text[5000];
    snprintf(text, sizeof text, "0.%04000de4000", 15);
    check_reading(text);
    snprintf(text, sizeof text, "15%04000d.0e-4000", 1);
    check_reading(text);
    static const char *const bad[] = {"", "-", ".", "e5", "1e", "1e+", "1.2.3", "1x", "--1", "in"};
    for (size_t i = 0; i < sizeof bad / sizeof bad[0]; i++) {
        assert_int_equal(th_read_real(bad[i], strlen(bad[i]), &(uint32_t){0}), TH_NUMBER_MALFORMED);
    }
    assert_string_equal(th_spell_real(text, bits_of(60)), "60.0");
    assert_string_equal(th_spell_real(text, bits_of(0.1F)), "0.1");
    assert_string_equal(th_spell_real(text, bits_of(-1e10F)), "-1.0e+10");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators_agree_with_the_hosts),
        cmocka_unit_test(powers_are_as_near_as_a_real_can_be_but_for_close_calls),
        cmocka_unit_test(functions_are_as_near_as_a_real_can_be_but_for_close_calls),
        cmocka_unit_test(fixed_places_agree_with_printf),
        cmocka_unit_test(text_agrees_with_printf_and_strtof),
        cmocka_unit_test(each_spelling_is_read_or_refused),
    };
    return cmocka_run_group_tests_name("real", tests, NULL, NULL);
}
