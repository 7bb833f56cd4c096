// A module, as the verifier and the engines see it: tables and code that lie somewhere else.
//
// They lie in an image, which is constant, or in the buffers of a session, whose module grows.
// docs/modules.md has the format.
#ifndef TH_MODULE_MODULE_H
#define TH_MODULE_MODULE_H

#include "module/bytecode.h"
#include "module/imports.h"
#include "module/varint.h"

enum {
    TH_MAX_DEPTH = 255,      // of the expression stack, within one function
    TH_MAX_PARAMETERS = 255, // that a call can pass
    TH_MAX_VARIABLES = TH_OPERAND_MAX + 1,
    TH_ARRAY_KIND_SHIFT = 28,
    TH_MAX_ARRAY_BYTES = (1 << TH_ARRAY_KIND_SHIFT) - 4, // of the globals, or of one function
    TH_MAX_TABLE_OFFSET = (1 << (TH_ARRAY_KIND_SHIFT - 2)) - 4, // in the code
};

// Code lies in up to three parts. An image has only the first.
typedef enum {
    TH_PART_IMAGE,
    TH_PART_KEPT, // the functions that a session has compiled
    TH_PART_MAIN, // the commands that it has yet to run
    TH_PART_COUNT,
} th_part_number;

typedef struct {
    const uint8_t *code;
    uint32_t code_size;
    const uint8_t *lines; // varints in pairs: how far the offset moves on, and the line
    uint32_t lines_size;
} th_part;

// Where something is in the code, wherever the parts lie: an offset, above the part's number.
typedef uint32_t th_address;

static inline th_address th_address_of(th_part_number part, uint32_t offset) {
    return offset << 2 | part;
}

static inline th_address th_address_after(th_address address, uint32_t bytes) {
    return address + (bytes << 2);
}

static inline th_part_number th_part_of(th_address address) {
    return (th_part_number)(address & 3U);
}

static inline uint32_t th_offset_of(th_address address) {
    return address >> 2;
}

// Its signature ends where its code starts: a type for each local that a call passes, the result's
// type, then the count of those locals.
typedef struct {
    th_address start;
    uint32_t frame; // the locals that are no parameters, above a byte for the deepest stack
} th_function;

static inline uint32_t th_locals_of(const th_function *function) {
    return function->frame >> 8;
}

static inline uint32_t th_depth_of(const th_function *function) {
    return function->frame & 0xFFU;
}

// A read-only array lies in the code, and its offset is a th_address.
typedef struct {
    uint32_t position; // four bits for its kind, above its offset among the globals or in a frame
    uint32_t length;
} th_array_row;

static inline uint32_t th_array_kind(const th_array_row *array) {
    return array->position >> TH_ARRAY_KIND_SHIFT;
}

static inline uint32_t th_array_offset(const th_array_row *array) {
    return array->position & ((1U << TH_ARRAY_KIND_SHIFT) - 1);
}

// Whether it lies among an instance's arrays.
static inline bool th_is_global_array(const th_array_row *array) {
    return (th_array_kind(array) & (TH_ARRAY_IS_LOCAL | TH_ARRAY_IS_READ_ONLY)) == 0;
}

// From an index to an offset, in an array of this kind.
static inline uint32_t th_item_shift(uint32_t kind) {
    return (kind & TH_ARRAY_OF_BYTES) != 0 ? 0 : 2;
}

// The bytes before its items: a string's length.
static inline uint32_t th_header_bytes(const th_array_row *array) {
    return TH_FULL_PROG && (th_array_kind(array) & TH_ARRAY_IS_STRING) != 0 ? sizeof(uint32_t) : 0;
}

static inline uint32_t th_items_offset(const th_array_row *array) {
    return th_array_offset(array) + th_header_bytes(array);
}

// A multiple of four.
static inline uint32_t th_array_bytes(const th_array_row *array) {
    return (th_array_kind(array) & TH_ARRAY_OF_BYTES) != 0
               ? th_header_bytes(array) + ((array->length + 3) & ~3U)
               : array->length * 4;
}

// What an instance must find room for. The verifier or the builder works it out.
typedef struct {
    uint32_t variables;
    uint32_t array_bytes;       // global ones
    uint32_t local_array_bytes; // of all functions together, up to TH_MAX_ARRAY_BYTES
    uint32_t frame_values;      // the most that one function has: parameters, locals and stack
    uint8_t depth;              // the deepest stack of any function
    bool calls_forward;         // some function calls a later one
} th_needs;

typedef struct {
    const th_array_row *arrays;
    uint32_t array_count;
    const th_function *functions;
    uint32_t function_count;
    const th_builtin *const *imports;
    uint32_t import_count;
    th_part parts[TH_PART_COUNT];
    th_function main; // has the number after the last function's, and cannot be called
    th_needs needs;
#if TH_FULL_PROG
    const uint8_t *initial; // see initial.h
    uint32_t initial_size;
#endif
} th_module;

static inline th_byte_reader th_initial_values_of(const th_module *module) {
    th_byte_reader records = {NULL, NULL, false};
#if TH_FULL_PROG
    if (module->initial_size != 0) {
        records.next = module->initial;
        records.end = module->initial + module->initial_size;
    }
#else
    (void)module;
#endif
    return records;
}

// Of an instruction's operand: a row, or a th_passed_array.
static inline uint32_t th_kind_of_array(const th_module *module, int32_t array) {
    return th_is_passed(array) ? th_kind_of_passed(array) : th_array_kind(&module->arrays[array]);
}

static inline const th_function *th_function_at(const th_module *module, uint32_t number) {
    return number < module->function_count ? &module->functions[number] : &module->main;
}

__attribute__((always_inline)) static inline const uint8_t *th_code_at(const th_module *module,
                                                                       th_address address) {
    return module->parts[th_part_of(address)].code + th_offset_of(address);
}

// `code` is the function's.
static inline th_signature th_signature_before(const uint8_t *code) {
    th_signature signature = {code - 2 - code[-1], code[-1], code[-2]};
    return signature;
}

// Not for the main block, which has none.
th_signature th_signature_of(const th_module *module, uint32_t function);

static inline uint32_t th_parameters_of(const th_module *module, uint32_t function) {
    return th_code_at(module, module->functions[function].start)[-1];
}

// Whether there is such a function, and it will do for that type of handler.
bool th_can_handle(const th_module *module, uint32_t function, th_type handler);

// How many values an instruction takes off the stack.
static inline uint32_t th_pops_of(const th_module *module, th_opcode opcode, int32_t operand) {
    if (opcode == TH_OP_CALL) {
        return th_parameters_of(module, (uint32_t)operand);
    }
    if (TH_FULL_PROG && opcode == TH_OP_BUILTIN_LONG) {
        return (uint32_t)operand & UINT8_MAX;
    }
    return opcode == TH_OP_BUILTIN ? module->imports[operand]->parameter_count
                                   : th_facts_of[opcode].pops;
}

// False if no whole op starts there. Verified code always has one.
static inline bool th_op_at(const th_module *module, th_address address, th_op *op) {
    const th_part *part = &module->parts[th_part_of(address)];
    return th_decode(part->code + th_offset_of(address), part->code_size - th_offset_of(address),
                     op);
}

// The bytes of the print_text or load_text at this address.
const char *th_text_at(const th_module *module, th_address address, size_t *length);

// A line's step is even if it goes down the text, and odd if it goes back up.
static inline uint32_t th_line_change(uint32_t step) {
    return step % 2 == 0 ? step / 2 : ~(step / 2);
}

// The source line of the code at an address, or 0 if the module has no lines.
uint32_t th_line_at(const th_module *module, th_address address);

// The same, but while the addresses go up within a part, it does not read from its start again.
// Starts as {0}.
typedef struct {
    th_address address;
    uint32_t taken; // bytes of the part's lines
    uint32_t line;
} th_line_cursor;
uint32_t th_line_from(const th_module *module, th_line_cursor *cursor, th_address address);

#endif
