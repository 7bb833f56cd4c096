// Items: the numbers and texts that print and its kin take, turned into bytes.
//
// Their words are followed by a text, their shape, which has a letter for each number or reference:
//   i, u, r    an integer, the same without a sign, a real
//   c          a byte
//   x, b, f    hex, bin, fixed. A `w` after it gives the digits or the places
//   H          a text in hex. Any other capital is a text as it is
//   p          after an item, the width to pad it to
#ifndef TH_RUNTIME_ITEMS_H
#define TH_RUNTIME_ITEMS_H

#include "runtime/references.h"

// Where the bytes go: to `output`, or if that is null to `next`, up to `end`.
typedef struct {
    const th_output *output;
    char *next;
    char *end;
    bool is_cut; // some have had no room, or an interrupt has come
} th_sink;

// `first` is among the call's arguments, whose last two are the shape. Any shape is safe.
void th_put_items(th_sink *sink, const th_call *call, const int32_t *first);

#endif
