// The entries of an image that holds one parser and nothing else. The link picks one of them.
#ifndef BENCH_PARSER_ALONE_H
#define BENCH_PARSER_ALONE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// `chunk` is the size of each feed, or 0 for feed_byte. Gives the number of actions, or if `hashes`
// a hash of them with their texts and places. After an error it gives the error's line, negated.
typedef uint32_t parser_entry(const char *text, size_t length, size_t chunk, bool hashes);

// The first two are weighed, so they only count, and feed in one way.
parser_entry parse_chunks, parse_bytes, parse_as_asked;

#endif
