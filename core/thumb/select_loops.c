// Counted loops: a limit that stays a constant, a counter whose range is known, and the step.
#include "thumb/parts.h"

// Each loop is read ahead once. With no bound on their nesting, that would take quadratic time.
enum { DEEPEST_COUNTED_LOOP = 16 };

// The last instruction of the loop that starts here, if it is entered only here, left only for the
// `pop` after it, and never disturbs the entries that it starts with. Otherwise -1.
static int32_t find_end(const th_translator *self) {
    int32_t start = self->index;
    int32_t furthest = start;
    int32_t open_loops = 0;
    for (int32_t index = start;; index++) {

        th_opcode opcode = th_thumb_opcode(self, index);
        uint32_t consumed =
            th_thumb_pops(self, index) - (opcode == TH_OP_DUP || th_is(opcode, TH_CLASS_STEP));
        if (self->source.labels[index].is_awaited ||
            th_thumb_depth_at(self, index) < self->depth + consumed) {
            return -1;
        }
        open_loops += (int32_t)th_thumb_starts_loop(self, index) - th_thumb_ends_loop(self, index);
        int32_t target = th_thumb_target(self, index);
        if (target >= 0) {
            furthest = target > furthest ? target : furthest;
            if (target < start) {
                return -1;
            }
            if (target == start && th_thumb_ends_loop(self, index)) {
                bool is_closed = open_loops == 0 && furthest <= index + 1 && opcode != TH_OP_GOTO &&
                                 th_thumb_depth_at(self, index + 1) == self->depth;
                return is_closed && th_thumb_opcode(self, index + 1) == TH_OP_POP ? index : -1;
            }
        }
    }
}

// Whether the step at `end` is the only way back to the start, and all that changes the counter.
// Notes what else the loop changes.
static bool is_only_step(const th_translator *self, int32_t end, const th_location *counter,
                         th_writes *writes) {
    for (int32_t index = self->index; index < end; index++) {
        th_opcode opcode = th_thumb_opcode(self, index);
        if (th_has(opcode, TH_WRITES)) {
            th_location variable = th_thumb_variable_of(self, index);
            if (th_is_at(&variable, counter)) {
                return false;
            }
        } else if (opcode == TH_OP_CALL || opcode == TH_OP_LOAD_REF) {
            th_thumb_note_writes(self, index, writes);
        }
        if (th_thumb_target(self, index) == self->index) {
            return false;
        }
    }
    return counter->kind != TH_AT_GLOBAL ||
           (writes->globals & th_variable_bit(counter->number)) == 0;
}

// A counter that rises has its first value, or one that is not above the limit.
static void raise_to_limit(const th_translator *self, th_range *counter, const th_range *limit) {
    bool starts_under =
        counter->high <= limit->low ||
        (limit->length != TH_NO_LENGTH &&
         counter->high <=
             th_thumb_length_named(self, limit->length, TH_OPERAND_MAX).low - limit->margin);
    if (starts_under || (counter->length == limit->length && counter->margin > limit->margin)) {
        counter->length = limit->length;
        counter->margin = limit->margin;
    } else if (counter->length != limit->length) {
        counter->length = counter->margin = 0;
    }
    counter->high = counter->high < limit->high ? limit->high : counter->high;
}

// Whether nothing in the loop, or after a `break`, can read a counter that is a local.
static bool hides_counter(const th_translator *self, int32_t end) {
    for (int32_t index = self->index; index < end - 1; index++) {
        if (self->source.instructions[index] == self->source.instructions[end - 1] ||
            th_thumb_target(self, index) > end) {
            return false;
        }
    }
    return true;
}

// With constant bounds, such a counter can hold the turns that are left, which saves comparing it.
static bool try_counting_down(th_translator *self, int32_t end, const th_operand *counter) {
    const th_location *limit = &self->stack[self->depth - 1].at;
    int32_t first = counter->range.low;
    if (counter->at.kind != TH_AT_LOCAL || limit->kind != TH_AT_CONSTANT ||
        first != counter->range.high || first > limit->number || limit->number == INT32_MAX ||
        !hides_counter(self, end)) {
        return false;
    }
    uint32_t turns = (uint32_t)limit->number - (uint32_t)first + 1;
    th_thumb_assign(self, &counter->at, &(th_location){TH_AT_CONSTANT, (int32_t)turns});
    return true;
}

void th_thumb_enter_loop(th_translator *self) {
    self->loop_depth++;
    if (self->is_second_copy) {
        self->counted_loops++; // it starts as the first would have
        return;
    }
    bool has_limit = self->depth > th_thumb_pinned(self);
    bool has_room =
        self->counted_loops < TH_MAX_COUNTED_LOOPS && self->loop_depth <= DEEPEST_COUNTED_LOOP;
    int32_t end = has_limit && has_room ? find_end(self) : -1;
    if (end < 0) {
        return;
    }
    const th_operand *limit = &self->stack[self->depth - 1];
    th_thumb_settle_all(self, self->depth - (limit->at.kind == TH_AT_CONSTANT));
    th_counted_loop *loop = &self->loops[self->counted_loops];
    th_operand *counter = &loop->counter;
    th_opcode step = th_thumb_opcode(self, end);
    counter->at = th_thumb_variable_of(self, end);
    th_writes writes = {0};
    loop->counts_down = false;
    if (th_is(step, TH_CLASS_STEP) && is_only_step(self, end, &counter->at, &writes)) {
        counter->range = th_thumb_range_of(self, &counter->at);
        if (step == TH_OP_FOR_UP) {
            loop->counts_down = try_counting_down(self, end, counter);
            raise_to_limit(self, &counter->range, &limit->range);
        } else if (counter->range.low > limit->range.low) {
            counter->range.low = limit->range.low;
        }
        if (th_thumb_changes_length(self, &writes, counter->range.length)) {
            counter->range.length = counter->range.margin = 0;
        }
    } else {
        *counter = (th_operand){.at.kind = TH_AT_NOTHING};
    }
    loop->end = end;
    loop->depth = self->depth;
    self->counted_loops++;
}

static bool step_can_wrap(const th_translator *self, int32_t end, const th_range *range) {
    return th_thumb_opcode(self, end) == TH_OP_FOR_UP ? range->high == INT32_MAX
                                                      : range->low == INT32_MIN;
}

static void compare_with_limit(th_translator *self, int32_t end, bool can_wrap) {
    bool rises = th_thumb_opcode(self, end) == TH_OP_FOR_UP;
    uint32_t step = rises ? 1 : UINT32_MAX;
    int32_t target = th_thumb_operand(self, end);
    th_location counter = th_thumb_variable_of(self, end);
    const th_location *limit = &self->stack[self->depth - 1].at;
    th_location stepped = {TH_AT_REGISTER, (int32_t)th_thumb_use(self, &counter)};
    unsigned reg = (unsigned)stepped.number;
    if (can_wrap && th_is_thumb2(self) && th_thumb_home(self, &counter) == stepped.number) {
        th_thumb_compare(self, reg, limit);
        th_thumb_try_immediate(self, TH_THUMB_ADDW, reg, reg, step);
    } else {
        unsigned compared = can_wrap ? th_thumb_take(self) : reg;
        th_thumb_load(self, compared, &stepped);
        th_thumb_try_immediate(self, TH_THUMB_ADD, reg, reg, step);
        th_thumb_assign(self, &counter, &stepped);
        th_thumb_compare(self, compared, limit);
    }
    th_condition before_limit = rises ? TH_IF_LT : TH_IF_GT;
    th_condition up_to_limit = rises ? TH_IF_LE : TH_IF_GE;
    th_thumb_jump(self, can_wrap ? before_limit : up_to_limit, target);

    // Only a counter that has wrapped overflows when it is stepped back.
    if (can_wrap) {
        self->held &= 1U << reg;
        unsigned back = th_thumb_take(self);
        th_thumb_try_immediate(self, TH_THUMB_SUB, back, reg, step);
        th_asm_emit_unless(self->assembler, TH_IF_VC, th_encode_move(reg, back));
        th_thumb_assign(self, &counter, &stepped);
    }
}

static void count_down(th_translator *self, int32_t end) {
    th_location counter = th_thumb_variable_of(self, end);
    th_location left = {TH_AT_REGISTER, (int32_t)th_thumb_use(self, &counter)};
    th_thumb_try_immediate(self, TH_THUMB_SUB, (unsigned)left.number, (unsigned)left.number, 1);
    th_thumb_assign(self, &counter, &left);
    if (th_thumb_home(self, &counter) != left.number) { // storing it may have changed the flags
        th_thumb_compare(self, (unsigned)left.number, &(th_location){TH_AT_CONSTANT, 0});
    }
    th_thumb_jump(self, TH_IF_NE, th_thumb_operand(self, end));
    int32_t last = self->stack[self->depth - 1].at.number + 1;
    th_thumb_assign(self, &counter, &(th_location){TH_AT_CONSTANT, last});
}

static const th_counted_loop *innermost_counted(const th_translator *self) {
    return self->counted_loops != 0 && !self->is_inlining ? &self->loops[self->counted_loops - 1]
                                                          : NULL;
}

static void put_step(th_translator *self, int32_t end, bool can_wrap) {
    const th_counted_loop *loop = innermost_counted(self);
    th_thumb_settle_all(self, self->depth);
    if (th_is_lavish(self) && self->loop->is_open && self->loop->end == end) {
        th_thumb_move_walkers(self);
    }
    if (loop != NULL && loop->end == end && loop->counts_down) {
        count_down(self, end);
    } else {
        compare_with_limit(self, end, can_wrap);
    }
    th_thumb_forget(self);
    self->last->end = 0;
}

void th_thumb_select_step(th_translator *self) {
    put_step(self, self->index, step_can_wrap(self, self->index, &th_thumb_pop(self)->range));
}

// Each way through the loop's body then takes one branch, and not two.
bool th_thumb_try_step(th_translator *self) {
    const th_counted_loop *loop = innermost_counted(self);
    if (loop == NULL || loop->counter.at.kind == TH_AT_NOTHING || self->job->is_thrifty ||
        self->is_second_copy || th_thumb_past_gotos(self, self->index) != loop->end - 1 ||
        step_can_wrap(self, loop->end, &loop->counter.range)) {
        return false;
    }
    put_step(self, loop->end, false);
    th_thumb_jump(self, TH_ALWAYS, loop->end + 1);
    return true;
}
