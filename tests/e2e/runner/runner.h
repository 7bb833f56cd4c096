// A test program that takes modules and commands as bytes, and runs them through thimble.h.
// module_runner.py speaks to it. Each platform has a `main`, and gives it these functions.
#ifndef TESTS_E2E_RUNNER_H
#define TESTS_E2E_RUNNER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/instance.h"

// Negative at the end of the input.
int platform_receive(void);
void platform_write(void *context, const char *bytes, size_t length);

// Each takes the place of the last one. A board may lower `size` to what it has.
void *platform_module_room(size_t size);
void *platform_memory(size_t *size);

// False if something has been written just outside that memory.
bool platform_is_unharmed(void);

// Calls runner_tick from an interrupt, once, after about that many instructions. 0 is never.
void platform_set_timer(uint32_t instructions);

void runner_tick(void);

// Until the input ends.
void runner_serve(void);

// small_engine.c
const th_engine *small_engine(void);

#endif
