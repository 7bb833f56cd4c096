// The least that firmware links to parse JSON as it arrives.
#ifndef BENCH_JSON_ALONE_H
#define BENCH_JSON_ALONE_H

#include "parse/parser.h"

// Parses until `read` gives no bytes. Returns the line of an error, or 0.
uint32_t json_alone(const th_parser_config *config, size_t (*read)(const char **bytes));

#endif
