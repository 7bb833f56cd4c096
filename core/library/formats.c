#include "library/family.h"
#include "runtime/items.h"

static const char *call_print(th_call *call) {
    th_put_items(&(th_sink){.output = &call->instance->io.output}, call, call->arguments);
    return NULL;
}

// The bytes past a string's length are no part of it, so it changes only at the end.
static const char *call_append(th_call *call) {
    const th_array *string = th_arrays_of(call);
    char *bytes = th_items_of(call, string);
    uint32_t *length = th_length_of_string(call->instance, string->address);
    th_sink sink = {NULL, bytes + *length, bytes + string->length, false};
    th_put_items(&sink, call, call->arguments + 2);
    if (sink.is_cut) {
        return th_string_too_long;
    }
    *length = (uint32_t)(sink.next - bytes);
    return NULL;
}

static const char *call_fail(th_call *call) {
    char *message = call->instance->error.message;
    th_sink sink = {NULL, message, message + TH_MESSAGE_SIZE - 1, false};
    th_put_items(&sink, call, call->arguments);
    *sink.next = '\0';
    return message;
}

static const th_builtin rows[] = {
    {"print(*)i", 1, call_print},
    {"text.print(*)i", 1, call_print},
    {"append(S*)i", 2, call_append},
    {"fail(*)i", 1, call_fail},
};

const th_family th_format_builtins = TH_FAMILY(rows);
