#include "parse/packed.h"

#include "parse/ll1_size.h"

// Reads cells as the driver would. Past the end it gives a value that fits nowhere.
typedef struct {
    const uint16_t *header;
    const uint8_t *cells;
    size_t at;
} checker;

enum { OUTSIDE = 0x100 };

static unsigned next_cell(checker *reader) {
    return reader->at < reader->header[TH_PACKED_CELL_COUNT] ? reader->cells[reader->at++]
                                                             : OUTSIDE;
}

// The symbols must lie from `least` up to `limit`.
static bool check_body(checker *reader, unsigned least, unsigned limit) {
    const uint16_t *header = reader->header;
    for (unsigned symbol; (symbol = next_cell(reader)) != TH_LL1_END;) {
        if (symbol < least || symbol >= limit) {
            return false;
        }
        if (symbol >= header[TH_PACKED_FIRST_RULE]) {
            unsigned resume = next_cell(reader);
            if (resume == TH_LL1_END) {
                break;
            }
            if (resume < header[TH_PACKED_RULE_COUNT] || resume >= header[TH_PACKED_WORD_COUNT]) {
                return false;
            }
        }
    }
    return true;
}

static bool check_rule(checker *reader, unsigned symbol_count) {
    const uint16_t *header = reader->header;
    unsigned token_count = header[TH_PACKED_TOKEN_COUNT];
    for (;;) {
        unsigned selector = next_cell(reader);
        if (selector > TH_LL1_OTHERWISE || reader->at == header[TH_PACKED_CELL_COUNT]) {
            return false;
        }
        bool refuses = reader->cells[reader->at] == TH_LL1_REFUSE;
        reader->at += refuses;
        if (selector == TH_LL1_OTHERWISE) {
            return refuses || check_body(reader, token_count, header[TH_PACKED_FIRST_RULE]);
        }
        if ((selector >= token_count && (selector - token_count + 1) * ((token_count + 7) / 8) >
                                            header[TH_PACKED_CELL_COUNT]) ||
            !check_body(reader, 0, symbol_count)) {
            return false;
        }
    }
}

// The outermost code must call the start symbol and come back to itself, so that the driver never
// pops an empty stack.
static bool check_top(const uint16_t *header, const uint8_t *cells, unsigned symbol_count) {
    const uint16_t *words = header + TH_PACKED_FIELD_COUNT;
    size_t start = header[TH_PACKED_START];
    return start != 0 &&
           check_body(&(checker){header, cells, start}, header[TH_PACKED_FIRST_RULE],
                      symbol_count) &&
           cells[start] != TH_LL1_END && cells[start + 1] != TH_LL1_END &&
           cells[start - 1] == TH_TOKEN_END && words[cells[start + 1]] == start - 1;
}

static bool check_parser(const uint16_t *header, const uint8_t *cells) {
    const uint16_t *words = header + TH_PACKED_FIELD_COUNT;
    unsigned symbol_count = header[TH_PACKED_FIRST_RULE] + header[TH_PACKED_RULE_COUNT];
    if (header[TH_PACKED_TOKEN_COUNT] > header[TH_PACKED_FIRST_RULE] ||
        symbol_count > TH_LL1_REFUSE || header[TH_PACKED_WORD_COUNT] > TH_LL1_END ||
        header[TH_PACKED_RULE_COUNT] > header[TH_PACKED_WORD_COUNT]) {
        return false;
    }
    for (unsigned i = 0; i < header[TH_PACKED_WORD_COUNT]; i++) {
        checker reader = {header, cells, words[i]};
        if (!(i < header[TH_PACKED_RULE_COUNT] ? check_rule(&reader, symbol_count)
                                               : check_body(&reader, 0, symbol_count))) {
            return false;
        }
    }
    return check_top(header, cells, symbol_count);
}

th_status th_packed_load_plain(th_packed *tables, const void *image, size_t size) {
    const uint16_t *header = image;
    if (size < sizeof(uint16_t) * TH_PACKED_FIELD_COUNT ||
        header[TH_PACKED_VERSION] != TH_PACKED_PLAIN_VERSION) {
        return TH_BAD_TABLES;
    }
    size_t dfa_start = sizeof(uint16_t) * (TH_PACKED_FIELD_COUNT + header[TH_PACKED_WORD_COUNT]);
    size_t cells_start = dfa_start + header[TH_PACKED_DFA_SIZE];
    size_t names_start = cells_start + header[TH_PACKED_CELL_COUNT];
    const uint8_t *bytes = image;
    unsigned name_count = 0;
    for (size_t i = names_start; i < size; i++) {
        name_count += bytes[i] == '\0';
    }
    if (names_start > size || name_count != header[TH_PACKED_TOKEN_COUNT] ||
        header[TH_PACKED_KIND] > TH_PACKED_GRAMMAR) {
        return TH_BAD_TABLES;
    }
    tables->kind = (th_packed_kind)header[TH_PACKED_KIND];
    if (tables->kind == TH_PACKED_REGEX) {
        return th_match_tables_load(&tables->match_tables, bytes + dfa_start,
                                    header[TH_PACKED_DFA_SIZE]);
    }
    if (name_count == 0 ||
        (tables->kind == TH_PACKED_GRAMMAR && !check_parser(header, bytes + cells_start))) {
        return TH_BAD_TABLES;
    }
    tables->token_names = (th_token_names){(const char *)bytes + names_start, (uint16_t)name_count,
                                           header[TH_PACKED_FIRST_LITERAL]};
    if (tables->kind == TH_PACKED_GRAMMAR) {
        tables->parse_tables =
            (th_parse_tables){.push = th_ll1_push_size,
                              .start = bytes + cells_start + header[TH_PACKED_START],
                              .cells = bytes + cells_start,
                              .words = header + TH_PACKED_FIELD_COUNT,
                              .token_count = (uint16_t)name_count,
                              .first_rule = header[TH_PACKED_FIRST_RULE],
                              .defers_actions = true};
    }
    return th_scan_tables_load(&tables->scan_tables, bytes + dfa_start, header[TH_PACKED_DFA_SIZE],
                               name_count - 1);
}

th_status th_packed_load(th_packed *tables, const void *image, size_t size) {
#if TH_PROTOCOLS
    if (size >= sizeof(uint16_t) && *(const uint16_t *)image == TH_PACKED_PROTOCOL_VERSION) {
        return th_packed_load_protocol(tables, image, size);
    }
#endif
    return th_packed_load_plain(tables, image, size);
}
