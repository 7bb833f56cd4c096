#include "programs.h"

#include <string.h>

#include "module/verify.h"
#include "runtime/engine.h"
#include "vm/sm.h"

enum { TOKEN_SIZE = 256, STACK_SIZE = 256, MOST_OUTPUT = 1 << 16, ROOMY_ARENA = 1 << 16 };

static void collect(void *context, const char *bytes, size_t length) {
    fuzz_prog *self = context;
    if (self->output.length > MOST_OUTPUT) {
        th_instance_interrupt(self->instance);
    } else {
        text_add(&self->output, bytes, length);
    }
}

static int next_input(void *context, bool for_number) {
    (void)for_number;
    fuzz_prog *self = context;
    return *self->input != '\0' ? *self->input++ : -1;
}

static uint32_t read_clock(void *context) {
    return ((fuzz_prog *)context)->clock;
}

static void pass_time(void *context, uint32_t millis) {
    ((fuzz_prog *)context)->clock += millis * 1000;
}

fuzz_prog *fuzz_prog_new(pool *memory, size_t arena_size) {
    fuzz_prog *self = POOL_NEW(memory, fuzz_prog, 1);
    self->hardware = (th_hardware){
        .context = self, .millis = read_clock, .micros = read_clock, .wait = pass_time};
    self->instance = th_prog_instance(&self->prog);
    self->output = text_new(memory);
    self->input = "3 -2147483648 0x7F 1.5e3 x\n";
    size_t size = TOKEN_SIZE + STACK_SIZE + arena_size;
    FUZZ_CHECK(th_prog_init(&self->prog, &(th_prog_config){.memory = pool_take(memory, size, 1),
                                                           .memory_size = size,
                                                           .token_size = TOKEN_SIZE,
                                                           .stack_size = STACK_SIZE,
                                                           .io = {{collect, self}, next_input},
                                                           .hardware = &self->hardware}) == TH_OK);
    self->prog.machine.is_quiet = true;
    return self;
}

void fuzz_read_stack_code(fuzz_prog *self, const char *text, size_t length) {
    th_prog *prog = &self->prog;
    th_prog_begin(prog, TH_UNIT_STACK_CODE);
    const char *end = text + length;
    for (uint32_t number = 1; text < end && prog->error.status == TH_OK; number++) {
        const char *line_end = memchr(text, '\n', (size_t)(end - text));
        line_end = line_end != NULL ? line_end : end;
        th_sm_read_line(&prog->machine, text, (size_t)(line_end - text), number, &prog->error);
        text = line_end + (line_end != end);
    }
    th_prog_finish(prog);
}

static text_buffer listing_of(pool *memory, const th_module *module) {
    text_buffer text = text_new(memory);
    th_sm_printer printer = {
        th_indexed_listing(module, POOL_NEW(memory, uint32_t, th_listing_size(module))),
        .output = &(th_output){text_write, &text}};
    for (th_walk walk = {.module = module}; th_walk_on(&walk);) {
        th_sm_print_next(&printer, &walk);
    }
    return text;
}

text_buffer fuzz_listing_of(const fuzz_prog *self) {
    return listing_of(self->output.memory, &self->instance->module);
}

// A session forgets the initial values once its globals have them.
static text_buffer lasting_listing_of(const fuzz_prog *self) {
    th_module module = self->instance->module;
    module.initial_size = 0;
    return listing_of(self->output.memory, &module);
}

static void interrupt(void *instance) {
    th_instance_interrupt(instance);
}

bool fuzz_runs_to_its_end(fuzz_prog *self) {
    th_instance *instance = self->instance;
    fuzz_on_tick(interrupt, instance);
    th_status status = th_instance_run(instance);
    for (; status == TH_PAUSED; self->pauses++) {
        status = th_instance_resume(instance);
    }
    fuzz_on_tick(NULL, NULL);
    FUZZ_CHECK(status == instance->error.status);
    return self->output.length <= MOST_OUTPUT &&
           (status == TH_OK ||
            (status == TH_RUN_ERROR && strcmp(instance->error.message, th_stack_overflow) != 0));
}

bool fuzz_same_globals(const th_instance *one, const th_instance *other) {
    const th_needs *needs = &one->module.needs;
    return needs->variables == other->module.needs.variables &&
           needs->array_bytes == other->module.needs.array_bytes &&
           memcmp(one->variables, other->variables, needs->variables * sizeof(int32_t)) == 0 &&
           memcmp(one->arrays, other->arrays, needs->array_bytes) == 0;
}

void fuzz_check_strings(const th_instance *instance) {
    for (uint32_t row = 0; row < instance->module.array_count; row++) {
        const th_array_row *array = &instance->module.arrays[row];
        FUZZ_CHECK(!th_is_global_array(array) || th_header_bytes(array) == 0 ||
                   *(const uint32_t *)(instance->arrays + th_array_offset(array)) <= array->length);
    }
}

bool fuzz_same_error(const th_error *one, const th_error *other) {
    return one->status == other->status &&
           (one->status == TH_OK || one->status == TH_PAUSED ||
            (strcmp(one->message, other->message) == 0 && one->place.line == other->place.line));
}

void fuzz_check_verifier_agrees(fuzz_prog *self, bool is_first) {
    enum { ROOM = 512 + (TH_MAX_DEPTH + 1) * sizeof(uint32_t) };
    th_module module = self->instance->module;
    const th_needs *built = &self->instance->module.needs;
    const th_needs *found = &module.needs;
    th_error error;
    FUZZ_CHECK(th_verify(&module, (th_scratch){pool_take(self->output.memory, ROOM, 1), ROOM},
                         &error) == TH_OK);
    FUZZ_CHECK(built->array_bytes == found->array_bytes &&
               built->local_array_bytes == found->local_array_bytes);
    if (is_first) {
        FUZZ_CHECK(built->frame_values == found->frame_values && built->depth == found->depth &&
                   built->calls_forward == found->calls_forward);
    } else {
        FUZZ_CHECK(built->frame_values >= found->frame_values && built->depth >= found->depth &&
                   built->calls_forward >= found->calls_forward);
    }
}

// Null if it does not run to its end.
static fuzz_prog *run_twin(text_buffer listing, const th_engine *engine, uint32_t budget) {
    fuzz_prog *twin = fuzz_prog_new(listing.memory, ROOMY_ARENA);
    fuzz_read_stack_code(twin, listing.bytes, listing.length);
    th_machine_set_engine(&twin->prog.machine, engine);
    return th_instance_set_budget(twin->instance, budget) == TH_OK && fuzz_runs_to_its_end(twin)
               ? twin
               : NULL;
}

// `self` has run to its end. A listing has lines of its own, so only the twins share theirs.
static void check_twins(const fuzz_prog *self, text_buffer listing) {
    enum { TRACED, DIRECT, THREADED, DIRECT_BY_STEPS, THREADED_BY_STEPS };
    const fuzz_prog *twins[] = {
        run_twin(listing, th_tracing_engine(), 0), run_twin(listing, th_direct_engine(), 0),
        run_twin(listing, th_threaded_engine(), 0), run_twin(listing, th_direct_engine(), 1),
        run_twin(listing, th_threaded_engine(), 1)};
    th_error wanted = self->instance->error;
    wanted.place.line = 0;
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        if (twins[i] != NULL) {
            const th_instance *instance = twins[i]->instance;
            wanted.place = wanted.place.line == 0 ? instance->error.place : wanted.place;
            FUZZ_CHECK(fuzz_same_error(&wanted, &instance->error));
            FUZZ_CHECK(fuzz_same_globals(self->instance, instance));
            FUZZ_CHECK(i == TRACED || fuzz_same_text(self->output, twins[i]->output));
        }
    }
    FUZZ_CHECK(twins[DIRECT_BY_STEPS] == NULL || twins[THREADED_BY_STEPS] == NULL ||
               twins[DIRECT_BY_STEPS]->pauses == twins[THREADED_BY_STEPS]->pauses);
}

void fuzz_check_and_run(fuzz_prog *self) {
    th_prog *prog = &self->prog;
    if (prog->error.status != TH_OK) {
        FUZZ_CHECK(prog->error.message[0] != '\0');
        FUZZ_CHECK(prog->unit == TH_UNIT_STACK_CODE || prog->error.status != TH_BAD_CODE);
        return;
    }
    // A device trusts its own compiler, and does not verify what that wrote.
    fuzz_check_verifier_agrees(self, true);
    for (thumb_cpu cpu = 0; cpu < THUMB_CPU_COUNT; cpu++) {
        fuzz_check_thumb_code(self, cpu);
    }
    text_buffer listing = fuzz_listing_of(self);
    fuzz_prog *reread = fuzz_prog_new(self->output.memory, ROOMY_ARENA);
    fuzz_read_stack_code(reread, listing.bytes, listing.length);
    FUZZ_CHECK(reread->prog.error.status == TH_OK &&
               fuzz_same_text(listing, fuzz_listing_of(reread)));

    text_buffer lasting = lasting_listing_of(self);
    if (fuzz_runs_to_its_end(self)) {
        fuzz_check_strings(self->instance);
        check_twins(self, listing);
    }
    // The sanitizer cannot see inside the arena, but the code lies next to the data.
    FUZZ_CHECK(self->instance->error.status == TH_NO_MEMORY ||
               fuzz_same_text(lasting, lasting_listing_of(self)));
    th_prog_forget(prog);
    FUZZ_CHECK(th_arena_used(&prog->machine.arena) == 0);
}
