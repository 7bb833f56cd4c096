// Between C and native code, on a Cortex-M.
#ifndef TH_THUMB_GATE_H
#define TH_THUMB_GATE_H

#include "runtime/instance.h"
#include "thumb/convention.h"

#if TH_IS_CORTEX_M && TH_NATIVE
#define TH_RUNS_NATIVE_CODE
#endif

enum { TH_FIRST_KEPT_REGISTER = 3 }; // those below it hold nothing where a run can be suspended

// All that a run needs, besides its stack. The code and the gate know these fields' offsets.
typedef struct {
    union {
        struct {
            uint32_t main_stop; // where a function's exit goes on, to write main's globals back
            uint32_t limit;     // how low the stack may be at a check
            uint32_t steps_left;
            uint32_t next; // where the run goes on, plus 1 for Thumb
            uint32_t registers[TH_CORE_REGISTERS - TH_FIRST_KEPT_REGISTER];
            uint32_t lr;
            int32_t result;
            const char *answer; // of the last service
#if TH_FPU
            uint32_t reals[TH_REAL_REGISTERS];
#endif
        };
        uint32_t by_home[1 + TH_REGISTERS]; // as a th_callee numbers them; "none" is main_stop
    };
    th_instance *instance;
#if TH_FPU
    uint32_t outer_fpscr; // the firmware's
#endif
} th_native_state;

// Loads the registers and runs the code from `next`, with the Z flag set. After an exit it has
// saved them, and gives the address of the exit's word, plus 1. After th_native_return it gives 0.
uintptr_t th_native_enter(th_native_state *state);

// The code jumps here with what th_native_enter is to give in r2.
void th_native_leave(void);

// The way back of a function that C calls.
void th_native_return(void);

// With an FPU, these two take the place of th_native_enter and, for a real function, of
// th_native_return. The first also sees to the FPU's mode and its registers.
uintptr_t th_native_enter_with_fpu(th_native_state *state);
void th_native_return_real(void);

// The code calls this with th_serve's first two arguments. It changes only r0 to r2, sets `next` to
// its way back, and clears Z if the run must stop.
void th_native_gate(void);

// The same for th_serve_builtin, whose row it takes from the address in r1.
void th_native_builtin_gate(void);

#endif
