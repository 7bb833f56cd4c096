// The console keeps a program's text in shorthand, which nearly halves it: each control byte, and
// each of the last eight, which UTF-8 lacks, stands for one of Prog's common words. A line feed
// stands for itself, so lines are found as in any text.
#ifndef TH_CONSOLE_SHORTHAND_H
#define TH_CONSOLE_SHORTHAND_H

#include <stdbool.h>
#include <stddef.h>

// Takes any bytes, and returns the size of their shorthand. With a null `to`, it only counts.
size_t th_shorten(char *to, const char *text, size_t length);

// A place in the text, which may be inside a word.
typedef struct {
    size_t offset;  // in the shorthand
    unsigned taken; // how many bytes of the word there come before it
} th_spot;

// Gives the text's byte there, and moves past it.
char th_next_character(const char *shorthand, th_spot *spot);

// Whether a name, a keyword or a number can hold it.
bool th_is_word_byte(char byte);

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
