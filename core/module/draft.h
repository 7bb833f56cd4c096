// Stack code on its way into a module: instructions of one size, which can be changed in place,
// with their literals and their source lines.
#ifndef TH_MODULE_DRAFT_H
#define TH_MODULE_DRAFT_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/error.h"
#include "module/instructions.h"

enum { TH_DRAFT_INSTRUCTIONS, TH_DRAFT_LITERALS, TH_DRAFT_LINES, TH_DRAFT_PARTS };

// How long each part is, in bytes.
typedef struct {
    size_t size[TH_DRAFT_PARTS];
} th_draft_mark;

// The operand of a text, of load_real and of a load_int past 24 bits counts words of the literals.
typedef struct {
    th_buffer parts[TH_DRAFT_PARTS];
    th_arena *arena;
    uint32_t line;   // of the next instruction
    int32_t spent;   // instructions of this unit that have left the draft
    bool overflowed; // something did not fit; checked once, after a series of additions
} th_draft;

enum { TH_MAX_INSTRUCTIONS = (1 << 21) - 2 }; // in one unit

void th_draft_init(th_draft *draft, th_arena *arena);

// Pointers into a draft last until a buffer grows.
static inline th_instruction *th_draft_instructions(const th_draft *draft) {
    return (th_instruction *)draft->parts[TH_DRAFT_INSTRUCTIONS].start;
}

static inline int32_t th_draft_count(const th_draft *draft) {
    return (int32_t)(th_buffer_size(&draft->parts[TH_DRAFT_INSTRUCTIONS]) / sizeof(th_instruction));
}

static inline bool th_draft_is_too_long(const th_draft *draft) {
    return draft->spent + th_draft_count(draft) > TH_MAX_INSTRUCTIONS;
}

// The error for code that is too long, or that has overflowed.
th_status th_fail_draft_overflow(const th_draft *draft, th_error *error, th_place place);

static inline int32_t *th_draft_literals(const th_draft *draft) {
    return (int32_t *)draft->parts[TH_DRAFT_LITERALS].start;
}

// What a `load_int` pushes, in either of its forms, or the bits of a `load_real`.
static inline int32_t th_draft_integer(const th_draft *draft, th_instruction instruction) {
    int32_t operand = th_operand_of(instruction);
    return th_opcode_of(instruction) == TH_OP_LOAD_INT ? operand
                                                       : th_draft_literals(draft)[operand];
}

// Lengthens any buffer of the draft's arena. Null, with `overflowed` set, if there is no room.
void *th_draft_grow(th_draft *draft, th_buffer *buffer, size_t size);

void th_draft_emit(th_draft *draft, th_opcode opcode, int32_t operand);
void th_draft_emit_integer(th_draft *draft, int32_t value);
void th_draft_emit_real(th_draft *draft, uint32_t real);

// Emits print_text or load_text for what stood between quotes. Returns null, or a bad escape in the
// text. Its literal is a word for the length, then the bytes.
const char *th_draft_emit_text(th_draft *draft, th_opcode opcode, const char *text, size_t length);

// The same for bytes that the caller fills in, before a buffer grows. Null if there is no room.
char *th_draft_emit_bytes(th_draft *draft, th_opcode opcode, size_t length);

// Instructions from `index` on come from this line, up to the next entry's.
typedef struct {
    int32_t index;
    uint32_t line;
} th_draft_line;

static inline const th_draft_line *th_draft_lines(const th_draft *draft, size_t *count) {
    *count = th_buffer_size(&draft->parts[TH_DRAFT_LINES]) / sizeof(th_draft_line);
    return (const th_draft_line *)draft->parts[TH_DRAFT_LINES].start;
}

// Instructions from here on come from this line.
void th_draft_set_line(th_draft *draft, uint32_t line);
uint32_t th_draft_line_of(const th_draft *draft, int32_t index);

// The last instructions, from `tail` on, take the place of the `replaced` ones at `at`, and are of
// the same line. Jumps follow their targets, but none may lead to the tail from outside it.
typedef struct {
    int32_t at;
    int32_t replaced;
    int32_t tail;
    int32_t end;
} th_draft_move;

void th_draft_move_tail(th_draft *draft, const th_draft_move *move);

// Where an instruction has gone. What led to the first that was replaced leads to the tail.
int32_t th_draft_moved(const th_draft_move *move, int32_t index);

th_draft_mark th_draft_here(const th_draft *draft);
void th_draft_truncate(th_draft *draft, const th_draft_mark *mark);

#endif
