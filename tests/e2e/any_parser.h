// A generated parser behind pointers, so that one program can drive many. It includes nothing of
// the core, to serve standalone parsers too: a generated header, or parse/parser.h, comes first.
#ifndef TESTS_ANY_PARSER_H
#define TESTS_ANY_PARSER_H

typedef struct {
    size_t size;
    size_t (*memory_size)(size_t longest_token, size_t levels);
    th_status (*init)(void *parser, const th_parser_config *config);
    th_status (*feed)(void *parser, const char *bytes, size_t length);
    th_status (*feed_byte)(void *parser, char byte);
    th_status (*finish)(void *parser);
    th_place (*place)(const void *parser);
    size_t (*offset)(const void *parser);
    void (*explain)(const void *parser, const th_output *output);
    const char *(*action_name)(unsigned action);

    // These are zero unless the grammar has the directive.
    int32_t (*value)(const void *parser);
    void (*mark_span)(void *parser, bool begins, th_span_edge edge);
    size_t longest_token;
    size_t levels;
} any_parser;

// Defines name_any. The further arguments set the last four fields.
#define ANY_PARSER(name, NAME, ...)                                                                \
    static size_t name##_any_memory_size(size_t longest_token, size_t levels) {                    \
        (void)levels;                                                                              \
        return NAME##_MEMORY_SIZE(longest_token, levels);                                          \
    }                                                                                              \
    static th_status name##_any_init(void *parser, const th_parser_config *config) {               \
        return name##_init(parser, config);                                                        \
    }                                                                                              \
    static th_status name##_any_feed(void *parser, const char *bytes, size_t length) {             \
        return name##_feed(parser, bytes, length);                                                 \
    }                                                                                              \
    static th_status name##_any_feed_byte(void *parser, char byte) {                               \
        return name##_feed_byte(parser, byte);                                                     \
    }                                                                                              \
    static th_status name##_any_finish(void *parser) {                                             \
        return name##_finish(parser);                                                              \
    }                                                                                              \
    static th_place name##_any_place(const void *parser) {                                         \
        return name##_place(parser);                                                               \
    }                                                                                              \
    static size_t name##_any_offset(const void *parser) {                                          \
        return name##_offset(parser);                                                              \
    }                                                                                              \
    static void name##_any_explain(const void *parser, const th_output *output) {                  \
        name##_explain(parser, output);                                                            \
    }                                                                                              \
    static const any_parser name##_any = {.size = sizeof(name##_parser),                           \
                                          .memory_size = name##_any_memory_size,                   \
                                          .init = name##_any_init,                                 \
                                          .feed = name##_any_feed,                                 \
                                          .feed_byte = name##_any_feed_byte,                       \
                                          .finish = name##_any_finish,                             \
                                          .place = name##_any_place,                               \
                                          .offset = name##_any_offset,                             \
                                          .explain = name##_any_explain,                           \
                                          .action_name = name##_action_name,                       \
                                          __VA_ARGS__};

// Defines name_any_value, for `value`.
#define ANY_VALUE(name)                                                                            \
    static int32_t name##_any_value(const void *parser) {                                          \
        return name##_value(parser);                                                               \
    }

// Defines name_any_mark_span, for `mark_span`.
#define ANY_SPANS(name)                                                                            \
    static void name##_any_mark_span(void *parser, bool begins, th_span_edge edge) {               \
        (begins ? name##_begin_span : name##_end_span)(parser, edge);                              \
    }

// A generated file lists them, and ends the list with a null.
extern const any_parser *const all_parsers[];

#endif
