// Lays instructions out in one pass, at any distance from what they refer to.
//
// A forward reference waits in a short list. Before the first would go out of reach, an island
// serves them all: it holds the literals, the exits, and a long branch for each label still ahead.
#ifndef TH_THUMB_ASSEMBLER_H
#define TH_THUMB_ASSEMBLER_H

#include "thumb/encode.h"

enum { TH_MAX_REFERENCES = 24, TH_MAX_NATIVE_SIZE = (1 << 22) - 2 }; // a label counts halfwords

// An entry of a table reaches past the table, and past a long branch for each of its entries.
enum { TH_LONGEST_TABLE = 8192 };

// The back end's note on one stack instruction.
typedef struct {
    // The newest code that leads to the instruction: while it is awaited, a long branch in an
    // island, or 0 for none. Later, its own.
    uint32_t halfword : 21;
    uint32_t is_awaited : 1;  // a branch has been made that is not yet aimed at it
    uint32_t ends_loop : 1;   // it is the last jump back to its target
    uint32_t has_end : 1;     // that jump to it has been found
    uint32_t needs_break : 1; // a branch has been made back to it
    uint32_t index_bits : 4;  // of an item, if the dry pass has asked for a guard by them
} th_label;

// Places are offsets in bytes.
static inline uint32_t th_place_of(const th_label *label) {
    return 2U * label->halfword;
}

typedef struct {
    uint32_t site;
    uint8_t kind;
    uint8_t condition; // of a branch
    uint16_t detail;   // a load's register, or the number of a table's entry
    union {
        th_label *label;
        uint32_t word;
    } to;
} th_reference;

typedef struct {
    bool thumb2;
    bool is_dry;  // nothing is written, and no reference is kept
    bool uses_lr; // for a long branch, or a call
    uint32_t here;
    uint32_t count;
    uint32_t deadline;   // the next island starts before this
    uint32_t stop;       // where exits lead
    uint32_t last_break; // the word of the newest break site's exit, or 0
    uint32_t capacity;   // `here` may pass it; the code is then of no use
    uint16_t *code;      // aligned for a word
    void (*on_word)(void *context, uint32_t place); // hears of what is not an instruction; or null
    void (*on_table)(void *context, uint32_t place, uint32_t count);
    void *context;
    th_reference references[TH_MAX_REFERENCES];
} th_assembler;

void th_asm_emit(th_assembler *self, th_encoding encoding);
void th_asm_emit_unless(th_assembler *self, th_condition condition, th_encoding encoding);
void th_asm_write(th_assembler *self, uint32_t place, th_encoding encoding);

// May change the flags.
void th_asm_constant(th_assembler *self, unsigned rd, uint32_t value);

// Into one of the FPU's registers.
void th_asm_real_constant(th_assembler *self, unsigned sd, uint32_t bits);

void th_asm_branch(th_assembler *self, th_condition condition, th_label *label);
void th_asm_zero_branch(th_assembler *self, bool if_zero, unsigned rn, th_label *label);
void th_asm_branch_back(th_assembler *self, th_condition condition, uint32_t place);
void th_asm_call(th_assembler *self, uint32_t place);

// Jumps by entry rm of a table that follows, and gives the table's place. Thumb-1 overwrites
// `scratch`, which may be rm. Each of the entries must then be given a label that lies ahead.
uint32_t th_asm_table(th_assembler *self, unsigned rm, unsigned scratch, uint32_t count);
void th_asm_entry(th_assembler *self, uint32_t table, uint32_t entry, th_label *label);

// A branch to `bl stop`, which the word follows.
void th_asm_exit(th_assembler *self, th_condition condition, uint32_t word);

// An exit that keeps lr, and after which the run can go on with the next instruction. That
// instruction is the site: th_set_breaks makes it take the exit too.
void th_asm_break_site(th_assembler *self, th_condition condition, uint32_t word);

// Aims the branches that wait for the label at `here`.
void th_asm_bind(th_assembler *self, th_label *label);

// Serves all waiting references now.
void th_asm_island(th_assembler *self, bool is_reachable);

// Once their code is final, keeps what the sites of the breaks after `older_break` hold.
void th_asm_seal_breaks(th_assembler *self, uint32_t older_break);

#endif
