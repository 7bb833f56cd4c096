// From a token's text to its value, for %value. These are inline so that a parser in direct code
// gets only the forms that its grammar has, and needs no file of the core.
#ifndef TH_PARSE_VALUE_H
#define TH_PARSE_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Packed tables store these numbers.
typedef enum {
    TH_VALUE_NONE,
    TH_VALUE_DECIMAL,
    TH_VALUE_FIXED,
    TH_VALUE_HEX,
    TH_VALUE_BIG,
    TH_VALUE_LITTLE,
} th_value_form;

// Each gives false if the text has no number, or two, or one that does not fit 32 bits. Other
// bytes may stand before and after the digits, as in `X-12` and `*4F\r\n`.

// With `places` of -1 it is a decimal, which has no point. Otherwise further places are cut off.
static inline bool th_read_fixed(const char *text, const char *end, int places, uint32_t *value) {
    enum { BEFORE, WHOLE, FRACTION, AFTER } part = BEFORE;
    uint32_t number = 0;
    bool is_negative = false;
    bool has_digits = false;
    for (; text != end; text++) {
        uint32_t digit = (uint32_t)(unsigned char)*text - '0';
        if (digit > 9) {
            bool is_point = *text == '.' && part < FRACTION && (places >= 0 || !has_digits);
            part = is_point ? FRACTION : has_digits ? AFTER : BEFORE;
            is_negative = part == BEFORE ? *text == '-' : is_negative;
            continue;
        }
        if (part == AFTER || (part == FRACTION && places < 0)) {
            return false;
        }
        has_digits = true;
        part = part == BEFORE ? WHOLE : part;
        if (part == WHOLE || places > 0) {
            if (number > INT32_MAX / 10) {
                return false;
            }
            number = number * 10 + digit;
            places -= part == FRACTION;
        }
    }
    for (; places > 0; places--) {
        if (number > INT32_MAX / 10) {
            return false;
        }
        number *= 10;
    }
    *value = is_negative ? 0U - number : number;
    return has_digits && number <= (uint32_t)INT32_MAX + is_negative;
}

// The digits may have `0x` before them.
static inline bool th_read_hex(const char *text, const char *end, uint32_t *value) {
    uint32_t number = 0;
    size_t digits = 0;
    bool has_ended = false;
    for (; text != end; text++) {
        uint32_t letter = ((uint32_t)(unsigned char)*text | 0x20) - 'a';
        uint32_t digit = letter < 6 ? letter + 10 : (uint32_t)(unsigned char)*text - '0';
        if (letter < 6 || digit <= 9) {
            if (has_ended || number >> 28 != 0) {
                return false;
            }
            number = number << 4 | digit;
            digits++;
        } else if (letter == 'x' - 'a' && digits == 1 && number == 0 && !has_ended) {
            digits = 0;
        } else {
            has_ended = digits != 0;
        }
    }
    *value = number;
    return digits != 0;
}

// All of the text is the number's bytes.
static inline bool th_read_raw(const char *text, const char *end, bool is_big, uint32_t *value) {
    uint32_t number = 0;
    while (text != end) {
        if (number >> 24 != 0) {
            return false;
        }
        number = number << 8 | (unsigned char)(is_big ? *text++ : *--end);
    }
    *value = number;
    return true;
}

#endif
