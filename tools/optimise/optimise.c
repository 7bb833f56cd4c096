// The order of the passes, and the record of what each changed.
#include "grammar/graph.h"
#include "optimise/pass.h"

// One pass makes work for another. After so many rounds, what is left stays as it is.
enum { MOST_ROUNDS = 6 };

#define PASS_ROW(name, level) {#name, level, pass_##name},
static const struct {
    const char *name;
    int level;
    void (*run)(pass *self);
} passes[PASS_COUNT] = {TAC_PASSES(PASS_ROW){"peephole", 1, NULL}};

typedef struct {
    tac_program *program;
    const optimiser_options *options;
    tac_function *function;
    uint32_t turn;
    uint32_t last_turns[PASS_COUNT];
} job;

const char *pass_name(pass_number number) {
    return passes[number].name;
}

static bool is_same(const tac_instruction *one, const tac_instruction *other) {
    return one->kind == other->kind && one->op == other->op && one->result == other->result &&
           one->is_negated == other->is_negated && one->subject == other->subject &&
           is_same_operand(one->left, other->left) && is_same_operand(one->right, other->right);
}

// Instructions that stay keep their order, so their serial numbers align the two versions.
static void record_changes(const job *self, pass_number number, const tac_instruction *before,
                           size_t count) {
    pool *memory = self->program->memory;
    const tac_code *after = &self->function->code;
    pass_record record = {.pass = number, .function = self->function->name};
    for (size_t old = 0, new = 0; old < count || new < after->count;) {
        size_t kept = new;
        while (kept < after->count && after->items[kept].serial == 0) {
            kept++;
        }
        size_t match = kept < after->count ? after->items[kept].serial - 1 : count;
        bool stays = kept < after->count && is_same(&before[match], &after->items[kept]);
        for (; old < count && old < match + !stays; old++) {
            VECTOR_PUSH(memory, &record.lines, (line_change){false, {before[old]}});
        }
        for (; new < after->count &&new < kept + !stays; new ++) {
            VECTOR_PUSH(memory, &record.lines, (line_change){true, {after->items[new]}});
        }
        old += stays;
        new += stays;
    }
    if (record.lines.count != 0) {
        VECTOR_PUSH(memory, self->options->history, record);
    }
}

static const tac_instruction *take_snapshot(const pass *work) {
    tac_instruction *copy = POOL_NEW(work->memory, tac_instruction, work->count);
    for (uint32_t at = 0; at < work->count; at++) {
        work->code[at].serial = at + 1;
        copy[at] = work->code[at];
    }
    return copy;
}

static bool is_allowed(const job *self, pass_number number) {
    return (self->options->passes >> number & 1U) != 0 &&
           passes[number].level <= self->options->level;
}

// Returns whether the pass changed anything.
static bool run(job *self, pass_number number) {
    if (!is_allowed(self, number) || self->function->code.count == 0) {
        return false;
    }
    pool memory = {0};
    pass work = {.memory = &memory,
                 .program = self->program,
                 .function = self->function,
                 .code = self->function->code.items,
                 .count = (uint32_t)self->function->code.count,
                 .crosses_blocks = self->options->level >= 2,
                 .turn = ++self->turn,
                 .last_turn = self->last_turns[number]};
    self->last_turns[number] = work.turn;
    const tac_instruction *before = self->options->history ? take_snapshot(&work) : NULL;
    passes[number].run(&work);
    if (work.has_changed) {
        finish_pass(&work);
    }
    if (work.has_changed && before != NULL) {
        record_changes(self, number, before, work.count);
    }
    pool_free(&memory);
    return work.has_changed;
}

// Goes round the passes up to `unreachable`, until each in turn has found nothing to do.
static void simplify(job *self) {
    unsigned count = PASS_unreachable + 1;
    for (unsigned turn = 0, idle = 0; idle < count && turn < MOST_ROUNDS * count; turn++) {
        idle = run(self, turn % count) ? 0 : idle + 1;
    }
}

static void improve_loops(job *self) {
    run(self, PASS_inversion);

    // What leaves a loop may leave a copy behind, which hides the next invariant for now.
    for (int round = 0; round < 2; round++) {
        bool has_moved = run(self, PASS_invariants);
        if (!has_moved && round != 0) {
            break;
        }
        simplify(self);
    }
    if (run(self, PASS_induction)) {
        simplify(self);
    }
}

// A function that had no call to begin with stays, for whoever wants to look at it.
static const bool *find_needed_functions(const tac_program *program) {
    size_t main = program->functions.count - 1;
    graph calls = graph_new(program->memory, program->functions.count);
    for (size_t i = 0; i <= main; i++) {
        const tac_function *function = &program->functions.items[i];
        if (function->call_count == 0) {
            graph_add(&calls, main, i, 0);
        }
        for (size_t at = 0; at < function->code.count; at++) {
            if (function->code.items[at].kind == TAC_CALL) {
                graph_add(&calls, i, function->code.items[at].subject, 0);
            }
        }
    }
    return graph_reach(&calls, main);
}

static void drop_spent_functions(job *self) {
    const bool *is_needed = find_needed_functions(self->program);
    for (size_t i = self->program->functions.count; i-- > 0;) {
        if (!is_needed[i]) {
            self->function = &self->program->functions.items[i];
            self->function->is_dropped = true;
            run(self, PASS_unreachable);
        }
    }
}

static void turn_to(job *self, size_t function) {
    *self = (job){self->program, self->options, &self->program->functions.items[function],
                  .turn = self->turn};
    tac_tidy(self->program, self->function);
}

void optimise(tac_program *program, const optimiser_options *options) {
    job self = {.program = program, .options = options};
    program->is_module |= tac_has_handlers(program);
    tac_find_effects(program);
    for (size_t i = 0; i < program->functions.count; i++) {
        turn_to(&self, i);
        run(&self, PASS_inversion);
        run(&self, PASS_inlining);
        simplify(&self);
    }
    if (is_allowed(&self, PASS_unreachable) && !program->is_module) {
        drop_spent_functions(&self);
    }
    tac_find_effects(program);
    for (size_t i = 0; options->level >= 2 && i < program->functions.count; i++) {
        turn_to(&self, i);
        improve_loops(&self);
    }
}
