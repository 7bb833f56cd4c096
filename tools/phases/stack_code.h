// Stack code from three-address code. It has labels until it is assembled.
#ifndef PHASES_STACK_CODE_H
#define PHASES_STACK_CODE_H

#include "module/builder.h"
#include "phases/tac.h"

enum { STACK_LABEL = TH_OP_COUNT };

// The operand of a jump, an array or a call is a label, but for a th_passed_array. That of a text,
// of an array's declaration or of `function` is its number in the program. That of load_int or
// load_real is the value itself.
typedef struct {
    uint8_t opcode; // a th_opcode, or STACK_LABEL
    uint8_t depth;  // of the stack at a label; for a call, the words that it takes
    bool is_entry;  // a goto of a switch
    int32_t operand;
    uint32_t line;
} stack_instruction;

// Whether an operand of this kind is a label, until it is assembled.
static inline bool is_label_operand(th_operand_kind kind, int32_t operand) {
    return kind == TH_OPERAND_TARGET || kind == TH_OPERAND_FUNCTION ||
           (kind == TH_OPERAND_ARRAY && !th_is_passed(operand));
}

static inline bool takes_label(th_opcode opcode, int32_t operand) {
    return is_label_operand(th_facts_of[opcode].operand, operand);
}

// What a variable, a local, an array or a function of the stack code is called.
typedef struct {
    th_operand_kind kind; // TH_OPERAND_VARIABLE, _LOCAL, _ARRAY or _FUNCTION
    int32_t operand;      // as the instructions that use it have it
    int32_t function;     // the operand of the function that it belongs to, or -1
    const char *name;
} storage_name;

typedef VECTOR(storage_name) storage_names;

// What the source declared in such a place.
typedef struct {
    const char *name; // null for a temporary
    th_type type;     // of a function, its result
} declaration;

typedef struct {
    const tac_program *program;
    VECTOR(stack_instruction) instructions;
    uint32_t label_count;
    storage_names names;              // temporaries that share a place have none
    VECTOR(declaration) declarations; // one for each of those
} stack_code;

stack_code stack_code_from(tac_program *program);

// Adds it to the builder's draft, as th_sm_link takes it. Turns the labels among its names into the
// rows that linking will give them.
void stack_code_assemble(pool *memory, stack_code *self, th_builder *builder);

#endif
