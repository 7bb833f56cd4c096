// The instructions that every engine leaves to C.
#ifndef TH_RUNTIME_SERVICES_H
#define TH_RUNTIME_SERVICES_H

#include "base/literal.h"
#include "runtime/engine.h"

// Does an instruction of TH_ANY_SERVED, or an operator of reals, in the form that a th_body has it.
// `values` has what it pops, and takes its result: also that of `read`, which the engine stores.
// Gives null, th_suspended, or the cause of a run-time error.
const char *th_serve(int32_t *values, th_instruction instruction, th_instance *instance);

// The same in parts, for the direct engine: for a built-in that pops `count` values, and for an
// instruction that needs no operand.
const char *th_serve_builtin(int32_t *values, const th_builtin *builtin, uint32_t count,
                             th_instance *instance);
const char *th_serve_opcode(int32_t *values, th_opcode opcode, th_instance *instance);

// The instance's input and output, for built-ins too.
int th_read_input(th_instance *instance, bool for_number);
void th_write_output(th_instance *instance, const char *bytes, size_t length);

// A number as `read` takes it, without the blanks around it.
th_number_status th_read_word(const char *word, size_t length, bool is_real, int32_t *number);

extern const char th_string_too_long[];

// The bytes may be the string's own. Gives null, or th_string_too_long with nothing changed.
const char *th_set_string(const th_instance *instance, const th_array *string, const void *bytes,
                          size_t length);

#endif
