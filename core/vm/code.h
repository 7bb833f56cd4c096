// Stack code in the arena: instructions, their literals, and their source lines.
//
// The buffers can hold two bodies of code, an earlier one and the current one after it. So a new
// program is built whole before it replaces the old, and an error loses nothing.
#ifndef TH_VM_CODE_H
#define TH_VM_CODE_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/error.h"
#include "module/instructions.h"

enum { TH_CODE_INSTRUCTIONS, TH_CODE_LITERALS, TH_CODE_LINES, TH_CODE_PARTS };

// How long each part is, in bytes.
typedef struct {
    size_t size[TH_CODE_PARTS];
} th_code_mark;

typedef struct {
    th_arena *arena;
    th_buffer parts[TH_CODE_PARTS];
    th_code_mark base; // where the current body starts
    uint32_t line;     // of the next instruction
    bool overflowed;   // something did not fit; checked once, after a series of additions
} th_code;

// What a note of the verifier can count to.
enum { TH_MAX_INSTRUCTIONS = (1 << 21) - 2 };

void th_code_init(th_code *code, th_arena *arena);

// Pointers into the current body last until a buffer grows.
static inline th_instruction *th_code_instructions(const th_code *code) {
    return (th_instruction *)(code->parts[TH_CODE_INSTRUCTIONS].start +
                              code->base.size[TH_CODE_INSTRUCTIONS]);
}

int32_t th_code_count(const th_code *code);

static inline bool th_code_is_too_long(const th_code *code) {
    return th_code_count(code) > TH_MAX_INSTRUCTIONS;
}

// The error for code that is too long, or that has overflowed.
th_status th_fail_code_overflow(const th_code *code, th_error *error, th_place place);

static inline int32_t *th_code_literals(const th_code *code) {
    return (int32_t *)(code->parts[TH_CODE_LITERALS].start + code->base.size[TH_CODE_LITERALS]);
}

// What a `load_int` pushes, in either of its forms, or the bits of a `load_real`.
static inline int32_t th_code_integer(const th_code *code, th_instruction instruction) {
    int32_t operand = th_operand_of(instruction);
    return th_opcode_of(instruction) == TH_OP_LOAD_INT ? operand : th_code_literals(code)[operand];
}

void th_code_emit(th_code *code, th_opcode opcode, int32_t operand);
void th_code_emit_integer(th_code *code, int32_t value);
void th_code_emit_real(th_code *code, uint32_t real);

// Emits `print_text` for what stood between quotes. Returns null, or a bad escape in the text.
const char *th_code_emit_text(th_code *code, const char *text, size_t length);

// Instructions from here on come from this line.
void th_code_set_line(th_code *code, uint32_t line);
uint32_t th_code_line_of(const th_code *code, int32_t index);

// The same for indexes that never go down, without reading from the start. Starts as {0}.
typedef struct {
    size_t offset;
    uint32_t line;
} th_line_cursor;
uint32_t th_code_line_from(const th_code *code, th_line_cursor *cursor, int32_t index);

th_code_mark th_code_here(const th_code *code);
void th_code_truncate(th_code *code, const th_code_mark *mark);

// Forgets the earlier body.
void th_code_drop_earlier(th_code *code);

#endif
