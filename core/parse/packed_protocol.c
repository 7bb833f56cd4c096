// What version 2 of an image has before the tables of version 1.
#include "parse/packed.h"
#include "parse/value.h"
#include "scan/cells.h"

#if TH_PROTOCOLS

static bool check_value_rules(const th_protocol_tables *tables, unsigned count) {
    for (const th_value_rule *rule = tables->value_rules; count > 0; count--, rule++) {
        if (rule->count > tables->count_count || rule->places > TH_MOST_PLACES) {
            return false;
        }
    }
    return true;
}

static bool is_context(unsigned context, unsigned limit) {
    return context != TH_DFA_DEAD && context < limit;
}

// A question leads only to lower contexts, so asking comes to an end.
static bool check_context_rules(const th_protocol_tables *tables, unsigned context_limit) {
    const th_parse_tables *parser = tables->parser;
    const th_context_rule *rule = tables->context_rules;
    for (unsigned own = tables->dfa.first_leaf; own < context_limit; own++, rule++) {
        bool is_sound = rule->if_expected != 0
                            ? is_context(rule->if_expected, own) && is_context(rule->otherwise, own)
                            : rule->count != 0 && rule->count <= tables->count_count &&
                                  rule->piece_action <= parser->first_rule - parser->token_count;
        if (!is_sound || rule->token >= parser->token_count) {
            return false;
        }
    }
    return true;
}

static bool check_choices(const th_protocol_tables *tables, const uint16_t *header,
                          unsigned cell_count) {
    unsigned token_count = tables->parser->token_count;
    unsigned count = header[TH_PACKED_CHOICE_COUNT];
    unsigned context_limit = tables->dfa.first_leaf + header[TH_PACKED_CONTEXT_RULE_COUNT];
    if (count != token_count + (tables->only_context == 0 ? cell_count : 0) ||
        tables->only_context >= context_limit) {
        return false;
    }
    for (unsigned i = 0; i < count; i++) {
        unsigned choice = th_cell(tables->choices, i, tables->has_wide_choices);
        if (i < token_count ? choice > header[TH_PACKED_VALUE_RULE_COUNT]
                            : !is_context(choice, context_limit)) {
            return false;
        }
    }
    return check_context_rules(tables, context_limit);
}

th_status th_packed_load_protocol(th_packed *tables, const void *image, size_t size) {
    const uint16_t *header = image;
    const char *bytes = image;
    size_t values_start = sizeof(uint16_t) * TH_PACKED_PROTOCOL_FIELD_COUNT;
    if (size < values_start) {
        return TH_BAD_TABLES;
    }
    unsigned flags = header[TH_PACKED_FLAGS];
    bool is_wide = (flags & TH_PACKED_HAS_WIDE_CHOICES) != 0;
    size_t contexts_start =
        values_start + sizeof(th_value_rule) * header[TH_PACKED_VALUE_RULE_COUNT];
    size_t choices_start =
        contexts_start + sizeof(th_context_rule) * header[TH_PACKED_CONTEXT_RULE_COUNT];
    size_t text_start = choices_start + ((size_t)header[TH_PACKED_CHOICE_COUNT] << is_wide);
    size_t rest_start = (text_start + header[TH_PACKED_STREAM_TEXT_LENGTH] + 1) / 2 * 2;
    if (rest_start > size || flags > TH_PACKED_ALL_FLAGS ||
        header[TH_PACKED_STREAM_TEXT_LENGTH] > TH_LONGEST_STREAM_TEXT ||
        th_packed_load_plain(tables, bytes + rest_start, size - rest_start) != TH_OK ||
        tables->kind != TH_PACKED_GRAMMAR) {
        return TH_BAD_TABLES;
    }
    th_protocol_tables *protocol = &tables->protocol_tables;
    *protocol =
        (th_protocol_tables){.dfa = tables->scan_tables.dfa,
                             .first_unskipped = header[TH_PACKED_FIRST_UNSKIPPED],
                             .only_context = header[TH_PACKED_ONLY_CONTEXT],
                             .count_count = header[TH_PACKED_COUNT_COUNT],
                             .longest_token = header[TH_PACKED_LONGEST_TOKEN],
                             .stream_text_length = (uint8_t)header[TH_PACKED_STREAM_TEXT_LENGTH],
                             .is_stream = (flags & TH_PACKED_IS_STREAM) != 0,
                             .is_contextual = (flags & TH_PACKED_IS_CONTEXTUAL) != 0,
                             .has_wide_choices = is_wide,
                             .choices = bytes + choices_start,
                             .value_rules = (const void *)(bytes + values_start),
                             .context_rules = (const void *)(bytes + contexts_start),
                             .stream_text = bytes + text_start,
                             .parser = &tables->parse_tables};
    tables->kind = TH_PACKED_PROTOCOL;
    tables->stack_size = th_whole(&header[TH_PACKED_STACK_SIZE]);
    return protocol->first_unskipped <= protocol->dfa.first_leaf &&
                   check_value_rules(protocol, header[TH_PACKED_VALUE_RULE_COUNT]) &&
                   check_choices(protocol, header, header[rest_start / 2 + TH_PACKED_CELL_COUNT])
               ? TH_OK
               : TH_BAD_TABLES;
}

#endif
