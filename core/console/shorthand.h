// The console keeps a program's text in shorthand, which nearly halves it: each control byte stands
// for one of Prog's common words. A line feed stands for itself, so lines are found as in any text.
#ifndef TH_CONSOLE_SHORTHAND_H
#define TH_CONSOLE_SHORTHAND_H

#include <stdbool.h>
#include <stddef.h>

// Takes any bytes, and returns the size of their shorthand. With a null `to`, it only counts.
size_t th_shorten(char *to, const char *text, size_t length);

// Some text, spelled out again. Starts with the offsets of the shorthand to be read.
typedef struct {
    size_t next;
    size_t end;
    size_t length;
    char bytes[32];
} th_piece;

// Takes the next piece, which cuts no UTF-8 character in two. False after the last.
// The shorthand may move between two calls.
bool th_next_piece(const char *shorthand, th_piece *piece);

#endif
