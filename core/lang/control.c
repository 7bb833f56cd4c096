// `if`, `while`, `for` and `break`: jumps are emitted first, and aimed when their target is known.
#include "lang/actions.h"

#if TH_HAS_PROG_TABLES

static th_block *top_block(const th_compiler *self) {
    return &th_top(self)->block;
}

static void open_block(th_compiler *self) {
    th_mark_line(self);
    th_block block = {th_here(self), TH_NO_JUMP, TH_NO_JUMP, (uint32_t)self->loop, 1};
    th_push_pending(self)->block = block;
    if (TH_EARLY_PACKING) {
        th_top(self)->is_block = true;
    }
}

static void follow_into_code(const th_compiler *self, th_packed_place start, int32_t *index) {
    if (self->error->status != TH_OK || self->draft->overflowed) {
        *index = TH_NO_JUMP;
    } else if (*index >= 0) {
        *index = th_builder_place_of(self->builder, start, *index);
    }
}

void th_pack_in_block(th_compiler *self) {
    th_packed_place start = th_builder_end(self->builder);
    if (self->error->status == TH_OK && !self->draft->overflowed) {
        th_draft_range all = {0, th_here(self), 0, SIZE_MAX};
        th_builder_pack_range(self->builder, &all, self->error);
    }
    for (th_pending *entry = th_top(self); entry != (th_pending *)self->pending.start; entry--) {
        if (entry->is_block) {
            follow_into_code(self, start, &entry->block.start);
            follow_into_code(self, start, &entry->block.false_jump);
            follow_into_code(self, start, &entry->block.end_jumps);
        }
    }
    th_builder_spend_draft(self->builder);
}

// "if" @if expression "then" @condition commands { "elsif" @else ... } "endif" @endif
void th_on_if(th_compiler *self) {
    open_block(self);
    th_tell_of(self, TH_EVENT_IF);
}

void th_on_condition(th_compiler *self) {
    if (th_has_real(self)) {
        th_refuse_real(self, TH_LANG_TOKEN_IF, th_reader_place(self->reader));
    }
    int32_t jump = th_put_jump(self, TH_OP_JMP_FALSE, TH_NO_JUMP);
    top_block(self)->false_jump = jump;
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

void th_on_else(th_compiler *self) {
    put_end_jump(self, top_offset(self), TH_OP_GOTO);
    th_land(self, top_block(self)->false_jump);
    top_block(self)->false_jump = TH_NO_JUMP;
    th_tell_of(self, TH_EVENT_END);
    if (th_reader_token(self->reader) == TH_LANG_TOKEN_ELSE) {
        th_tell_of_block(self, "else");
    }
}

// Ends a loop too.
void th_on_endif(th_compiler *self) {
    th_land(self, top_block(self)->false_jump);
    th_land(self, top_block(self)->end_jumps);
    self->loop = top_block(self)->outer_loop;
    th_pop(self);
    th_tell_of(self, TH_EVENT_END); // of the last commands
    th_tell_of(self, TH_EVENT_END);
    th_end_command(self);
}

static void open_loop(th_compiler *self) {
    open_block(self);
    self->loop = top_offset(self);
}

// "while" @while expression "do" @condition commands "endwhile" @endwhile
void th_on_while(th_compiler *self) {
    open_loop(self);
    th_tell_of(self, TH_EVENT_WHILE);
}

void th_on_endwhile(th_compiler *self) {
    th_put(self, TH_OP_GOTO, top_block(self)->start);
    th_on_endif(self);
}

// "for" NAME @counter ":=" expression "to" @first_bound expression @bound stride
// "do" commands "endfor" @endfor
// The limit stays on the stack for the whole loop.
void th_on_counter(th_compiler *self) {
    th_on_name(self);
    if (self->error->status == TH_OK && !self->draft->overflowed) {
        th_tell_of(self, TH_EVENT_FOR);
        th_on_target(self);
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
    top_block(self)->false_jump = jump;
    top_block(self)->step = step;
    th_tell(self, (th_event){.kind = TH_EVENT_STEP, .value = step});
    th_tell_of_block(self, "do");
}

// stride -> "step" @constant_start expression @step | @unit_step
void th_on_step(th_compiler *self) {
    th_place place = th_top(self)->name.place;
    int32_t step = th_take_constant(self, place);
    th_convert(self, TH_INTEGER, &th_top(self)->name, "");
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
    put_end_jump(self, top_offset(self), TH_OP_JMP_FALSE);
    th_put_load(self, counter);
    th_draft_emit_integer(self->draft, loop->step);
    th_put(self, TH_OP_ADD, 0);
    th_put_store(self, counter);
    put_limit_test(self, counter, rises ? TH_OP_LT : TH_OP_GT);
    th_put(self, TH_OP_JMP_FALSE, loop->start);
}

void th_on_endfor(th_compiler *self) {
    th_expression counter = th_top(self)[-1].name;
    th_block loop = *top_block(self);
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
        put_end_jump(self, self->loop, TH_OP_GOTO);
        th_tell_of(self, TH_EVENT_BREAK);
    }
}

#endif
