// sqrt, exp, log, sin, cos and atan2. Each brings its argument near 0, sums a Taylor series in
// fixed point, and rounds once. About 29 bits are right before that rounding.
#include "base/fpu.h"
#include "base/real.h"

// significand * 2^exponent
typedef struct {
    uint32_t significand;
    int32_t exponent;
} scaled;

// A `fraction` counts in 2^-32, and a `sum` in 2^-31, so that it can reach 1.
#define SUM_ONE 0x80000000U
#define QUARTER_PI 0xC90FDAA2U // a fraction
#define LOG_OF_2 0xB17217F8U   // a fraction

static const uint32_t factorial_terms[] = {
    SUM_ONE,         SUM_ONE,          SUM_ONE / 2,       SUM_ONE / 6,
    SUM_ONE / 24,    SUM_ONE / 120,    SUM_ONE / 720,     SUM_ONE / 5040,
    SUM_ONE / 40320, SUM_ONE / 362880, SUM_ONE / 3628800, SUM_ONE / 39916800,
};

static const uint32_t odd_terms[] = {
    SUM_ONE,      SUM_ONE / 3,  SUM_ONE / 5,  SUM_ONE / 7,  SUM_ONE / 9,  SUM_ONE / 11,
    SUM_ONE / 13, SUM_ONE / 15, SUM_ONE / 17, SUM_ONE / 19, SUM_ONE / 21,
};

static uint32_t times(uint32_t value, uint32_t fraction) {
    return (uint32_t)((uint64_t)value * fraction >> 32);
}

// The sum of terms[i * stride] * (±fraction)^i, for i up to `last`.
static uint32_t series(const uint32_t *terms, size_t stride, size_t last, uint32_t fraction,
                       bool alternates) {
    uint32_t sum = terms[last * stride];
    while (last-- > 0) {
        sum = times(sum, fraction);
        sum = terms[last * stride] + (alternates ? 0 - sum : sum);
    }
    return sum;
}

// Of a number below 1.
static uint32_t fraction_of(scaled number) {
    int32_t shift = -32 - number.exponent;
    return shift >= 32  ? 0
           : shift >= 0 ? number.significand >> shift
                        : number.significand << -shift;
}

static uint32_t square_of(scaled number) {
    uint32_t fraction = fraction_of(number);
    return times(fraction, fraction);
}

static scaled times_sum(scaled number, uint32_t sum) {
    return (scaled){times(number.significand, sum), number.exponent + 1};
}

// The top 32 bits that count of bits * 2^exponent.
static scaled narrow(uint64_t bits, int32_t exponent) {
    uint32_t high = (uint32_t)(bits >> 32);
    int zeros = high != 0 ? __builtin_clz(high) : 32 + __builtin_clz((uint32_t)bits | 1U);
    return (scaled){(uint32_t)(bits << zeros >> 32), exponent + 32 - zeros};
}

// No series gives an exact result but 0, so each counts as cut short.
static uint32_t nearest(uint32_t sign, scaled number) {
    return th_real_pack(sign, number.significand | (number.significand != 0), number.exponent);
}

// Of two integers below 2^26.
static scaled divide(uint32_t dividend, uint32_t divisor) {
    enum { SPARE_BITS = 6, STEPS = 5 };
    int up = __builtin_clz(dividend | 1U) - SPARE_BITS;
    int down = __builtin_clz(divisor) - SPARE_BITS;
    uint32_t rest = dividend << up;
    uint32_t quotient = 0;
    divisor <<= down;
    for (int step = 0; step < STEPS; step++) {
        rest <<= SPARE_BITS;
        quotient = (quotient << SPARE_BITS) + rest / divisor;
        rest %= divisor;
    }
    return (scaled){quotient << 1 | 1U * (rest != 0), down - up - STEPS * SPARE_BITS - 1};
}

#if TH_FPU

uint32_t th_real_sqrt(uint32_t x) {
    uint32_t outer_mode = th_enter_fpu_mode();
    __asm__ volatile("vmov s0, %0; vsqrt.f32 s0, s0; vmov %0, s0" : "+r"(x) : : "s0");
    th_leave_fpu_mode(outer_mode);
    return x;
}

#else

uint32_t th_real_sqrt(uint32_t x) {
    enum { MORE_BITS = 10 };
    if (x << 1 == 0 || x >= TH_INFINITY) {
        return x << 1 == 0 || x == TH_INFINITY ? x : TH_NAN;
    }
    int32_t exponent = 0;
    uint32_t square = th_real_unpack(x, &exponent);
    int32_t shift = 8 - (exponent & 1);
    square <<= shift;
    // Newton's steps come down on the root. Three give 16 bits, and a last one gives ten more.
    uint32_t root = (square >> 17) + (1U << 15);
    for (int step = 0; step < 3; step++) {
        root = (root + square / root) / 2;
    }
    root -= root > square / root;
    root = (root << MORE_BITS) + ((square - root * root) << (MORE_BITS - 1)) / root;
    uint64_t wide_square = (uint64_t)square << 2 * MORE_BITS;
    root -= (uint64_t)root * root > wide_square;
    return th_real_pack(0, root | ((uint64_t)root * root != wide_square),
                        (exponent - shift) / 2 - MORE_BITS);
}

#endif

// e^x is 2^whole * e^(fraction * log 2), where whole + fraction is x / log 2.
uint32_t th_real_exp(uint32_t x) {
    const uint64_t per_log_of_2 = 0xB8AA3B295C; // in 2^-39
    const uint32_t far = 0x43000000;            // 128
    if (x << 1 >= far << 1) {
        return th_is_nan(x) ? TH_NAN : x >= TH_SIGN ? 0 : TH_INFINITY;
    }
    int32_t exponent = 0;
    uint64_t power = th_real_unpack(x, &exponent) * per_log_of_2;
    int32_t shift = 39 - 32 - exponent;
    power = shift < 64 ? power >> shift : 0;
    power = x >= TH_SIGN ? 0 - power : power;
    uint32_t sum = series(factorial_terms, 1, 11, times((uint32_t)power, LOG_OF_2), false);
    return nearest(0, (scaled){sum, (int32_t)(power >> 32) - 31});
}

// x is 2^whole * m with m near 1, and log m is 2 atanh((m - 1) / (m + 1)).
uint32_t th_real_log(uint32_t x) {
    const uint32_t root_of_2 = 0xB504F3; // as a significand
    if (x << 1 == 0 || x >= TH_INFINITY) {
        return x << 1 == 0 ? TH_SIGN | TH_INFINITY : x == TH_INFINITY ? x : TH_NAN;
    }
    int32_t whole = 0;
    uint32_t m = th_real_unpack(x, &whole);
    bool is_below_one = m > root_of_2;
    uint32_t one = 1U << (23 + is_below_one);
    whole += 23 + is_below_one;
    scaled rest = divide(is_below_one ? one - m : m - one, m + one);
    rest = times_sum(rest, series(odd_terms, 1, 5, square_of(rest), false));
    rest.exponent++;
    uint32_t sign = x < TH_ONE ? TH_SIGN : 0;
    if (whole == 0) {
        return nearest(sign, rest);
    }
    uint64_t size = (uint64_t)(uint32_t)(whole < 0 ? -whole : whole) * LOG_OF_2;
    size = is_below_one == (whole < 0) ? size + fraction_of(rest) : size - fraction_of(rest);
    return nearest(sign, narrow(size, -32));
}

// The size of x in turns, less the whole ones, in 2^-64. Only a window of the bits of 1 / 2π
// matters: earlier ones give whole turns, and later ones too little. `exponent` is at least -24.
static uint64_t turns_of(uint32_t significand, int32_t exponent) {
    static const uint32_t per_turn[] = {0,          0x28BE60DB, 0x9391054A, 0x7F09D5F4,
                                        0x7D4D3770, 0x36D8A566, 0x4F10E410, 0x7F9458EA};
    const uint32_t *words = &per_turn[(exponent + 32) / 32];
    uint32_t shift = (uint32_t)exponent % 32;
    uint32_t window[3];
    for (size_t i = 0; i < 3; i++) {
        window[i] = words[i] << shift | words[i + 1] >> 1 >> (31 - shift);
    }
    return ((uint64_t)window[0] << 32 | window[1]) * significand + times(significand, window[2]);
}

// sin(|x| + quarters * π/2), with its sign turned by `sign`.
static uint32_t sine(uint32_t x, uint32_t quarters, uint32_t sign) {
    const uint32_t within_an_eighth = 0x3F490FDA; // just below π/4
    if (x << 1 >= TH_INFINITY << 1) {
        return TH_NAN;
    }
    scaled angle;
    angle.significand = th_real_unpack(x, &angle.exponent);
    bool falls_short = false; // of the nearest quarter turn
    if (x << 1 <= within_an_eighth << 1) {
        angle = (scaled){angle.significand << 8, angle.exponent - 8};
    } else {
        // No real is within 2^-32 turns of a quarter, so 32 bits are left.
        uint64_t turns = turns_of(angle.significand, angle.exponent);
        falls_short = (turns >> 61 & 1U) != 0;
        quarters += (uint32_t)(turns >> 62) + falls_short;
        angle = narrow(falls_short ? 0 - (turns << 2) : turns << 2, -63);
        angle.significand = times(angle.significand, QUARTER_PI);
    }
    sign ^= quarters >> 1 << 31;
    bool is_cosine = (quarters & 1U) != 0;
    uint32_t sum = series(factorial_terms + !is_cosine, 2, 5, square_of(angle), true);
    return is_cosine ? nearest(sign, (scaled){sum, -31})
                     : nearest(falls_short ? sign ^ TH_SIGN : sign, times_sum(angle, sum));
}

uint32_t th_real_sin(uint32_t x) {
    return sine(x, 0, x & TH_SIGN);
}

uint32_t th_real_cos(uint32_t x) {
    return sine(x, 1, 0);
}

// For sizes with low <= high: the angle of the point (high, low), or if that is nearer to π/4
// than to 0, what it lacks of π/4.
static scaled small_angle(uint32_t low, uint32_t high, bool *is_from_diagonal) {
    if (low == 0 || high == TH_INFINITY) {
        *is_from_diagonal = low == TH_INFINITY;
        return (scaled){0, -32};
    }
    int32_t low_exponent = 0;
    int32_t high_exponent = 0;
    low = th_real_unpack(low, &low_exponent);
    high = th_real_unpack(high, &high_exponent);
    int32_t gap = high_exponent - low_exponent;
    *is_from_diagonal = gap <= 2 && low * 12 > (high << gap) * 5; // 5/12 is about tan(π/8)
    scaled slope;
    if (*is_from_diagonal) {
        slope = divide((high << gap) - low, (high << gap) + low);
    } else {
        slope = divide(low, high);
        slope.exponent -= gap;
    }
    return times_sum(slope, series(odd_terms, 1, 10, square_of(slope), true));
}

uint32_t th_real_atan2(uint32_t y, uint32_t x) {
    if (th_is_nan(x) || th_is_nan(y)) {
        return TH_NAN;
    }
    uint32_t across = x & ~TH_SIGN;
    uint32_t up = y & ~TH_SIGN;
    bool is_steep = up > across;
    bool is_short = false; // the angle is a multiple of π/4 less the rest, and not plus it
    scaled rest = small_angle(is_steep ? across : up, is_steep ? up : across, &is_short);
    uint32_t eighths = is_short;
    if (is_steep) {
        eighths = 2 - eighths;
        is_short = !is_short;
    }
    if (x >= TH_SIGN) {
        eighths = 4 - eighths;
        is_short = !is_short;
    }
    if (eighths != 0) {
        uint64_t angle = (uint64_t)eighths * QUARTER_PI;
        rest = narrow(is_short ? angle - fraction_of(rest) : angle + fraction_of(rest), -32);
    }
    return nearest(y & TH_SIGN, rest);
}
