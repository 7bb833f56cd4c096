// Packs the tables of parse/protocol_tables.h, and writes them as C.
#ifndef TABLES_PROTOCOL_TABLES_H
#define TABLES_PROTOCOL_TABLES_H

#include "automata/dfa.h"
#include "parse/protocol.h"
#include "tables/parse_tables.h"

// It must not move, as `tables` points into `parser`.
typedef struct {
    th_protocol_tables tables;
    packed_parser parser;
    size_t choice_count;
    size_t value_rule_count;
    size_t context_rule_count;
} packed_protocol;

// `parsed` is from prepare_parser, and `rules` is the grammar as written. Reports tables that are
// too large.
bool protocol_pack(const analysis *parsed, const grammar *rules, table_layout layout,
                   size_t most_states, packed_protocol *result);

// The bytes that the tables take on a 32-bit device, less the parser's own.
size_t protocol_scanner_flash(const packed_protocol *protocol);

// Writes `const th_protocol_tables NAME = {...};`, after arrays whose names start with NAME.
// The parser's own tables must be there as `parser_name`.
void protocol_write_c(text_buffer *out, const packed_protocol *protocol, const char *name,
                      const char *parser_name);

// Private: fills in the DFA's part of the tables, and gives each start its number there.
bool protocol_pack_dfa(const grammar *rules, const dfa *scanner, table_layout layout,
                       int32_t *starts, size_t count, th_protocol_tables *result);

#endif
