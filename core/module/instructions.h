// The stack machine's instruction set, defined once. docs/machine.md says what each one does.
#ifndef TH_MODULE_INSTRUCTIONS_H
#define TH_MODULE_INSTRUCTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/profile.h"

// A real is its 32 bits, and a reference is two values. A call also pops its arguments.
// clang-format off
#define TH_INSTRUCTIONS(X) \
    /* opcode       spelling      operand   pops, pushes, class    effects */ \
    X(ADD,          add,          NONE,     2, 1, ARITHMETIC,      0) \
    X(SUB,          sub,          NONE,     2, 1, ARITHMETIC,      0) \
    X(MUL,          mul,          NONE,     2, 1, ARITHMETIC,      0) \
    X(DIV,          div,          NONE,     2, 1, ARITHMETIC,      TH_FAILS) \
    X(MOD,          mod,          NONE,     2, 1, ARITHMETIC,      TH_FAILS) \
    X(AND,          and,          NONE,     2, 1, ARITHMETIC,      0) \
    X(OR,           or,           NONE,     2, 1, ARITHMETIC,      0) \
    X(XOR,          xor,          NONE,     2, 1, ARITHMETIC,      0) \
    X(SHL,          shl,          NONE,     2, 1, ARITHMETIC,      0) \
    X(SHR,          shr,          NONE,     2, 1, ARITHMETIC,      0) \
    X(USHR,         ushr,         NONE,     2, 1, ARITHMETIC,      0) \
    X(MIN,          min,          NONE,     2, 1, ARITHMETIC,      0) \
    X(MAX,          max,          NONE,     2, 1, ARITHMETIC,      0) \
    X(EQ,           eq,           NONE,     2, 1, COMPARISON,      0) \
    X(NE,           ne,           NONE,     2, 1, COMPARISON,      0) \
    X(LT,           lt,           NONE,     2, 1, COMPARISON,      0) \
    X(GE,           ge,           NONE,     2, 1, COMPARISON,      0) \
    X(GT,           gt,           NONE,     2, 1, COMPARISON,      0) \
    X(LE,           le,           NONE,     2, 1, COMPARISON,      0) \
    X(POW,          pow,          NONE,     2, 1, SERVED_OPERATOR, TH_FAILS) \
    X(NEG,          neg,          NONE,     1, 1, UNARY,           0) \
    X(INVERT,       invert,       NONE,     1, 1, UNARY,           0) \
    X(ABS,          abs,          NONE,     1, 1, UNARY,           0) \
    X(NOT,          not,          NONE,     1, 1, TRUTH,           0) \
    X(BOOL,         bool,         NONE,     1, 1, TRUTH,           0) \
    X(FADD,         fadd,         NONE,     2, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FSUB,         fsub,         NONE,     2, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FMUL,         fmul,         NONE,     2, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FDIV,         fdiv,         NONE,     2, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FMIN,         fmin,         NONE,     2, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FMAX,         fmax,         NONE,     2, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FPOW,         fpow,         NONE,     2, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FEQ,          feq,          NONE,     2, 1, REAL_OPERATOR,   TH_TAKES_REAL) \
    X(FNE,          fne,          NONE,     2, 1, REAL_OPERATOR,   TH_TAKES_REAL) \
    X(FLT,          flt,          NONE,     2, 1, REAL_OPERATOR,   TH_TAKES_REAL) \
    X(FGE,          fge,          NONE,     2, 1, REAL_OPERATOR,   TH_TAKES_REAL) \
    X(FGT,          fgt,          NONE,     2, 1, REAL_OPERATOR,   TH_TAKES_REAL) \
    X(FLE,          fle,          NONE,     2, 1, REAL_OPERATOR,   TH_TAKES_REAL) \
    X(FNEG,         fneg,         NONE,     1, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FABS,         fabs,         NONE,     1, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(FLOAT,        float,        NONE,     1, 1, REAL_OPERATOR,   TH_GIVES_REAL) \
    X(TRUNC,        trunc,        NONE,     1, 1, SERVED_OPERATOR, TH_FAILS | TH_TAKES_REAL) \
    X(ROUND,        round,        NONE,     1, 1, SERVED_OPERATOR, TH_FAILS | TH_TAKES_REAL) \
    X(LOAD_INT,     load_int,     INTEGER,  0, 1, CONSTANT,        0) \
    X(LOAD_WIDE,    load_int,     LITERAL,  0, 1, CONSTANT,        0) \
    X(LOAD_REAL,    load_real,    REAL,     0, 1, CONSTANT,        TH_GIVES_REAL) \
    X(LOAD_VAR,     load_var,     VARIABLE, 0, 1, LOAD,            0) \
    X(LOAD_LOCAL,   load_local,   LOCAL,    0, 1, LOAD,            0) \
    X(LOAD_ITEM,    load_item,    ARRAY,    1, 1, ITEM,            TH_FAILS) \
    X(STORE,        store,        VARIABLE, 1, 0, STORE,           TH_WRITES) \
    X(STORE_LOCAL,  store_local,  LOCAL,    1, 0, STORE,           TH_WRITES) \
    X(STORE_ITEM,   store_item,   ARRAY,    2, 0, ITEM,            TH_FAILS) \
    X(LOAD_REF,     load_ref,     ARRAY,    0, 2, REFERENCE,       0) \
    X(SLICE,        slice,        ARRAY,    2, 2, REFERENCE,       TH_FAILS) \
    X(LOAD_TEXT,    load_text,    TEXT,     0, 2, REFERENCE,       0) \
    X(LENGTH,       length,       ARRAY,    0, 1, LENGTH,          0) \
    X(DUP,          dup,          NONE,     1, 2, SHUFFLE,         0) \
    X(SWAP,         swap,         NONE,     2, 2, SHUFFLE,         0) \
    X(POP,          pop,          NONE,     1, 0, SHUFFLE,         0) \
    X(READ,         read,         VARIABLE, 0, 0, INPUT,           TH_FAILS | TH_WRITES) \
    X(INPUT,        input,        NONE,     0, 1, INPUT,           TH_FAILS) \
    X(WRITE,        write,        NONE,     1, 0, OUTPUT,          0) \
    X(PRINT,        print,        NONE,     1, 0, OUTPUT,          0) \
    X(INPUT_REAL,   input_real,   NONE,     0, 1, INPUT,           TH_FAILS | TH_GIVES_REAL) \
    X(WRITE_REAL,   write_real,   NONE,     1, 0, OUTPUT,          TH_TAKES_REAL) \
    X(PRINT_REAL,   print_real,   NONE,     1, 0, OUTPUT,          TH_TAKES_REAL) \
    X(PRINT_TEXT,   print_text,   TEXT,     0, 0, OUTPUT,          0) \
    X(NEWLINE,      newline,      NONE,     0, 0, OUTPUT,          0) \
    X(GOTO,         goto,         TARGET,   0, 0, GOTO,            TH_ENDS) \
    X(JMP_FALSE,    jmp_false,    TARGET,   1, 0, TEST,            0) \
    X(AND_THEN,     and_then,     TARGET,   1, 0, TEST,            TH_KEEPS) \
    X(OR_ELSE,      or_else,      TARGET,   1, 0, TEST,            TH_KEEPS) \
    X(FOR_UP,       for_up,       TARGET,   2, 1, STEP,            TH_WRITES) \
    X(FOR_DOWN,     for_down,     TARGET,   2, 1, STEP,            TH_WRITES) \
    X(SWITCH,       switch,       CASES,    1, 0, SWITCH,          0) \
    X(CALL,         call,         FUNCTION, 0, 1, CALL,            TH_FAILS) \
    X(BUILTIN,      builtin,      BUILTIN,  0, 1, BUILTIN,         TH_FAILS) \
    X(BUILTIN_LONG, builtin,      BUILTIN,  0, 1, BUILTIN,         TH_FAILS) \
    X(RETURN,       return,       NONE,     1, 0, EXIT,            TH_ENDS) \
    X(HALT,         halt,         NONE,     0, 0, EXIT,            TH_ENDS) \
    X(RES,          res,          COUNT,    0, 0, DECLARATION,     0) \
    X(RES_ARRAY,    res_array,    COUNT,    0, 0, DECLARATION,     0) \
    X(RES_BYTES,    res_bytes,    COUNT,    0, 0, DECLARATION,     0) \
    X(RES_STRING,   res_string,   COUNT,    0, 0, DECLARATION,     0) \
    X(RES_CONST,    res_const,    COUNT,    0, 0, DECLARATION,     0) \
    X(RES_CONST_BYTES, res_const_bytes, COUNT, 0, 0, DECLARATION,  0) \
    X(FUNCTION,     function,     COUNT,    0, 0, DECLARATION,     0) \
    X(END_FUNCTION, end_function, NONE,     0, 0, EXIT,            TH_ENDS)
// clang-format on

// Nothing depends on these numbers or on their order: ask for a class or an effect.
#define TH_OPCODE(opcode, ...) TH_OP_##opcode,
typedef enum { TH_INSTRUCTIONS(TH_OPCODE) TH_OP_COUNT } th_opcode;
#undef TH_OPCODE

// Each class is a bit, so that a question can name several.
typedef enum {
    TH_CLASS_ARITHMETIC = 1 << 0,      // of two integers
    TH_CLASS_COMPARISON = 1 << 1,      // of two integers
    TH_CLASS_UNARY = 1 << 2,           // arithmetic of one integer
    TH_CLASS_TRUTH = 1 << 3,           // not, bool
    TH_CLASS_REAL_OPERATOR = 1 << 4,   // those that cannot fail
    TH_CLASS_SERVED_OPERATOR = 1 << 5, // those that every engine leaves to C
    TH_CLASS_CONSTANT = 1 << 6,
    TH_CLASS_LOAD = 1 << 7, // of a variable or a local
    TH_CLASS_STORE = 1 << 8,
    TH_CLASS_ITEM = 1 << 9, // a load or a store in an array
    TH_CLASS_SHUFFLE = 1 << 10,
    TH_CLASS_INPUT = 1 << 11,
    TH_CLASS_OUTPUT = 1 << 12,
    TH_CLASS_GOTO = 1 << 13,
    TH_CLASS_TEST = 1 << 14, // a jump that depends on the top value
    TH_CLASS_STEP = 1 << 15, // the jump that ends a counted loop
    TH_CLASS_CALL = 1 << 16,
    TH_CLASS_BUILTIN = 1 << 17,
    TH_CLASS_EXIT = 1 << 18, // from the function, or from the run
    TH_CLASS_DECLARATION = 1 << 19,
    TH_CLASS_REFERENCE = 1 << 20, // it pushes one
    TH_CLASS_LENGTH = 1 << 21,
    TH_CLASS_SWITCH = 1 << 22, // it picks one of the gotos that follow it

    // These pop their operands and push a result, and th_evaluate can work them out.
    TH_ANY_OPERATOR = TH_CLASS_ARITHMETIC | TH_CLASS_COMPARISON | TH_CLASS_UNARY | TH_CLASS_TRUTH |
                      TH_CLASS_REAL_OPERATOR | TH_CLASS_SERVED_OPERATOR,
    TH_ANY_JUMP = TH_CLASS_GOTO | TH_CLASS_TEST | TH_CLASS_STEP,
    TH_ANY_SERVED = TH_CLASS_SERVED_OPERATOR | TH_CLASS_INPUT | TH_CLASS_OUTPUT | TH_CLASS_BUILTIN,
} th_class;

typedef enum {
    TH_FAILS = 1 << 0,      // it can end the run with an error
    TH_WRITES = 1 << 1,     // it changes a variable; a step, the one that was loaded before it
    TH_ENDS = 1 << 2,       // the run never goes on to the next instruction
    TH_KEEPS = 1 << 3,      // when it jumps, the value that it tested stays on the stack
    TH_GIVES_REAL = 1 << 4, // its result is a real
    TH_TAKES_REAL = 1 << 5, // it takes reals, and gives none
} th_effect;

typedef enum {
    TH_OPERAND_NONE,
    TH_OPERAND_INTEGER,
    TH_OPERAND_COUNT,
    TH_OPERAND_VARIABLE,
    TH_OPERAND_LOCAL,
    TH_OPERAND_LITERAL, // where its value is, in a draft or in a module
    TH_OPERAND_REAL,    // likewise
    TH_OPERAND_TEXT,    // likewise
    TH_OPERAND_BUILTIN, // a row of the module's imports; see th_row_of_builtin
    TH_OPERAND_TARGET,
    TH_OPERAND_ARRAY, // a row, or a th_passed_array
    TH_OPERAND_FUNCTION,
    TH_OPERAND_CASES, // one less than the gotos that follow
} th_operand_kind;

typedef struct {
    uint8_t operand : 4; // a th_operand_kind
    uint8_t pops : 2;
    uint8_t pushes : 2;
    uint8_t class_bit;
} th_opcode_facts;

extern const uint8_t th_effects_of[TH_OP_COUNT + 1];
extern const th_opcode_facts th_facts_of[TH_OP_COUNT + 1];

// Whether it is in one of these classes. TH_OP_COUNT, which stands for no instruction, is in none.
static inline bool th_is(th_opcode opcode, uint32_t classes) {
    return (classes >> th_facts_of[opcode].class_bit & 1U) != 0;
}

// Whether it has one of these effects.
static inline bool th_has(th_opcode opcode, unsigned effects) {
    return (th_effects_of[opcode] & effects) != 0;
}

static inline bool th_is_operator(th_opcode opcode) {
    return th_is(opcode, TH_ANY_OPERATOR);
}

static inline bool th_is_for_reals(th_opcode opcode) {
    return th_has(opcode, TH_GIVES_REAL | TH_TAKES_REAL);
}

// Whether its operand is the number of another instruction in text: a target, an array or a
// function.
static inline bool th_names_instruction(th_opcode opcode) {
    return th_is(opcode, TH_ANY_JUMP | TH_CLASS_CALL) ||
           th_facts_of[opcode].operand == TH_OPERAND_ARRAY;
}

// Whether its operand is an array, in a module or in the compiler's draft.
static inline bool th_names_array(th_opcode opcode) {
    return opcode == TH_OP_RES_ARRAY || th_facts_of[opcode].operand == TH_OPERAND_ARRAY;
}

// The comparison of integers that holds when this one does not.
th_opcode th_opposite(th_opcode comparison);

// The integer operator that gives the same result with its operands exchanged, or TH_OP_COUNT.
th_opcode th_mirrored(th_opcode opcode);

const char *th_opcode_spelling(th_opcode opcode);

// The opcode in the low byte, under a signed operand.
typedef uint32_t th_instruction;

enum { TH_OPERAND_MAX = (1 << 23) - 1 };

static inline th_instruction th_instruction_of(th_opcode opcode, int32_t operand) {
    return (uint32_t)operand << 8 | opcode;
}

static inline th_opcode th_opcode_of(th_instruction instruction) {
    return (th_opcode)(instruction & 0xFFU);
}

static inline int32_t th_operand_of(th_instruction instruction) {
    return (int32_t)instruction >> 8;
}

// A built-in that takes arrays or items pops more values than its row has parameters. Its
// instruction is TH_OP_BUILTIN_LONG, whose operand has that number under the row.
enum { TH_MAX_LONG_ROW = TH_OPERAND_MAX >> 8 };

static inline int32_t th_long_builtin(uint32_t row, uint32_t values) {
    return (int32_t)(row << 8 | values);
}

static inline uint32_t th_row_of_builtin(th_opcode opcode, int32_t operand) {
    return (uint32_t)operand >> (opcode == TH_OP_BUILTIN_LONG ? 8 : 0);
}

// Follows a value of known truth from `target` on, through the instructions that only test it.
// Returns where the run goes on without the value, or -1 if the value itself is wanted.
int32_t th_follow_truth(const th_instruction *instructions, bool truth, int32_t target);

#endif
