// thimble.h: calls from C, globals by name, and built-ins.
#include "scripts.h"

static const char script[] =
    "prog const LIMIT = 9, HALF = 0.5. integer total, row[3]. byte small, packet[5].\n"
    "real level, samples[2].\n"
    "function add(n) integer own. begin own := own + n; total := total + own; return total end\n"
    "function digits(a, b, c) begin return a * 100 + b * 10 + c end\n"
    "real function scale(real x, n) begin return x * n + level end\n"
    "function nothing() begin end\n"
    "function share(n) begin\nreturn 60 / n end\n"
    "function deep(n) begin if n then return deep(n - 1) + 1 endif end\n"
    "function weigh(n) begin return row[n] + packet[n] + small + trunc(samples[1]) end\n"
    "begin total := total + 100; write total end";

static void functions_take_arguments_and_give_results(void **state) {
    th_instance *instance = start_player(*state, script);
    assert_int_equal(result_of(instance, "add", 5), 5); // before the main block, globals are 0
    assert_ok(th_instance_run(instance));
    assert_ok(th_instance_run(instance));
    assert_string_equal(take_output(*state), "105\n205\n");
    assert_int_equal(result_of(instance, "add", -210), -5);

    th_argument three[] = {th_integer(1), th_integer(2), th_integer(3)};
    assert_ok(th_instance_call(instance, th_instance_find(instance, "digits"), three, 3));
    assert_int_equal(th_instance_result(instance), 123);
    assert_ok(th_instance_call(instance, th_instance_find(instance, "nothing"), NULL, 0));
    assert_int_equal(th_instance_result(instance), 0);
    th_argument mixed[] = {th_real(1.25F), th_integer(-3)};
    assert_ok(th_instance_call(instance, th_instance_find(instance, "scale"), mixed, 2));
    assert_true(th_instance_real_result(instance) == -3.75F);
}

static void an_error_has_its_line_and_leaves_the_instance_usable(void **state) {
    th_instance *instance = start_player(*state, script);
    for (int round = 0; round < 3; round++) {
        assert_fails(th_instance_call(instance, th_instance_find(instance, "share"),
                                      (th_argument[]){th_integer(0)}, 1),
                     instance->error, TH_RUN_ERROR, "division by zero");
        assert_int_equal(instance->error.place.line, 8);
        assert_fails(th_instance_call(instance, th_instance_find(instance, "deep"),
                                      (th_argument[]){th_integer(-1)}, 1),
                     instance->error, TH_RUN_ERROR, "stack overflow");
        assert_int_equal(instance->error.place.line, 9);
        assert_int_equal(result_of(instance, "deep", 1000), 1000);
    }
}

static void the_result_is_that_of_the_last_call_that_ended_well(void **state) {
    th_instance *instance = start_player(*state, script);
    int32_t share = th_instance_find(instance, "share");
    assert_int_equal(result_of(instance, "share", 5), 12);
    assert_int_equal(th_instance_call(instance, share, (th_argument[]){th_integer(0)}, 1),
                     TH_RUN_ERROR);
    assert_int_equal(th_instance_call(instance, share, NULL, 0), TH_BAD_CALL);
    assert_int_equal(th_instance_result(instance), 12);
}

static void wrong_handles_and_arguments_are_errors(void **state) {
    th_instance *instance = start_player(*state, script);
    static const char *const others[] = {"",      "Add", "ad",  "addd", "total",
                                         "LIMIT", "own", "abs", NULL};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_true(th_instance_find(instance, others[i]) < 0);
    }
    int32_t handles[] = {-1, INT32_MIN, INT32_MAX, th_instance_find(instance, "weigh") + 1};
    for (size_t i = 0; i < COUNT_OF(handles); i++) {
        assert_fails(th_instance_call(instance, handles[i], NULL, 0), instance->error, TH_BAD_CALL,
                     "no function has that handle");
    }
    const struct {
        const char *function;
        const th_argument *arguments;
        size_t count;
        const char *message;
    } calls[] = {
        {"add", NULL, 0, "the function takes 1 argument, not 0"},
        {"add", NULL, 1, "the function takes 1 argument, not 0"},
        {"add", (th_argument[]){th_integer(1), th_integer(2)}, 2,
         "the function takes 1 argument, not 2"},
        {"nothing", (th_argument[]){th_integer(1)}, 1, "the function takes 0 arguments, not 1"},
        {"nothing", NULL, 1, "the function takes 0 arguments, not 1"},
        {"add", (th_argument[]){th_real(1)}, 1, "argument 1 must be an integer, not a real"},
        {"add", (th_argument[]){th_const_bytes("a", 1)}, 1,
         "argument 1 must be an integer, not an array"},
        {"scale", (th_argument[]){th_integer(1), th_integer(2)}, 2,
         "argument 1 must be a real, not an integer"},
        {"scale", (th_argument[]){th_real(1), th_real(2)}, 2,
         "argument 2 must be an integer, not a real"},
    };
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        assert_fails(th_instance_call(instance, th_instance_find(instance, calls[i].function),
                                      calls[i].arguments, calls[i].count),
                     instance->error, TH_BAD_CALL, calls[i].message);
    }
    assert_int_equal(result_of(instance, "add", 1), 1);
}

static void c_reads_and_sets_globals(void **state) {
    th_instance *instance = start_player(*state, script);
    assert_ok(th_instance_set(instance, "total", th_integer(40)));
    assert_int_equal(result_of(instance, "add", 2), 42);
    assert_int_equal(global_of(instance, "total"), 42);
    assert_int_equal(global_of(instance, "LIMIT"), 9);
    assert_true(th_real_of_bits(global_of(instance, "HALF")) == 0.5F);
    assert_ok(th_instance_set(instance, "level", th_real(2.5F)));
    assert_ok(th_instance_set(instance, "small", th_integer(0x1FF)));
    assert_ok(th_instance_set(instance, "row", th_const_integers((int32_t[]){1, 2000, 3}, 3)));
    assert_ok(th_instance_set(instance, "packet", th_const_bytes("\x01\x0A", 2)));
    assert_ok(th_instance_set(instance, "packet", th_const_bytes(NULL, 0)));
    assert_ok(th_instance_set(instance, "samples", th_const_reals((float[]){1, 30000}, 2)));
    assert_int_equal(result_of(instance, "weigh", 1), 2000 + 10 + 255 + 30000);

    th_argument value;
    assert_ok(th_instance_get(instance, "small", &value));
    assert_true(value.type == TH_INTEGER && value.value == 255);
    assert_ok(th_instance_get(instance, "level", &value));
    assert_true(value.type == TH_REAL && th_real_of_bits(value.value) == 2.5F);
    assert_ok(th_instance_get(instance, "packet", &value));
    assert_true(value.type == th_array_of(TH_BYTE) && value.value == 5);
    assert_memory_equal(value.items, "\x01\x0A\0\0", 5);
}

static void a_wrong_name_or_value_changes_no_global(void **state) {
    th_instance *instance = start_player(*state, script);
    const struct {
        const char *name;
        th_argument value;
        const char *message;
    } sets[] = {
        {"none", th_integer(1), "'none' is no global of the script"},
        {"own", th_integer(1), "'own' is no global of the script"},
        {"add", th_integer(1), "'add' is no global of the script"},
        {NULL, th_integer(1), "'' is no global of the script"},
        {"LIMIT", th_integer(1), "'LIMIT' is a constant"},
        {"total", th_real(1), "'total' is of another type"},
        {"level", th_integer(1), "'level' is of another type"},
        {"row", th_integer(1), "'row' is of another type"},
        {"row", th_const_bytes("abc", 3), "'row' is of another type"},
        {"packet", th_const_bytes("abcdef", 6), "'packet' has no room for so many items"},
        {"packet", th_const_bytes("", SIZE_MAX), "'packet' has no room for so many items"},
        {"packet", th_const_bytes(NULL, 1), "'packet' cannot be set from a null pointer"},
    };
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        assert_fails(th_instance_set(instance, sets[i].name, sets[i].value), instance->error,
                     TH_BAD_CALL, sets[i].message);
    }
    assert_int_equal(th_instance_get(instance, "own", &(th_argument){0}), TH_BAD_CALL);
    assert_int_equal(result_of(instance, "weigh", 0) + global_of(instance, "total"), 0);
}

static void two_instances_of_one_module_take_turns(void **state) {
    th_instance *both[] = {
        start_player(*state, "prog integer sum. function count(n) integer i, own[2]. begin\n"
                             "for i := 1 to n do own[1] := own[1] + i; sum := sum + n endfor;\n"
                             "return own[1] end begin end"),
        &(th_instance){0}};
    th_instance_config config = player_config(*state, ROOMY);
    assert_ok(th_instance_init(both[1], &config));
    th_status statuses[2];
    for (int i = 0; i < 2; i++) {
        assert_ok(th_instance_set_budget(both[i], 1));
        statuses[i] = th_instance_call(both[i], th_instance_find(both[0], "count"),
                                       (th_argument[]){th_integer(10 + i)}, 1);
    }
    for (int turn = 0; statuses[0] == TH_PAUSED || statuses[1] == TH_PAUSED; turn = !turn) {
        statuses[turn] =
            statuses[turn] == TH_PAUSED ? th_instance_resume(both[turn]) : statuses[turn];
    }
    assert_true(th_instance_result(both[0]) == 55 && global_of(both[0], "sum") == 100);
    assert_true(th_instance_result(both[1]) == 66 && global_of(both[1], "sum") == 121);
}

static const char *mix(th_call *call) {
    workshop *self = call->context;
    assert_true(call->instance == &self->player && call->machine == NULL && call->result == 0);
    call->result = th_bits_of_real(th_real_of_bits(call->arguments[0]) * (float)call->arguments[1]);
    return call->arguments[1] == 0 ? "nothing to mix" : NULL;
}

static void give_builtin(workshop *self, const char *name, uint8_t count) {
    th_builtin *row = POOL_NEW(&self->memory, th_builtin, 1);
    *row = (th_builtin){name, count, mix};
    self->hardware.builtins = row;
    self->hardware.builtin_count = 1;
}

static void a_built_in_has_a_signature(void **state) {
    give_builtin(*state, "mix(ri)r", 2);
    th_instance *instance =
        start_player(*state, "prog begin write mix(1.5, 3), \" \", mix(2, 2) / 8;\nmix(1, 0) end");
    assert_fails(th_instance_run(instance), instance->error, TH_RUN_ERROR, "nothing to mix");
    assert_int_equal(instance->error.place.line, 2);
    assert_string_equal(take_output(*state), "4.5 0.5\n");
}

static void a_missing_import_or_another_signature_is_refused_by_name(void **state) {
    workshop *self = *state;
    give_builtin(self, "mix(ri)r", 2);
    build_image(self, "prog begin mix(1.5, 3) end");
    th_instance_config config = player_config(self, ROOMY);
    static const th_builtin others[] = {
        {"mix", 2, NULL},       {"mix(ri)i", 2, NULL}, {"mix(ir)r", 2, NULL}, {"mix(r)r", 1, NULL},
        {"mix(rii)r", 3, NULL}, {"mix(ri)r", 3, NULL}, {"mix(ri", 2, NULL}};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        give_builtin(self, others[i].name, others[i].parameter_count);
        assert_fails(th_instance_init(&self->player, &config), self->player.error, TH_BAD_IMPORT,
                     "the module needs the built-in 'mix(ri)r', which has another signature here");
    }
    config.hardware = NULL;
    static const char missing[] = "the module needs the built-in 'mix', which is missing here";
    assert_fails(th_instance_init(&self->player, &config), self->player.error, TH_BAD_IMPORT,
                 missing);
    assert_fails(th_instance_run(&self->player), self->player.error, TH_BAD_IMPORT, missing);
}

static void a_player_chooses_its_library(void **state) {
    workshop *self = *state;
    build_image(self, "prog begin putc('a' + random(1) + abs(-1)) end");
    th_instance_config config = player_config(self, ROOMY);
    config.library = (const th_family *const[]){&th_stream_builtins, NULL};
    assert_fails(th_instance_init(&self->player, &config), self->player.error, TH_BAD_IMPORT,
                 "the module needs the built-in 'random', which is missing here");
    config.library = (const th_family *const[]){&th_stream_builtins, &th_random_builtins, NULL};
    assert_ok(th_instance_init(&self->player, &config));
    assert_ok(th_instance_run(&self->player));
    assert_string_equal(take_output(self), "b");
}

static void io_and_hardware_may_be_left_out(void **state) {
    workshop *self = *state;
    build_image(self, "prog integer i. real r. function try(n) begin\n"
                      "write \"a\", 1, 2.5; putc(65);\n"
                      "if n = 1 then read i elsif n = 2 then read r elsif n = 3 then millis()\n"
                      "elsif n = 4 then sleep(1) elsif n = 5 then led(0, 1)\n"
                      "elsif n = 6 then pin_write(0, 1) elsif n = 7 then pin_read(0) endif;\n"
                      "return getc() end begin end");
    th_instance_config config = player_config(self, ROOMY);
    config.io = (th_io){0};
    config.hardware = NULL;
    th_instance *instance = &self->player;
    assert_ok(th_instance_init(instance, &config));
    assert_int_equal(result_of(instance, "try", 0), -1);
    for (int n = 1; n <= 7; n++) {
        assert_fails(th_instance_call(instance, 0, (th_argument[]){th_integer(n)}, 1),
                     instance->error, TH_RUN_ERROR,
                     n <= 2 ? "end of input" : "this built-in needs a board");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(functions_take_arguments_and_give_results),
        UNDER_EACH_ENGINE(an_error_has_its_line_and_leaves_the_instance_usable),
        UNDER_EACH_ENGINE(the_result_is_that_of_the_last_call_that_ended_well),
        UNDER_EACH_ENGINE(wrong_handles_and_arguments_are_errors),
        UNDER_EACH_ENGINE(c_reads_and_sets_globals),
        UNDER_EACH_ENGINE(a_wrong_name_or_value_changes_no_global),
        UNDER_EACH_ENGINE(two_instances_of_one_module_take_turns),
        UNDER_EACH_ENGINE(a_built_in_has_a_signature),
        UNDER_EACH_ENGINE(a_missing_import_or_another_signature_is_refused_by_name),
        UNDER_EACH_ENGINE(a_player_chooses_its_library),
        UNDER_EACH_ENGINE(io_and_hardware_may_be_left_out),
    };
    return cmocka_run_group_tests_name("calls", tests, NULL, NULL);
}
