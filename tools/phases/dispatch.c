// From the labels of a `case` to a switch, or to a binary search, as in the core's compiler.
#include <stdlib.h>

#include "phases/front_end.h"

enum { MOST_IN_A_ROW = 4 }; // ranges that are tested one after another

// Some of the ranges, whose tests have yet to be made.
typedef struct {
    size_t first;
    size_t end;
    uint32_t label;
} search;

static int compare_ranges(const void *one, const void *other) {
    int32_t left = ((const th_case_label *)one)->first;
    int32_t right = ((const th_case_label *)other)->first;
    return (left > right) - (left < right);
}

static void put_switch(pool *memory, tac_code *code, tac_operand value, const th_case_label *ranges,
                       size_t count) {
    VECTOR_PUSH(memory, code, (tac_instruction){TAC_SWITCH, .left = value});
    for (size_t i = 0; i < count; i++) {
        for (int64_t each = ranges[i].first; each <= ranges[i].last; each++) {
            VECTOR_PUSH(memory, code,
                        (tac_instruction){TAC_CASE, .left = tac_integer((int32_t)each),
                                          .subject = (uint32_t)ranges[i].arm});
        }
    }
}

// The lower part is a full tree.
static size_t middle_of(search part) {
    size_t lower = MOST_IN_A_ROW;
    while (2 * lower < part.end - part.first) {
        lower *= 2;
    }
    return part.first + lower;
}

static void put_test(pool *memory, tac_code *code, tac_operand value, th_case_label range,
                     uint32_t otherwise) {
    bool is_single = range.first == range.last;
    if (!is_single) {
        VECTOR_PUSH(memory, code, tac_if(value, TH_OP_LT, tac_integer(range.first), otherwise));
    }
    VECTOR_PUSH(memory, code,
                tac_if(value, is_single ? TH_OP_EQ : TH_OP_LE, tac_integer(range.last),
                       (uint32_t)range.arm));
}

tac_code dispatch_on(tac_program *program, tac_operand value, th_case_label *ranges, size_t count,
                     uint32_t otherwise) {
    pool *memory = program->memory;
    tac_code code = {0};
    qsort(ranges, count, sizeof *ranges, compare_ranges);
    if (th_is_dense(ranges, count)) {
        put_switch(memory, &code, value, ranges, count);
        VECTOR_PUSH(memory, &code, tac_goto(otherwise));
        return code;
    }
    VECTOR(search) waiting = {0};
    VECTOR_PUSH(memory, &waiting, (search){0, count, tac_add_label(program)});
    while (waiting.count != 0) {
        search part = waiting.items[--waiting.count];
        VECTOR_PUSH(memory, &code, tac_mark(part.label));
        while (part.end - part.first > MOST_IN_A_ROW) {
            search upper = {middle_of(part), part.end, tac_add_label(program)};
            VECTOR_PUSH(
                memory, &code,
                tac_if(value, TH_OP_GE, tac_integer(ranges[upper.first].first), upper.label));
            VECTOR_PUSH(memory, &waiting, upper);
            part.end = upper.first;
        }
        for (size_t i = part.first; i < part.end; i++) {
            put_test(memory, &code, value, ranges[i], otherwise);
        }
        VECTOR_PUSH(memory, &code, tac_goto(otherwise));
    }
    return code;
}
