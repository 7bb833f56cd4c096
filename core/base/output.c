#include "base/output.h"

#include <stdbool.h>
#include <string.h>

#include "base/profile.h"

char *th_format_integer(char *end, char conversion, unsigned value) {
    unsigned base = conversion == 'X' ? 16 : TH_FULL_PROG && conversion == 'b' ? 2 : 10;
    bool negative = conversion == 'd' && (int)value < 0;
    if (negative) {
        value = 0U - value;
    }
    do {
        unsigned digit = value % base;
        *--end = (char)(digit < 10 ? '0' + digit : 'A' - 10 + digit);
        value /= base;
    } while (value != 0);
    if (negative) {
        *--end = '-';
    }
    return end;
}

static void pad(const th_output *output, char filler, size_t length, size_t width) {
    for (; TH_FORMAT_WIDTHS && length < width; length++) {
        // reaches: th_write_terminal append
        output->write(output->context, &filler, 1);
    }
}

void th_print_list(const th_output *output, const char *format, va_list arguments) {
    while (*format != '\0') {
        char digits[TH_INTEGER_TEXT_SIZE];
        const char *text = format;
        size_t length = 0;
        size_t width = 0;
        char flag = '\0';
        if (*format != '%') {
            for (; *format != '\0' && *format != '%'; format++) {
                length++;
            }
        } else {
            flag = *++format;
            format += TH_FORMAT_WIDTHS && flag == '-';
            for (; TH_FORMAT_WIDTHS && *format >= '0' && *format <= '9'; format++) {
                width = width * 10 + (size_t)(*format - '0');
            }
            char conversion = *format++;
            if (TH_FORMAT_WIDTHS && conversion == '.') {
                length = (size_t)va_arg(arguments, int);
                text = va_arg(arguments, const char *);
                format += 2;
            } else if (conversion == 's') {
                text = va_arg(arguments, const char *);
                length = strlen(text);
            } else if (conversion == 'c' || conversion == '%') {
                digits[0] = (char)(conversion == 'c' ? va_arg(arguments, int) : '%');
                text = digits;
                length = 1;
            } else {
                text = th_format_integer(digits + TH_INTEGER_TEXT_SIZE, conversion,
                                         va_arg(arguments, unsigned));
                length = (size_t)(digits + TH_INTEGER_TEXT_SIZE - text);
            }
        }
        pad(output, flag == '0' ? '0' : ' ', length, flag == '-' ? 0 : width);
        // reaches: th_write_terminal append
        output->write(output->context, text, length);
        pad(output, ' ', length, flag == '-' ? width : 0);
    }
}

void th_print(const th_output *output, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    th_print_list(output, format, arguments);
    va_end(arguments);
}
