// Register allocation: the heaviest variables and constants each keep one register for a region.
#include <string.h>

#include "thumb/parts.h"

enum {
    DEEPEST_WEIGHT = 7,
    THUMB1_LOW_HOMES = 0x00F8,
    THUMB1_HIGH_HOMES = 0x0F00, // not r12, which C may change
    THUMB2_HOMES = 0x1FF8,
    THUMB1_PARKED_STACK = 11,
};

// A loop is taken to run eight times, and its second copy once in all.
uint32_t th_thumb_weight(const th_translator *self) {
    if (self->is_second_copy) {
        return 1;
    }
    return 1U << 3 * (self->loop_depth < DEEPEST_WEIGHT ? self->loop_depth : DEEPEST_WEIGHT);
}

static th_candidate *candidate_for(th_translator *self, const th_location *at) {
    th_region *region = self->region;
    th_candidate *lightest = self->candidates;
    th_candidate *each = self->candidates;
    for (; each != self->candidates + region->candidate_count; each++) {
        if (th_is_at(&each->at, at)) {
            return each;
        }
        lightest = each->weight < lightest->weight ? each : lightest;
    }
    if (region->candidate_count <
        (th_is_lavish(self) ? TH_MAX_CANDIDATES_WITH_FPU : TH_MAX_CANDIDATES)) {
        region->candidate_count++;
    } else {
        region->lost_candidates = true;
        each = lightest;
    }
    each->at = *at;
    each->weight = 0;
#if TH_KNOWS_FPU
    each->leaning = 0;
#endif
    each->is_written = region->lost_candidates; // it may have been here before
    return each;
}

void th_thumb_weigh(th_translator *self, const th_location *at, bool writes) {
    if (self->assembler->is_dry) {
        th_candidate *candidate = candidate_for(self, at);
        candidate->weight += th_thumb_weight(self);
        candidate->is_written |= writes;
        self->region->own_globals |= at->kind == TH_AT_GLOBAL ? th_variable_bit(at->number) : 0;
    }
}

#if TH_KNOWS_FPU

void th_thumb_lean(th_translator *self, const th_location *at, th_leaning leaning) {
    for (uint32_t i = 0; self->assembler->is_dry && i < self->region->candidate_count; i++) {
        th_candidate *each = &self->candidates[i];
        if (th_is_at(&each->at, at)) { // a sum that wraps only makes for slower code
            each->leaning =
                (int32_t)((uint32_t)each->leaning + th_thumb_weight(self) * (uint32_t)leaning);
        }
    }
}

static bool wants_real_register(const th_candidate *candidate) {
    return candidate->at.kind == TH_AT_REAL ||
           ((candidate->at.kind & (TH_ANY_VARIABLE | TH_AT_SLOT)) != 0 && candidate->leaning > 0);
}

#else

#define wants_real_register(candidate) false

#endif

int th_thumb_home(const th_translator *self, const th_location *at) {
    if (at->kind == TH_AT_REGISTER) {
        return at->number;
    }
    for (int reg = TH_FIRST_HOME; self->region->homes >> reg != 0; reg++) {
        if (th_is_at(&self->region->registers[reg], at)) {
            return reg;
        }
    }
    return TH_NO_HOME;
}

static bool is_disturbed(const th_region *region, const th_location *at) {
    return at->kind == TH_AT_GLOBAL && (th_variable_bit(at->number) & region->callee_globals) != 0;
}

// The loads and stores that a register adds: on the way in and out, and around calls.
static uint32_t cost_of(const th_translator *self, const th_candidate *candidate, bool survives) {
    const th_region *region = self->region;
    uint32_t around_call = !survives;
    if (is_disturbed(region, &candidate->at)) {
        around_call = 1U + candidate->is_written;
    } else if (candidate->at.kind == TH_AT_GLOBAL && (!self->is_main || !survives)) {
        around_call += candidate->is_written;
    }
    bool is_loaded =
        (candidate->at.kind & (TH_ANY_FIXED | TH_AT_GLOBAL)) != 0 && !region->calls_itself;
    return around_call * region->call_weight + (is_loaded ? 1U + candidate->is_written : 0);
}

static th_registers free_among(const th_translator *self, th_registers registers) {
    return registers & ~self->region->homes & ~th_bit_of(self->region->frame_register);
}

static bool is_parameter(const th_translator *self, const th_location *at) {
    return at->kind == TH_AT_LOCAL && at->number < (int32_t)self->body->parameters;
}

// The registers that it may have, and of those, any that callees leave alone. Thumb-1 cannot save
// a high register around a call.
static th_registers choices_for(const th_translator *self, const th_candidate *candidate) {
    const th_region *region = self->region;
    const th_location *at = &candidate->at;
    th_registers free = free_among(self, th_is_thumb2(self) ? THUMB2_HOMES : THUMB1_LOW_HOMES);
    if (!th_is_thumb2(self) && is_parameter(self, at)) {
        free &= ~th_bit_of(TH_THUMB1_STACK); // the caller passes the stack in it
    }
    if (wants_real_register(candidate)) {
        free = free_among(self, th_real_registers(TH_REAL_TEMPORARIES, TH_REAL_REGISTERS));
    } else if (free == 0 && (at->kind & (TH_ANY_VARIABLE | TH_AT_SLOT)) != 0 &&
               !region->calls_itself) {
        return free_among(self, THUMB1_HIGH_HOMES) & ~region->callee_clobbers;
    }
    return (free & ~region->callee_clobbers) != 0 ? free & ~region->callee_clobbers : free;
}

// Gives it the lowest of its choices, so that callers find the rest free. Returns the accesses to
// globals that this saves.
static uint32_t try_to_place(th_translator *self, const th_candidate *candidate) {
    th_region *region = self->region;
    th_registers choices = choices_for(self, candidate);
    th_registers bit = choices & (0 - choices);
    bool survives = (bit & region->callee_clobbers) == 0;
    uint32_t cost = cost_of(self, candidate, survives);
    if (bit == 0 || candidate->weight <= cost || th_thumb_home(self, &candidate->at) >= 0) {
        return 0;
    }
    region->registers[th_lowest_register(bit)] = candidate->at;
    region->homes |= bit;
    if (candidate->at.kind != TH_AT_GLOBAL) {
        return 0;
    }
    region->written |= candidate->is_written ? bit : 0;
    if (self->is_main && survives && !is_disturbed(region, &candidate->at)) {
        region->kept |= bit;
    }
    return candidate->weight - cost;
}

static bool is_last_free(const th_translator *self) {
    th_registers free = free_among(self, THUMB2_HOMES);
    return th_is_thumb2(self) && (free & (free - 1)) == 0;
}

// The heaviest come first.
static void sort_candidates(th_translator *self) {
    th_candidate *candidates = self->candidates;
    for (uint32_t next = 1; next < self->region->candidate_count; next++) {
        th_candidate moved = candidates[next];
        uint32_t place = next;
        for (; place > 0 && candidates[place - 1].weight < moved.weight; place--) {
            candidates[place] = candidates[place - 1];
        }
        candidates[place] = moved;
    }
}

// The globals' address weighs as much as those that stay in memory, so it is decided last.
static void place_all(th_translator *self, unsigned frame_register) {
    th_region *region = self->region;
    region->frame_register = (uint8_t)frame_register;
    region->homes = region->written = region->kept = 0;
    memset(region->registers, 0, sizeof region->registers);
    const th_candidate *end = self->candidates + region->candidate_count;
    th_candidate base = {.at = {TH_AT_CONSTANT, (int32_t)self->job->variables_address}};
    for (const th_candidate *each = self->candidates; each != end; each++) {
        base.weight += each->at.kind == TH_AT_GLOBAL ? each->weight : 0;
    }
    for (const th_candidate *each = self->candidates; each != end; each++) {
        // In a register, a global saves its address as well as its access.
        uint32_t gain = each->weight << (each->at.kind == TH_AT_GLOBAL);
        if (wants_real_register(each) || !is_last_free(self) || gain >= base.weight) {
            base.weight -= try_to_place(self, each);
        }
    }
    // Each return from a call of itself writes the globals back.
    base.weight += region->calls_itself && region->written != 0;
    try_to_place(self, &base);
}

// About how many instructions Thumb-1 spends on reaching what has no low register.
static uint32_t cost_of_misses(const th_translator *self) {
    bool is_parked = self->region->frame_register == THUMB1_PARKED_STACK;
    uint32_t cost = is_parked ? 2 : 0;
    for (uint32_t i = 0; i < self->region->candidate_count; i++) {
        const th_candidate *each = &self->candidates[i];
        int home = th_thumb_home(self, &each->at);
        bool needs_address = each->at.kind == TH_AT_GLOBAL ||
                             (is_parked && (each->at.kind & TH_ANY_FRAME_WORD) != 0);
        if (!th_thumb_is_usable(self, home)) {
            cost += each->weight << (home < 0 && needs_address);
        }
    }
    return cost;
}

// Thumb-1 is short of low registers. A region that makes no call can park the stack's address in a
// high one, and have r7 for a variable. Each use of its frame then takes one more instruction.
void th_thumb_allocate(th_translator *self) {
    const th_region *region = self->region;
    sort_candidates(self);
    place_all(self, th_stack_register(self));
    if (th_is_thumb2(self) || region->calls || region->callee_clobbers != 0) {
        return;
    }
    uint32_t cost = cost_of_misses(self);
    if (cost != 0) {
        place_all(self, THUMB1_PARKED_STACK);
        if (cost_of_misses(self) >= cost) {
            place_all(self, TH_THUMB1_STACK);
        }
    }
}

th_registers th_thumb_homes_of(const th_translator *self, unsigned kinds) {
    th_registers registers = 0;
    for (int reg = TH_FIRST_HOME; self->region->homes >> reg != 0; reg++) {
        registers |= (th_registers)(((unsigned)self->region->registers[reg].kind & kinds) != 0)
                     << reg;
    }
    return registers;
}

th_registers th_thumb_homes_of_globals(const th_translator *self, uint32_t globals) {
    th_registers registers = 0;
    for (int reg = TH_FIRST_HOME; self->region->homes >> reg != 0; reg++) {
        const th_location *at = &self->region->registers[reg];
        registers |=
            (th_registers)(at->kind == TH_AT_GLOBAL && (th_variable_bit(at->number) & globals))
            << reg;
    }
    return registers;
}
