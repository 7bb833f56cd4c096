// What the processor can do, as the compiler's flags tell it. No other file of the core asks the
// compiler. Each macro is 0 or 1, and the assembler reads this file too.
#ifndef TH_BASE_CPU_H
#define TH_BASE_CPU_H

// An Arm core of another profile, as under Linux, is a host like any other.
#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M' && defined(__ARMEL__)
#define TH_IS_CORTEX_M 1
#else
#define TH_IS_CORTEX_M 0
#endif

// All of Thumb-2, with its divide. The Cortex-M0, M0+, M1 and M23 have little more than Thumb-1.
#if TH_IS_CORTEX_M && __ARM_ARCH_ISA_THUMB >= 2 && defined(__ARM_FEATURE_IDIV)
#define TH_HAS_THUMB2 1
#else
#define TH_HAS_THUMB2 0
#endif

// A word can be loaded from any address.
#if TH_HAS_THUMB2 && defined(__ARM_FEATURE_UNALIGNED)
#define TH_HAS_UNALIGNED_WORDS 1
#else
#define TH_HAS_UNALIGNED_WORDS 0
#endif

// Instructions for single precision, under either ABI.
#if TH_HAS_THUMB2 && defined(__ARM_FP) && (__ARM_FP & 4) != 0
#define TH_HAS_FPU 1
#else
#define TH_HAS_FPU 0
#endif

#endif
