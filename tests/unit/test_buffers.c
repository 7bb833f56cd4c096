// thimble.h: buffers between C and a script, in both directions.
#include <string.h>

#include "scripts.h"

static const char script[] =
    "prog const T[] = {5, 6, 7}, NAME = \"thimble\". string line[6] := \"abc\". byte kept[4].\n"
    "function bump(n, byte b[]) integer i. begin\n"
    "  for i := 0 to len(b) - 1 do b[i] := b[i] + n endfor; return len(b) end\n"
    "function last(string t) begin if len(t) then return t[len(t) - 1] endif end\n"
    "function move(v[], const w[]) begin copy(v, w); return v[0] end\n"
    "real function mean(const real r[]) begin return (r[0] + r[1]) / 2 end\n"
    "function greet(string s[]) begin append(s, \"!\", len(s)); return len(s) end\n"
    "function show() begin write line end\n"
    "begin end";

#define CALL(instance, name, ...)                                                                  \
    th_instance_call(instance, th_instance_find(instance, name), (th_argument[]){__VA_ARGS__},     \
                     sizeof((th_argument[]){__VA_ARGS__}) / sizeof(th_argument))

static void a_script_works_on_the_callers_own_memory(void **state) {
    th_instance *instance = start_player(*state, script);
    char bytes[] = "HAL.";
    assert_ok(CALL(instance, "bump", th_integer(1), th_bytes(bytes, 3)));
    assert_string_equal(bytes, "IBM.");
    assert_ok(CALL(instance, "bump", th_integer(1), th_bytes(NULL, 0)));
    assert_int_equal(th_instance_result(instance), 0);
    assert_ok(CALL(instance, "last", th_const_bytes("xyz", 3)));
    assert_int_equal(th_instance_result(instance), 'z');
    assert_ok(CALL(instance, "last", th_bytes(bytes, 2)));
    assert_int_equal(th_instance_result(instance), 'B');

    int32_t words[] = {1, 2, 3, 4};
    assert_ok(CALL(instance, "move", th_integers(words + 1, 3), th_const_integers(words, 3)));
    assert_memory_equal(words, ((int32_t[]){1, 1, 2, 3}), sizeof words);
    assert_ok(CALL(instance, "mean", th_const_reals((float[]){1, 2}, 2)));
    assert_true(th_instance_real_result(instance) == 1.5F);

    TH_STRING_OF(5) reply = {2, "hi"};
    assert_ok(CALL(instance, "greet", th_string(&reply, sizeof reply.bytes)));
    assert_fails(CALL(instance, "greet", th_string(&reply, sizeof reply.bytes)), instance->error,
                 TH_RUN_ERROR, "string too long");
    assert_int_equal(reply.length, 4);
    assert_memory_equal(reply.bytes, "hi!2", 4);
}

static void a_buffer_stays_with_a_call_that_is_paused(void **state) {
    th_instance *instance = start_player(*state, script);
    char bytes[] = "aaaaaa";
    char other[] = "000000";
    assert_ok(th_instance_set_budget(instance, 2));
    th_status status = CALL(instance, "bump", th_integer(1), th_bytes(bytes, 6));
    assert_int_equal(status, TH_PAUSED);
    for (; status == TH_PAUSED; status = th_instance_resume(instance)) {
        assert_int_equal(CALL(instance, "bump", th_integer(1), th_bytes(other, 6)), TH_BUSY);
    }
    assert_string_equal(bytes, "bbbbbb");
    assert_string_equal(other, "000000");
}

static void a_buffer_that_does_not_fit_is_refused(void **state) {
    th_instance *instance = start_player(*state, script);
    enum { MOST_ITEMS = 8388607 };
    char bytes[4] = "";
    int32_t words[2] = {0};
    TH_STRING_OF(4) overlong = {5, ""};
    th_argument one = th_integer(1);
    th_argument array = th_bytes(bytes, 4);
    const struct {
        const char *function;
        size_t count;
        th_argument arguments[3];
        const char *message;
    } calls[] = {
        {"bump", 1, {one}, "the function takes 2 arguments, not 1"},
        {"bump", 3, {one, array, one}, "the function takes 2 arguments, not 3"},
        {"last", 2, {array, array}, "the function takes 1 argument, not 2"},
        {"last", 0, {array}, "the function takes 1 argument, not 0"},
        {"bump", 2, {array, one}, "argument 1 must be an integer, not an array"},
        {"bump", 2, {one, one}, "argument 2 must be an array, not an integer"},
        {"bump", 2, {one, th_const_bytes(bytes, 4)}, "argument 2 is read-only"},
        {"bump", 2, {one, th_integers(words, 2)}, "argument 2 has items of another type"},
        {"bump", 2, {one, th_bytes(NULL, 1)}, "argument 2 is null"},
        {"bump", 2, {one, th_bytes(bytes, MOST_ITEMS + 1)}, "argument 2 has too many items"},
        {"last", 1, {th_const_bytes(bytes, SIZE_MAX)}, "argument 1 has too many items"},
        {"mean", 1, {th_const_integers(words, 2)}, "argument 1 has items of another type"},
        {"move", 2, {th_const_integers(words, 2), array}, "argument 1 is read-only"},
        {"last", 1, {th_string(&overlong, 4)}, "argument 1 must be an array, not a string"},
        {"greet", 1, {array}, "argument 1 must be a string, not an array"},
        {"greet", 1, {th_string(NULL, 0)}, "argument 1 is null"},
        {"greet", 1, {th_string(&overlong, 4)}, "argument 1 is longer than its capacity"},
    };
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        assert_fails(th_instance_call(instance, th_instance_find(instance, calls[i].function),
                                      calls[i].arguments, calls[i].count),
                     instance->error, TH_BAD_CALL, calls[i].message);
    }
    char *longest = pool_take(&((workshop *)*state)->memory, MOST_ITEMS, 1);
    longest[MOST_ITEMS - 1] = 'z';
    assert_ok(CALL(instance, "last", th_bytes(longest, MOST_ITEMS)));
    assert_int_equal(th_instance_result(instance), 'z');
}

static th_status call_with_texts(workshop *self, int count) {
    static const char letters[] = "0123456789abcdefghijklmnopqrstuvwxyz";
    th_argument arguments[TH_MAX_BUFFERS + 1];
    text_buffer text = text_new(&self->memory);
    text_add_string(&text, "prog function f(string t0");
    for (int i = 0; i < count; i++) {
        arguments[i] = th_const_bytes(letters + i, 1);
        if (i != 0) {
            text_print(&text, ", string t%d", i);
        }
    }
    text_print(&text, ") begin write t0, t16, t%d end begin end", count - 1);
    return th_instance_call(start_player(self, text.bytes), 0, arguments, (size_t)count);
}

static void long_pointers_limit_the_buffers_of_a_call(void **state) {
    workshop *self = *state;
    assert_ok(call_with_texts(self, TH_MAX_BUFFERS));
    assert_string_equal(take_output(self), "0gv\n");
    if (TH_HAS_LONG_POINTERS) {
        assert_fails(call_with_texts(self, TH_MAX_BUFFERS + 1), self->player.error, TH_BAD_CALL,
                     "a call on this host can pass at most 32 buffers");
    }
}

static void expect_global(th_instance *instance, const char *name, th_argument wanted,
                          size_t size) {
    th_argument found;
    assert_ok(th_instance_get(instance, name, &found));
    assert_true(found.type == wanted.type && found.is_read_only == wanted.is_read_only);
    assert_int_equal(found.value, wanted.value);
    assert_memory_equal(found.items, wanted.items, size);
}

static void check_strings_and_tables(workshop *self, th_instance *instance) {
    expect_global(instance, "T", th_const_integers((int32_t[]){5, 6, 7}, 3), 12);
    expect_global(instance, "NAME", th_const_bytes("thimble", 7), 7);
    expect_global(instance, "line", th_const_bytes("abc", 3), 3);
    expect_global(instance, "kept", th_bytes((char[4]){0}, 4), 4);
    assert_fails(th_instance_set(instance, "T", th_const_integers((int32_t[]){1}, 1)),
                 instance->error, TH_BAD_CALL, "'T' is a constant");
    assert_ok(th_instance_set(instance, "line", th_const_bytes("123456", 6)));
    assert_fails(th_instance_set(instance, "line", th_const_bytes("seventy", 7)), instance->error,
                 TH_BAD_CALL, "'line' has no room for so many items");
    assert_ok(th_instance_call(instance, th_instance_find(instance, "show"), NULL, 0));
    assert_string_equal(take_output(self), "123456\n");

    th_argument table;
    assert_ok(th_instance_get(instance, "NAME", &table));
    assert_ok(CALL(instance, "last", table));
    assert_int_equal(th_instance_result(instance), 'e');
    assert_int_equal(CALL(instance, "bump", th_integer(1), table), TH_BAD_CALL);
    assert_ok(th_instance_set(instance, "line", th_const_bytes(NULL, 0)));
    assert_int_equal(global_of(instance, "line"), 0);
}

static void c_reads_and_sets_strings_and_reads_tables(void **state) {
    workshop *self = *state;
    check_strings_and_tables(self, start_player(self, script));
    th_instance *session = start_session(self, ROOMY);
    assert_ok(run_unit(self, script));
    check_strings_and_tables(self, session);
}

static void a_constant_table_takes_no_ram(void **state) {
    workshop *self = *state;
    build_image(self, "prog const T[5000] = {7}. function at(i) begin return T[i] end begin end");
    th_instance_config config = player_config(self, 2048);
    assert_ok(th_instance_init(&self->player, &config));
    assert_int_equal(result_of(&self->player, "at", 0) + result_of(&self->player, "at", 4999), 7);
}

// exchange(text, bytes, n, integers, x, reals, string)
static const char *exchange(th_call *call) {
    size_t length = 0;
    size_t count = 0;
    const char *text = th_call_text(call, 0, &length);
    uint8_t *bytes = th_call_bytes(call, 1, &count);
    memcpy(bytes, text, length < count ? length : count);
    th_call_integers(call, 3, &count)[1] = th_call_integer(call, 2);
    call->result = th_call_const_integers(call, 3, &count)[0] * (int32_t)count;
    th_call_reals(call, 5, &count)[0] =
        th_call_real(call, 4) + th_call_const_reals(call, 5, &count)[1];
    assert_memory_equal(th_call_text(call, 6, &count), "old", 3);
    assert_int_equal(count, 3);

    assert_null(th_call_bytes(call, 0, &count)); // read-only
    assert_int_equal(count, 0);
    assert_null(th_call_bytes(call, 6, &count));
    assert_null(th_call_text(call, 2, &count));
    assert_null(th_call_reals(call, 3, &count));
    assert_null(th_call_text(call, 7, &count));
    assert_int_equal(th_call_integer(call, 1), 0);
    assert_non_null(th_call_set_string(call, 1, "", 0));
    return th_call_set_string(call, 6, text, length);
}

// send(port, item, ...)
static const char *send(th_call *call) {
    workshop *self = call->context;
    char line[8];
    size_t length = 0;
    call->result = th_call_format_items(call, line, sizeof line, &length);
    text_print(&self->output, "%d:%.*s|", (int)th_call_integer(call, 0), (int)length, line);
    th_call_write_items(call, &(th_output){text_write, &self->output});
    return NULL;
}

static void the_firmwares_built_ins_take_and_fill_buffers(void **state) {
    workshop *self = *state;
    static const th_builtin builtins[] = {{"exchange(TBiIrRS)i", 7, exchange},
                                          {"send(i*)i", 2, send}};
    self->hardware.builtins = builtins;
    self->hardware.builtin_count = COUNT_OF(builtins);
    th_instance *instance = start_player(
        self, "prog byte b[] := \"....\". integer v[] := {0, 4, 0, 0}. real r[] := {0, 0.25}.\n"
              "string s[4] := \"old\". begin\n"
              "write exchange(\"new!\", b[1:], 9, v[1:], 2, r, s), b, v[2], \" \", r[0], s;\n"
              "write send(1, s, hex(10, 4)); write send(2, s, pad(-1, 5)); write send(3);\n"
              "s := \"old\"; exchange(\"longer\", b, 9, v, 2, r, s) end");
    assert_fails(th_instance_run(instance), instance->error, TH_RUN_ERROR, "string too long");
    assert_string_equal(take_output(self), "12.new9 2.25new!\n"
                                           "1:new!000A|new!000A1\n2:new!   -|new!   -10\n3:|1\n");
    expect_global(instance, "s", th_const_bytes("old", 3), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(a_script_works_on_the_callers_own_memory),
        UNDER_EACH_ENGINE(a_buffer_stays_with_a_call_that_is_paused),
        UNDER_EACH_ENGINE(a_buffer_that_does_not_fit_is_refused),
        UNDER_EACH_ENGINE(long_pointers_limit_the_buffers_of_a_call),
        UNDER_EACH_ENGINE(c_reads_and_sets_strings_and_reads_tables),
        UNDER_EACH_ENGINE(a_constant_table_takes_no_ram),
        UNDER_EACH_ENGINE(the_firmwares_built_ins_take_and_fill_buffers),
    };
    return cmocka_run_group_tests_name("buffers", tests, NULL, NULL);
}
