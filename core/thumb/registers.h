// The registers that the back end gives out, in one numbering: the core's, then the FPU's.
#ifndef TH_THUMB_REGISTERS_H
#define TH_THUMB_REGISTERS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/profile.h"

// A board translates for its own processor, and carries no code for an FPU that it lacks.
#define TH_KNOWS_FPU (TH_FPU || !TH_IS_CORTEX_M)

enum {
    TH_CORE_REGISTERS = 13, // r0 to r12
    TH_SP = 13,
    TH_LR = 14,
    TH_PC = 15,
    TH_S0 = 16,
    TH_REAL_REGISTERS = 32, // s0 to s31
    TH_REGISTERS = TH_KNOWS_FPU ? TH_S0 + TH_REAL_REGISTERS : TH_CORE_REGISTERS,
};

// A bit for each. An engine's memory is aligned for a word only.
#if TH_KNOWS_FPU
typedef uint64_t th_registers __attribute__((aligned(4)));
#else
typedef uint32_t th_registers;
#endif

#define TH_ALL_REGISTERS (~(th_registers)0)

// A negative number, which stands for none, is not one.
__attribute__((always_inline)) static inline bool th_is_real_register(int reg) {
    return TH_KNOWS_FPU && reg >= TH_S0;
}

__attribute__((always_inline)) static inline th_registers th_bit_of(unsigned reg) {
    return (th_registers)1 << reg;
}

// From s`first` up to, but not with, s`end`.
static inline th_registers th_real_registers(unsigned first, unsigned end) {
    return TH_KNOWS_FPU ? (th_bit_of(end) - th_bit_of(first)) << TH_S0 : 0;
}

// Of a set that is not empty.
static inline unsigned th_lowest_register(th_registers registers) {
#if TH_KNOWS_FPU
    uint32_t low = (uint32_t)registers;
    return (unsigned)(low != 0 ? __builtin_ctz(low)
                               : 32 + __builtin_ctz((uint32_t)(registers >> 32)));
#else
    unsigned reg = 0;
    while ((registers >> reg & 1) == 0) {
        reg++;
    }
    return reg;
#endif
}

#endif
