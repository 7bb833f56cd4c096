#include "scripts.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#include "modules/writer.h"

static int set_up(void **state, const th_engine *engine) {
    workshop *self = *state = calloc(1, sizeof *self);
    if (self == NULL) {
        return -1;
    }
    self->engine = engine;
    self->hardware.context = self;
    self->output = text_new(&self->memory);
    return 0;
}

int set_up_direct(void **state) {
    return set_up(state, th_direct_engine());
}

int set_up_threaded(void **state) {
    return set_up(state, th_threaded_engine());
}

int tear_down(void **state) {
    workshop *self = *state;
    on_random_ticks(NULL, NULL);
    pool_free(&self->memory);
    free(self);
    return 0;
}

static void start_prog(workshop *self, th_prog *prog, size_t arena_size) {
    enum { RESERVED = 64 };
    size_t size = arena_size + RESERVED + RESERVED;
    assert_ok(th_prog_init(prog, &(th_prog_config){.memory = pool_take(&self->memory, size, 1),
                                                   .memory_size = size,
                                                   .token_size = RESERVED,
                                                   .stack_size = RESERVED,
                                                   .io = {{text_write, &self->output}, NULL},
                                                   .hardware = &self->hardware}));
    th_machine_set_engine(&prog->machine, self->engine);
    prog->machine.is_quiet = true;
}

void build_image(workshop *self, const char *text) {
    th_prog prog;
    start_prog(self, &prog, ROOMY);
    th_prog_begin(&prog, TH_UNIT_PROGRAM);
    th_prog_feed(&prog, text, strlen(text));
    if (th_prog_finish(&prog) != TH_OK) {
        fail_msg("%u:%u: %s", prog.error.place.line, prog.error.place.column, prog.error.message);
    }
    module_names names = module_names_of_symbols(&self->memory, &prog.machine.symbols);
    text_buffer *image = &self->image;
    assert_true(
        image_of_module(&self->memory, &th_prog_instance(&prog)->module, &names, false, image));
    image->bytes = pool_resize(&self->memory, image->bytes, image->length, 1);
}

th_instance_config player_config(workshop *self, size_t memory_size) {
    return (th_instance_config){
        .module = self->image.bytes,
        .module_size = self->image.length,
        .memory = memset(pool_take(&self->memory, memory_size, 1), 0xA5, memory_size),
        .memory_size = memory_size,
        .engine = self->engine,
        .io = {{text_write, &self->output}, NULL},
        .hardware = &self->hardware};
}

th_instance *start_player(workshop *self, const char *text) {
    build_image(self, text);
    th_instance_config config = player_config(self, ROOMY);
    assert_ok(th_instance_init(&self->player, &config));
    return &self->player;
}

th_instance *start_session(workshop *self, size_t arena_size) {
    start_prog(self, &self->prog, arena_size);
    return th_prog_instance(&self->prog);
}

th_status compile_unit(workshop *self, const char *text) {
    th_prog_begin(&self->prog, TH_UNIT_PROMPT);
    th_prog_feed(&self->prog, text, strlen(text));
    return th_prog_finish(&self->prog);
}

th_status run_unit(workshop *self, const char *text) {
    th_status status = compile_unit(self, text);
    return status == TH_OK ? th_prog_run(&self->prog) : status;
}

const char *take_output(workshop *self) {
    const char *printed = self->output.bytes;
    self->output = text_new(&self->memory);
    return printed;
}

int32_t result_of(th_instance *instance, const char *function, int32_t argument) {
    th_argument arguments[] = {th_integer(argument)};
    assert_ok(th_instance_call(instance, th_instance_find(instance, function), arguments, 1));
    return th_instance_result(instance);
}

int32_t global_of(th_instance *instance, const char *name) {
    th_argument value;
    assert_ok(th_instance_get(instance, name, &value));
    return value.value;
}

static void (*volatile ticker)(th_instance *instance);
static th_instance *volatile ticked;

static void set_alarm(long micros) {
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, micros}}, NULL);
}

static void on_alarm(int signal_number) {
    static uint64_t seed = 1;
    (void)signal_number;
    if (ticker != NULL) {
        ticker(ticked);
        set_alarm(20 + (long)random_below(&seed, 60));
    }
}

void on_random_ticks(void (*tick)(th_instance *instance), th_instance *instance) {
    ticker = NULL;
    ticked = instance;
    ticker = tick;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_flags = SA_RESTART}, NULL);
    set_alarm(tick != NULL);
}
