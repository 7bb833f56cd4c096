#include "thumb/assembler.h"

#include <string.h>

#include "thumb/breaks.h"
#include "thumb/convention.h"
#include "thumb/encode_reals.h"

enum {
    SLACK = 16,          // for what goes out between two looks at the deadline, and a branch over
    THUMB1_ISLAND = 160, // leaves the last entry in reach of a 16-bit conditional branch
    PADDING = 0x46C0,    // mov r8, r8
};

typedef enum { TO_LABEL, TO_LITERAL, TO_EXIT, TO_BREAK } reference_kind;

// In place of a condition: the site is an entry of a table, or a cbz or cbnz.
enum { BY_TABLE = TH_NEVER + 1, IF_ZERO, IF_NOT_ZERO };

static bool is_thumb2(const th_assembler *self) {
    return TH_IS_THUMB2(self->thumb2);
}

static bool is_whole(const th_assembler *self) {
    return self->here <= self->capacity && !self->is_dry;
}

static void write_half(th_assembler *self, uint32_t place, uint32_t half) {
    if (place + 2 <= self->capacity && !self->is_dry) {
        self->code[place / 2] = (uint16_t)half;
    }
}

void th_asm_write(th_assembler *self, uint32_t place, th_encoding encoding) {
    if (encoding > UINT16_MAX) {
        write_half(self, place, encoding >> 16);
        place += 2;
    }
    write_half(self, place, encoding);
}

static void put(th_assembler *self, th_encoding encoding) {
    th_asm_write(self, self->here, encoding);
    self->here += th_encoding_size(encoding);
}

static void put_halves(th_assembler *self, uint32_t word) {
    put(self, word & UINT16_MAX);
    put(self, word >> 16);
}

static void put_word(th_assembler *self, uint32_t word) {
    if (TH_CAN_LIST && self->on_word != NULL) {
        self->on_word(self->context, self->here);
    }
    put_halves(self, word);
}

// Thumb-1 has no long branch but `bl`.
static th_encoding long_branch(th_assembler *self, uint32_t from, uint32_t to) {
    self->uses_lr |= !is_thumb2(self);
    return is_thumb2(self) ? th_encode_branch(4, TH_ALWAYS, (int32_t)(to - from))
                           : th_encode_call((int32_t)(to - from));
}

static unsigned reference_size(const th_assembler *self) {
    return is_thumb2(self) ? 4 : 2;
}

// What it takes in an island, which keeps literals aligned.
static uint32_t size_in_island(const th_reference *reference) {
    static const uint8_t sizes[] = {
        [TO_LABEL] = 4, [TO_LITERAL] = 4, [TO_EXIT] = 8, [TO_BREAK] = 8 + sizeof(th_break)};
    return sizes[reference->kind];
}

// A break site has room for a 16-bit branch alone, and its exit starts with padding.
static uint32_t reach(const th_assembler *self, const th_reference *reference) {
    if (reference->kind == TO_LITERAL) {
        return is_thumb2(self) && !th_is_real_register(reference->detail) ? 4092 : 1020;
    }
    if (reference->condition == BY_TABLE) {
        return UINT16_MAX - 2 * TH_LONGEST_TABLE;
    }
    if (is_thumb2(self) && reference->condition >= IF_ZERO) {
        return 130;
    }
    if (reference->kind != TO_BREAK && is_thumb2(self)) {
        return 1 << 20;
    }
    bool is_conditional = reference->condition != TH_ALWAYS && reference->condition != TH_NEVER;
    return (is_conditional && !is_thumb2(self) ? 256 : 2046) -
           (reference->kind == TO_BREAK ? 2 : 0);
}

static void set_deadline(th_assembler *self) {
    uint32_t size = 0;
    self->deadline = UINT32_MAX;
    for (uint32_t i = 0; i < self->count; i++) {
        const th_reference *reference = &self->references[i];
        uint32_t last = reference->site + reach(self, reference) - size;
        self->deadline = last < self->deadline ? last : self->deadline;
        size += size_in_island(reference);
    }
    if (self->count == TH_MAX_REFERENCES || (!is_thumb2(self) && size > THUMB1_ISLAND)) {
        self->deadline = 0;
    }
}

static void resolve(th_assembler *self, const th_reference *reference) {
    uint32_t site = reference->site;
    if (reference->condition == BY_TABLE) {
        uint32_t distance = self->here - site + 2U * reference->detail;
        write_half(self, site, is_thumb2(self) ? distance / 2 : distance - 2);
        return;
    }
    if (is_thumb2(self) && reference->condition >= IF_ZERO) {
        uint32_t distance = self->here - site;
        bool if_zero = reference->condition == IF_ZERO;
        write_half(self, site,
                   distance == 2 ? PADDING
                                 : th_encode_zero_branch(if_zero, reference->detail, distance));
        return;
    }
    if (reference->kind == TO_LITERAL && th_is_real_register(reference->detail)) {
        int32_t offset = (int32_t)(self->here - (site & ~3U)) - 4;
        th_asm_write(self, site, th_encode_real_access(true, reference->detail, TH_PC, offset));
        return;
    }
    th_asm_write(
        self, site,
        reference->kind == TO_LITERAL
            ? th_encode_literal(reference_size(self), reference->detail, self->here - (site & ~3U))
            : th_encode_branch(reference_size(self), (th_condition)reference->condition,
                               (int32_t)(self->here - site)));
}

// Each break site has an exit of its own, which tells where the run goes on.
static bool have_one_target(const th_reference *x, const th_reference *y) {
    if (x->kind != y->kind) {
        return false;
    }
    if (x->kind == TO_LABEL) {
        return x->to.label == y->to.label;
    }
    return x->to.word == y->to.word && (x->kind != TO_BREAK || x->site == y->site);
}

// Resolves the references to that one's target to `here`, and takes them off the list.
static void resolve_all(th_assembler *self, const th_reference *like) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < self->count; i++) {
        if (!have_one_target(&self->references[i], like)) {
            self->references[kept++] = self->references[i];
        } else if (self->references[i].condition != TH_NEVER) {
            resolve(self, &self->references[i]);
        }
    }
    self->count = kept;
}

static void put_exit(th_assembler *self, uint32_t word) {
    put(self, th_encode_call((int32_t)(self->stop - self->here)));
    put_word(self, word);
}

static void put_break(th_assembler *self, const th_reference *reference) {
    uint32_t site = reference->site + (reference->condition != TH_NEVER ? reference_size(self) : 0);
    put(self, th_encode_move(is_thumb2(self) ? TH_THUMB2_KEPT_LR : TH_THUMB1_KEPT_LR, TH_LR));
    put_exit(self, reference->to.word);
    uint32_t place = self->here - 4;
    put_word(self, self->last_break);
    put_word(self, place - site);
    self->last_break = place;
}

// Until its label is bound, a long branch holds the halfword of the one before it.
static void serve_first_reference(th_assembler *self) {
    th_reference first = self->references[0];
    if (first.kind == TO_BREAK) {
        put(self, PADDING);
    }
    resolve_all(self, &first);
    if (first.kind == TO_LABEL) {
        uint32_t earlier = first.to.label->halfword;
        first.to.label->halfword = self->here / 2;
        put_halves(self, earlier);
    } else if (first.kind == TO_LITERAL) {
        put_word(self, first.to.word);
    } else if (first.kind == TO_EXIT) {
        put_exit(self, first.to.word);
    } else {
        put_break(self, &first);
    }
}

void th_asm_island(th_assembler *self, bool is_reachable) {
    uint32_t start = self->here;
    if (self->count == 0) {
        return;
    }
    self->here += is_reachable ? 2 : 0;
    if (self->here % 4 != 0) {
        put(self, PADDING);
    }
    while (self->count != 0) {
        serve_first_reference(self);
    }
    if (is_reachable) {
        th_asm_write(self, start, th_encode_branch(2, TH_ALWAYS, (int32_t)(self->here - start)));
    }
    set_deadline(self);
}

static void make_room(th_assembler *self) {
    if (self->here + SLACK > self->deadline) {
        th_asm_island(self, true);
    }
}

void th_asm_emit(th_assembler *self, th_encoding encoding) {
    make_room(self);
    put(self, encoding);
}

void th_asm_emit_unless(th_assembler *self, th_condition condition, th_encoding encoding) {
    th_asm_emit(self, th_encode_branch(2, condition, 2 + (int32_t)th_encoding_size(encoding)));
    put(self, encoding);
}

static void keep(th_assembler *self, th_reference reference) {
    self->references[self->count++] = reference;
    set_deadline(self);
}

static void refer(th_assembler *self, th_reference reference) {
    if (!self->is_dry) {
        make_room(self);
        reference.site = self->here;
        keep(self, reference);
    }
    self->here += reference.condition == TH_NEVER ? 0 : reference_size(self);
}

static void await(th_label *label) {
    if (!label->is_awaited) {
        label->is_awaited = true;
        label->halfword = 0;
    }
}

void th_asm_branch(th_assembler *self, th_condition condition, th_label *label) {
    await(label);
    refer(self, (th_reference){.kind = TO_LABEL, .condition = condition, .to.label = label});
}

// It reaches least far, so an island serves it first.
void th_asm_zero_branch(th_assembler *self, bool if_zero, unsigned rn, th_label *label) {
    await(label);
    if (!self->is_dry) {
        make_room(self);
        memmove(self->references + 1, self->references, self->count++ * sizeof *self->references);
        self->references[0] = (th_reference){
            self->here, TO_LABEL, if_zero ? IF_ZERO : IF_NOT_ZERO, (uint16_t)rn, {label}};
        set_deadline(self);
    }
    self->here += 2;
}

// Thumb-2's entries count halfwords from the table's start, and Thumb-1's bytes from its second
// entry, which is what pc holds in the last instruction.
uint32_t th_asm_table(th_assembler *self, unsigned rm, unsigned scratch, uint32_t count) {
    if (self->here + SLACK + 2 * count > self->deadline) {
        th_asm_island(self, true);
    }
    if (is_thumb2(self)) {
        put(self, th_encode_table_branch(rm));
    } else {
        put(self, th_encode_immediate(false, TH_THUMB_LSL, scratch, rm, 1));
        put(self, th_encode_registers(false, TH_THUMB_ADD, scratch, scratch, TH_PC));
        put(self, th_encode_next_halfword(scratch));
        put(self, th_encode_registers(false, TH_THUMB_ADD, TH_PC, TH_PC, scratch));
    }
    if (TH_CAN_LIST && self->on_table != NULL && !self->is_dry) {
        self->on_table(self->context, self->here, count);
    }
    self->here += 2 * count;
    return self->here - 2 * count;
}

void th_asm_entry(th_assembler *self, uint32_t table, uint32_t entry, th_label *label) {
    await(label);
    if (!self->is_dry) {
        if (self->here + SLACK > self->deadline) {
            th_asm_island(self, false);
        }
        keep(self, (th_reference){table + 2 * entry, TO_LABEL, BY_TABLE, (uint16_t)entry, {label}});
    }
}

void th_asm_exit(th_assembler *self, th_condition condition, uint32_t word) {
    refer(self, (th_reference){.kind = TO_EXIT, .condition = condition, .to.word = word});
}

void th_asm_break_site(th_assembler *self, th_condition condition, uint32_t word) {
    refer(self, (th_reference){.kind = TO_BREAK, .condition = condition, .to.word = word});
}

void th_asm_constant(th_assembler *self, unsigned rd, uint32_t value) {
    th_encoding move = th_encode_immediate(self->thumb2, TH_THUMB_MOV, rd, 0, value);
    if (move != 0) {
        th_asm_emit(self, move);
    } else {
        refer(self, (th_reference){.kind = TO_LITERAL, .detail = (uint16_t)rd, .to.word = value});
    }
}

void th_asm_real_constant(th_assembler *self, unsigned sd, uint32_t bits) {
    th_encoding move = th_encode_real_immediate(sd, bits);
    if (move != 0) {
        th_asm_emit(self, move);
    } else {
        refer(self, (th_reference){.kind = TO_LITERAL, .detail = (uint16_t)sd, .to.word = bits});
    }
}

void th_asm_branch_back(th_assembler *self, th_condition condition, uint32_t place) {
    make_room(self);
    int32_t distance = (int32_t)(place - self->here);
    th_encoding branch = th_encode_branch(2, condition, distance);
    if (branch == 0 && is_thumb2(self)) {
        branch = th_encode_branch(4, condition, distance);
    }
    if (branch == 0) {
        uint32_t from = self->here + (condition == TH_ALWAYS ? 0 : 2);
        branch = th_encode_branch(2, TH_ALWAYS, (int32_t)(place - from));
        branch = branch != 0 ? branch : long_branch(self, from, place);
        if (condition != TH_ALWAYS) {
            th_asm_emit_unless(self, th_opposite_condition(condition), branch);
            return;
        }
    }
    put(self, branch);
}

void th_asm_call(th_assembler *self, uint32_t place) {
    make_room(self);
    put(self, th_encode_call((int32_t)(place - self->here)));
    self->uses_lr = true;
}

void th_asm_bind(th_assembler *self, th_label *label) {
    resolve_all(self, &(th_reference){.kind = TO_LABEL, .to.label = label});
    set_deadline(self);
    for (uint32_t place = is_whole(self) ? th_place_of(label) : 0; place != 0;) {
        uint32_t earlier = 2 * th_word_of_halves(&self->code[place / 2]);
        th_asm_write(self, place, long_branch(self, place, self->here));
        place = earlier;
    }
    label->is_awaited = false;
}

void th_asm_seal_breaks(th_assembler *self, uint32_t older_break) {
    for (uint32_t place = self->last_break; is_whole(self) && place != older_break;) {
        th_break *each = (th_break *)&self->code[place / 2];
        each->original = self->code[(place - each->distance) / 2];
        place = th_word_of_halves(each->earlier);
    }
}
