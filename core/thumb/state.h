// What the back end knows while it translates.
//
// A region is a function, or the main block up to the end of an outermost loop. A dry pass over it
// weighs each use of memory, the heaviest get registers, and the next pass writes the code.
#ifndef TH_THUMB_STATE_H
#define TH_THUMB_STATE_H

#include "thumb/assembler.h"
#include "thumb/encode_reals.h"
#include "thumb/ranges.h"
#include "thumb/translate.h"

enum {
    TH_FIRST_HOME = 3, // registers below it never hold a variable
    TH_TEMPORARIES = (1 << TH_FIRST_HOME) - 1,
    TH_REAL_TEMPORARIES = 3, // nor do s0 to s2
    TH_NO_HOME = -1,
    TH_MAX_CANDIDATES = 24,
    TH_MAX_CANDIDATES_WITH_FPU = 64,
    TH_MAX_FACTS = 6,
    TH_MAX_COUNTED_LOOPS = 6,
    TH_SPARE_OPERANDS = 2, // that a test pushes beyond the verifier's depth
    TH_EXTRA_DEPTH = 8,    // that an inlined function or a guard adds to the stack
    TH_LONGEST_INNER_LOOP = 256,
    TH_MAX_HOISTED_SPANS = 10,
    TH_MAX_GUARDS = 10,
    TH_MAX_WALKS = 32,
    TH_MAX_SPANS = TH_EXTRA_DEPTH - 2,
};

// An entry of the expression stack. Loading it emitted nothing.
typedef struct {
    th_location at;
    th_range range;
} th_operand;

// An array, a string or a text, whether it is a row of the module or was passed.
typedef struct {
    th_location items; // their address
    th_location size;  // how many there are, or how many a string has room for
    th_range length;
    uint8_t shift; // from an index to an offset
    bool is_string;
} th_array_place;

// A set of strings has a half for the global ones, and above it a half for a function's own. A
// string that was passed may be any of the first.
enum { TH_STRING_BITS = 16, TH_ANY_OUTER_STRING = (1 << TH_STRING_BITS) - 1 };

// What some instructions can change. In each set, several may share a bit.
typedef struct {
    uint32_t globals;
    uint32_t locals;
    uint32_t strings; // their lengths
} th_writes;

typedef struct {
    th_location at;
    uint32_t weight;
    bool is_written;
#if TH_KNOWS_FPU
    int32_t leaning; // above 0 if it is mostly used as a real
#endif
} th_candidate;

// A loop that leaves the stack entries under it alone, as `for` does its limit.
typedef struct {
    int32_t end; // its last instruction
    uint32_t depth;
    th_operand counter; // its range holds all through the loop
    bool counts_down;   // but its variable has the turns that are left
} th_counted_loop;

// The parts of a frame that the code has used so far.
typedef struct {
    uint32_t slot_words;
    uint32_t hidden_words;
    bool has_locals;
    bool saves_lr;
} th_frame;

// What the dry pass finds out, and the registers that follow from it.
typedef struct {
    bool calls;
    bool calls_itself;
    bool can_stop;      // it has an exit or a break site
    bool is_unfinished; // this pass found out too late that it needs one of those
    bool lost_candidates;
    uint8_t frame_register;
    th_frame frame;
    uint32_t call_weight;
    uint32_t callee_globals;
    th_registers callee_clobbers;
    uint32_t own_globals;
    th_registers own_clobbers;

    th_registers homes;   // those that hold something
    th_registers written; // ... a global that the region changes
    th_registers kept;    // ... a global that no callee disturbs
    uint32_t candidate_count;
    th_location registers[TH_REGISTERS];
} th_region;

// The instruction just emitted, which the next may take in or rely on.
typedef struct {
    uint32_t end;
    th_encoding encoding;
    uint8_t operation; // a th_thumb_operation
    uint8_t rd;
    uint8_t rn;
    uint8_t right; // a product's register, the amount of a shift, or an addend
} th_last_result;

// The instructions of a function, with the back end's own notes on them.
typedef struct {
    const th_instruction *instructions;
    const th_flow *flow;
    th_label *labels;
    uint32_t position; // of the first
} th_source;

// A function that is written in place of a call. With an FPU there are two in a row, and the second
// is for a call in the first.
typedef struct {
    th_scratch room; // to unpack it in
    th_label *labels;
    th_body body; // the one that was unpacked last
    th_source caller;
    int32_t call;  // the caller's instruction
    uint32_t base; // the caller's entries
    th_location locals[TH_KNOWS_FPU ? TH_INLINED_LOCALS_WITH_FPU : TH_INLINED_LOCALS];
} th_inlining;

// Instructions that make one value, cannot fail, and read only the counter and what the loop leaves
// alone. The value is `slope` * the counter * a factor, plus something fixed.
typedef struct {
    bool exists; // false if the value is of no such form
    bool has_factor;
    int8_t slope;  // -1, 0 or 1
    uint8_t first; // these three count instructions from the loop's start
    uint8_t last;
    uint8_t factor;     // the one that loads it
    bool factor_shifts; // it is the amount of a shift. These two are kept only for an FPU
    bool is_real;
    th_range range;
} th_span;

typedef struct {
    th_span span;
    uint32_t value; // the hidden variable that has it
} th_hoisted;

typedef struct {
    th_span index;  // if it does not exist, the guard is for the top of its range
    int32_t item;   // an instruction that names the array
    int32_t length; // or -1, if only the run knows it
} th_guard;

typedef uint32_t th_loop_marks[TH_LONGEST_INNER_LOOP / 32]; // a bit for each instruction

// An innermost loop, which does its unchanging work and its index checks before it starts.
typedef struct {
    bool is_open; // its first copy is being written
    int32_t start;
    int32_t end;
    uint32_t depth;
    th_writes writes;
    const th_operand *counter; // null unless the loop can have a second copy, with every check
    uint32_t hoisted_count;
    uint32_t value_count;
    uint32_t guard_count;
    th_loop_marks targets;
    th_loop_marks unchecked;
    th_hoisted hoisted[TH_MAX_HOISTED_SPANS];
    th_guard guards[TH_MAX_GUARDS];
    th_span spans[TH_MAX_SPANS]; // the stack, during the survey
} th_inner_loop;

// A pointer that follows an index through an innermost loop. Offsets are in bytes from that item.
typedef struct {
    th_span index;
    th_location items;
    int32_t lowest; // of its accesses
    int32_t highest;
    int32_t offset; // at which it points
    uint8_t last_walk;
    int8_t direction;  // from one turn to the next: -1, 0 or 1
    bool moves_itself; // in its last access
} th_walker;

// An access through one. Its instructions count from the loop's start.
typedef struct {
    uint8_t first; // of the index
    uint8_t last;
    uint8_t item;
    uint8_t walker;
    uint8_t kept_in; // the hidden variable that has the item for later loads in this turn, or 0
    bool is_repeat;  // it is such a later one
    int32_t offset;
} th_walk;

// What an innermost loop has besides, with an FPU.
typedef struct {
    uint32_t hoisted_reals;
    uint32_t walker_count;
    uint32_t walk_count;
    th_walker walkers[TH_WALKERS];
    th_walk walks[TH_MAX_WALKS];
} th_walks;

// Its larger parts lie apart, so that short Thumb instructions reach every field.
typedef struct {
    bool thumb2;
    bool is_main;
    bool reachable;
    bool stack_is_checked;
    bool avoids_homes;   // registers may no longer hold the constants that they were given
    bool is_inlining;    // the instructions at hand are those of a callee
    bool is_aside;       // a span is being selected out of its place, so nothing follows it
    bool is_second_copy; // of the inner loop, with every check
    int32_t index;
    int32_t front; // instructions up to here have their places; ahead of `index` in a repeated test
    uint32_t depth;
    th_operand *stack;
    th_registers held;   // those that the instruction at hand is using
    th_source source;    // that `index` is in
    const th_body *body; // of the function that is being translated
    th_assembler *assembler;
    th_translation *job;
    uint32_t loop_depth;
    uint32_t counted_loops;
    uint32_t pushed; // bytes below the frame, during a call
    th_region *region;
    th_last_result *last;
    th_operand *facts;
    th_counted_loop *loops;
    th_candidate *candidates;
    th_inlining *inlining;
    th_inner_loop *loop;

    uint32_t argument_bytes; // of those pushed, for parameters that have no register
    uint32_t calls_size;     // the most stack that one of the calls takes with no check
    uint32_t next_fact;
    size_t workspace_size;
    const th_type *parameter_types; // of `body`, one for each word
    th_label second_copy;           // where a guard that fails leads
    th_walks *walks;                // null unless th_is_lavish
} th_translator;

static inline bool th_is_thumb2(const th_translator *self) {
    return TH_IS_THUMB2(self->thumb2);
}

static inline bool th_has_fpu(const th_translator *self) {
    return TH_IS_CORTEX_M ? TH_FPU : self->job->has_fpu;
}

// Whether the workspace has the further parts that make the most of an FPU.
static inline bool th_is_lavish(const th_translator *self) {
    return th_has_fpu(self) && !self->job->is_thrifty;
}

// For integers. Thumb-1 can do little with r8 and above but copy them, as Thumb-2 with the FPU's.
static inline bool th_thumb_is_usable(const th_translator *self, int reg) {
    return (unsigned)reg < (th_is_thumb2(self) ? TH_CORE_REGISTERS : 8U);
}

// Holds the stack's address at each call and return.
static inline unsigned th_stack_register(const th_translator *self) {
    return th_is_thumb2(self) ? TH_THUMB2_STACK : TH_THUMB1_STACK;
}

// A set of variables is one word, in which several may share a bit.
static inline uint32_t th_variable_bit(int32_t variable) {
    return 1U << (variable & 31);
}

static inline bool th_is_at(const th_location *at, const th_location *other) {
    return at->number == other->number && at->kind == other->kind;
}

static inline th_location th_hoisted_value(uint32_t number) {
    return (th_location){TH_AT_HIDDEN, (int32_t)number};
}

static inline th_location th_inlined_local(uint32_t number) {
    return (th_location){TH_AT_HIDDEN, (int32_t)(TH_HOISTED_VALUES + number)};
}

#endif
