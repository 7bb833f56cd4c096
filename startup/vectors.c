#include "board.h"
#include "cortex_m/cortex_m.h"
#include "startup.h"

enum { FIRST_IRQ_EXCEPTION = 16 };

static void on_interrupt(void) {
    board_interrupt(active_exception() - FIRST_IRQ_EXCEPTION);
}

#define FOUR(handler) handler, handler, handler, handler
#define SIXTEEN(handler) FOUR(handler), FOUR(handler), FOUR(handler), FOUR(handler)
#define THIRTY_TWO(handler) SIXTEEN(handler), SIXTEEN(handler)

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void);
    void (*exceptions[13])(void); // NMI to PendSV: none is expected
    void (*systick)(void);
    void (*interrupts[32])(void);
} vectors = {
    .stack = linker_stack_top,
    .reset = startup_reset,
    .exceptions = {FOUR(startup_fault), FOUR(startup_fault), FOUR(startup_fault), startup_fault},
    .systick = on_interrupt,
    .interrupts = {THIRTY_TWO(on_interrupt)},
};

// Interrupts 32 to 127. They are linked only if something names them, as a board's map can with
// EXTERN(startup_more_vectors).
__attribute__((section(".more_vectors"), used)) void (*const startup_more_vectors[96])(void) = {
    THIRTY_TWO(on_interrupt), THIRTY_TWO(on_interrupt), THIRTY_TWO(on_interrupt)};
