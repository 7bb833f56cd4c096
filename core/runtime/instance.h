// An instance: one module at work in the caller's memory. thimble.h shows how to use one.
#ifndef TH_RUNTIME_INSTANCE_H
#define TH_RUNTIME_INSTANCE_H

#include "base/error.h"
#include "module/image.h"
#include "runtime/hardware.h"

#ifdef __cplusplus
extern "C" {
#endif

#define TH_HAS_LONG_POINTERS (UINTPTR_MAX > UINT32_MAX)

// The most arrays that one call from C can pass, where pointers are longer than a script's words.
enum { TH_MAX_BUFFERS = 32 };

typedef struct th_engine th_engine;
typedef struct th_instance th_instance;

// What C passes to a script's function. Make one with th_integer and its kin.
typedef struct {
    th_type type;
    bool is_read_only;
    int32_t value;     // a number's bits, or an array's length
    const void *items; // of an array
} th_argument;

typedef enum {
    TH_INSTANCE_EMPTY,    // no module has been loaded
    TH_INSTANCE_IDLE,     // it can take a call
    TH_INSTANCE_RUNNING,  // a call is in progress
    TH_INSTANCE_PAUSED,   // ... and waits for th_instance_resume
    TH_INSTANCE_ENDING,   // ... and can no longer be paused or interrupted
    TH_INSTANCE_CHANGING, // its session is compiling
    TH_INSTANCE_STALE,    // its session has changed, and must prepare it before a call
} th_instance_state;

// Each has a byte, so that an interrupt sets one without reading the others.
typedef union {
    struct {
        bool interrupt;
        bool pause;
        bool counts_steps; // there is a budget
    } each;
    uint16_t to_stop; // the first two
    uint32_t any;
} th_requests;

// What a session does for its instance, whose module grows.
typedef struct {
    // Makes the instance idle, with the engine's code up to date.
    th_status (*prepare)(th_instance *instance, bool afresh);
    bool (*find)(const th_instance *instance, const char *text, size_t length,
                 th_module_name *name);
} th_owner;

// Read `error` after any result but TH_OK and TH_PAUSED. The other fields are private.
struct th_instance {
    volatile uint8_t state;       // a th_instance_state
    volatile bool has_breaks_set; // the engine's code stops at its next chance
    uint8_t last_input;           // the byte that was read last
    uint8_t spare_row_bits;       // see th_spare_rows
    volatile th_requests requests;
    const th_engine *engine;
    int32_t result;
    uint32_t budget;
    uint32_t steps_left;

    int32_t *variables;
    char *memory; // the engine's: its state, its code and the stack. Both ends are aligned
    char *memory_end;

    th_io io;
    const th_hardware *hardware;
    uint32_t random_state;
    const th_owner *owner; // or null
    struct th_machine *machine;

    char *arrays;
    th_module module;

    th_byte_reader names; // of an image

    th_error error;

    struct th_events *events; // or null

#if TH_HAS_LONG_POINTERS // see references.h
    char *origin;
    char *buffers[TH_MAX_BUFFERS];
#endif
};

// For how many more functions and arrays an engine should leave room.
static inline uint32_t th_spare_rows(const th_instance *instance) {
    return (UINT32_C(1) << instance->spare_row_bits) - 1;
}

#ifdef __cplusplus
}
#endif

#endif
