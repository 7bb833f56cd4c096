// Loads tables that `thimble pack` made, from memory that cannot be trusted.
//
// An image is 16-bit little-endian numbers: the header below, and the parser's words. Then come the
// scanner's or the matcher's own image, the parser's cells, and the tokens' names.
//
// That is version 1. Version 2 is for a grammar with any directive for protocols. It has a header
// of its own, the value rules, the context rules, the choices and the stream's text of
// parse/protocol_tables.h, a zero if that makes an odd size, and then an image of version 1.
#ifndef TH_PARSE_PACKED_H
#define TH_PARSE_PACKED_H

#include "base/profile.h"
#include "parse/protocol.h"
#include "scan/matcher.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    TH_PACKED_PLAIN_VERSION = 1,
    TH_PACKED_PROTOCOL_VERSION = 2,
    TH_PACKED_CURRENT_VERSION = TH_PROTOCOLS ? 2 : 1, // the newest that this build loads
};

typedef enum {
    TH_PACKED_REGEX,
    TH_PACKED_TOKENS, // a scanner alone
    TH_PACKED_GRAMMAR,
    TH_PACKED_PROTOCOL,
} th_packed_kind;

enum {
    TH_PACKED_VERSION,
    TH_PACKED_KIND,
    TH_PACKED_DFA_SIZE,
    TH_PACKED_TOKEN_COUNT,
    TH_PACKED_FIRST_LITERAL,
    TH_PACKED_WORD_COUNT, // from here on, for the LL(1) tables of parse/ll1_size.h
    TH_PACKED_CELL_COUNT,
    TH_PACKED_RULE_COUNT,
    TH_PACKED_FIRST_RULE,
    TH_PACKED_START,
    TH_PACKED_FIELD_COUNT
};

// The header of version 2, after TH_PACKED_VERSION.
enum {
    TH_PACKED_FLAGS = TH_PACKED_VERSION + 1,
    TH_PACKED_FIRST_UNSKIPPED,
    TH_PACKED_ONLY_CONTEXT,
    TH_PACKED_COUNT_COUNT,
    TH_PACKED_LONGEST_TOKEN,
    TH_PACKED_STACK_SIZE, // two fields, the low half first
    TH_PACKED_VALUE_RULE_COUNT = TH_PACKED_STACK_SIZE + 2,
    TH_PACKED_CONTEXT_RULE_COUNT,
    TH_PACKED_CHOICE_COUNT,
    TH_PACKED_STREAM_TEXT_LENGTH,
    TH_PACKED_PROTOCOL_FIELD_COUNT
};

enum {
    TH_PACKED_IS_STREAM = 1,
    TH_PACKED_IS_CONTEXTUAL = 2,
    TH_PACKED_HAS_WIDE_CHOICES = 4,
    TH_PACKED_ALL_FLAGS = 7,
};

// Only the tables of its kind are filled in. A protocol's point into this, so it must not move.
typedef struct {
    th_packed_kind kind;
    th_match_tables match_tables;
    th_scan_tables scan_tables;
    th_parse_tables parse_tables;
    th_token_names token_names;
#if TH_PROTOCOLS
    th_protocol_tables protocol_tables;
    uint32_t stack_size; // the bytes that %levels asks for, or 0
#endif
} th_packed;

// Checks every index, and gives TH_OK or TH_BAD_TABLES. No image that passes can make the core read
// outside it, or loop. The tables point into the image, which must be at an even address.
th_status th_packed_load(th_packed *tables, const void *image, size_t size);

// Private: for each version.
th_status th_packed_load_plain(th_packed *tables, const void *image, size_t size);
th_status th_packed_load_protocol(th_packed *tables, const void *image, size_t size);

#ifdef __cplusplus
}
#endif

#endif
