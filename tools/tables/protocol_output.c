// Writes a protocol's tables as C.
#include "tables/c_text.h"
#include "tables/protocol_tables.h"

enum { DEVICE_STRUCT_SIZE = 68 };

size_t protocol_scanner_flash(const packed_protocol *protocol) {
    const th_protocol_tables *tables = &protocol->tables;
    return DEVICE_STRUCT_SIZE + ((size_t)tables->dfa.cell_count << tables->dfa.is_wide) +
           (tables->classes != NULL ? BYTE_COUNT : 0) +
           (protocol->choice_count << tables->has_wide_choices) +
           protocol->value_rule_count * sizeof(th_value_rule) +
           protocol->context_rule_count * sizeof(th_context_rule) +
           (tables->stream_text_length != 0 ? tables->stream_text_length + 1U : 0);
}

static void write_rules(text_buffer *out, const packed_protocol *protocol, const char *name) {
    if (protocol->value_rule_count != 0) {
        text_print(out, "static const th_value_rule %s_value_rules[] = {\n", name);
        for (size_t i = 0; i < protocol->value_rule_count; i++) {
            th_value_rule each = protocol->tables.value_rules[i];
            text_print(out, "    {%u, %d, %u, {%u, %u}, {%u, %u}},\n", each.form, each.places,
                       each.count, each.least[0], each.least[1], each.spread[0], each.spread[1]);
        }
        text_add_string(out, "};\n");
    }
    if (protocol->context_rule_count != 0) {
        text_print(out, "static const th_context_rule %s_context_rules[] = {\n", name);
        for (size_t i = 0; i < protocol->context_rule_count; i++) {
            th_context_rule each = protocol->tables.context_rules[i];
            text_print(out, "    {%u, %u, %u, %u, %u, %u, {%u, %u}},\n", each.token,
                       each.if_expected, each.otherwise, each.count, each.is_signed,
                       each.piece_action, each.more[0], each.more[1]);
        }
        text_add_string(out, "};\n");
    }
}

static void write_arrays(text_buffer *out, const packed_protocol *protocol, const char *name) {
    const th_protocol_tables *tables = &protocol->tables;
    pool *memory = out->memory;
    c_write_array(out, text_format(memory, "%s_cells", name), tables->dfa.cells,
                  1 + tables->dfa.is_wide, tables->dfa.cell_count);
    if (tables->classes != NULL) {
        c_write_array(out, text_format(memory, "%s_classes", name), tables->classes, 1, BYTE_COUNT);
    }
    c_write_array(out, text_format(memory, "%s_choices", name), tables->choices,
                  1 + tables->has_wide_choices, protocol->choice_count);
    write_rules(out, protocol, name);
    if (tables->stream_text_length != 0) {
        c_write_chars(out, text_format(memory, "%s_stream_text", name), tables->stream_text,
                      tables->stream_text_length, C11_LONGEST_STRING);
    }
}

static void write_number(text_buffer *out, const char *field, size_t number) {
    if (number != 0) {
        text_print(out, "    .%s = %zu,\n", field, number);
    }
}

static void write_pointer(text_buffer *out, const char *field, const char *name, bool has_array) {
    if (has_array) {
        text_print(out, "    .%s = %s_%s,\n", field, name, field);
    }
}

void protocol_write_c(text_buffer *out, const packed_protocol *protocol, const char *name,
                      const char *parser_name) {
    const th_protocol_tables *tables = &protocol->tables;
    int bits = tables->dfa.is_wide ? 16 : 8;
    write_arrays(out, protocol, name);
    text_print(out, "\nconst th_protocol_tables %s = {\n", name);
    text_print(out, "    .dfa.step = %s%d,\n    .dfa.cells = %s_cells,\n",
               tables->loop != NULL ? "th_protocol_step" : "th_dfa_step_size", bits, name);
    write_number(out, "dfa.cell_count", tables->dfa.cell_count);
    write_number(out, "dfa.state_count", tables->dfa.state_count);
    write_number(out, "dfa.first_leaf", tables->dfa.first_leaf);
    write_number(out, "dfa.is_wide", tables->dfa.is_wide);
    write_number(out, "dfa.folds_case", tables->dfa.folds_case);
    if (tables->loop != NULL) {
        text_print(out, "    .loop = th_protocol_loop%d%s,\n", bits,
                   tables->loop == th_protocol_loop8_ll1 ? "_ll1" : "");
    }
    write_pointer(out, "classes", name, tables->classes != NULL);
    write_number(out, "class_count", tables->class_count);
    write_number(out, "first_unskipped", tables->first_unskipped);
    write_number(out, "only_context", tables->only_context);
    write_number(out, "count_count", tables->count_count);
    write_number(out, "longest_token", tables->longest_token);
    write_number(out, "state_shift", tables->state_shift);
    write_number(out, "stream_text_length", tables->stream_text_length);
    write_number(out, "is_stream", tables->is_stream);
    write_number(out, "is_contextual", tables->is_contextual);
    write_number(out, "has_wide_choices", tables->has_wide_choices);
    write_pointer(out, "choices", name, true);
    write_pointer(out, "value_rules", name, protocol->value_rule_count != 0);
    write_pointer(out, "context_rules", name, protocol->context_rule_count != 0);
    write_pointer(out, "stream_text", name, tables->stream_text_length != 0);
    text_print(out, "    .parser = &%s,\n};\n", parser_name);
}
