// The loader of packed tables, and the drivers on whatever it lets through.
#include "parse/packed.h"

#include <string.h>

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

static th_status check_action(void *context, unsigned action, const char *text, size_t length) {
    th_protocol *parser = context;
    const th_parse_tables *tables = th_protocol_driver(parser)->tables;
    FUZZ_CHECK(action < (unsigned)(tables->first_rule - tables->token_count));
    FUZZ_CHECK(length <= LONGEST_TOKEN);
    unsigned sum = action;
    for (size_t i = 0; i < length; i++) {
        sum += (unsigned char)text[i];
    }
    (sum & 1 ? th_protocol_begin_span : th_protocol_end_span)(parser, sum >> 1 & 1);
    return sum % 11 == 0 ? TH_BAD_VALUE : TH_OK;
}

static void read_span(void *context, const char *bytes, size_t length) {
    (void)context;
    FUZZ_CHECK(length != 0 && memchr(bytes, 0, length) != bytes + length);
}

static void parse_protocol(pool *memory, const th_packed *tables, text_buffer text, size_t piece) {
    th_protocol parser;
    th_protocol_init(&parser,
                     &(th_parser_config){.on_action = check_action,
                                         .context = &parser,
                                         .memory = pool_take(memory, PARSER_MEMORY, 1),
                                         .memory_size = PARSER_MEMORY,
                                         .longest_token = LONGEST_TOKEN >> piece % 4,
                                         .on_span = read_span},
                     &tables->protocol_tables);
    for (size_t done = 0; done < text.length; done += piece) {
        size_t length = text.length - done < piece ? text.length - done : piece;
        if (th_protocol_feed(&parser, text.bytes + done, length) == TH_OK) {
            FUZZ_CHECK(th_protocol_offset(&parser) == done + length);
        }
    }
    th_protocol_finish(&parser);
    text_buffer explanation = text_new(memory);
    th_protocol_explain(&parser, &tables->token_names, &(th_output){text_write, &explanation});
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
    text_add_string(&text, FUZZ_ONE_OF(input, "1+2*(3-4)", "[{\"a\":1},[]]", "", "abb",
                                       "OK\r\n+IPD,5:hello\r\n+CSQ: 1,\"a\"\r\n",
                                       "\xB5\x62\x05\x01\x21\x01 a payload that is cut into pieces",
                                       "$GPGGA,092751.0,5321.68,N,,*75\r\n$GP",
                                       "G1 X-1.5 (a long comment, which is skipped text)\n",
                                       "SYST:DATA #10;DATA #13abc\n"));
    size_t tail = fuzz_choose(input, 16);
    for (size_t at = input->length - tail; at < input->length; at++) {
        text_add(&text, input->bytes + at, input->bytes[at] != '\0');
    }
    if (tables.kind == TH_PACKED_REGEX) {
        th_match(&tables.match_tables, text.bytes, text.length);
        th_match_search(&tables.match_tables, text.bytes, text.length, 0, &(th_span){0});
        return;
    }
    if (tables.kind == TH_PACKED_PROTOCOL) {
        parse_protocol(input->memory, &tables, text, 1 + 5 * fuzz_choose(input, 4));
        return;
    }
    scan(input->memory, &tables, text);
    if (tables.kind == TH_PACKED_GRAMMAR) {
        parse(input->memory, &tables, text, 1 + 5 * fuzz_choose(input, 4));
    }
}
