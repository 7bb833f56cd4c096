// The life of a call. Requests come from interrupts, and are taken only while a call is running or
// paused, so its state changes first and its requests are looked at afterwards.
#include "runtime/calls.h"

#include <limits.h>

#include "runtime/engine.h"

const char th_suspended[] = "interrupted";
const char th_index_out_of_range[] = "index out of range";
const char th_stack_overflow[] = "stack overflow";

static th_status refuse(th_instance *instance, th_status status, const char *cause) {
    return th_fail_at(&instance->error, status, 0, cause);
}

th_status th_instance_get_ready(th_instance *instance) {
    switch (instance->state) {
    case TH_INSTANCE_IDLE:
        return TH_OK;
    case TH_INSTANCE_STALE:
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): only an owner makes it stale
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
    if (TH_ENGINE_CHOICE && instance->has_breaks_set) {
        instance->has_breaks_set = false;
        instance->engine->set_breaks(instance, false); // reaches: set_*_breaks
    }
}

static th_status end_call(th_instance *instance, th_status status) {
    instance->state = TH_INSTANCE_ENDING;
    instance->error.status = status;
    instance->requests.to_stop = 0;
    clear_breaks(instance);
    instance->state = TH_INSTANCE_IDLE;
    return status;
}

static th_status note_failure(th_instance *instance, const char *cause, th_address address) {
    return th_fail_at(&instance->error, cause == th_suspended ? TH_INTERRUPTED : TH_RUN_ERROR,
                      th_line_at(&instance->module, address), cause);
}

// For what an engine's `start` or `resume` gave.
static th_status settle(th_instance *instance, const char *cause) {
    if (TH_PAUSING && cause == th_suspended && !instance->requests.each.interrupt) {
        instance->error.message[0] = '\0';
        instance->error.status = TH_PAUSED;
        instance->state = TH_INSTANCE_PAUSED;
        return TH_PAUSED;
    }
    th_status status = TH_OK;
    instance->state = TH_INSTANCE_ENDING;
    if (cause != NULL) {
        // reaches: *_stopped_at th_list_calls
        status = note_failure(instance, cause, instance->engine->stopped_at(instance));
    }
    return end_call(instance, status);
}

// The instance is running.
__attribute__((always_inline)) static inline const char *
start(th_instance *instance, uint32_t function, const th_argument *arguments, size_t count) {
    if (TH_PAUSING) {
        instance->steps_left = instance->budget;
    }
    // reaches: start_direct start_traced start_stepping start_nested start_threaded start_native
    return instance->engine->start(instance, function, arguments, count);
}

// The instance is running.
__attribute__((noinline)) static th_status run(th_instance *instance, uint32_t function,
                                               const th_argument *arguments, size_t count) {
    return settle(instance, start(instance, function, arguments, count));
}

__attribute__((always_inline)) static inline th_status
run_unless(th_instance *instance, uint32_t function, const th_function *row,
           const th_argument *arguments, size_t count, const volatile bool *stops) {
    instance->state = TH_INSTANCE_RUNNING;
    if (stops != NULL && *stops) {
        return end_call(instance, note_failure(instance, th_suspended, row->start));
    }
    return run(instance, function, arguments, count);
}

th_status th_instance_run_unless(th_instance *instance, const volatile bool *stops) {
    const th_module *module = &instance->module;
    return run_unless(instance, module->function_count, &module->main, NULL, 0, stops);
}

th_status th_instance_call_unless(th_instance *instance, uint32_t function,
                                  const th_argument *arguments, size_t count,
                                  const volatile bool *stops) {
    return run_unless(instance, function, &instance->module.functions[function], arguments, count,
                      stops);
}

th_status th_instance_run(th_instance *instance) {
    // A session's main block comes and goes, so its engine may have an earlier one.
    if (instance->owner != NULL && instance->state == TH_INSTANCE_IDLE) {
        instance->state = TH_INSTANCE_STALE;
    }
    th_status status = th_instance_get_ready(instance);
    return status == TH_OK ? th_instance_run_unless(instance, NULL) : status;
}

__attribute__((noinline)) static const char *name_of_type(th_type type) {
    return type == TH_INTEGER                  ? "an integer"
           : type == TH_REAL                   ? "a real"
           : TH_FULL_PROG && type == TH_STRING ? "a string"
                                               : "an array";
}

static const char other_type[] = "has items of another type";

// What C passes for an array of a known type. Whether it is read-only is no part of that.
__attribute__((always_inline)) static inline th_type buffer_for(th_type array) {
    static const th_type buffers[] = {[TH_BYTES - 'A'] = TH_BYTES,
                                      [TH_TEXT - 'A'] = TH_BYTES,
                                      [TH_LITERAL - 'A'] = TH_BYTES,
                                      [TH_INTEGERS - 'A'] = TH_INTEGERS,
                                      [TH_CONST_INTEGERS - 'A'] = TH_INTEGERS,
                                      [TH_REALS_ARRAY - 'A'] = TH_REALS_ARRAY,
                                      [TH_CONST_REALS - 'A'] = TH_REALS_ARRAY,
                                      [TH_STRING - 'A'] = TH_STRING};
    return buffers[array - 'A'];
}

// Null if the argument will do for a parameter of this type.
static const char *fault_of(const th_argument *argument, th_type type) {
    if (!TH_FULL_PROG || !th_is_array(type)) {
        return argument->type == type ? NULL : other_type;
    }
    uint32_t count = (uint32_t)argument->value;
    if (argument->type != buffer_for(type)) {
        return other_type;
    }
    if (argument->type == type && argument->is_read_only) {
        return "is read-only";
    }
    if (count > TH_OPERAND_MAX) {
        return "has too many items";
    }
    if (argument->items == NULL) {
        return count != 0 || type == TH_STRING ? "is null" : NULL;
    }
    return type == TH_STRING && ((const uint32_t *)argument->items)[-1] > count
               ? "is longer than its capacity"
               : NULL;
}

__attribute__((noinline)) static th_status
check_argument(th_error *error, const th_argument *argument, th_type type, unsigned number) {
    const char *fault = fault_of(argument, type);
    if (fault == NULL) {
        return TH_OK;
    }
    if (fault == other_type) {
        const char *wanted = name_of_type(type);
        const char *given = name_of_type(argument->type);
        if (!TH_FULL_PROG || wanted != given) {
            return th_fail_plainly(error, TH_BAD_CALL, "argument %u must be %s, not %s", number,
                                   wanted, given);
        }
    }
    return th_fail_plainly(error, TH_BAD_CALL, "argument %u %s", number, fault);
}

// In a signature, each array has two letters. A wrong count outweighs a wrong argument.
static th_status check_call(th_instance *instance, uint32_t function, const th_argument *arguments,
                            size_t count) {
    if (function >= instance->module.function_count) {
        return refuse(instance, TH_BAD_CALL, "no function has that handle");
    }
    th_signature signature = th_signature_of(&instance->module, function);
    th_status status = TH_OK;
    unsigned wanted = 0;
    for (const th_type *type = signature.parameters; type != signature.parameters + signature.count;
         type++) {
        type += TH_FULL_PROG && *type == TH_LENGTH;
        if (wanted++ < count && arguments != NULL && status == TH_OK) {
            status = check_argument(&instance->error, &arguments[wanted - 1], *type, wanted);
        }
    }
    count = arguments == NULL && count == wanted ? 0 : count;
    if (count != wanted) {
        return th_fail_plainly(
            &instance->error, TH_BAD_CALL, "the function takes %u argument%s, not %u", wanted,
            wanted == 1 ? "" : "s", count < UINT_MAX ? (unsigned)count : UINT_MAX);
    }
    if (TH_HAS_LONG_POINTERS && signature.count - count > TH_MAX_BUFFERS) {
        return th_fail_plainly(&instance->error, TH_BAD_CALL,
                               "a call on this host can pass at most %u buffers", TH_MAX_BUFFERS);
    }
    return status;
}

// For a call that may have to be refused, or that finds its instance out of date.
__attribute__((noinline)) static th_status call_with_care(th_instance *instance, uint32_t function,
                                                          const th_argument *arguments,
                                                          size_t count) {
    th_status status = th_instance_get_ready(instance);
    status = status == TH_OK ? check_call(instance, function, arguments, count) : status;
    if (status != TH_OK) {
        return status;
    }
    instance->state = TH_INSTANCE_RUNNING;
    return run(instance, function, arguments, count);
}

// A quick fault_of, which is sure only of its yes.
__attribute__((always_inline)) static inline bool is_plain_buffer(const th_argument *argument,
                                                                  th_type type) {
    return argument->type == buffer_for(type) && type != TH_STRING &&
           (argument->type != type || !argument->is_read_only) &&
           (uint32_t)argument->value <= TH_OPERAND_MAX && argument->items != NULL;
}

// A quick check_call, likewise.
static inline bool takes(const th_module *module, uint32_t function, const th_argument *arguments,
                         size_t count) {
    if (function >= module->function_count) {
        return false;
    }
    const uint8_t *code = th_code_at(module, module->functions[function].start);
    const th_type *type = th_signature_before(code).parameters;
    const th_type *end = code - 2;
    if (count == 0) {
        return type == end;
    }
    if (arguments == NULL) {
        return false;
    }
    if (count == th_signature_before(code).count) {
        do {
            if (arguments++->type != *type++) {
                return false;
            }
        } while (type != end);
        return true;
    }
    if (!TH_FULL_PROG || (TH_HAS_LONG_POINTERS && count > TH_MAX_BUFFERS)) {
        return false;
    }
    do {
        if (type == end || (*type == TH_LENGTH ? !is_plain_buffer(arguments, *++type)
                                               : arguments->type != *type)) {
            return false;
        }
        type++;
        arguments++;
    } while (--count != 0);
    return type == end;
}

th_status th_instance_call(th_instance *instance, int32_t function, const th_argument *arguments,
                           size_t count) {
    if (instance->state != TH_INSTANCE_IDLE ||
        !takes(&instance->module, (uint32_t)function, arguments, count)) {
        return call_with_care(instance, (uint32_t)function, arguments, count);
    }
    instance->state = TH_INSTANCE_RUNNING;
    const char *cause = start(instance, (uint32_t)function, arguments, count);
    if (cause == NULL) {
        instance->state = TH_INSTANCE_ENDING;
        if (instance->requests.to_stop == 0) { // so there is nothing for end_call to undo
            instance->error.status = TH_OK;
            instance->state = TH_INSTANCE_IDLE;
            return TH_OK;
        }
    }
    return settle(instance, cause);
}

// For an instance that has no call paused.
static th_status refuse_to_go_on(th_instance *instance) {
    th_status status = th_instance_get_ready(instance);
    return status != TH_OK ? status : refuse(instance, TH_BAD_CALL, "no call is paused");
}

th_status th_instance_go_on(th_instance *instance) {
    instance->requests.each.pause = false;
    instance->state = TH_INSTANCE_RUNNING;
    clear_breaks(instance);
    instance->steps_left = instance->budget;
    // reaches: resume_direct resume_traced resume_stepping resume_nested
    // reaches: resume_threaded resume_native
    const char *cause =
        instance->requests.to_stop != 0 ? th_suspended : instance->engine->resume(instance);
    return settle(instance, cause);
}

th_status th_instance_resume(th_instance *instance) {
    return instance->state == TH_INSTANCE_PAUSED ? th_instance_go_on(instance)
                                                 : refuse_to_go_on(instance);
}

th_status th_instance_abandon(th_instance *instance) {
    return instance->state == TH_INSTANCE_PAUSED ? end_call(instance, TH_OK)
                                                 : refuse_to_go_on(instance);
}

static void set_breaks(th_instance *instance) {
    if (TH_ENGINE_CHOICE && instance->engine->set_breaks != NULL) {
        instance->engine->set_breaks(instance, true); // reaches: set_*_breaks
        instance->has_breaks_set = true;
    }
}

th_status th_instance_pause(th_instance *instance) {
    if (!TH_PAUSING) {
        return TH_BAD_CALL; // an interrupt must not write the error
    }
    if (instance->state == TH_INSTANCE_RUNNING) {
        instance->requests.each.pause = true;
        set_breaks(instance);
    }
    return TH_OK;
}

th_status th_instance_interrupt(th_instance *instance) {
    if (TH_PAUSING && instance->state == TH_INSTANCE_PAUSED) {
        instance->requests.each.interrupt = true;
    } else if (instance->state == TH_INSTANCE_RUNNING) {
        instance->requests.each.interrupt = true;
        set_breaks(instance);
    }
    return TH_OK;
}

static th_status count_steps(th_instance *instance, uint32_t steps) {
    instance->budget = steps;
    if (instance->requests.each.counts_steps == (steps != 0)) {
        return TH_OK; // the code is the same
    }
    instance->requests.each.counts_steps = steps != 0;
    return instance->owner != NULL
               ? instance->owner->prepare(instance, true) // reaches: prepare_session
               : th_instance_prepare(instance);
}

th_status th_instance_set_budget(th_instance *instance, uint32_t steps) {
    th_status status = th_instance_get_ready(instance);
    if (status != TH_OK) {
        return status;
    }
    if (!TH_PAUSING && steps != 0) {
        return refuse(instance, TH_BAD_CALL, "this build has no budgets: TH_PAUSING is 0");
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

size_t th_instance_code_size(const th_instance *instance) {
    bool is_prepared = instance->state != TH_INSTANCE_EMPTY &&
                       instance->state != TH_INSTANCE_STALE &&
                       instance->state != TH_INSTANCE_CHANGING;
    if (!is_prepared || instance->engine->code_size == NULL) {
        return 0;
    }
    return instance->engine->code_size(instance); // reaches: threaded_code_size native_code_size
}

th_status th_instance_prepare(th_instance *instance) {
    // reaches: th_direct_prepare prepare_threaded prepare_native
    if (instance->engine->prepare(instance, true)) {
        return TH_OK;
    }
    return th_fail_plainly(&instance->error, TH_NO_MEMORY,
                           "out of memory: the module has no room to run under the %s engine",
                           instance->engine->name);
}
