// The FPU cannot index. So in an innermost loop, a pointer called a walker follows the counter
// through an array of reals. It also serves neighbouring items, and global arrays that lie near.
#include "thumb/parts.h"

enum { WORD = 4, WIDEST_SPREAD = TH_FPU_REACH - WORD, LARGEST_ADDEND = 1 << 16 };

static bool names_real_variable(const th_translator *self, int32_t index) {
    th_opcode opcode = th_thumb_opcode(self, index);
    bool is_local = th_facts_of[opcode].operand == TH_OPERAND_LOCAL;
    th_instruction load = th_instruction_of(is_local ? TH_OP_LOAD_LOCAL : TH_OP_LOAD_VAR,
                                            th_thumb_operand(self, index));
    return th_is(opcode, TH_CLASS_LOAD | TH_CLASS_STORE) &&
           th_thumb_holds_reals(self, load, self->loop->start, self->loop->end);
}

static bool is_real_item(const th_translator *self, int32_t item) {
    if (th_thumb_opcode(self, item) == TH_OP_STORE_ITEM) {
        return th_thumb_gives_real(self, item - 1) || names_real_variable(self, item - 1);
    }
    return th_thumb_is_taken_as_real(self, item) ||
           (th_is(th_thumb_opcode(self, item + 1), TH_CLASS_STORE) &&
            names_real_variable(self, item + 1));
}

// Takes a last `+ constant` or `- constant` off the index, and gives it in bytes.
static int32_t strip_addend(const th_translator *self, th_span *index) {
    int32_t last = self->loop->start + index->last;
    th_opcode opcode = th_thumb_opcode(self, last);
    if ((opcode != TH_OP_ADD && opcode != TH_OP_SUB) ||
        th_thumb_opcode(self, last - 1) != TH_OP_LOAD_INT) {
        return 0;
    }
    int32_t addend = th_thumb_operand(self, last - 1);
    if (addend < 0 || addend > LARGEST_ADDEND) {
        return 0;
    }
    index->last -= 2;
    return WORD * (opcode == TH_OP_ADD ? addend : -addend);
}

// If the walker can serve these items too, makes `offset` count from its own.
static bool try_sharing(th_walker *walker, const th_location *items, int32_t *offset) {
    int64_t moved = *offset;
    if (items->kind == TH_AT_CONSTANT && walker->items.kind == TH_AT_CONSTANT) {
        moved += (int64_t)items->number - walker->items.number;
    } else if (!th_is_at(items, &walker->items)) {
        return false;
    }
    if (moved < walker->highest - WIDEST_SPREAD || moved > walker->lowest + WIDEST_SPREAD) {
        return false;
    }
    *offset = (int32_t)moved;
    walker->lowest = *offset < walker->lowest ? *offset : walker->lowest;
    walker->highest = *offset > walker->highest ? *offset : walker->highest;
    return true;
}

bool th_thumb_add_walk(th_translator *self, const th_span *span, int32_t item,
                       const th_array_place *array) {
    th_walks *all = self->walks;
    if (array->shift == 0 || span->range.low == span->range.high || span->factor_shifts ||
        all->walk_count == TH_MAX_WALKS || !is_real_item(self, item)) {
        return false;
    }
    th_span index = *span;
    int32_t offset = strip_addend(self, &index);
    uint32_t number = 0;
    while (number < all->walker_count &&
           !(th_thumb_is_same_span(self, &index, &all->walkers[number].index) &&
             try_sharing(&all->walkers[number], &array->items, &offset))) {
        number++;
    }
    if (number == TH_WALKERS) {
        return false;
    }
    if (number == all->walker_count) {
        all->walkers[all->walker_count++] =
            (th_walker){.index = index, .items = array->items, .lowest = offset, .highest = offset};
    }
    all->walks[all->walk_count++] = (th_walk){.first = span->first,
                                              .last = span->last,
                                              .item = (uint8_t)(item - self->loop->start),
                                              .walker = (uint8_t)number,
                                              .offset = offset};
    return true;
}

// Whether every turn that comes to the loop's end has passed the instruction.
static bool is_in_every_turn(const th_translator *self, int32_t item) {
    for (int32_t index = self->loop->start; index < item; index++) {
        int32_t target = th_thumb_target(self, index);
        if (target > item && target <= self->loop->end) {
            return false;
        }
    }
    return true;
}

static bool is_load(const th_translator *self, const th_walk *walk) {
    return th_thumb_opcode(self, self->loop->start + walk->item) == TH_OP_LOAD_ITEM;
}

// Whether nothing between two loads can change their item. Arrays may overlap, so a store is
// harmless only if it goes through the same walker to another item.
static bool stays_the_same(const th_translator *self, const th_walk *earlier,
                           const th_walk *later) {
    const th_walk *next = earlier + 1;
    for (int32_t offset = earlier->item + 1; offset < later->item; offset++) {
        int32_t index = self->loop->start + offset;
        th_opcode opcode = th_thumb_opcode(self, index);
        bool is_harmless = th_thumb_is_sqrt(self, index);
        if (next->item == offset) {
            is_harmless = next->walker == later->walker && next->offset != later->offset;
            next++;
        }
        if (!is_harmless &&
            (opcode == TH_OP_STORE_ITEM || th_is(opcode, TH_CLASS_CALL | TH_ANY_SERVED))) {
            return false;
        }
    }
    return true;
}

// The newest access to the same item that is no repeat itself, or null.
static th_walk *earlier_walk(const th_translator *self, th_walk *walk) {
    for (th_walk *each = walk; each != self->walks->walks;) {
        each--;
        if (each->walker == walk->walker && each->offset == walk->offset && !each->is_repeat) {
            return each;
        }
    }
    return NULL;
}

static void find_repeats(const th_translator *self) {
    th_walks *all = self->walks;
    uint8_t unused = TH_FIRST_KEPT_ITEM;
    for (th_walk *walk = all->walks; walk != all->walks + all->walk_count; walk++) {
        th_walk *earlier = is_load(self, walk) ? earlier_walk(self, walk) : NULL;
        if (earlier != NULL && is_load(self, earlier) && stays_the_same(self, earlier, walk) &&
            is_in_every_turn(self, self->loop->start + earlier->item) &&
            (earlier->kept_in != 0 || unused < TH_FIRST_KEPT_ITEM + TH_KEPT_ITEMS)) {
            earlier->kept_in = earlier->kept_in != 0 ? earlier->kept_in : unused++;
            walk->kept_in = earlier->kept_in;
            walk->is_repeat = true;
        } else {
            all->walkers[walk->walker].last_walk = (uint8_t)(walk - all->walks);
        }
    }
}

// A walker points at the item of its last access, so that this can also move it on by one item.
void th_thumb_plan_walks(th_translator *self) {
    th_walks *all = self->walks;
    find_repeats(self);
    int rises = th_thumb_opcode(self, self->loop->end) == TH_OP_FOR_UP ? 1 : -1;
    for (th_walker *each = all->walkers; each != all->walkers + all->walker_count; each++) {
        const th_walk *last = &all->walks[each->last_walk];
        each->direction = (int8_t)(each->index.slope * rises);
        each->moves_itself = each->direction != 0 && !each->index.has_factor &&
                             is_in_every_turn(self, self->loop->start + last->item);
        each->offset = last->offset + (each->moves_itself && each->direction < 0 ? WORD : 0);
    }
}

static th_location pointer_of(const th_translator *self, const th_walker *walker) {
    return (th_location){TH_AT_HIDDEN, TH_FIRST_WALKER + (int32_t)(walker - self->walks->walkers)};
}

void th_thumb_start_walker(th_translator *self, const th_walker *walker) {
    const th_operand *index = th_thumb_pop(self);
    th_location pointer = pointer_of(self, walker);
    th_location items = walker->items;
    bool is_fixed = index->at.kind == TH_AT_CONSTANT;
    uint32_t offset = (uint32_t)walker->offset + (is_fixed ? WORD * (uint32_t)index->at.number : 0);
    if (items.kind == TH_AT_CONSTANT) {
        items.number = (int32_t)((uint32_t)items.number + offset);
        offset = 0;
    }
    if (!is_fixed || offset != 0) {
        unsigned rn = th_thumb_use(self, &items);
        int home = th_thumb_home(self, &pointer);
        unsigned rd = th_thumb_is_usable(self, home) ? (unsigned)home : th_thumb_own(self, rn);
        if (!is_fixed) {
            th_thumb_emit(self, th_encode_shifted(TH_THUMB_ADD, rd, rn,
                                                  th_thumb_use(self, &index->at), TH_THUMB_LSL, 2));
            rn = rd;
        }
        if (offset != 0 && !th_thumb_try_immediate(self, TH_THUMB_ADD, rd, rn, offset)) {
            th_thumb_emit(self, th_encode_registers(true, TH_THUMB_ADD, rd, rn,
                                                    th_thumb_use_constant(self, offset)));
        }
        items = (th_location){TH_AT_REGISTER, (int32_t)rd};
    }
    th_thumb_assign(self, &pointer, &items);
    self->held = 0;
}

static const th_walk *walk_at_hand(const th_translator *self, bool is_item) {
    const th_walks *all = self->walks;
    if (self->is_inlining || self->is_aside) {
        return NULL;
    }
    for (const th_walk *each = all->walks; each != all->walks + all->walk_count; each++) {
        if (self->loop->start + (is_item ? each->item : each->first) == self->index) {
            return each;
        }
    }
    return NULL;
}

static void put_access(th_translator *self, const th_walk *walk, bool loads, unsigned st) {
    const th_walker *walker = &self->walks->walkers[walk->walker];
    th_location pointer = pointer_of(self, walker);
    th_location moved = {TH_AT_REGISTER, (int32_t)th_thumb_use(self, &pointer)};
    unsigned rn = (unsigned)moved.number;
    if (walker->moves_itself && walk == &self->walks->walks[walker->last_walk]) {
        th_thumb_emit(self, th_encode_real_block(loads, walker->direction < 0, rn, st, 1));
        th_thumb_assign(self, &pointer, &moved);
    } else {
        th_thumb_emit(self, th_encode_real_access(loads, st, rn, walk->offset - walker->offset));
    }
}

static void load_kept_item(th_translator *self, const th_walk *walk) {
    th_location kept = {TH_AT_HIDDEN, walk->kept_in};
    if (!walk->is_repeat) {
        int home = th_thumb_real_home(self, &kept);
        unsigned st = home >= 0 ? (unsigned)home : th_thumb_take_real(self);
        put_access(self, walk, true, st);
        th_thumb_assign(self, &kept, &(th_location){TH_AT_REGISTER, (int32_t)st});
    }
    th_thumb_push(self, TH_AT_HIDDEN, kept.number);
}

static void select_walk(th_translator *self, const th_walk *walk) {
    if (!is_load(self, walk)) {
        unsigned st = th_thumb_use_real(self, &th_thumb_pop(self)->at);
        self->depth--;
        put_access(self, walk, false, st);
        return;
    }
    self->depth--;
    if (walk->kept_in != 0) {
        load_kept_item(self, walk);
    } else {
        unsigned st = th_thumb_real_destination(self, 0);
        th_thumb_push_register(self, st);
        put_access(self, walk, true, st);
    }
}

bool th_thumb_try_walk(th_translator *self) {
    const th_walk *walk = walk_at_hand(self, true);
    if (walk != NULL) {
        select_walk(self, walk);
    } else if ((walk = walk_at_hand(self, false)) != NULL) {
        th_thumb_push_constant(self, 0); // stands for the index
        self->index = self->loop->start + walk->last;
    }
    return walk != NULL;
}

static void move_walker(th_translator *self, const th_walker *walker) {
    th_thumb_operation operation = walker->direction > 0 ? TH_THUMB_ADD : TH_THUMB_SUB;
    th_location items = {TH_AT_CONSTANT, 1};
    if (walker->index.has_factor) {
        int32_t factor = self->loop->start + walker->index.factor;
        items = th_is(th_thumb_opcode(self, factor), TH_CLASS_CONSTANT)
                    ? (th_location){TH_AT_CONSTANT, th_thumb_constant_of(self, factor)}
                    : th_thumb_variable_of(self, factor);
    }
    th_location pointer = pointer_of(self, walker);
    unsigned rd = th_thumb_use(self, &pointer);
    if (items.kind != TH_AT_CONSTANT ||
        !th_thumb_try_immediate(self, operation, rd, rd, WORD * (uint32_t)items.number)) {
        th_thumb_emit(self, th_encode_shifted(operation, rd, rd, th_thumb_use(self, &items),
                                              TH_THUMB_LSL, 2));
    }
    th_thumb_assign(self, &pointer, &(th_location){TH_AT_REGISTER, (int32_t)rd});
}

void th_thumb_move_walkers(th_translator *self) {
    const th_walks *all = self->walks;
    for (const th_walker *each = all->walkers; each != all->walkers + all->walker_count; each++) {
        if (each->direction != 0 && !each->moves_itself) {
            self->held = 0;
            move_walker(self, each);
        }
    }
    self->held = 0;
}
