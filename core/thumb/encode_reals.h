// The FPU's instructions as numbers, in the manner of encode.h. All are of single precision, and
// their registers have the numbers of registers.h.
#ifndef TH_THUMB_ENCODE_REALS_H
#define TH_THUMB_ENCODE_REALS_H

#include "thumb/encode.h"

// The three that add a product round it first, as a multiplication does. None is fused.
typedef enum {
    TH_FPU_ADD,
    TH_FPU_SUB,
    TH_FPU_MUL,
    TH_FPU_DIV,
    TH_FPU_MLA,  // sd := sd + sn * sm
    TH_FPU_MLS,  // sd := sd - sn * sm
    TH_FPU_NMLS, // sd := sn * sm - sd
    TH_FPU_MOV,  // from here on, they have no sn
    TH_FPU_ABS,
    TH_FPU_NEG,
    TH_FPU_SQRT,
    TH_FPU_FROM_INTEGER,
    TH_FPU_TO_INTEGER, // toward 0
    TH_FPU_CMP,        // of sd and sm, into the FPU's own flags
    TH_FPU_CMP_ZERO,   // of sd alone
} th_fpu_operation;

#define TH_READ_FPU_FLAGS 0xEEF1FA10U // vmrs APSR_nzcv, fpscr

enum { TH_FPU_REACH = 1020 }; // of an offset, either way

th_encoding th_encode_real(th_fpu_operation operation, unsigned sd, unsigned sn, unsigned sm);

// One or both may be the FPU's.
th_encoding th_encode_real_move(unsigned rd, unsigned rm);

// For the few reals that an instruction can hold.
th_encoding th_encode_real_immediate(unsigned sd, uint32_t bits);

// With pc for rn, the offset counts from the instruction's address plus 4, rounded down to 4.
th_encoding th_encode_real_access(bool loads, unsigned st, unsigned rn, int32_t offset);

// Of `count` registers from `first` up. rn moves past them: up after the access, or down before it.
th_encoding th_encode_real_block(bool loads, bool goes_down, unsigned rn, unsigned first,
                                 unsigned count);

#endif
