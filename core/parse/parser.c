#include "parse/parser.h"

static void keep_last_text(th_parser *parser) {
    th_driver *driver = &parser->driver;
    // Tokens are short, and memcpy would be the largest function in a small parser.
    for (size_t i = driver->last_text == parser->kept ? 0 : driver->last_length; i-- > 0;) {
        parser->kept[i] = driver->last_text[i];
    }
    driver->last_text = parser->kept;
}

// Text in the chunk lasts until the feed returns, so only a feed's last token is copied.
// never reaches: follow_action compile_action trace_action
static th_status push_and_remember(void *context, unsigned token, const char *text, size_t length) {
    th_parser *parser = context;
    // reaches: th_ll1_push* th_lr_push* th_precedence_push*
    th_status status = parser->driver.tables->push(&parser->driver, token, text, length);
    parser->driver.last_text = text;
    parser->driver.last_length = length;
    if ((uintptr_t)text - (uintptr_t)parser->chunk >= parser->chunk_size) {
        keep_last_text(parser);
    }
    return status;
}

th_status th_parser_init(th_parser *parser, const th_parser_config *config,
                         const th_scan_tables *scan_tables, const th_parse_tables *parse_tables) {
    bool defers = parse_tables->defers_actions && !config->ignores_deferred_text;
    bool has_room = config->longest_token <= config->memory_size >> defers;
    char *memory = config->memory;
    size_t buffers = has_room ? config->longest_token << defers : 0;
    th_driver_init(
        &parser->driver,
        &(th_driver_config){.tables = parse_tables,
                            .on_action = config->on_action ? config->on_action : th_ignore_action,
                            .context = config->context,
                            .stack = memory + buffers,
                            .stack_size = config->memory_size - buffers});
    // The driver is the parser's first field, so one context serves both handlers.
    th_scanner_init(&parser->scanner, &(th_scanner_config){.tables = scan_tables,
                                                           .on_token = defers ? push_and_remember
                                                                              : parse_tables->push,
                                                           .context = parser,
                                                           .buffer = memory,
                                                           .buffer_size = config->longest_token});
    parser->kept = memory + buffers / 2;
    parser->chunk = NULL;
    parser->chunk_size = 0;
    return parser->status = has_room ? TH_OK : TH_NO_MEMORY;
}

th_status th_parser_feed(th_parser *parser, const char *bytes, size_t length) {
    if (parser->status == TH_OK) {
        parser->chunk = bytes;
        parser->chunk_size = length;
        parser->status = th_scanner_feed(&parser->scanner, bytes, length);
        parser->chunk_size = 0;
        keep_last_text(parser);
    }
    return parser->status;
}

th_status th_parser_feed_byte(th_parser *parser, char byte) {
    if (parser->status == TH_OK) {
        parser->status = th_scanner_feed_byte(&parser->scanner, byte);
    }
    return parser->status;
}

th_status th_parser_finish(th_parser *parser) {
    if (parser->status == TH_OK) {
        parser->status = th_scanner_finish(&parser->scanner);
    }
    return parser->status;
}

size_t th_parser_offset(const th_parser *parser) {
    const th_scanner *scanner = &parser->scanner;
    bool is_refused = parser->status != TH_OK &&
                      (th_driver_refused(&parser->driver) || th_scanner_refused(scanner));
    return is_refused ? th_scanner_start_offset(scanner) : th_scanner_offset(scanner);
}
