#include "runtime/parameters.h"

#include "runtime/items.h"
#include "runtime/services.h"

// Gives the parameter's first word, and its type. That is 0 if the row has no such parameter.
static const int32_t *find(const th_call *call, unsigned parameter, th_type *type) {
    th_signature signature = th_builtin_signature(call->builtin);
    const int32_t *words = call->arguments;
    *type = 0;
    if (parameter < signature.count) {
        *type = th_type_in(signature, parameter);
        while (parameter-- > 0) {
            words += th_is_array(th_type_in(signature, parameter)) ? 2 : 1;
        }
    }
    return words;
}

static int32_t number_at(const th_call *call, unsigned parameter, th_type wanted) {
    th_type type = 0;
    const int32_t *words = find(call, parameter, &type);
    return type == wanted ? *words : 0;
}

int32_t th_call_integer(const th_call *call, unsigned parameter) {
    return number_at(call, parameter, TH_INTEGER);
}

float th_call_real(const th_call *call, unsigned parameter) {
    return th_real_of_bits(number_at(call, parameter, TH_REAL));
}

int32_t th_call_handler(const th_call *call, unsigned parameter) {
    th_type type = 0;
    const int32_t *words = find(call, parameter, &type);
    return th_is_handler(type) && th_can_handle(&call->instance->module, (uint32_t)*words, type)
               ? *words
               : -1;
}

void *th_call_array(const th_call *call, unsigned parameter, th_type type, size_t *count) {
    th_type given = 0;
    const th_array *array = (const th_array *)find(call, parameter, &given);
    *count = 0;
    if (!th_is_known_array(given) ||
        (type != given && type != th_const_array_of(th_item_type(given)))) {
        return NULL;
    }
    *count =
        given == TH_STRING ? *th_length_of_string(call->instance, array->address) : array->length;
    return th_items_at(call->instance, array->address);
}

const char *th_call_set_string(const th_call *call, unsigned parameter, const void *bytes,
                               size_t length) {
    th_type type = 0;
    const th_array *string = (const th_array *)find(call, parameter, &type);
    return type == TH_STRING ? th_set_string(call->instance, string, bytes, length)
                             : "the built-in sets a string that it does not take";
}

static void put_items(th_sink *sink, const th_call *call) {
    th_type type = 0;
    const int32_t *first = find(call, call->builtin->parameter_count - 1U, &type);
    if (type == TH_ITEMS) {
        th_put_items(sink, call, first);
    }
}

void th_call_write_items(const th_call *call, const th_output *output) {
    put_items(&(th_sink){.output = output}, call);
}

bool th_call_format_items(const th_call *call, char *buffer, size_t size, size_t *length) {
    th_sink sink = {NULL, buffer, buffer + size, false};
    put_items(&sink, call);
    *length = (size_t)(sink.next - buffer);
    return !sink.is_cut;
}
