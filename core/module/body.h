// One function, unpacked for an engine that translates it: instructions that can be read in any
// order, with what is known about each.
#ifndef TH_MODULE_BODY_H
#define TH_MODULE_BODY_H

#include "base/arena.h"
#include "module/module.h"

typedef struct {
    uint8_t depth;    // of the expression stack before the instruction
    bool starts_loop; // a jump leads back to it
} th_flow;

// A target is an instruction's index. Arrays, functions and built-ins go by their rows. The operand
// of a text, of load_real and of a load_int past 24 bits is the th_address of its op. `length` is
// left only for strings: of any other array it has become a load_int or a load_local.
//
// A res_array for each of the function's own arrays, of bytes too, comes first. The last
// instruction is end_function, or in the main block halt.
typedef struct {
    const th_module *module;
    uint32_t number;
    const th_instruction *instructions;
    const th_flow *flow;
    int32_t count;
    uint32_t parameters;
    uint32_t locals; // besides them
    uint32_t depth;  // of the deepest stack
    uint32_t array_count;
    uint32_t first_array;
    uint32_t array_bytes;
    bool calls; // a function
} th_body;

// For verified code. Takes the body's memory off the end of `room`, and uses its start meanwhile:
// 14 bytes for each instruction, of which it keeps 6. Both ends must be aligned for a pointer.
// False if there is too little, or if an address does not fit an operand.
bool th_unpack(const th_module *module, uint32_t function, th_scratch *room, th_body *body);

// The most room that th_unpack needed for it.
size_t th_unpacking_size(const th_body *body);

// What a load_int, in either of its forms, or a load_real pushes.
static inline int32_t th_constant_of(const th_module *module, th_instruction instruction) {
    int32_t operand = th_operand_of(instruction);
    return th_opcode_of(instruction) == TH_OP_LOAD_INT
               ? operand
               : (int32_t)th_word_at(th_code_at(module, (th_address)operand) + 1);
}

// Where the instruction of that index lies in the module. It reads the function from its start.
th_address th_address_in(const th_module *module, uint32_t function, int32_t index);

// Functions come in groups. Calls lead to earlier groups or stay within their own, so only a call
// within a group can find its callee at work already. Unless some function calls a later one, each
// is alone in its group. Gives the number after the last of the group that starts with `first`.
uint32_t th_end_of_group(const th_module *module, uint32_t first);

#endif
