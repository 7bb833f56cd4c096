// Three-address code: what the syntax tree is translated into, and what the optimiser works on.
#ifndef PHASES_TAC_H
#define PHASES_TAC_H

#include <stdbool.h>

#include "lang/types.h"
#include "support/name_table.h"
#include "vm/builtins.h"

// The newest. A text without a `tac version` line is of version 1.
enum { TAC_VERSION = 2 };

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
    TAC_LENGTH,  // result = len(subject), of a string
    TAC_LOAD,    // result = subject[left]
    TAC_STORE,   // subject[left] = right
    TAC_GOTO,    // goto subject
    TAC_IF,      // if left op right goto subject; op is TH_OP_BOOL for `if left`
    TAC_SWITCH,  // switch left. Its cases stand directly after it, in the same block.
    TAC_CASE,    // case left goto subject. The constants rise, and the last case falls through.
    TAC_PARAM,   // param left. A call's params stand directly before it.

    // No variable can hold a reference. So a call that takes arrays or items has pushes for params:
    // each goes on the stack where it stands, and waits there. Calls nest, and a jump between a
    // push and the next, or its call, leads forward and stays between them.
    TAC_PUSH,       // param left
    TAC_PUSH_TEXT,  // param "subject"
    TAC_PUSH_ARRAY, // param subject, or subject[left:right]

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
    uint8_t letter;    // of a push: the parameter's type, or the item's letter in a shape
    uint8_t pushes;    // that a call takes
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

// How an instruction may change a variable that it does not name. Sets of these are masks.
typedef enum {
    HAZARD_ANY_CALL,     // of a function or a built-in
    HAZARD_GLOBAL_CALL,  // of a function that may write globals
    HAZARD_LENDING_CALL, // with an array or a string that it may write
    HAZARD_PASSED_WORDS, // a store through a parameter
    HAZARD_PASSED_BYTES,
    HAZARD_GLOBAL_WORDS, // a store in a global array
    HAZARD_GLOBAL_BYTES,
    HAZARD_COUNT,
} hazard;

typedef struct {
    const char *name;
    const char *declared_name; // from tac_finish, which may change `name`
    uint8_t class;             // a variable_class; a parameter is a local
    bool is_real;
    bool holds_bytes; // only an array can
    bool is_byte;     // no array, and declared so; the code cuts what it stores there
    bool is_array;    // as strings and tables are too
    bool is_string;
    bool is_read_only;
    bool is_text;   // const S = "text"
    bool is_passed; // an array that is a parameter
    int32_t length; // of any other array; a string's capacity
    uint32_t line;

    // The length of a passed array that is no string never changes. It is a variable, which is
    // called len(a) and is in no scope. The two name each other here.
    uint32_t partner;

    // Of a global or a table: the first items, or the one value. The rest is 0.
    const int32_t *initial;
    uint32_t initial_count;

    // From tac_find_effects.
    bool is_read_by_calls; // a global that some function reads
    bool is_written_by_calls;
    bool is_lent; // an array that some call may write through a parameter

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
    bool calls_itself;   // directly or not
    uint32_t call_count; // the calls of it, in other functions

    bool is_dropped;           // no call of it is left
    const char *declared_name; // from tac_finish, which may change `name`
} tac_function;

typedef struct {
    pool *memory;
    const th_hardware *hardware;
    VECTOR(tac_variable) variables;
    VECTOR(tac_label) labels;
    VECTOR(tac_function) functions; // main is the last
    number_list globals;
    VECTOR(name_entry) texts;
    name_table taken_names; // which new temporaries avoid
    uint32_t temporary_count;

    // C or an event may call any function, and may read the globals after an error or in a pause.
    bool is_module;
} tac_program;

// Making a program

tac_program tac_new(pool *memory, const th_hardware *hardware);

// What is done to either afterwards leaves the other as it is.
tac_program tac_copy_of(const tac_program *program);

// These move the variables and the labels. A new temporary gets the next free name such as t1.
uint32_t tac_add_variable(tac_program *program, tac_variable variable);
uint32_t tac_declare(tac_program *program, tac_function *owner, tac_variable variable);
uint32_t tac_declare_parameter(tac_program *program, tac_function *owner, tac_variable variable);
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

// Whether any function may be called by an event.
bool tac_has_handlers(const tac_program *program);

// The oldest version of the text that has all that the program uses.
int tac_version_of(const tac_program *program);

// Variables

tac_variable variable_of_type(th_type type);
th_type type_of_variable(const tac_variable *variable);

// Whether it is a constant table, which nothing can change.
static inline bool is_table(const tac_variable *variable) {
    return variable->is_read_only && !variable->is_passed;
}

// Whether it is an array whose `length` is all there is to know.
static inline bool has_known_length(const tac_variable *variable) {
    return variable->is_array && !variable->is_passed && !variable->is_string;
}

static inline int32_t initial_item(const tac_variable *variable, uint32_t index) {
    return index < variable->initial_count ? variable->initial[index] : 0;
}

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

// Of an array that is no string.
tac_operand length_of(const tac_program *program, uint32_t array);

// The passed array that the operand is the length of, or NO_VARIABLE.
uint32_t measured_by(const tac_program *program, tac_operand operand);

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
    return instruction->kind == TAC_GOTO || instruction->kind == TAC_IF ||
           instruction->kind == TAC_CASE;
}

static inline bool is_push(const tac_instruction *instruction) {
    return instruction->kind >= TAC_PUSH && instruction->kind <= TAC_PUSH_ARRAY;
}

// A param whose constant is the number of a function.
static inline bool passes_handler(const tac_instruction *instruction) {
    return (instruction->kind == TAC_PARAM || instruction->kind == TAC_PUSH) &&
           th_is_handler(instruction->letter);
}

static inline bool is_slice(const tac_instruction *instruction) {
    return instruction->kind == TAC_PUSH_ARRAY && instruction->left.kind != OPERAND_NONE;
}

static inline bool is_call(const tac_instruction *instruction) {
    return instruction->kind == TAC_CALL || instruction->kind == TAC_BUILTIN;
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

// A computation that is no copy.
static inline bool is_expression(const tac_instruction *instruction) {
    return is_computation(instruction) && instruction->kind != TAC_COPY;
}

// The array that it loads from, stores to, measures or passes, or NO_VARIABLE.
static inline uint32_t array_of(const tac_instruction *instruction) {
    bool has_one = (instruction->kind >= TAC_LENGTH && instruction->kind <= TAC_STORE) ||
                   instruction->kind == TAC_PUSH_ARRAY;
    return has_one ? instruction->subject : NO_VARIABLE;
}

// The variable or the array that it changes, or NO_VARIABLE.
static inline uint32_t written_by(const tac_instruction *instruction) {
    return instruction->kind == TAC_STORE ? instruction->subject : instruction->result;
}

bool can_fail(const tac_program *program, const tac_instruction *instruction);

// Whether it is a global whose value C may see, whenever the run stops.
static inline bool is_exported(const tac_program *program, uint32_t variable) {
    return program->is_module && variable != NO_VARIABLE &&
           variable_at(program, variable)->class == VARIABLE_GLOBAL;
}

// The position after the cases of the switch at `position`.
uint32_t end_of_cases(const tac_function *function, uint32_t position);

// Whether the three instructions from `position` on end a `for` of step 1 or -1, which the stack
// machine does in one:   if i == 2147483647 goto L2;  i = i + 1;  if i <= n goto L1;  L2:
bool starts_count(const tac_function *function, uint32_t position);

// Whether the instruction is one of such three.
bool is_in_count(const tac_function *function, uint32_t position);

// effects.c

void tac_find_effects(tac_program *program);

// An instruction may change a variable that it does not name only if their masks meet.
unsigned hazards_from(const tac_program *program, const tac_instruction *instruction);
unsigned hazards_to(const tac_program *program, uint32_t variable);

// Whether it calls a function that may change a global.
bool changes_globals(const tac_program *program, const tac_instruction *instruction);

// tac_calls.c

// Without its signature.
const char *builtin_name(pool *memory, const th_builtin *builtin);

// What a TAC_BUILTIN takes and gives.
th_signature builtin_signature(const tac_program *program, const tac_instruction *call);

// Of the function or built-in that is called. Items, which come last, are no parameters.
uint32_t parameter_count(const tac_program *program, const tac_instruction *call);
th_type parameter_type(const tac_program *program, const tac_instruction *call, uint32_t index);
bool takes_items(const tac_program *program, const tac_instruction *call);
bool takes_pushes(const tac_program *program, const tac_instruction *call);

// An array takes two.
uint32_t words_passed_to(const tac_program *program, const tac_function *function);

// How many TAC_PARAMs stand before it. 0 unless it is a call.
uint32_t argument_count(const tac_program *program, const tac_instruction *instruction);

// What follows `as` in a param with this letter, such as "hex"; or null. And the way back, or 0.
const char *format_name(uint8_t letter);
uint8_t format_letter(const char *name, size_t length);

// What waits on the stack just before an instruction.
typedef struct {
    uint32_t last; // the position of the last push, or NOWHERE
    uint32_t words;
} waiting_pushes;

// For each position, and for the end.
waiting_pushes *find_waiting_pushes(pool *memory, const tac_function *function);

// Fills in the positions of the pushes that the call at `position` takes, in order.
void list_pushes(const tac_function *function, const waiting_pushes *waiting, uint32_t position,
                 uint32_t *pushes);

// Operators

static inline bool is_comparison(th_opcode op) {
    return th_is(th_integer_form(op), TH_CLASS_COMPARISON);
}

// th_mirrored, for operators of reals too.
th_opcode mirror_of(th_opcode op);

// "+", "minus", "inttoreal". An operator of reals is spelled as that of integers.
const char *operator_spelling(th_opcode op);

#endif
