// What the recursive-descent parsers from `thimble gen --method descent` stand on.
//
// Recursive descent pulls its tokens, and cannot wait for more. So a feed only scans, and stores
// the tokens in the caller's memory; the parse runs, and the actions fire, at the finish.
#ifndef TH_PARSE_DESCENT_H
#define TH_PARSE_DESCENT_H

#include "parse/parser.h"

#ifdef __cplusplus
extern "C" {
#endif

// A stored token: this, then its text.
typedef struct {
    uint16_t token;
    uint16_t length;
    th_place place;
    uint32_t offset;
} th_stored_token;

// Its fields are private. It must not move once th_descent_init has run.
typedef struct {
    th_scanner scanner;
    th_status status;
    th_action_handler *on_action;
    void *context;
    char *end; // of the stored tokens
    char *limit;
    th_stored_token next;
    const char *next_text;
    const char *last_text;
    size_t last_length;
    bool is_refused; // the input, and not by an action
} th_descent;

// As for th_parser. A feed gives TH_NO_MEMORY when the tokens fill the memory.
th_status th_descent_init(th_descent *parser, const th_parser_config *config,
                          const th_scan_tables *scan_tables);
th_status th_descent_feed(th_descent *parser, const char *bytes, size_t length);
th_status th_descent_feed_byte(th_descent *parser, char byte);
th_place th_descent_place(const th_descent *parser);
size_t th_descent_offset(const th_descent *parser);
void th_descent_explain(const th_descent *parser, const th_token_names *tokens,
                        const th_output *output);

// The rest is for generated code. A function that fails records why, and returns false.

// `depth` is how many more calls may nest.
typedef bool th_descent_rule(th_descent *parser, unsigned depth);
th_status th_descent_finish(th_descent *parser, th_descent_rule *start, unsigned depth);

static inline unsigned th_descent_peek(const th_descent *parser) {
    return parser->next.token;
}

bool th_descent_match(th_descent *parser, unsigned token);
bool th_descent_act(th_descent *parser, unsigned action);
bool th_descent_fail(th_descent *parser, th_status status);

#ifdef __cplusplus
}
#endif

#endif
