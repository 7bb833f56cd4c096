// What the firmware gives a program: input and output, a board, and built-ins.
#ifndef TH_RUNTIME_HARDWARE_H
#define TH_RUNTIME_HARDWARE_H

#include "base/output.h"
#include "module/imports.h"

#ifdef __cplusplus
extern "C" {
#endif

// Without `write`, output is dropped. Without `read`, the input is at its end.
typedef struct {
    th_output output;

    // Waits for the next byte of a program's input: -1 at its end, or after an interrupt.
    // Gets the output's context. `for_number` is true for `read` and `readline`, and false for
    // `getc`.
    int (*read)(void *context, bool for_number);
} th_io;

#define TH_FOREVER UINT32_MAX

// Any callback may be null: a built-in that needs it is then a run-time error.
typedef struct {
    void *context;

    // The time since the start. Both wrap around.
    uint32_t (*millis)(void *context);
    uint32_t (*micros)(void *context);

    // Idles for at most this long, or TH_FOREVER. Returns early when input arrives, and at once
    // if some arrived since it last returned.
    void (*wait)(void *context, uint32_t millis);

    // These return null, or the cause of a run-time error.
    const char *(*set_led)(void *context, int32_t led, bool on);
    const char *(*write_pin)(void *context, int32_t pin, bool high);
    const char *(*read_pin)(void *context, int32_t pin, bool *high);

    // The firmware's own built-ins. They hide standard ones of the same name.
    const th_builtin *builtins;
    size_t builtin_count;

    // Ports, buses and the rest: see devices.h. Only a library with their families uses them.
    const struct th_devices *devices;

    // For a processor with caches: the native engine has written code within these bytes. Before
    // this returns, it must clean them from the data cache, and invalidate them in the instruction
    // cache. It is also called in whatever interrupt pauses or interrupts a run.
    void (*sync_code)(void *context, const void *start, size_t size);
} th_hardware;

// Built-ins that belong together. A library is a list of families that ends with null.
typedef struct {
    const th_builtin *builtins;
    size_t count;
} th_family;

#ifdef __cplusplus
}
#endif

#endif
