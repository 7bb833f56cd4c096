#include "base/profile.h"
#include "library/library.h"
#include "runtime/arithmetic.h"

static const char *call_abs(th_call *call) {
    uint32_t bits = (uint32_t)call->arguments[0];
    call->result = (int32_t)(call->arguments[0] < 0 ? 0 - bits : bits);
    return NULL;
}

static const char *call_min(th_call *call) {
    call->result =
        call->arguments[1] < call->arguments[0] ? call->arguments[1] : call->arguments[0];
    return NULL;
}

static const char *call_max(th_call *call) {
    call->result =
        call->arguments[1] > call->arguments[0] ? call->arguments[1] : call->arguments[0];
    return NULL;
}

#if TH_REALS
static const char *call_trunc(th_call *call) {
    call->result = call->arguments[0];
    return th_evaluate_served(&call->result, TH_OP_TRUNC);
}

static const char *call_round(th_call *call) {
    call->result = call->arguments[0];
    return th_evaluate_served(&call->result, TH_OP_ROUND);
}
#endif

static const th_builtin rows[] = {
    [TH_BUILTIN_ABS] = {"abs", 1, call_abs},       [TH_BUILTIN_MIN] = {"min", 2, call_min},
    [TH_BUILTIN_MAX] = {"max", 2, call_max},
#if TH_REALS
    [TH_BUILTIN_TRUNC] = {"trunc", 1, call_trunc}, [TH_BUILTIN_ROUND] = {"round", 1, call_round},
#endif
};

const th_family th_operator_builtins = TH_FAMILY(rows);
