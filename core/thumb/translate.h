// The back end: turns verified stack code into Thumb machine code. It runs on any CPU.
#ifndef TH_THUMB_TRANSLATE_H
#define TH_THUMB_TRANSLATE_H

#include "thumb/convention.h"
#include "vm/verify.h"

// The back end's own variables.
enum {
    TH_HOISTED_VALUES = 4, // that a loop does not change
    TH_INLINED_LOCALS = 8, // of a function that is written in place of its call
    TH_HIDDEN_VARIABLES = TH_HOISTED_VALUES + TH_INLINED_LOCALS,
};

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

    TH_ANY_VARIABLE = TH_AT_GLOBAL | TH_AT_LOCAL | TH_AT_HIDDEN,
    TH_ANY_FRAME_WORD = TH_AT_LOCAL | TH_AT_HIDDEN | TH_AT_SLOT,
} th_location_kind;

// Where a value comes from.
typedef struct {
    int32_t kind; // a th_location_kind
    int32_t number;
} th_location;

// For listings. A region is translated more than once, and only its last start counts.
typedef struct {
    void (*on_region)(void *context, uint32_t place, int32_t index, const th_location *registers);
    void (*on_instruction)(void *context, uint32_t place, int32_t index);
    void (*on_word)(void *context, uint32_t place);
    void *context;
} th_thumb_listener;

typedef struct {
    const th_code *code;
    const th_hardware *hardware;
    th_note *notes; // from the verifier; afterwards good only for another translation
    const th_needs *needs;
    bool thumb2; // Thumb-2
    bool counts_steps;
    bool is_thrifty;                   // no code is written twice for speed
    const th_thumb_listener *listener; // or null

    uint16_t *output; // aligned for a word
    size_t capacity;  // in bytes

    // Where things are when the code runs.
    uint32_t output_address;
    uint32_t variables_address;
    uint32_t arrays_address;

    uint32_t (*routine_address)(unsigned routine);

    // Results, in bytes
    uint32_t size;
    uint32_t entry;
    uint32_t last_break; // for th_asm_break
    uint32_t stack_size; // what calls can take below the limit, unchecked

    uint32_t main_frame_size;
} th_translation;

size_t th_translator_size(const th_needs *needs, int32_t count);

// `workspace` has th_translator_size bytes. False if the code does not fit.
bool th_translate(th_translation *job, void *workspace);

#endif
