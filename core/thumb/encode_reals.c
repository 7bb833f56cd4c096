// The bit patterns are those of the ARMv7-M Architecture Reference Manual.
#include "thumb/encode_reals.h"

// Each register has four bits in one place, and its lowest bit in another.
static th_encoding real_field(unsigned reg, unsigned upper_bits, unsigned lowest_bit) {
    return (reg - TH_S0) >> 1 << upper_bits | (reg & 1) << lowest_bit;
}

static th_encoding as_sd(unsigned reg) {
    return real_field(reg, 12, 22);
}

static th_encoding as_sn(unsigned reg) {
    return real_field(reg, 16, 7);
}

th_encoding th_encode_real(th_fpu_operation operation, unsigned sd, unsigned sn, unsigned sm) {
    static const th_encoding patterns[] = {
        [TH_FPU_ADD] = 0xEE300A00,        [TH_FPU_SUB] = 0xEE300A40,
        [TH_FPU_MUL] = 0xEE200A00,        [TH_FPU_DIV] = 0xEE800A00,
        [TH_FPU_MLA] = 0xEE000A00,        [TH_FPU_MLS] = 0xEE000A40,
        [TH_FPU_NMLS] = 0xEE100A00,       [TH_FPU_MOV] = 0xEEB00A40,
        [TH_FPU_ABS] = 0xEEB00AC0,        [TH_FPU_NEG] = 0xEEB10A40,
        [TH_FPU_SQRT] = 0xEEB10AC0,       [TH_FPU_FROM_INTEGER] = 0xEEB80AC0,
        [TH_FPU_TO_INTEGER] = 0xEEBD0AC0, [TH_FPU_CMP] = 0xEEB40A40,
        [TH_FPU_CMP_ZERO] = 0xEEB50A40};
    return patterns[operation] | as_sd(sd) | (operation < TH_FPU_MOV ? as_sn(sn) : 0) |
           (operation != TH_FPU_CMP_ZERO ? real_field(sm, 0, 5) : 0);
}

th_encoding th_encode_real_move(unsigned rd, unsigned rm) {
    if (rd < TH_S0) {
        return 0xEE100A10 | as_sn(rm) | rd << 12;
    }
    return rm < TH_S0 ? 0xEE000A10 | as_sn(rd) | rm << 12 : th_encode_real(TH_FPU_MOV, rd, 0, rm);
}

// A sign, an exponent from -3 to 4, and four bits of fraction.
th_encoding th_encode_real_immediate(unsigned sd, uint32_t bits) {
    uint32_t exponent = bits >> 23 & 0xFF;
    if (bits << 13 != 0 || exponent < 127 - 3 || exponent > 127 + 4) {
        return 0;
    }
    return 0xEEB00A00 | as_sd(sd) | (bits >> 31) << 19 | (exponent & 7) << 16 | (bits >> 19 & 15);
}

th_encoding th_encode_real_access(bool loads, unsigned st, unsigned rn, int32_t offset) {
    if (offset < -TH_FPU_REACH || offset > TH_FPU_REACH) {
        return 0;
    }
    return 0xED000A00 | (offset >= 0 ? 1U << 23 : 0) | (unsigned)loads << 20 | rn << 16 |
           as_sd(st) | (uint32_t)(offset >= 0 ? offset : -offset) / 4;
}

th_encoding th_encode_real_block(bool loads, bool goes_down, unsigned rn, unsigned first,
                                 unsigned count) {
    return (goes_down ? 0xED200A00 : 0xECA00A00) | (unsigned)loads << 20 | rn << 16 | as_sd(first) |
           count;
}
