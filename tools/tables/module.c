#include "tables/module.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "support/diagnostic.h"
#include "tables/c_text.h"

#define NOTICE "// Written by thimble gen from "

void module_fill(const c_module *module, text_buffer *out, const char *pattern) {
    for (; *pattern != '\0'; pattern++) {
        if (*pattern == '$' || *pattern == '^') {
            text_add_string(out, *pattern == '$' ? module->prefix : module->upper);
        } else {
            text_add_byte(out, *pattern);
        }
    }
}

// The core's headers have names that a module with this prefix would declare again.
static bool is_the_cores(const char *prefix) {
    static const char *const taken[] = {"th",        "th_descent",  "th_driver",
                                        "th_parser", "th_protocol", "th_scanner"};
    return text_is_any_of(prefix, taken, COUNT_OF(taken));
}

bool module_start(pool *memory, const char *base, const char *origin, c_module *module) {
    const char *slash = strrchr(base, '/');
    const char *name = slash ? slash + 1 : base;
    char *prefix = text_format(memory, "%s%s", isalpha((unsigned char)*name) ? "" : "g", name);
    for (char *next = prefix; *next != '\0'; next++) {
        if (strchr("\"'\\?", *next) != NULL || (unsigned char)*next < ' ') {
            return report_error("an #include line cannot name %s.h; choose another with -o", name);
        }
        *next = isalnum((unsigned char)*next) ? *next : '_';
    }
    if (*name == '\0' || is_the_cores(prefix)) {
        return report_error("-o needs a name for the files, other than the core's own '%s'",
                            *name == '\0' ? "th" : name);
    }
    *module =
        (c_module){memory,           name, prefix, c_upper_case(memory, prefix), text_new(memory),
                   text_new(memory), NULL, NULL};
    const char *notice = text_format(memory, NOTICE "%s\n", c_comment_text(memory, origin));
    text_add_string(&module->header, notice);
    module_fill(module, &module->header, "#ifndef ^_GENERATED_H\n#define ^_GENERATED_H\n\n");
    text_print(&module->code, "%s#include \"%s.h\"\n\n", notice, name);
    return true;
}

static void open_header(c_module *module, const char *include) {
    if (include != NULL) {
        text_print(&module->header, "#include \"%s\"\n", include);
    }
    text_add_string(&module->header, "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n");
}

void module_close_header(c_module *module) {
    text_add_string(&module->header, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
}

static const char *full_name(const c_module *module, const char *name) {
    return text_format(module->memory, "%s_%s", module->prefix, name);
}

void module_add_matcher(c_module *module, const th_match_tables *tables) {
    open_header(module, "scan/matcher.h");
    module_fill(module, &module->header,
                "// For the functions of scan/matcher.h.\n"
                "extern const th_match_tables $_match_tables;\n\n"
                "// Whether the whole text matches.\n"
                "static inline bool $_matches(const char *text, size_t length) {\n"
                "    return th_match(&$_match_tables, text, length);\n}\n");
    module_close_header(module);
    match_tables_write_c(&module->code, tables, full_name(module, "match_tables"));
}

const char *unique_name(pool *memory, name_table *taken, const char *wanted) {
    const char *name = wanted;
    for (size_t number = 2; name_table_find(taken, name, strlen(name)) != NAME_NOT_FOUND;
         number++) {
        name = text_format(memory, "%s_%zu", wanted,
                           number < 10 ? number : number + taken->names.count);
    }
    name_table_add(memory, taken, name, strlen(name));
    return name;
}

static const char *constant_name(const c_module *module, name_table *taken, const char *kind,
                                 const char *text, size_t length) {
    pool *memory = module->memory;
    const char *own = c_upper_case(memory, c_name_for(memory, text, length));
    return unique_name(memory, taken, text_format(memory, "%s_%s_%s", module->upper, kind, own));
}

static void add_enums(c_module *module, const grammar *rules) {
    text_buffer *out = &module->header;
    name_table taken = {0};
    const char *token_count = constant_name(module, &taken, "TOKEN", "count", 5);
    const char *action_count = constant_name(module, &taken, "ACTION", "count", 5);
    module->tokens = POOL_NEW(module->memory, const char *, rules->terminals.count);
    module->actions = POOL_NEW(module->memory, const char *, rules->actions.count);
    module->tokens[END_OF_INPUT] = "TH_TOKEN_END";
    module_fill(module, out, "// The end of input is TH_TOKEN_END, which is 0.\nenum $_token {\n");
    for (size_t i = 1; i < rules->terminals.count; i++) {
        terminal each = rules->terminals.items[i];
        module->tokens[i] =
            each.literal ? constant_name(module, &taken, "TOKEN", each.literal, each.literal_length)
                         : constant_name(module, &taken, "TOKEN", each.name, strlen(each.name));
        text_print(out, "    %s = %zu, // %s\n", module->tokens[i], i,
                   c_comment_text(module->memory, terminal_phrase(rules, (symbol)i)));
    }
    text_print(out, "    %s = %zu\n};\n\n", token_count, rules->terminals.count);
    module_fill(module, out, "enum $_action {\n");
    for (size_t i = 0; i < rules->actions.count; i++) {
        const char *name = rules->actions.items[i];
        module->actions[i] = constant_name(module, &taken, "ACTION", name, strlen(name));
        text_print(out, "    %s, // @%s\n", module->actions[i], name);
    }
    text_print(out, "    %s\n};\n\n", action_count);
}

static void add_setting(c_module *module, const char *name, size_t value) {
    if (value != 0) {
        text_print(&module->header, "#define %s_%s %zu\n\n", module->upper, name, value);
    }
}

static void add_names(c_module *module, const grammar *rules, const char *name_finder) {
    packed_names tokens = token_names_of(rules);
    add_setting(module, "LONGEST_TOKEN", rules->longest_token);
    add_setting(module, "LEVELS", rules->levels);
    module_fill(module, &module->header,
                "// The tokens from here on match their own names.\nenum { ^_FIRST_LITERAL = ");
    text_print(&module->header, "%u };\n\n", tokens.names.first_literal);
    module_fill(module, &module->header,
                "// Names as the grammar spells them. They take flash only if they are used.\n"
                "extern const th_token_names $_token_names;\n"
                "const char *$_token_name(unsigned token);\n"
                "const char *$_action_name(unsigned action);\n\n");
    text_buffer actions = text_new(module->memory);
    for (size_t i = 0; i < rules->actions.count; i++) {
        text_add(&actions, rules->actions.items[i], strlen(rules->actions.items[i]) + 1);
    }
    text_add_byte(&module->code, '\n');
    c_write_chars(&module->code, full_name(module, "token_text"), tokens.names.names,
                  tokens.size - 1, C11_LONGEST_STRING);
    c_write_chars(&module->code, full_name(module, "action_text"), actions.bytes, actions.length,
                  C11_LONGEST_STRING);
    module_fill(module, &module->code,
                text_format(module->memory,
                            "const th_token_names $_token_names = {\n"
                            "    .names = $_token_text,\n    .count = ^_TOKEN_COUNT,\n"
                            "    .first_literal = ^_FIRST_LITERAL,\n};\n\n"
                            "const char *$_token_name(unsigned token) {\n"
                            "    return %s($_token_text, ^_TOKEN_COUNT, token);\n}\n\n"
                            "const char *$_action_name(unsigned action) {\n"
                            "    return %s($_action_text, ^_ACTION_COUNT, action);\n}\n",
                            name_finder, name_finder));
}

void module_open_symbols(c_module *module, const grammar *rules) {
    open_header(module, NULL);
    add_enums(module, rules);
    add_names(module, rules, "th_nth_name");
}

void module_open_grammar(c_module *module, const char *include, const grammar *rules,
                         const th_scan_tables *scanner) {
    open_header(module, include);
    scan_tables_write_c(&module->code, scanner, full_name(module, "scan_tables"));
    add_enums(module, rules);
    add_names(module, rules, "th_name_at");
    module_fill(module, &module->header, "extern const th_scan_tables $_scan_tables;\n");
}

void module_close_grammar(c_module *module, const grammar *rules, const char *type,
                          const char *tables) {
    // A protocol's tables have the %longest.
    bool sets_longest = rules->longest_token != 0 && protocol_directive(rules) == NULL;
    module_fill(
        module, &module->header,
        text_format(
            module->memory,
            "\n// parse/%s.h says what these do.\n"
            "typedef %s $_parser;\n\n"
            "static inline th_status $_init($_parser *parser, const th_parser_config *config) {\n"
            "%s    return %s_init(parser, %s, %s);\n}\n\n"
            "static inline th_status $_feed($_parser *parser, const char *bytes, size_t length) {\n"
            "    return %s_feed(parser, bytes, length);\n}\n\n"
            "static inline th_status $_feed_byte($_parser *parser, char byte) {\n"
            "    return %s_feed_byte(parser, byte);\n}\n\n"
            "static inline th_place $_place(const $_parser *parser) {\n"
            "    return %s_place(parser);\n}\n\n"
            "static inline size_t $_offset(const $_parser *parser) {\n"
            "    return %s_offset(parser);\n}\n\n"
            "static inline void $_explain(const $_parser *parser, const th_output *output) {\n"
            "    %s_explain(parser, &$_token_names, output);\n}\n",
            protocol_directive(rules) ? "protocol" : "parser", type,
            sets_longest ? "    th_parser_config whole = *config;\n"
                           "    if (whole.longest_token == 0) {\n"
                           "        whole.longest_token = ^_LONGEST_TOKEN;\n    }\n"
                         : "",
            type, sets_longest ? "&whole" : "config", tables, type, type, type, type, type));
    module_close_header(module);
}

void module_add_scanner(c_module *module, const grammar *rules, const th_scan_tables *scanner) {
    module_open_grammar(module, "parse/parser.h", rules, scanner);
    module_close_header(module);
}

static void add_parse_tables(c_module *module, const packed_parser *parser) {
    text_print(&module->code, "#include \"%s\"\n\n", parser->header);
    parse_tables_write_c(&module->code, parser, full_name(module, "parse_tables"));
    text_add_byte(&module->code, '\n');
}

// `more` is for what the memory holds besides the token buffers and the stack.
static void add_sizes_and_finish(c_module *module, const packed_parser *parser, size_t more,
                                 const char *type) {
    text_buffer *header = &module->header;
    module_fill(module, header,
                "extern const th_parse_tables $_parse_tables;\n\n"
                "// Bytes for an input that has this many recursive rules open at once.\n"
                "#define ^_STACK_SIZE(levels) (");
    // At least one byte, so that it can size an array.
    text_print(header, "%zu + %zu * (levels))\n", parser_stack_size(parser, 0),
               parser->stack.per_level);
    module_fill(module, header,
                text_format(module->memory,
                            "#define ^_MEMORY_SIZE(longest_token, levels) "
                            "(%s(longest_token) + %s^_STACK_SIZE(levels))\n\n"
                            "static inline th_status $_finish(%s *parser) {\n"
                            "    return %s_finish(parser);\n}\n",
                            parser->tables.defers_actions ? "2 * " : "",
                            more == 0 ? "" : text_format(module->memory, "%zu + ", more), type,
                            type));
}

void module_add_parser(c_module *module, const grammar *rules, const th_scan_tables *scanner,
                       const packed_parser *parser) {
    add_parse_tables(module, parser);
    module_open_grammar(module, "parse/parser.h", rules, scanner);
    add_sizes_and_finish(module, parser, 0, "th_parser");
    module_close_grammar(module, rules, "th_parser", "&$_scan_tables, &$_parse_tables");
}

void module_add_protocol(c_module *module, const grammar *rules, const packed_protocol *protocol) {
    text_buffer *header = &module->header;
    add_parse_tables(module, &protocol->parser);
    protocol_write_c(&module->code, protocol, full_name(module, "protocol_tables"),
                     full_name(module, "parse_tables"));
    open_header(module, "parse/protocol.h");
    add_enums(module, rules);
    add_names(module, rules, "th_name_at");
    module_fill(module, header, "extern const th_protocol_tables $_protocol_tables;\n");
    add_sizes_and_finish(module, &protocol->parser, th_protocol_own_memory(&protocol->tables),
                         "th_protocol");
    if (protocol->value_rule_count != 0) {
        module_fill(module, header,
                    "\nstatic inline int32_t $_value(const th_protocol *parser) {\n"
                    "    return th_protocol_value(parser);\n}\n");
    }
    if (rules->has_spans) {
        module_fill(module, header,
                    "\nstatic inline void $_begin_span(th_protocol *parser, th_span_edge edge) {\n"
                    "    th_protocol_begin_span(parser, edge);\n}\n"
                    "\nstatic inline void $_end_span(th_protocol *parser, th_span_edge edge) {\n"
                    "    th_protocol_end_span(parser, edge);\n}\n");
    }
    module_close_grammar(module, rules, "th_protocol", "&$_protocol_tables");
}

bool module_may_replace(pool *memory, const char *path) {
    struct stat existing;
    source old;
    if (stat(path, &existing) != 0 || !S_ISREG(existing.st_mode) || existing.st_size == 0) {
        return true;
    }
    return source_load_bytes(memory, path, &old) &&
           (strncmp(old.bytes, NOTICE, strlen(NOTICE)) == 0 ||
            report_error("%s is not a generated file; remove it, or choose another name with -o",
                         path));
}
