// The loader of packed tables, and the drivers on whatever it lets through.
#include "parse/packed.h"

#include "../fuzz.h"
#include "parse/message.h"

enum { PARSER_MEMORY = 200, LONGEST_TOKEN = 32 };

static void parse(pool *memory, const th_packed *tables, text_buffer text, size_t piece) {
    th_parser parser;
    th_parser_init(&parser,
                   &(th_parser_config){.memory = pool_take(memory, PARSER_MEMORY, 1),
                                       .memory_size = PARSER_MEMORY,
                                       .longest_token = LONGEST_TOKEN},
                   &tables->scan_tables, &tables->parse_tables);
    for (size_t done = 0; done < text.length; done += piece) {
        th_parser_feed(&parser, text.bytes + done,
                       text.length - done < piece ? text.length - done : piece);
    }
    th_parser_finish(&parser);
    text_buffer explanation = text_new(memory);
    th_parser_explain(&parser, &tables->token_names, &(th_output){text_write, &explanation});
}

static th_status name_token(void *context, unsigned token, const char *text, size_t length) {
    (void)text, (void)length;
    const th_token_names *names = context;
    FUZZ_CHECK(token < names->count && th_name_at(names->names, names->count, token) != NULL);
    return TH_OK;
}

static th_status go_on(void *context, th_status error, const char *text, size_t length) {
    (void)context, (void)error, (void)text, (void)length;
    return TH_OK;
}

static void scan(pool *memory, th_packed *tables, text_buffer text) {
    th_scanner scanner;
    th_scanner_init(&scanner, &(th_scanner_config){.tables = &tables->scan_tables,
                                                   .on_token = name_token,
                                                   .on_error = go_on,
                                                   .context = &tables->token_names,
                                                   .buffer = pool_take(memory, LONGEST_TOKEN, 1),
                                                   .buffer_size = LONGEST_TOKEN});
    th_scanner_feed(&scanner, text.bytes, text.length);
    th_scanner_finish(&scanner);
}

FUZZ_TARGET(packed) {
    th_packed tables;
    if (th_packed_load(&tables, input->bytes, input->length) != TH_OK) {
        return;
    }
    // The image ends in the tokens' names, so the fuzzer can put any text there.
    text_buffer text = text_new(input->memory);
    text_add_string(&text, FUZZ_ONE_OF(input, "1+2*(3-4)", "[{\"a\":1},[]]", "", "abb"));
    size_t tail = fuzz_choose(input, 16);
    for (size_t at = input->length - tail; at < input->length; at++) {
        text_add(&text, input->bytes + at, input->bytes[at] != '\0');
    }
    if (tables.kind == TH_PACKED_REGEX) {
        th_match(&tables.match_tables, text.bytes, text.length);
        th_match_search(&tables.match_tables, text.bytes, text.length, 0, &(th_span){0});
        return;
    }
    scan(input->memory, &tables, text);
    if (tables.kind == TH_PACKED_GRAMMAR) {
        parse(input->memory, &tables, text, 1 + 5 * fuzz_choose(input, 4));
    }
}
