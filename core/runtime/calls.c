// The life of a call. Requests come from interrupts, and are taken only while a call is running or
// paused, so its state changes first and its requests are looked at afterwards.
#include "runtime/calls.h"

#include "runtime/engine.h"

const char th_suspended[] = "interrupted";
const char th_index_out_of_range[] = "index out of range";
const char th_stack_overflow[] = "stack overflow";

static th_status refuse(th_instance *instance, th_status status, const char *cause) {
    return th_fail(&instance->error, status, (th_place){0, 0}, "%s", cause);
}

th_status th_instance_refuse(th_instance *instance, th_status status, const char *name,
                             size_t length, const char *cause) {
    refuse(instance, status, "");
    th_error_quote(&instance->error, name, length);
    th_error_add(&instance->error, " %s", cause);
    return status;
}

th_status th_instance_get_ready(th_instance *instance) {
    switch (instance->state) {
    case TH_INSTANCE_IDLE:
        return TH_OK;
    case TH_INSTANCE_STALE:
        return instance->owner->prepare(instance, false); // reaches: prepare_session
    case TH_INSTANCE_EMPTY: // a load that failed has left the better error
        return instance->error.status != TH_OK
                   ? instance->error.status
                   : refuse(instance, TH_BAD_CALL, "no module is loaded");
    case TH_INSTANCE_ENDING: // the call's own error is being written
        return TH_BUSY;
    default:
        return refuse(instance, TH_BUSY, "busy: a call or a unit is in progress");
    }
}

static void clear_breaks(th_instance *instance) {
    if (instance->has_breaks_set) {
        instance->has_breaks_set = false;
        instance->engine->set_breaks(instance, false); // reaches: set_*_breaks
    }
}

static th_status end_call(th_instance *instance, th_status status) {
    instance->state = TH_INSTANCE_ENDING;
    instance->error.status = status;
    if (instance->requests.to_stop != 0) {
        instance->requests.to_stop = 0;
        clear_breaks(instance);
    }
    instance->state = TH_INSTANCE_IDLE;
    return status;
}

// For a run that has not come to its end.
static th_status stop(th_instance *instance, const char *cause) {
    if (cause == th_suspended && !instance->requests.each.interrupt) {
        instance->error.message[0] = '\0';
        instance->error.status = TH_PAUSED;
        instance->state = TH_INSTANCE_PAUSED;
        return TH_PAUSED;
    }
    instance->state = TH_INSTANCE_ENDING;
    th_address address = instance->engine->stopped_at(instance); // reaches: *_stopped_at
    return end_call(instance,
                    th_fail(&instance->error, cause == th_suspended ? TH_INTERRUPTED : TH_RUN_ERROR,
                            (th_place){th_line_at(&instance->module, address), 0}, "%s", cause));
}

// The instance is running.
static inline th_status start(th_instance *instance, uint32_t function,
                              const th_argument *arguments, size_t count) {
    instance->argument_count = (uint32_t)count;
    instance->steps_left = instance->budget;
    const char *cause = instance->engine->start(
        instance, function,
        arguments); // reaches: start_direct start_traced start_threaded start_native
    return cause == NULL ? end_call(instance, TH_OK) : stop(instance, cause);
}

th_status th_instance_run_unless(th_instance *instance, const volatile bool *stops) {
    // A session's main block comes and goes, so its engine may have an earlier one.
    if (instance->owner != NULL && instance->state == TH_INSTANCE_IDLE) {
        instance->state = TH_INSTANCE_STALE;
    }
    th_status status = th_instance_get_ready(instance);
    if (status != TH_OK) {
        return status;
    }
    const th_module *module = &instance->module;
    instance->state = TH_INSTANCE_RUNNING;
    if (stops != NULL && *stops) {
        th_place place = {th_line_at(module, module->main.start), 0};
        return end_call(instance,
                        th_fail(&instance->error, TH_INTERRUPTED, place, "%s", th_suspended));
    }
    return start(instance, module->function_count, NULL, 0);
}

th_status th_instance_run(th_instance *instance) {
    return th_instance_run_unless(instance, NULL);
}

static const char *name_of_type(th_type type) {
    return type == TH_INTEGER ? "an integer" : type == TH_REAL ? "a real" : "an array";
}

__attribute__((noinline)) static th_status refuse_arguments(th_instance *instance,
                                                            uint32_t function,
                                                            const th_argument *arguments,
                                                            size_t count) {
    if (function >= instance->module.function_count) {
        return refuse(instance, TH_BAD_CALL, "no function has that handle");
    }
    th_signature signature = th_signature_of(&instance->module, function);
    count = arguments == NULL && count == signature.count ? 0 : count;
    if (count != signature.count) {
        return th_fail(&instance->error, TH_BAD_CALL, (th_place){0, 0},
                       "the function takes %u argument%s, not %u", (unsigned)signature.count,
                       signature.count == 1 ? "" : "s", (unsigned)count);
    }
    unsigned wrong = 0;
    while (arguments[wrong].type == signature.parameters[wrong]) {
        wrong++;
    }
    return th_fail(&instance->error, TH_BAD_CALL, (th_place){0, 0},
                   "argument %u must be %s, not %s", wrong + 1,
                   name_of_type(signature.parameters[wrong]), name_of_type(arguments[wrong].type));
}

static inline bool takes(const th_module *module, uint32_t function, const th_argument *arguments,
                         size_t count) {
    if (function >= module->function_count) {
        return false;
    }
    th_signature signature = th_signature_of(module, function);
    if (count != signature.count || (arguments == NULL && count != 0)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (arguments[i].type != signature.parameters[i]) {
            return false;
        }
    }
    return true;
}

th_status th_instance_call(th_instance *instance, int32_t function, const th_argument *arguments,
                           size_t count) {
    if (instance->state != TH_INSTANCE_IDLE) {
        th_status status = th_instance_get_ready(instance);
        if (status != TH_OK) {
            return status;
        }
    }
    if (!takes(&instance->module, (uint32_t)function, arguments, count)) {
        return refuse_arguments(instance, (uint32_t)function, arguments, count);
    }
    instance->state = TH_INSTANCE_RUNNING;
    return start(instance, (uint32_t)function, arguments, count);
}

static th_status check_paused(th_instance *instance) {
    if (instance->state == TH_INSTANCE_PAUSED) {
        return TH_OK;
    }
    th_status status = th_instance_get_ready(instance);
    return status != TH_OK ? status : refuse(instance, TH_BAD_CALL, "no call is paused");
}

th_status th_instance_go_on(th_instance *instance) {
    instance->requests.each.pause = false;
    instance->state = TH_INSTANCE_RUNNING;
    clear_breaks(instance);
    instance->steps_left = instance->budget;
    // reaches: resume_direct resume_traced resume_threaded resume_native
    const char *cause =
        instance->requests.to_stop != 0 ? th_suspended : instance->engine->resume(instance);
    return cause == NULL ? end_call(instance, TH_OK) : stop(instance, cause);
}

th_status th_instance_resume(th_instance *instance) {
    th_status status = check_paused(instance);
    return status == TH_OK ? th_instance_go_on(instance) : status;
}

th_status th_instance_abandon(th_instance *instance) {
    th_status status = check_paused(instance);
    return status == TH_OK ? end_call(instance, TH_OK) : status;
}

static void set_breaks(th_instance *instance) {
    if (instance->engine->set_breaks != NULL) {
        instance->engine->set_breaks(instance, true); // reaches: set_*_breaks
        instance->has_breaks_set = true;
    }
}

th_status th_instance_pause(th_instance *instance) {
    if (instance->state == TH_INSTANCE_RUNNING) {
        instance->requests.each.pause = true;
        set_breaks(instance);
    }
    return TH_OK;
}

th_status th_instance_interrupt(th_instance *instance) {
    if (instance->state == TH_INSTANCE_PAUSED) {
        instance->requests.each.interrupt = true;
    } else if (instance->state == TH_INSTANCE_RUNNING) {
        instance->requests.each.interrupt = true;
        set_breaks(instance);
    }
    return TH_OK;
}

static th_status count_steps(th_instance *instance, uint32_t steps) {
    bool is_same_code = (steps != 0) == (instance->budget != 0);
    instance->budget = steps;
    instance->requests.each.counts_steps = steps != 0;
    if (is_same_code) {
        return TH_OK;
    }
    return instance->owner != NULL
               ? instance->owner->prepare(instance, true) // reaches: prepare_session
               : th_instance_prepare(instance);
}

th_status th_instance_set_budget(th_instance *instance, uint32_t steps) {
    th_status status = th_instance_get_ready(instance);
    if (status != TH_OK) {
        return status;
    }
    uint32_t before = instance->budget;
    instance->state = TH_INSTANCE_CHANGING;
    status = count_steps(instance, steps);
    if (status != TH_OK) {
        count_steps(instance, before);
    }
    instance->state = TH_INSTANCE_IDLE;
    return status;
}

th_status th_instance_prepare(th_instance *instance) {
    // reaches: th_direct_prepare prepare_threaded prepare_native
    if (instance->engine->prepare(instance, true)) {
        return TH_OK;
    }
    return th_fail(&instance->error, TH_NO_MEMORY, (th_place){0, 0},
                   "out of memory: the module has no room to run under the %s engine",
                   instance->engine->name);
}
