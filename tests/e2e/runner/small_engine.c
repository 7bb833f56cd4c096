// A second direct engine, as TH_FAST_LOOP=0 builds it. It differs only on Thumb-2.
#define TH_FAST_LOOP 0

#include "runner.h"
#include "runtime/engines.h"

#ifdef __thumb2__

#include "runtime/direct_thumb2.h"

static const char *resume_small(th_instance *instance) {
    return start_direct(instance, (uint32_t)TH_RESUME, NULL, 0);
}

const th_engine *small_engine(void) {
    static const th_engine engine = {.name = "direct",
                                     .prepare = th_direct_prepare,
                                     .start = start_direct,
                                     .resume = resume_small,
                                     .stopped_at = th_direct_stopped_at,
                                     .peak = th_direct_peak};
    return &engine;
}

#else

const th_engine *small_engine(void) {
    return th_direct_engine();
}

#endif
