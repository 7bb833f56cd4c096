#include "phases/thumb_decode.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/output.h"
#include "base/real.h"
#include "thumb/registers.h"

static const char *const shifts[] = {"lsl", "lsr", "asr", "ror"};
static const char *const conditions[] = {"eq", "ne", "hs", "lo", "mi", "pl", "vs", "vc",
                                         "hi", "ls", "ge", "lt", "gt", "le", "",   ""};

const char *thumb_register_name(unsigned number) {
    static const char *const names[] = {"r0", "r1", "r2",  "r3",  "r4",  "r5", "r6", "r7",
                                        "r8", "r9", "r10", "r11", "r12", "sp", "lr", "pc"};
    static const char *const reals[] = {"s0",  "s1",  "s2",  "s3",  "s4",  "s5",  "s6",  "s7",
                                        "s8",  "s9",  "s10", "s11", "s12", "s13", "s14", "s15",
                                        "s16", "s17", "s18", "s19", "s20", "s21", "s22", "s23",
                                        "s24", "s25", "s26", "s27", "s28", "s29", "s30", "s31"};
    return number < TH_S0 ? names[number] : reals[(number - TH_S0) % TH_REAL_REGISTERS];
}

static unsigned field(uint32_t bits, unsigned lowest, unsigned count) {
    return bits >> lowest & ((1U << count) - 1);
}

static const char *low_register(uint32_t bits, unsigned lowest) {
    return thumb_register_name(field(bits, lowest, 3));
}

static const char *any_register(uint32_t bits, unsigned lowest) {
    return thumb_register_name(field(bits, lowest, 4));
}

// The format gives the mnemonic, a space, and the operands.
static void spell(thumb_instruction *self, const char *format, ...) TH_PRINTF(2, 3);
static void spell(thumb_instruction *self, const char *format, ...) {
    char text[sizeof self->operands];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    int length = (int)strcspn(text, " ");
    snprintf(self->mnemonic, sizeof self->mnemonic, "%.*s", length, text);
    snprintf(self->operands, sizeof self->operands, "%s", text + length + 1);
}

static void spell_list(thumb_instruction *self, const char *mnemonic, const char *rn,
                       unsigned registers) {
    char list[sizeof self->operands] = "";
    for (unsigned reg = 0; reg < 16; reg++) {
        if ((registers >> reg & 1) != 0) {
            size_t length = strlen(list);
            snprintf(list + length, sizeof list - length, "%s%s", length == 0 ? "" : ", ",
                     thumb_register_name(reg));
        }
    }
    spell(self, "%s %s!, {%s}", mnemonic, rn, list);
}

static void refer_to_code(thumb_instruction *self, uint32_t place, uint32_t halves, unsigned bits) {
    uint32_t sign = 1U << (bits - 1);
    self->reference = REFERS_TO_CODE;
    self->target = place + 4 + 2 * ((halves ^ sign) - sign);
}

static void refer_to_literal(thumb_instruction *self, uint32_t place, uint32_t offset) {
    self->reference = REFERS_TO_LITERAL;
    self->target = (place & ~3U) + 4 + offset;
}

static void decode_short_arithmetic(thumb_instruction *self, unsigned bits) {
    static const char *const with_byte[] = {"movs", "cmp", "adds", "subs"};
    static const char *const in_place[] = {"ands", "eors", "lsls", "lsrs", "asrs", "adcs",
                                           "sbcs", "rors", "tst",  "negs", "cmp",  "cmn",
                                           "orrs", "muls", "bics", "mvns"};
    static const char *const with_high[] = {"add", "cmp", "mov"};
    const char *rd = low_register(bits, 0);
    const char *rn = low_register(bits, 3);
    const char *sum = field(bits, 9, 1) != 0 ? "subs" : "adds";
    if (bits < 0x1800) {
        spell(self, "%ss %s, %s, #%u", shifts[field(bits, 11, 2)], rd, rn, field(bits, 6, 5));
    } else if (bits < 0x1C00) {
        spell(self, "%s %s, %s, %s", sum, rd, rn, low_register(bits, 6));
    } else if (bits < 0x2000) {
        spell(self, "%s %s, %s, #%u", sum, rd, rn, field(bits, 6, 3));
    } else if (bits < 0x4000) {
        spell(self, "%s %s, #%u", with_byte[field(bits, 11, 2)], low_register(bits, 8), bits & 255);
    } else if (bits < 0x4400) {
        spell(self, "%s %s, %s", in_place[field(bits, 6, 4)], rd, rn);
    } else if (bits < 0x4700) {
        spell(self, "%s %s, %s", with_high[field(bits, 8, 2)],
              thumb_register_name(field(bits, 7, 1) << 3 | (bits & 7)), any_register(bits, 3));
    } else {
        spell(self, "%s %s", field(bits, 7, 1) != 0 ? "blx" : "bx", any_register(bits, 3));
    }
}

static void decode_short(thumb_instruction *self, unsigned bits, uint32_t place) {
    const char *access = field(bits, 11, 1) != 0 ? "ldr" : "str";
    const char *rt = low_register(bits, 0);
    const char *rn = low_register(bits, 3);
    if (bits < 0x4800) {
        decode_short_arithmetic(self, bits);
    } else if (bits < 0x5000) {
        spell(self, "ldr %s, ", low_register(bits, 8));
        refer_to_literal(self, place, 4 * (bits & 255));
    } else if ((bits & 0xF200) == 0x5000) {
        spell(self, "%s%s %s, [%s, %s]", access, field(bits, 10, 1) != 0 ? "b" : "", rt, rn,
              low_register(bits, 6));
    } else if ((bits & 0xE000) == 0x6000) {
        bool is_byte = field(bits, 12, 1) != 0;
        spell(self, "%s%s %s, [%s, #%u]", access, is_byte ? "b" : "", rt, rn,
              field(bits, 6, 5) * (is_byte ? 1 : 4));
    } else if ((bits & 0xF800) == 0x8800) {
        spell(self, "ldrh %s, [%s, #%u]", rt, rn, 2 * field(bits, 6, 5));
    } else if ((bits & 0xF000) == 0x9000) {
        spell(self, "%s %s, [sp, #%u]", access, low_register(bits, 8), 4 * (bits & 255));
    } else if ((bits & 0xFF80) == 0xB280) {
        spell(self, "%s %s, %s", field(bits, 6, 1) != 0 ? "uxtb" : "uxth", rt, rn);
    } else if ((bits & 0xF500) == 0xB100) {
        spell(self, "%s %s, ", field(bits, 11, 1) != 0 ? "cbnz" : "cbz", rt);
        refer_to_code(self, place, field(bits, 9, 1) << 5 | field(bits, 3, 5), 7);
    } else if ((bits & 0xF800) == 0xC800) {
        spell_list(self, "ldmia", low_register(bits, 8), bits & 255);
    } else if (bits >= 0xD000 && bits < 0xDE00) {
        spell(self, "b%s.n ", conditions[field(bits, 8, 4)]);
        refer_to_code(self, place, bits & 255, 8);
    } else if (bits >= 0xE000) {
        spell(self, "b.n ");
        refer_to_code(self, place, bits & 0x7FF, 11);
    }
}

static uint32_t twelve_bits(uint32_t bits) {
    return field(bits, 26, 1) << 11 | field(bits, 12, 3) << 8 | (bits & 255);
}

static uint32_t expanded(uint32_t twelve) {
    static const uint32_t repeats[] = {1, 0x00010001, 0x01000100, 0x01010101};
    return twelve < 0x400 ? (twelve & 255) * repeats[twelve >> 8]
                          : (0x80 | (twelve & 0x7F)) << (32 - (twelve >> 7));
}

// With a shifted register, or a modified immediate.
static void decode_data_processing(thumb_instruction *self, uint32_t bits) {
    static const char *const names[16] = {"and", "bic",       "orr",        "orn",
                                          "eor", [8] = "add", [13] = "sub", "rsb"};
    unsigned operation = field(bits, 21, 4);
    unsigned amount = field(bits, 12, 3) << 2 | field(bits, 6, 2);
    const char *shift = shifts[field(bits, 4, 2)];
    bool is_immediate = bits >= 0xF0000000;
    char right[24];
    if (is_immediate) {
        uint32_t value = expanded(twelve_bits(bits));
        snprintf(right, sizeof right, value < 4096 ? "#%u" : "#0x%X", (unsigned)value);
    } else {
        snprintf(right, sizeof right, amount != 0 ? "%s, %s #%u" : "%s", any_register(bits, 0),
                 shift, amount);
    }
    const char *rd = any_register(bits, 8);
    const char *rn = any_register(bits, 16);
    if (field(bits, 8, 4) == 15) {
        spell(self, "%s.w %s, %s", operation == 13 ? "cmp" : "cmn", rn, right);
    } else if (field(bits, 16, 4) == 15 && operation == 2 && !is_immediate) {
        spell(self, "%ss.w %s, %s, #%u", shift, rd, any_register(bits, 0), amount);
    } else if (field(bits, 16, 4) == 15) {
        spell(self, "%s.w %s, %s", operation == 2 ? "movs" : "mvns", rd, right);
    } else if (names[operation] != NULL) {
        spell(self, "%ss%s %s, %s, %s", names[operation], operation == 3 ? "" : ".w", rd, rn,
              right);
    }
}

static void decode_long_branch(thumb_instruction *self, uint32_t bits, uint32_t place) {
    unsigned sign = field(bits, 26, 1);
    unsigned first = field(bits, 13, 1);
    unsigned second = field(bits, 11, 1);
    if (field(bits, 12, 1) == 0) {
        spell(self, "b%s.w ", conditions[field(bits, 22, 4)]);
        refer_to_code(self, place,
                      sign << 19 | second << 18 | first << 17 | field(bits, 16, 6) << 11 |
                          (bits & 0x7FF),
                      20);
        return;
    }
    spell(self, "%s ", field(bits, 14, 1) != 0 ? "bl" : "b.w");
    refer_to_code(self, place,
                  sign << 23 | (first ^ sign ^ 1) << 22 | (second ^ sign ^ 1) << 21 |
                      field(bits, 16, 10) << 11 | (bits & 0x7FF),
                  24);
}

static void decode_long_access(thumb_instruction *self, uint32_t bits, uint32_t place) {
    const char *access = field(bits, 20, 1) != 0 ? "ldr" : "str";
    const char *size = field(bits, 22, 1) != 0 ? "" : "b";
    const char *rt = any_register(bits, 12);
    const char *rn = any_register(bits, 16);
    if (field(bits, 16, 4) == 15) {
        spell(self, "ldr.w %s, ", rt);
        refer_to_literal(self, place, bits & 0xFFF);
    } else if (field(bits, 23, 1) != 0) {
        spell(self, "%s%s.w %s, [%s, #%u]", access, size, rt, rn, (unsigned)bits & 0xFFF);
    } else if (field(bits, 0, 12) == 0xC04) {
        spell(self, "%s.w %s, [%s, #-4]", access, rt, rn);
    } else if (field(bits, 11, 1) != 0) {
        spell(self, field(bits, 20, 1) != 0 ? "ldr.w %s, [%s], #4" : "str.w %s, [%s, #-4]!", rt,
              rn);
    } else {
        spell(self, "%s%s.w %s, [%s, %s%s]", access, size, rt, rn, any_register(bits, 0),
              field(bits, 4, 2) == 2 ? ", lsl #2" : "");
    }
}

static unsigned real_number(uint32_t bits, unsigned upper_bits, unsigned lowest_bit) {
    return TH_S0 + (field(bits, upper_bits, 4) << 1 | field(bits, lowest_bit, 1));
}

static void decode_real_access(thumb_instruction *self, uint32_t bits, uint32_t place) {
    bool loads = field(bits, 20, 1) != 0;
    bool goes_up = field(bits, 23, 1) != 0;
    unsigned first = real_number(bits, 12, 22);
    unsigned words = bits & 255;
    const char *st = thumb_register_name(first);
    if (field(bits, 21, 1) != 0) {
        spell(self, "%s%s %s!, {%s%s%s}", loads ? "vldm" : "vstm", goes_up ? "ia" : "db",
              any_register(bits, 16), st, words > 1 ? "-" : "",
              words > 1 ? thumb_register_name(first + words - 1) : "");
    } else if (field(bits, 16, 4) == TH_PC) {
        spell(self, "vldr %s, ", st);
        refer_to_literal(self, place, 4 * words);
    } else {
        spell(self, "%s %s, [%s, #%s%u]", loads ? "vldr" : "vstr", st, any_register(bits, 16),
              goes_up ? "" : "-", 4 * words);
    }
}

static uint32_t expanded_real(uint32_t bits) {
    uint32_t exponent = field(bits, 16, 3) + (field(bits, 18, 1) != 0 ? 120 : 128);
    return field(bits, 19, 1) << 31 | exponent << 23 | field(bits, 0, 4) << 19;
}

static void decode_real_operation(thumb_instruction *self, uint32_t bits) {
    static const struct {
        uint32_t pattern;
        const char *name;
    } of_two[] = {{0xEE300A00, "vadd"}, {0xEE300A40, "vsub"}, {0xEE200A00, "vmul"},
                  {0xEE800A00, "vdiv"}, {0xEE000A00, "vmla"}, {0xEE000A40, "vmls"},
                  {0xEE100A00, "vnmls"}},
      of_one[] = {{0xEEB00A40, "vmov.f32"},     {0xEEB00AC0, "vabs.f32"},
                  {0xEEB10A40, "vneg.f32"},     {0xEEB10AC0, "vsqrt.f32"},
                  {0xEEB80AC0, "vcvt.f32.s32"}, {0xEEBD0AC0, "vcvt.s32.f32"},
                  {0xEEB40A40, "vcmp.f32"}};
    const char *sd = thumb_register_name(real_number(bits, 12, 22));
    const char *sn = thumb_register_name(real_number(bits, 16, 7));
    const char *sm = thumb_register_name(real_number(bits, 0, 5));
    char text[TH_REAL_TEXT_SIZE];
    for (size_t i = 0; i < sizeof of_two / sizeof *of_two; i++) {
        if ((bits & 0xFFB00F50) == of_two[i].pattern) {
            spell(self, "%s.f32 %s, %s, %s", of_two[i].name, sd, sn, sm);
        }
    }
    for (size_t i = 0; i < sizeof of_one / sizeof *of_one; i++) {
        if ((bits & 0xFFBF0FD0) == of_one[i].pattern) {
            spell(self, "%s %s, %s", of_one[i].name, sd, sm);
        }
    }
    if ((bits & 0xFFBF0FFF) == 0xEEB50A40) {
        spell(self, "vcmp.f32 %s, #0.0", sd);
    } else if ((bits & 0xFFB00FF0) == 0xEEB00A00) {
        spell(self, "vmov.f32 %s, #%s", sd, th_spell_real(text, expanded_real(bits)));
    } else if ((bits & 0xFFF00F7F) == 0xEE000A10) {
        spell(self, "vmov %s, %s", sn, any_register(bits, 12));
    } else if ((bits & 0xFFF00F7F) == 0xEE100A10) {
        spell(self, "vmov %s, %s", any_register(bits, 12), sn);
    } else if (bits == 0xEEF1FA10) {
        spell(self, "vmrs APSR_nzcv, fpscr");
    }
}

static void decode_long(thumb_instruction *self, uint32_t bits, uint32_t place) {
    const char *rd = any_register(bits, 8);
    const char *rn = any_register(bits, 16);
    const char *rm = any_register(bits, 0);
    if ((bits & 0xFE000F00) == 0xEC000A00) {
        decode_real_access(self, bits, place);
    } else if ((bits & 0xFF000F00) == 0xEE000A00) {
        decode_real_operation(self, bits);
    } else if (bits >> 20 == 0xE8B || bits >> 20 == 0xE92) {
        spell_list(self, bits >> 20 == 0xE8B ? "ldmia.w" : "stmdb", rn, bits & 0xFFFF);
    } else if (bits >> 4 == 0xE8DFF01) {
        spell(self, "tbh [pc, %s, lsl #1]", rm);
    } else if ((bits & 0xF8008000) == 0xF0008000) {
        decode_long_branch(self, bits, place);
    } else if ((bits & 0xFE100000) == 0xEA100000 || (bits & 0xFA100000) == 0xF0100000) {
        decode_data_processing(self, bits);
    } else if ((bits & 0xFBF00000) == 0xF2400000) {
        spell(self, "movw %s, #%u", rd, (unsigned)(field(bits, 16, 4) << 12 | twelve_bits(bits)));
    } else if ((bits & 0xFB500000) == 0xF2000000) {
        spell(self, "%s %s, %s, #%u", field(bits, 23, 1) != 0 ? "subw" : "addw", rd, rn,
              (unsigned)twelve_bits(bits));
    } else if ((bits & 0xFF7070C0) == 0xF3400000) {
        spell(self, "%cbfx %s, %s, #0, #%u", field(bits, 23, 1) != 0 ? 'u' : 's', rd, rn,
              field(bits, 0, 5) + 1);
    } else if (bits >> 24 == 0xF8) {
        decode_long_access(self, bits, place);
    } else if ((bits & 0xFF90F0F0) == 0xFA10F000) {
        spell(self, "%ss.w %s, %s, %s", shifts[field(bits, 21, 2)], rd, rn, rm);
    } else if ((bits & 0xFFF0F0F0) == 0xFB90F0F0 || (bits & 0xFFF0F0F0) == 0xFB00F000) {
        spell(self, "%s %s, %s, %s", field(bits, 23, 1) != 0 ? "sdiv" : "mul.w", rd, rn, rm);
    } else if (bits >> 20 == 0xFB0) {
        spell(self, "%s %s, %s, %s, %s", field(bits, 4, 1) != 0 ? "mls" : "mla", rd, rn, rm,
              any_register(bits, 12));
    }
}

thumb_instruction thumb_decode(const uint16_t *code, uint32_t place) {
    uint32_t bits = code[place / 2];
    thumb_instruction result = {.size = bits >= 0xE800 ? 4 : 2};
    bits = result.size == 4 ? bits << 16 | code[place / 2 + 1] : bits;
    spell(&result, ".inst.%c 0x%X", result.size == 4 ? 'w' : 'n', (unsigned)bits);
    if (result.size == 4) {
        decode_long(&result, bits, place);
    } else if (bits != 0) { // which stands for "no encoding"
        decode_short(&result, bits, place);
    }
    return result;
}
