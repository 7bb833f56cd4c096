// The operations of threaded code, defined once for the threader and for both interpreters.
// The assembler reads this file too.
#ifndef TH_VM_OPERATIONS_H
#define TH_VM_OPERATIONS_H

#include "base/profile.h"

// A cell has the operands a, b and c. [a] is the value at address a.
// clang-format off
#if TH_THUMB2_INTERPRETER
#define TH_SOFT_DIVISIONS(X)
#else
#define TH_SOFT_DIVISIONS(X) X(DIV_POWER) X(MOD_POWER)  /* [c] := [a] op 2^b */
#endif
// The portable interpreter leaves these to a service.
#if TH_THUMB2_INTERPRETER && TH_REALS
#define TH_HAS_REAL_CELLS
#define TH_REAL_OPERATIONS(X) \
    X(FADD) X(FSUB) X(FMUL) X(FDIV) X(FMIN) X(FMAX) X(FPOW) /* [c] := [a] op [b] */ \
    X(FEQ) X(FNE) X(FLT) X(FGE) X(FGT) X(FLE)
#else
#define TH_REAL_OPERATIONS(X)
#endif
// So does the Thumb-2 one, unless it has an FPU.
#if TH_THUMB2_INTERPRETER && TH_FPU
#define TH_HAS_FPU_CELLS 1
#define TH_FPU_OPERATIONS(X) X(FNEG) X(FABS) X(FLOAT) X(TRUNC) X(ROUND) /* [c] := op [a] */
#define TH_FPU_BUILTINS(X) X(SQRT)                                        /* likewise */
#else
#define TH_HAS_FPU_CELLS 0
#define TH_FPU_OPERATIONS(X)
#define TH_FPU_BUILTINS(X)
#endif
#define TH_OPERATIONS(X) \
    X(ADD) X(SUB) X(MUL) X(DIV) X(MOD)             /* [c] := [a] op [b] */ \
    X(AND) X(OR) X(XOR) X(SHL) X(SHR) X(USHR) X(MIN) X(MAX) \
    X(EQ) X(NE) X(LT) X(GE) X(GT) X(LE) \
    X(REVERSE_SUB)                                 /* [c] := [b] - [a] */ \
    TH_SOFT_DIVISIONS(X) \
    TH_REAL_OPERATIONS(X) TH_FPU_OPERATIONS(X) TH_FPU_BUILTINS(X) \
    X(ABS)                                         /* [c] := abs([a]) */ \
    X(LOAD_WORD) X(LOAD_BYTE) X(LOAD_IN_STRING)    /* [c] := array b [[a]] */ \
    X(LENGTH)                                      /* [c] := the length of string b */ \
    X(IF_EQ) X(IF_NE) X(IF_LT) X(IF_GE) X(IF_GT) X(IF_LE) /* if [a] op [b], continue at c */ \
    X(MOVE)                                        /* [c] := [a] */ \
    X(STORE_WORD) X(STORE_BYTE) X(STORE_IN_STRING) /* array b [[c]] := [a] */ \
    X(CALL)                                        /* [b] := [a]; way back after b; on at c */ \
    X(RETURN)                                      /* result := [a]; on at the way back at b */ \
    X(RESULT)                                      /* [c] := result */ \
    X(SAVE)                                        /* push the four words at a */ \
    X(RESTORE)                                     /* pop four words to a; [c] := result */ \
    X(CLEAR)                                       /* zero the four words at a */ \
    X(JUMP)                                        /* continue at c */ \
    X(FOR_UP) X(FOR_DOWN)                          /* step [a]; if not past [b], continue at c */ \
    X(SWITCH)                                      /* as the JUMP min([a], b) cells after the next */ \
    X(SLICE) X(SLICE_STRING)                       /* two bounds at a become a part of array b */ \
    X(SWAP)                                        /* exchange the two words at a */ \
    X(SERVICE)                                     /* call the C function c with a and b */ \
    X(STEP)                                        /* count [a] down, and suspend at 0 */ \
    X(HALT) \
    X(BREAK)                                       /* suspend in place of this cell */
// clang-format on

// Each operation comes in variants, which add up. Only the Thumb-2 core uses the last two.
#define TH_VARIANT_CONSTANT 1 // b is the value itself; from MOVE on, a is
#define TH_VARIANT_HELD 2     // [a] is still in the accumulator, from the cell before
#define TH_VARIANT_PASSED 4   // the next cell alone wants the result, and takes it from there

#if TH_THUMB2_INTERPRETER
#define TH_VARIANT_COUNT 8
#else
#define TH_VARIANT_COUNT 2
#endif

#endif
