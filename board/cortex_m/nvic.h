// Interrupts by number. The NVIC has a bit for each, 32 to a register.
#ifndef BOARD_NVIC_H
#define BOARD_NVIC_H

#include "cortex_m/cortex_m.h"

static inline void nvic_enable(unsigned irq) {
    (&NVIC_ENABLE)[irq / 32] = 1U << irq % 32;
}

static inline void nvic_disable(unsigned irq) {
    (&NVIC_DISABLE)[irq / 32] = 1U << irq % 32;
}

static inline void nvic_set_pending(unsigned irq) {
    (&NVIC_SET_PENDING)[irq / 32] = 1U << irq % 32;
}

// Emits no instruction. An image that has this code gets the vectors of interrupts 32 to 127.
static inline void nvic_needs_more_vectors(void) {
    __asm__ volatile(".reloc ., R_ARM_NONE, startup_more_vectors");
}

#endif
