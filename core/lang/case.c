// `case`. Its labels are known only at its end, so the dispatch is emitted there, and then moved
// before the arms. If those have left the draft by then, it stays, and jumps back to them.
#include "lang/actions.h"
#include "lang/labels.h"

#if TH_FULL_PROG && TH_HAS_PROG_TABLES

// After the selector: a jump to the dispatch, and a pop that no run reaches. The packer follows the
// stack's depth in the order of the code, and the arms run without the selector.
enum { WAY_OUT_SIZE = 2 };

// The open case's, in ascending order. They last until a buffer grows.
static th_case_label *labels_of(const th_compiler *self, size_t *count) {
    size_t first = th_top_block(self)->first_label;
    *count = (th_notes_size(self) - first) / sizeof(th_case_label);
    return (th_case_label *)(self->notes.start + first);
}

bool th_keeps_case_in_draft(const th_compiler *self) {
    const th_arena *arena = self->draft->arena;
    size_t draft = th_buffer_size(&self->draft->parts[TH_DRAFT_INSTRUCTIONS]);
    return th_notes_size(self) != 0 && th_arena_used(arena) + draft < th_arena_size(arena) / 4 * 3;
}

// Between commands the notes hold only labels.
void th_follow_labels_into_code(const th_compiler *self, th_packed_place start) {
    for (th_case_label *label = (th_case_label *)self->notes.start;
         label != (th_case_label *)self->notes.end; label++) {
        th_follow_into_code(self, start, &label->arm);
    }
}

// "case" @case expression @selector arms
void th_on_case(th_compiler *self) {
    th_open_block(self);
    th_top_block(self)->first_label = (uint32_t)th_notes_size(self);
    th_tell_of(self, TH_EVENT_CASE);
}

static void check_integer(th_compiler *self) {
    if (self->value_type != TH_INTEGER && !th_has_failed(self)) {
        th_refuse(self, th_is_text(self->value_type)
                            ? "'case' takes integers: compare texts with 'if'"
                            : "'case' takes integers");
    }
}

// `start` is where the selector starts, until this finds it to be more than a variable.
void th_on_selector(th_compiler *self) {
    check_integer(self);
    bool is_variable = th_here(self) == th_top_block(self)->start + 1 &&
                       th_is(th_last_opcode(self), TH_CLASS_LOAD);
    int32_t jump = th_put_jump(self, TH_OP_GOTO, TH_NO_JUMP);
    th_put(self, TH_OP_POP, 0);
    th_top_block(self)->false_jump = jump;
    if (!is_variable) {
        th_top_block(self)->start = jump;
    }
}

static bool has_arm(const th_compiler *self) {
    return th_notes_size(self) != th_top_block(self)->first_label ||
           th_top_block(self)->else_arm != TH_NO_JUMP;
}

static void end_arm(th_compiler *self) {
    if (has_arm(self)) {
        th_put_end_jump(self, TH_OP_GOTO);
        th_tell_of(self, TH_EVENT_END);
    }
}

// arms -> "when" @when labels "then" @arm commands arms
void th_on_when(th_compiler *self) {
    end_arm(self);
}

// labels -> @constant_start expression @label ( @only_label | "to" @constant_start expression
// @last_label ). Meanwhile the first value waits in `contents`.
static int32_t take_label(th_compiler *self) {
    check_integer(self);
    return th_take_constant(self, th_reader_place(self->reader));
}

void th_on_label(th_compiler *self) {
    self->contents.count = take_label(self);
}

static void add_label(th_compiler *self, th_case_label label) {
    if (th_has_failed(self) || th_add_note(self, sizeof label) == NULL) {
        return;
    }
    size_t count = 0;
    th_case_label *labels = labels_of(self, &count);
    size_t place = count - 1;
    for (; place > 0 && labels[place - 1].first > label.last; place--) {
        labels[place] = labels[place - 1];
    }
    labels[place] = label;
    if (label.first > label.last) {
        th_refuse(self, "the label's range is empty: its first value is above its last");
    } else if (place > 0 && labels[place - 1].last >= label.first) {
        int32_t first = labels[place - 1].first;
        th_refuse(self, "the label overlaps an earlier one, at ");
        th_error_add(self->error, "%d", (int)(first > label.first ? first : label.first));
    }
    th_tell(self, (th_event){.kind = TH_EVENT_LABEL, .value = label.first, .last = label.last});
}

void th_on_only_label(th_compiler *self) {
    add_label(self, (th_case_label){self->contents.count, self->contents.count, th_here(self)});
}

void th_on_last_label(th_compiler *self) {
    int32_t last = take_label(self);
    add_label(self, (th_case_label){self->contents.count, last, th_here(self)});
}

void th_on_arm(th_compiler *self) {
    th_tell_of_block(self, "when");
}

// arms -> "else" @case_else commands "endcase" @endcase
void th_on_case_else(th_compiler *self) {
    end_arm(self);
    th_top_block(self)->else_arm = th_here(self);
    th_tell_of_block(self, "else");
}

// The dispatch

typedef struct {
    th_compiler *compiler;
    size_t count; // of the labels

    // The load of the variable that is tested, or `dup` for a selector that is on the stack.
    th_instruction load;
} dispatch;

static th_case_label label_at(const dispatch *self, size_t index) {
    size_t count = 0;
    return labels_of(self->compiler, &count)[index];
}

static bool keeps_selector(const dispatch *self) {
    return th_opcode_of(self->load) == TH_OP_DUP;
}

// With TH_NO_JUMP, it leads to the end.
static void put_jump_to(th_compiler *self, th_opcode opcode, int32_t arm) {
    if (arm == TH_NO_JUMP) {
        th_put_end_jump(self, opcode);
    } else {
        th_put(self, opcode, arm);
    }
}

static void put_table(const dispatch *self) {
    th_compiler *compiler = self->compiler;
    int32_t first = label_at(self, 0).first;
    uint32_t entries = (uint32_t)label_at(self, self->count - 1).last - (uint32_t)first + 1;
    if (!keeps_selector(self)) {
        th_put(compiler, th_opcode_of(self->load), th_operand_of(self->load));
    }
    if (first != 0) {
        th_draft_emit_integer(compiler->draft, first);
        th_put(compiler, TH_OP_SUB, 0);
    }
    th_put(compiler, TH_OP_SWITCH, (int32_t)entries);
    size_t index = 0;
    for (uint32_t entry = 0; entry < entries; entry++) {
        int32_t value = (int32_t)((uint32_t)first + entry);
        index += value > label_at(self, index).last;
        th_case_label label = label_at(self, index);
        put_jump_to(compiler, TH_OP_GOTO,
                    value >= label.first ? label.arm : th_top_block(compiler)->else_arm);
    }
    put_jump_to(compiler, TH_OP_GOTO, th_top_block(compiler)->else_arm);
}

static void put_comparison(const dispatch *self, th_opcode comparison, int32_t value) {
    th_put(self->compiler, th_opcode_of(self->load), th_operand_of(self->load));
    th_draft_emit_integer(self->compiler->draft, value);
    th_put(self->compiler, comparison, 0);
}

// Where tests follow, a push that no run reaches tells the packer that the selector is there again.
static void put_way_to(const dispatch *self, int32_t arm, bool is_last) {
    if (keeps_selector(self)) {
        th_put(self->compiler, TH_OP_POP, 0);
    }
    put_jump_to(self->compiler, TH_OP_GOTO, arm);
    if (keeps_selector(self) && !is_last) {
        th_put(self->compiler, TH_OP_LOAD_INT, 0);
    }
}

static void put_test(const dispatch *self, th_case_label label) {
    th_compiler *compiler = self->compiler;
    bool is_range = label.first != label.last;
    int32_t misses = TH_NO_JUMP;
    if (is_range) {
        put_comparison(self, TH_OP_GE, label.first);
        misses = th_put_jump(compiler, TH_OP_JMP_FALSE, misses);
    }
    if (keeps_selector(self)) {
        put_comparison(self, is_range ? TH_OP_LE : TH_OP_EQ, label.last);
        misses = th_put_jump(compiler, TH_OP_JMP_FALSE, misses);
        put_way_to(self, label.arm, false);
    } else {
        put_comparison(self, is_range ? TH_OP_GT : TH_OP_NE, label.last);
        th_put(compiler, TH_OP_JMP_FALSE, label.arm);
    }
    th_land(compiler, misses);
}

// A binary search, down to runs of labels that are tested in turn. The jumps that wait for a later
// run are chained, with the nearest run's first.
static void put_search(const dispatch *self) {
    enum { RUN = 4 };
    th_compiler *compiler = self->compiler;
    size_t runs = self->count > RUN ? (self->count + RUN - 1) / RUN : 1;
    size_t width = 1; // how many runs the next tests decide among
    while (width < runs) {
        width *= 2;
    }
    int32_t waiting = TH_NO_JUMP;
    for (size_t run = 0; run < runs && !th_has_failed(compiler); run++) {
        if (run != 0) {
            int32_t jump = waiting;
            waiting = th_operand_of(th_draft_instructions(compiler->draft)[jump]);
            th_replace(compiler, jump, TH_OP_JMP_FALSE, th_here(compiler));
            width = run & (0 - run);
        }
        while ((width /= 2) != 0) {
            if (run + width < runs) {
                put_comparison(self, TH_OP_LT, label_at(self, (run + width) * RUN).first);
                waiting = th_put_jump(compiler, TH_OP_JMP_FALSE, waiting);
            }
        }
        for (size_t each = run * RUN; each < self->count && each < (run + 1) * RUN; each++) {
            put_test(self, label_at(self, each));
        }
        put_way_to(self, th_top_block(compiler)->else_arm, run + 1 == runs);
    }
}

static void put_dispatch(th_compiler *self, th_instruction load) {
    dispatch job = {self, 0, load};
    const th_case_label *labels = labels_of(self, &job.count);
    if (th_is_dense(labels, job.count)) {
        put_table(&job);
    } else {
        put_search(&job);
    }
}

static void put_dispatch_after_arms(th_compiler *self) {
    th_put_end_jump(self, TH_OP_GOTO);
    th_put(self, TH_OP_LOAD_INT, 0); // in the selector's place, for the packer
    th_land(self, th_top_block(self)->false_jump);
    th_top_block(self)->false_jump = TH_NO_JUMP;
    put_dispatch(self, th_instruction_of(TH_OP_DUP, 0));
}

// A halt keeps the jumps to the last arm's end apart from the dispatch, until that has moved.
static void put_dispatch_before_arms(th_compiler *self) {
    th_block block = *th_top_block(self);
    th_instruction load = block.start != block.false_jump
                              ? th_draft_instructions(self->draft)[block.start]
                              : th_instruction_of(TH_OP_DUP, 0);
    th_put(self, TH_OP_HALT, 0);
    th_draft_move move = {block.start, block.false_jump + WAY_OUT_SIZE - block.start, th_here(self),
                          0};
    put_dispatch(self, load);
    if (th_has_failed(self)) {
        return;
    }
    move.end = th_here(self);
    th_draft_move_tail(self->draft, &move);
    self->draft->parts[TH_DRAFT_INSTRUCTIONS].end -= sizeof(th_instruction);
    th_top_block(self)->false_jump = TH_NO_JUMP;
    th_top_block(self)->end_jumps = th_draft_moved(&move, th_top_block(self)->end_jumps);
    if (self->loop != 0) {
        th_block *loop = th_innermost_loop(self);
        loop->end_jumps = th_draft_moved(&move, loop->end_jumps);
        loop->continue_jumps = th_draft_moved(&move, loop->continue_jumps);
    }
}

void th_on_endcase(th_compiler *self) {
    if (!has_arm(self)) {
        th_refuse(self, "'case' needs a 'when' or an 'else'");
    } else if (th_top_block(self)->false_jump >= 0) {
        put_dispatch_before_arms(self);
    } else {
        put_dispatch_after_arms(self);
    }
    if (!th_has_failed(self)) {
        th_buffer_truncate(&self->notes, th_top_block(self)->first_label);
        th_top_block(self)->else_arm = TH_NO_JUMP;
        th_on_endif(self);
    }
}

#endif
