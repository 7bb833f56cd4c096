#include "tables/image.h"

#include "base/crc.h"
#include "parse/packed.h"
#include "support/diagnostic.h"

enum { BYTES_PER_LINE = 32 };

static void add_words(text_buffer *image, const uint16_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text_add(image, (char[]){(char)words[i], (char)(words[i] >> 8)}, 2);
    }
}

static bool check_size(const text_buffer *image) {
    return image->length <= UINT16_MAX ||
           report_error("the tables take %zu bytes, past the limit of %d for packed ones; "
                        "'thimble gen' takes more",
                        image->length, UINT16_MAX);
}

bool image_of_matcher(pool *memory, const th_match_tables *matcher, text_buffer *image) {
    text_buffer automaton = text_new(memory);
    match_tables_write_image(&automaton, matcher);
    uint16_t header[TH_PACKED_FIELD_COUNT] = {[TH_PACKED_VERSION] = TH_PACKED_PLAIN_VERSION,
                                              [TH_PACKED_KIND] = TH_PACKED_REGEX,
                                              [TH_PACKED_DFA_SIZE] = (uint16_t)automaton.length};
    *image = text_new(memory);
    add_words(image, header, COUNT_OF(header));
    text_add(image, automaton.bytes, automaton.length);
    return check_size(image);
}

bool image_of_grammar(const grammar *rules, const th_scan_tables *scanner,
                      const packed_parser *parser, text_buffer *image) {
    text_buffer automaton = text_new(rules->memory);
    scan_tables_write_image(&automaton, scanner);
    packed_names tokens = token_names_of(rules);
    static const char no_cells[] = "";
    static const packed_parser none = {.tables = {.start = no_cells, .cells = no_cells}};
    const packed_parser *own = parser ? parser : &none;
    uint16_t header[TH_PACKED_FIELD_COUNT] = {
        [TH_PACKED_VERSION] = TH_PACKED_PLAIN_VERSION,
        [TH_PACKED_KIND] = parser ? TH_PACKED_GRAMMAR : TH_PACKED_TOKENS,
        [TH_PACKED_DFA_SIZE] = (uint16_t)automaton.length,
        [TH_PACKED_TOKEN_COUNT] = tokens.names.count,
        [TH_PACKED_FIRST_LITERAL] = tokens.names.first_literal,
        [TH_PACKED_WORD_COUNT] = (uint16_t)own->word_count,
        [TH_PACKED_CELL_COUNT] = (uint16_t)own->cell_count,
        [TH_PACKED_RULE_COUNT] = (uint16_t)own->rule_count,
        [TH_PACKED_FIRST_RULE] = own->tables.first_rule,
        [TH_PACKED_START] =
            (uint16_t)((const char *)own->tables.start - (const char *)own->tables.cells)};
    *image = text_new(rules->memory);
    add_words(image, header, COUNT_OF(header));
    add_words(image, own->tables.words, own->word_count);
    text_add(image, automaton.bytes, automaton.length);
    text_add(image, own->tables.cells, own->cell_count);
    text_add(image, tokens.names.names, tokens.size);
    return check_size(image);
}

bool image_of_protocol(const grammar *rules, const packed_protocol *protocol, text_buffer *image) {
    const th_protocol_tables *tables = &protocol->tables;
    text_buffer plain;
    if (!image_of_grammar(rules, &(th_scan_tables){.dfa = tables->dfa}, &protocol->parser,
                          &plain)) {
        return false;
    }
    size_t stack_size =
        rules->levels == 0 ? 0 : parser_stack_size(&protocol->parser, rules->levels);
    uint16_t header[TH_PACKED_PROTOCOL_FIELD_COUNT] = {
        [TH_PACKED_VERSION] = TH_PACKED_PROTOCOL_VERSION,
        [TH_PACKED_FLAGS] = (uint16_t)((tables->is_stream ? TH_PACKED_IS_STREAM : 0) |
                                       (tables->is_contextual ? TH_PACKED_IS_CONTEXTUAL : 0) |
                                       (tables->has_wide_choices ? TH_PACKED_HAS_WIDE_CHOICES : 0)),
        [TH_PACKED_FIRST_UNSKIPPED] = tables->first_unskipped,
        [TH_PACKED_ONLY_CONTEXT] = tables->only_context,
        [TH_PACKED_COUNT_COUNT] = tables->count_count,
        [TH_PACKED_LONGEST_TOKEN] = tables->longest_token,
        [TH_PACKED_STACK_SIZE] = (uint16_t)stack_size,
        [TH_PACKED_STACK_SIZE + 1] = (uint16_t)(stack_size >> 16),
        [TH_PACKED_VALUE_RULE_COUNT] = (uint16_t)protocol->value_rule_count,
        [TH_PACKED_CONTEXT_RULE_COUNT] = (uint16_t)protocol->context_rule_count,
        [TH_PACKED_CHOICE_COUNT] = (uint16_t)protocol->choice_count,
        [TH_PACKED_STREAM_TEXT_LENGTH] = tables->stream_text_length};
    *image = text_new(rules->memory);
    add_words(image, header, COUNT_OF(header));
    add_words(image, (const void *)tables->value_rules,
              protocol->value_rule_count * sizeof(th_value_rule) / sizeof(uint16_t));
    add_words(image, (const void *)tables->context_rules,
              protocol->context_rule_count * sizeof(th_context_rule) / sizeof(uint16_t));
    if (tables->has_wide_choices) {
        add_words(image, tables->choices, protocol->choice_count);
    } else {
        text_add(image, tables->choices, protocol->choice_count);
    }
    for (size_t i = 0; i < tables->stream_text_length; i++) {
        text_add_byte(image, tables->stream_text[i]);
    }
    text_add(image, "", image->length % 2);
    text_add(image, plain.bytes, plain.length);
    return check_size(image);
}

text_buffer image_for_console(const text_buffer *image, const char *command, int version) {
    text_buffer out = text_new(image->memory);
    text_print(&out, ":%s v%d %zu", command, version, image->length);
    for (size_t i = 0; i < image->length; i++) {
        if (i % BYTES_PER_LINE == 0) {
            text_print(&out, "\n:%s ", command);
        }
        text_print(&out, "%02X", (unsigned char)image->bytes[i]);
    }
    text_print(&out, "\n:%s crc %08X\n", command, th_crc32(0, image->bytes, image->length));
    return out;
}
