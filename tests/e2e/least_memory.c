// On a board: prints for each module the least memory in which its main block runs to its end, and
// then the least in which its function `deep`, if it has one, runs too.
#include "native/bare.h"

static th_instance script;

static bool runs_in(const bare_module *module, size_t size, bool calls) {
    th_instance_config config = {.module = module->words,
                                 .module_size = module->size,
                                 .memory = bare_free_start,
                                 .memory_size = size};
    if (th_instance_init(&script, &config) != TH_OK || th_instance_run(&script) != TH_OK) {
        return false;
    }
    int32_t deep = calls ? th_instance_find(&script, "deep") : -1;
    return deep < 0 || th_instance_call(&script, deep, NULL, 0) == TH_OK;
}

static unsigned least_memory(const bare_module *module, bool calls) {
    size_t size = 0;
    while (size < (size_t)(bare_free_end - bare_free_start) && !runs_in(module, size, calls)) {
        size++;
    }
    return size;
}

void bare_tick(void) {
}

void bare_main(void) {
    for (const bare_module *each = &bare_modules; each->size != 0; each = bare_next_module(each)) {
        th_print(&bare_output, "%u %u\n", least_memory(each, false), least_memory(each, true));
    }
}
