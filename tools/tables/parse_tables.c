#include "tables/parse_tables.h"

#include <string.h>

#include "parse/ll1_speed.h"
#include "tables/c_text.h"

enum { DEVICE_STRUCT_SIZE = 24, STEPS_PER_LINE = 3 };

bool parser_pack(const analysis *parsed, table_layout layout, packed_parser *result) {
    pool *memory = parsed->rules->memory;
    if (parsed->method == METHOD_PRECEDENCE) {
        return precedence_pack(memory, &parsed->relations, result);
    }
    return is_top_down(parsed->method) ? ll1_pack(memory, &parsed->ll1, layout, result)
                                       : lr_pack(memory, &parsed->lr, result);
}

packed_names token_names_of(const grammar *rules) {
    text_buffer names = text_new(rules->memory);
    uint16_t first_literal = 0;
    for (symbol i = 0; i < rules->terminals.count; i++) {
        const char *name = i == END_OF_INPUT ? terminal_phrase(rules, i) : symbol_name(rules, i);
        text_add(&names, name, strlen(name) + 1);
        first_literal += rules->terminals.items[i].literal == NULL;
    }
    return (packed_names){{names.bytes, (uint16_t)rules->terminals.count, first_literal},
                          names.length};
}

const uint16_t *narrow_to_words(pool *memory, const index_list *numbers) {
    uint16_t *words = POOL_NEW(memory, uint16_t, numbers->count);
    for (size_t i = 0; i < numbers->count; i++) {
        words[i] = (uint16_t)numbers->items[i];
    }
    return words;
}

const void *narrow_to_fit(pool *memory, const index_list *numbers, bool *is_wide) {
    uint8_t *bytes = POOL_NEW(memory, uint8_t, numbers->count);
    *is_wide = false;
    for (size_t i = 0; i < numbers->count; i++) {
        bytes[i] = (uint8_t)numbers->items[i];
        *is_wide |= numbers->items[i] > UINT8_MAX;
    }
    return *is_wide ? (const void *)narrow_to_words(memory, numbers) : bytes;
}

size_t parser_stack_size(const packed_parser *parser, size_t levels) {
    return parser->stack.base + (parser->stack.base == 0) + parser->stack.per_level * levels;
}

size_t parser_cell_size(const packed_parser *parser) {
    static const size_t sizes[] = {1, 2, sizeof(th_ll1_step8), sizeof(th_ll1_step16)};
    return sizes[parser->cells];
}

size_t parse_tables_flash(const packed_parser *parser) {
    return DEVICE_STRUCT_SIZE + parser->cell_count * parser_cell_size(parser) +
           parser->word_count * 2;
}

static void write_steps(text_buffer *out, const packed_parser *parser, const char *name) {
    bool is_wide = parser->cells == CELLS_STEPS16;
    text_print(out, "static const th_ll1_step%d %s[] = {", is_wide ? 16 : 8, name);
    for (size_t i = 0; i < parser->cell_count; i++) {
        th_ll1_step16 step = {0};
        if (is_wide) {
            step = ((const th_ll1_step16 *)parser->tables.cells)[i];
        } else {
            th_ll1_step8 narrow = ((const th_ll1_step8 *)parser->tables.cells)[i];
            step = (th_ll1_step16){narrow.token, narrow.plain_token, narrow.before, narrow.push,
                                   narrow.after, narrow.then,        narrow.next};
        }
        text_print(out, "%s{%u, %u, %u, %u, %u, %u, %d},", i % STEPS_PER_LINE == 0 ? "\n    " : " ",
                   step.token, step.plain_token, step.before, step.push, step.after, step.then,
                   step.next);
    }
    text_add_string(out, "\n};\n");
}

void parse_tables_write_c(text_buffer *out, const packed_parser *parser, const char *name) {
    const th_parse_tables *tables = &parser->tables;
    const char *cells = text_format(out->memory, "%s_cells", name);
    const char *words = parser->word_count ? text_format(out->memory, "%s_words", name) : "NULL";
    if (parser->cells == CELLS_STEPS8 || parser->cells == CELLS_STEPS16) {
        write_steps(out, parser, cells);
    } else {
        c_write_array(out, cells, tables->cells, parser_cell_size(parser), parser->cell_count);
    }
    if (parser->word_count != 0) {
        c_write_array(out, words, tables->words, 2, parser->word_count);
    }
    size_t start = (size_t)((const char *)tables->start - (const char *)tables->cells);
    text_print(out,
               "const th_parse_tables %s = {\n    .push = %s,\n    .start = &%s[%zu],\n"
               "    .cells = %s,\n    .words = %s,\n    .token_count = %u,\n"
               "    .first_rule = %u,\n    .defers_actions = %s,\n};\n",
               name, parser->push_name, cells, start / parser_cell_size(parser), cells, words,
               tables->token_count, tables->first_rule, tables->defers_actions ? "true" : "false");
}
