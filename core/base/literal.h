// The values of numbers and quoted text, as Prog, stack code and a program's input spell them.
#ifndef TH_BASE_LITERAL_H
#define TH_BASE_LITERAL_H

#include <stddef.h>
#include <stdint.h>

typedef enum { TH_NUMBER_OK, TH_NUMBER_MALFORMED, TH_NUMBER_TOO_LARGE } th_number_status;

// An optional sign, then decimal digits within the range of an int32_t, or any 32 bits after
// 0x or 0b.
th_number_status th_read_number(const char *text, size_t length, int32_t *value);

// The byte at `*text`, or the escape that starts there; moves past it. -1 for a bad escape.
int th_read_quoted_byte(const char **text, const char *end);

// The way back, for double quotes. It gives only ASCII, which no editor or terminal can change.
// Returns `text`.
enum { TH_QUOTED_BYTE_SIZE = sizeof "\\x00" };
const char *th_spell_quoted_byte(char text[TH_QUOTED_BYTE_SIZE], char byte);

#endif
