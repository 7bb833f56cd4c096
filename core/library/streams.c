#include "library/library.h"
#include "runtime/services.h"

static const char *call_getc(th_call *call) {
    call->result = th_read_input(call->instance, false);
    return NULL;
}

static const char *call_putc(th_call *call) {
    th_write_output(call->instance, &(char){(char)call->arguments[0]}, 1);
    return NULL;
}

static const th_builtin rows[] = {
    {"getc", 0, call_getc},
    {"putc", 1, call_putc},
};

const th_family th_stream_builtins = TH_FAMILY(rows);
