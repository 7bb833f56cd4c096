// The instance of a th_prog, whose module grows and slides; and a th_prog that is misused.
#include <string.h>

#include "scripts.h"
#include "vm/sm.h"

static const char adder[] =
    "integer total. function add(n) begin total := total + n; return total end";

static void c_calls_a_unit_before_and_after_it_runs(void **state) {
    workshop *self = *state;
    th_instance *instance = start_session(self, ROOMY);
    assert_true(th_instance_find(instance, "add") < 0);
    assert_ok(th_instance_run(instance));
    assert_ok(compile_unit(self, "prog integer total. function add(n) begin total := total + n;\n"
                                 "return total end begin write add(100) end"));
    assert_int_equal(result_of(instance, "add", 1), 1);
    assert_string_equal(take_output(self), "");
    assert_ok(th_prog_run(&self->prog));
    assert_int_equal(result_of(instance, "add", 1), 102);
    assert_ok(th_instance_run(instance)); // the commands are forgotten
    assert_string_equal(take_output(self), "101\n");

    th_prog_begin(&self->prog, TH_UNIT_PROMPT);
    assert_int_equal(th_instance_call(instance, 0, (th_argument[]){th_integer(1)}, 1), TH_BUSY);
    th_prog_cancel(&self->prog);
    assert_ok(th_instance_set(instance, "total", th_integer(5)));
    assert_ok(run_unit(self, "total"));
    assert_string_equal(take_output(self), "5\n");
    th_prog_forget(&self->prog);
    assert_int_equal(th_instance_call(instance, 0, (th_argument[]){th_integer(1)}, 1), TH_BAD_CALL);
}

// Whoever borrows the free memory makes the buffers slide, and overwrites the engine's code.
static void borrow_the_free_memory(workshop *self) {
    th_scratch room = th_arena_scratch(&self->prog.machine.arena);
    memset(room.start, 0xA5, room.size);
}

static void a_slide_between_units_leaves_an_empty_main_block(void **state) {
    workshop *self = *state;
    th_instance *instance = start_session(self, ROOMY);
    assert_ok(run_unit(self, adder));
    assert_ok(run_unit(self, "write add(1)"));
    borrow_the_free_memory(self);
    assert_ok(th_instance_run(instance));
    assert_int_equal(result_of(instance, "add", 1), 2);
    assert_string_equal(take_output(self), "1\n");
    assert_ptr_equal(instance->engine, self->engine);
}

// Gives whether the unit's function stays.
static bool add_function(workshop *self, uint32_t number, uint32_t fate) {
    const char *text = text_format(&self->memory,
                                   "integer v%u, a%u[%u]. function f%u(n) begin v%u := v%u + n;\n"
                                   "a%u[0] := add(n); return v%u end %s",
                                   number, number, 1 + number % 7, number, number, number, number,
                                   number, fate == 0 ? "write (;" : "");
    if (compile_unit(self, text) != TH_OK) {
        assert_true(self->prog.error.status == TH_NO_MEMORY ||
                    self->prog.error.status == TH_CONTEXT_ERROR || fate == 0);
        return false;
    }
    if (fate == 1) {
        th_prog_cancel(&self->prog);
        return false;
    }
    return th_prog_run(&self->prog) == TH_OK;
}

static void visit_with_stack_code(workshop *self) {
    static const char *const lines[] = {"res 2", "load_int -1", "store 0", "halt 0"};
    th_prog *prog = &self->prog;
    th_prog_begin(prog, TH_UNIT_STACK_CODE);
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        th_sm_read_line(&prog->machine, lines[i], strlen(lines[i]), 1, &prog->error);
    }
    th_status status = th_prog_run(prog);
    assert_true(status == TH_OK || status == TH_NO_MEMORY);
}

// The small arenas fill up on the way.
static void handles_last_while_units_come_fail_and_go(void **state) {
    enum { MOST_FUNCTIONS = 60 };
    workshop *self = *state;
    build_image(self, "prog integer other[9]. begin other[0] := 1 end");
    for (uint64_t round = 0, seed = 1; round < 40; round++) {
        th_instance *instance = start_session(self, 2000 + round * round * 40);
        assert_ok(run_unit(self, adder));
        int32_t handles[MOST_FUNCTIONS];
        int32_t sums[MOST_FUNCTIONS] = {0};
        int32_t total = 0;
        for (uint32_t count = 0, turn = 0; turn < 150 && count < MOST_FUNCTIONS; turn++) {
            uint32_t event = random_below(&seed, 10);
            if (event == 9) {
                borrow_the_free_memory(self);
            } else if (event == 8) {
                visit_with_stack_code(self);
            } else if (event == 7) {
                th_prog_load(&self->prog, self->image.bytes, self->image.length);
                th_prog_cancel(&self->prog);
            } else if (event == 6) {
                assert_ok(th_instance_set_budget(instance, turn % 2 * 1000));
            } else if (add_function(self, count, event)) {
                handles[count] =
                    th_instance_find(instance, text_format(&self->memory, "f%u", count));
                count++;
            }
            if (count != 0) {
                uint32_t chosen = random_below(&seed, count);
                assert_ok(
                    th_instance_call(instance, handles[chosen], (th_argument[]){th_integer(3)}, 1));
                assert_int_equal(th_instance_result(instance), sums[chosen] += 3);
                assert_int_equal(global_of(instance, "total"), total += 3);
            }
        }
        assert_true(total > 0);
    }
}

static void a_module_replaces_the_names_and_can_be_added_to(void **state) {
    workshop *self = *state;
    build_image(self, "prog const K = 4. integer row[3]. real r.\n"
                      "function item(n) begin\nreturn row[n] + random(1) end\n"
                      "begin row[2] := 8; r := 0.5; write \"loaded\" end");
    th_instance *instance = start_session(self, ROOMY);
    assert_ok(run_unit(self, adder));
    assert_ok(th_prog_load(&self->prog, self->image.bytes, self->image.length));
    assert_ok(th_prog_run(&self->prog));
    assert_true(th_instance_find(instance, "add") < 0);
    assert_ok(run_unit(
        self,
        "integer more[2]. function twice(n) begin more[1] := item(n); return 2 * more[1] end"));
    assert_ok(run_unit(self, "write twice(2) + K + r"));
    assert_string_equal(take_output(self), "loaded\n20.5\n");
    assert_int_equal(result_of(instance, "twice", 2), 16);
    assert_fails(run_unit(self, "twice(3)"), self->prog.error, TH_RUN_ERROR, "index out of range");
    assert_int_equal(self->prog.error.place.line, 3);
}

static void a_module_runs_in_an_arena_of_any_size_or_loses_nothing(void **state) {
    workshop *self = *state;
    build_image(self, "prog integer row[30]. function item(n) begin return row[n] + random(1) end\n"
                      "begin row[29] := 8; write item(29) end");
    unsigned refusals = 0;
    unsigned runs = 0;
    for (size_t size = 0; size < 3000; size += sizeof(void *)) {
        start_session(self, size);
        bool has_kept = run_unit(self, "integer kept; kept := 7") == TH_OK;
        th_status status = th_prog_load(&self->prog, self->image.bytes, self->image.length);
        status = status == TH_OK ? th_prog_run(&self->prog) : status;
        if (status == TH_OK) {
            assert_string_equal(take_output(self), "8\n");
            runs++;
        } else {
            assert_int_equal(status, TH_NO_MEMORY);
            assert_true(!has_kept || global_of(th_prog_instance(&self->prog), "kept") == 7);
            refusals += has_kept;
        }
    }
    assert_true(refusals > 0 && runs > 0);
}

static void a_handle_follows_its_function_and_holds_its_signature(void **state) {
    workshop *self = *state;
    th_instance *instance = start_session(self, ROOMY);
    assert_ok(run_unit(self, "function f() begin end"));
    assert_ok(run_unit(self, "function f(n) begin return n end"));
    int32_t handle = th_instance_find(instance, "f");
    assert_ok(run_unit(self, "function f(n) begin return 2 * n end"));
    assert_fails(run_unit(self, "function f() begin end"), self->prog.error, TH_CONTEXT_ERROR,
                 "'f' must keep its signature, since the firmware has a handle to it");
    assert_ok(compile_unit(self, "function f(n) begin end function f(n) begin return 9 end"));
    th_prog_cancel(&self->prog);
    assert_ok(th_instance_call(instance, handle, (th_argument[]){th_integer(4)}, 1));
    assert_int_equal(th_instance_result(instance), 8);
}

// The image's code cannot change, so the rows that it names must keep their numbers.
static void a_function_of_a_module_can_be_replaced(void **state) {
    workshop *self = *state;
    build_image(self, "prog function f(n) integer v[2]. const T[] = {1}. begin return T[0] end\n"
                      "integer row[] := {3, 4}. const U[] = {50}.\n"
                      "function g(n) begin return f(n) + row[n] + U[0] end begin end");
    th_instance *instance = start_session(self, ROOMY);
    assert_ok(th_prog_load(&self->prog, self->image.bytes, self->image.length));
    assert_int_equal(result_of(instance, "g", 1), 55);
    assert_ok(th_prog_run(&self->prog));
    for (int32_t round = 1; round <= 3; round++) {
        assert_ok(run_unit(self, text_format(&self->memory,
                                             "function f(n) const T[] = {0, %d}. begin return "
                                             "T[n] end",
                                             (int)round * 100)));
        assert_int_equal(result_of(instance, "g", 1), round * 100 + 54);
    }
    assert_int_equal(instance->module.array_count, 5);
}

static void assert_no_unit_starts(workshop *self) {
    th_prog *prog = &self->prog;
    assert_fails(run_unit(self, "total := 0"), prog->error, TH_BUSY,
                 "busy: a run is in progress or paused");
    assert_int_equal(th_prog_run(prog), TH_BUSY);
    assert_int_equal(th_prog_load(prog, self->image.bytes, self->image.length), TH_BUSY);
    th_prog_cancel(prog);
    th_prog_forget(prog);
}

static const char *meddle(th_call *call) {
    workshop *self = call->context;
    assert_ptr_equal(call->machine, &self->prog.machine);
    assert_no_unit_starts(self);
    assert_int_equal(th_prog_resume(&self->prog), TH_BUSY);
    call->result = 1;
    return NULL;
}

static void no_unit_starts_inside_a_built_in_or_a_pause(void **state) {
    workshop *self = *state;
    self->hardware.builtins = &(th_builtin){"meddle", 0, meddle};
    self->hardware.builtin_count = 1;
    build_image(self, "prog begin end");
    th_instance *instance = start_session(self, ROOMY);
    assert_ok(run_unit(self, adder));
    assert_ok(th_instance_set_budget(instance, 2));
    th_status status = run_unit(self, "while total < 5 do add(meddle()) endwhile; write total");
    int pauses = 0;
    for (; status == TH_PAUSED; status = th_prog_resume(&self->prog), pauses++) {
        assert_no_unit_starts(self);
    }
    assert_true(status == TH_OK && self->prog.error.status == TH_OK && pauses == 5);
    assert_string_equal(take_output(self), "5\n");

    assert_int_equal(run_unit(self, "while 1 do endwhile"), TH_PAUSED);
    assert_ok(th_instance_abandon(instance));
    assert_ok(run_unit(self, "function f(n) begin return meddle() + n end"));
    assert_int_equal(result_of(instance, "f", 1), 2);
}

static void without_a_reader_the_input_is_at_its_end(void **state) {
    workshop *self = *state;
    start_session(self, ROOMY);
    assert_fails(run_unit(self, "integer i; write getc(); read i"), self->prog.error, TH_RUN_ERROR,
                 "end of input");
    assert_string_equal(take_output(self), "-1\n");
}

static void calls_out_of_turn_are_errors(void **state) {
    static const char no_unit[] = "no unit is open: call th_prog_begin";
    workshop *self = *state;
    th_prog *prog = &self->prog;
    start_session(self, ROOMY);
    assert_fails(th_prog_feed(prog, "1", 1), prog->error, TH_BAD_CALL, no_unit);
    assert_fails(th_prog_finish(prog), prog->error, TH_BAD_CALL, no_unit);
    assert_ok(run_unit(self, "integer kept; kept := 7"));
    assert_fails(th_prog_run(prog), prog->error, TH_BAD_CALL, no_unit);
    assert_fails(th_prog_resume(prog), prog->error, TH_BAD_CALL, "no run is paused");

    th_prog_begin(prog, TH_UNIT_STACK_CODE);
    assert_fails(th_prog_feed(prog, "write 1;", 8), prog->error, TH_BAD_CALL,
                 "a unit of stack code takes its lines from th_sm_read_line");
    assert_int_equal(th_prog_run(prog), TH_BAD_CALL);
    th_prog_begin(prog, TH_UNIT_PROMPT);
    assert_fails(th_sm_read_line(&prog->machine, "halt 0", 6, 1, &prog->error), prog->error,
                 TH_BAD_CALL, "no unit of stack code is open");
    assert_ok(run_unit(self, "kept"));
    assert_string_equal(take_output(self), "7\n");
}

static void misuse(workshop *self, uint32_t choice) {
    static const char *const texts[] = {
        "integer x; ", "kept := kept; ",       "function f() begin ", "end ",
        "( ",          "while 1 do endwhile; "};
    th_prog *prog = &self->prog;
    th_instance *instance = th_prog_instance(prog);
    if (choice < COUNT_OF(texts)) {
        th_prog_feed(prog, texts[choice], strlen(texts[choice]));
        return;
    }
    switch (choice - COUNT_OF(texts)) {
    case 0:
        th_prog_begin(prog, TH_UNIT_STACK_CODE);
        break;
    case 1:
        th_sm_read_line(&prog->machine, "halt 0", 6, 1, &prog->error);
        break;
    case 2:
        th_prog_finish(prog);
        break;
    case 3:
        th_prog_run(prog);
        break;
    case 4:
        th_prog_resume(prog);
        break;
    case 5:
        th_prog_cancel(prog);
        break;
    case 6:
        th_prog_is_complete(prog);
        th_instance_abandon(instance);
        break;
    case 7:
        th_instance_run(instance);
        break;
    case 8:
        th_instance_call(instance, th_instance_find(instance, "f"), NULL, 0);
        break;
    default:
        th_prog_begin(prog, TH_UNIT_PROMPT);
    }
}

static void calls_in_any_order_lose_nothing(void **state) {
    workshop *self = *state;
    for (uint64_t round = 0, seed = 1; round < 1500; round++) {
        th_instance *instance = start_session(self, 6000);
        assert_ok(run_unit(self, "integer kept; kept := 7"));
        assert_ok(th_instance_set_budget(instance, 5));
        for (int turn = 0; turn < 40; turn++) {
            misuse(self, random_below(&seed, 17));
        }
        th_instance_abandon(instance);
        assert_ok(run_unit(self, "kept"));
        assert_string_equal(take_output(self), "7\n");
    }
}

static void a_late_interrupt_stops_the_next_run_unless_it_is_cleared(void **state) {
    workshop *self = *state;
    start_session(self, ROOMY);
    th_prog_interrupt(&self->prog);
    assert_fails(run_unit(self, "while 1 do endwhile"), self->prog.error, TH_INTERRUPTED,
                 "interrupted");
    assert_ok(run_unit(self, "write 1"));
    th_prog_interrupt(&self->prog);
    th_prog_clear_interrupt(&self->prog);
    assert_ok(run_unit(self, "write 2"));
    assert_string_equal(take_output(self), "1\n2\n");
}

// The ticks also fall where the engine's code is being made, or overwritten.
static void interrupt_it(th_instance *instance) {
    th_machine_interrupt(instance->machine);
}

static void interrupts_at_random_moments_end_every_endless_run(void **state) {
    workshop *self = *state;
    th_instance *instance = start_session(self, ROOMY);
    assert_ok(run_unit(self, adder));
    on_random_ticks(interrupt_it, instance);
    for (uint32_t round = 0; round < 400; round++) {
        assert_ok(compile_unit(
            self,
            text_format(&self->memory, "function f%u() begin while 1 do add(0) endwhile end f%u()",
                        round, round / 2)));
        th_prog_clear_interrupt(&self->prog);
        assert_int_equal(th_prog_run(&self->prog), TH_INTERRUPTED);
    }
    on_random_ticks(NULL, NULL);
    assert_int_equal(result_of(instance, "add", 3), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(c_calls_a_unit_before_and_after_it_runs),
        UNDER_EACH_ENGINE(a_slide_between_units_leaves_an_empty_main_block),
        UNDER_EACH_ENGINE(handles_last_while_units_come_fail_and_go),
        UNDER_EACH_ENGINE(a_module_replaces_the_names_and_can_be_added_to),
        UNDER_EACH_ENGINE(a_module_runs_in_an_arena_of_any_size_or_loses_nothing),
        UNDER_EACH_ENGINE(a_handle_follows_its_function_and_holds_its_signature),
        UNDER_EACH_ENGINE(a_function_of_a_module_can_be_replaced),
        UNDER_EACH_ENGINE(no_unit_starts_inside_a_built_in_or_a_pause),
        UNDER_EACH_ENGINE(without_a_reader_the_input_is_at_its_end),
        UNDER_EACH_ENGINE(calls_out_of_turn_are_errors),
        UNDER_EACH_ENGINE(calls_in_any_order_lose_nothing),
        UNDER_EACH_ENGINE(a_late_interrupt_stops_the_next_run_unless_it_is_cleared),
        UNDER_EACH_ENGINE(interrupts_at_random_moments_end_every_endless_run),
    };
    return cmocka_run_group_tests_name("session", tests, NULL, NULL);
}
