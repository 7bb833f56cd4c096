// Three-address code: what the syntax tree is translated into, and what the optimiser works on.
#ifndef PHASES_TAC_H
#define PHASES_TAC_H

#include <stdbool.h>

#include "lang/types.h"
#include "support/name_table.h"
#include "vm/builtins.h"

// A text without a `tac version` line is of version 1.
enum { TAC_VERSION = 1 };

// Variables and labels are numbered from 1 through the whole program.
enum { NO_VARIABLE = 0, NO_LABEL = 0 };
#define NOWHERE UINT32_MAX

typedef enum { OPERAND_NONE, OPERAND_INTEGER, OPERAND_REAL, OPERAND_VARIABLE } operand_kind;

// It has no padding, so it can be part of a key.
typedef struct {
    uint32_t kind; // an operand_kind
    int32_t value; // a real's bits, or a variable's number
} tac_operand;

typedef enum {
    TAC_NOTHING, // deleted; tac_tidy drops it
    TAC_LABEL,   // subject:
    TAC_COPY,    // result = left
    TAC_OPERATE, // result = left op right, or op left
    TAC_LOAD,    // result = subject[left]
    TAC_STORE,   // subject[left] = right
    TAC_GOTO,    // goto subject
    TAC_IF,      // if left op right goto subject; op is TH_OP_BOOL for `if left`
    TAC_PARAM,   // param left. A call's params stand directly before it.
    TAC_CALL,    // result = call function subject; it may have no result
    TAC_BUILTIN, // the same, for a row of the built-ins
    TAC_RETURN,  // return left
    TAC_HALT,
    TAC_READ,  // read result
    TAC_WRITE, // write left; with no operand, the text subject
} tac_kind;

typedef struct {
    uint8_t kind;      // a tac_kind
    uint8_t op;        // a th_opcode
    bool is_negated;   // ifFalse; never for a comparison of integers, which has an opposite
    bool stays_inline; // a write with no newline after it
    uint32_t result;
    tac_operand left;
    tac_operand right;
    uint32_t subject;
    uint32_t line;       // that a run-time error names
    uint32_t serial;     // who it is while a pass's changes are noted; 0 for a newcomer
    uint32_t changed_in; // the optimiser's turn
} tac_instruction;

typedef VECTOR(tac_instruction) tac_code;
typedef VECTOR(uint32_t) number_list;

typedef enum { VARIABLE_GLOBAL, VARIABLE_LOCAL, VARIABLE_TEMPORARY } variable_class;

typedef struct {
    const char *name;
    const char *declared_name; // from tac_finish, which may change `name`
    uint8_t class;             // a variable_class; a parameter is a local
    bool is_real;
    bool holds_bytes; // only an array can
    bool is_byte;     // no array, and declared so; the code cuts what it stores there
    int32_t length;   // 0 unless it is an array
    uint32_t line;

    // From tac_find_effects: whether any function touches this global.
    bool is_read_by_calls;
    bool is_written_by_calls;

    // From tac_tidy, within the function that it saw last.
    uint32_t definitions;
    uint32_t uses;
    bool crosses_blocks; // some block reads it before it writes it
    uint32_t defined_in; // the last block that wrote it, from 1

    uint32_t number; // in the region that was opened last
} tac_variable;

// From tac_tidy: positions in the function's code.
typedef struct {
    uint32_t position;
    uint32_t first_jump; // NOWHERE if there is none
    uint32_t last_jump;
} tac_label;

typedef struct {
    const char *name; // null for the main block
    bool is_real;
    uint32_t parameter_count;
    number_list locals; // the parameters first
    tac_code code;      // running off its end halts, or returns 0

    // From tac_find_effects, with those of the functions that it calls.
    bool reads_globals;
    bool writes_globals;
    bool calls_itself;
    uint32_t call_count; // the calls of it, in other functions

    bool is_dropped;           // no call of it is left
    const char *declared_name; // from tac_finish, which may change `name`
} tac_function;

typedef struct {
    pool *memory;
    const th_hardware *hardware;
    VECTOR(tac_variable) variables;
    VECTOR(tac_label) labels;
    VECTOR(tac_function) functions; // each calls only itself and earlier ones; main is the last
    number_list globals;
    VECTOR(name_entry) texts;
    name_table taken_names; // which new temporaries avoid
    uint32_t temporary_count;

    // C may call any function, and may read the globals after an error or in a pause.
    bool is_module;
} tac_program;

// Making a program

tac_program tac_new(pool *memory, const th_hardware *hardware);

// What is done to either afterwards leaves the other as it is.
tac_program tac_copy_of(const tac_program *program);

// These move the variables and the labels. A new temporary gets the next free name such as t1.
uint32_t tac_add_variable(tac_program *program, tac_variable variable);
uint32_t tac_declare(tac_program *program, tac_function *owner, tac_variable variable);
uint32_t tac_add_temporary(tac_program *program, bool is_real);
uint32_t tac_add_label(tac_program *program);

// Takes what stands between the quotes, with its escapes.
uint32_t tac_add_text(tac_program *program, const char *text, size_t length);

// Drops deleted instructions and labels that no jump leads to. Then brings up to date what the
// labels and the variables say about this function.
void tac_tidy(tac_program *program, tac_function *function);

// Tidies each function, and numbers the labels in the order that they are first mentioned. A name
// that the text could mistake for another, also after inlining, gets a number: `x.1`.
void tac_finish(tac_program *program);

void tac_find_effects(tac_program *program);

// Operands

static inline tac_operand tac_integer(int32_t value) {
    return (tac_operand){OPERAND_INTEGER, value};
}

static inline tac_operand tac_constant(bool is_real, int32_t bits) {
    return (tac_operand){is_real ? OPERAND_REAL : OPERAND_INTEGER, bits};
}

static inline tac_operand tac_name(uint32_t variable) {
    return (tac_operand){OPERAND_VARIABLE, (int32_t)variable};
}

static inline uint32_t variable_in(tac_operand operand) {
    return operand.kind == OPERAND_VARIABLE ? (uint32_t)operand.value : NO_VARIABLE;
}

static inline bool is_constant(tac_operand operand) {
    return operand.kind == OPERAND_INTEGER || operand.kind == OPERAND_REAL;
}

static inline bool is_same_operand(tac_operand one, tac_operand other) {
    return one.kind == other.kind && one.value == other.value;
}

static inline bool is_integer(tac_operand operand, int32_t value) {
    return is_same_operand(operand, tac_integer(value));
}

static inline tac_variable *variable_at(const tac_program *program, uint32_t variable) {
    return &program->variables.items[variable];
}

static inline tac_label *label_at(const tac_program *program, uint32_t label) {
    return &program->labels.items[label];
}

bool is_real_operand(const tac_program *program, tac_operand operand);

// A temporary with one definition, whose uses all follow it in its block.
bool is_plain_temporary(const tac_program *program, uint32_t variable);

// Instructions

static inline tac_instruction tac_copy(uint32_t result, tac_operand value) {
    return (tac_instruction){.kind = TAC_COPY, .result = result, .left = value};
}

static inline tac_instruction tac_operate(uint32_t result, th_opcode op, tac_operand left,
                                          tac_operand right) {
    return (tac_instruction){
        .kind = TAC_OPERATE, .op = (uint8_t)op, .result = result, .left = left, .right = right};
}

static inline tac_instruction tac_mark(uint32_t label) {
    return (tac_instruction){.kind = TAC_LABEL, .subject = label};
}

static inline tac_instruction tac_goto(uint32_t label) {
    return (tac_instruction){.kind = TAC_GOTO, .subject = label};
}

static inline tac_instruction tac_if(tac_operand left, th_opcode op, tac_operand right,
                                     uint32_t label) {
    return (tac_instruction){
        .kind = TAC_IF, .op = (uint8_t)op, .left = left, .right = right, .subject = label};
}

// Makes an `if` jump just when it did not.
void tac_negate(tac_instruction *branch);

static inline bool is_jump(const tac_instruction *instruction) {
    return instruction->kind == TAC_GOTO || instruction->kind == TAC_IF;
}

static inline bool falls_through(const tac_instruction *instruction) {
    return instruction->kind != TAC_GOTO && instruction->kind != TAC_RETURN &&
           instruction->kind != TAC_HALT;
}

// Whether the instruction at `position` is the first of a basic block.
bool starts_block(const tac_function *function, uint32_t position);

// It gives a value, and does nothing else unless it fails.
static inline bool is_computation(const tac_instruction *instruction) {
    return instruction->kind >= TAC_COPY && instruction->kind <= TAC_LOAD;
}

// The array that it loads from or stores to, or NO_VARIABLE.
static inline uint32_t array_of(const tac_instruction *instruction) {
    bool is_item = instruction->kind == TAC_LOAD || instruction->kind == TAC_STORE;
    return is_item ? instruction->subject : NO_VARIABLE;
}

// The variable or the array that it changes, or NO_VARIABLE.
static inline uint32_t written_by(const tac_instruction *instruction) {
    return instruction->kind == TAC_STORE ? instruction->subject : instruction->result;
}

bool can_fail(const tac_program *program, const tac_instruction *instruction);

// Whether it calls a function that may change a global.
bool changes_globals(const tac_program *program, const tac_instruction *instruction);

// Whether it is a global whose value C may see, whenever the run stops.
static inline bool is_exported(const tac_program *program, uint32_t variable) {
    return program->is_module && variable != NO_VARIABLE &&
           variable_at(program, variable)->class == VARIABLE_GLOBAL;
}

// Without its signature.
const char *builtin_name(pool *memory, const th_builtin *builtin);

// What a TAC_BUILTIN takes and gives.
th_signature builtin_signature(const tac_program *program, const tac_instruction *call);

// 0 unless it is a call.
uint32_t argument_count(const tac_program *program, const tac_instruction *instruction);

// Whether the three instructions from `position` on end a `for` of step 1 or -1, which the stack
// machine does in one:   if i == 2147483647 goto L2;  i = i + 1;  if i <= n goto L1;  L2:
bool starts_count(const tac_function *function, uint32_t position);

// Whether the instruction is one of such three.
bool is_in_count(const tac_function *function, uint32_t position);

// Operators

static inline bool is_comparison(th_opcode op) {
    return th_is(th_integer_form(op), TH_CLASS_COMPARISON);
}

// th_mirrored, for operators of reals too.
th_opcode mirror_of(th_opcode op);

// "+", "minus", "inttoreal". An operator of reals is spelled as that of integers.
const char *operator_spelling(th_opcode op);

#endif
