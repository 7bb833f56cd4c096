// A player and nothing else, to weigh it. It lies above the images that time it, which take only
// this table's address, so the bytes that run are the bytes that are weighed.
#ifndef BENCH_PLAYER_H
#define BENCH_PLAYER_H

#include "thimble.h"

typedef struct {
    // th_instance_init, with this player's engine and library.
    th_status (*init)(th_instance *instance, const void *module, size_t module_size, void *memory,
                      size_t memory_size, const th_io *io);
    th_status (*run)(th_instance *instance);
    int32_t (*find)(const th_instance *instance, const char *name);
    th_status (*call)(th_instance *instance, int32_t function, const th_argument *arguments,
                      size_t count);
    th_status (*set_budget)(th_instance *instance, uint32_t steps);
    th_status (*resume)(th_instance *instance);
} player_entries;

extern const player_entries player;

#endif
