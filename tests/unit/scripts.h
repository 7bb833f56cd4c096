// Scripts for the tests of thimble.h: as modules in players, and as text in sessions.
#ifndef TESTS_UNIT_SCRIPTS_H
#define TESTS_UNIT_SCRIPTS_H

#include "support/text.h"
#include "thimble.h"
#include "unit.h"

// What one test works with. Every block of `memory` has its exact size, so that the sanitizer sees
// an overrun.
typedef struct {
    pool memory;
    const th_engine *engine;
    th_hardware hardware; // its context is this struct
    text_buffer output;
    text_buffer image;
    th_instance player;
    th_prog prog;
} workshop;

int set_up_direct(void **state);
int set_up_threaded(void **state);
int tear_down(void **state);

// Two rows of a table of tests, whose state is a workshop.
#define UNDER_EACH_ENGINE(test)                                                                    \
    {#test " (direct)", test, set_up_direct, tear_down, NULL}, {                                   \
#test " (threaded)", test, set_up_threaded, tear_down, NULL                                \
    }

enum { ROOMY = 1 << 16 };

// Compiles a program to `image`, against the built-ins of `hardware`.
void build_image(workshop *self, const char *text);

// For `image`, with new memory.
th_instance_config player_config(workshop *self, size_t memory_size);

// Builds the program, and loads it into `player`.
th_instance *start_player(workshop *self, const char *text);

// Starts `prog` with no input, and gives its instance.
th_instance *start_session(workshop *self, size_t arena_size);
th_status compile_unit(workshop *self, const char *text);
th_status run_unit(workshop *self, const char *text);

// What has been printed since it was last asked for.
const char *take_output(workshop *self);

// These fail the test on any status but TH_OK.
int32_t result_of(th_instance *instance, const char *function, int32_t argument);
int32_t global_of(th_instance *instance, const char *name);

// Runs `tick` in a signal handler, at short and varying intervals, until it is null.
void on_random_ticks(void (*tick)(th_instance *instance), th_instance *instance);

#define assert_ok(call) assert_int_equal(call, TH_OK)
#define assert_fails(call, error, wanted_status, wanted_message)                                   \
    do {                                                                                           \
        assert_int_equal(call, wanted_status);                                                     \
        assert_int_equal((error).status, wanted_status);                                           \
        assert_string_equal((error).message, wanted_message);                                      \
    } while (0)

#endif
