// A scanner and a driver, joined: bytes go in, in any split, and actions come out.
#ifndef TH_PARSE_PARSER_H
#define TH_PARSE_PARSER_H

#include "base/output.h"
#include "parse/driver.h"

#ifdef __cplusplus
extern "C" {
#endif

// Its fields are private. It must not move once th_parser_init has run.
typedef struct {
    th_driver driver;
    th_scanner scanner;
    th_status status;
    char *kept;        // the last token's text, once the bytes that it came in are gone
    const char *chunk; // the bytes being fed
    size_t chunk_size;
} th_parser;

// Starts an input. Gives TH_NO_MEMORY if the memory cannot even hold the token buffers.
th_status th_parser_init(th_parser *parser, const th_parser_config *config,
                         const th_scan_tables *scan_tables, const th_parse_tables *parse_tables);

// These give TH_OK, TH_BAD_CHARACTER, TH_TOKEN_TOO_LONG, TH_SYNTAX_ERROR, TH_TOO_DEEP, or what an
// action returned. After an error they do nothing and give it again, until th_parser_init.
th_status th_parser_feed(th_parser *parser, const char *bytes, size_t length);
th_status th_parser_feed_byte(th_parser *parser, char byte);

// Ends the input. TH_OK means that it is accepted.
th_status th_parser_finish(th_parser *parser);

// After an error, where it is. In an action, where the token starts that made it fire.
static inline th_place th_parser_place(const th_parser *parser) {
    return th_scanner_place(&parser->scanner);
}

// Between feeds, the bytes fed. In an action, or after one has stopped the parser, the end of its
// token. After an error in the input, the start of the failing token.
size_t th_parser_offset(const th_parser *parser);

// For th_driver_token and th_driver_expects.
static inline const th_driver *th_parser_driver(const th_parser *parser) {
    return &parser->driver;
}

// The names of a grammar's tokens or actions, each ending in a NUL, one after the other.
// Gives an empty name for a number from `count` on.
const char *th_name_at(const char *names, unsigned count, unsigned number);

// After a syntax error, prints `found 'x', expected 'y' or NAME`.
void th_driver_explain(const th_driver *driver, const th_token_names *tokens,
                       const th_output *output);

// Prints the error, if there is one, as `LINE:COLUMN: error: cause`, with no line feed.
void th_parser_explain(const th_parser *parser, const th_token_names *tokens,
                       const th_output *output);

#ifdef __cplusplus
}
#endif

#endif
