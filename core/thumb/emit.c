// Single instructions, jumps and exits: what needs no register to be found for it.
#include "thumb/parts.h"

void th_thumb_emit(th_translator *self, th_encoding encoding) {
    th_asm_emit(self->assembler, encoding);
}

void th_thumb_move(th_translator *self, unsigned rd, unsigned rm) {
    if (rd != rm) {
        bool is_for_fpu = th_is_real_register((int)(rd | rm));
        th_thumb_emit(self, is_for_fpu ? th_encode_real_move(rd, rm) : th_encode_move(rd, rm));
    }
}

void th_thumb_emit_result(th_translator *self, th_encoding encoding, unsigned rd) {
    th_thumb_emit(self, encoding);
    *self->last =
        (th_last_result){self->assembler->here, encoding, TH_THUMB_MOV, (uint8_t)rd, 0, 0};
}

void th_thumb_offer(th_translator *self, th_thumb_operation operation, unsigned rn,
                    unsigned right) {
    self->last->operation = (uint8_t)operation;
    self->last->rn = (uint8_t)rn;
    self->last->right = (uint8_t)right;
}

bool th_thumb_try_immediate(th_translator *self, th_thumb_operation operation, unsigned rd,
                            unsigned rn, uint32_t constant) {
    th_encoding encoding = th_encode_immediate(self->thumb2, operation, rd, rn, constant);
    if (encoding != 0) {
        th_thumb_emit_result(self, encoding, operation == TH_THUMB_CMP ? TH_PC : rd);
        if (constant <= UINT8_MAX) {
            th_thumb_offer(self, operation, rn, constant);
        }
    }
    return encoding != 0;
}

void th_thumb_load_state(th_translator *self, unsigned rd) {
    th_thumb_emit(self, th_encode_access(self->thumb2, TH_THUMB_LDR, rd, TH_SP, 0));
}

// Every loop has a branch back, and each such branch leads to a break site.
void th_thumb_jump(th_translator *self, th_condition condition, int32_t target) {
    if (target <= self->front) {
        th_label *label = &self->source.labels[target];
        self->region->is_unfinished |= !label->needs_break;
        label->needs_break = true;
        th_asm_branch_back(self->assembler, condition, th_place_of(label));
    } else {
        target = th_thumb_past_gotos(self, target);
        th_asm_branch(self->assembler, condition, &self->source.labels[target]);
    }
    self->reachable = condition != TH_ALWAYS;
}

void th_thumb_go_to_routine(th_translator *self, unsigned routine, bool links) {
    unsigned reg = links ? 2 : 0; // r0 and r1 hold a call's arguments, and r2 the exit's address
    // reaches: routine_address
    th_asm_constant(self->assembler, reg, self->job->routine_address(routine));
    th_thumb_emit(self, th_encode_jump_to(reg, links));
    self->assembler->uses_lr |= links;
}

static uint32_t exit_word(th_translator *self, th_exit_cause cause) {
    self->region->is_unfinished |= !self->region->can_stop;
    self->region->can_stop = true;
    return (self->source.position + (uint32_t)self->index) << TH_EXIT_CAUSE_BITS | cause;
}

void th_thumb_exit(th_translator *self, th_condition condition, th_exit_cause cause) {
    th_asm_exit(self->assembler, condition, exit_word(self, cause));
}

void th_thumb_allow_break(th_translator *self) {
    th_condition condition = TH_NEVER;
    if (self->job->counts_steps) {
        th_thumb_load_state(self, 0);
        th_thumb_emit(self, th_encode_access(self->thumb2, TH_THUMB_LDR, 1, 0, TH_STATE_STEPS));
        th_thumb_try_immediate(self, TH_THUMB_SUB, 1, 1, 1);
        th_thumb_emit(self, th_encode_access(self->thumb2, TH_THUMB_STR, 1, 0, TH_STATE_STEPS));
        condition = TH_IF_EQ;
    }
    th_asm_break_site(self->assembler, condition, exit_word(self, TH_EXIT_BREAK));
    self->last->end = 0;
}
