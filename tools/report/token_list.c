// The tokens of a text, or its distinct names.
#include <stdio.h>

#include "report/parse_report.h"

typedef struct {
    size_t position; // of the token, or of its first occurrence
    size_t count;
} listed_token;

typedef VECTOR(listed_token) token_list;

static token_list choose(const grammar *rules, const scanned_text *input, bool only_names,
                         symbol only_token) {
    token_list list = {0};
    name_table seen = {0};
    VECTOR_RESERVE(rules->memory, &list, 1);
    for (size_t i = 0; i < input->tokens.count; i++) {
        symbol token = input->tokens.items[i];
        lexeme each = input->lexemes.items[i];
        if (only_token != NO_INDEX ? token != only_token
                                   : only_names && rules->terminals.items[token].literal != NULL) {
            continue;
        }
        size_t number =
            only_names ? name_table_add(rules->memory, &seen, each.text, each.length) : list.count;
        if (number == list.count) {
            VECTOR_PUSH(rules->memory, &list, (listed_token){i, 0});
        }
        list.items[number].count++;
    }
    return list;
}

static void print_json(const grammar *rules, const scanned_text *input, token_list list,
                       bool only_names) {
    json_writer writer = {0};
    json_writer *json = &writer;
    json_open_object(json, JSON_BLOCK);
    json_open_array(json_key(json, only_names ? "names" : "tokens"), JSON_BLOCK);
    for (size_t i = 0; i < list.count; i++) {
        lexeme each = input->lexemes.items[list.items[i].position];
        json_open_object(json, JSON_INLINE);
        json_string(json_key(json, "token"),
                    symbol_name(rules, input->tokens.items[list.items[i].position]));
        json_bytes(json_key(json, "text"), each.text, each.length);
        json_number(json_key(json, "line"), each.place.line);
        json_number(json_key(json, "column"), each.place.column);
        if (only_names) {
            json_number(json_key(json, "count"), list.items[i].count);
        }
        json_close_object(json);
    }
    json_close_array(json);
    input_errors_json(json_key(json, "errors"), &input->errors);
    json_close_object(json);
}

void tokens_print(const grammar *rules, const scanned_text *input, bool only_names,
                  symbol only_token, output_format format) {
    token_list list = choose(rules, input, only_names, only_token);
    if (format == FORMAT_JSON) {
        print_json(rules, input, list, only_names);
        return;
    }
    // Plain tokens in text go without a header, a line each, for scripts.
    bool is_table = only_names || format == FORMAT_MARKDOWN;
    page out = {.memory = rules->memory, .format = format};
    text_buffer text = text_new(rules->memory);
    if (is_table) {
        page_row(&out, PAGE_CELLS(only_names ? "First at" : "Place", "Token", "Text",
                                  only_names ? "Count" : NULL));
    }
    for (size_t i = 0; i < list.count; i++) {
        lexeme each = input->lexemes.items[list.items[i].position];
        const char *name = symbol_name(rules, input->tokens.items[list.items[i].position]);
        text_truncate(&text, 0);
        text_add_printable(&text, each.text, each.length);
        if (!is_table) {
            printf("%u:%u\t%s\t%s\n", each.place.line, each.place.column, name, text.bytes);
            continue;
        }
        page_cell(&out, "%u:%u", each.place.line, each.place.column);
        page_row(&out, PAGE_CELLS(name, text.bytes,
                                  only_names ? text_format(out.memory, "%zu", list.items[i].count)
                                             : NULL));
    }
    if (is_table) {
        page_end_table(&out);
    }
}
