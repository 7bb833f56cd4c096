// Plays an instruction cache, which QEMU lacks: a copy of the engine's memory that only sync_code
// brings up to date. Whenever the script is about to run on, its code must be the same in both.
#include <string.h>

#include "bare.h"
#include "runtime/engine.h"

enum { MEMORY_SIZE = 5000, TICK = 300, PAUSES = 20 };

static _Alignas(8) char memory[MEMORY_SIZE];
static char cache[MEMORY_SIZE];
static th_instance script;
static const char *code; // where the first call said that it starts
static unsigned checks;
static unsigned stale;
static unsigned syncs;

static void sync_code(void *context, const void *start, size_t size) {
    code = code != NULL ? code : start;
    syncs++;
    memcpy((char *)context + ((const char *)start - memory), start, size);
}

static void check(void) {
    checks++;
    stale +=
        code == NULL || memcmp(code, cache + (code - memory), th_instance_code_size(&script)) != 0;
}

static const char *call_check(th_call *call) {
    (void)call;
    check();
    return NULL;
}

void bare_tick(void) {
    bare_set_ticks(0);
    th_instance_pause(&script);
    check();
}

static bool run_with_pauses(void) {
    check();
    bare_set_ticks(TICK);
    th_status status = th_instance_run(&script);
    for (int pauses = 0; status == TH_PAUSED && pauses < PAUSES; pauses++) {
        bare_set_ticks(TICK);
        status = th_instance_resume(&script);
    }
    bare_set_ticks(0);
    bool is_right = status == TH_PAUSED && th_instance_abandon(&script) == TH_OK;
    check();
    return is_right;
}

// As a session does, it has the engine add to its code: here, the main block again.
static bool remake_main_block(void) {
    char *last = (char *)code + th_instance_code_size(&script) - 1;
    *last = cache[last - memory] = (char)~*last;
    return script.engine->prepare(&script, false);
}

void bare_main(void) {
    static const th_builtin builtins[] = {{"millis", 0, call_check}}; // hides the standard one
    static const th_hardware hardware = {
        .context = cache, .builtins = builtins, .builtin_count = 1, .sync_code = sync_code};
    th_instance_config config = {.module = bare_modules.words,
                                 .module_size = bare_modules.size,
                                 .memory = memory,
                                 .memory_size = sizeof memory,
                                 .engine = th_native_engine(),
                                 .hardware = &hardware};
    bool has_run = th_instance_init(&script, &config) == TH_OK && run_with_pauses() &&
                   remake_main_block() && run_with_pauses() &&
                   th_instance_set_budget(&script, 1000) == TH_OK && run_with_pauses();
    th_print(&bare_output, "%u %u %u %u\n", has_run, stale, checks, syncs);
}
