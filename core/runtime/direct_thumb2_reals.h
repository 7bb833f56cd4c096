// For direct_thumb2.h: the operators of reals on an FPU, in the mode of base/fpu.h.
#ifndef TH_RUNTIME_DIRECT_THUMB2_REALS_H
#define TH_RUNTIME_DIRECT_THUMB2_REALS_H

#include "base/fpu.h"

#if TH_FPU

// clang-format off
#define REAL_CLOBBERS , "s0", "s1"

#define BOTH_TO_FPU POP(y) "vmov s0, s1, y, top;"
#define FROM_FPU "vmov top, s0;" GO_ON
#define COMPARE_REALS "vcmp.f32 s0, s1; vmrs APSR_nzcv, fpscr;"

#define REAL_ARITHMETIC(name, instruction) LABEL(name) BOTH_TO_FPU instruction ".f32 s0, s0, s1;" FROM_FPU
#define REAL_COMPARISON(name, holds) \
    LABEL(name) BOTH_TO_FPU "movs top, #0;" COMPARE_REALS "it " holds "; mov" holds " top, #1;" GO_ON

// Of two equal values only zeros can differ, and their sign bits settle it.
#define REAL_EXTREME(name, takes_y, merge) \
    LABEL(name) BOTH_TO_FPU COMPARE_REALS "bvs " TO(real_sum) \
        "it " takes_y "; mov" takes_y " top, y; it eq;" merge "eq top, y;" GO_ON

// From 2^31 up in size, it is for C to find the error.
#define MUST_FIT "lsls z, top, #1; cmp z, #0x9E000000; bhs " TO(served_NONE) "vmov s0, top;"

// A product with -1 changes the sign, as vneg does, but also gives the default NaN. Rounding adds
// the largest real under a half, with the value's sign.
#define REAL_OPERATORS \
    LABEL(FADD) BOTH_TO_FPU LABEL(real_sum) "vadd.f32 s0, s0, s1;" FROM_FPU \
    REAL_ARITHMETIC(FSUB, "vsub") REAL_ARITHMETIC(FMUL, "vmul") REAL_ARITHMETIC(FDIV, "vdiv") \
    REAL_EXTREME(FMIN, "mi", "orr") REAL_EXTREME(FMAX, "gt", "and") \
    REAL_COMPARISON(FEQ, "eq") REAL_COMPARISON(FNE, "ne") REAL_COMPARISON(FLT, "mi") \
    REAL_COMPARISON(FGE, "ge") REAL_COMPARISON(FGT, "gt") REAL_COMPARISON(FLE, "ls") \
    LABEL(FABS) "orr top, #0x80000000;" \
    LABEL(FNEG) "vmov s0, top; vmov.f32 s1, #-1.0; vmul.f32 s0, s0, s1;" FROM_FPU \
    LABEL(FLOAT) "vmov s0, top; vcvt.f32.s32 s0, s0;" FROM_FPU \
    LABEL(ROUND) MUST_FIT "and z, top, #0x80000000; orr z, #0x3F000000; subs z, #1;" \
        "vmov s1, z; vadd.f32 s0, s0, s1; b 1f;" \
    LABEL(TRUNC) MUST_FIT "1: vcvt.s32.f32 s0, s0;" FROM_FPU
// clang-format on

#else

#define REAL_CLOBBERS
#define REAL_OPERATORS

#endif

#endif
