// What native code and the C around it agree on.
//
// The code never changes sp. Its frames are on a stack of its own, in the instance's memory, and a
// plain register points at that. The word at sp is the address of the run's th_native_state.
#ifndef TH_THUMB_CONVENTION_H
#define TH_THUMB_CONVENTION_H

#include "module/instructions.h"
#include "thumb/registers.h"

enum {
    TH_REGISTER_PARAMETERS = 8,
    TH_BITS_OF_HOME = TH_KNOWS_FPU ? 8 : 4, // in a th_homes

    // A call from C sets this much aside, rather than count which of its arguments are arrays.
    TH_BYTES_PER_ARGUMENT = 8,

    // The stack's register. Thumb-1 reaches memory only through r0 to r7.
    TH_THUMB1_STACK = 7,
    TH_THUMB2_STACK = 11,

    // Where the code of a break site puts lr, before its `bl` overwrites that.
    TH_THUMB1_KEPT_LR = 12,
    TH_THUMB2_KEPT_LR = 1,
};

// The words of the state that the code itself uses, by their offsets.
enum { TH_STATE_MAIN_STOP = 0, TH_STATE_LIMIT = 4, TH_STATE_STEPS = 8 };

// What the code calls, besides the operators for reals, which go by their opcodes.
enum { TH_ROUTINE_DIVIDE = TH_OP_COUNT, TH_ROUTINE_SERVE, TH_ROUTINE_BUILTIN, TH_ROUTINE_LEAVE };

// Why the code leaves.
typedef enum {
    TH_EXIT_HALT,
    TH_EXIT_SERVICE, // it failed, or paused the run
    TH_EXIT_DIVISION_BY_ZERO,
    TH_EXIT_INDEX_OUT_OF_RANGE,
    TH_EXIT_STACK_OVERFLOW,
    TH_EXIT_BREAK,
    TH_EXIT_REAL_DOES_NOT_FIT,
} th_exit_cause;

// The word after an exit's `bl` has the cause, under the position of a stack instruction.
enum { TH_EXIT_CAUSE_BITS = 3 };

static inline th_exit_cause th_cause_of_exit(uint32_t word) {
    return (th_exit_cause)(word & ((1U << TH_EXIT_CAUSE_BITS) - 1));
}

static inline uint32_t th_position_of_exit(uint32_t word) {
    return word >> TH_EXIT_CAUSE_BITS;
}

typedef enum {
    TH_UNSEEN,
    TH_WAITING,      // for its callees to be translated
    TH_CALLED_AHEAD, // ... and one of them calls it, knowing nothing about it
    TH_TRANSLATED,
} th_callee_stage;

// For each of the first parameters: 1 + its register, or 0.
typedef th_registers th_homes;

// Two sets that an FPU makes larger.
#if TH_KNOWS_FPU
typedef th_registers th_short_registers;
typedef uint16_t th_inlined_locals;
#else
typedef uint16_t th_short_registers;
typedef uint8_t th_inlined_locals;
#endif

// What a caller has to know of a function.
typedef struct {
    union {
        uint32_t entry;  // its address, plus 1 for Thumb
        uint32_t unread; // while it waits: the th_address from which more callees are sought
    };
    th_homes homes;
    uint32_t globals; // a set of those that it, or a function below it, reads or writes
    uint32_t written_globals;
    union {
        uint32_t stack_size; // that it and those below it take with no check
        uint32_t caller;     // while it waits: the function that waits for it
    };
    uint32_t position; // of its first instruction, counting all that were translated before
    th_short_registers clobbers;
    uint16_t written_strings; // a set of the global ones whose lengths may change
    uint8_t inlined_count;    // its instructions, if it can be written in place of a call; or 0
    th_inlined_locals written_locals; // a bit for each, in that case
#if TH_KNOWS_FPU
    uint8_t inner_count; // the same for the longest function that it calls, which is inlined too
#endif
    uint8_t stage; // a th_callee_stage
} th_callee;

static inline uint32_t th_inner_count_of(const th_callee *callee) {
#if TH_KNOWS_FPU
    return callee->inner_count;
#else
    (void)callee;
    return 0;
#endif
}

#define TH_CLOBBERS_ALL ((th_short_registers)TH_ALL_REGISTERS)

// The register in which a parameter is passed, or -1 if it goes on the stack.
__attribute__((always_inline)) static inline int th_home_of_parameter(th_homes homes,
                                                                      uint32_t parameter) {
    return parameter < TH_REGISTER_PARAMETERS
               ? (int)((homes >> TH_BITS_OF_HOME * parameter) % (1U << TH_BITS_OF_HOME)) - 1
               : -1;
}

#endif
