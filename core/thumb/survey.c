// Reads an innermost loop ahead of its selection, for the values that no turn changes and for the
// indexes that move in step with its counter.
#include <string.h>

#include "runtime/arithmetic.h"
#include "thumb/parts.h"

enum {
    WIDEST_SHIFT = 14,
    NEAR_MISS = 64,
    WIDEST_TABLE_INDEX = 12, // in bits
};

static void mark(th_loop_marks marks, int32_t offset) {
    marks[offset / 32] |= 1U << offset % 32;
}

static bool is_marked(const th_loop_marks marks, int32_t offset) {
    return (marks[offset / 32] >> offset % 32 & 1) != 0;
}

static bool find_extent(th_translator *self, th_inner_loop *loop) {
    for (int32_t index = loop->start; index - loop->start < TH_LONGEST_INNER_LOOP; index++) {
        if (index != loop->start && th_thumb_is_label(self, index)) {
            return false;
        }
        th_thumb_note_writes(self, index, &loop->writes);
        int32_t target = th_thumb_target(self, index);
        if (target >= loop->start && target - loop->start < TH_LONGEST_INNER_LOOP) {
            mark(loop->targets, target - loop->start);
        }
        if (target == loop->start && th_thumb_ends_loop(self, index)) {
            loop->end = index;
            return true;
        }
    }
    return false;
}

// For a span that is part of no larger one that stays the same.
static void consider_hoisting(th_translator *self, th_inner_loop *loop, const th_span *span) {
    if (!span->exists || span->first == span->last || span->slope != 0 ||
        span->range.low == span->range.high || loop->hoisted_count == TH_MAX_HOISTED_SPANS) {
        return;
    }
    bool is_real = th_is_lavish(self) && span->is_real;
    uint32_t *count = is_real ? &self->walks->hoisted_reals : &loop->value_count;
    uint32_t first = is_real ? TH_FIRST_HOISTED_REAL : 0;
    uint32_t value = first + *count;
    for (uint32_t i = 0; i < loop->hoisted_count; i++) {
        value = th_thumb_is_same_span(self, span, &loop->hoisted[i].span) ? loop->hoisted[i].value
                                                                          : value;
    }
    if (value - first < (is_real ? TH_HOISTED_REALS : TH_HOISTED_VALUES)) {
        *count += value == first + *count;
        loop->hoisted[loop->hoisted_count++] = (th_hoisted){*span, value};
    }
}

// An index that is known to pass an end by a little has a test of its own, and would fail a guard.
static bool is_near_miss(const th_range *index, const th_range *length) {
    if (index->low < 0 && index->low >= -NEAR_MISS) {
        return true;
    }
    if (length->length != TH_NO_LENGTH) {
        return index->length == length->length && index->margin < 1 && index->margin > -NEAR_MISS;
    }
    return index->high >= length->high && index->high - length->high < NEAR_MISS;
}

// Arrays of constant lengths share the guard of the shortest.
static bool add_guard(th_translator *self, th_inner_loop *loop, const th_span *span, int32_t item,
                      const th_array_place *array) {
    int32_t operand = th_thumb_operand(self, item);
    if (loop->counter == NULL || is_near_miss(&span->range, &array->length) ||
        (th_thumb_strings_of(self, operand) & loop->writes.strings) != 0) {
        return false;
    }
    int32_t length = array->length.low == array->length.high ? array->length.low : -1;
    for (th_guard *guard = loop->guards; guard != loop->guards + loop->guard_count; guard++) {
        if ((th_thumb_operand(self, guard->item) == operand ||
             (length >= 0 && guard->length >= 0)) &&
            th_thumb_is_same_span(self, span, &guard->index)) {
            *guard = length < guard->length ? (th_guard){*span, item, length} : *guard;
            return true;
        }
    }
    if (loop->guard_count == TH_MAX_GUARDS) {
        return false;
    }
    loop->guards[loop->guard_count++] = (th_guard){*span, item, length};
    return true;
}

static void consider_index(th_translator *self, th_inner_loop *loop, th_span *span, int32_t index) {
    uint32_t bits = self->source.labels[index].index_bits;
    th_span highest = {.range = {.high = (1 << bits) - 1}};
    if (bits != 0) {
        span = &highest;
    } else if (!span->exists) {
        return;
    }
    th_array_place array;
    th_thumb_locate(self, index, &array);
    if (th_range_is_within(&span->range, &array.length, 1) ||
        add_guard(self, loop, span, index, &array)) {
        mark(loop->unchecked, index - loop->start);
        if (th_is_lavish(self) && bits == 0 && th_thumb_add_walk(self, span, index, &array)) {
            span->exists = false; // so it is not hoisted as well
        }
    }
}

static void read_load(th_translator *self, const th_inner_loop *loop, int32_t index,
                      th_span *span) {
    th_opcode opcode = th_thumb_opcode(self, index);
    uint8_t offset = (uint8_t)(index - loop->start);
    *span = (th_span){.exists = true, .first = offset, .last = offset};
    if (th_is(opcode, TH_CLASS_CONSTANT)) {
        span->range.low = span->range.high = th_thumb_constant_of(self, index);
        return;
    }
    th_location variable = th_thumb_variable_of(self, index);
    uint32_t written = opcode == TH_OP_LOAD_VAR ? loop->writes.globals : loop->writes.locals;
    span->range = th_thumb_range_of(self, &variable);
    if (loop->counter != NULL && th_is_at(&variable, &loop->counter->at)) {
        span->slope = 1;
        span->range = loop->counter->range;
    } else if ((written & th_variable_bit(variable.number)) != 0) {
        span->exists = false;
    }
}

// Gives x the slope and the factor of `x opcode y`. False if it has none.
static bool combine_slopes(th_span *x, th_opcode opcode, const th_span *y) {
    const th_span *moving = x->slope != 0 ? x : y;
    const th_span *fixed = x->slope != 0 ? y : x;
    bool has_factor = moving->has_factor;
    uint8_t factor = moving->factor;
    bool factor_shifts = moving->factor_shifts || (moving->slope != 0 && opcode == TH_OP_SHL);
    if (fixed->slope != 0) {
        return false;
    }
    if (moving->slope == 0) {
        return (opcode != TH_OP_DIV && opcode != TH_OP_MOD) || y->range.low > 0;
    }
    if (opcode != TH_OP_ADD && opcode != TH_OP_SUB) {
        bool shifts =
            opcode == TH_OP_SHL && fixed == y && y->range.low >= 0 && y->range.high <= WIDEST_SHIFT;
        if ((opcode != TH_OP_MUL && !shifts) || has_factor || fixed->first != fixed->last) {
            return false;
        }
        has_factor = true;
        factor = fixed->first;
    }
    x->slope = (int8_t)(opcode == TH_OP_SUB && moving == y ? -moving->slope : moving->slope);
    x->has_factor = has_factor;
    x->factor = factor;
    x->factor_shifts = TH_KNOWS_FPU && factor_shifts;
    return true;
}

static void read_operator(th_translator *self, th_inner_loop *loop, int32_t index, th_span *x) {
    th_opcode opcode = th_thumb_opcode(self, index);
    const th_span *y = x + 1;
    th_span result = *x;
    if (!x->exists || !y->exists || y->first != x->last + 1 || y->last + 1 != index - loop->start ||
        !combine_slopes(&result, opcode, y)) {
        result.exists = false;
    }
    if (!result.exists || result.slope != 0) {
        consider_hoisting(self, loop, x);
        consider_hoisting(self, loop, y);
    }
    th_range_apply(&result.range, opcode, &y->range);
    result.last = (uint8_t)(index - loop->start);
    result.is_real = false;
    *x = result;
}

// How many instructions from here make one operator of reals that cannot fail, or 0. An integer on
// its left is converted between two swaps.
static int32_t length_of_real_operator(const th_translator *self, const th_inner_loop *loop,
                                       int32_t index) {
    static const th_opcode conversion[] = {TH_OP_SWAP, TH_OP_FLOAT, TH_OP_SWAP};
    int32_t last = index;
    while (last - index < 3 && last < loop->end &&
           th_thumb_opcode(self, last) == conversion[last - index] &&
           !is_marked(loop->targets, last + 1 - loop->start)) {
        last++;
    }
    bool is_whole = last == index || (last - index == 3 && th_thumb_pops(self, last) == 2);
    return is_whole && th_thumb_is_for_fpu(self, last) && th_thumb_gives_real(self, last)
               ? last + 1 - index
               : 0;
}

// Joins the operands' spans, if they follow each other and no turn changes them.
static bool read_real_operator(const th_translator *self, const th_inner_loop *loop, int32_t index,
                               int32_t last, th_span *x) {
    th_span *y = x + th_thumb_pops(self, last) - 1;
    if (!x->exists || !y->exists || x->slope != 0 || y->slope != 0 ||
        (y != x && y->first != x->last + 1) || y->last + 1 != index - loop->start) {
        return false;
    }
    int32_t values[2] = {x->range.low, y->range.low};
    bool is_constant = x->range.low == x->range.high && y->range.low == y->range.high &&
                       th_is_operator(th_thumb_opcode(self, last));
    if (is_constant && last != index) {
        th_evaluate(values, TH_OP_FLOAT);
    }
    if (is_constant) {
        th_evaluate(values, th_thumb_opcode(self, last));
    }
    y->exists = false;
    *x = (th_span){.exists = true,
                   .is_real = true,
                   .first = x->first,
                   .last = (uint8_t)(last - loop->start),
                   .range = {.low = is_constant ? values[0] : INT32_MIN,
                             .high = is_constant ? values[0] : INT32_MAX}};
    return true;
}

static void drop_spans(th_translator *self, th_inner_loop *loop, int32_t from) {
    for (th_span *span = loop->spans + from; span < loop->spans + TH_MAX_SPANS; span++) {
        consider_hoisting(self, loop, span);
        span->exists = false;
    }
}

// Spans above the top of the stack are always empty. Gives the last instruction that it has read.
static int32_t read_instruction(th_translator *self, th_inner_loop *loop, int32_t index) {
    th_opcode opcode = th_thumb_opcode(self, index);
    int32_t top = (int32_t)th_thumb_depth_at(self, index) - (int32_t)loop->depth;
    int32_t position = top - (int32_t)th_thumb_pops(self, index);
    if (position < 0 || is_marked(loop->targets, index - loop->start)) {
        drop_spans(self, loop, 0);
    }
    if (position < 0 || position >= TH_MAX_SPANS) {
        return index;
    }
    int32_t last = th_is_lavish(self) ? index + length_of_real_operator(self, loop, index) - 1 : -1;
    if (th_is_lavish(self) && last >= index && top <= TH_MAX_SPANS &&
        read_real_operator(self, loop, index, last, &loop->spans[position])) {
        return last;
    }
    if (th_is(opcode, TH_CLASS_CONSTANT | TH_CLASS_LOAD)) {
        read_load(self, loop, index, &loop->spans[position]);
    } else if (th_is(opcode, TH_CLASS_ARITHMETIC) && top <= TH_MAX_SPANS) {
        read_operator(self, loop, index, &loop->spans[position]);
        loop->spans[position + 1].exists = false;
    } else {
        if (th_is(opcode, TH_CLASS_ITEM)) {
            consider_index(self, loop, &loop->spans[position], index);
        }
        drop_spans(self, loop, position);
    }
    return index;
}

static const th_operand *counter_of(const th_translator *self, const th_inner_loop *loop) {
    if (self->counted_loops == 0 || self->job->is_thrifty) {
        return NULL;
    }
    const th_counted_loop *counted = &self->loops[self->counted_loops - 1];
    return counted->end == loop->end && counted->counter.at.kind != TH_AT_NOTHING
               ? &counted->counter
               : NULL;
}

bool th_thumb_survey_loop(th_translator *self) {
    th_inner_loop *loop = self->loop;
    memset(loop, 0, sizeof *loop);
    if (th_is_lavish(self)) {
        self->walks->hoisted_reals = self->walks->walker_count = self->walks->walk_count = 0;
    }
    loop->start = self->index;
    loop->depth = self->depth;
    if (!find_extent(self, loop)) {
        return false;
    }
    loop->counter = counter_of(self, loop);
    for (int32_t index = loop->start; index <= loop->end; index++) {
        index = read_instruction(self, loop, index);
    }
    if (th_is_lavish(self)) {
        th_thumb_plan_walks(self);
    }
    return true;
}

static bool is_in_first_copy(const th_translator *self) {
    return self->loop->is_open && !self->is_inlining;
}

const th_hoisted *th_thumb_hoisted_here(const th_translator *self) {
    const th_inner_loop *loop = self->loop;
    for (uint32_t i = 0; is_in_first_copy(self) && i < loop->hoisted_count; i++) {
        if (loop->start + loop->hoisted[i].span.first == self->index) {
            return &loop->hoisted[i];
        }
    }
    return NULL;
}

// A byte or a masked value looks up a table that is most likely long enough for any. That shows
// only during selection, so the dry pass asks for the guard, and the later ones have it.
static bool ask_for_guard(th_translator *self, const th_range *index, const th_array_place *array) {
    int bits = th_exponent_of((uint32_t)index->high + 1);
    if (!self->assembler->is_dry || self->loop->counter == NULL ||
        array->length.length == TH_NO_LENGTH || index->low < 0 || index->low == index->high ||
        bits <= 0 || bits > WIDEST_TABLE_INDEX) {
        return false;
    }
    self->source.labels[self->index].index_bits = (uint32_t)bits;
    th_asm_branch(self->assembler, TH_ALWAYS, &self->second_copy); // to be weighed too
    return true;
}

// A repeated test may be that of an outer loop.
bool th_thumb_is_guarded(th_translator *self, const th_range *index, const th_array_place *array) {
    const th_inner_loop *loop = self->loop;
    if (!is_in_first_copy(self) || self->index < loop->start) {
        return false;
    }
    if (!is_marked(loop->unchecked, self->index - loop->start)) {
        return ask_for_guard(self, index, array);
    }
    uint32_t bits = self->source.labels[self->index].index_bits;
    return bits == 0 || (index->low >= 0 && index->high >> bits == 0);
}
