// Loop-invariant motion: what every turn of a loop computes alike is computed once, before it.
// What can fail moves only if it is the first thing that the loop does.
#include "optimise/pass.h"

enum { MOST_LOOPS_LEFT = 16 }; // by one instruction, in one round

typedef struct {
    loop_work work;
    uint32_t *moved_before; // for each variable, 1 + the header that its definition now precedes
} mover;

static bool is_invariant(const mover *self, const tac_loop *loop, uint32_t variable) {
    uint32_t moved = self->moved_before[number_of(&self->work.area, variable)];
    return moved != 0 ? moved - 1 <= loop->header
                      : !is_written(&self->work.area, variable, loop->header, loop->end);
}

// The outermost loop that the instruction can leave, or NOWHERE.
static uint32_t loop_to_leave(const mover *self, uint32_t position, int most) {
    const tac_instruction *each = &self->work.area.code[position];
    uint32_t found = NOWHERE;
    for (uint32_t next = self->work.forest.innermost[position]; next != NOWHERE && most > 0;
         most--) {
        const tac_loop *loop = &self->work.forest.loops.items[next];
        if (!is_invariant(self, loop, variable_in(each->left)) ||
            !is_invariant(self, loop, variable_in(each->right)) ||
            !is_invariant(self, loop, array_of(each))) {
            break;
        }
        found = next;
        next = loop->parent;
    }
    return found;
}

// Any variable but a plain temporary still gets its value in the loop, from a new temporary.
static void move(mover *self, uint32_t position, uint32_t loop) {
    pass *owner = self->work.owner;
    tac_instruction moved = owner->code[position];
    if (is_plain_temporary(owner->program, moved.result)) {
        self->moved_before[number_of(&self->work.area, moved.result)] =
            self->work.forest.loops.items[loop].header + 1;
        erase_at(owner, position);
    } else {
        uint32_t target = moved.result;
        moved.result =
            tac_add_temporary(owner->program, variable_at(owner->program, target)->is_real);
        replace_at(owner, position, tac_copy(target, tac_name(moved.result)));
    }
    put_before_loop(&self->work, loop, moved);
}

void pass_invariants(pass *owner) {
    mover self;
    if (!loop_work_start(owner, &self.work)) {
        return;
    }
    self.moved_before = POOL_NEW(owner->memory, uint32_t, self.work.area.variables.count);
    bool is_first = false; // nothing since the loop's header has an effect, or can fail
    for (uint32_t at = 0; at < owner->count; at++) {
        const tac_instruction *each = &owner->code[at];
        if (is_expression(each) && !self.work.is_skippable[at]) {
            int most = can_fail(owner->program, each) ? is_first : MOST_LOOPS_LEFT;
            uint32_t loop = loop_to_leave(&self, at, most);
            if (loop != NOWHERE) {
                move(&self, at, loop);
            }
        }
        uint32_t loop = self.work.forest.innermost[at];
        bool is_quiet =
            each->kind == TAC_NOTHING || (is_computation(each) && !can_fail(owner->program, each) &&
                                          !is_exported(owner->program, each->result));
        is_first = (loop != NOWHERE && self.work.forest.loops.items[loop].header == at) ||
                   (is_first && is_quiet);
    }
    loop_work_finish(&self.work);
}
