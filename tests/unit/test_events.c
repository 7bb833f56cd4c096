// The event loop, as firmware runs it.
#include <string.h>

#include "fake_board.h"

// Until the clock reaches that time, or no handler is left. Errors go to the output.
static const char *run_until(workshop *shop, fake_board *board, uint64_t millis) {
    while (th_events_count(&board->events) != 0 && board->micros / 1000 < millis) {
        uint32_t idle = 0;
        th_status status = th_events_run(&board->events, &idle);
        if (status != TH_OK && status != TH_PAUSED) {
            text_print(&shop->output, "[%u: %s]", board->instance->error.place.line,
                       board->instance->error.message);
        }
        uint64_t left = board->micros / 1000 < millis ? millis - board->micros / 1000 : 0;
        shop->hardware.wait(shop, idle < left ? idle : (uint32_t)left);
    }
    return take_output(shop);
}

static fake_board *run_main_block(workshop *shop, const char *text) {
    fake_board *board = add_fake_board(shop);
    assert_ok(th_instance_run(start_on_board(shop, text)));
    return board;
}

static void every_does_not_drift_and_sleeps_between(void **state) {
    fake_board *board = run_main_block(
        *state, "prog integer n, off. function tick() begin n := n + 1;"
                "off := off + (millis() <> n * 100 + 1); sleep(37) end begin every(100, tick) end");
    run_until(*state, board, 10050);
    assert_int_equal(global_of(board->instance, "n"), 100);
    assert_int_equal(global_of(board->instance, "off"), 0);
    assert_in_range(board->waits, 300, 302); // in the handler, after it, and until the next turn
}

static void every_skips_the_turns_that_it_has_missed(void **state) {
    fake_board *board = run_main_block(
        *state,
        "prog function tick() begin print(millis(), \" \");"
        "if millis() = 401 then sleep(250) endif end begin every(100, tick); sleep(330) end");
    assert_string_equal(run_until(*state, board, 850), "330 401 651 701 801 ");
}

static void timers_come_in_order_also_across_the_clocks_wrap(void **state) {
    workshop *shop = *state;
    fake_board *board = add_fake_board(shop);
    board->micros = ((uint64_t)UINT32_MAX - 14) * 1000;
    assert_ok(th_instance_run(
        start_on_board(shop, "prog function a() begin print(\"a\", millis()) end function b() "
                             "begin print(\"b\") end function c() begin print(\"c\") end "
                             "begin after(2147483647, a); cancel(after(1, a)); after(20, c); "
                             "after(20, b); after(20, a); after(-7, b); after(10, a) end")));
    assert_string_equal(run_until(shop, board, UINT64_MAX), "ba-4cba6a2147483633");
}

static void a_handler_can_cancel_itself_or_start_again_in_a_full_table(void **state) {
    fake_board *board = run_main_block(
        *state,
        "prog integer id, n, i. function idle() begin end "
        "function again() begin n := n + 1; print(n); if n < 3 then after(1, again) endif end "
        "function last() begin print(\"x\", cancel(id)) end "
        "begin id := every(10, last); after(1, again); for i := 1 to 4 do every(999, idle) endfor "
        "end");
    assert_string_equal(run_until(*state, board, 100), "123x1");
    assert_int_equal(th_events_count(&board->events), 4);
}

static void ids_wrap_around_those_in_use(void **state) {
    fake_board *board = run_main_block(*state, "prog function f() begin end function add(n) begin "
                                               "return after(9, f) end begin add(0) end");
    board->events.last_id = INT32_MAX - 1;
    assert_int_equal(result_of(board->instance, "add", 0), INT32_MAX);
    assert_int_equal(result_of(board->instance, "add", 0), 2);
}

static void an_error_or_an_interrupt_cancels_one_handler(void **state) {
    fake_board *board = run_main_block(
        *state,
        "prog function bad() begin\nfail(\"no\") end function slow() begin\nsleep(1000) end "
        "function good() begin print(\".\") end begin every(5, bad); every(10, slow); every(20, "
        "good) end");
    board->interrupt_at = 15000;
    assert_string_equal(run_until(*state, board, 70), "[2: no][3: interrupted]...");
}

static void pins_bring_their_levels_in_order(void **state) {
    workshop *shop = *state;
    fake_board *board = add_fake_board(shop);
    board->changes = "21"; // from before any handler
    assert_ok(th_instance_run(start_on_board(
        shop,
        "prog function level(high) begin print(high) end function any() begin print(\"*\") end "
        "begin on_pin(2, any); on_pin(3, any); on_pin(2, level); cancel(on_pin(1, any)) end")));
    assert_int_equal(th_events_count(&board->events), 2);
    assert_memory_equal(board->is_watched, ((bool[]){false, false, true, true}), FAKE_PINS);
    board->changes = "2111203121";
    assert_string_equal(run_until(shop, board, 10), "10*1");
    th_events_cancel_all(&board->events);
    assert_memory_equal(board->is_watched, ((bool[FAKE_PINS]){0}), FAKE_PINS);
}

static void lines_come_whole_and_a_failing_port_cancels_its_handler(void **state) {
    fake_board *board = run_main_block(
        *state, "prog byte gap[3]. string s[4]. function show() begin print(\"<\", s, \">\") end "
                "begin uart_open(1, 300); on_line(1, s, show) end");
    board->on_its_way = "one\r\nfar too long\n\ntwo\rthr";
    assert_string_equal(run_until(*state, board, 100), "<one><><two>");
    board->is_open = false;
    assert_string_equal(run_until(*state, board, UINT64_MAX), "[0: the port is not open on fake]");
}

static void no_source_holds_another_up(void **state) {
    fake_board *board = run_main_block(
        *state, "prog string s[4]. integer n. function t() begin print(\"t\"); n := n + 1; if n < "
                "3 then after(0, t) endif end "
                "function p() begin print(\"p\") end function l() begin print(\"l\") end "
                "begin uart_open(1, 300); on_line(1, s, l); on_pin(0, p); after(0, t) end");
    for (int i = 0; i < 5; i++) {
        th_port_receive(&board->port, '\n');
    }
    board->changes = "01000100";
    assert_string_equal(run_until(*state, board, 10), "lptlptlptlpl");
}

static void a_budget_pauses_a_handler_and_no_other_runs_meanwhile(void **state) {
    fake_board *board =
        run_main_block(*state, "prog function long() integer i. begin for i := 1 to 9 do print(i) "
                               "endfor end function short() begin print(\"!\") end "
                               "begin after(0, long); after(0, short) end");
    uint32_t idle = 0;
    assert_ok(th_instance_set_budget(board->instance, 2));
    assert_int_equal(th_events_run(&board->events, &idle), TH_PAUSED);
    assert_int_equal(th_events_count(&board->events), 2);
    assert_string_equal(run_until(*state, board, 10), "123456789!");

    assert_ok(th_instance_run(board->instance));
    assert_int_equal(
        th_instance_call(board->instance, th_instance_find(board->instance, "long"), NULL, 0),
        TH_PAUSED);
    assert_int_equal(th_events_run(&board->events, &idle), TH_BUSY);
    assert_ok(th_instance_abandon(board->instance));
    assert_int_equal(th_events_run(&board->events, &idle), TH_PAUSED);
    assert_ok(th_events_settle(&board->events, th_instance_abandon(board->instance)));
    assert_int_equal(th_events_count(&board->events), 1);
}

static th_event_queue samples;
static int32_t next_sample;

static void post_sample(th_instance *instance) {
    (void)instance;
    next_sample += th_event_post(&samples, next_sample);
}

static const char *on_sample(th_call *call) {
    return th_events_listen(call->instance->events, &samples, th_call_handler(call, 0)) == TH_OK
               ? NULL
               : call->instance->error.message;
}

static void posts_from_an_interrupt_come_in_order(void **state) {
    static const th_builtin rows[] = {{"on_sample(v)i", 1, on_sample}};
    workshop *shop = *state;
    shop->hardware.builtins = rows;
    shop->hardware.builtin_count = 1;
    samples = (th_event_queue){(int32_t[4]){0}, .size = 4};
    next_sample = 0;
    assert_true(th_event_post(&samples, -1)); // before anything listens
    fake_board *board =
        run_main_block(shop, "prog integer n. function take(sample) begin if sample <> n then "
                             "fail() endif; n := n + 1 end "
                             "real function other(real x) begin end begin on_sample(take) end");
    on_random_ticks(post_sample, board->instance);
    for (uint32_t idle = 0; global_of(board->instance, "n") < 500;) {
        assert_ok(th_events_run(&board->events, &idle));
    }
    on_random_ticks(NULL, NULL);
    run_until(shop, board, 1);
    uint32_t lost = samples.lost;
    for (int i = 0; i < 6; i++) {
        post_sample(NULL);
    }
    assert_int_equal(samples.lost, lost + 2);
    assert_string_equal(run_until(shop, board, 2), "");
    assert_int_equal(global_of(board->instance, "n"), next_sample);

    int32_t wrong[] = {-1, 2, th_instance_find(board->instance, "other")};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_int_equal(th_events_listen(&board->events, &samples, wrong[i]), TH_BAD_CALL);
    }
    th_event_queue more[FAKE_HANDLERS] = {0};
    for (size_t i = 0; i < FAKE_HANDLERS; i++) {
        assert_int_equal(th_events_listen(&board->events, &more[i], 0),
                         i + 1 < FAKE_HANDLERS ? TH_OK : TH_NO_MEMORY);
    }
}

static void a_sessions_string_is_found_after_the_arena_has_slid(void **state) {
    workshop *shop = *state;
    fake_board *board = add_fake_board(shop);
    board->instance = start_session(shop, 8000);
    th_events_init(&board->events, board->instance, board->handlers, FAKE_HANDLERS);
    assert_ok(run_unit(
        shop,
        "string s[4]. function show() begin print(s) end uart_open(1, 1); on_line(1, s, show);"));
    assert_ok(run_unit(shop, "byte big[3000]. function show() begin print(s, s) end"));
    board->on_its_way = "ab\n";
    assert_string_equal(run_until(shop, board, 10), "abab");
    assert_ok(compile_unit(shop, "prog begin end")); // it loads when a handler would run
    board->on_its_way = "cd\n";
    assert_string_equal(run_until(shop, board, UINT64_MAX), "");
}

static void each_refusal_names_its_cause(void **state) {
    static const char *const cases[][2] = {
        {"every(0, f)", "a period must be 1 ms or more"},
        {"on_pin(9, f)", "no such pin on fake"},
        {"on_line(1, s, f)", "the port is not open on fake"},
    };
    workshop *shop = *state;
    fake_board *board = add_fake_board(shop);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start_on_board(shop, text_format(&shop->memory,
                                         "prog string s[1]. function f() begin end begin %s end",
                                         cases[i][0]));
        assert_fails(th_instance_run(board->instance), board->instance->error, TH_RUN_ERROR,
                     cases[i][1]);
        assert_int_equal(th_events_count(&board->events), 0);
    }
    start_on_board(shop, "prog function f() begin end begin print(cancel(1)); after(1, f) end")
        ->events = NULL;
    assert_fails(th_instance_run(board->instance), board->instance->error, TH_RUN_ERROR,
                 "this firmware has no table of handlers");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(every_does_not_drift_and_sleeps_between),
        UNDER_EACH_ENGINE(every_skips_the_turns_that_it_has_missed),
        UNDER_EACH_ENGINE(timers_come_in_order_also_across_the_clocks_wrap),
        UNDER_EACH_ENGINE(a_handler_can_cancel_itself_or_start_again_in_a_full_table),
        UNDER_EACH_ENGINE(ids_wrap_around_those_in_use),
        UNDER_EACH_ENGINE(an_error_or_an_interrupt_cancels_one_handler),
        UNDER_EACH_ENGINE(pins_bring_their_levels_in_order),
        UNDER_EACH_ENGINE(lines_come_whole_and_a_failing_port_cancels_its_handler),
        UNDER_EACH_ENGINE(no_source_holds_another_up),
        UNDER_EACH_ENGINE(a_budget_pauses_a_handler_and_no_other_runs_meanwhile),
        UNDER_EACH_ENGINE(posts_from_an_interrupt_come_in_order),
        UNDER_EACH_ENGINE(a_sessions_string_is_found_after_the_arena_has_slid),
        UNDER_EACH_ENGINE(each_refusal_names_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
