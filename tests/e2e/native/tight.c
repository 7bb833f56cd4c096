// Loads each module into memories of every size, and runs it twice wherever it fits. Prints how
// many sizes were too small, how many gave the direct engine's result, and how many did not.
#include <string.h>

#include "bare.h"

enum { MOST_MEMORY = 9000, STEP = 12, GUARD_SIZE = 64, GUARD = 0x3C };

static th_instance script;

// The first global is the result.
static th_status run(const bare_module *module, const th_engine *engine, size_t size) {
    th_instance_config config = {.module = module->words,
                                 .module_size = module->size,
                                 .memory = bare_free_start,
                                 .memory_size = size,
                                 .engine = engine};
    th_status status = th_instance_init(&script, &config);
    for (int turn = 0; turn < 2 && status == TH_OK; turn++) {
        status = th_instance_run(&script);
    }
    return status;
}

static bool is_guard_whole(size_t size) {
    for (size_t i = 0; i < GUARD_SIZE; i++) {
        if (bare_free_start[size + i] != GUARD) {
            return false;
        }
    }
    return true;
}

void bare_tick(void) {
}

void bare_main(void) {
    for (const bare_module *module = &bare_modules; module->size != 0;
         module = bare_next_module(module)) {
        int32_t expected = run(module, NULL, MOST_MEMORY) == TH_OK ? script.variables[0] : 0;
        unsigned too_small = 0;
        unsigned right = 0;
        unsigned wrong = 0;
        for (size_t size = 0; size <= MOST_MEMORY; size += STEP) {
            memset(bare_free_start + size, GUARD, GUARD_SIZE);
            th_status status = run(module, th_native_engine(), size);
            bool is_right = status == TH_OK && script.variables[0] == expected;
            too_small += status == TH_NO_MEMORY;
            right += is_right;
            wrong += !is_guard_whole(size) || (!is_right && status != TH_NO_MEMORY);
        }
        th_print(&bare_output, "%u %u %u\n", too_small, right, wrong);
    }
}
