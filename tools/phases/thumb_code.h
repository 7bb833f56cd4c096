// Machine code from the core's back end, with what a listing needs to explain it.
#ifndef PHASES_THUMB_CODE_H
#define PHASES_THUMB_CODE_H

#include "support/pool.h"
#include "thumb/translate.h"

// A board takes these addresses from its arena. Here they are only stand-ins, which no likely
// constant of a program has, and which no instruction can hold.
enum {
    THUMB_CODE_ADDRESS = 0x21001230,
    THUMB_RECORDS_ADDRESS = 0x21801230,
    THUMB_IMPORTS_ADDRESS = 0x21C01230,
    THUMB_VARIABLES_ADDRESS = 0x22001230,
    THUMB_ARRAYS_ADDRESS = 0x23001230,
    THUMB_ROUTINES_ADDRESS = 0x23FFF001, // + 4 * the routine's number
    THUMB_MODULE_ADDRESS = 0x24001230,   // of its code, a part after the other
};

// As --cpu names them, in this order.
typedef enum { THUMB_CORTEX_M3, THUMB_CORTEX_M0, THUMB_CORTEX_M4F, THUMB_CPU_COUNT } thumb_cpu;
#define THUMB_CPU_NAMES "cortex-m3|cortex-m0|cortex-m4f"

typedef struct {
    uint32_t place;
    enum { MARK_REGION, MARK_INSTRUCTION, MARK_WORD, MARK_ENTRY } kind;
    uint32_t position;            // of the stack instruction
    uint32_t function;            // of a region
    const th_location *registers; // likewise
    uint32_t table;               // the place of an entry's
} thumb_mark;

// An array's items lie at an address, or at an offset among those of a function.
typedef struct {
    int32_t function; // or -1
    uint32_t start;
    int32_t row;
} thumb_array;

typedef struct {
    pool *memory;
    thumb_cpu cpu;
    const th_module *module;
    th_callee *records; // of each function, and of the main block
    uint16_t *halves;
    uint32_t size;
    uint32_t entry;
    uint32_t last_break;
    uint32_t *lines;            // of each position
    VECTOR(thumb_mark) marks;   // by place
    VECTOR(thumb_array) arrays; // by function, then start
} thumb_code;

typedef struct {
    thumb_cpu cpu;
    bool counts_steps;
} thumb_options;

// For a verified module. Reports code that is too large.
bool thumb_code_with(pool *memory, const th_module *module, thumb_options options,
                     thumb_code *result);

// The same with no budget.
bool thumb_code_from(pool *memory, const th_module *module, thumb_cpu cpu, thumb_code *result);

// The row of the array whose items start there, or -1.
int32_t thumb_array_at(const thumb_code *self, int32_t function, uint32_t start);

// The place that an entry of a table leads to.
uint32_t thumb_target_of_entry(const thumb_code *self, const thumb_mark *entry);

#endif
