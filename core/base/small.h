// Plain loops for what loading a module needs of the C library. That unrolls them for speed, and
// would add half a kilobyte to a player.
#ifndef TH_BASE_SMALL_H
#define TH_BASE_SMALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Sets words to 0. `size` is in bytes, and a multiple of four.
void th_clear(void *words, size_t size);

// How many bytes come before the first `stop` or NUL.
size_t th_span(const char *text, char stop);

bool th_is_same(const char *one, const char *other, size_t length);

#endif
