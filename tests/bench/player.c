#include "player.h"

// The build names any engine but the default one.
#ifndef PLAYER_ENGINE
#define PLAYER_ENGINE NULL
#endif

#ifdef PLAYER_FOR_NUMBERS
static const th_family *const library[] = {&th_operator_builtins, &th_random_builtins,
                                           &th_time_builtins,     &th_stream_builtins,
                                           &th_pin_builtins,      NULL};
#else
static const th_family *const *const library = NULL;
#endif

static th_status init(th_instance *instance, const void *module, size_t module_size, void *memory,
                      size_t memory_size, const th_io *io) {
    return th_instance_init(instance, &(th_instance_config){.module = module,
                                                            .module_size = module_size,
                                                            .memory = memory,
                                                            .memory_size = memory_size,
                                                            .engine = PLAYER_ENGINE,
                                                            .io = *io,
                                                            .library = library});
}

const player_entries player = {init,
                               th_instance_run,
                               th_instance_find,
                               th_instance_call,
                               th_instance_set_budget,
                               th_instance_resume};
