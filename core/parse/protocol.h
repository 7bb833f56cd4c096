// The parser for a grammar with %contextual, %value, %counted, %stream or %spans. It is used as
// th_parser is, but scans by itself, since here the parser steers the scanner.
#ifndef TH_PARSE_PROTOCOL_H
#define TH_PARSE_PROTOCOL_H

#include "parse/parser.h"
#include "parse/protocol_tables.h"

#ifdef __cplusplus
extern "C" {
#endif

// Its fields are private. It must not move once th_protocol_init has run.
struct th_protocol {
    th_driver driver;

    // The bytes at hand, in the caller's chunk or in the buffer: a lexeme, read as far as `next`.
    const char *text;
    const char *next;
    const char *end;
    unsigned state;
    unsigned start;   // the state that a lexeme starts from here
    unsigned resumed; // if the lexeme's start was skipped and let go, the state at `text`; or 0

    const th_protocol_tables *tables;
    th_status status;
    uint8_t mode;
    uint8_t matched;         // of the stream's text
    bool has_work_per_token; // its text must be kept, or the next start chosen
    bool is_quiet;
    bool is_taken; // the token that has `new_value`
    size_t longest_token;
    char *buffer;
    char *kept;        // the last token's text, or null if no action needs it
    size_t quick_room; // up to this length, th_protocol_feed_byte adds to a lexeme by itself

    // So that most bytes need no counting, an offset is `origin` plus an address, and a column is
    // an offset less `line_origin`.
    size_t origin;
    uint32_t line;
    uint32_t line_origin;

    th_action_handler *on_action;
    void *context;
    th_status (*on_error)(void *context, th_status error, const char *text, size_t length);
    void (*on_span)(void *context, const char *bytes, size_t length);
    const char *span; // the first byte that on_span has not had, or null if no span is open

    uint32_t value;
    uint32_t new_value;
    uint8_t *counts;
    const th_context_rule *counted;
    uint32_t remaining; // bytes of the counted token, or bytes to drop

    // Loaded tables could ask for empty counted tokens without end.
    size_t empty_offset;
    size_t empties_left;

    // Where a lexeme starts that is too long to hold.
    size_t long_offset;
    th_place long_place;
};

// The bytes of memory that it takes besides the token buffers and the stack.
static inline size_t th_protocol_own_memory(const th_protocol_tables *tables) {
    return tables->count_count * sizeof(uint32_t) + 1;
}

// The memory that leaves the stack this many bytes, unless the config ignores deferred text.
static inline size_t th_protocol_memory_size(const th_protocol_tables *tables, size_t longest_token,
                                             size_t stack_size) {
    return th_protocol_own_memory(tables) + (longest_token << tables->parser->defers_actions) +
           stack_size;
}

// Gives TH_NO_MEMORY if the memory cannot hold the buffers, or nothing sets the longest token.
th_status th_protocol_init(th_protocol *parser, const th_parser_config *config,
                           const th_protocol_tables *tables);

// As for th_parser, and also TH_BAD_VALUE. Under %stream, errors in the input go to on_error.
th_status th_protocol_feed(th_protocol *parser, const char *bytes, size_t length);
th_status th_protocol_feed_byte(th_protocol *parser, char byte);
th_status th_protocol_finish(th_protocol *parser);

th_place th_protocol_place(const th_protocol *parser);

// Between feeds, the bytes fed. In an action, or after one has stopped the parser, the end of its
// token. In on_error, or after an error in the input, the start of the failing token.
static inline size_t th_protocol_offset(const th_protocol *parser) {
    return parser->origin + (size_t)(uintptr_t)parser->next;
}

// Of the last token with a %value that the parser has taken.
static inline int32_t th_protocol_value(const th_protocol *parser) {
    return (int32_t)parser->value;
}

// For th_driver_expects, and for th_driver_token, which also names a token whose value is bad.
static inline const th_driver *th_protocol_driver(const th_protocol *parser) {
    return &parser->driver;
}

// For actions. Beginning a span ends one that is open.
void th_protocol_begin_span(th_protocol *parser, th_span_edge edge);
void th_protocol_end_span(th_protocol *parser, th_span_edge edge);

void th_protocol_explain(const th_protocol *parser, const th_token_names *tokens,
                         const th_output *output);

#ifdef __cplusplus
}
#endif

#endif
