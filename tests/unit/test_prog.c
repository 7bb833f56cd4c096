// Prog through its C API.
#include <signal.h>
#include <string.h>
#include <sys/time.h>

#include "base/crc.h"
#include "support/text.h"
#include "thimble.h"
#include "unit.h"

static const char program[] =
    "prog const N = 2 * 3 or 0. integer i, row[N + 4]. byte b.\n"
    "function sum(n) integer own[2]. begin own[1] := n; // \xC3\xA9\n"
    "  if n > 0 and 1 then return sum(n - 1) + own[1]; elsif n < 0 then return 100000000; endif\n"
    "end begin for i := 0 to 4 step 2 do row[i] := sum(i * 30); if i = 9 then break endif endfor;\n"
    "b := -1; write \"row \", row[4], \" \", b; write ((((i / (row[0]))))) end";

typedef struct {
    th_prog prog;
    pool memory;
    text_buffer output;
} instance;

static void collect(void *context, const char *bytes, size_t length) {
    text_add(&((instance *)context)->output, bytes, length);
}

static int no_input(void *context, bool for_number) {
    (void)context;
    (void)for_number;
    return -1;
}

static void start(instance *self, size_t arena_size, const th_hardware *hardware) {
    enum { RESERVED = 64 };
    self->memory = (pool){0};
    self->output = text_new(&self->memory);
    size_t size = arena_size + RESERVED + RESERVED;
    th_prog_config config = {.memory = pool_take(&self->memory, size, 1),
                             .memory_size = size,
                             .token_size = RESERVED,
                             .stack_size = RESERVED,
                             .io = {{collect, self}, no_input},
                             .hardware = hardware};
    assert_int_equal(th_prog_init(&self->prog, &config), TH_OK);
    self->prog.machine.is_quiet = true;
}

static th_status finish_and_run(instance *self) {
    self->output = text_new(&self->memory);
    th_status status = th_prog_finish(&self->prog);
    return status == TH_OK ? th_prog_run(&self->prog) : status;
}

static th_status run(instance *self, const char *text) {
    th_prog_begin(&self->prog, TH_UNIT_PROMPT);
    th_prog_feed(&self->prog, text, strlen(text));
    return finish_and_run(self);
}

static void assert_program_ran(const instance *self) {
    assert_string_equal(self->output.bytes, "row 7260 255\n");
    assert_string_equal(self->prog.error.message, "division by zero");
    assert_int_equal(self->prog.error.place.line, 5);
}

static void two_instances_take_a_program_in_turns_in_any_split(void **state) {
    (void)state;
    for (size_t piece = 1; piece < 40; piece++) {
        instance both[2];
        for (int i = 0; i < 2; i++) {
            start(&both[i], 12000, NULL);
            th_prog_begin(&both[i].prog, TH_UNIT_PROGRAM);
        }
        for (size_t done = 0; done < sizeof program - 1; done += piece) {
            size_t left = sizeof program - 1 - done;
            for (int i = 0; i < 2; i++) {
                th_prog_feed(&both[i].prog, program + done, left < piece ? left : piece);
            }
        }
        for (int i = 0; i < 2; i++) {
            assert_int_equal(finish_and_run(&both[i]), TH_RUN_ERROR);
            assert_program_ran(&both[i]);
            pool_free(&both[i].memory);
        }
    }
}

// So the arena fills at every step of compiling, loading and running in turn.
static void an_arena_of_any_size_runs_the_program_or_loses_nothing(void **state) {
    (void)state;
    int outcomes[3] = {0};
    for (size_t size = 0; size < 10000; size += size < 3000 ? 4 : 100) {
        instance self;
        start(&self, size, NULL);
        bool has_kept = run(&self, "integer kept; kept := 7") == TH_OK;
        size_t used = th_arena_used(&self.prog.machine.arena);
        if (run(&self, program) == TH_NO_MEMORY) {
            outcomes[0]++;
            assert_int_equal(th_arena_used(&self.prog.machine.arena), used);
            assert_int_equal(run(&self, "kept") == TH_OK, has_kept);
            assert_string_equal(self.output.bytes, has_kept ? "7\n" : "");
        } else if (strcmp(self.prog.error.message, "stack overflow") == 0) {
            outcomes[1]++;
        } else {
            outcomes[2]++;
            assert_program_ran(&self);
        }
        th_prog_forget(&self.prog);
        assert_int_equal(th_arena_used(&self.prog.machine.arena), 0);
        pool_free(&self.memory);
    }
    assert_true(outcomes[0] > 0 && outcomes[1] > 0 && outcomes[2] > 0);
}

static const char *weigh(th_call *call) {
    call->result = call->arguments[0] * 100 + call->arguments[1] * 10 + call->arguments[2] +
                   *(int *)call->context;
    return call->arguments[0] < 0 ? "too light" : NULL;
}

static void firmware_adds_built_ins_and_hides_standard_ones(void **state) {
    (void)state;
    static const th_builtin added[] = {{"weigh", 3, weigh}, {"min", 3, weigh}};
    th_hardware hardware = {.context = &(int){1000}, .builtins = added, .builtin_count = 2};
    instance self;
    start(&self, 4000, &hardware);
    assert_int_equal(run(&self, "weigh(1, 2, 3) + 0; min(4, 5, 6) + 0; weigh(-1, 0, 0)"),
                     TH_RUN_ERROR);
    assert_string_equal(self.output.bytes, "1123\n1456\n");
    assert_string_equal(self.prog.error.message, "too light");
    pool_free(&self.memory);
}

static instance damaged;

static void interrupt(int signal_number) {
    (void)signal_number;
    th_instance_interrupt(th_prog_instance(&damaged.prog));
}

static void set_timer(long micros) {
    setitimer(ITIMER_REAL, &(struct itimerval){{0, micros}, {0, micros}}, NULL);
}

// The kept code holds the function, and the main part the commands.
static uint32_t crc_of_code(const th_module *module) {
    const th_part *kept = &module->parts[TH_PART_KEPT];
    const th_part *main_part = &module->parts[TH_PART_MAIN];
    return th_crc32(th_crc32(0, kept->code, kept->code_size), main_part->code,
                    main_part->code_size);
}

// Damages good code at random. Whatever the verifier lets through must stay in its memory, which
// the sanitizers watch, and leave its own code as it was. A timer ends the endless loops.
static void verified_code_cannot_leave_its_arena(void **state) {
    (void)state;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = interrupt, .sa_flags = SA_RESTART}, NULL);
    set_timer(2000);
    start(&damaged, 12000, NULL);
    uint64_t seed = 3;
    int ran = 0;
    for (int round = 0; round < 6000; round++) {
        th_prog_begin(&damaged.prog, TH_UNIT_PROGRAM);
        th_prog_feed(&damaged.prog, program, sizeof program - 1);
        assert_int_equal(th_prog_finish(&damaged.prog), TH_OK);
        th_machine *machine = &damaged.prog.machine;
        const th_module *module = &th_prog_instance(&damaged.prog)->module;
        for (uint32_t changes = 1 + random_below(&seed, 2); changes > 0; changes--) {
            const th_part *part = &module->parts[TH_PART_KEPT + random_below(&seed, 2)];
            uint8_t *changed = (uint8_t *)&part->code[random_below(&seed, part->code_size)];
            *changed = (uint8_t)(round % 2 == 0 ? *changed ^ 1U << random_below(&seed, 3)
                                                : random_below(&seed, TH_FORMS_KNOWN));
        }
        uint32_t crc = crc_of_code(module);
        if (th_session_verify(machine, &damaged.prog.error) == TH_OK) {
            th_machine_set_engine(machine, round / 2 % 2 == 0 ? th_direct_engine() : NULL);
            th_instance_run(th_prog_instance(&damaged.prog));
            ran++;
        }
        assert_int_equal(crc_of_code(module), crc);
        th_prog_forget(&damaged.prog);
    }
    set_timer(0);
    assert_in_range(ran, 1000, 5000);
    pool_free(&damaged.memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_instances_take_a_program_in_turns_in_any_split),
        cmocka_unit_test(an_arena_of_any_size_runs_the_program_or_loses_nothing),
        cmocka_unit_test(firmware_adds_built_ins_and_hides_standard_ones),
        cmocka_unit_test(verified_code_cannot_leave_its_arena),
    };
    return cmocka_run_group_tests_name("prog", tests, NULL, NULL);
}
