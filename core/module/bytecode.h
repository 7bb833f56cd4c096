// How a module stores stack code. An op is a byte that names its form, then the form's operands.
// One op stands for up to three instructions: a load, what uses it, and a jump on the result.
//
// The direct engine runs ops as they lie. Everything else reads them through th_decode.
#ifndef TH_MODULE_BYTECODE_H
#define TH_MODULE_BYTECODE_H

#include "base/profile.h"
#include "module/instructions.h"
#include "module/types.h"

// A load that an op does first, with its number.
typedef enum { TH_LEAD_NONE, TH_LEAD_INT, TH_LEAD_VAR, TH_LEAD_LOCAL } th_lead;

static inline th_opcode th_load_of_lead(unsigned lead) {
    static const uint8_t loads[] = {0, TH_OP_LOAD_INT, TH_OP_LOAD_VAR, TH_OP_LOAD_LOCAL};
    return (th_opcode)loads[lead];
}

// How an op's number is stored. All are little-endian.
typedef enum {
    TH_NUMBER_NONE,
    TH_NUMBER_SHORT, // in the low three bits of the form's byte
    TH_NUMBER_BYTE,
    TH_NUMBER_ANY, // a byte, or a word if TH_FORM_WIDE stands before the op
    TH_NUMBER_HALF,
    TH_NUMBER_WORD,
} th_number_layout;

enum { TH_SHORT_NUMBERS = 8 };

// The bytes of each, without TH_FORM_WIDE.
extern const uint8_t th_number_sizes[TH_NUMBER_WORD + 1];

// An op names an array that is a parameter by the first of its two locals, and its form says what
// it holds. As an operand it is negative, and so differs from a row.
static inline int32_t th_passed_array(uint32_t local, uint32_t kind) {
    return ~(int32_t)(local << 4 | (kind & (TH_ARRAY_OF_BYTES | TH_ARRAY_IS_STRING)));
}

static inline bool th_is_passed(int32_t array) {
    return TH_FULL_PROG && array < 0;
}

static inline uint32_t th_local_of_passed(int32_t array) {
    return (uint32_t)~array >> 4;
}

// Only the function's signature says whether it is read-only.
static inline uint32_t th_kind_of_passed(int32_t array) {
    return (uint32_t)~array & 15U;
}

// How a form of TH_WAYS names its array.
enum { TH_WAY_ROW, TH_WAY_PASSED, TH_WAY_PASSED_BYTES, TH_WAY_PASSED_STRING, TH_WAY_COUNT };

// clang-format off
#define TH_PLAIN(X, name, number) X(name, name, NONE, number, 0, 0)
#define TH_JUMP(X, name) X(name, name, NONE, NONE, 1, 0)
#define TH_SHORT(X, name, digit) X(name##_##digit, name, NONE, SHORT, 0, 0)
#define TH_SHORTS(X, name) \
    TH_SHORT(X, name, 0) TH_SHORT(X, name, 1) TH_SHORT(X, name, 2) TH_SHORT(X, name, 3) \
    TH_SHORT(X, name, 4) TH_SHORT(X, name, 5) TH_SHORT(X, name, 6) TH_SHORT(X, name, 7)
// In the order of th_lead.
#define TH_LEADS(X, name, opcode, jumps) \
    X(name, opcode, NONE, NONE, jumps, 0) X(name##_INT, opcode, INT, BYTE, jumps, 0) \
    X(name##_VAR, opcode, VAR, BYTE, jumps, 0) X(name##_LOCAL, opcode, LOCAL, BYTE, jumps, 0)
#define TH_BINARY(X, name) TH_LEADS(X, name, name, 0)
#define TH_UNLESS(X, name) TH_LEADS(X, UNLESS_##name, name, 1)
// For the arrays of these four kinds.
#define TH_KINDS(X, name) \
    X(name, name, NONE, ANY, 0, 0) X(name##_BYTE, name, NONE, ANY, 0, 1) \
    X(name##_LOCAL, name, NONE, ANY, 0, 2) X(name##_LOCAL_BYTE, name, NONE, ANY, 0, 3)
// For a row of any kind, and for parameters.
#define TH_WAYS(X, name) \
    X(name##_ROW, name, NONE, ANY, 0, 0) X(name##_PASSED, name, NONE, ANY, 0, 1) \
    X(name##_PASSED_BYTES, name, NONE, ANY, 0, 2) X(name##_PASSED_STRING, name, NONE, ANY, 0, 3)
#define TH_STEPS(X, name) X(name##_VAR, name, VAR, ANY, 1, 0) X(name##_LOCAL, name, LOCAL, ANY, 1, 0)

// X(form, opcode, lead, number, whether a jump follows, kind or way of an array)
// A form's place in this list is its byte in stored modules, so new ones go at the end.
#define TH_FIRST_FORMS(X) \
    TH_SHORTS(X, LOAD_INT) TH_SHORTS(X, LOAD_VAR) TH_SHORTS(X, LOAD_LOCAL) \
    TH_SHORTS(X, STORE) TH_SHORTS(X, STORE_LOCAL) \
    TH_BINARY(X, ADD) TH_BINARY(X, SUB) TH_BINARY(X, MUL) TH_BINARY(X, DIV) TH_BINARY(X, MOD) \
    TH_BINARY(X, AND) TH_BINARY(X, OR) TH_BINARY(X, XOR) \
    TH_BINARY(X, SHL) TH_BINARY(X, SHR) TH_BINARY(X, USHR) \
    TH_UNLESS(X, EQ) TH_UNLESS(X, NE) TH_UNLESS(X, LT) \
    TH_UNLESS(X, GE) TH_UNLESS(X, GT) TH_UNLESS(X, LE) \
    TH_KINDS(X, LOAD_ITEM) TH_KINDS(X, STORE_ITEM) TH_STEPS(X, FOR_UP) TH_STEPS(X, FOR_DOWN) \
    TH_PLAIN(X, LOAD_INT, BYTE) X(LOAD_HALF, LOAD_INT, NONE, HALF, 0, 0) \
    X(LOAD_WORD, LOAD_INT, NONE, WORD, 0, 0) TH_PLAIN(X, LOAD_REAL, WORD) \
    TH_PLAIN(X, LOAD_VAR, ANY) TH_PLAIN(X, LOAD_LOCAL, ANY) \
    TH_PLAIN(X, STORE, ANY) TH_PLAIN(X, STORE_LOCAL, ANY) \
    TH_JUMP(X, GOTO) TH_JUMP(X, JMP_FALSE) TH_JUMP(X, AND_THEN) TH_JUMP(X, OR_ELSE) \
    TH_PLAIN(X, CALL, ANY) TH_PLAIN(X, BUILTIN, ANY) TH_PLAIN(X, RES_ARRAY, ANY) \
    TH_PLAIN(X, READ, ANY) TH_PLAIN(X, PRINT_TEXT, ANY) \
    TH_PLAIN(X, RETURN, NONE) TH_PLAIN(X, HALT, NONE) TH_PLAIN(X, END_FUNCTION, NONE) \
    TH_PLAIN(X, DUP, NONE) TH_PLAIN(X, SWAP, NONE) TH_PLAIN(X, POP, NONE) \
    TH_PLAIN(X, NEG, NONE) TH_PLAIN(X, INVERT, NONE) TH_PLAIN(X, ABS, NONE) \
    TH_PLAIN(X, NOT, NONE) TH_PLAIN(X, BOOL, NONE) TH_PLAIN(X, MIN, NONE) TH_PLAIN(X, MAX, NONE) \
    TH_PLAIN(X, EQ, NONE) TH_PLAIN(X, NE, NONE) TH_PLAIN(X, LT, NONE) \
    TH_PLAIN(X, GE, NONE) TH_PLAIN(X, GT, NONE) TH_PLAIN(X, LE, NONE) TH_PLAIN(X, POW, NONE) \
    TH_PLAIN(X, INPUT, NONE) TH_PLAIN(X, WRITE, NONE) TH_PLAIN(X, PRINT, NONE) \
    TH_PLAIN(X, NEWLINE, NONE) TH_PLAIN(X, INPUT_REAL, NONE) TH_PLAIN(X, WRITE_REAL, NONE) \
    TH_PLAIN(X, PRINT_REAL, NONE) \
    TH_PLAIN(X, FADD, NONE) TH_PLAIN(X, FSUB, NONE) TH_PLAIN(X, FMUL, NONE) \
    TH_PLAIN(X, FDIV, NONE) TH_PLAIN(X, FMIN, NONE) TH_PLAIN(X, FMAX, NONE) \
    TH_PLAIN(X, FPOW, NONE) TH_PLAIN(X, FEQ, NONE) TH_PLAIN(X, FNE, NONE) TH_PLAIN(X, FLT, NONE) \
    TH_PLAIN(X, FGE, NONE) TH_PLAIN(X, FGT, NONE) TH_PLAIN(X, FLE, NONE) TH_PLAIN(X, FNEG, NONE) \
    TH_PLAIN(X, FABS, NONE) TH_PLAIN(X, FLOAT, NONE) TH_PLAIN(X, TRUNC, NONE) \
    TH_PLAIN(X, ROUND, NONE) \
    X(DEPTH, COUNT, NONE, BYTE, 0, 0) /* after a jump or an exit: the stack's depth from here */ \
    X(WIDE, COUNT, NONE, NONE, 0, 0)  /* before an op: its number is a word */ \
    X(FAR, COUNT, NONE, NONE, 0, 0)   /* after a jump of distance 0: the real one, as a word */
// Those that came with version 2.
#define TH_LATER_FORMS(X) \
    TH_PLAIN(X, LOAD_TEXT, ANY) TH_PLAIN(X, SWITCH, ANY) \
    TH_PLAIN(X, BUILTIN_LONG, ANY) /* its row, then a byte with how many values it pops */ \
    TH_WAYS(X, LOAD_ITEM) TH_WAYS(X, STORE_ITEM) TH_WAYS(X, LOAD_REF) TH_WAYS(X, LENGTH) \
    TH_WAYS(X, SLICE)
// Those that this build runs.
#if TH_FULL_PROG
#define TH_FORMS(X) TH_FIRST_FORMS(X) TH_LATER_FORMS(X)
#else
#define TH_FORMS(X) TH_FIRST_FORMS(X)
#endif
// clang-format on

#define TH_FORM_NAME(form, ...) TH_FORM_##form,
enum { TH_FIRST_FORMS(TH_FORM_NAME) TH_LATER_FORMS(TH_FORM_NAME) TH_FORMS_OF_ALL_BUILDS };
#undef TH_FORM_NAME

enum {
    TH_FIRST_LATER_FORM = TH_FORM_LOAD_TEXT,
    TH_FORMS_KNOWN = TH_FULL_PROG ? TH_FORMS_OF_ALL_BUILDS : TH_FIRST_LATER_FORM,
};

static inline bool th_is_of_ways(unsigned form) {
    return TH_FULL_PROG && form >= TH_FORM_LOAD_ITEM_ROW && form <= TH_FORM_SLICE_PASSED_STRING;
}

// The operand of a form of TH_WAYS.
static inline int32_t th_array_by_way(unsigned way, uint32_t number) {
    uint32_t kind = way == TH_WAY_PASSED         ? 0
                    : way == TH_WAY_PASSED_BYTES ? TH_ARRAY_OF_BYTES
                                                 : TH_ARRAY_OF_BYTES | TH_ARRAY_IS_STRING;
    return way == TH_WAY_ROW ? (int32_t)number : th_passed_array(number, kind);
}

typedef struct {
    uint8_t opcode;
    uint8_t number : 3; // a th_number_layout
    uint8_t lead : 2;   // a th_lead
    uint8_t jumps : 1;  // a signed half follows the number: the distance from itself to the target
    uint8_t array_kind : 2;
} th_form;

// The short forms, and those that differ only in their lead, come first. Four of them share a row.
#define TH_GROUPED_FORMS (unsigned)TH_FORM_LOAD_ITEM
#define TH_ROW_OF_FORM(code)                                                                       \
    ((code) < TH_GROUPED_FORMS ? (code) / 4 : (code)-TH_GROUPED_FORMS + TH_GROUPED_FORMS / 4)

extern const th_form th_form_rows[TH_ROW_OF_FORM(TH_FORMS_KNOWN)];

// A quicker way for the later ones, among which are all that have a service.
static inline const th_form *th_ungrouped_form(unsigned code) {
    return &th_form_rows[code - TH_GROUPED_FORMS + TH_GROUPED_FORMS / 4];
}

static inline th_form th_form_of(unsigned code) {
    th_form form = th_form_rows[TH_ROW_OF_FORM(code)];
    if (code < TH_GROUPED_FORMS && code >= TH_FORM_ADD) {
        form.lead = code % 4;
        form.number = code % 4 != TH_LEAD_NONE ? TH_NUMBER_BYTE : TH_NUMBER_NONE;
    }
    return form;
}

enum {
    TH_JUMP_SIZE = 2,
    TH_FAR_SIZE = 5,
    TH_LONGEST_OP = 6 + TH_JUMP_SIZE + TH_FAR_SIZE, // but for a text
};

static inline int32_t th_half_at(const uint8_t *bytes) {
    return (int16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint32_t th_word_at(const uint8_t *bytes) {
    return bytes[0] | bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

// An instruction of an op. Arrays, functions and built-ins go by their rows in the module, also in
// res_array. A constant is its 32 bits, a text is its length, and a target counts bytes from the
// start of the op.
typedef struct {
    th_opcode opcode;
    int32_t operand;
} th_step;

enum { TH_MOST_STEPS = 3, TH_ANY_KIND = 16 };

typedef struct {
    uint32_t size;  // in bytes. A text is the last of them
    uint32_t count; // of the steps; 0 for TH_FORM_DEPTH, whose number is the first one's operand
    uint32_t array_kind; // that its row must have, or TH_ANY_KIND
    th_step steps[TH_MOST_STEPS];
} th_op;

// False if the bytes, of which there may be none, do not start with a whole op.
bool th_decode(const uint8_t *bytes, size_t available, th_op *op);

#endif
