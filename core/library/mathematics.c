#include "base/real.h"
#include "library/library.h"

#define OF_ONE_REAL(name)                                                                          \
    static const char *call_##name(th_call *call) {                                                \
        call->result = (int32_t)th_real_##name((uint32_t)call->arguments[0]);                      \
        return NULL;                                                                               \
    }
OF_ONE_REAL(exp)
OF_ONE_REAL(log)
OF_ONE_REAL(sin)
OF_ONE_REAL(cos)

const char *th_call_sqrt(th_call *call) {
    call->result = (int32_t)th_real_sqrt((uint32_t)call->arguments[0]);
    return NULL;
}

static const char *call_atan2(th_call *call) {
    call->result =
        (int32_t)th_real_atan2((uint32_t)call->arguments[0], (uint32_t)call->arguments[1]);
    return NULL;
}

static const th_builtin rows[] = {
    {"sqrt(r)r", 1, th_call_sqrt}, {"exp(r)r", 1, call_exp}, {"log(r)r", 1, call_log},
    {"sin(r)r", 1, call_sin},      {"cos(r)r", 1, call_cos}, {"atan2(rr)r", 2, call_atan2},
};

const th_family th_mathematics_builtins = TH_FAMILY(rows);
