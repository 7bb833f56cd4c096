// The entries of an image that holds one parser and nothing else. The link picks one of them.
#ifndef BENCH_PARSER_ALONE_H
#define BENCH_PARSER_ALONE_H

#include <stddef.h>
#include <stdint.h>

// A hash takes in each event's text, place and offset.
// With HASH_ACTIONS even a stream stops at an error.
typedef enum { COUNT_ACTIONS, HASH_ACTIONS, HASH_ACTIONS_AND_ERRORS } parser_task;

// `chunk` is the size of each feed, or 0 for feed_byte. Gives the count or the hash, or the line of
// the error that stopped the parser, negated.
typedef uint32_t parser_entry(const char *text, size_t length, size_t chunk, parser_task task);

// The first two are weighed, so they only count, and feed in one way.
parser_entry parse_chunks, parse_bytes, parse_as_asked;

#endif
