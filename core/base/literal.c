#include "base/literal.h"

#include <stdbool.h>
#include <string.h>

#include "base/output.h"

// Pairs of a letter and its byte.
static const char escapes[] = "n\nr\rt\t\\\\\"\"''";

static char lower_case(char letter) {
    return (char)(letter | 0x20);
}

// 16 or more if it is not a digit.
static uint32_t digit_value(char digit) {
    if (digit >= '0' && digit <= '9') {
        return (uint32_t)(digit - '0');
    }
    return lower_case(digit) >= 'a' ? (uint32_t)(lower_case(digit) - 'a' + 10) : 16;
}

th_number_status th_read_number(const char *text, size_t length, int32_t *value) {
    const char *end = text + length;
    uint32_t negative = 0;
    if (length != 0 && (*text == '-' || *text == '+')) {
        negative = *text++ == '-';
    }
    if (text == end) {
        return TH_NUMBER_MALFORMED;
    }
    uint32_t base = 10;
    uint32_t most_before_digit = INT32_MAX / 10;
    if (end - text > 2 && text[0] == '0' &&
        (lower_case(text[1]) == 'x' || lower_case(text[1]) == 'b')) {
        uint32_t bits = lower_case(text[1]) == 'x' ? 4 : 1;
        base = 1U << bits;
        most_before_digit = UINT32_MAX >> bits;
        text += 2;
    }
    th_number_status status = TH_NUMBER_OK;
    uint32_t magnitude = 0;
    do {
        uint32_t digit = digit_value(*text);
        if (digit >= base) {
            return TH_NUMBER_MALFORMED;
        }
        if (magnitude > most_before_digit) {
            status = TH_NUMBER_TOO_LARGE;
        }
        magnitude = magnitude * base + digit;
    } while (++text != end);
    *value = (int32_t)(negative != 0 ? 0 - magnitude : magnitude);
    return base == 10 && magnitude > INT32_MAX + negative ? TH_NUMBER_TOO_LARGE : status;
}

int th_read_quoted_byte(const char **text, const char *end) {
    const char *at = (*text)++;
    if (*at != '\\') {
        return (unsigned char)*at;
    }
    if (end - at >= 4 && at[1] == 'x' && (digit_value(at[2]) | digit_value(at[3])) < 16) {
        *text = at + 4;
        return (int)(digit_value(at[2]) << 4 | digit_value(at[3]));
    }
    for (const char *pair = escapes; *pair != '\0' && end - at >= 2; pair += 2) {
        if (at[1] == pair[0]) {
            *text = at + 2;
            return pair[1];
        }
    }
    return -1;
}

// 0 if there is none.
static char escape_letter(char byte) {
    const char *pair = escapes;
    while (*pair != '\0' && pair[1] != byte) {
        pair += 2;
    }
    return *pair;
}

const char *th_spell_quoted_byte(char text[TH_QUOTED_BYTE_SIZE], char byte) {
    char letter = escape_letter(byte);
    memcpy(text, "\\x00", TH_QUOTED_BYTE_SIZE);
    if (letter != '\0' && byte != '\'') {
        text[1] = letter;
        text[2] = '\0';
    } else if (byte >= ' ' && byte <= '~') {
        text[0] = byte;
        text[1] = '\0';
    } else {
        th_format_integer(text + TH_QUOTED_BYTE_SIZE - 1, 'X', (unsigned char)byte);
    }
    return text;
}
