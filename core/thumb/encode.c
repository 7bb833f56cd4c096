// The bit patterns are those of the ARMv6-M and ARMv7-M Architecture Reference Manuals.
#include "thumb/encode.h"

enum { NO_REGISTER = 15, NOT_MODIFIED = 0x1000 };

static bool are_low(unsigned registers) {
    return registers < 8;
}

static th_thumb_operation opposite_sum(th_thumb_operation operation) {
    return operation == TH_THUMB_ADD ? TH_THUMB_SUB : TH_THUMB_ADD;
}

static bool is_of_word(th_thumb_access access) {
    return access == TH_THUMB_STR || access == TH_THUMB_LDR;
}

bool th_encoding_sets_flags(bool thumb2, th_encoding encoding) {
    if (!TH_IS_THUMB2(thumb2) || encoding <= UINT16_MAX) {
        return encoding < 0x4400;
    }
    return (encoding & 0xFE100000) == 0xEA100000 || (encoding & 0xFA108000) == 0xF0100000 ||
           (encoding & 0xFF900000) == 0xFA100000;
}

// The fields that Thumb-2's register and immediate forms share.
static th_encoding data_processing(th_thumb_operation operation, unsigned rd, unsigned rn) {
    if (operation == TH_THUMB_CMP) {
        operation = TH_THUMB_SUB;
        rd = NO_REGISTER;
    } else if (operation == TH_THUMB_MOV || operation == TH_THUMB_MVN) {
        operation = operation == TH_THUMB_MOV ? TH_THUMB_ORR : TH_THUMB_ORN;
        rn = NO_REGISTER;
    }
    return (th_encoding)operation << 21 | 1U << 20 | rn << 16 | rd << 8;
}

th_encoding th_encode_shifted(th_thumb_operation operation, unsigned rd, unsigned rn, unsigned rm,
                              th_thumb_operation shift, unsigned amount) {
    return 0xEA000000 | data_processing(operation, rd, rn) | (amount >> 2) << 12 |
           (amount & 3) << 6 | (shift - TH_THUMB_LSL) << 4 | rm;
}

th_encoding th_encode_accumulate(bool subtracts, unsigned rd, unsigned rn, unsigned rm,
                                 unsigned ra) {
    return 0xFB000000 | rn << 16 | ra << 12 | rd << 8 | (unsigned)subtracts << 4 | rm;
}

static th_encoding thumb1_registers(th_thumb_operation operation, unsigned rd, unsigned rn,
                                    unsigned rm) {
    // 1 + the number of each operation that overwrites its left operand.
    static const uint8_t in_place[TH_THUMB_ADDW] = {
        [TH_THUMB_AND] = 1,  [TH_THUMB_EOR] = 2,  [TH_THUMB_LSL] = 3,  [TH_THUMB_LSR] = 4,
        [TH_THUMB_ASR] = 5,  [TH_THUMB_CMP] = 11, [TH_THUMB_ORR] = 13, [TH_THUMB_MUL] = 14,
        [TH_THUMB_BIC] = 15, [TH_THUMB_MVN] = 16};
    if (operation == TH_THUMB_CMP) {
        rd = rn;
    } else if (operation == TH_THUMB_MVN) {
        rn = rd;
    }
    if (!are_low(rd | rn | rm)) {
        bool exists = rd == rn && (operation == TH_THUMB_ADD || operation == TH_THUMB_CMP);
        return exists ? th_encode_move(rd, rm) - (operation == TH_THUMB_ADD ? 0x200 : 0x100) : 0;
    }
    if (th_is_sum(operation)) {
        return (operation == TH_THUMB_ADD ? 0x1800 : 0x1A00) | rm << 6 | rn << 3 | rd;
    }
    unsigned number = rd == rn ? in_place[operation] : 0;
    return number != 0 ? 0x4000 | (number - 1) << 6 | rm << 3 | rd : 0;
}

th_encoding th_encode_registers(bool thumb2, th_thumb_operation operation, unsigned rd, unsigned rn,
                                unsigned rm) {
    th_encoding narrow = thumb1_registers(operation, rd, rn, rm);
    if (narrow != 0 || !TH_IS_THUMB2(thumb2)) {
        return narrow;
    }
    th_encoding fields = rn << 16 | rd << 8 | rm;
    if (th_is_shift(operation)) {
        return 0xFA10F000 | (operation - TH_THUMB_LSL) << 21 | fields;
    }
    if (operation == TH_THUMB_MUL || operation == TH_THUMB_SDIV) {
        return (operation == TH_THUMB_MUL ? 0xFB00F000 : 0xFB90F0F0) | fields;
    }
    return th_encode_shifted(operation, rd, rn, rm, TH_THUMB_LSL, 0);
}

static th_encoding thumb1_addition(bool subtracts, unsigned rd, unsigned rn, uint32_t amount) {
    if (!are_low(rd | rn)) {
        return 0;
    }
    if (rd == rn && amount < 256) {
        return 0x3000 | (unsigned)subtracts << 11 | rd << 8 | amount;
    }
    return amount < 8 ? 0x1C00 | (unsigned)subtracts << 9 | amount << 6 | rn << 3 | rd : 0;
}

static th_encoding thumb1_immediate(th_thumb_operation operation, unsigned rd, unsigned rn,
                                    uint32_t immediate) {
    if (th_is_sum(operation)) {
        return thumb1_addition(operation == TH_THUMB_SUB, rd, rn, immediate);
    }
    if (operation == TH_THUMB_MOV) {
        return are_low(rd) && immediate < 256 ? 0x2000 | rd << 8 | immediate : 0;
    }
    if (operation == TH_THUMB_CMP) {
        return are_low(rn) && immediate < 256 ? 0x2800 | rn << 8 | immediate : 0;
    }
    th_encoding encoding = 0;
    if (th_is_shift(operation)) {
        encoding = (operation - TH_THUMB_LSL) << 11 | immediate << 6;
    } else if (operation == TH_THUMB_RSB && immediate == 0) {
        encoding = 0x4240;
    } else if (operation == TH_THUMB_AND && (immediate == UINT8_MAX || immediate == UINT16_MAX)) {
        encoding = immediate == UINT8_MAX ? 0xB2C0 : 0xB280; // uxtb, uxth
    }
    return encoding != 0 && are_low(rd | rn) ? encoding | rn << 3 | rd : 0;
}

// Thumb-2's twelve bits for a byte that is repeated, or shifted anywhere.
static unsigned modified_immediate(uint32_t value) {
    static const uint32_t repeats[] = {1, 0x00010001, 0x01000100, 0x01010101};
    for (unsigned form = 0; form < 4; form++) {
        uint32_t byte = (form == 2 ? value >> 8 : value) & 0xFF;
        if (value == byte * repeats[form]) {
            return form << 8 | byte;
        }
    }
    unsigned shift = 24 - (unsigned)__builtin_clz(value);
    return value >> shift << shift == value ? (32 - shift) << 7 | (value >> shift & 0x7F)
                                            : NOT_MODIFIED;
}

static th_encoding spread(uint32_t bits) {
    return (bits >> 12) << 16 | (bits >> 11 & 1) << 26 | (bits >> 8 & 7) << 12 | (bits & 0xFF);
}

static th_encoding thumb2_immediate(th_thumb_operation operation, unsigned rd, unsigned rn,
                                    uint32_t immediate) {
    if (th_is_shift(operation)) {
        return th_encode_shifted(TH_THUMB_MOV, rd, 0, rn, operation, immediate);
    }
    if (operation == TH_THUMB_MUL || operation == TH_THUMB_SDIV) {
        return 0;
    }
    unsigned bits = modified_immediate(immediate);
    if (bits != NOT_MODIFIED && operation != TH_THUMB_ADDW) {
        return 0xF0000000 | data_processing(operation, rd, rn) | spread(bits);
    }
    bool is_sum = th_is_sum(operation);
    bits = modified_immediate(is_sum || operation == TH_THUMB_CMP ? 0 - immediate : ~immediate);
    if (bits != NOT_MODIFIED && is_sum) {
        return 0xF0000000 | data_processing(opposite_sum(operation), rd, rn) | spread(bits);
    }
    if (bits != NOT_MODIFIED && operation == TH_THUMB_CMP) {
        return 0xF0000000 | data_processing(TH_THUMB_ADD, NO_REGISTER, rn) | spread(bits); // cmn
    }
    if (bits != NOT_MODIFIED &&
        (operation == TH_THUMB_AND || operation == TH_THUMB_ORR || operation == TH_THUMB_MOV)) {
        return 0xF0200000 | data_processing(operation, rd, rn) | spread(bits); // bic, orn, mvn
    }
    if (operation == TH_THUMB_MOV) {
        return immediate <= UINT16_MAX ? 0xF2400000 | rd << 8 | spread(immediate) : 0; // movw
    }
    if (operation == TH_THUMB_AND && (immediate & (immediate + 1)) == 0) {
        return 0xF3C00000 | rn << 16 | rd << 8 | (31 - (unsigned)__builtin_clz(immediate)); // ubfx
    }
    bool subtracts = operation == TH_THUMB_SUB;
    if (operation == TH_THUMB_ADDW && (int32_t)immediate < 0) {
        subtracts = true;
        immediate = 0 - immediate;
    }
    if (immediate < 4096 && (is_sum || operation == TH_THUMB_ADDW)) {
        return (subtracts ? 0xF2A00000 : 0xF2000000) | rn << 16 | rd << 8 | spread(immediate);
    }
    return 0;
}

th_encoding th_encode_immediate(bool thumb2, th_thumb_operation operation, unsigned rd, unsigned rn,
                                uint32_t immediate) {
    if (th_is_sum(operation) && (int32_t)immediate < 0) {
        operation = opposite_sum(operation);
        immediate = 0 - immediate;
    }
    th_encoding narrow = thumb1_immediate(operation, rd, rn, immediate);
    return narrow == 0 && TH_IS_THUMB2(thumb2) ? thumb2_immediate(operation, rd, rn, immediate)
                                               : narrow;
}

static th_encoding thumb2_access(th_thumb_access access, unsigned rt, unsigned rn) {
    return 0xF8000000 | (is_of_word(access) ? 1U << 22 : 0) | (access & 1U) << 20 | rn << 16 |
           rt << 12;
}

th_encoding th_encode_access(bool thumb2, th_thumb_access access, unsigned rt, unsigned rn,
                             uint32_t offset) {
    bool is_word = is_of_word(access);
    uint32_t items = is_word ? offset / 4 : offset;
    if (are_low(rt | rn) && items < 32) {
        return 0x6000 | access << 11 | items << 6 | rn << 3 | rt;
    }
    if (are_low(rt) && rn == TH_SP && is_word && items < 256) {
        return 0x9000 | access << 11 | rt << 8 | items;
    }
    return TH_IS_THUMB2(thumb2) && offset < 4096 ? thumb2_access(access, rt, rn) | 1U << 23 | offset
                                                 : 0;
}

th_encoding th_encode_indexed(bool thumb2, th_thumb_access access, unsigned rt, unsigned rn,
                              unsigned rm, unsigned shift) {
    if (are_low(rt | rn | rm) && shift == 0) {
        return 0x5000 | (access & 1U) << 11 | (access & 2U) << 9 | rm << 6 | rn << 3 | rt;
    }
    return TH_IS_THUMB2(thumb2) ? thumb2_access(access, rt, rn) | shift << 4 | rm : 0;
}

static bool is_single(unsigned registers) {
    return (registers & (registers - 1)) == 0;
}

th_encoding th_encode_push(unsigned rn, unsigned registers) {
    return is_single(registers) ? 0xF8400D04 | rn << 16 | th_lowest_register(registers) << 12
                                : 0xE9200000 | rn << 16 | registers;
}

th_encoding th_encode_pop(bool thumb2, unsigned rn, unsigned registers) {
    if (are_low(rn) && registers < 256) {
        return 0xC800 | rn << 8 | registers;
    }
    if (!TH_IS_THUMB2(thumb2)) {
        return 0;
    }
    return is_single(registers) ? 0xF8500B04 | rn << 16 | th_lowest_register(registers) << 12
                                : 0xE8B00000 | rn << 16 | registers;
}

// Whether a signed number fits that many bits.
static bool fits(int32_t number, unsigned bits) {
    return (uint32_t)number + (1U << (bits - 1)) < 1U << bits;
}

th_encoding th_encode_call(int32_t distance) {
    uint32_t halves = (uint32_t)((distance - 4) >> 1);
    uint32_t high = distance < 4 ? halves : ~halves;
    return 0xF000D000 | (halves >> 23 & 1) << 26 | (halves >> 11 & 0x3FF) << 16 |
           (high >> 22 & 1) << 13 | (high >> 21 & 1) << 11 | (halves & 0x7FF);
}

th_encoding th_encode_branch(unsigned size, th_condition condition, int32_t distance) {
    uint32_t halves = (uint32_t)((distance - 4) >> 1);
    if (size == 2 || !TH_IS_THUMB2(true)) {
        if (condition == TH_ALWAYS) {
            return fits(distance - 4, 12) ? 0xE000 | (halves & 0x7FF) : 0;
        }
        return fits(distance - 4, 9) ? 0xD000 | condition << 8 | (halves & 0xFF) : 0;
    }
    if (condition == TH_ALWAYS) {
        return th_encode_call(distance) & ~0x4000U;
    }
    return fits(distance - 4, 21) ? 0xF0008000 | (halves >> 19 & 1) << 26 | condition << 22 |
                                        (halves >> 11 & 0x3F) << 16 | (halves >> 17 & 1) << 13 |
                                        (halves >> 18 & 1) << 11 | (halves & 0x7FF)
                                  : 0;
}

th_encoding th_encode_literal(unsigned size, unsigned rt, uint32_t distance) {
    if (size == 2 || !TH_IS_THUMB2(true)) {
        return distance - 4 < 1024 && are_low(rt) ? 0x4800 | rt << 8 | (distance - 4) / 4 : 0;
    }
    return distance - 4 < 4096 ? 0xF8DF0000 | rt << 12 | (distance - 4) : 0;
}
