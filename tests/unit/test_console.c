// The console's input, from a simulated UART that does what QEMU's never does.
#include <string.h>

#include "console/console.h"
#include "console/shorthand.h"
#include "support/text.h"
#include "unit.h"

#define LOST "\x01" // in a script

enum { INPUT_SIZE = 64 };

typedef struct {
    th_console console;
    const char *script;
    size_t burst;   // bytes that arrive in one wait
    int late_bytes; // that the terminal still sends after XOFF
    int credit;     // left of those, or -1 while it may send
    bool is_unread; // the console has said that it is full
    bool was_full;
    text_buffer output;
} uart;

static void deliver(void *context, uint32_t millis) {
    (void)millis;
    uart *self = context;
    assert_false(self->is_unread || self->credit == 0); // or the console would wait for ever
    for (size_t i = 0; i < self->burst && self->credit != 0 && !self->is_unread; i++) {
        int byte = (unsigned char)*self->script;
        self->script += byte != '\0';
        self->credit -= self->credit > 0;
        byte = byte == '\0' ? TH_INPUT_CLOSED : byte == *LOST ? TH_INPUT_LOST : byte;
        self->is_unread = !th_console_receive(&self->console, byte);
        self->was_full |= self->is_unread;
    }
}

static void send(void *context, char byte) {
    uart *self = context;
    if (byte == TH_XON || byte == TH_XOFF) {
        self->credit = byte == TH_XON ? -1 : self->late_bytes;
    } else if (byte != '\r' && byte != '\0') { // a byte array prints its NULs
        text_add_byte(&self->output, byte);
    }
}

static void resume_input(void *context) {
    ((uart *)context)->is_unread = false;
}

static uart *converse(pool *memory, const char *script, size_t burst, int late_bytes) {
    enum { MEMORY_SIZE = 8000 };
    uart *self = POOL_NEW(memory, uart, 1);
    *self = (uart){.script = script,
                   .burst = burst,
                   .late_bytes = late_bytes,
                   .credit = -1,
                   .output = text_new(memory)};
    th_hardware hardware = {.context = self, .wait = deliver};
    th_console_config config = {.memory = pool_take(memory, MEMORY_SIZE, 1),
                                .memory_size = MEMORY_SIZE,
                                .line_size = 160,
                                .input_size = INPUT_SIZE,
                                .history_size = 100,
                                .stack_size = 64,
                                .name = "test",
                                .hardware = &hardware,
                                .send = send,
                                .resume_input = resume_input};
    assert_int_equal(th_console_init(&self->console, &config), TH_OK);
    assert_int_equal(th_console_run(&self->console), TH_CONSOLE_QUIT);
    return self;
}

static void xoff_comes_in_time_and_a_full_buffer_waits(void **state) {
    (void)state;
    pool memory = {0};
    text_buffer script = text_new(&memory);
    text_add_string(&script, "integer a\r");
    for (int i = 0; i < 200; i++) {
        text_add_string(&script, "a := a + 1\r\n");
    }
    text_add_string(&script, "a\r");
    for (int late_bytes = 0; late_bytes < INPUT_SIZE; late_bytes++) {
        const uart *result = converse(&memory, script.bytes, 1000, late_bytes);
        assert_non_null(strstr(result->output.bytes, "> a\n200\n"));
        assert_int_equal(result->was_full, late_bytes >= INPUT_SIZE / 2);
    }
    pool_free(&memory);
}

static void after_an_overrun_nothing_runs_until_ctrl_c(void **state) {
    (void)state;
    static const char *const scripts[] = {
        "write 1" LOST "23\rwrite 456\r\003write 78\r",
        "prog begin\rwrite 1" LOST "23;\rend\rwrite 456\r\003write 78\r",
        "integer a; read a; write 456\r1" LOST "23\r\003write 78\r",
        "write 456 + 0 * getc()\r" LOST "\r\003write 78\r",
        ":asm\rload_int 456\rwrite" LOST "\rhalt\r.\r\003write 78\r",
    };
    pool memory = {0};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        const char *output = converse(&memory, scripts[i], 1, 0)->output.bytes;
        assert_non_null(strstr(output, "\nerror: input overrun"));
        assert_null(strstr(output, "\n456\n"));
        assert_null(strstr(output, "\n123\n"));
        assert_non_null(strstr(output, "\n78\n"));
    }
    pool_free(&memory);
}

static const char *const keys[] = {
    "\r",
    "\r",
    "\r",
    "\r",
    " ",
    " ",
    "\t",
    "\x7F",
    "\003",
    "\004",
    "\005",
    "\013",
    "\025",
    "\027",
    "\033",
    "\033[A",
    "\033[B",
    "\033[C",
    "\033[D",
    "\033[3~",
    "\033[H",
    "\xC3",
    "\xA9",
    "\xF0\x9F",
    "\"",
    "'",
    "\\",
    "(",
    ")",
    "[",
    "]",
    ";",
    ".",
    ",",
    ":=",
    "1",
    "a",
    "f",
    "+",
    "-",
    "//",
    "prog ",
    "begin ",
    "end ",
    "integer ",
    "const ",
    "function ",
    "if ",
    "then ",
    "endif ",
    "read ",
    "write ",
    "\rinteger a\r",
    "\rprog byte a[9]. begin write 1 end\r",
    "\rfunction f() begin end\r",
    "\rfunction a(f) forward\r",
    "\rinteger n := 1, t[] := {n}; function f() begin t[0] := 1 end\r",
    "\r:edit 2 ",
    "{",
    "}",
    "case ",
    "string ",
    "\r:list\r",
    "\r:run\r",
    "\r:code\r",
    "\r:tokens\r",
    "\r:symbols\r",
    "\r:new\r",
    "\r:edit 1 ",
    "\r:asm\r",
    "\r:trace on\r",
    "\r:module v1 2\r",
    "\r:module 00\r",
    "\r:module crc 41D912FF\r",
    "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
};

static void any_keys_leave_a_console_that_works(void **state) {
    (void)state;
    for (uint64_t seed = 0, round = 0; round < 400; round++) {
        pool memory = {0};
        text_buffer script = text_new(&memory);
        for (int i = 0; i < 300; i++) {
            text_add_string(&script, keys[random_below(&seed, COUNT_OF(keys))]);
        }
        text_add_string(&script, "\003:trace off\r:new\r6 * 7\r:mem\r");
        assert_non_null(strstr(converse(&memory, script.bytes, 1, 0)->output.bytes,
                               "\n42\n> :mem\narena: 0 of"));
        pool_free(&memory);
    }
}

static void shorthand_gives_any_bytes_back(void **state) {
    (void)state;
    static const char *const pieces[] = {"endif;",  "end", "endwhile",  " ",   "   ",
                                         "\n",      ":= ", "function ", "if ", "\xF0\x9F\x98\x80",
                                         "\xC3\xA9"};
    for (uint64_t seed = 0, round = 0; round < 200; round++) {
        pool memory = {0};
        text_buffer text = text_new(&memory);
        for (int i = 0; i < 100; i++) {
            text_add_string(&text, pieces[random_below(&seed, COUNT_OF(pieces))]);
            text_add(&text, &(char){(char)random_below(&seed, 256)}, round % 2);
        }
        th_piece piece = {.end = th_shorten(NULL, text.bytes, text.length)};
        char *shorthand = pool_take(&memory, piece.end, 1);
        assert_int_equal(th_shorten(shorthand, text.bytes, text.length), piece.end);
        text_buffer again = text_new(&memory);
        while (th_next_piece(shorthand, &piece)) {
            assert_true(round % 2 != 0 || !th_continues_character(piece.bytes[0]));
            text_add(&again, piece.bytes, piece.length);
        }
        assert_int_equal(again.length, text.length);
        assert_memory_equal(again.bytes, text.bytes, text.length);
        pool_free(&memory);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(xoff_comes_in_time_and_a_full_buffer_waits),
        cmocka_unit_test(after_an_overrun_nothing_runs_until_ctrl_c),
        cmocka_unit_test(any_keys_leave_a_console_that_works),
        cmocka_unit_test(shorthand_gives_any_bytes_back),
    };
    return cmocka_run_group_tests_name("console", tests, NULL, NULL);
}
