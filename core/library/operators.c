#include "base/profile.h"
#include "library/library.h"
#include "runtime/arithmetic.h"

static const char *evaluate(th_call *call, th_opcode opcode) {
    int32_t values[2] = {call->arguments[0], call->arguments[th_facts_of[opcode].pops - 1]};
    const char *failure = th_evaluate(values, opcode);
    call->result = values[0];
    return failure;
}

static const char *call_abs(th_call *call) {
    return evaluate(call, TH_OP_ABS);
}

static const char *call_min(th_call *call) {
    return evaluate(call, TH_OP_MIN);
}

static const char *call_max(th_call *call) {
    return evaluate(call, TH_OP_MAX);
}

#if TH_REALS
static const char *call_trunc(th_call *call) {
    return evaluate(call, TH_OP_TRUNC);
}

static const char *call_round(th_call *call) {
    return evaluate(call, TH_OP_ROUND);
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
