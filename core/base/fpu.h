// The mode in which a Cortex-M's FPU gives the bits of real.h: it rounds to the nearest, keeps
// subnormals, and makes every NaN the default one, which is TH_NAN.
//
// An engine sets that mode while a script runs. It puts the firmware's FPSCR back, flags and all,
// whenever it calls the firmware or returns to it. The assembler reads this file too.
#ifndef TH_BASE_FPU_H
#define TH_BASE_FPU_H

#include "base/profile.h"

// The other fields stay as they are: on ARMv8.1-M one of them controls vector loops.
#define TH_FPSCR_FLUSH_AND_ROUNDING 0x01C00000
#define TH_FPSCR_DEFAULT_NAN 0x02000000

#ifndef __ASSEMBLER__

#include <stdint.h>

// Gives what th_leave_fpu_mode needs. Without TH_FPU, both do nothing.
__attribute__((always_inline)) static inline uint32_t th_enter_fpu_mode(void) {
    uint32_t outer = 0;
#if TH_FPU
    __asm__ volatile("vmrs %0, fpscr" : "=r"(outer));
    __asm__ volatile("vmsr fpscr, %0"
                     :
                     : "r"((outer & ~(uint32_t)TH_FPSCR_FLUSH_AND_ROUNDING) | TH_FPSCR_DEFAULT_NAN)
                     : "cc");
#endif
    return outer;
}

__attribute__((always_inline)) static inline void th_leave_fpu_mode(uint32_t outer) {
    (void)outer;
#if TH_FPU
    __asm__ volatile("vmsr fpscr, %0" : : "r"(outer) : "cc");
#endif
}

#endif

#endif
