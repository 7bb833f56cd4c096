#include "library/library.h"
#include "runtime/instance.h"

static const char *call_random(th_call *call) {
    int32_t limit = call->arguments[0];
    if (limit <= 0) {
        return "random needs a limit above 0";
    }
    // A counter through a mixing function. Draws from the uneven top of the range are repeated.
    int32_t draw = 0;
    do {
        uint32_t bits = call->instance->random_state += 0x9E3779B9U;
        bits = (bits ^ bits >> 16) * 0x85EBCA6BU;
        bits = (bits ^ bits >> 13) * 0xC2B2AE35U;
        draw = (int32_t)((bits ^ bits >> 16) >> 1);
        call->result = draw % limit;
    } while (draw - call->result > INT32_MAX - (limit - 1));
    return NULL;
}

static const th_builtin rows[] = {
    {"random", 1, call_random},
};

const th_family th_random_builtins = TH_FAMILY(rows);
