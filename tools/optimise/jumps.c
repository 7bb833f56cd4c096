// Jumps to jumps, jumps over jumps, jumps to the next instruction, and jumps to a test whose
// answer is known.
#include "optimise/pass.h"

enum { MOST_HOPS = 16 }; // along a chain of jumps, in one round

typedef struct {
    pass *owner;
    uint32_t *first_label; // for each label's position, the first label of those in a row there
    uint32_t *past_labels; // for each position, the first from there on that is no label
} finder;

static uint32_t position_of(const finder *self, uint32_t label) {
    return label_at(self->owner->program, label)->position;
}

// Null at the end of the code.
static const tac_instruction *instruction_from(const finder *self, uint32_t position) {
    position = self->past_labels[position];
    return position < self->owner->count ? &self->owner->code[position] : NULL;
}

// In a ring of gotos, any label is as good as another, so the jump stays as it is.
static uint32_t destination_of(const finder *self, uint32_t label) {
    uint32_t next = label;
    for (int hop = 0; hop < MOST_HOPS; hop++) {
        const tac_instruction *there = instruction_from(self, position_of(self, next));
        if (there == NULL || there->kind != TAC_GOTO) {
            return next;
        }
        if (there->subject == next || there->subject == label) {
            return label;
        }
        next = there->subject;
    }
    return next;
}

static void shorten(const finder *self, uint32_t position) {
    pass *owner = self->owner;
    tac_instruction *jump = &owner->code[position];
    uint32_t label = starts_count(owner->function, position) ? jump->subject
                                                             : destination_of(self, jump->subject);
    label = self->first_label[position_of(self, label)];
    if (label != jump->subject) {
        jump->subject = label;
        note_change(owner, position);
    }
    const tac_instruction *there = instruction_from(self, position_of(self, label));
    if (jump->kind == TAC_GOTO && there != NULL &&
        (there->kind == TAC_RETURN || there->kind == TAC_HALT)) {
        replace_at(owner, position, *there);
    }
}

static bool leads_to(const finder *self, const tac_instruction *jump, uint32_t position) {
    return self->past_labels[position_of(self, jump->subject)] == self->past_labels[position];
}

static void remove_needless(const finder *self, uint32_t position) {
    pass *owner = self->owner;
    tac_instruction *jump = &owner->code[position];
    if (leads_to(self, jump, position + 1)) {
        erase_at(owner, position);
    } else if (jump->kind == TAC_IF && position + 1 < owner->count && jump[1].kind == TAC_GOTO &&
               leads_to(self, jump, position + 2)) {
        tac_negate(jump);
        jump->subject = jump[1].subject;
        erase_at(owner, position + 1);
    }
}

// t = 1; goto L1; ... L1: if t goto L2. A jump past the test of a loop would spoil the loop.
static void skip_known_test(const finder *self, uint32_t position) {
    pass *owner = self->owner;
    const tac_instruction *copy = &owner->code[position];
    if (position + 1 == owner->count || (copy[1].kind != TAC_GOTO && copy[1].kind != TAC_LABEL)) {
        return;
    }
    const tac_label *label = label_at(owner->program, copy[1].subject);
    uint32_t test = self->past_labels[label->position];
    if (test == owner->count || label->last_jump > label->position ||
        starts_count(owner->function, test)) {
        return;
    }
    tac_instruction branch = owner->code[test];
    if (branch.kind != TAC_IF || variable_in(branch.left) != copy->result ||
        branch.right.kind == OPERAND_VARIABLE) {
        return;
    }
    branch.left = copy->left;
    if (!would_jump(&branch)) {
        branch.subject = tac_add_label(owner->program);
        insert_before(owner, test + 1, tac_mark(branch.subject));
    }
    insert_before(owner, position + 1, tac_goto(branch.subject));
    if (copy[1].kind == TAC_GOTO) {
        erase_at(owner, position + 1);
    }
}

static finder finder_of(pass *owner) {
    finder self = {owner, POOL_NEW(owner->memory, uint32_t, owner->count),
                   POOL_NEW(owner->memory, uint32_t, owner->count + 1)};
    const tac_instruction *code = owner->code;
    for (uint32_t at = 0; at < owner->count; at++) {
        bool follows_label = at != 0 && code[at - 1].kind == TAC_LABEL;
        self.first_label[at] = follows_label ? self.first_label[at - 1] : code[at].subject;
    }
    self.past_labels[owner->count] = owner->count;
    for (uint32_t at = owner->count; at-- > 0;) {
        self.past_labels[at] = code[at].kind == TAC_LABEL ? self.past_labels[at + 1] : at;
    }
    return self;
}

void pass_jumps(pass *owner) {
    finder self = finder_of(owner);
    for (uint32_t at = 0; at < owner->count; at++) {
        if (is_jump(&owner->code[at]) && owner->code[at].kind != TAC_CASE) {
            remove_needless(&self, at);
        }
    }
    for (uint32_t at = 0; at < owner->count; at++) {
        if (is_jump(&owner->code[at])) {
            shorten(&self, at);
        }
    }
    for (uint32_t at = 0; at < owner->count; at++) {
        if (owner->code[at].kind == TAC_COPY && is_constant(owner->code[at].left)) {
            skip_known_test(&self, at);
        }
    }
}
