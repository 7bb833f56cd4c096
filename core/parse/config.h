// What a program gives a parser, whatever its method and its layout.
#ifndef TH_PARSE_CONFIG_H
#define TH_PARSE_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/status.h"

#ifdef __cplusplus
extern "C" {
#endif

// An action fires as soon as it is certain. One that stands right after a terminal fires as that
// terminal arrives, with its text. One that waits for the next token is deferred: a parser gives
// it the last token's text, and a driver that is used alone gives it an empty one.
// Any result but TH_OK stops the parser, and is what the feed or the push returns.
typedef th_status th_action_handler(void *context, unsigned action, const char *text,
                                    size_t length);

typedef struct {
    // Gets each action with the text of the last token before it. May be null.
    th_action_handler *on_action;
    void *context; // for every handler

    // For the token buffers and the stack. It needs no alignment. A generated header's
    // NAME_MEMORY_SIZE(longest_token, levels) says how much an input takes.
    void *memory;
    size_t memory_size;

    // Limits every token, with the bytes that the scanner must see after it. If it is 0, and the
    // grammar has a %longest, that applies.
    size_t longest_token;

    // Deferred actions then get an empty text, which saves time on every token, and a buffer.
    bool ignores_deferred_text;

    // Under %stream: gets each error with its token's text, before the parser starts anew. Any
    // result but TH_OK stops the parser. May be null.
    th_status (*on_error)(void *context, th_status error, const char *text, size_t length);

    // Under %spans: gets the bytes of the open span, in any pieces. May be null.
    void (*on_span)(void *context, const char *bytes, size_t length);
} th_parser_config;

// Where a span begins or ends, beside the token that made the action fire.
typedef enum { TH_BEFORE_TOKEN, TH_AFTER_TOKEN } th_span_edge;

typedef struct {
    const char *names; // each ends in a NUL
    uint16_t count;
    uint16_t first_literal; // messages quote the tokens from here on
} th_token_names;

// Under %stream, whether the parser starts anew after this error. An action may return one too.
static inline bool th_is_input_error(th_status status) {
    return (status >= TH_BAD_CHARACTER && status <= TH_TOO_DEEP) || status == TH_BAD_VALUE;
}

#ifdef __cplusplus
}
#endif

#endif
