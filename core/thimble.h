// Thimble for firmware that runs scripts: load a module once, then call into it.
//
// `thimble build script.prog --format c` makes the module on a host. It stays in flash. All that
// changes is in memory that you own, so there is no heap, and instances share nothing but modules.
//
//     static th_instance script;
//     static char memory[1024];
//
//     th_instance_init(&script, &(th_instance_config){.module = image, .module_size = size,
//                                                     .memory = memory,
//                                                     .memory_size = sizeof memory});
//     th_instance_run(&script); // the main block
//
// Look a function up once, and call it as often as you like:
//
//     int32_t on_sample = th_instance_find(&script, "on_sample");
//     th_argument arguments[] = {th_integer(channel), th_real(volts)};
//     if (th_instance_call(&script, on_sample, arguments, 2) == TH_OK) {
//         use(th_instance_result(&script));
//     } else {
//         report(script.error.place.line, script.error.message);
//     }
//
// With a budget, a script cannot hold your loop up:
//
//     th_instance_set_budget(&script, 100);
//     for (th_status status = th_instance_run(&script); status == TH_PAUSED;
//          status = th_instance_resume(&script)) {
//         feed_the_watchdog();
//     }
//
// runtime/load.h explains each field of the config, and runtime/calls.h each of these functions.
// docs/embedding-prog.md has the rest.
#ifndef THIMBLE_H
#define THIMBLE_H

#include "base/version.h"
#include "lang/prog.h" // for firmware that also compiles; nothing of it is linked unless it is used
#include "library/events.h"
#include "library/library.h"
#include "runtime/arguments.h"
#include "runtime/calls.h"
#include "runtime/devices.h"
#include "runtime/engines.h"
#include "runtime/load.h"
#include "runtime/parameters.h"
#include "thumb/engine.h"
#include "vm/threaded.h"

// Checks the module, finds its imports, verifies its code and has the engine get ready. The globals
// start at 0. The th_instance must not move afterwards. After an error, `error` has the cause, and
// every call gives the same error.
//
// It is inline so that a config that names an engine or a library does not link the defaults.
__attribute__((always_inline)) static inline th_status
th_instance_init(th_instance *instance, const th_instance_config *config) {
    return th_instance_load(instance, config,
                            config->engine != NULL ? config->engine : th_direct_engine(),
                            config->library != NULL ? config->library : th_standard_library);
}

#endif
