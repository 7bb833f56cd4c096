#include "parse/descent.h"

#include <string.h>

#include "parse/message.h"

static th_status store_token(void *context, unsigned token, const char *text, size_t length) {
    th_descent *parser = context;
    th_stored_token head = {(uint16_t)token, (uint16_t)length, th_scanner_place(&parser->scanner),
                            (uint32_t)th_scanner_start_offset(&parser->scanner)};
    if (length > UINT16_MAX) {
        return TH_TOKEN_TOO_LONG;
    }
    if ((size_t)(parser->limit - parser->end) < sizeof head + length) {
        return TH_NO_MEMORY;
    }
    memcpy(parser->end, &head, sizeof head);
    memcpy(parser->end + sizeof head, text, length);
    parser->end += sizeof head + length;
    return TH_OK;
}

th_status th_descent_init(th_descent *parser, const th_parser_config *config,
                          const th_scan_tables *scan_tables) {
    bool has_room = config->longest_token <= config->memory_size;
    char *memory = config->memory;
    char *tokens = memory + (has_room ? config->longest_token : 0);
    *parser = (th_descent){.status = has_room ? TH_OK : TH_NO_MEMORY,
                           .on_action = config->on_action ? config->on_action : th_ignore_action,
                           .context = config->context,
                           .end = tokens,
                           .limit = memory + config->memory_size,
                           .next_text = tokens};
    th_scanner_init(&parser->scanner, &(th_scanner_config){.tables = scan_tables,
                                                           .on_token = store_token,
                                                           .context = parser,
                                                           .buffer = memory,
                                                           .buffer_size = config->longest_token});
    return parser->status;
}

th_status th_descent_feed(th_descent *parser, const char *bytes, size_t length) {
    if (parser->status == TH_OK) {
        parser->status = th_scanner_feed(&parser->scanner, bytes, length);
    }
    return parser->status;
}

th_status th_descent_feed_byte(th_descent *parser, char byte) {
    return th_descent_feed(parser, &byte, 1);
}

static void advance(th_descent *parser) {
    parser->last_text = parser->next_text;
    parser->last_length = parser->next.length;
    const char *head = parser->next_text + parser->next.length;
    memcpy(&parser->next, head, sizeof parser->next);
    parser->next_text = head + sizeof parser->next;
}

th_status th_descent_finish(th_descent *parser, th_descent_rule *start, unsigned depth) {
    // A token has a place only once the parse has begun, and it runs only once.
    if (parser->status != TH_OK || parser->next.place.line != 0 ||
        (parser->status = th_scanner_finish(&parser->scanner)) != TH_OK) {
        return parser->status;
    }
    advance(parser);
    if (start(parser, depth) && parser->next.token != TH_TOKEN_END) {
        th_descent_fail(parser, TH_SYNTAX_ERROR);
    }
    return parser->status;
}

bool th_descent_match(th_descent *parser, unsigned token) {
    if (parser->next.token != token) {
        return th_descent_fail(parser, TH_SYNTAX_ERROR);
    }
    advance(parser);
    return true;
}

bool th_descent_act(th_descent *parser, unsigned action) {
    // reaches: *_action
    parser->status =
        parser->on_action(parser->context, action, parser->last_text, parser->last_length);
    return parser->status == TH_OK;
}

bool th_descent_fail(th_descent *parser, th_status status) {
    parser->status = status;
    parser->is_refused = true;
    return false;
}

th_place th_descent_place(const th_descent *parser) {
    return parser->next.place.line != 0 ? parser->next.place : th_scanner_place(&parser->scanner);
}

size_t th_descent_offset(const th_descent *parser) {
    if (parser->next.place.line != 0) {
        return parser->next.offset + (parser->is_refused ? 0U : parser->next.length);
    }
    return parser->status == TH_OK ? th_scanner_offset(&parser->scanner)
                                   : th_scanner_start_offset(&parser->scanner);
}

void th_descent_explain(const th_descent *parser, const th_token_names *tokens,
                        const th_output *output) {
    if (th_explain_status(parser->status, th_descent_place(parser), output)) {
        th_put_text(output, "unexpected ");
        th_explain_token(tokens, parser->next.token, output);
    }
}
