// The console, with built-ins that do what no Prog program can.
#include "console_wiring.h"
#include "thumb/gate.h"

static const char *crash(th_call *call) {
    register int32_t marker __asm__("r2") = call->arguments[0];
    __asm__ volatile("udf #0" : : "r"(marker));
    return NULL;
}

// Makes the native code that called it fault as soon as it goes on, with the argument in r3.
static const char *sabotage(th_call *call) {
    enum { PUSHED = 4, UDF = 0xDE00 }; // the gate pushed r3 first, and its way back last
    const th_native_state *state = (const th_native_state *)call->instance->memory;
    uint32_t *word = NULL;
    __asm__ volatile("mov %0, sp" : "=r"(word));
    // th_native_enter's own first word lies just above the gate's.
    while (word[PUSHED - 1] != state->next || word[PUSHED] != (uintptr_t)state) {
        word++;
    }
    word[0] = (uint32_t)call->arguments[0];
    *(uint16_t *)(state->next - 1) = UDF;
    __asm__ volatile("dsb\n\tisb" : : : "memory");
    return NULL;
}

static const char *dive(th_call *call) {
    volatile char frame[64] = {0};
    const char *failure = call->result++ < call->arguments[0] ? dive(call) : NULL;
    return frame[0] == 0 ? failure : "the frame changed";
}

int main(void) {
    static const th_builtin builtins[] = {
        {"crash", 1, crash}, {"sabotage", 1, sabotage}, {"dive", 1, dive}};
    return run_console(builtins, sizeof builtins / sizeof builtins[0]);
}
