// Thumb instructions as numbers. Each function gives the shortest encoding, or 0 if there is none.
// A 32-bit one has its first halfword on top. `thumb2` allows Thumb-2.
#ifndef TH_THUMB_ENCODE_H
#define TH_THUMB_ENCODE_H

#include "thumb/registers.h"

// A board translates for its own CPU, and carries no code for the other.
#if TH_IS_CORTEX_M
#define TH_IS_THUMB2(thumb2) ((void)(thumb2), TH_HAS_THUMB2)
#else
#define TH_IS_THUMB2(thumb2) (thumb2)
#endif

// Nor does it make listings.
#define TH_CAN_LIST (!TH_IS_CORTEX_M)

typedef uint32_t th_encoding;

// Up to RSB, these are Thumb-2's own numbers, and the shifts are in its order. They set the flags
// wherever an encoding can.
typedef enum {
    TH_THUMB_AND = 0,
    TH_THUMB_BIC = 1,
    TH_THUMB_ORR = 2,
    TH_THUMB_ORN = 3,
    TH_THUMB_EOR = 4,
    TH_THUMB_ADD = 8,
    TH_THUMB_SUB = 13,
    TH_THUMB_RSB = 14,
    TH_THUMB_LSL = 16,
    TH_THUMB_LSR,
    TH_THUMB_ASR,
    TH_THUMB_MUL,
    TH_THUMB_SDIV,
    TH_THUMB_MOV, // these two have no rn
    TH_THUMB_MVN,
    TH_THUMB_CMP,  // has no rd
    TH_THUMB_ADDW, // adds an immediate, and leaves the flags alone

    // These are not for encode.c. They tell a th_last_result that the FPU has done arithmetic.
    TH_THUMB_REAL_MUL,
    TH_THUMB_REAL_OTHER,
} th_thumb_operation;

// The CPU has one bit for a load, and one above it for a byte.
typedef enum { TH_THUMB_STR, TH_THUMB_LDR, TH_THUMB_STRB, TH_THUMB_LDRB } th_thumb_access;

// The CPU's own numbers.
typedef enum {
    TH_IF_EQ,
    TH_IF_NE,
    TH_IF_HS,
    TH_IF_LO,
    TH_IF_MI,
    TH_IF_PL,
    TH_IF_VS,
    TH_IF_VC,
    TH_IF_HI,
    TH_IF_LS,
    TH_IF_GE,
    TH_IF_LT,
    TH_IF_GT,
    TH_IF_LE,
    TH_ALWAYS,
    TH_NEVER, // no instruction has it
} th_condition;

static inline th_condition th_opposite_condition(th_condition condition) {
    return (th_condition)(condition ^ 1U);
}

static inline bool th_is_sum(th_thumb_operation operation) {
    return operation == TH_THUMB_ADD || operation == TH_THUMB_SUB;
}

static inline bool th_is_bitwise(th_thumb_operation operation) {
    return operation == TH_THUMB_AND || operation == TH_THUMB_ORR || operation == TH_THUMB_EOR;
}

static inline bool th_is_shift(th_thumb_operation operation) {
    return operation == TH_THUMB_LSL || operation == TH_THUMB_LSR || operation == TH_THUMB_ASR;
}

static inline unsigned th_encoding_size(th_encoding encoding) {
    return encoding > UINT16_MAX ? 4 : 2;
}

// Whether N and Z tell of the instruction's result afterwards.
bool th_encoding_sets_flags(bool thumb2, th_encoding encoding);

th_encoding th_encode_registers(bool thumb2, th_thumb_operation operation, unsigned rd, unsigned rn,
                                unsigned rm);

// May pick the opposite operation, with the immediate negated or inverted.
th_encoding th_encode_immediate(bool thumb2, th_thumb_operation operation, unsigned rd, unsigned rn,
                                uint32_t immediate);

// Thumb-2 alone. Up to RSB, and CMP, with rm shifted by 1 to 31.
th_encoding th_encode_shifted(th_thumb_operation operation, unsigned rd, unsigned rn, unsigned rm,
                              th_thumb_operation shift, unsigned amount);

// Thumb-2 alone: rd := ra + rn * rm, or ra - rn * rm.
th_encoding th_encode_accumulate(bool subtracts, unsigned rd, unsigned rn, unsigned rm,
                                 unsigned ra);

th_encoding th_encode_access(bool thumb2, th_thumb_access access, unsigned rt, unsigned rn,
                             uint32_t offset);
th_encoding th_encode_indexed(bool thumb2, th_thumb_access access, unsigned rt, unsigned rn,
                              unsigned rm, unsigned shift);

// On a stack that rn points at. `registers` has a bit for each, and is not empty. Thumb-1 has no
// push but for sp.
th_encoding th_encode_push(unsigned rn, unsigned registers);
th_encoding th_encode_pop(bool thumb2, unsigned rn, unsigned registers);

// These three have just the size asked for, as a reference is filled in after its place is taken.
// Distances count from the instruction's own address; a literal's, from that rounded down to 4.
th_encoding th_encode_branch(unsigned size, th_condition condition, int32_t distance);
th_encoding th_encode_literal(unsigned size, unsigned rt, uint32_t distance);
th_encoding th_encode_call(int32_t distance); // within 16 MB

static inline th_encoding th_encode_move(unsigned rd, unsigned rm) {
    return 0x4600 | (rd & 8) << 4 | rm << 3 | (rd & 7);
}

// Thumb-2 alone: cbz or cbnz, for a low register and a distance of 4 to 130.
static inline th_encoding th_encode_zero_branch(bool if_zero, unsigned rn, uint32_t distance) {
    return (if_zero ? 0xB100U : 0xB900U) | ((distance - 4) & 64) << 3 | ((distance - 4) & 62) << 2 |
           rn;
}

// Thumb-2 alone: rd := -(rn & 1), by sbfx.
static inline th_encoding th_encode_spread_bit(unsigned rd, unsigned rn) {
    return 0xF3400000 | rn << 16 | rd << 8;
}

// Thumb-2 alone: tbh, by a table that follows it.
static inline th_encoding th_encode_table_branch(unsigned rm) {
    return 0xE8DFF010 | rm;
}

// rt := the halfword at rt + 2, for a low register.
static inline th_encoding th_encode_next_halfword(unsigned rt) {
    return 0x8840 | rt << 3 | rt;
}

// Thumb-2 alone: rt := the word at rn - 4.
static inline th_encoding th_encode_word_before(unsigned rt, unsigned rn) {
    return 0xF8500C04 | rn << 16 | rt << 12;
}

static inline th_encoding th_encode_jump_to(unsigned rm, bool links) {
    return 0x4700 | (unsigned)links << 7 | rm << 3;
}

#endif
