// How the prompt shows an array: {1, 2, 3}.
#include <string.h>

#include "base/real.h"
#include "library/family.h"

static const char *show(const th_call *call, th_type item) {
    th_instance *instance = call->instance;
    const th_array *array = th_arrays_of(call);
    const void *items = th_items_of(call, array);
    th_write_output(instance, "{", 1);
    for (uint32_t i = 0; i < array->length && !instance->requests.each.interrupt; i++) {
        uint32_t value =
            item == TH_BYTE ? ((const uint8_t *)items)[i] : ((const uint32_t *)items)[i];
        char text[TH_REAL_TEXT_SIZE] = "";
        const char *first = TH_REALS && item == TH_REAL
                                ? th_format_real(text, value)
                                : th_format_integer(text + sizeof text - 1, 'd', value);
        if (i != 0) {
            th_write_output(instance, ", ", 2);
        }
        th_write_output(instance, first, strlen(first));
    }
    th_write_output(instance, "}", 1);
    return NULL;
}

static const char *call_show_bytes(th_call *call) {
    return show(call, TH_BYTE);
}

static const char *call_show_integers(th_call *call) {
    return show(call, TH_INTEGER);
}

static const char *call_show_reals(th_call *call) {
    return show(call, TH_REAL);
}

static const th_builtin rows[] = {
    {"show.bytes(T)i", 1, call_show_bytes},
    {"show.integers(J)i", 1, call_show_integers},
    {"show.reals(Q)i", 1, call_show_reals},
};

const th_family th_prompt_builtins = TH_FAMILY(rows);
