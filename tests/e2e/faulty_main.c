// The console, with built-ins that do what no Prog program can.
#include "console_wiring.h"
#include "cortex_m/drivers.h"
#include "cortex_m/nvic.h"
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

static const char *answers(th_call *call) {
    call->result =
        driver_access_register(NULL, (uint32_t)call->arguments[0], 4, false, &(uint32_t){0});
    return NULL;
}

static int32_t storm_count;

static void raise_again(unsigned irq) {
    storm_count++;
    nvic_set_pending(irq);
}

// Starts an interrupt that never ends, and gives how often it has run.
static const char *storm(th_call *call) {
    enum { FREE_IRQ = 25 };
    static driver_irq source;
    driver_attach(&source, FREE_IRQ, raise_again, FREE_IRQ);
    nvic_set_pending(FREE_IRQ);
    call->result = storm_count;
    return NULL;
}

int main(void) {
    static const th_builtin builtins[] = {{"crash", 1, crash},
                                          {"sabotage", 1, sabotage},
                                          {"dive", 1, dive},
                                          {"answers", 1, answers},
                                          {"storm", 0, storm}};
    return run_console(builtins, sizeof builtins / sizeof builtins[0]);
}
