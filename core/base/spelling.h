// How near a mistyped word is to another.
#ifndef TH_BASE_SPELLING_H
#define TH_BASE_SPELLING_H

#include <stddef.h>

enum { TH_LONGEST_SPELLING = 32 };

// The search for what was meant. Set `typed` and `length`, and leave the rest zero.
typedef struct {
    const char *typed;
    size_t length;
    const char *best; // null until a word is near enough
    size_t best_length;
    size_t distance;
} th_suggestion;

// How many letters must be added, dropped, changed or exchanged with their neighbour, whatever
// their case. SIZE_MAX if a word is longer than TH_LONGEST_SPELLING.
size_t th_edit_distance(const char *from, size_t from_length, const char *to, size_t to_length);

#endif
