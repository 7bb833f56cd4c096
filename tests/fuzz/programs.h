// A Prog instance for the targets that run programs.
#ifndef TESTS_FUZZ_PROGRAMS_H
#define TESTS_FUZZ_PROGRAMS_H

#include "fuzz.h"
#include "phases/thumb_code.h"
#include "thimble.h"

typedef struct {
    th_prog prog;
    th_instance *instance; // the prog's, unless a target has one of its own
    th_hardware hardware;
    text_buffer output;
    const char *input;
    uint32_t clock;
    uint32_t pauses;
} fuzz_prog;

fuzz_prog *fuzz_prog_new(pool *memory, size_t arena_size);

void fuzz_read_stack_code(fuzz_prog *self, const char *text, size_t length);

// Runs the main block through all its pauses, and keeps the unit. Gives whether the run came to an
// end that does not depend on time or room. The instance's error has the status.
bool fuzz_runs_to_its_end(fuzz_prog *self);

bool fuzz_same_globals(const th_instance *one, const th_instance *other);

// No global string is longer than its capacity.
void fuzz_check_strings(const th_instance *instance);

// The same status, and after an error the same message and line.
bool fuzz_same_error(const th_error *one, const th_error *other);

// The verifier must take the finished unit, and find the needs that its builder worked out.
// Unless the unit is the first, those may be greater: they also cover the earlier main blocks.
void fuzz_check_verifier_agrees(fuzz_prog *self, bool is_first);

text_buffer fuzz_listing_of(const fuzz_prog *self);

// For a unit that has just been finished. Its stack code must read back as it prints, and must do
// the same under each engine, with a pause at every step or with none.
void fuzz_check_and_run(fuzz_prog *self);

// For verified code.
void fuzz_check_thumb_code(const fuzz_prog *self, thumb_cpu cpu);

#endif
