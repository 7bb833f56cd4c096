// The back end: turns verified stack code into Thumb machine code. It runs on any CPU.
#ifndef TH_THUMB_TRANSLATE_H
#define TH_THUMB_TRANSLATE_H

#include "module/body.h"
#include "thumb/convention.h"

// The back end's own variables.
enum {
    TH_HOISTED_VALUES = 4, // that a loop does not change
    TH_INLINED_LOCALS = 8, // of a function that is written in place of its call
    TH_HIDDEN_VARIABLES = TH_HOISTED_VALUES + TH_INLINED_LOCALS,

    // With an FPU there are more. Reals have their own, as they want registers of another kind.
    TH_INLINED_LOCALS_WITH_FPU = 16,
    TH_FIRST_INLINED_REAL = TH_HOISTED_VALUES + TH_INLINED_LOCALS_WITH_FPU,
    TH_FIRST_WALKER = TH_FIRST_INLINED_REAL + TH_INLINED_LOCALS_WITH_FPU,
    TH_WALKERS = 6, // pointers into arrays of reals
    TH_FIRST_HOISTED_REAL = TH_FIRST_WALKER + TH_WALKERS,
    TH_HOISTED_REALS = 8,
    TH_FIRST_KEPT_ITEM = TH_FIRST_HOISTED_REAL + TH_HOISTED_REALS,
    TH_KEPT_ITEMS = 6, // that a loop's turn loads more than once
    TH_HIDDEN_WITH_FPU = TH_FIRST_KEPT_ITEM + TH_KEPT_ITEMS,
};

// Whether it is a hoisted value or a kept item, which no inlined function changes.
static inline bool th_belongs_to_loop(int32_t hidden) {
    return hidden < TH_HOISTED_VALUES || (TH_KNOWS_FPU && hidden >= TH_FIRST_HOISTED_REAL);
}

// Each kind is a bit, so that a question can name several.
typedef enum {
    TH_AT_NOTHING = 0,
    TH_AT_CONSTANT = 1 << 0, // the number is the value itself
    TH_AT_LIMIT = 1 << 1,    // how low the stack may be when a function calls itself
    TH_AT_GLOBAL = 1 << 2,
    TH_AT_LOCAL = 1 << 3,
    TH_AT_HIDDEN = 1 << 4,
    TH_AT_SLOT = 1 << 5,  // a position on the expression stack
    TH_AT_ARRAY = 1 << 6, // the address of a local array, by its offset among the function's arrays
    TH_AT_REGISTER = 1 << 7,
    TH_AT_SHIFTED = 1 << 8,    // a register, a shift and its amount, in a byte each
    TH_AT_LENGTH = 1 << 9,     // in a fact alone: the length that a th_range has this name for
    TH_AT_REAL = 1 << 10,      // a constant that the FPU wants, as a candidate for a register
    TH_AT_FPU_FLAGS = 1 << 11, // 1 if the FPU's flags meet this th_condition, or else 0

    TH_ANY_FIXED = TH_AT_CONSTANT | TH_AT_LIMIT | (TH_KNOWS_FPU ? TH_AT_REAL : 0),
    TH_ANY_VARIABLE = TH_AT_GLOBAL | TH_AT_LOCAL | TH_AT_HIDDEN,
    TH_ANY_FRAME_WORD = TH_AT_LOCAL | TH_AT_HIDDEN | TH_AT_SLOT,
} th_location_kind;

// Where a value comes from.
typedef struct {
    int32_t kind; // a th_location_kind
    int32_t number;
} th_location;

// For listings. A region is translated more than once, and only its last start counts.
// Positions number the instructions of all functions in the order of their translation.
typedef struct {
    void (*on_region)(void *context, uint32_t place, uint32_t function, uint32_t position,
                      const th_location *registers);
    void (*on_instruction)(void *context, uint32_t place, uint32_t position);
    void (*on_word)(void *context, uint32_t place);
    void (*on_table)(void *context, uint32_t place, uint32_t count);
    void *context;
} th_thumb_listener;

// What has been translated so far. Starts as {0}. Going back to an earlier copy drops the rest.
typedef struct {
    uint32_t function_count; // the main block counts as one
    uint32_t position;       // of the next instruction
    uint32_t size;           // of the code, in bytes
    uint32_t last_break;     // for th_set_breaks
    uint32_t stack_size;     // the most that a call takes before its first check of the stack
    uint32_t most_pushed;    // between a check and the call that it is for
} th_progress;

typedef struct {
    const th_module *module;
    bool thumb2;
    bool has_fpu; // only with Thumb-2
    bool counts_steps;
    bool is_thrifty;                   // no code is written twice for speed
    const th_thumb_listener *listener; // or null

    th_callee *callees; // a row for each function, and one for the main block
    uint16_t *output;   // aligned for a pointer
    size_t room;        // the bytes there, a multiple of a pointer's. The workspace is at their end

    // Where things are when the code runs.
    uint32_t output_address;
    uint32_t callees_address;
    uint32_t variables_address;
    uint32_t arrays_address;
    uint32_t imports_address;
    uint32_t part_addresses[TH_PART_COUNT]; // of the module's code, which has tables and texts
    uint32_t (*routine_address)(unsigned routine);

    th_progress progress;
    uint32_t main_frame_size; // what the main block expects above the stack's register
    size_t peak;              // the most of the room that was in use
} th_translation;

// These add the code of the functions that have none yet, and then that of the main block.
// False if it does not fit.
bool th_translate_functions(th_translation *job);
bool th_translate_main(th_translation *job);

static inline uint32_t th_address_in_code(const th_translation *job, th_address address) {
    return job->part_addresses[th_part_of(address)] + th_offset_of(address);
}

// A constant address, or a place in its function's frame.
th_location th_location_of_items(const th_translation *job, const th_array_row *array);

#endif
