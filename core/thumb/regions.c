// The passes over one region.
#include <string.h>

#include "thumb/parts.h"

// A region with reals starts by loading many literals, which the FPU can reach only nearby. Their
// island is better laid before a loop than in it.
enum { FEW_REFERENCES = 8 };

static const th_thumb_listener *listener_of(const th_translator *self) {
    return TH_CAN_LIST && !self->assembler->is_dry ? self->job->listener : NULL;
}

static void start_from_slots(th_translator *self, uint32_t depth) {
    for (self->depth = th_thumb_pinned(self); self->depth < depth;) {
        th_thumb_push(self, TH_AT_SLOT, (int32_t)self->depth);
    }
    th_thumb_forget(self);
    self->reachable = true;
}

static void select_label(th_translator *self) {
    th_label *label = &self->source.labels[self->index];
    uint32_t depth = th_thumb_depth_at(self, self->index) + self->inlining->base;
    self->held = 0;
    if (label->is_awaited || !self->reachable) {
        if (self->reachable) {
            th_thumb_settle_for(self, self->index, self->depth);
        }
        start_from_slots(self, depth);
    }
    if (label->is_awaited) {
        th_asm_bind(self->assembler, label);
    }
    if (th_thumb_starts_loop(self, self->index)) {
        th_thumb_enter_loop(self);
        th_thumb_forget_strings(self);
        th_thumb_settle_all(self, self->depth);
        th_thumb_prepare_loop(self);
        if (th_has_fpu(self) && self->loop_depth == 1 && self->assembler->count > FEW_REFERENCES) {
            th_asm_island(self->assembler, true);
        }
        start_from_slots(self, depth);
    }
    self->last->end = 0;
}

// Follows the loops through the instructions that the last selection took, reachable or not.
static void leave_loops(th_translator *self) {
    for (; self->front <= self->index; self->front++) {
        self->loop_depth -= th_thumb_ends_loop(self, self->front);
        if (self->counted_loops != 0 && self->loops[self->counted_loops - 1].end == self->front) {
            self->counted_loops--;
        }
    }
}

static void select_instruction(th_translator *self, const th_thumb_listener *listener) {
    th_label *label = &self->source.labels[self->index];
    self->front = self->index;
    if (th_thumb_is_label(self, self->index)) {
        select_label(self);
    }
    label->halfword = self->assembler->here / 2;
    if (!self->reachable) {
        return;
    }
    if (listener != NULL) {
        listener->on_instruction(listener->context, self->assembler->here,
                                 self->source.position + (uint32_t)self->index);
    }
    if (label->needs_break) {
        th_thumb_allow_break(self);
    }
    th_thumb_select(self);
    while (self->index < self->front) { // a loop's test, repeated at its end
        self->index++;
        th_thumb_select(self);
    }
}

static void select_up_to(th_translator *self, int32_t end) {
    const th_thumb_listener *listener = listener_of(self);
    for (; self->is_inlining || self->index < end; self->index++) {
        select_instruction(self, listener);
        if (self->is_inlining) {
            th_thumb_end_inlining(self);
        }
        if (!self->is_inlining) {
            leave_loops(self);
            if (self->loop->is_open || self->is_second_copy) {
                th_thumb_end_inner_loop(self);
            }
        }
    }
}

// Returns the place where the region is entered.
static uint32_t make_pass(th_translator *self, int32_t start, int32_t end) {
    const th_thumb_listener *listener = listener_of(self);
    if (listener != NULL) {
        listener->on_region(listener->context, self->assembler->here, self->body->number,
                            self->source.position + (uint32_t)start, self->region->registers);
    }
    self->index = self->front = start;
    self->depth = self->held = self->calls_size = 0;
    self->assembler->uses_lr = false;
    th_thumb_forget(self);
    self->reachable = true;
    uint32_t entry = self->assembler->here;
    if (self->is_main) {
        th_thumb_begin_main_region(self);
    } else {
        entry = th_thumb_begin_function(self);
    }
    self->last->end = 0;
    select_up_to(self, end);
    if (self->is_main && end < self->body->count && self->source.labels[end].is_awaited) {
        th_asm_bind(self->assembler, &self->source.labels[end]);
        self->reachable = true;
    }
    if (self->reachable) {
        th_thumb_end_main_region(self);
    }
    th_asm_island(self->assembler, self->reachable);
    return entry;
}

// Whether the last pass had all that it used. In the main block's frame, nothing ever moves.
static bool was_enough(th_translator *self, const th_frame *had) {
    th_frame *used = &self->region->frame;
    used->saves_lr |= self->assembler->uses_lr;
    return self->is_main ||
           (used->slot_words == had->slot_words && used->hidden_words == had->hidden_words &&
            used->has_locals == had->has_locals && used->saves_lr == had->saves_lr);
}

// A function's first pass hopes to need no frame. It is made again until it has all that it uses.
uint32_t th_thumb_translate_region(th_translator *self, int32_t start, int32_t end) {
    th_assembler *assembler = self->assembler;
    th_region *region = self->region;
    uint32_t here = assembler->here;
    uint32_t last_break = assembler->last_break;
    memset(region, 0, sizeof *region);
    region->frame_register = (uint8_t)th_stack_register(self);
    assembler->is_dry = true;
    make_pass(self, start, end);
    assembler->is_dry = false;
    th_thumb_allocate(self);
    region->own_clobbers = 0;
    region->can_stop |= region->calls || region->is_unfinished;
    region->frame = (th_frame){.saves_lr = region->calls || region->callee_clobbers != 0};
    for (;;) {
        th_frame frame = region->frame;
        region->is_unfinished = false;
        assembler->here = here;
        assembler->last_break = last_break;
        uint32_t entry = make_pass(self, start, end);
        if (was_enough(self, &frame) && !region->is_unfinished) {
            th_asm_seal_breaks(assembler, last_break);
            return entry;
        }
    }
}

// The first place after a loop that no jump crosses, and where the stack is empty. It is no goto,
// which a jump would pass over, and so miss the end of the region.
int32_t th_thumb_end_of_main_region(const th_translator *self, int32_t start) {
    int32_t furthest = start;
    int32_t open_loops = 0;
    bool has_loop = false;
    int32_t index = start;
    for (; index < self->body->count; index++) {
        if (has_loop && open_loops == 0 && furthest <= index &&
            th_thumb_depth_at(self, index) == 0 && th_thumb_past_gotos(self, index) == index) {
            break;
        }
        has_loop |= th_thumb_starts_loop(self, index);
        open_loops += (int32_t)th_thumb_starts_loop(self, index) - th_thumb_ends_loop(self, index);
        int32_t target = th_thumb_target(self, index);
        if (th_thumb_opcode(self, index) == TH_OP_SWITCH) {
            target = index + th_thumb_operand(self, index) + 2; // past its gotos
        }
        furthest = target > furthest ? target : furthest;
    }
    return index;
}
