// A unit of stack code, given as text.
#include "lang/session.h"
#include "runtime/load.h"
#include "vm/sm.h"

static const th_builtin *find_for_stack_code(const void *hardware, const char *name,
                                             size_t length) {
    return th_find_builtin(hardware, th_whole_library, name, length);
}

th_status th_sm_read_line(th_machine *machine, const char *text, size_t length, uint32_t line,
                          th_error *error) {
    if (machine->stage != TH_STAGE_OPEN || machine->effect != TH_VISITS) {
        return error->status != TH_OK
                   ? error->status
                   : th_fail(error, TH_BAD_CALL, (th_place){0, 0}, "no unit of stack code is open");
    }
    th_sm_reader reader = {&machine->builder, find_for_stack_code, machine->instance.hardware};
    return th_sm_add_line(&reader, text, length, line, error);
}
