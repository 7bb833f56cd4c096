// The joined scanner and driver, and the loader of packed tables.
#include <stdlib.h>
#include <string.h>

#include "grammar/fix.h"
#include "grammar/lexicon.h"
#include "grammar/protocol.h"
#include "grammars.h"
#include "parse/packed.h"
#include "tables/image.h"

static const char sums[] = "%token N [0-9]+(\\.[0-9]+)?\n%skip [ ]+\n"
                           "%nonassoc \"<\"\n%left \"+\"\n%right \"-\"\n"
                           "S -> @begin L @end\nL -> L \".\" E @item | E @item\n"
                           "E -> E \"<\" E @less | E \"+\" E @add | \"-\" E @negate\n"
                           "   | \"(\" E \")\" | N @number\n";

typedef struct {
    const grammar *rules;
    th_scan_tables scanner;
    packed_parser parser;
} tables;

static tables make_tables(pool *memory, parse_method method, table_layout layout) {
    tables made = {.rules = grammar_from(memory, sums)};
    dfa automaton;
    const grammar *rules = method == METHOD_LL1 ? grammar_fix(made.rules).rules : made.rules;
    assert_true(parser_pack(analyse(rules, method), layout, &made.parser));
    assert_true(lexicon_dfa(memory, made.rules, 1000, &automaton));
    assert_true(scan_tables_pack(memory, &automaton, layout, &made.scanner));
    return made;
}

static th_status log_action(void *context, unsigned action, const char *text, size_t length) {
    text_print(context, "%u:%.*s ", action, (int)length, text);
    return TH_OK;
}

// Each piece is freed after its feed, so that the sanitizer sees any later use of it.
static void feed_in_pieces(th_parser *parser, const char *text, uint64_t *seed, uint32_t longest) {
    for (size_t left = strlen(text), size = 0; left != 0; left -= size, text += size) {
        size = 1 + random_below(seed, longest);
        size = size < left ? size : left;
        if (size == 1 && random_below(seed, 2) == 0) {
            th_parser_feed_byte(parser, *text);
            continue;
        }
        char *piece = memcpy(malloc(size), text, size);
        th_parser_feed(parser, piece, size);
        free(piece);
    }
}

static void actions_get_the_last_token_in_any_split(void **state) {
    uint64_t seed = 6;
    for (int round = 0; round < 4; round++) {
        tables made = make_tables(*state, round < 2 ? METHOD_LL1 : METHOD_LALR, round % 2);
        for (uint32_t longest = 1; longest < 60; longest++) {
            char memory[60];
            text_buffer log = text_new(*state);
            th_parser parser;
            th_parser_init(&parser,
                           &(th_parser_config){.on_action = log_action,
                                               .context = &log,
                                               .memory = memory,
                                               .memory_size = sizeof memory,
                                               .longest_token = 8},
                           &made.scanner, &made.parser.tables);
            feed_in_pieces(&parser, "12.5 + -300. (7<8.25)   .44  ", &seed, longest);
            assert_int_equal(th_parser_finish(&parser), TH_OK);
            assert_string_equal(log.bytes, "0: 6:12.5 6:300 5:300 4:300 2:300 6:7 6:8.25 3:8.25 "
                                           "2:) 6:44 2:44 1:44 ");
        }
    }
}

static void each_error_has_its_message_and_stays(void **state) {
    static const struct {
        const char *text;
        size_t memory_size;
        const char *message;
    } cases[] = {
        {"1 < 2 < 3", 60, "1:7: error: found '<', expected '.', '+' or end of input"},
        {"1 ? 2", 60, "1:3: error: no token starts here"},
        {"1 + 123456789", 60, "1:5: error: this token is too long"},
        {"((((((((1", 20, "1:1: error: the input nests too deep"},
        {"1", 15, "1:1: error: the parser has too little memory"},
    };
    tables made = make_tables(*state, METHOD_LL1, LAYOUT_SIZE);
    th_token_names names = token_names_of(made.rules).names;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        th_parser parser;
        th_parser_init(&parser,
                       &(th_parser_config){.memory = pool_take(*state, cases[i].memory_size, 1),
                                           .memory_size = cases[i].memory_size,
                                           .longest_token = 8},
                       &made.scanner, &made.parser.tables);
        th_parser_feed(&parser, cases[i].text, strlen(cases[i].text));
        th_status status = th_parser_finish(&parser);
        assert_int_equal(th_parser_feed(&parser, "1", 1), status);
        text_buffer message = text_new(*state);
        th_parser_explain(&parser, &names, &(th_output){text_write, &message});
        assert_string_equal(message.bytes, cases[i].message);
    }
}

static th_status check_action(void *context, unsigned action, const char *text, size_t length) {
    (void)text, (void)length;
    const th_parse_tables *loaded = context;
    assert_true(action + loaded->token_count < loaded->first_rule);
    return TH_OK;
}

// Gives TH_BAD_TABLES if the image is refused. The copy is exact, for the sanitizer.
static th_status load_and_parse(pool *memory, const char *image, size_t size, const char *text) {
    th_packed loaded;
    void *copy = pool_copy_text(memory, image, size);
    copy = pool_resize(memory, copy, size, 1);
    th_status status = th_packed_load(&loaded, copy, size);
    if (status == TH_OK && loaded.kind == TH_PACKED_GRAMMAR) {
        th_parser parser;
        th_parser_config config = {
            .memory = pool_take(memory, 60, 1), .memory_size = 60, .longest_token = 8};
        th_parser_init(&parser, &config, &loaded.scan_tables, &loaded.parse_tables);
        th_parser_feed(&parser, text, strlen(text));
        status = th_parser_finish(&parser);
        text_buffer message = text_new(memory);
        th_parser_explain(&parser, &loaded.token_names, &(th_output){text_write, &message});
    }
    if (status == TH_OK && loaded.kind == TH_PACKED_PROTOCOL) {
        th_protocol parser;
        th_parser_config config = {.on_action = check_action,
                                   .context = &loaded.parse_tables,
                                   .memory = pool_take(memory, 60, 1),
                                   .memory_size = 60,
                                   .longest_token = 8};
        th_protocol_init(&parser, &config, &loaded.protocol_tables);
        th_protocol_feed(&parser, text, strlen(text));
        status = th_protocol_finish(&parser);
    }
    return status;
}

static void damage_in_many_ways(void **state, text_buffer image, const char *text) {
    assert_int_equal(load_and_parse(*state, image.bytes, image.length, text), TH_OK);
    for (size_t size = 0; size < image.length; size++) {
        assert_int_equal(load_and_parse(*state, image.bytes, size, text), TH_BAD_TABLES);
    }
    uint64_t seed = 7;
    int passed = 0;
    for (int round = 0; round < rounds(20000); round++) {
        pool scratch = {0};
        char *damaged = pool_copy_text(&scratch, image.bytes, image.length);
        for (uint32_t count = 1 + random_below(&seed, 3); count != 0; count--) {
            char other = image.bytes[random_below(&seed, (uint32_t)image.length)];
            damaged[random_below(&seed, (uint32_t)image.length)] =
                (char)(round % 2 ? other : (char)random_below(&seed, 256));
        }
        passed += load_and_parse(&scratch, damaged, image.length, text) != TH_BAD_TABLES;
        pool_free(&scratch);
    }
    assert_true(passed > 1000);
}

static void no_image_makes_the_core_stray_or_loop(void **state) {
    tables made = make_tables(*state, METHOD_LL1, LAYOUT_SIZE);
    text_buffer image;
    assert_true(image_of_grammar(made.rules, &made.scanner, &made.parser, &image));
    damage_in_many_ways(state, image, "1 + -2. (3<4) < 5");
}

static void make_protocol(const grammar *rules, table_layout layout, packed_protocol *result) {
    const analysis *parsed = analyse_protocol(analyse(rules, METHOD_LL1), rules);
    assert_true(protocol_pack(parsed, rules, layout, 1000, result));
}

static text_buffer protocol_image(pool *memory, const char *text) {
    const grammar *rules = grammar_from(memory, text);
    packed_protocol protocol;
    text_buffer image;
    make_protocol(rules, LAYOUT_SIZE, &protocol);
    assert_true(image_of_protocol(rules, &protocol, &image));
    return image;
}

#define FRAMES                                                                                     \
    "%contextual\n%token N [0-9]+\n%value N fixed 0\n%counted D N\n%skip #[^.]*\\.\n"              \
    "S -> \"a\" L N @n \":\" D @piece | \"b\" L \"c\"\nL -> \",\" L @item | ε\n"

static void nor_does_any_image_of_a_protocol(void **state) {
    static const char text[] = "a,,10:0123456789b,c?x;;a0:#a long comment.a3:abc";
    damage_in_many_ways(state, protocol_image(*state, "%stream \";;\"\n" FRAMES), text);
    damage_in_many_ways(state, protocol_image(*state, "%stream\n" FRAMES), text);
    damage_in_many_ways(state, protocol_image(*state, FRAMES), "#a long comment.a,10:0123456789");
}

static void refuse_with_word(pool *memory, text_buffer image, size_t index, unsigned word) {
    uint16_t *copy = (void *)pool_copy_text(memory, image.bytes, image.length);
    th_packed loaded;
    assert_int_equal(th_packed_load(&loaded, copy, image.length), TH_OK);
    copy[index] = (uint16_t)word;
    assert_int_equal(th_packed_load(&loaded, copy, image.length), TH_BAD_TABLES);
}

// Random damage seldom gets to use these.
static void a_number_just_out_of_range_is_refused(void **state) {
    th_packed loaded;
    text_buffer image = protocol_image(*state, "%spans\nS -> a");
    assert_int_equal(th_packed_load(&loaded, image.bytes, image.length), TH_OK);
    refuse_with_word(*state, image, TH_PACKED_ONLY_CONTEXT, loaded.scan_tables.dfa.first_leaf);
    refuse_with_word(*state, image, TH_PACKED_FIRST_UNSKIPPED,
                     loaded.scan_tables.dfa.first_leaf + 1U);
    image = protocol_image(*state, FRAMES);
    assert_int_equal(th_packed_load(&loaded, image.bytes, image.length), TH_OK);
    const char *token = (const char *)&loaded.protocol_tables.context_rules->token;
    refuse_with_word(*state, image, (size_t)(token - image.bytes) / 2, loaded.token_names.count);
}

static void empty_tokens_without_end_are_stopped(void **state) {
    packed_protocol protocol;
    make_protocol(grammar_from(*state, "%stream\n" FRAMES), LAYOUT_SIZE, &protocol);
    size_t counted = 0;
    while (protocol.tables.context_rules[counted].if_expected != 0) {
        counted++;
    }
    protocol.tables.only_context = (uint16_t)(protocol.tables.dfa.first_leaf + counted);
    char memory[60];
    th_protocol parser;
    th_protocol_init(&parser,
                     &(th_parser_config){.memory = memory, .memory_size = 60, .longest_token = 8},
                     &protocol.tables);
    assert_int_equal(th_protocol_feed(&parser, "ab", 2), TH_BAD_TABLES);
}

static void a_chunk_may_end_where_the_memory_starts(void **state) {
    packed_protocol protocol;
    make_protocol(grammar_from(*state, "%spans\nS -> a b T @late c\nT -> d | ε\n"), LAYOUT_SPEED,
                  &protocol);
    char bytes[40] = "ab";
    text_buffer log = text_new(*state);
    th_protocol parser;
    th_parser_config config = {.on_action = log_action,
                               .context = &log,
                               .memory = bytes + 2,
                               .memory_size = sizeof bytes - 2,
                               .longest_token = 8};
    th_protocol_init(&parser, &config, &protocol.tables);
    th_protocol_feed(&parser, bytes, 2);
    bytes[1] = 'c';
    th_protocol_feed(&parser, bytes + 1, 1);
    assert_string_equal(log.bytes, "0:b ");
}

static void a_protocol_needs_room_for_its_buffers(void **state) {
    packed_protocol protocol;
    make_protocol(grammar_from(*state, FRAMES), LAYOUT_SPEED, &protocol);
    size_t least = th_protocol_memory_size(&protocol.tables, 8, 0);
    th_protocol parser;
    for (size_t size = 0; size <= least; size++) {
        th_parser_config config = {
            .memory = pool_take(*state, size, 1), .memory_size = size, .longest_token = 8};
        assert_int_equal(th_protocol_init(&parser, &config, &protocol.tables),
                         size < least ? TH_NO_MEMORY : TH_OK);
        config.longest_token = size % 2 ? 0 : SIZE_MAX;
        th_protocol_init(&parser, &config, &protocol.tables);
        assert_int_equal(th_protocol_feed_byte(&parser, 'a'), TH_NO_MEMORY);
        assert_int_equal(th_protocol_finish(&parser), TH_NO_MEMORY);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        POOL_TEST(actions_get_the_last_token_in_any_split),
        POOL_TEST(each_error_has_its_message_and_stays),
        POOL_TEST(no_image_makes_the_core_stray_or_loop),
        POOL_TEST(nor_does_any_image_of_a_protocol),
        POOL_TEST(a_number_just_out_of_range_is_refused),
        POOL_TEST(empty_tokens_without_end_are_stopped),
        POOL_TEST(a_chunk_may_end_where_the_memory_starts),
        POOL_TEST(a_protocol_needs_room_for_its_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
