#include <string.h>

#include "library/family.h"

// Of their first `length` bytes.
static int compare(const th_call *call, const th_array *texts, size_t length) {
    return memcmp(th_items_of(call, &texts[0]), th_items_of(call, &texts[1]), length);
}

// It gives -1, 0 or 1, whatever the C library.
static const char *call_compare(th_call *call) {
    const th_array *texts = th_arrays_of(call);
    int32_t longer = (int32_t)(texts[0].length - texts[1].length);
    int order = compare(call, texts, texts[longer > 0].length);
    order = order != 0 ? order : longer;
    call->result = (order > 0) - (order < 0);
    return NULL;
}

static const char *call_starts(th_call *call) {
    const th_array *texts = th_arrays_of(call);
    call->result = texts[0].length >= texts[1].length && compare(call, texts, texts[1].length) == 0;
    return NULL;
}

static const char *call_equal(th_call *call) {
    const th_array *texts = th_arrays_of(call);
    return texts[0].length == texts[1].length ? call_starts(call) : NULL;
}

// At worst its time is the product of the two lengths, so it looks for an interrupt.
static const char *call_find(th_call *call) {
    const th_array *texts = th_arrays_of(call);
    const char *text = th_items_of(call, &texts[0]);
    const char *part = th_items_of(call, &texts[1]);
    uint32_t length = texts[1].length;
    if (length == 0) {
        return NULL;
    }
    call->result = -1;
    if (length > texts[0].length) {
        return NULL;
    }
    const char *end = text + (texts[0].length - length) + 1;
    // As a byte, since GCC's sanitizer forgets that a bool is volatile.
    const volatile uint8_t *interrupt =
        (const volatile uint8_t *)&call->instance->requests.each.interrupt;
    for (const char *at = text;
         *interrupt == 0 && (at = memchr(at, *part, (size_t)(end - at))) != NULL; at++) {
        if (length == 1 || memcmp(at, part, length) == 0) {
            call->result = (int32_t)(at - text);
            break;
        }
    }
    return NULL;
}

static const char *call_set(th_call *call) {
    const th_array *string = th_arrays_of(call);
    return th_set_string(call->instance, string, th_items_of(call, string + 1), string[1].length);
}

static void read_number(th_call *call, bool is_real) {
    const th_array *text = th_arrays_of(call);
    const uint8_t *first = th_items_of(call, text);
    const uint8_t *end = first + text->length;
    while (first != end && *first <= ' ') {
        first++;
    }
    while (first != end && end[-1] <= ' ') {
        end--;
    }
    if (th_read_word((const char *)first, (size_t)(end - first), is_real, &call->result) !=
        TH_NUMBER_OK) {
        call->result = call->arguments[2];
    }
}

static const char *call_number(th_call *call) {
    read_number(call, false);
    return NULL;
}

#if TH_REALS
static const char *call_real_number(th_call *call) {
    read_number(call, true);
    return NULL;
}
#endif

static const th_builtin rows[] = {
    {"find(TT)i", 2, call_find},
    {"starts(TT)i", 2, call_starts},
    {"text.compare(TT)i", 2, call_compare},
    {"text.equal(TT)i", 2, call_equal},
    {"text.set(ST)i", 2, call_set},
    {"number(Ti)i", 2, call_number},
#if TH_REALS
    {"number.real(Tr)r", 2, call_real_number},
#endif
};

const th_family th_text_builtins = TH_FAMILY(rows);
