// The runner over a UART. It takes SysTick for itself, which QEMU gives even the micro:bit.
#include "board.h"
#include "cortex_m/cortex_m.h"
#include "runner.h"
#include "startup.h"

static char *module_end = linker_arena_start;

int platform_receive(void) {
    return board_receive();
}

void platform_write(void *context, const char *bytes, size_t length) {
    board_write(context, bytes, length);
}

void *platform_module_room(size_t size) {
    module_end = linker_arena_start + (size + 3) / 4 * 4;
    return linker_arena_start;
}

void *platform_memory(size_t *size) {
    size_t room = (uintptr_t)linker_arena_end - (uintptr_t)module_end;
    *size = *size < room ? *size : room;
    return module_end;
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
