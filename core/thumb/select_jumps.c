// Jumps and tests. Wherever paths meet, each entry that is not pinned is in its slot.
#include "thumb/parts.h"

enum { LONGEST_REPEATED_TEST = 16, LONGEST_SHORT_JUMP = 24 };

// The conditions under which a comparison holds: after `cmp`, and after any instruction that has
// set N and Z for a value that is compared with 0.
static const struct {
    uint8_t after_compare;
    uint8_t after_result;
} conditions[] = {[TH_OP_EQ] = {TH_IF_EQ, TH_IF_EQ}, [TH_OP_NE] = {TH_IF_NE, TH_IF_NE},
                  [TH_OP_LT] = {TH_IF_LT, TH_IF_MI}, [TH_OP_GE] = {TH_IF_GE, TH_IF_PL},
                  [TH_OP_GT] = {TH_IF_GT, TH_NEVER}, [TH_OP_LE] = {TH_IF_LE, TH_NEVER}};

// Whether the last instruction has set N and Z for that register.
static bool flags_tell_of(const th_translator *self, unsigned rn) {
    const th_last_result *last = self->last;
    return last->end == self->assembler->here && last->rd == rn &&
           th_encoding_sets_flags(self->thumb2, last->encoding);
}

static bool is_zero(const th_operand *operand) {
    return operand->range.low == 0 && operand->range.high == 0;
}

// Sets the flags for the two entries just popped, and gives the condition under which it holds.
static th_condition compare(th_translator *self, th_opcode comparison) {
    const th_operand *x = &self->stack[self->depth];
    const th_operand *y = x + 1;
    if (th_has_fpu(self) && x->at.kind == TH_AT_FPU_FLAGS) { // which is compared with 0
        th_condition holds = (th_condition)x->at.number;
        th_thumb_emit(self, TH_READ_FPU_FLAGS);
        return comparison == TH_OP_NE ? holds : th_opposite_condition(holds);
    }
    if (x->at.kind == TH_AT_CONSTANT) {
        y = x++;
        comparison = th_mirrored(comparison);
    }
    unsigned rn = th_thumb_use(self, &x->at);
    if (conditions[comparison].after_result != TH_NEVER && is_zero(y) && flags_tell_of(self, rn)) {
        return (th_condition)conditions[comparison].after_result;
    }
    th_thumb_compare(self, rn, &y->at);
    return (th_condition)conditions[comparison].after_compare;
}

// Whether the code up to the target is likely to be short. If it is not, an island bridges it.
static bool is_near(const th_translator *self, int32_t target) {
    if (target <= self->front || target - self->front > LONGEST_SHORT_JUMP) {
        return false;
    }
    for (int32_t index = self->front + 1; index < target; index++) {
        if (th_is(th_thumb_opcode(self, index), TH_CLASS_CALL | TH_ANY_SERVED) ||
            th_thumb_starts_loop(self, index)) {
            return false;
        }
    }
    return true;
}

// Thumb-2 can test a low register for 0 and branch a short way, in one instruction.
static bool try_zero_branch(th_translator *self, th_opcode comparison, int32_t target) {
    const th_operand *pair = &self->stack[self->depth];
    if (!th_is_thumb2(self) || (comparison != TH_OP_EQ && comparison != TH_OP_NE) ||
        !is_zero(&pair[1])) {
        return false;
    }
    unsigned rn = (unsigned)th_thumb_home(self, &pair[0].at);
    if (rn >= 8 || flags_tell_of(self, rn) || !is_near(self, target)) {
        return false;
    }
    th_asm_zero_branch(self->assembler, comparison == TH_OP_EQ, rn, &self->source.labels[target]);
    return true;
}

static bool can_hold(const th_operand *pair, th_opcode comparison) {
    th_range x = pair[0].range;
    return th_range_narrow(&x, comparison, &pair[1].range);
}

static void assume(th_translator *self, th_operand *pair, th_opcode comparison) {
    th_range_narrow(&pair[0].range, comparison, &pair[1].range);
    th_range_narrow(&pair[1].range, th_mirrored(comparison), &pair[0].range);
    for (const th_operand *each = pair; each != pair + 2; each++) {
        th_thumb_learn(self, &each->at, &each->range);
        if (each->range.length != TH_NO_LENGTH) {
            th_thumb_learn_length(self, &each->range);
        }
    }
}

// Pops two entries, and jumps if the comparison holds. In a repeated test, the other way leads
// back to the loop's body, and the way that stays in the loop comes first.
static void branch(th_translator *self, th_opcode comparison, int32_t target) {
    bool is_repeated = self->index < self->front;
    int32_t next = self->index + 1;
    int32_t taken = target;
    int32_t other = next;
    if (is_repeated && target > self->front) {
        comparison = th_opposite(comparison);
        taken = next;
        other = target;
    }
    th_thumb_settle_for(self, target, self->depth - 2);
    th_thumb_pop(self);
    th_operand *pair = th_thumb_pop(self);
    if (!can_hold(pair, th_opposite(comparison))) {
        th_thumb_jump(self, TH_ALWAYS, taken);
    } else if (can_hold(pair, comparison)) {
        if (!try_zero_branch(self, comparison, taken)) {
            th_thumb_jump(self, compare(self, comparison), taken);
        }
        assume(self, pair, th_opposite(comparison));
    }
    if (is_repeated && self->reachable && other != self->front + 1) {
        th_thumb_jump(self, TH_ALWAYS, other);
    }
    self->index = is_repeated ? self->front : self->index;

    self->last->end = 0;
}

static void make_truth_value(th_translator *self, th_opcode comparison) {
    th_thumb_pop(self);
    const th_operand *pair = th_thumb_pop(self);
    bool can_fail = can_hold(pair, th_opposite(comparison));
    if (!can_fail || !can_hold(pair, comparison)) {
        th_thumb_push_constant(self, !can_fail);
        return;
    }
    unsigned rd = th_thumb_take(self);
    th_asm_constant(self->assembler, rd, 1);
    th_condition condition = compare(self, comparison);
    th_asm_emit_unless(self->assembler, condition,
                       th_encode_immediate(self->thumb2, TH_THUMB_MOV, rd, 0, 0));
    th_thumb_push_register(self, rd)->range = (th_range){.high = 1};
}

static bool is_test(th_opcode opcode) {
    return th_is(opcode, TH_CLASS_TEST);
}

// Where a conditional jump leads without its value, or -1 if the value is wanted there.
static int32_t target_of_test(const th_translator *self, int32_t index) {
    th_opcode opcode = th_thumb_opcode(self, index);
    int32_t target = th_thumb_operand(self, index);
    return opcode == TH_OP_JMP_FALSE
               ? target
               : th_follow_truth(self->source.instructions, opcode == TH_OP_OR_ELSE, target);
}

// `and_then` or `or_else`, where the value goes along with the jump.
static void jump_with_value(th_translator *self, th_opcode opcode) {
    uint32_t top = self->depth - 1;
    th_thumb_settle(self, top);
    th_thumb_push(self, TH_AT_SLOT, (int32_t)top);
    th_thumb_push_constant(self, 0);
    branch(self, opcode == TH_OP_OR_ELSE ? TH_OP_NE : TH_OP_EQ,
           th_thumb_operand(self, self->index));
    self->depth = top;
}

void th_thumb_select_test(th_translator *self) {
    th_opcode opcode = th_thumb_opcode(self, self->index);
    if (is_test(opcode) && target_of_test(self, self->index) < 0) {
        jump_with_value(self, opcode);
        return;
    }
    th_opcode comparison = opcode;
    if (!th_is(opcode, TH_CLASS_COMPARISON)) {
        th_thumb_push_constant(self, 0);
        comparison = opcode == TH_OP_NOT ? TH_OP_EQ : TH_OP_NE;
    }
    while (!is_test(opcode)) {
        opcode = th_thumb_peek(self, 1);
        if (!th_is(opcode, TH_CLASS_TRUTH) &&
            (!is_test(opcode) || target_of_test(self, self->index + 1) < 0)) {
            make_truth_value(self, comparison);
            return;
        }
        comparison = opcode == TH_OP_NOT ? th_opposite(comparison) : comparison;
        self->index++;
    }
    comparison = opcode == TH_OP_OR_ELSE ? comparison : th_opposite(comparison);
    int32_t target = target_of_test(self, self->index);
    // A jump over a forward jump, as in `if ... then break`, is one jump the other way.
    if (self->index >= self->front && target == self->index + 2 &&
        th_thumb_peek(self, 1) == TH_OP_GOTO && th_thumb_operand(self, target - 1) >= target) {
        comparison = th_opposite(comparison);
        target = th_thumb_operand(self, ++self->index);
    }
    branch(self, comparison, target);
}

// A jump back from a repeated test would skip the work before that loop.
static bool leads_to_inner_loop(const th_translator *self, int32_t test) {
    int32_t target = target_of_test(self, test);
    return th_thumb_starts_loop(self, test + 1) ||
           (target <= self->index && th_thumb_starts_loop(self, target));
}

static bool starts_with_test(const th_translator *self, int32_t start) {
    for (int32_t index = start; index < start + LONGEST_REPEATED_TEST; index++) {
        th_opcode opcode = th_thumb_opcode(self, index);
        if (th_is(opcode, TH_ANY_JUMP | TH_CLASS_CALL | TH_CLASS_BUILTIN | TH_CLASS_EXIT)) {
            return is_test(opcode) && target_of_test(self, index) > index + 2 &&
                   th_thumb_depth_at(self, index + 1) == self->depth &&
                   !leads_to_inner_loop(self, index);
        }
        if (th_thumb_starts_loop(self, index + 1)) {
            break;
        }
    }
    return false;
}

// A loop's test is repeated at its end, so that a turn takes one branch. What the first copy
// showed about the variables holds after the second too.
void th_thumb_select_goto(th_translator *self) {
    int32_t end = self->index;
    int32_t target = th_thumb_operand(self, end);
    th_thumb_settle_for(self, target, self->depth);
    bool may_repeat = target < end && self->depth == th_thumb_pinned(self);
    if (may_repeat && starts_with_test(self, target)) {
        self->index = target - 1; // `branch` comes back
    } else {
        th_thumb_jump(self, TH_ALWAYS, target);
    }
}

// An entry passes over its goto, unless that leads back: it then needs a break site.
static int32_t target_of_entry(const th_translator *self, uint32_t entry) {
    int32_t jump = self->index + 1 + (int32_t)entry;
    int32_t target = th_thumb_operand(self, jump);
    return target > jump ? target : jump;
}

void th_thumb_select_switch(th_translator *self) {
    th_assembler *assembler = self->assembler;
    uint32_t count = (uint32_t)th_thumb_operand(self, self->index);
    th_thumb_settle_all(self, self->depth - 1);
    const th_operand *value = th_thumb_pop(self);
    unsigned rm = th_thumb_use(self, &value->at);
    if (value->range.low < 0 || (uint32_t)value->range.high >= count) {
        th_thumb_compare(self, rm, &(th_location){TH_AT_CONSTANT, (int32_t)count});
        th_thumb_jump(self, TH_IF_HS, target_of_entry(self, count));
    }
    if (count > TH_LONGEST_TABLE) {
        assembler->capacity = count = 0; // so the code does not fit
    }
    unsigned scratch = th_is_thumb2(self) ? rm : th_thumb_own(self, rm);
    uint32_t table = th_asm_table(assembler, rm, scratch, count);
    for (uint32_t entry = 0; entry < count; entry++) {
        th_asm_entry(assembler, table, entry, &self->source.labels[target_of_entry(self, entry)]);
    }
    self->reachable = false;
}
