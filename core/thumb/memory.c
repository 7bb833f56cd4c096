// Where values live when they have no register, and the instructions that reach them there.
//
// From the frame register up, a function's frame has slots, hidden variables, locals, arrays, the
// way back, and the parameters that have no register. The regions of the main block share one
// frame, with the hidden variables first.
#include "thumb/parts.h"

enum { THUMB1_SPARE = 12 }; // holds nothing from one stack instruction to the next

static uint32_t hidden_words_of_main(const th_translator *self) {
    return th_has_fpu(self) ? TH_HIDDEN_WITH_FPU : TH_HIDDEN_VARIABLES;
}

uint32_t th_thumb_locals_offset(const th_translator *self) {
    const th_frame *frame = &self->region->frame;
    return 4 *
           (frame->slot_words + (self->is_main ? hidden_words_of_main(self) : frame->hidden_words));
}

uint32_t th_thumb_frame_size(const th_translator *self) {
    uint32_t locals = self->region->frame.has_locals ? self->body->locals : 0;
    return th_thumb_locals_offset(self) + 4 * locals + self->body->array_bytes;
}

void th_thumb_add_offset(th_translator *self, unsigned rd, unsigned base, int32_t offset) {
    if (offset == 0) {
        th_thumb_move(self, rd, base);
    } else if (!th_thumb_try_immediate(self, TH_THUMB_ADD, rd, base, (uint32_t)offset)) {
        unsigned scratch = rd == base ? 2 : rd;
        th_asm_constant(self->assembler, scratch, (uint32_t)offset);
        th_thumb_emit(self, th_encode_registers(self->thumb2, TH_THUMB_ADD, rd, rd,
                                                rd == base ? scratch : base));
    }
}

static void include_word(uint32_t *words, uint32_t number) {
    *words = number < *words ? *words : number + 1;
}

static uint32_t offset_in_frame(th_translator *self, const th_location *at) {
    th_frame *frame = &self->region->frame;
    uint32_t number = (uint32_t)at->number;
    if (at->kind == TH_AT_SLOT) {
        include_word(&frame->slot_words, number);
        return 4 * (number + (self->is_main ? hidden_words_of_main(self) : 0));
    }
    if (at->kind == TH_AT_HIDDEN) {
        include_word(&frame->hidden_words, number);
        return 4 * (number + (self->is_main ? 0 : frame->slot_words));
    }
    if (at->kind == TH_AT_ARRAY) {
        return th_thumb_frame_size(self) - self->body->array_bytes + number;
    }
    uint32_t parameters = self->body->parameters;
    if (number < parameters) {
        return th_thumb_frame_size(self) + 4 * (frame->saves_lr + number);
    }
    frame->has_locals = true;
    return th_thumb_locals_offset(self) + 4 * (number - parameters);
}

uint32_t th_thumb_frame_offset(th_translator *self, const th_location *at) {
    return self->pushed + offset_in_frame(self, at);
}

// The part of an offset that a load or a store can hold.
static uint32_t near_part(const th_translator *self, uint32_t offset) {
    return offset % (th_is_thumb2(self) ? 4096 : 128);
}

static th_encoding reach_frame(th_translator *self, th_thumb_access access, unsigned rt,
                               uint32_t offset, int scratch) {
    unsigned base = self->region->frame_register;
    th_encoding direct = th_thumb_encode_access(self, access, rt, base, offset);
    if (direct != 0 || scratch < 0) {
        return direct;
    }
    uint32_t near = near_part(self, offset);
    th_thumb_add_offset(self, (unsigned)scratch, base, (int32_t)(offset - near));
    return th_encode_access(self->thumb2, access, rt, (unsigned)scratch, near);
}

static uint32_t address_of(const th_translator *self, const th_location *global) {
    return self->job->variables_address + 4U * (uint32_t)global->number;
}

uint32_t th_thumb_window_of(const th_translator *self, const th_location *global) {
    return address_of(self, global) - near_part(self, 4U * (uint32_t)global->number);
}

static th_encoding reach_global(th_translator *self, th_thumb_access access, unsigned rt,
                                const th_location *global, int scratch) {
    uint32_t window = th_thumb_window_of(self, global);
    int base = self->avoids_homes
                   ? TH_NO_HOME
                   : th_thumb_home(self, &(th_location){TH_AT_CONSTANT, (int32_t)window});
    if (base < 0) {
        if (scratch < 0) {
            return 0;
        }
        base = scratch;
        th_asm_constant(self->assembler, (unsigned)base, window);
    }
    return th_thumb_encode_access(self, access, rt, (unsigned)base,
                                  address_of(self, global) - window);
}

th_encoding th_thumb_reach(th_translator *self, th_thumb_access access, unsigned rt,
                           const th_location *at, int scratch) {
    return at->kind == TH_AT_GLOBAL
               ? reach_global(self, access, rt, at, scratch)
               : reach_frame(self, access, rt, th_thumb_frame_offset(self, at), scratch);
}

bool th_thumb_try_access(th_translator *self, th_thumb_access access, unsigned st,
                         const th_location *at) {
    bool is_in_memory = (at->kind & (TH_AT_GLOBAL | TH_ANY_FRAME_WORD)) != 0;
    th_encoding encoding = is_in_memory ? th_thumb_reach(self, access, st, at, TH_NO_HOME) : 0;
    if (encoding != 0) {
        th_thumb_weigh(self, at, access == TH_THUMB_STR);
        th_thumb_emit(self, encoding);
    }
    return encoding != 0;
}

// The FPU does not reach as far as the core, so the frame's register moves there for a moment.
static void store_far_real(th_translator *self, unsigned st, uint32_t offset) {
    unsigned base = self->region->frame_register;
    th_thumb_emit(self, th_encode_immediate(true, TH_THUMB_ADDW, base, base, offset));
    th_thumb_emit(self, th_encode_real_access(false, st, base, 0));
    th_thumb_emit(self, th_encode_immediate(true, TH_THUMB_ADDW, base, base, 0 - offset));
}

// Only Thumb-1 needs another register for this. If none is free, it borrows one.
void th_thumb_store_near(th_translator *self, unsigned rt, uint32_t offset, th_registers busy) {
    th_encoding direct = reach_frame(self, TH_THUMB_STR, rt, offset, TH_NO_HOME);
    if (direct != 0) {
        th_thumb_emit(self, direct);
        return;
    }
    if (th_is_real_register((int)rt)) {
        store_far_real(self, rt, offset);
        return;
    }
    th_registers free = TH_TEMPORARIES & ~busy & ~th_bit_of(rt);
    unsigned scratch = free != 0 ? th_lowest_register(free) : rt == 0 ? 1 : 0;
    if (free == 0) {
        th_thumb_move(self, THUMB1_SPARE, scratch);
    }
    th_thumb_emit(self, reach_frame(self, TH_THUMB_STR, rt, offset, (int)scratch));
    if (free == 0) {
        th_thumb_move(self, scratch, THUMB1_SPARE);
    }
}

void th_thumb_fetch(th_translator *self, unsigned rd, const th_location *from) {
    if (from->kind == TH_AT_CONSTANT) {
        th_asm_constant(self->assembler, rd, (uint32_t)from->number);
        return;
    }
    th_thumb_weigh(self, from, false);
    if (from->kind == TH_AT_ARRAY) {
        th_thumb_add_offset(self, rd, self->region->frame_register,
                            (int32_t)th_thumb_frame_offset(self, from));
    } else if (from->kind == TH_AT_LIMIT) {
        th_thumb_load_state(self, rd);
        th_thumb_emit(self, th_encode_access(self->thumb2, TH_THUMB_LDR, rd, rd, TH_STATE_LIMIT));
    } else {
        th_thumb_emit(self, th_thumb_reach(self, TH_THUMB_LDR, rd, from, (int)rd));
    }
}

void th_thumb_load(th_translator *self, unsigned rd, const th_location *from) {
    int home = from->kind == TH_AT_CONSTANT ? TH_NO_HOME : th_thumb_home(self, from);
    if (home < 0) {
        th_thumb_fetch(self, rd, from);
    } else {
        th_thumb_move(self, rd, (unsigned)home);
    }
}

bool th_thumb_try_load_real(th_translator *self, unsigned sd, const th_location *from) {
    bool is_constant = from->kind == TH_AT_CONSTANT;
    int home = th_thumb_home(self, is_constant ? &(th_location){TH_AT_REAL, from->number} : from);
    if (is_constant && (home < 0 || self->avoids_homes)) {
        th_asm_real_constant(self->assembler, sd, (uint32_t)from->number);
    } else if (home >= 0) {
        th_thumb_move(self, sd, (unsigned)home);
    } else {
        return th_thumb_try_access(self, TH_THUMB_LDR, sd, from);
    }
    return true;
}
