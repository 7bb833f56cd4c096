// IEEE 754 single precision in software, on the 32 bits of each value. Results are rounded to the
// nearest, ties to even, and are the same bits on every processor. Every NaN that comes out is
// TH_NAN.
#ifndef TH_BASE_REAL_H
#define TH_BASE_REAL_H

#include <stdbool.h>

#include "base/literal.h"

#define TH_SIGN 0x80000000U
#define TH_ONE 0x3F800000U
#define TH_TWO 0x40000000U
#define TH_INFINITY 0x7F800000U
#define TH_NAN 0x7FC00000U

static inline bool th_is_nan(uint32_t x) {
    return x << 1 > TH_INFINITY << 1;
}

// real.c

// Those of one operand ignore y. Comparisons give the integer 0 or 1.
typedef uint32_t th_real_operator(uint32_t x, uint32_t y);
th_real_operator th_real_add, th_real_subtract, th_real_multiply, th_real_divide;
th_real_operator th_real_min, th_real_max, th_real_negate, th_real_abs, th_real_from_integer;
th_real_operator th_real_equal, th_real_unequal, th_real_less, th_real_at_least, th_real_greater,
    th_real_at_most;

// Toward 0, or to the nearest with halves away from 0. False if no int32_t has that value.
bool th_real_to_integer(uint32_t x, bool nearest, int32_t *integer);

// The size of a finite x is significand * 2^*exponent. The significand is 0, or of 24 bits.
uint32_t th_real_unpack(uint32_t x, int32_t *exponent);

// The real nearest to significand * 2^exponent. A significand that was cut short needs at least
// 26 bits, with the lowest set.
uint32_t th_real_pack(uint32_t sign, uint32_t significand, int32_t exponent);

// real_power.c

// As C's powf, and less than one unit in the last place from the true value. A square is x * x.
th_real_operator th_real_power;

// real_functions.c

// As C's sqrtf, which is exact, and as expf, logf, sinf, cosf and atan2f, less than one unit in the
// last place from the true value.
typedef uint32_t th_real_function(uint32_t x);
th_real_function th_real_sqrt, th_real_exp, th_real_log, th_real_sin, th_real_cos;
uint32_t th_real_atan2(uint32_t y, uint32_t x);

// real_text.c

enum { TH_REAL_TEXT_SIZE = sizeof "-1.23456789e-38" };

// An optional sign, then decimal digits with an optional point and exponent, or `inf` or `nan`.
// Rounds correctly, whatever the length.
th_number_status th_read_real(const char *text, size_t length, uint32_t *real);

// As printf's %g. Both return `text`.
char *th_format_real(char text[TH_REAL_TEXT_SIZE], uint32_t real);

// With a point, and with as many more digits as it takes to read back the same bits.
char *th_spell_real(char text[TH_REAL_TEXT_SIZE], uint32_t real);

enum {
    TH_MOST_PLACES = 149, // every later digit of every real is 0
    TH_FIXED_TEXT_SIZE = sizeof "-340282346638528859811704183484516925440." - 1 + TH_MOST_PLACES,
};

// As printf's %.*f, for up to TH_MOST_PLACES. Adds no NUL, and gives the length.
size_t th_format_fixed(char text[TH_FIXED_TEXT_SIZE], uint32_t real, int32_t places);

#endif
