// The registers and instructions that every Cortex-M has.
#ifndef BOARD_CORTEX_M_H
#define BOARD_CORTEX_M_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))

#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)
#define SYSTICK_CURRENT REGISTER(0xE000E018)
#define NVIC_ENABLE REGISTER(0xE000E100)
#define NVIC_DISABLE REGISTER(0xE000E180)
#define NVIC_SET_PENDING REGISTER(0xE000E200)
#define SCB_ICSR REGISTER(0xE000ED04)
#define SCB_AIRCR REGISTER(0xE000ED0C)
#define SCB_CCR REGISTER(0xE000ED14)
#define SCB_CPACR REGISTER(0xE000ED88)

enum {
    SYSTICK_ENABLE = 1 << 0,
    SYSTICK_INTERRUPT = 1 << 1,
    SYSTICK_PROCESSOR_CLOCK = 1 << 2,
    ICSR_SYSTICK_PENDING = 1 << 26,
    AIRCR_RESET_REQUEST = 0x05FA0004,
    CCR_ALIGN_STACK = 1 << 9,
    CPACR_ENABLE_FPU = 0xF << 20,
};

// Returns what restore_interrupts needs.
static inline uint32_t mask_interrupts(void) {
    uint32_t mask = 0;
    __asm__ volatile("mrs %0, primask\n\tcpsid i" : "=r"(mask) : : "memory");
    return mask;
}

static inline void restore_interrupts(uint32_t mask) {
    __asm__ volatile("msr primask, %0" : : "r"(mask) : "memory");
}

static inline int active_exception(void) {
    int number = 0;
    __asm__ volatile("mrs %0, ipsr" : "=r"(number));
    return number;
}

#endif
