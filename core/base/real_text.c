// Reals to decimal text and back, exactly: a long decimal number is doubled or halved, digit by
// digit, until it is on the other side's scale.
#include <string.h>

#include "base/real.h"

enum {
    MOST_DIGITS = 116, // a value halfway between two reals has at most 113
    WORD_DIGITS = 9,   // these fit a word, and tell any two reals apart
    USUAL_DIGITS = 6,
    FAR_POWER = 50, // 10 to this power is past every real, and to its negative rounds to 0
};

// digits * 10^exponent
typedef struct {
    int32_t count;
    int32_t exponent;
    bool was_cut;                // digits other than 0 were dropped from the low end
    uint8_t digits[MOST_DIGITS]; // the lowest first
} decimal;

static void clear(decimal *number) {
    number->count = number->exponent = 0;
    number->was_cut = false;
}

// Multiplies the digits by at most 10, and adds a digit.
static void multiply(decimal *number, unsigned factor, unsigned carry) {
    for (int32_t i = 0; i < number->count; i++) {
        unsigned product = number->digits[i] * factor + carry;
        carry = product * 205 >> 11; // a tenth, with no division
        number->digits[i] = (uint8_t)(product - 10 * carry);
    }
    if (carry != 0) {
        number->digits[number->count++] = (uint8_t)carry;
    }
    if (number->count == MOST_DIGITS) {
        number->was_cut |= number->digits[0] != 0;
        number->exponent++;
        memmove(number->digits, number->digits + 1, (size_t)--number->count);
    }
}

static void halve(decimal *number) {
    multiply(number, 5, 0);
    number->exponent--;
}

// Twice the number that the first digits make, plus 1 if any later digit is not 0.
static uint32_t leading_digits(const decimal *number, int32_t wanted) {
    uint32_t value = 0;
    int32_t left = number->count;
    for (; wanted > 0; wanted--) {
        value = value * 10 + (left > 0 ? number->digits[--left] : 0U);
    }
    value = value << 1 | number->was_cut;
    while (left > 0) {
        value |= number->digits[--left] != 0;
    }
    return value;
}

static uint32_t nearest_real(decimal *number) {
    int32_t power = number->count + number->exponent;
    if (number->count == 0 || power < -FAR_POWER) {
        return 0;
    }
    if (power > FAR_POWER) {
        return TH_INFINITY;
    }
    int32_t exponent = -1;
    for (; number->count + number->exponent > WORD_DIGITS; exponent++) {
        halve(number);
    }
    for (; number->count + number->exponent < WORD_DIGITS; exponent--) {
        multiply(number, 2, 0);
    }
    return th_real_pack(0, leading_digits(number, WORD_DIGITS), exponent);
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

// Moves past a sign, and tells whether it was a minus.
static bool read_sign(const char **text, const char *end) {
    return *text != end && (**text == '-' || **text == '+') && *(*text)++ == '-';
}

// False if the text is not digits with an optional point and exponent.
static bool read_decimal(decimal *number, const char *text, const char *end) {
    bool has_point = false;
    bool has_digit = false;
    for (; text != end && (is_digit(*text) || (*text == '.' && !has_point)); text++) {
        if (*text == '.') {
            has_point = true;
            continue;
        }
        has_digit = true;
        number->exponent -= has_point;
        multiply(number, 10, (unsigned)(*text - '0')); // once full, it drops this very digit
    }
    if (text != end && (*text | 0x20) == 'e' && has_digit) {
        text++;
        bool negative = read_sign(&text, end);
        int32_t power = 0;
        for (has_digit = false; text != end && is_digit(*text); text++) {
            has_digit = true;
            power = power < INT32_MAX / 32 ? power * 10 + (*text - '0') : power;
        }
        number->exponent += negative ? -power : power;
    }
    return has_digit && text == end;
}

th_number_status th_read_real(const char *text, size_t length, uint32_t *real) {
    const char *end = text + length;
    uint32_t sign = read_sign(&text, end) ? TH_SIGN : 0;
    if (end - text == 3 && (memcmp(text, "inf", 3) == 0 || memcmp(text, "nan", 3) == 0)) {
        *real = *text == 'n' ? TH_NAN : sign | TH_INFINITY;
        return TH_NUMBER_OK;
    }
    decimal number;
    clear(&number);
    if (!read_decimal(&number, text, end)) {
        return TH_NUMBER_MALFORMED;
    }
    uint32_t size = nearest_real(&number);
    *real = sign | size;
    return size == TH_INFINITY ? TH_NUMBER_TOO_LARGE : TH_NUMBER_OK;
}

// The exact size of a finite real.
static void expand(decimal *number, uint32_t real) {
    int32_t exponent = 0;
    uint32_t bits = th_real_unpack(real, &exponent) << 8;
    clear(number);
    exponent = bits == 0 ? 0 : exponent + 24;
    for (; bits != 0 || exponent > 0; bits <<= 1, exponent--) {
        multiply(number, 2, bits >> 31);
    }
    for (; exponent < 0; exponent++) {
        halve(number);
    }
}

// To the nearest, ties to even, and with no zeros at the low end. Gives the lowest digit's index.
static int32_t round_digits(decimal *number, int32_t wanted) {
    int32_t lowest = 0;
    bool rises = false;
    for (bool passed_any = false; lowest < number->count - wanted; lowest++) {
        unsigned digit = number->digits[lowest];
        rises = digit + (passed_any || (number->digits[lowest + 1] & 1U) != 0) > 5;
        passed_any |= digit != 0;
        number->digits[lowest] = rises && lowest == number->count - wanted - 1 ? 10 : 0;
    }
    multiply(number, 1, 0);
    while (lowest < number->count && number->digits[lowest] == 0) {
        lowest++;
    }
    return lowest;
}

// The digits from index `top` down to `lowest`, with a point after that of the units.
static char *write_digits(char *next, const decimal *number, int32_t top, int32_t units,
                          int32_t lowest) {
    for (int32_t i = top > units ? top : units; i >= lowest; i--) {
        if (i == units - 1) {
            *next++ = '.';
        }
        *next++ = (char)('0' + (i >= 0 && i < number->count ? number->digits[i] : 0));
    }
    return next;
}

static char *format(char *text, uint32_t real, int32_t precision, bool keeps_point) {
    char *next = text;
    *next = '-';
    next += real >> 31;
    if ((real & TH_INFINITY) == TH_INFINITY) {
        memcpy(next, th_is_nan(real) ? "nan" : "inf", 4);
        return text;
    }
    decimal number;
    expand(&number, real);
    int32_t lowest = round_digits(&number, precision);
    int32_t top = number.count - (number.count != 0);
    int32_t power = top + number.exponent;
    bool is_plain = power >= -4 && power < precision;
    int32_t units = is_plain ? -number.exponent : top;
    lowest = lowest < units - keeps_point ? lowest : units - keeps_point;
    next = write_digits(next, &number, top, units, lowest);
    if (!is_plain) {
        unsigned size = (unsigned)(power < 0 ? -power : power);
        *next++ = 'e';
        *next++ = power < 0 ? '-' : '+';
        *next++ = (char)('0' + size / 10);
        *next++ = (char)('0' + size % 10);
    }
    *next = '\0';
    return text;
}

char *th_format_real(char text[TH_REAL_TEXT_SIZE], uint32_t real) {
    return format(text, real, USUAL_DIGITS, false);
}

char *th_spell_real(char text[TH_REAL_TEXT_SIZE], uint32_t real) {
    uint32_t read = ~real;
    for (int32_t precision = USUAL_DIGITS; precision <= WORD_DIGITS && read != real; precision++) {
        th_read_real(text, strlen(format(text, real, precision, true)), &read);
    }
    return text;
}

size_t th_format_fixed(char text[TH_FIXED_TEXT_SIZE], uint32_t real, int32_t places) {
    if ((real & TH_INFINITY) == TH_INFINITY) {
        return strlen(th_format_real(text, real));
    }
    decimal number = {0};
    expand(&number, real);
    int32_t wanted = number.count + number.exponent + places;
    if (wanted == 0) { // it may yet round up to a 1 in the last place
        number.digits[number.count++] = 0;
        wanted++;
    }
    if (wanted > 0) {
        round_digits(&number, wanted);
    } else {
        clear(&number);
    }
    text[0] = '-';
    int32_t units = -number.exponent;
    char *end = write_digits(text + (real >> 31), &number, number.count - 1, units, units - places);
    return (size_t)(end - text);
}
