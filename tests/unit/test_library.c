// The built-ins for arrays, texts, formats and lines, beside the C library.
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "runtime/items.h"
#include "scripts.h"

static int32_t call(th_instance *instance, const char *name, th_argument first,
                    th_argument second) {
    th_argument arguments[] = {first, second};
    assert_ok(th_instance_call(instance, th_instance_find(instance, name), arguments, 2));
    return th_instance_result(instance);
}

static void copying_and_filling_agree_with_the_c_library(void **state) {
    enum { SIZE = 160 };
    th_instance *instance =
        start_player(*state, "prog function move(byte b[], string t) begin copy(b, t) end\n"
                             "function set(byte b[], n) begin fill(b, n) end\n"
                             "function set_words(v[], n) begin fill(v, n) end begin end");
    uint64_t seed = 1;
    int32_t words[SIZE / 4];
    int32_t wanted[SIZE / 4];
    char *bytes = (char *)words;
    for (int round = 0; round < 3000; round++) {
        for (size_t i = 0; i < COUNT_OF(words); i++) {
            words[i] = wanted[i] = (int32_t)random_below(&seed, UINT32_MAX);
        }
        size_t length = random_below(&seed, SIZE + 1);
        size_t to = random_below(&seed, (uint32_t)(SIZE + 1 - length));
        size_t from = random_below(&seed, (uint32_t)(SIZE + 1 - length));
        int32_t value = words[0];
        if (round % 3 == 0) {
            call(instance, "move", th_bytes(bytes + to, SIZE - to), th_bytes(bytes + from, length));
            memmove((char *)wanted + to, (char *)wanted + from, length);
        } else if (round % 3 == 1) {
            call(instance, "set", th_bytes(bytes + to, length), th_integer(value));
            memset((char *)wanted + to, value, length);
        } else {
            call(instance, "set_words", th_integers(words + to / 4, length / 4), th_integer(value));
            for (size_t i = 0; i < length / 4; i++) {
                wanted[to / 4 + i] = value;
            }
        }
        assert_memory_equal(words, wanted, SIZE);
    }
    th_argument too_long[] = {th_bytes(bytes, 4), th_const_bytes("12345", 5)};
    assert_fails(th_instance_call(instance, th_instance_find(instance, "move"), too_long, 2),
                 instance->error, TH_RUN_ERROR, "index out of range");
    assert_memory_equal(words, wanted, SIZE);
}

// Few letters make many near matches. Its block has no room for a NUL, but `copy` has one.
static th_argument random_text(workshop *self, uint64_t *seed, char *copy, uint32_t limit) {
    size_t length = random_below(seed, limit);
    for (size_t i = 0; i < length; i++) {
        copy[i] = "aab\xE9"[random_below(seed, 4)];
    }
    copy[length] = '\0';
    return th_const_bytes(memcpy(pool_take(&self->memory, length, 1), copy, length), length);
}

static void finding_and_comparing_agree_with_the_c_library(void **state) {
    th_instance *instance = start_player(
        *state, "prog function where(string t, string u) begin return find(t, u) end\n"
                "function begins(string t, string u) begin return starts(t, u) end\n"
                "function order(string t, string u) begin return (t > u) - (t < u) end\n"
                "function same(string t, string u) begin return t = u end begin end");
    uint64_t seed = 2;
    for (int round = 0; round < 3000; round++) {
        char text[24];
        char part[24];
        th_argument first = random_text(*state, &seed, text, round % 2 != 0 ? 24 : 5);
        th_argument second = random_text(*state, &seed, part, 5);
        const char *found = strstr(text, part);
        int order = strcmp(text, part);
        assert_int_equal(call(instance, "where", first, second), found != NULL ? found - text : -1);
        assert_int_equal(call(instance, "begins", first, second), found == text);
        assert_int_equal(call(instance, "order", first, second), (order > 0) - (order < 0));
        assert_int_equal(call(instance, "same", first, second), order == 0);
    }
}

static void expect_printed(workshop *self, const char *commands, const char *wanted) {
    const char *text = text_format(&self->memory, "prog string s[300]. begin %s end", commands);
    assert_ok(th_instance_run(start_player(self, text)));
    assert_string_equal(take_output(self), wanted);
}

static void formats_agree_with_printf(void **state) {
    workshop *self = *state;
    uint64_t seed = 3;
    for (int round = 0; round < 200; round++) {
        unsigned bits = random_below(&seed, UINT32_MAX) >> random_below(&seed, 32);
        int digits = 1 + (int)random_below(&seed, 11);
        int width = (int)random_below(&seed, round % 8 != 0 ? 16 : 200);
        int places = round % 8 != 0 ? digits - 2 : 145 + digits;
        char items[300];
        char wanted[1000];
        snprintf(items, sizeof items,
                 "pad(0x%X, %d), pad(unsigned(0x%X), 11), pad(hex(0x%X, %d), 12), \"|\", "
                 "pad(fixed(0x%X / 64.0, %d), %d)",
                 bits, width % 16, bits, bits, digits, bits, places, width);
        int length = snprintf(wanted, sizeof wanted, "%*d%11u%12.*X|%*.*f", width % 16, (int)bits,
                              bits, digits, bits, width, places, (float)(int)bits / 64);
        memcpy(wanted + length, wanted, (size_t)length);
        wanted[2 * (size_t)length] = '\0';
        expect_printed(
            self, text_format(&self->memory, "print(%s); append(s, %s); print(s)", items, items),
            wanted);
    }
    expect_printed(self,
                   "print(bin(5, 6), pad(bin(-1), 33), hex(0, -1), pad(hex(\"\\x01\\xFE\"), 6), "
                   "pad(hex(\"\"), 2), pad(pad(char(321), 3), 2), pad(fixed(1 / 0.0, 200), 4), "
                   "pad(0.5, -3))",
                   "000101 111111111111111111111111111111110 01 FE    A inf0.5");
}

static void number_takes_what_read_does(void **state) {
    expect_printed(*state,
                   "write number(\" \\t-12\\r\\n\", 7), number(\"0x1F\", 7), number(\"1 2\", 7), "
                   "number(\"\", 7), number(\"2147483648\", 7), number(\"1.5\", 7);\n"
                   "write number(\" 1.5e1\", 0.25), \" \", number(\"0b11\", 0.25), \" \", "
                   "number(\"1e99\", 0.25), \" \", number(\"1,5\", 0.25)",
                   "-12317777\n15 3 0.25 0.25\n");
}

static void a_failure_has_its_own_message_up_to_the_limit(void **state) {
    th_instance *instance =
        start_player(*state, "prog function stop(n) begin\nfail(\"at \", pad(n, n)) end begin end");
    assert_fails(th_instance_call(instance, 0, (th_argument[]){th_integer(3)}, 1), instance->error,
                 TH_RUN_ERROR, "at   3");
    assert_int_equal(instance->error.place.line, 2);
    assert_int_equal(th_instance_call(instance, 0, (th_argument[]){th_integer(INT32_MAX)}, 1),
                     TH_RUN_ERROR);
    assert_int_equal(strlen(instance->error.message), 119);
}

static void interrupt(th_instance *instance) {
    th_instance_interrupt(instance);
}

static void drop(void *context, const char *bytes, size_t length) {
    (void)context;
    (void)bytes;
    (void)length;
}

static int read_for_ever(void *context, bool for_number) {
    (void)context;
    return for_number ? 'x' : -1;
}

// Each of these would take minutes, or never end.
static void what_takes_long_sees_an_interrupt(void **state) {
    static const char *const commands[] = {"print(pad(1, MOST), pad(1, MOST))",
                                           "print(hex(1, MOST), hex(1, MOST))",
                                           "print(fixed(1, MOST), fixed(1, MOST))", "readline(s)",
                                           "b[3999999] := 1; find(b[:3999999], b[2000000:])"};
    workshop *self = *state;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        build_image(self, text_format(&self->memory,
                                      "prog const MOST = 0x7FFFFFFF. string s[4] := \"old\". "
                                      "function f(byte b[]) begin %s end begin end",
                                      commands[i]));
        th_instance_config config = player_config(self, ROOMY);
        config.io = (th_io){{drop, NULL}, read_for_ever};
        assert_ok(th_instance_init(&self->player, &config));
        th_argument zeros =
            th_bytes(memset(pool_take(&self->memory, 4000000, 1), 0, 4000000), 4000000);
        on_random_ticks(interrupt, &self->player);
        clock_t start = clock();
        assert_int_equal(th_instance_call(&self->player, 0, &zeros, 1), TH_INTERRUPTED);
        assert_true(clock() - start < CLOCKS_PER_SEC);
        on_random_ticks(NULL, NULL);
        assert_int_equal(global_of(&self->player, "s"), 3);
    }
}

typedef struct {
    text_buffer *output;
    const char *input;
} streams;

static void write_stream(void *context, const char *bytes, size_t length) {
    text_add(((streams *)context)->output, bytes, length);
}

static int read_stream(void *context, bool for_number) {
    const char **input = &((streams *)context)->input;
    (void)for_number;
    return **input != '\0' ? (unsigned char)*(*input)++ : -1;
}

// Calls the script's first function until it gives 0, and marks each error with a `!`.
static const char *read_all(workshop *self, const char *text, const char *input) {
    streams both = {&self->output, input};
    build_image(self, text);
    th_instance_config config = player_config(self, ROOMY);
    config.io = (th_io){{write_stream, &both}, read_stream};
    assert_ok(th_instance_init(&self->player, &config));
    for (th_status status; (status = th_instance_call(&self->player, 0, NULL, 0)) != TH_OK ||
                           th_instance_result(&self->player) != 0;) {
        if (status != TH_OK) {
            assert_string_equal(self->player.error.message, "string too long");
            text_add_byte(&self->output, '!');
        }
    }
    return take_output(self);
}

static void readline_takes_each_kind_of_line(void **state) {
    static const char lines[] =
        "prog string s[4]. byte after[1]. function next() integer more. begin\n"
        "if after[0] then print(\"overrun\") endif;\n"
        "print(s, \">\"); more := readline(s); print(len(s), \" \");\n"
        "return more end begin end";
    assert_string_equal(read_all(*state, lines, ""), ">0 ");
    assert_string_equal(read_all(*state, lines, "ab\n\nabcd\r\n\r\na\rb\r\r\nend"),
                        ">2 ab>0 >4 abcd>0 >4 a\rb\r>3 end>0 ");
    assert_string_equal(read_all(*state, lines, "old\n12345\nnew\r"), ">3 old>!old>3 new>0 ");
    static const char mixed[] = "prog string s[4]. integer n. function next() begin\n"
                                "read n; readline(s); print(n, s) end begin end";
    assert_string_equal(read_all(*state, mixed, "12\r\nab\r\n"), "12ab");
    assert_string_equal(read_all(*state, mixed, "12\nab\n"), "12ab");
}

static void a_line_that_is_too_long_leaves_128_bytes_of_the_old_text(void **state) {
    workshop *self = *state;
    const char *input = text_format(&self->memory, "%0128d\n%0201d\n%0129d\n%0201d\n", 1, 2, 30, 4);
    assert_string_equal(read_all(self,
                                 "prog string s[200]. function next() begin\n"
                                 "print(len(s), \":\", number(s, -1), \" \"); return readline(s)\n"
                                 "end begin end",
                                 input),
                        "0:-1 128:1 !128:1 129:30 !128:3 ");
}

// The verifier counts two words for a capital and one for any other letter, whatever their order.
static void any_shape_takes_just_its_own_words(void **state) {
    workshop *self = *state;
    th_instance *instance = start_player(self, "prog byte b[64]. begin end");
    uint32_t address = th_address_of_items(instance, instance->arrays);
    uint64_t seed = 4;
    for (int round = 0; round < 2000; round++) {
        uint32_t length = random_below(&seed, 6);
        int32_t words[12];
        uint32_t count = 0;
        for (uint32_t i = 0; i < length; i++) {
            char letter = "iurcxbfwpwpHTSJ\x01\xFF*"[random_below(&seed, 18)];
            instance->arrays[i] = letter;
            words[count++] =
                (int32_t)random_below(&seed, 9) - (th_is_array((th_type)letter) ? 0 : 4);
            if (th_is_array((th_type)letter)) {
                words[count++] = (int32_t)address + 8;
            }
        }
        words[count++] = (int32_t)length;
        words[count++] = (int32_t)address;
        int32_t *exact =
            memcpy(POOL_NEW(&self->memory, int32_t, count), words, count * sizeof *words);
        char *room = pool_take(&self->memory, 40, 1);
        th_sink sink = {NULL, room, room + 40, false};
        th_put_items(&sink,
                     &(th_call){.arguments = exact, .instance = instance, .argument_count = count},
                     exact);
        assert_true(!sink.is_cut || sink.next == sink.end);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(copying_and_filling_agree_with_the_c_library),
        UNDER_EACH_ENGINE(finding_and_comparing_agree_with_the_c_library),
        UNDER_EACH_ENGINE(formats_agree_with_printf),
        UNDER_EACH_ENGINE(number_takes_what_read_does),
        UNDER_EACH_ENGINE(a_failure_has_its_own_message_up_to_the_limit),
        UNDER_EACH_ENGINE(what_takes_long_sees_an_interrupt),
        UNDER_EACH_ENGINE(readline_takes_each_kind_of_line),
        UNDER_EACH_ENGINE(a_line_that_is_too_long_leaves_128_bytes_of_the_old_text),
        UNDER_EACH_ENGINE(any_shape_takes_just_its_own_words),
    };
    return cmocka_run_group_tests_name("library", tests, NULL, NULL);
}
