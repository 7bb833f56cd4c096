// `if`, `while`, `for`, `break` and `continue`: jumps are emitted first, and aimed when their
// target is known.
#include "lang/actions.h"

#if TH_HAS_PROG_TABLES

void th_open_block(th_compiler *self) {
    th_mark_line(self);
    th_block block = {th_here(self),        TH_NO_JUMP, TH_NO_JUMP,
                      (uint32_t)self->loop, {1},        {TH_NO_JUMP}};
    th_push_pending(self)->block = block;
    if (TH_HAS_ROLES) {
        th_top(self)->role = TH_ROLE_BLOCK;
    }
}

void th_follow_into_code(const th_compiler *self, th_packed_place start, int32_t *index) {
    if (th_has_failed(self)) {
        *index = TH_NO_JUMP;
    } else if (*index >= 0) {
        *index = th_builder_place_of(self->builder, start, *index);
    }
}

void th_pack_in_block(th_compiler *self) {
    th_packed_place start = th_builder_end(self->builder);
    if (!th_has_failed(self)) {
        th_draft_range all = {0, th_here(self), 0, SIZE_MAX};
        th_builder_pack_range(self->builder, &all, self->error);
    }
    for (th_pending *entry = th_top(self); entry != (th_pending *)self->pending.start; entry--) {
        if (entry->role == TH_ROLE_BLOCK) {
            th_follow_into_code(self, start, &entry->block.start);
            th_follow_into_code(self, start, &entry->block.false_jump);
            th_follow_into_code(self, start, &entry->block.end_jumps);
            th_follow_into_code(self, start, &entry->block.continue_jumps);
        }
    }
    if (TH_FULL_PROG) {
        th_follow_labels_into_code(self, start);
    }
    th_builder_spend_draft(self->builder);
}

// "if" @if expression "then" @condition commands { "elsif" @else ... } "endif" @endif
void th_on_if(th_compiler *self) {
    th_open_block(self);
    th_tell_of(self, TH_EVENT_IF);
}

void th_on_condition(th_compiler *self) {
    if (th_value_type(self) != TH_INTEGER && th_check_number(self)) {
        th_refuse_real(self, TH_LANG_TOKEN_IF, th_reader_place(self->reader));
    }
    int32_t jump = th_put_jump(self, TH_OP_JMP_FALSE, TH_NO_JUMP);
    th_top_block(self)->false_jump = jump;
    th_tell_of_block(self, th_reader_token(self->reader) == TH_LANG_TOKEN_THEN ? "then" : "do");
}

static void put_end_jump(th_compiler *self, size_t entry, th_opcode opcode) {
    int32_t chain = ((th_pending *)(self->pending.start + entry))->block.end_jumps;
    chain = th_put_jump(self, opcode, chain);
    ((th_pending *)(self->pending.start + entry))->block.end_jumps = chain;
}

static size_t top_offset(const th_compiler *self) {
    return th_buffer_size(&self->pending) - sizeof(th_pending);
}

void th_put_end_jump(th_compiler *self, th_opcode opcode) {
    put_end_jump(self, top_offset(self), opcode);
}

void th_on_else(th_compiler *self) {
    th_put_end_jump(self, TH_OP_GOTO);
    th_land(self, th_top_block(self)->false_jump);
    th_top_block(self)->false_jump = TH_NO_JUMP;
    th_tell_of(self, TH_EVENT_END);
    if (th_reader_token(self->reader) == TH_LANG_TOKEN_ELSE) {
        th_tell_of_block(self, "else");
    }
}

// Ends a loop too.
void th_on_endif(th_compiler *self) {
    th_land(self, th_top_block(self)->false_jump);
    th_land(self, th_top_block(self)->end_jumps);
    self->loop = th_top_block(self)->outer_loop;
    th_pop(self);
    th_tell_of(self, TH_EVENT_END); // of the last commands
    th_tell_of(self, TH_EVENT_END);
    th_end_command(self);
}

static void open_loop(th_compiler *self) {
    th_open_block(self);
    self->loop = top_offset(self);
}

// "while" @while expression "do" @condition commands "endwhile" @endwhile
void th_on_while(th_compiler *self) {
    open_loop(self);
    th_tell_of(self, TH_EVENT_WHILE);
}

// Landing may pack the draft, which changes what the block says of its start.
static void end_turn(th_compiler *self) {
    if (TH_FULL_PROG) {
        th_land(self, th_top_block(self)->continue_jumps);
        th_top_block(self)->continue_jumps = TH_NO_JUMP;
    }
}

void th_on_endwhile(th_compiler *self) {
    end_turn(self);
    th_put(self, TH_OP_GOTO, th_top_block(self)->start);
    th_on_endif(self);
}

// "for" NAME @counter ":=" expression "to" @first_bound expression @bound stride
// "do" commands "endfor" @endfor
// The limit stays on the stack for the whole loop.
void th_on_counter(th_compiler *self) {
    th_on_name(self);
    if (!th_has_failed(self)) {
        th_tell_of(self, TH_EVENT_FOR);
        th_check_target(self);
        if (th_is_real(th_item_type(th_top(self)->name.type))) {
            th_refuse_name(self, &th_top(self)->name, "is a real, and cannot count");
        }
    }
}

void th_on_first_bound(th_compiler *self) {
    th_convert(self, TH_INTEGER, &th_top(self)->name, "");
}

void th_on_bound(th_compiler *self) {
    th_on_first_bound(self);
    th_expression counter = th_top(self)->name;
    th_put(self, TH_OP_SWAP, 0);
    th_put_store(self, &counter);
}

// Compares the limit with the counter.
static void put_limit_test(th_compiler *self, const th_expression *counter, th_opcode comparison) {
    th_put(self, TH_OP_DUP, 0);
    th_put_load(self, counter);
    th_put(self, comparison, 0);
}

static void enter_for(th_compiler *self, int32_t step) {
    th_expression counter = th_top(self)->name;
    put_limit_test(self, &counter, step > 0 ? TH_OP_GE : TH_OP_LE);
    int32_t jump = th_put_jump(self, TH_OP_JMP_FALSE, TH_NO_JUMP);
    open_loop(self);
    th_top_block(self)->false_jump = jump;
    th_top_block(self)->step = step;
    th_tell(self, (th_event){.kind = TH_EVENT_STEP, .value = step});
    th_tell_of_block(self, "do");
}

// stride -> "step" @constant_start expression @step | @unit_step
void th_on_step(th_compiler *self) {
    th_place place = th_top(self)->name.place;
    int32_t step = th_take_constant(self, place);
    if (!th_has_failed(self)) {
        th_convert(self, TH_INTEGER, &th_top(self)->name, "");
    }
    if (step == 0 && self->error->status == TH_OK) {
        th_refuse_name(self, &th_top(self)->name, "cannot have a step of 0");
    }
    enter_for(self, step);
}

void th_on_unit_step(th_compiler *self) {
    enter_for(self, 1);
}

// Leaves the loop if the step would wrap the counter around; else steps, and tests the limit.
static void put_general_step(th_compiler *self, const th_expression *counter,
                             const th_block *loop) {
    bool is_byte = counter->type == TH_BYTE;
    bool rises = loop->step > 0;
    uint32_t end = is_byte ? (rises ? UINT8_MAX : 0) : (uint32_t)(rises ? INT32_MAX : INT32_MIN);
    int32_t last_before_end = (int32_t)(end - (uint32_t)loop->step);
    th_put_load(self, counter);
    th_draft_emit_integer(self->draft,
                          is_byte && loop->step == INT32_MIN ? INT32_MAX : last_before_end);
    th_put(self, rises ? TH_OP_LE : TH_OP_GE, 0);
    th_put_end_jump(self, TH_OP_JMP_FALSE);
    th_put_load(self, counter);
    th_draft_emit_integer(self->draft, loop->step);
    th_put(self, TH_OP_ADD, 0);
    th_put_store(self, counter);
    put_limit_test(self, counter, rises ? TH_OP_LT : TH_OP_GT);
    th_put(self, TH_OP_JMP_FALSE, loop->start);
}

void th_on_endfor(th_compiler *self) {
    end_turn(self);
    th_expression counter = th_top(self)[-1].name;
    th_block loop = *th_top_block(self);
    if (counter.type == TH_INTEGER && (loop.step == 1 || loop.step == -1)) {
        th_put_load(self, &counter);
        th_put(self, loop.step == 1 ? TH_OP_FOR_UP : TH_OP_FOR_DOWN, loop.start);
    } else {
        put_general_step(self, &counter, &loop);
    }
    th_on_endif(self);
    th_pop(self);
    th_put(self, TH_OP_POP, 0);
    th_end_command(self);
}

// "break" @break
void th_on_break(th_compiler *self) {
    if (self->loop == 0) {
        th_refuse(self, "'break' is not inside a loop");
    } else {
        th_on_line(self);
        put_end_jump(self, self->loop, TH_OP_GOTO);
        th_tell_of(self, TH_EVENT_BREAK);
    }
}

#if TH_FULL_PROG
// "continue" @continue
void th_on_continue(th_compiler *self) {
    if (self->loop == 0) {
        th_refuse(self, "'continue' is not inside a loop");
    } else {
        th_on_line(self);
        int32_t chain = th_put_jump(self, TH_OP_GOTO, th_innermost_loop(self)->continue_jumps);
        th_innermost_loop(self)->continue_jumps = chain;
        th_tell_of(self, TH_EVENT_CONTINUE);
    }
}
#endif

#endif
