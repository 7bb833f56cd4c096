#include "base/blocks.h"
#include "library/family.h"

static const char *call_len(th_call *call) {
    call->result = call->arguments[0];
    return NULL;
}

static const char *call_fill_bytes(th_call *call) {
    const th_array *array = th_arrays_of(call);
    th_fill_bytes(th_items_of(call, array), (uint8_t)call->arguments[2], array->length);
    return NULL;
}

static const char *call_fill_words(th_call *call) {
    const th_array *array = th_arrays_of(call);
    th_fill_words(th_items_of(call, array), (uint32_t)call->arguments[2], array->length);
    return NULL;
}

static const char *copy(const th_call *call, size_t item_size) {
    const th_array *to = th_arrays_of(call);
    const th_array *from = to + 1;
    if (from->length > to->length) {
        return th_index_out_of_range;
    }
    th_move_bytes(th_items_of(call, to), th_items_of(call, from), from->length * item_size);
    return NULL;
}

static const char *call_copy_bytes(th_call *call) {
    return copy(call, 1);
}

static const char *call_copy_words(th_call *call) {
    return copy(call, sizeof(int32_t));
}

static const th_builtin rows[] = {
    {"len(T)i", 1, call_len},
    {"len.integers(J)i", 1, call_len},
    {"fill(Bi)i", 2, call_fill_bytes},
    {"fill.integers(Ii)i", 2, call_fill_words},
    {"copy(BT)i", 2, call_copy_bytes},
    {"copy.integers(IJ)i", 2, call_copy_words},
    {"text.copy(BT)i", 2, call_copy_bytes},
#if TH_REALS
    {"len.reals(Q)i", 1, call_len},
    {"fill.reals(Rr)i", 2, call_fill_words},
    {"copy.reals(RQ)i", 2, call_copy_words},
#endif
};

const th_family th_array_builtins = TH_FAMILY(rows);
