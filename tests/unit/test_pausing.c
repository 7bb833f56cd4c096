// thimble.h: budgets, pauses and interrupts.
#include "scripts.h"

static const char busy[] = "busy: a call or a unit is in progress";

static const char script[] =
    "prog integer turns, i.\n"
    "function spin(n) begin\n"
    "while turns <> n do turns := turns + 1 endwhile; return n end\n"
    "function fib(n) begin if n < 2 then return n endif; return fib(n - 1) + fib(n - 2) end\n"
    "function count(n) integer k. begin for k := 1 to n do turns := turns + 1 endfor end\n"
    "function work(n) integer k, sum, own[4]. begin\n"
    "for k := 1 to n do own[k & 3] := own[k & 3] + fib(k & 7); sum := sum * 3 + k endfor;\n"
    "return sum xor own[3] end\n"
    "begin for i := 1 to 3 do write i endfor end";

static th_status start_call(th_instance *instance, const char *function, int32_t argument) {
    return th_instance_call(instance, th_instance_find(instance, function),
                            (th_argument[]){th_integer(argument)}, 1);
}

static unsigned pauses_of(th_instance *instance, const char *function, int32_t argument) {
    unsigned pauses = 0;
    th_status status = start_call(instance, function, argument);
    for (; status == TH_PAUSED; pauses++) {
        status = th_instance_resume(instance);
    }
    assert_ok(status);
    return pauses;
}

// What `work` gives, by the same steps in C.
static int32_t work(uint32_t n) {
    static const uint32_t fib[] = {0, 1, 1, 2, 3, 5, 8, 13};
    uint32_t sum = 0;
    uint32_t own[4] = {0};
    for (uint32_t k = 1; k <= n; k++) {
        own[k & 3] += fib[k & 7];
        sum = sum * 3 + k;
    }
    return (int32_t)(sum ^ own[3]);
}

// A step is a jump back, or a call by the script.
static void a_budget_counts_loop_turns_and_calls(void **state) {
    th_instance *instance = start_player(*state, script);
    static const uint32_t budgets[] = {1, 2, 7, 0, 99, 100, 101, UINT32_MAX, 0};
    for (size_t i = 0; i < COUNT_OF(budgets); i++) {
        uint32_t budget = budgets[i];
        assert_ok(th_instance_set_budget(instance, budget));
        assert_ok(th_instance_set(instance, "turns", th_integer(0)));
        assert_int_equal(pauses_of(instance, "spin", 100), budget != 0 ? 100 / budget : 0);
        assert_int_equal(pauses_of(instance, "count", 100), budget != 0 ? 99 / budget : 0);
        assert_int_equal(global_of(instance, "turns"), 200);
        assert_int_equal(pauses_of(instance, "fib", 10), budget != 0 ? 176 / budget : 0);
        assert_int_equal(th_instance_result(instance), 55);
    }
}

static void a_paused_call_is_harmed_by_nothing(void **state) {
    th_instance *instance = start_player(*state, script);
    assert_ok(th_instance_set_budget(instance, 10));
    th_status status = start_call(instance, "spin", 95);
    int32_t turns = 0;
    for (; status == TH_PAUSED; status = th_instance_resume(instance)) {
        assert_int_equal(global_of(instance, "turns"), turns += 10);
        assert_fails(start_call(instance, "spin", 1), instance->error, TH_BUSY, busy);
        assert_fails(th_instance_run(instance), instance->error, TH_BUSY, busy);
        assert_fails(th_instance_set_budget(instance, 0), instance->error, TH_BUSY, busy);
        assert_fails(th_instance_set(instance, "turns", th_integer(0)), instance->error, TH_BUSY,
                     busy);
        assert_ok(th_instance_pause(instance));
    }
    assert_ok(status);
    assert_true(turns == 90 && th_instance_result(instance) == 95);
}

static void a_call_can_be_abandoned_at_any_step(void **state) {
    th_instance *instance = start_player(*state, script);
    for (uint32_t steps = 1; steps < 100; steps++) {
        assert_ok(th_instance_set_budget(instance, steps));
        assert_int_equal(start_call(instance, "work", 20), TH_PAUSED);
        assert_ok(th_instance_abandon(instance));
        assert_fails(th_instance_resume(instance), instance->error, TH_BAD_CALL,
                     "no call is paused");
        assert_fails(th_instance_abandon(instance), instance->error, TH_BAD_CALL,
                     "no call is paused");
        pauses_of(instance, "work", 9);
        assert_int_equal(th_instance_result(instance), work(9));
    }
}

static void requests_do_nothing_when_no_call_is_in_progress(void **state) {
    th_instance *instance = start_player(*state, script);
    assert_ok(th_instance_pause(instance));
    assert_ok(th_instance_interrupt(instance));
    assert_int_equal(result_of(instance, "work", 20), work(20));

    th_instance unloaded = {0};
    assert_ok(th_instance_pause(&unloaded));
    assert_ok(th_instance_interrupt(&unloaded));
    assert_fails(th_instance_run(&unloaded), unloaded.error, TH_BAD_CALL, "no module is loaded");
}

static void a_paused_call_is_interrupted_when_it_is_resumed(void **state) {
    th_instance *instance = start_player(*state, script);
    assert_ok(th_instance_set_budget(instance, 5));
    assert_int_equal(start_call(instance, "spin", -1), TH_PAUSED);
    assert_ok(th_instance_interrupt(instance));
    assert_fails(th_instance_resume(instance), instance->error, TH_INTERRUPTED, "interrupted");
    assert_int_equal(instance->error.place.line, 3);
    assert_int_equal(global_of(instance, "turns"), 5);

    assert_int_equal(start_call(instance, "spin", -1), TH_PAUSED);
    assert_ok(th_instance_interrupt(instance));
    assert_ok(th_instance_abandon(instance));
    assert_int_equal(pauses_of(instance, "spin", 17), 1);
}

enum { PAUSE = 1, INTERRUPT = 2, FAIL = 4, MEDDLE = 8 };

static const char *act(th_call *call) {
    th_instance *instance = call->instance;
    int32_t actions = call->arguments[0];
    if ((actions & MEDDLE) != 0) {
        const th_status statuses[] = {
            th_instance_run(instance),           start_call(instance, "try", 0),
            th_instance_resume(instance),        th_instance_abandon(instance),
            th_instance_set_budget(instance, 1), th_instance_set(instance, "after", th_integer(9))};
        for (size_t i = 0; i < COUNT_OF(statuses); i++) {
            assert_int_equal(statuses[i], TH_BUSY);
        }
    }
    if ((actions & PAUSE) != 0) {
        th_instance_pause(instance);
    }
    if ((actions & INTERRUPT) != 0) {
        th_instance_interrupt(instance);
    }
    call->result = 30;
    return (actions & FAIL) != 0 ? "it failed" : NULL;
}

static void a_built_in_can_pause_or_interrupt_but_not_call(void **state) {
    workshop *self = *state;
    self->hardware.builtins = &(th_builtin){"act", 1, act};
    self->hardware.builtin_count = 1;
    th_instance *instance = start_player(
        self, "prog integer after. function try(n) integer k, sum. begin\n"
              "for k := 1 to 2 do sum := sum + 100 * k + act(n); after := after + 1 endfor;\n"
              "return sum end begin end");
    assert_int_equal(start_call(instance, "try", PAUSE | MEDDLE), TH_PAUSED);
    assert_int_equal(global_of(instance, "after"), 0);
    assert_int_equal(th_instance_resume(instance), TH_PAUSED);
    assert_int_equal(global_of(instance, "after"), 1);
    assert_ok(th_instance_resume(instance));
    assert_int_equal(th_instance_result(instance), 360);

    static const int32_t endings[] = {INTERRUPT, INTERRUPT | PAUSE, INTERRUPT | FAIL, PAUSE | FAIL,
                                      MEDDLE | FAIL};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        bool interrupts = (endings[i] & INTERRUPT) != 0;
        assert_fails(start_call(instance, "try", endings[i]), instance->error,
                     interrupts ? TH_INTERRUPTED : TH_RUN_ERROR,
                     interrupts ? "interrupted" : "it failed");
        assert_int_equal(instance->error.place.line, 2);
        assert_int_equal(global_of(instance, "after"), 2 + 2 * i);
        assert_int_equal(result_of(instance, "try", MEDDLE), 360);
    }
}

static void pause_it(th_instance *instance) {
    th_instance_pause(instance);
}

static void interrupt_it(th_instance *instance) {
    th_instance_interrupt(instance);
}

// Calls are short, so that many ticks fall into their starts and ends.
static void pauses_at_random_moments_change_no_result(void **state) {
    th_instance *instance = start_player(*state, script);
    on_random_ticks(pause_it, instance);
    for (uint32_t pauses = 0, round = 0; pauses < 1500; round++) {
        assert_ok(th_instance_set_budget(instance, round / 64 % 2 * UINT32_MAX));
        pauses += pauses_of(instance, "work", (int32_t)(round % 12));
        assert_int_equal(th_instance_result(instance), work(round % 12));
    }
}

static void interrupts_at_random_moments_leave_nothing_behind(void **state) {
    th_instance *instance = start_player(*state, script);
    on_random_ticks(interrupt_it, instance);
    assert_int_equal(start_call(instance, "fib", 100), TH_INTERRUPTED);
    for (uint32_t stops = 0, round = 0; stops < 1500; round++) {
        th_status status = start_call(instance, "work", (int32_t)(round % 12));
        if (status == TH_OK) {
            assert_int_equal(th_instance_result(instance), work(round % 12));
        } else {
            assert_fails(status, instance->error, TH_INTERRUPTED, "interrupted");
            assert_in_range(instance->error.place.line, 4, 8);
            stops++;
        }
    }
    on_random_ticks(NULL, NULL);
    assert_int_equal(result_of(instance, "work", 50), work(50));
}

// A request that came while the last pause was being left must not be lost.
static void an_endless_loop_answers_every_pause(void **state) {
    th_instance *instance = start_player(*state, "prog begin while 1 do endwhile end");
    on_random_ticks(pause_it, instance);
    assert_int_equal(th_instance_run(instance), TH_PAUSED);
    for (int round = 0; round < 500; round++) {
        assert_int_equal(th_instance_resume(instance), TH_PAUSED);
    }
    assert_ok(th_instance_abandon(instance));
}

// Only an engine that makes code needs more room under a budget.
static void a_budget_that_has_no_room_leaves_the_old_one(void **state) {
    workshop *self = *state;
    th_instance *instance = start_player(self, script);
    size_t size = 0;
    for (th_instance_config config = player_config(self, size);
         th_instance_init(instance, &config) != TH_OK;) {
        config = player_config(self, size += sizeof(void *));
    }
    if (self->engine == th_direct_engine()) {
        assert_ok(th_instance_set_budget(instance, 1));
        return;
    }
    assert_int_equal(result_of(instance, "spin", 3), 3);
    assert_fails(th_instance_set_budget(instance, 1), instance->error, TH_NO_MEMORY,
                 "out of memory: the module has no room to run under the threaded engine");
    assert_int_equal(pauses_of(instance, "count", 50), 0);
    assert_int_equal(global_of(instance, "turns"), 53);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(a_budget_counts_loop_turns_and_calls),
        UNDER_EACH_ENGINE(a_paused_call_is_harmed_by_nothing),
        UNDER_EACH_ENGINE(a_call_can_be_abandoned_at_any_step),
        UNDER_EACH_ENGINE(requests_do_nothing_when_no_call_is_in_progress),
        UNDER_EACH_ENGINE(a_paused_call_is_interrupted_when_it_is_resumed),
        UNDER_EACH_ENGINE(a_built_in_can_pause_or_interrupt_but_not_call),
        UNDER_EACH_ENGINE(pauses_at_random_moments_change_no_result),
        UNDER_EACH_ENGINE(interrupts_at_random_moments_leave_nothing_behind),
        UNDER_EACH_ENGINE(an_endless_loop_answers_every_pause),
        UNDER_EACH_ENGINE(a_budget_that_has_no_room_leaves_the_old_one),
    };
    return cmocka_run_group_tests_name("pausing", tests, NULL, NULL);
}
