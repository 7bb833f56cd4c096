// The work before an innermost loop: values that no turn changes, and guards that check an index at
// the counter's two ends. A guard that fails is no error. It leads to a second copy of the loop,
// which checks each index as it is used.
#include "thumb/parts.h"

// Under these, turns times a factor cannot wrap around.
enum { MOST_TURNS = 1 << 16, LARGEST_FACTOR = 1 << 15 };

static void push_limit(th_translator *self) {
    self->stack[self->depth++] = self->stack[self->loop->depth - 1];
}

static bool loads_counter(const th_translator *self) {
    th_location variable = th_thumb_variable_of(self, self->index);
    return th_is(th_thumb_opcode(self, self->index), TH_CLASS_LOAD) &&
           th_is_at(&variable, &self->loop->counter->at);
}

// Pushes the value that these of the loop's instructions make in the first turn, or in the last.
static void select_aside(th_translator *self, int32_t first, int32_t last, bool at_limit) {
    int32_t start = self->loop->start;
    for (self->index = start + first; self->index <= start + last; self->index++) {
        if (at_limit && loads_counter(self)) {
            push_limit(self);
        } else {
            th_thumb_select(self);
        }
    }
    self->held = 0;
}

// The first span of each value makes it.
static void hoist(th_translator *self, const th_inner_loop *loop) {
    uint32_t value = 0;
    uint32_t real = TH_FIRST_HOISTED_REAL;
    for (const th_hoisted *each = loop->hoisted; each != loop->hoisted + loop->hoisted_count;
         each++) {
        if (each->value == value || (th_is_lavish(self) && each->value == real)) {
            th_location variable = th_hoisted_value(each->value == value ? value++ : real++);
            select_aside(self, each->span.first, each->span.last, false);
            th_thumb_store(self, &variable);
        }
    }
}

static void fall_back(th_translator *self, th_condition condition) {
    th_asm_branch(self->assembler, condition, &self->second_copy);
    self->held = 0;
}

// The top entry must be from 0 to bound - 1. It stays on the stack.
static void require_below(th_translator *self, int32_t bound) {
    const th_operand *top = &self->stack[self->depth - 1];
    if (top->range.low < 0 || top->range.high >= bound) {
        th_thumb_compare(self, th_thumb_use(self, &top->at), &(th_location){TH_AT_CONSTANT, bound});
        fall_back(self, TH_IF_HS);
    }
}

// The same for an index of that instruction's array. Apart, it is off the deepest C stack.
__attribute__((noinline)) static void require_index(th_translator *self, int32_t item) {
    th_array_place array;
    th_thumb_locate(self, item, &array);
    th_condition outside = th_thumb_test_length(self, &self->stack[self->depth - 1], &array, 1);
    if (outside != TH_NEVER) {
        fall_back(self, outside);
    }
}

// With the lower end no higher than the upper, and no wrap between them, all turns lie between.
static void put_guard(th_translator *self, const th_guard *guard, bool rises) {
    const th_span *span = &guard->index;
    bool is_highest_last = (span->slope > 0) == rises;
    if (span->has_factor) {
        select_aside(self, span->factor, span->factor, false);
        require_below(self, LARGEST_FACTOR);
        self->depth--;
    }
    if (span->exists) {
        select_aside(self, span->first, span->last, is_highest_last);
    } else {
        th_thumb_push_constant(self, span->range.high);
    }
    require_index(self, guard->item);
    if (span->slope != 0) {
        select_aside(self, span->first, span->last, !is_highest_last);
        const th_operand *lowest = th_thumb_pop(self);
        const th_operand *highest = th_thumb_pop(self);
        if (lowest->range.low != 0 || lowest->range.high != 0) {
            th_thumb_compare(self, th_thumb_use(self, &highest->at), &lowest->at);
            fall_back(self, TH_IF_LO);
        }
    }
    self->depth = self->loop->depth;
}

static void require_few_turns(th_translator *self, const th_inner_loop *loop, bool rises) {
    int32_t load_of_counter = loop->end - 1 - loop->start;
    select_aside(self, load_of_counter, load_of_counter, rises);
    select_aside(self, load_of_counter, load_of_counter, !rises);
    th_thumb_select_operator(self, TH_OP_SUB);
    self->held = 0;
    require_below(self, MOST_TURNS);
    self->depth--;
}

void th_thumb_prepare_loop(th_translator *self) {
    th_inner_loop *loop = self->loop;
    if (self->is_second_copy || !th_thumb_survey_loop(self)) {
        return;
    }
    bool rises = th_thumb_opcode(self, loop->end) == TH_OP_FOR_UP;
    bool has_factor = false;
    self->is_aside = true;
    self->loop_depth--;
    self->last->end = 0;
    hoist(self, loop);
    loop->is_open = true;
    for (const th_guard *guard = loop->guards; guard != loop->guards + loop->guard_count; guard++) {
        put_guard(self, guard, rises);
        has_factor |= guard->index.has_factor;
    }
    if (has_factor) {
        require_few_turns(self, loop, rises);
    }
    for (uint32_t i = 0; th_is_lavish(self) && i < self->walks->walker_count; i++) {
        const th_walker *walker = &self->walks->walkers[i];
        select_aside(self, walker->index.first, walker->index.last, false);
        th_thumb_start_walker(self, walker);
    }
    self->loop_depth++;
    self->is_aside = false;
    self->index = loop->start;
}

void th_thumb_end_inner_loop(th_translator *self) {
    th_inner_loop *loop = self->loop;
    if (self->index < loop->end) {
        return;
    }
    loop->is_open = false;
    self->is_second_copy = self->second_copy.is_awaited;
    if (self->is_second_copy) {
        if (self->reachable) {
            th_asm_branch(self->assembler, TH_ALWAYS, &self->source.labels[loop->end + 1]);
        }
        th_asm_bind(self->assembler, &self->second_copy);
        th_thumb_forget(self);
        self->reachable = true;
        self->depth = loop->depth;
        self->index = loop->start - 1;
    }
}
