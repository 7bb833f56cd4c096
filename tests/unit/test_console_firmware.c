// The console beside its firmware: modules that run from flash, and calls, pauses and budgets on
// the console's instance.
#include <string.h>

#include "console/console.h"
#include "scripts.h"
#include "tables/image.h"

enum { PAGE_SIZE = 256, SLOT_SIZE = 4 * PAGE_SIZE, MOST_STEPS = 400, MEMORY_SIZE = 6000 };

#define BUSY "error: busy: the firmware has a call paused; try again after it\n"

typedef struct device device;

// The firmware acts from `wait`. Then the text is typed, and the console must answer so.
typedef struct {
    void (*act)(device *self);
    const char *typed;
    const char *answer; // without prompts; a final * stands for anything
} step;

struct device {
    workshop *shop;
    th_console console;
    step steps[MOST_STEPS];
    size_t step_count;
    size_t started;
    const char *untyped;
    text_buffer printed;
    uint32_t flash[2 * SLOT_SIZE / 4];
    uint32_t budget; // from the start
    int pauses;
};

static void add(device *self, void (*act)(device *self), const char *typed, const char *answer) {
    assert_true(self->step_count < MOST_STEPS);
    self->steps[self->step_count++] = (step){act, typed, answer};
}

static void ask(device *self, const char *typed, const char *answer) {
    add(self, NULL, typed, answer);
}

static void check_answer(device *self, const step *done) {
    text_buffer answer = text_new(&self->shop->memory);
    for (const char *line = self->printed.bytes, *end; (end = strchr(line, '\n')); line = end + 1) {
        if (end != line && !(end == line + 2 && line[1] == ' ')) {
            text_add(&answer, line, (size_t)(end + 1 - line));
        }
    }
    size_t length = strcspn(done->answer, "*");
    if (strncmp(answer.bytes, done->answer, length + (done->answer[length] == '\0')) != 0) {
        fail_msg("step %zu:\n%s\nprinted\n%s\nnot\n%s", self->started, done->typed, answer.bytes,
                 done->answer);
    }
}

static void wait_for_key(void *context, uint32_t millis) {
    device *self = context;
    while (millis == TH_FOREVER && *self->untyped == '\0' && self->started <= self->step_count) {
        if (self->started != 0) {
            check_answer(self, &self->steps[self->started - 1]);
        }
        self->printed = text_new(&self->shop->memory);
        if (self->started++ != self->step_count) {
            const step *next = &self->steps[self->started - 1];
            self->untyped = next->typed;
            if (next->act != NULL) {
                next->act(self);
            }
        }
    }
    if (millis == TH_FOREVER) {
        th_console_receive(&self->console, *self->untyped ? *self->untyped++ : TH_INPUT_CLOSED);
    }
}

static void send(void *context, char byte) {
    text_add_byte(&((device *)context)->printed, byte);
}

static bool runs_from(device *self, size_t start, size_t size) {
    size_t image_size = 0;
    const void *image = th_session_loaded_image(&self->console.prog.machine, &image_size);
    return (uintptr_t)image - ((uintptr_t)self->flash + start) < size;
}

static void erase_page(void *context, size_t offset) {
    device *self = context;
    assert_false(runs_from(self, offset / SLOT_SIZE * SLOT_SIZE, SLOT_SIZE));
    memset(&self->flash[offset / 4], 0xFF, PAGE_SIZE);
}

static void write_word(void *context, size_t offset, uint32_t word) {
    ((device *)context)->flash[offset / 4] &= word;
}

static const char *pause_once(th_call *call) {
    ((device *)call->context)->pauses++;
    th_instance_pause(call->instance);
    call->result = call->arguments[0];
    return NULL;
}

static device *new_device(void **state) {
    workshop *shop = *state;
    device *self = POOL_NEW(&shop->memory, device, 1);
    *self = (device){.shop = shop, .untyped = "", .printed = text_new(&shop->memory)};
    ask(self, ":echo off\r", "*");
    return self;
}

static th_instance *instance_of(device *self) {
    return th_prog_instance(&self->console.prog);
}

static void converse(device *self) {
    static const th_builtin builtins[] = {{"rest", 1, pause_once}, {"same(r)r", 1, pause_once}};
    th_hardware hardware = {.context = self,
                            .wait = wait_for_key,
                            .builtins = builtins,
                            .builtin_count = COUNT_OF(builtins)};
    th_console_config config = {
        .memory = pool_take(&self->shop->memory, MEMORY_SIZE, 1),
        .memory_size = MEMORY_SIZE,
        .line_size = 160,
        .input_size = 64,
        .stack_size = 64,
        .name = "test",
        .hardware = &hardware,
        .send = send,
        .flash = {self->flash, sizeof self->flash, PAGE_SIZE, erase_page, write_word, self},
        .is_hosted = true};
    assert_ok(th_console_init(&self->console, &config));
    self->console.prog.machine.is_quiet = true;
    th_machine_set_engine(&self->console.prog.machine, self->shop->engine);
    assert_ok(th_instance_set_budget(instance_of(self), self->budget));
    assert_int_equal(th_console_run(&self->console), TH_CONSOLE_QUIT);
    assert_int_equal(self->started, self->step_count + 1);
}

// Its texts lie in its code, so an engine that kept the old address would print rubbish.
static const char *program(device *self, int number) {
    return text_format(
        &self->shop->memory,
        "prog function who() begin write \"is \", %d end begin write \"ran \", %d end\r", number,
        number);
}

static const char *pasted(device *self, const char *text) {
    build_image(self->shop, text);
    return image_for_console(&self->shop->image, "module", TH_MODULE_VERSION).bytes;
}

static void is_in_flash(device *self) {
    assert_true(runs_from(self, 0, sizeof self->flash));
    assert_int_equal(th_buffer_size(&self->console.prog.machine.images), 0);
}

// What the console should hold. A program is its number, and 0 is none.
typedef struct {
    int last;
    int loaded;
    int saved;
    bool autorun;
} model;

enum { FIRST_MODULE = 1, FIRST_TEXT = 11, BROKEN = 20, KINDS = 3 };

static const char *run_last(device *self, model *state) {
    if (state->last == 0 || state->last == BROKEN) {
        return state->last == 0 ? "error: there is no program*" : "1:18: error: 'x' is undeclared*";
    }
    state->loaded = state->last;
    return text_format(&self->shop->memory, "ran %d\n", state->last);
}

static void add_restart(device *self, model *state) {
    state->last = state->autorun ? state->saved : 0;
    state->loaded = 0;
    const char *answer = state->autorun ? run_last(self, state) : "";
    ask(self, ":reset\r",
        text_format(&self->shop->memory, "Thimble %s on test. :help lists the commands.\n%s",
                    TH_VERSION, answer));
    ask(self, ":echo off\r", "*");
}

static void add_random_step(device *self, model *state, uint64_t *seed) {
    const char *blank = "error: the store is blank*";
    int kind = (int)random_below(seed, KINDS);
    switch (random_below(seed, 12)) {
    case 0:
    case 1:
        state->last = FIRST_MODULE + kind;
        ask(self, pasted(self, program(self, state->last)), run_last(self, state));
        break;
    case 2:
        state->last = FIRST_TEXT + kind;
        ask(self, program(self, state->last), run_last(self, state));
        break;
    case 3:
        state->last = BROKEN;
        ask(self, "prog begin write x end\r", run_last(self, state));
        break;
    case 4:
    case 5:
    case 6:
        ask(self, kind == 0 ? ":save force\r" : ":save\r",
            state->last != 0 ? "saved *" : "error: there is no program*");
        state->saved = state->last != 0 ? state->last : state->saved;
        if (state->last != 0 && state->last < FIRST_TEXT && state->loaded == state->last) {
            add(self, is_in_flash, "", "");
        }
        break;
    case 7:
        ask(self, ":load\r", state->saved != 0 ? "loaded *" : blank);
        state->last = state->saved != 0 ? state->saved : state->last;
        break;
    case 8:
        ask(self, ":run\r", run_last(self, state));
        break;
    case 9:
    case 10:
        state->autorun = state->saved != 0 && !state->autorun;
        ask(self, state->autorun ? ":autorun on\r" : ":autorun off\r",
            state->saved != 0 ? "autorun is *" : blank);
        break;
    default:
        if (kind == 0) {
            ask(self, ":new\r", "");
            state->last = state->loaded = 0;
        } else {
            add_restart(self, state);
        }
    }
}

static void no_slot_is_erased_under_a_module(void **state) {
    for (uint64_t round = 0, seed = 0; round < 20; round++) {
        device *self = new_device(state);
        model expected = {0};
        while (self->step_count + 4 < MOST_STEPS) {
            add_random_step(self, &expected, &seed);
            ask(self, "who();\r",
                expected.loaded != 0 ? text_format(&self->shop->memory, "is %d\n", expected.loaded)
                                     : "1:1: error: 'who' is undeclared*");
        }
        converse(self);
    }
}

// Of the second slot, where the module lies after two saves.
static void make_newer(device *self) {
    self->flash[SLOT_SIZE / 4 + 1] = TH_STORE_VERSION + 1;
}

static void damage(device *self) {
    self->flash[SLOT_SIZE / 4 + 2] ^= 1;
}

static void damage_both(device *self) {
    damage(self);
    self->flash[2] ^= 1;
}

static void make_newer_alone(device *self) {
    make_newer(self);
    self->flash[0] = UINT32_MAX;
}

static void a_module_leaves_a_slot_that_has_gone_bad(void **state) {
    void (*const spoilers[])(device *) = {make_newer, damage, damage_both, make_newer_alone};
    for (size_t i = 0; i < 2 * COUNT_OF(spoilers); i++) {
        device *self = new_device(state);
        ask(self, pasted(self, program(self, 1)), "ran 1\n");
        ask(self, ":save\r:save\r", "saved *");
        if (i % 2 != 0) {
            ask(self, "prog begin write x end\r", "1:18: error*");
        }
        add(self, spoilers[i / 2], ":save force\r", "saved *");
        ask(self, "who();\r:load\r", "is 1\nloaded *");
        converse(self);
    }
}

static void a_module_that_is_lost_after_load_is_not_run(void **state) {
    device *self = new_device(state);
    ask(self, pasted(self, program(self, 1)), "ran 1\n");
    ask(self, ":save\r:save\r:new\r:load\r", "saved *");
    add(self, damage_both, "", "");
    static const char *const commands[] = {":run\r", ":code\r", ":save\r"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        ask(self, commands[i], "error: the store has lost the module since :load\n");
    }
    converse(self);
}

static void a_save_is_refused_if_the_module_has_nowhere_to_go(void **state) {
    device *self = new_device(state);
    text_buffer text = text_new(&self->shop->memory);
    text_add_string(&text,
                    "prog byte most[4000]. function who() begin write 1 end begin if 0 then ");
    for (int i = 0; i < 20; i++) {
        text_add_string(&text, "write \"some thirty bytes of the module\";");
    }
    text_add_string(&text, "endif end");
    ask(self, pasted(self, text.bytes), "");
    ask(self, ":save\r", "saved *");
    ask(self, "byte rest_of_it[500]\rprog begin write x end\r", "1:18: error*");
    ask(self, ":save\r", "saved 23 bytes\n");
    const char *refusal = "error: out of memory: that would erase the loaded module, and the arena "
                          "has no room for a copy; :run or :new forgets the module\n";
    ask(self, ":save\r", refusal);
    ask(self, ":autorun on\r", refusal);
    ask(self, "who();\r:edit 1 prog begin write 2 end\r:run\r:save\r", "1\n2\nsaved 23 bytes\n");
    converse(self);
}

#define SLOW "integer n; function count(k) begin for n := 1 to k do endfor; return n end\r"

static void set_budget(device *self) {
    assert_ok(th_instance_set_budget(instance_of(self), 3));
}

static void has_first_settings(device *self) {
    assert_int_equal(instance_of(self)->budget, self->budget);
    assert_ptr_equal(th_machine_engine(&self->console.prog.machine), self->shop->engine);
}

static void the_users_runs_go_through_pauses_and_budgets(void **state) {
    for (uint32_t budget = 0; budget < 2; budget++) {
        device *self = new_device(state);
        self->budget = budget;
        ask(self, SLOW "rest(4) + rest(5)\r", "9\n");
        add(self, set_budget, "count(1000) + rest(0)\r", "1001\n");
        ask(self, "count(9) / rest(0)\r", "1: error: division by zero\n");
        ask(self, ":engine interpreter\r:engine direct\r:reset\r", "Thimble *");
        add(self, has_first_settings, "", "");
        converse(self);
        assert_int_equal(self->pauses, 4);
    }
}

static th_status call_count(device *self) {
    th_instance *instance = instance_of(self);
    return th_instance_call(instance, th_instance_find(instance, "count"),
                            (th_argument[]){th_integer(50)}, 1);
}

static void start_call(device *self) {
    set_budget(self);
    assert_int_equal(call_count(self), TH_PAUSED);
}

static th_status resume_to_end(device *self) {
    th_status status = TH_PAUSED;
    while (status == TH_PAUSED) {
        status = th_instance_resume(instance_of(self));
    }
    return status;
}

static void end_call(device *self) {
    assert_ok(resume_to_end(self));
    assert_int_equal(th_instance_result(instance_of(self)), 51);
}

static void call_is_interrupted(device *self) {
    assert_int_equal(resume_to_end(self), TH_INTERRUPTED);
}

static void call_is_gone(device *self) {
    assert_int_equal(resume_to_end(self), TH_BAD_CALL);
}

static void call_is_refused(device *self) {
    assert_int_equal(call_count(self), TH_BUSY);
}

static void typed_lines_wait_for_the_firmwares_call(void **state) {
    static const char *const lines[] = {"n := 7\r",    "prog begin end\r",
                                        ":new\r",      ":run\r",
                                        ":code\r",     ":save\r",
                                        ":load\r",     ":asm\r",
                                        ":edit 1 x\r", ":engine direct\r",
                                        ":parse 1\r",  ":autorun on\r",
                                        "wri\t\r",     "prog\rbegin\rwrite 1;\rend\r"};
    device *self = new_device(state);
    ask(self, program(self, 1), "ran 1\n");
    add(self, NULL, SLOW, "");
    add(self, start_call, ":mem\r", "arena: *");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        ask(self, lines[i], BUSY);
    }
    ask(self, pasted(self, program(self, 2)),
        "error: the pasted module came while the firmware had a call paused; nothing has "
        "changed\n");
    ask(self, "if 0 then\r", BUSY);
    add(self, end_call, "write 666;\rendif\r", "");
    ask(self, "n\rwho();\r:list\r", "51\nis 1\n  1  prog function who*");

    ask(self, "if 1 then\r", "");
    add(self, call_is_refused, "write 5 endif\r", "5\n");
    add(self, start_call, "\003", "^C\n");
    add(self, call_is_interrupted, "count(2)\r", "3\n");
    add(self, start_call, ":reset\r", "Thimble *");
    add(self, call_is_gone, ":echo off\r", "*");
    ask(self, "6 * 7\r", "42\n");
    converse(self);
}

static void call_reader(device *self) {
    assert_int_equal(result_of(instance_of(self), "key", 0), -1);
}

static void the_firmwares_call_takes_no_typed_input(void **state) {
    device *self = new_device(state);
    ask(self, "function key(x) begin return getc() end\r12", "");
    add(self, call_reader, "34\r", "1234\n");
    converse(self);
}

static void call_in_paste(device *self) {
    assert_ok(call_count(self));
}

static void a_call_in_the_middle_of_a_paste_spoils_neither(void **state) {
    device *self = new_device(state);
    const char *text = pasted(self, program(self, 1));
    ask(self, SLOW, "");
    ask(self, pool_copy_text(&self->shop->memory, text, 100), "");
    add(self, call_in_paste, text + 100, "ran 1\n");
    converse(self);
}

static void tab_leaves_a_built_ins_signature_out(void **state) {
    device *self = new_device(state);
    ask(self, ":echo on\r", "");
    ask(self, "write sa\t(1.5)\r", "write same(1.5)\n1.5\n");
    converse(self);
}

#define NESTING                                                                                    \
    "prog\rfunction down(n) integer i, t[2]. begin\rfor i := 1 to 2 do t[0] := rest(i) endfor;\r"  \
    "if n then return down(n - 1) endif;\rreturn 1 / n\rend\rbegin down(2) end\r"
#define NESTED_CALLS                                                                               \
    "in down, line 5\nin down, line 4\nin down, line 4\nin the main block, line 7\n"
#define AT_LOOP "stopped at line 3, in down\n  3  for i := 1 to 2 do t[0] := rest(i) endfor;\n"

static void a_budget_changes_no_stop_and_no_list_of_calls(void **state) {
    for (uint32_t budget = 0; budget < 4; budget++) {
        device *self = new_device(state);
        self->budget = budget;
        ask(self, NESTING ":where\r", "5: error: division by zero\n" NESTED_CALLS);
        ask(self, ":break 3\r:run\r", "breakpoint at line 3\n" AT_LOOP);
        ask(self, ":continue\rrest(i) + n\r", AT_LOOP "4\n");
        ask(self, "down(1)\r", "5: error: division by zero\n");
        ask(self, ":break off\r:next\r", "stopped at line 4, in down\n*");
        ask(self, ":step\rn\r", AT_LOOP "1\n");
        ask(self, ":continue\r:where\r", "5: error: division by zero\n" NESTED_CALLS);
        ask(self,
            "prog\rfunction down(n) integer small[1], large[460]. begin\rdown(n + 1)\rend\r"
            "begin down(0) end\r:where\r",
            "2: error: stack overflow\nin down, line 2\nin down, line 3\nin down, line 3\n"
            "in the main block, line 5\n");
        converse(self);
    }
}

static void resume_in_vain(device *self) {
    call_is_refused(self);
    assert_int_equal(th_instance_resume(instance_of(self)), TH_PAUSED);
}

static void the_firmwares_calls_never_stop(void **state) {
    device *self = new_device(state);
    ask(self, SLOW ":break 3\r", "breakpoint at line 3\n");
    add(self, call_in_paste, "count(7)\r", "stopped at line 3, in count\n*");
    add(self, resume_in_vain, "k\rn\r", "7\n51\n");
    ask(self, "\003", "^C\nthe stopped run is dropped\n");
    add(self, call_in_paste, "", "");
    converse(self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        UNDER_EACH_ENGINE(no_slot_is_erased_under_a_module),
        UNDER_EACH_ENGINE(a_module_leaves_a_slot_that_has_gone_bad),
        UNDER_EACH_ENGINE(a_module_that_is_lost_after_load_is_not_run),
        UNDER_EACH_ENGINE(a_save_is_refused_if_the_module_has_nowhere_to_go),
        UNDER_EACH_ENGINE(the_users_runs_go_through_pauses_and_budgets),
        UNDER_EACH_ENGINE(typed_lines_wait_for_the_firmwares_call),
        UNDER_EACH_ENGINE(the_firmwares_call_takes_no_typed_input),
        UNDER_EACH_ENGINE(a_call_in_the_middle_of_a_paste_spoils_neither),
        UNDER_EACH_ENGINE(tab_leaves_a_built_ins_signature_out),
        UNDER_EACH_ENGINE(a_budget_changes_no_stop_and_no_list_of_calls),
        UNDER_EACH_ENGINE(the_firmwares_calls_never_stop),
    };
    return cmocka_run_group_tests_name("console and firmware", tests, NULL, NULL);
}
