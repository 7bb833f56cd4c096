#include <string.h>

#include "automata/scanner_dfa.h"
#include "grammars.h"
#include "plain_regex.h"
#include "tables/dfa_tables.h"
#include "unit.h"

enum { MOST_RULES = 8, LAYOUT_COUNT = 2, ROOMY = 64 };
enum { BYTEWISE = -1, RANDOM_SPLITS = -2, WHOLE = 1 << 20 };

typedef struct {
    pool memory;
    scan_rule rules[MOST_RULES];
    size_t rule_count;
    th_scan_tables tables[LAYOUT_COUNT];
} lexicon;

typedef struct {
    th_scanner scanner;
    text_buffer log;
    source input; // if it is set, the offsets are checked against it
} recording;

// A rule that starts with ~ is skipped. The others are tokens 1, 2 and so on, by their place.
static void build(lexicon *language, const char *const *rules) {
    pool *memory = &language->memory;
    for (unsigned i = 0; rules[i] != NULL; i++) {
        bool is_skip = rules[i][0] == '~';
        regex_options options = {.syntax = REGEX_LEX, .is_token = true};
        language->rules[language->rule_count++] =
            (scan_rule){.pattern = parsed_regex(memory, rules[i] + is_skip, options),
                        .token = is_skip ? SCAN_RULE_SKIP : i + 1};
    }
    dfa automaton;
    assert_true(scanner_dfa(memory, language->rules, language->rule_count, DFA_DEFAULT_MOST_STATES,
                            &automaton));
    assert_true(
        scan_tables_pack(memory, &automaton, LAYOUT_SPEED, &language->tables[LAYOUT_SPEED]));
    assert_true(scan_tables_pack(memory, &automaton, LAYOUT_SIZE, &language->tables[LAYOUT_SIZE]));
}

static void log_event(text_buffer *log, char kind, const char *text, size_t length,
                      th_place place) {
    text_print(log, "%c(%.*s)%u:%u ", kind, (int)length, text, place.line, place.column);
}

static void check_start_offset(const recording *run, const char *text, size_t length) {
    if (run->input.bytes != NULL) {
        size_t offset = th_scanner_start_offset(&run->scanner);
        assert_true(offset + length <= run->input.length);
        assert_int_equal(memcmp(run->input.bytes + offset, text, length), 0);
        th_place place = th_scanner_place(&run->scanner);
        th_place right = source_place(&run->input, offset);
        assert_true(place.line == right.line && place.column == right.column);
    }
}

static th_status record_token(void *context, unsigned token, const char *text, size_t length) {
    recording *run = context;
    check_start_offset(run, text, length);
    assert_int_equal(th_scanner_offset(&run->scanner),
                     th_scanner_start_offset(&run->scanner) + length);
    log_event(&run->log, (char)('0' + token), text, length, th_scanner_place(&run->scanner));
    return length == 4 && memcmp(text, "stop", 4) == 0 ? TH_STOPPED : TH_OK;
}

static th_status record_error(void *context, th_status error, const char *text, size_t length) {
    recording *run = context;
    check_start_offset(run, text, length);
    log_event(&run->log, error == TH_BAD_CHARACTER ? '?' : '!', text, length,
              th_scanner_place(&run->scanner));
    return TH_OK;
}

static void start(pool *memory, recording *run, const th_scan_tables *tables, size_t buffer_size) {
    memset(run, 0xA5, sizeof *run);
    run->log = text_new(memory);
    run->input.bytes = NULL;
    th_scanner_init(&run->scanner,
                    &(th_scanner_config){tables, record_token, run, record_error,
                                         pool_take(memory, buffer_size, 1), buffer_size});
}

// Each piece is a block of its own, so the address sanitizer sees any later use of it.
static th_status feed_in_pieces(pool *memory, th_scanner *scanner, const char *text, int split) {
    size_t left = strlen(text);
    size_t total = left;
    uint64_t seed = left;
    th_status status = TH_OK;
    while (left > 0 && status == TH_OK) {
        int size = split == RANDOM_SPLITS ? (int)random_below(&seed, 14) - 1 : split;
        size_t length = size == BYTEWISE ? 1 : (size_t)size < left ? (size_t)size : left;
        char *piece = memcpy(pool_take(memory, length, 1), text, length);
        status = size == BYTEWISE ? th_scanner_feed_byte(scanner, *piece)
                                  : th_scanner_feed(scanner, piece, length);
        pool_give_back(memory, piece);
        text += length;
        left -= length;
        assert_true(status != TH_OK || th_scanner_offset(scanner) == total - left);
    }
    return status;
}

// Checks that every layout and split gives the same, and returns that.
static const char *scan(lexicon *language, const char *text, size_t buffer_size) {
    static const int splits[] = {WHOLE, BYTEWISE, RANDOM_SPLITS, 1, 9};
    const char *first = NULL;
    for (size_t i = 0; i < COUNT_OF(splits) * LAYOUT_COUNT; i++) {
        recording run;
        start(&language->memory, &run, &language->tables[i % LAYOUT_COUNT], buffer_size);
        run.input = source_from_string("text", text);
        th_status status =
            feed_in_pieces(&language->memory, &run.scanner, text, splits[i / LAYOUT_COUNT]);
        if ((status == TH_OK ? th_scanner_finish(&run.scanner) : status) != TH_OK) {
            log_event(&run.log, 'S', "", 0, th_scanner_place(&run.scanner));
        }
        first = first != NULL ? first : run.log.bytes;
        assert_string_equal(run.log.bytes, first);
    }
    return first;
}

static void check(const char *const *rules, const char *text, size_t buffer_size,
                  const char *expected) {
    lexicon language = {0};
    build(&language, rules);
    assert_string_equal(scan(&language, text, buffer_size), expected);
    pool_free(&language.memory);
}

#define RULES(...) ((const char *const[]){__VA_ARGS__, NULL})

static size_t character_length(const char *text) {
    unsigned lead = (unsigned char)*text;
    size_t most = lead > 0xF4 ? 1 : 1U + (lead >= 0xC2) + (lead >= 0xE0) + (lead >= 0xF0);
    size_t length = 1;
    while (length < most && th_continues_character(text[length])) {
        length++;
    }
    return length;
}

static const char *scan_plainly(lexicon *language, const char *text) {
    source whole = source_from_string("text", text);
    text_buffer log = text_new(&language->memory);
    for (size_t at = 0, end = 0; at < whole.length; at = end) {
        char kind = '?';
        for (size_t i = 0; i < language->rule_count; i++) {
            uint64_t ends = plain_match_ends(&language->rules[i].pattern, text, whole.length, at);
            for (; ends >> end > 1; end++) {
                kind = (char)('0' + language->rules[i].token);
            }
        }
        end += kind == '?' ? character_length(text + at) : 0;
        if (kind != '0' + SCAN_RULE_SKIP) {
            log_event(&log, kind, text + at, end - at, source_place(&whole, at));
        }
    }
    log_event(&log, '0', "", 0, source_place(&whole, whole.length));
    return log.bytes;
}

static void random_rules_agree_with_a_plain_scanner(void **state) {
    (void)state;
    static const char *const atoms[] = {"a",          "a",       "b",    "[ab]", "\" \"",
                                        "\\n",        "[ \\n]+", "[^a]", "é",    "\\xE2",
                                        "\\xE2\\x82", "[€b]",    ".",    NULL};
    static const char *const pieces[] = {"a", "a", "b", "ab",   " ",    "   ", "\n",
                                         "é", "€", "😀", "\xE2", "\x82", "c",   NULL};
    uint64_t seed = 1;
    for (int round = 0; round < rounds(150); round++) {
        lexicon language = {0};
        const char *rules[MOST_RULES] = {0};
        for (uint32_t i = random_below(&seed, 5); i-- > 0;) {
            const char *pattern =
                random_regex(&language.memory, &seed, atoms, 1 + random_below(&seed, 3));
            rules[i] =
                text_format(&language.memory, "%s%s", random_below(&seed, 3) ? "" : "~", pattern);
        }
        build(&language, rules);
        for (int i = 0; i < 6; i++) {
            const char *text =
                random_text(&language.memory, &seed, pieces, PLAIN_LONGEST_TEXT).bytes;
            assert_string_equal(scan(&language, text, ROOMY), scan_plainly(&language, text));
            scan(&language, text, random_below(&seed, 12));
        }
        pool_free(&language.memory);
    }
}

static void backs_up_to_the_longest_match(void **state) {
    (void)state;
    check(RULES("[0-9]+", "[0-9]+\\.[0-9]+", "~\" \""), "3.50 3.", ROOMY,
          "2(3.50)1:1 1(3)1:6 ?(.)1:7 0()1:8 ");
    check(RULES("a", "a\\n*b", "\\n"), "a\n\na", ROOMY,
          "1(a)1:1 3(\n)1:2 3(\n)2:1 1(a)3:1 0()3:2 ");
}

static void backs_up_into_skipped_text(void **state) {
    (void)state;
    check(RULES("a|é", "a\\n\" b\"", "~[ \\n]+"), "a a a a\n  é a a", ROOMY,
          "1(a)1:1 1(a)1:3 1(a)1:5 1(a)1:7 1(é)2:3 1(a)2:5 1(a)2:7 0()2:8 ");
}

static th_status count_token(void *context, unsigned token, const char *text, size_t length) {
    (void)token;
    (void)text;
    *(size_t *)context += length;
    return TH_OK;
}

// This would take hours if each token moved all the bytes that wait behind it.
static void a_long_way_back_is_read_again_in_one_pass(void **state) {
    (void)state;
    enum { LENGTH = 2000000 };
    lexicon language = {0};
    build(&language, RULES("[<x]", "<x*>"));
    char *text = memset(pool_take(&language.memory, LENGTH, 1), 'x', LENGTH);
    text[0] = '<';
    size_t total = 0;
    th_scanner scanner;
    th_scanner_init(&scanner,
                    &(th_scanner_config){&language.tables[LAYOUT_SPEED], count_token, &total, NULL,
                                         pool_take(&language.memory, LENGTH, 1), LENGTH});
    assert_int_equal(th_scanner_feed(&scanner, text, LENGTH), TH_OK);
    assert_int_equal(th_scanner_finish(&scanner), TH_OK);
    assert_int_equal(total, LENGTH);
    pool_free(&language.memory);
}

static void reports_a_bad_character_once(void **state) {
    (void)state;
    check(RULES("[a-zé]+"), "é€😀x\xE2\x82y", ROOMY,
          "1(é)1:1 ?(€)1:2 ?(😀)1:3 1(x)1:4 ?(\xE2\x82)1:5 1(y)1:6 0()1:7 ");
}

static void the_buffer_limits_a_token_with_its_lookahead(void **state) {
    (void)state;
    check(RULES("[a-z]+", "~\" \""), "abcd abcdefg x", 4,
          "1(abcd)1:1 !(abcd)1:6 1(x)1:14 0()1:15 ");
    check(RULES("a", "ab*c", "b"), "abbb", 4, "1(a)1:1 3(b)1:2 3(b)1:3 3(b)1:4 0()1:5 ");
    check(RULES("a", "ab*c", "b"), "abbbba", 4, "!(abbb)1:1 1(a)1:6 0()1:7 ");
}

static void skipped_text_has_no_limit(void **state) {
    (void)state;
    const char *const *c_like = RULES("/", "~[ \\n]+", "~//.*", "~\"/*\"([^*]|\\*+[^*/])*\\*+/");
    check(c_like, "// a long é comment\n       /* and\n é another **/ /", 4, "1(/)3:16 0()3:17 ");
    check(c_like, "/ /* never\nclosed", 4, "1(/)1:1 !(/* n)1:3 0()2:7 ");
    check(RULES("/", "~([ \\n]|//.*)+"), "      // a comment\n      / ", 4, "1(/)2:7 0()2:9 ");
    check(RULES("#if", "~#.*"), "#iffy and long", 4, "0()1:15 ");
}

// One rule for all skipped text, so a lexeme can be sure to be skipped, and then unsure again.
static void comments_of_any_length_agree_in_any_split(void **state) {
    (void)state;
    static const char *const pieces[] = {"/*", "*/", "*/", "//", "/", " ", "\n", "é", "xyz", NULL};
    lexicon language = {0};
    build(&language, RULES("[/*]", "[a-zé]+", "~([ \\n]|//.*|\"/*\"([^*]|\\*+[^*/])*\\*+/)+"));
    uint64_t seed = 4;
    for (int i = 0; i < rounds(300); i++) {
        const char *text = random_text(&language.memory, &seed, pieces, PLAIN_LONGEST_TEXT).bytes;
        assert_string_equal(scan(&language, text, ROOMY), scan_plainly(&language, text));
        scan(&language, text, random_below(&seed, 16));
    }
    pool_free(&language.memory);
}

static void a_token_arrives_as_soon_as_it_cannot_grow(void **state) {
    (void)state;
    lexicon language = {0};
    build(&language, RULES("<", "<=", "[a-z]+", "\\n"));
    static const char *const steps[][2] = {
        {"<", ""},         {"<=", "2(<=)1:1 "},
        {"ab", ""},        {"ab\n", "3(ab)1:1 4(\n)1:3 "},
        {"é", "?(é)1:1 "}, {"<=<=<=", "2(<=)1:1 2(<=)1:3 2(<=)1:5 "}};
    static const int splits[] = {WHOLE, BYTEWISE, 1};
    for (size_t i = 0; i < COUNT_OF(steps) * LAYOUT_COUNT; i++) {
        for (size_t split = 0; split < COUNT_OF(splits); split++) {
            recording run;
            start(&language.memory, &run, &language.tables[i % LAYOUT_COUNT], ROOMY);
            feed_in_pieces(&language.memory, &run.scanner, steps[i / LAYOUT_COUNT][0],
                           splits[split]);
            assert_string_equal(run.log.bytes, steps[i / LAYOUT_COUNT][1]);
        }
    }
    pool_free(&language.memory);
}

static void a_handler_stops_the_scanner_at_its_token(void **state) {
    (void)state;
    check(RULES("[a-z]+", "~[ \\n]"), "go\n  stop and more", ROOMY, "1(go)1:1 1(stop)2:3 S()2:3 ");
}

static void without_an_error_handler_an_error_stops_it(void **state) {
    (void)state;
    lexicon language = {0};
    build(&language, RULES("a"));
    for (size_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        recording run;
        start(&language.memory, &run, &language.tables[layout], ROOMY);
        th_scanner_config config = run.scanner.config;
        config.on_error = NULL;
        th_scanner_init(&run.scanner, &config);
        assert_int_equal(th_scanner_feed(&run.scanner, "aa?a", 4), TH_BAD_CHARACTER);
        assert_int_equal(th_scanner_place(&run.scanner).column, 3);
    }
    pool_free(&language.memory);
}

static void more_than_255_states_take_wide_cells(void **state) {
    (void)state;
    static const char *const pieces[] = {"a", "b", "aab", "bab", " ", "\n", "é", NULL};
    lexicon language = {0};
    build(&language, RULES("[ab]*a[ab]{8}", "[abé]", "~[ \\n]+"));
    assert_true(language.tables[LAYOUT_SPEED].dfa.is_wide &&
                language.tables[LAYOUT_SIZE].dfa.is_wide);
    uint64_t seed = 2;
    for (int i = 0; i < 60; i++) {
        const char *text = random_text(&language.memory, &seed, pieces, PLAIN_LONGEST_TEXT).bytes;
        assert_string_equal(scan(&language, text, ROOMY), scan_plainly(&language, text));
        scan(&language, text, random_below(&seed, 12));
    }
    pool_free(&language.memory);
}

static void a_rule_that_never_wins_is_known(void **state) {
    (void)state;
    lexicon language = {0};
    build(&language, RULES("[a-z]+", "if", "\"\"", "[a-z0-9]"));
    for (size_t i = 0; i < language.rule_count; i++) {
        assert_int_equal(language.rules[i].can_match, i == 0 || i == 3);
    }
    pool_free(&language.memory);
}

static void a_damaged_image_is_refused_or_harmless(void **state) {
    (void)state;
    static const char sample[] = "if iffy 1.5 1. é // end";
    lexicon language = {0};
    pool *memory = &language.memory;
    build(&language, RULES("if", "[a-z]+", "[0-9]+(\\.[0-9]+)?", "~\" \"|//.*"));
    const char *expected = scan(&language, sample, ROOMY);
    text_buffer image = text_new(memory);
    scan_tables_write_image(&image, &language.tables[LAYOUT_SIZE]);
    th_scan_tables *loaded = &language.tables[LAYOUT_SIZE];
    assert_int_equal(th_scan_tables_load(loaded, image.bytes, image.length, 2), TH_BAD_TABLES);
    assert_int_equal(th_scan_tables_load(loaded, image.bytes, image.length, 3), TH_OK);
    assert_string_equal(scan(&language, sample, ROOMY), expected);
    uint64_t seed = 3;
    for (size_t length = 0; length < image.length * 20; length++) {
        size_t size = length < image.length ? length : image.length;
        char *damaged = memcpy(pool_take(memory, size, 1), image.bytes, size);
        if (size == image.length) {
            damaged[length % size] = (char)random_below(&seed, length % 3 ? 16 : 256);
        }
        if (th_scan_tables_load(loaded, damaged, size, 3) == TH_OK) {
            assert_int_equal(size, image.length);
            recording run;
            start(memory, &run, loaded, 4);
            assert_int_equal(th_scanner_feed(&run.scanner, sample, strlen(sample)), TH_OK);
            assert_int_equal(th_scanner_finish(&run.scanner), TH_OK);
        }
    }
    pool_free(memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(backs_up_to_the_longest_match),
        cmocka_unit_test(backs_up_into_skipped_text),
        cmocka_unit_test(a_long_way_back_is_read_again_in_one_pass),
        cmocka_unit_test(reports_a_bad_character_once),
        cmocka_unit_test(the_buffer_limits_a_token_with_its_lookahead),
        cmocka_unit_test(skipped_text_has_no_limit),
        cmocka_unit_test(comments_of_any_length_agree_in_any_split),
        cmocka_unit_test(a_token_arrives_as_soon_as_it_cannot_grow),
        cmocka_unit_test(a_handler_stops_the_scanner_at_its_token),
        cmocka_unit_test(without_an_error_handler_an_error_stops_it),
        cmocka_unit_test(more_than_255_states_take_wide_cells),
        cmocka_unit_test(a_rule_that_never_wins_is_known),
        cmocka_unit_test(a_damaged_image_is_refused_or_harmless),
        cmocka_unit_test(random_rules_agree_with_a_plain_scanner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
