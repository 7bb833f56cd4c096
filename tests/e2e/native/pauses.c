// Runs each module in several ways, and prints what came of each: the direct engine's run, then
// native ones that are never paused, paused at every step, by a timer, and by their output. With an
// FPU, a threaded one follows. The timer and the output then change the FPU's registers and mode.
//
// A module's functions called f0, f1 and so on are then called from C. The main block runs again
// after each, as its code is what a stack that overflows would reach first.
#include <string.h>

#include "bare.h"

enum { MOST_ARGUMENTS = 40, MOST_MEMORY = 64 * 1024, SHORTEST_TICK = 7 };

typedef enum { DIRECT, NATIVE, STEPS, TIMER, OUTPUT, THREADED } way;

static th_instance script;
static th_argument arguments[MOST_ARGUMENTS];
static int32_t buffers[12];
static way present_way;
static uint32_t digest; // of the output, the results, the errors and the globals
static uint32_t pauses;
static bool has_overflowed;

static void add_number(uint32_t number) {
    digest = (digest ^ number) * 16777619U;
}

static void add_to_digest(const void *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        add_number(((const uint8_t *)bytes)[i]);
    }
}

static void take_output(void *context, const char *bytes, size_t length) {
    (void)context;
    add_to_digest(bytes, length);
    bare_disturb_fpu(digest);
    if (present_way == OUTPUT) {
        th_instance_pause(&script);
    }
}

void bare_tick(void) {
    bare_set_ticks(0);
    bare_disturb_fpu(pauses);
    th_instance_pause(&script);
}

// A tick that comes too soon pauses a run before it has moved, so they come ever later.
static void set_timer(void) {
    bare_set_ticks(present_way == TIMER || present_way == THREADED
                       ? SHORTEST_TICK + pauses % 61 + pauses / 16
                       : 0);
}

static void finish(th_status status) {
    for (; status == TH_PAUSED; status = th_instance_resume(&script)) {
        bare_disturb_fpu(++pauses);
        set_timer();
    }
    bare_set_ticks(0);
    add_number(status);
    if (status == TH_OK) {
        add_number((uint32_t)th_instance_result(&script));
    } else {
        add_number(script.error.place.line);
        add_to_digest(script.error.message, strlen(script.error.message));
        has_overflowed |= strcmp(script.error.message, "stack overflow") == 0;
    }
    add_to_digest(script.variables, script.module.needs.variables * sizeof(int32_t));
    add_to_digest(script.arrays, script.module.needs.array_bytes);
    add_to_digest(buffers, sizeof buffers);
}

// A function gets 3, 4 and so on for its numbers, and for each array the middle of `buffers`.
static size_t make_arguments(int32_t function) {
    th_signature signature = th_signature_of(&script.module, (uint32_t)function);
    size_t count = 0;
    for (uint32_t word = 0; word < signature.count; word++, count++) {
        arguments[count] = th_integer(3 + (int32_t)count);
        if (signature.parameters[word] == TH_LENGTH) {
            th_type item = th_item_type(signature.parameters[++word]);
            arguments[count] = th_items(item, false, &buffers[1], 4 + count);
        }
    }
    return count;
}

static void call_functions(void) {
    for (char name[] = "f0"; name[1] <= '9'; name[1]++) {
        int32_t function = th_instance_find(&script, name);
        if (function >= 0) {
            size_t count = make_arguments(function);
            set_timer();
            finish(th_instance_call(&script, function, arguments, count));
            finish(th_instance_run(&script));
        }
    }
}

static const th_engine *engine_of_way(void) {
    if (TH_FPU && present_way == THREADED) {
        return th_threaded_engine();
    }
    return present_way == DIRECT ? NULL : th_native_engine();
}

static void run(const bare_module *module) {
    char *memory = bare_free_start;
    size_t size = (size_t)(bare_free_end - memory);
    size = size < MOST_MEMORY ? size : MOST_MEMORY;
    memset(memory, 0xA5, size);
    th_instance_config config = {.module = module->words,
                                 .module_size = module->size,
                                 .memory = memory,
                                 .memory_size = size,
                                 .engine = engine_of_way(),
                                 .io = {{take_output, NULL}, NULL}};
    memset(buffers, 0x11, sizeof buffers);
    digest = pauses = 0;
    has_overflowed = false;
    if (th_instance_init(&script, &config) != TH_OK ||
        th_instance_set_budget(&script, present_way == STEPS) != TH_OK) {
        th_print(&bare_output, script.error.status == TH_NO_MEMORY ? "full:0 " : "refused:0 ");
        return;
    }
    set_timer();
    finish(th_instance_run(&script));
    call_functions();
    th_print(&bare_output, "%u:%u%s ", (unsigned)digest, (unsigned)pauses,
             has_overflowed ? ":overflow" : "");
}

void bare_main(void) {
    for (const bare_module *module = &bare_modules; module->size != 0;
         module = bare_next_module(module)) {
        for (present_way = DIRECT; present_way <= (TH_FPU ? THREADED : OUTPUT); present_way++) {
            run(module);
        }
        th_print(&bare_output, "\n");
    }
}
