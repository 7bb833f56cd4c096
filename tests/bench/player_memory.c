// Finds the least memory in which a player loads and runs the script of 600 lines.
#include "harness.h"
#include "observer.h"
#include "player.h"
#include "startup.h"

BENCH_FILE(module, "lines_600.thm");

enum { AMPLE_MEMORY = 1 << 18, STEPS = 10, STACK_PAINT = 0x3C5AA5C3 };

static th_instance instance;
static observation seen;
static uint32_t deepest_stack;

// Whether the main block runs to its end. Notes how far the player takes the C stack.
static bool runs_in(size_t size, uint32_t budget) {
    th_io io = observe(&seen, "");
    volatile uint32_t *stack_pointer = NULL;
    __asm__ volatile("mov %0, sp" : "=r"(stack_pointer) : : "memory");
    volatile uint32_t *word = linker_stack_bottom;
    while (word != stack_pointer) {
        *word++ = STACK_PAINT;
    }
    th_status status = player.init(&instance, module, (uintptr_t)module_end - (uintptr_t)module,
                                   linker_arena_start, size, &io);
    status = status == TH_OK ? player.set_budget(&instance, budget) : status;
    status = status == TH_OK ? player.run(&instance) : status;
    while (status == TH_PAUSED) {
        status = player.resume(&instance);
    }
    for (word = linker_stack_bottom; *word == STACK_PAINT;) {
        word++;
    }
    uint32_t depth = (uintptr_t)stack_pointer - (uintptr_t)word;
    deepest_stack = depth > deepest_stack ? depth : deepest_stack;
    return status == TH_OK;
}

static void search(const char *name, uint32_t budget) {
    size_t too_little = 0;
    size_t enough = AMPLE_MEMORY;
    while (enough - too_little > 1) {
        size_t middle = (too_little + enough) / 2;
        *(runs_in(middle, budget) ? &enough : &too_little) = middle;
    }
    bench_require(runs_in(enough, budget), name, instance.error.message);
    bench_report(name, "memory", enough);
    bench_report(name, "result", (uint32_t)seen.result);
}

int main(void) {
    bench_init();
    search("plain", 0);
    search("budgeted", STEPS);
    bench_report("instance", "bytes", sizeof instance);
    bench_report("stack", "bytes", deepest_stack);
    return 0;
}
