// The runner over a UART. It takes SysTick for itself, which QEMU gives even the micro:bit.
#include <string.h>

#include "board.h"
#include "cortex_m/cortex_m.h"
#include "runner.h"
#include "startup.h"

enum { GUARD = 'G', GUARD_SIZE = 64 };

static char *module_end = linker_arena_start;
static const char *guards[2]; // before the memory and after it

int platform_receive(void) {
    return board_receive();
}

void platform_write(void *context, const char *bytes, size_t length) {
    board_write(context, bytes, length);
}

void *platform_module_room(size_t size) {
    guards[0] = NULL;
    module_end = linker_arena_start + (size + 3) / 4 * 4;
    return linker_arena_start;
}

void *platform_memory(size_t *size) {
    char *memory = module_end + GUARD_SIZE;
    size_t room = (uintptr_t)linker_arena_end - (uintptr_t)memory - GUARD_SIZE;
    *size = *size < room ? *size : room;
    guards[0] = memset(module_end, GUARD, GUARD_SIZE);
    guards[1] = memset(memory + *size, GUARD, GUARD_SIZE);
    return memory;
}

bool platform_is_unharmed(void) {
    bool is_unharmed = true;
    for (size_t i = 0; guards[0] != NULL && i < GUARD_SIZE; i++) {
        is_unharmed &= guards[0][i] == GUARD && guards[1][i] == GUARD;
    }
    return is_unharmed;
}

// Under QEMU's -icount shift=6, an instruction takes about one tick.
void platform_set_timer(uint32_t instructions) {
    enum { ICSR_CLEAR_SYSTICK = 1 << 25 };
    uint32_t mask = mask_interrupts();
    SYSTICK_CONTROL = 0;
    SCB_ICSR = ICSR_CLEAR_SYSTICK;
    if (instructions != 0) {
        SYSTICK_RELOAD = instructions;
        SYSTICK_CURRENT = 0;
        SYSTICK_CONTROL = SYSTICK_ENABLE | SYSTICK_INTERRUPT | SYSTICK_PROCESSOR_CLOCK;
    }
    restore_interrupts(mask);
}

// NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker's --wrap gives these names
void __real_board_interrupt(int irq);
void __wrap_board_interrupt(int irq);

void __wrap_board_interrupt(int irq) {
    if (irq >= 0) {
        __real_board_interrupt(irq);
    } else {
        runner_tick();
    }
}
// NOLINTEND(*-reserved-identifier,cert-dcl*)

int main(void) {
    platform_set_timer(0);
    runner_serve();
    return 0;
}
