// The standard built-ins, a family to a file. A player links only the families that it names.
#ifndef TH_LIBRARY_LIBRARY_H
#define TH_LIBRARY_LIBRARY_H

#include "module/module.h"
#include "runtime/hardware.h"

#ifdef __cplusplus
extern "C" {
#endif

extern const th_family th_operator_builtins; // abs min max trunc round, which only .sm text imports
extern const th_family th_random_builtins;   // random
extern const th_family th_time_builtins;     // millis sleep
extern const th_family th_stream_builtins;   // getc putc
extern const th_family th_pin_builtins;      // led pin_write pin_read

// These need TH_FULL_PROG. A row with a dot in its name is one that only the compiler can name.
extern const th_family th_array_builtins;       // len of a slice, fill, copy
extern const th_family th_text_builtins;        // find starts number; comparing, setting a string
extern const th_family th_format_builtins;      // print append fail; `write` of texts and formats
extern const th_family th_line_builtins;        // readline
extern const th_family th_counter_builtins;     // micros below
extern const th_family th_mathematics_builtins; // sqrt exp log sin cos atan2, with TH_REALS

// All of those, and a null.
extern const th_family *const th_standard_library[];

// These reach the hardware's `devices`. A player has them only if it names them.
extern const th_family th_port_builtins;     // uart_open uart_write uart_read uart_line uart_lost
extern const th_family th_bus_builtins;      // i2c_write i2c_read i2c_transfer spi_transfer
extern const th_family th_signal_builtins;   // adc pin_mode
extern const th_family th_register_builtins; // peek poke, and both with 8 and 16

// every after on_pin on_line cancel, which need the table of events.h. Likewise.
extern const th_family th_event_builtins;

// The standard library, then those. It is what the compiler knows.
extern const th_family *const th_whole_library[];

// No part of either: these print an array of bytes, of integers and of reals, in that order.
extern const th_family th_prompt_builtins;

// Rows are numbered through the whole library, then the firmware's own. Null past the last.
const th_builtin *th_builtin_at(const th_hardware *hardware, int32_t row);

// -1 if there is none.
int32_t th_builtin_find(const th_hardware *hardware, const char *name, size_t length);

// The first rows have an instruction of their own, which the compiler uses. A build without reals
// lacks the last two.
enum { TH_BUILTIN_ABS, TH_BUILTIN_MIN, TH_BUILTIN_MAX, TH_BUILTIN_TRUNC, TH_BUILTIN_ROUND };

// The standard `sqrt`, for which an engine may use the FPU. A firmware's own is called.
th_builtin_function th_call_sqrt;

static inline bool th_calls_sqrt(const th_module *module, th_instruction instruction) {
    return th_opcode_of(instruction) == TH_OP_BUILTIN &&
           module->imports[th_operand_of(instruction)]->function == th_call_sqrt;
}

// For the families' own files.
#define TH_FAMILY(rows)                                                                            \
    { rows, sizeof(rows) / sizeof(rows)[0] }
extern const char th_needs_board[];

#ifdef __cplusplus
}
#endif

#endif
