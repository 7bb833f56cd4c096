// Calls. The caller saves what the callee is known to change, and puts each argument straight into
// the register that the callee keeps it in. The result comes back in r0, or with an FPU
// that of a real function in s0.
#include "thumb/parts.h"

enum {
    SCRATCH = 2,
    C_CLOBBERS = 0x100F,                      // r0 to r3, and r12
    C_REAL_CLOBBERS = 16,                     // s0 to s15
    ROUTINE_HOMES = 1 | 2 << TH_BITS_OF_HOME, // r0 and r1
    LONGEST_WAY_OUT = 24,
};

static uint32_t size_of_registers(th_registers registers) {
    uint32_t size = 0;
    for (; registers != 0; registers &= registers - 1) {
        size += 4;
    }
    return size;
}

static void raise_to(uint32_t *most, uint32_t size) {
    *most = size > *most ? size : *most;
}

static void move_stack(th_translator *self, int32_t bytes) {
    th_thumb_add_offset(self, th_stack_register(self), th_stack_register(self), bytes);
    self->pushed -= (uint32_t)bytes;
}

static th_registers reals_among(const th_translator *self, th_registers registers) {
    return th_has_fpu(self) ? registers & th_real_registers(0, TH_REAL_REGISTERS) : 0;
}

// One instruction moves registers that follow each other. The lowest lies lowest on the stack.
static void move_reals(th_translator *self, bool pops, th_registers registers) {
    int step = pops ? 1 : -1;
    unsigned count = 0;
    for (int reg = pops ? TH_S0 : TH_REGISTERS - 1; registers != 0; reg += step) {
        count += registers >> reg & 1;
        registers &= ~th_bit_of((unsigned)reg);
        if (count != 0 && (registers >> (reg + step) & 1) == 0) {
            unsigned first = pops ? (unsigned)reg + 1 - count : (unsigned)reg;
            th_thumb_emit(self,
                          th_encode_real_block(pops, !pops, th_stack_register(self), first, count));
            self->pushed -= (uint32_t)(step * 4 * (int)count);
            count = 0;
        }
    }
}

static void push_registers(th_translator *self, th_registers registers) {
    unsigned stack = th_stack_register(self);
    if (reals_among(self, registers) != 0) {
        move_reals(self, false, reals_among(self, registers));
        registers &= ~reals_among(self, registers);
    }
    if (th_is_thumb2(self) && registers != 0) {
        th_thumb_emit(self, th_encode_push(stack, (unsigned)registers));
        self->pushed += size_of_registers(registers);
        return;
    }
    move_stack(self, -(int32_t)size_of_registers(registers));
    for (uint32_t offset = 0; registers != 0; registers &= registers - 1, offset += 4) {
        th_thumb_emit(self, th_encode_access(self->thumb2, TH_THUMB_STR,
                                             th_lowest_register(registers), stack, offset));
    }
}

static void pop_registers(th_translator *self, th_registers registers) {
    th_registers reals = reals_among(self, registers);
    registers &= ~reals;
    if (registers != 0) {
        th_thumb_emit(self,
                      th_encode_pop(self->thumb2, th_stack_register(self), (unsigned)registers));
        self->pushed -= size_of_registers(registers);
    }
    if (reals != 0) {
        move_reals(self, true, reals);
    }
}

static void load_anywhere(th_translator *self, int rd, const th_location *from) {
    th_location scratch = {TH_AT_REGISTER, SCRATCH};
    if (th_is_real_register(rd)) {
        bool is_loaded = th_thumb_try_load_real(self, (unsigned)rd, from);
        if (!is_loaded) {
            th_thumb_load(self, SCRATCH, from);
            th_thumb_move(self, (unsigned)rd, SCRATCH);
        }
        th_thumb_lean(self, from, TH_AS_REAL);
        return;
    }
    if (!th_thumb_is_usable(self, rd) &&
        (from->kind == TH_AT_CONSTANT || th_thumb_home(self, from) < 0)) {
        th_thumb_fetch(self, SCRATCH, from);
        from = &scratch;
    }
    th_thumb_load(self, (unsigned)rd, from);
}

static int source_of(const th_translator *self, const th_operand *argument) {
    return argument->at.kind == TH_AT_NOTHING || argument->at.kind == TH_AT_CONSTANT
               ? TH_NO_HOME
               : th_thumb_home(self, &argument->at);
}

// Moves each argument whose register no other still has to be read from. If only cycles are left,
// opens one. Returns false when no argument in a register is left.
static bool move_some(th_translator *self, th_operand *arguments, uint32_t count, th_homes homes) {
    th_operand *waiting = NULL;
    for (uint32_t i = 0; i < count; i++) {
        int rd = th_home_of_parameter(homes, i);
        bool is_read = false;
        for (uint32_t other = 0; other < count; other++) {
            is_read |= other != i && source_of(self, &arguments[other]) == rd;
        }
        int source = source_of(self, &arguments[i]);
        if (source >= 0 && (!is_read || source == rd)) {
            th_thumb_load(self, (unsigned)rd, &arguments[i].at);
            arguments[i].at.kind = TH_AT_NOTHING;
            return true;
        }
        waiting = source >= 0 ? &arguments[i] : waiting;
    }
    if (waiting != NULL) {
        th_thumb_load(self, SCRATCH, &waiting->at);
        waiting->at = (th_location){TH_AT_REGISTER, SCRATCH};
    }
    return waiting != NULL;
}

static void pass_arguments(th_translator *self, uint32_t count, th_homes homes) {
    th_operand *arguments = &self->stack[self->depth];
    for (uint32_t i = 0; i < count; i++) {
        if (th_home_of_parameter(homes, i) < 0) {
            int rt = source_of(self, &arguments[i]);
            if (!th_thumb_is_usable(self, rt) && !th_is_real_register(rt)) {
                th_thumb_load(self, rt = SCRATCH, &arguments[i].at);
            }
            th_thumb_store_near(self, (unsigned)rt, 4 * i, TH_TEMPORARIES);
            arguments[i].at.kind = TH_AT_NOTHING;
        }
    }
    count = count < TH_REGISTER_PARAMETERS ? count : TH_REGISTER_PARAMETERS;
    while (move_some(self, arguments, count, homes)) {
    }
    self->avoids_homes = true;
    for (uint32_t i = 0; i < count; i++) {
        if (arguments[i].at.kind != TH_AT_NOTHING) {
            load_anywhere(self, th_home_of_parameter(homes, i), &arguments[i].at);
        }
    }
    self->avoids_homes = false;
}

static th_operand *owner_of(const th_translator *self, int32_t reg) {
    for (th_operand *each = self->stack; each != self->stack + self->depth; each++) {
        if (th_is_at(&each->at, &(th_location){TH_AT_REGISTER, reg})) {
            return each;
        }
    }
    return NULL;
}

static void evict(th_translator *self, int32_t reg) {
    const th_operand *owner = owner_of(self, reg);
    if (owner != NULL) {
        th_thumb_settle(self, (uint32_t)(owner - self->stack));
    }
}

// Pops the arguments, saves `registers` and the temporaries among `clobbers`, and passes the
// arguments. Returns the registers to restore: the value of `result` comes back in the next one.
static th_registers begin_call(th_translator *self, uint32_t count, th_homes homes,
                               th_registers clobbers, th_registers registers, int32_t result) {
    uint32_t memory = 0;
    for (uint32_t i = 0; i < count; i++) {
        memory = th_home_of_parameter(homes, i) < 0 ? 4 * (i + 1) : memory;
    }
    if (memory != 0) {
        evict(self, SCRATCH);
    }
    self->held = th_thumb_temporaries(self, self->depth); // the arguments too
    self->depth -= count;
    if (owner_of(self, result + 1) != NULL) {
        evict(self, result);
    }
    registers |= th_thumb_temporaries(self, self->depth) & clobbers;
    push_registers(self, registers);
    move_stack(self, -(int32_t)memory);
    raise_to(&self->calls_size, self->pushed);
    pass_arguments(self, count, homes);
    self->argument_bytes = memory;
    th_registers bit = th_bit_of((unsigned)result);
    if ((registers & bit) != 0) {
        owner_of(self, result)->at.number = result + 1;
        registers = (registers & ~bit) | bit << 1;
    }
    return registers;
}

static void end_call(th_translator *self, th_registers registers, int32_t result) {
    move_stack(self, (int32_t)self->argument_bytes);
    pop_registers(self, registers);
    th_thumb_push_register(self, (unsigned)result);
}

static void check_stack(th_translator *self) {
    if (!self->stack_is_checked) {
        th_thumb_compare(self, th_stack_register(self), &(th_location){TH_AT_LIMIT, 0});
        th_thumb_exit(self, TH_IF_LO, TH_EXIT_STACK_OVERFLOW);
        self->stack_is_checked = true;
    }
}

static th_registers bit_of_home(const th_translator *self, const th_location *at) {
    int home = th_thumb_home(self, at);
    return home >= 0 ? th_bit_of((unsigned)home) : 0;
}

static th_registers bit_of_local(const th_translator *self, uint32_t local) {
    return bit_of_home(self, &(th_location){TH_AT_LOCAL, (int32_t)local});
}

// Registers of the frame's words that nothing reads after the call at hand. Looks only along a
// short way out that has no choice in it.
static th_registers dead_homes(const th_translator *self, uint32_t argument_count) {
    th_registers dead = th_thumb_homes_of(self, TH_ANY_FRAME_WORD);
    for (uint32_t position = 0; position + argument_count < self->depth; position++) {
        // The call may yet move an entry from a temporary to its slot.
        const th_location *at = &self->stack[position].at;
        const th_location slot = {TH_AT_SLOT, (int32_t)position};
        dead &= ~bit_of_home(self, at->kind == TH_AT_REGISTER ? &slot : at);
    }
    int32_t index = self->index + 1;
    for (int step = 0; step < LONGEST_WAY_OUT && !self->is_main && self->loop_depth == 0; step++) {
        th_opcode opcode = th_thumb_opcode(self, index);
        int32_t target = th_thumb_target(self, index);
        if (th_is(opcode, TH_CLASS_EXIT)) {
            return dead;
        }
        if (opcode == TH_OP_SWITCH || (target >= 0 && (opcode != TH_OP_GOTO || target <= index))) {
            break;
        }
        int32_t operand = th_thumb_operand(self, index);
        if (opcode == TH_OP_LOAD_LOCAL) {
            dead &= ~bit_of_local(self, (uint32_t)operand);
        } else if (th_facts_of[opcode].operand == TH_OPERAND_ARRAY && th_is_passed(operand)) {
            dead &= ~bit_of_local(self, th_local_of_passed(operand)) &
                    ~bit_of_local(self, th_local_of_passed(operand) + 1);
        }
        index = target >= 0 ? target : index + 1;
    }
    return 0;
}

// The callee's frame is counted with the caller's, unless the stack was checked for it. Where it
// has no code yet, its record is read when the call is made.
static void go_to_function(th_translator *self, uint32_t function) {
    th_translation *job = self->job;
    const th_callee *callee = &job->callees[function];
    if (callee->stage == TH_TRANSLATED) {
        raise_to(&self->calls_size, self->pushed + callee->stack_size);
    } else if (!self->assembler->is_dry) {
        raise_to(&job->progress.most_pushed, self->pushed);
    }
    if (callee->stage != TH_TRANSLATED && function != self->body->number) {
        th_asm_constant(self->assembler, SCRATCH,
                        job->callees_address + function * (uint32_t)sizeof *callee);
        th_thumb_emit(self, th_encode_access(self->thumb2, TH_THUMB_LDR, SCRATCH, SCRATCH,
                                             offsetof(th_callee, entry)));
        th_thumb_emit(self, th_encode_jump_to(SCRATCH, true));
    } else {
        th_asm_call(self->assembler, callee->entry - 1 - job->output_address);
    }
}

// A function that calls itself finds its constants and globals where it left them.
void th_thumb_select_call(th_translator *self) {
    th_region *region = self->region;
    uint32_t function = (uint32_t)th_thumb_operand(self, self->index);
    uint32_t count = th_thumb_pops(self, self->index);
    const th_callee *callee = &self->job->callees[function];
    for (uint32_t position = 0; position + count < self->depth; position++) {
        const th_location *at = &self->stack[position].at;
        if (at->kind == TH_AT_GLOBAL && (th_variable_bit(at->number) & callee->globals) != 0) {
            th_thumb_detach(self, position);
        }
    }
    th_thumb_forget_globals(self, callee->written_globals);
    th_thumb_forget_strings(self);
    region->calls = true;
    th_registers reloaded = 0;
    th_registers saved = th_thumb_homes_of(self, TH_ANY_FRAME_WORD | TH_AT_ARRAY);
    if (callee->stage != TH_TRANSLATED) {
        check_stack(self);
    }
    if (function == self->body->number) {
        region->calls_itself = true;
    } else {
        region->call_weight += th_thumb_weight(self);
        region->callee_globals |= callee->globals;
        region->callee_clobbers |= callee->clobbers;
        th_thumb_store_globals(self, ~region->kept);
        reloaded = th_thumb_homes_of_globals(self, callee->globals);
        if (th_has_fpu(self)) { // it has so many registers that a callee seldom needs this one
            reloaded &= callee->clobbers | th_thumb_homes_of_globals(self, callee->written_globals);
        }
        saved = region->homes & callee->clobbers & ~reloaded;
    }
    saved &= ~dead_homes(self, count);
    int32_t result = th_thumb_returns_real(self, function) ? TH_S0 : 0;
    saved = begin_call(self, count, callee->homes, callee->clobbers, saved, result);
    go_to_function(self, function);
    end_call(self, saved, result);
    self->held = 0;
    th_thumb_load_globals(self, reloaded);
}

void th_thumb_call_routine(th_translator *self, unsigned routine, unsigned count, unsigned result) {
    th_registers clobbers = C_CLOBBERS | reals_among(self, th_real_registers(0, C_REAL_CLOBBERS));
    self->region->callee_clobbers |= clobbers;
    th_registers saved =
        begin_call(self, count, ROUTINE_HOMES, clobbers, self->region->homes & clobbers, 0);
    th_thumb_go_to_routine(self, routine, true);
    th_thumb_move(self, 0, result);
    end_call(self, saved, 0);
}

// Its three arguments leave only lr for the gate's address.
static void go_to_builtin(th_translator *self, th_opcode opcode) {
    const th_translation *job = self->job;
    th_assembler *assembler = self->assembler;
    uint32_t row = th_row_of_builtin(opcode, th_thumb_operand(self, self->index));
    unsigned gate = th_is_thumb2(self) ? TH_LR : SCRATCH;
    // reaches: routine_address
    th_asm_constant(assembler, gate, job->routine_address(TH_ROUTINE_BUILTIN));
    th_thumb_move(self, TH_LR, gate);
    th_asm_constant(assembler, 1, job->imports_address + 4 * row);
    th_asm_constant(assembler, 2, th_thumb_pops(self, self->index));
    th_thumb_emit(self, th_encode_jump_to(TH_LR, true));
    assembler->uses_lr = true;
    if (opcode == TH_OP_BUILTIN_LONG) {
        th_thumb_forget_strings(self);
    }
}

// The slots in the frame are the service's values, whatever registers stand for them.
void th_thumb_select_service(th_translator *self) {
    th_opcode opcode = th_thumb_opcode(self, self->index);
    uint32_t first = self->depth - th_thumb_pops(self, self->index);
    bool has_result = th_facts_of[opcode].pushes != 0 || opcode == TH_OP_READ;
    bool has_values = has_result || first != self->depth;
    for (int32_t reg = 0; reg < TH_FIRST_HOME; reg++) {
        const th_operand *owner = owner_of(self, reg);
        if (owner != NULL && owner < &self->stack[first]) {
            evict(self, reg);
        }
    }
    for (; self->depth > first; self->held = 0) {
        const th_location *value = &th_thumb_pop(self)->at;
        int home = th_has_fpu(self) ? th_thumb_home(self, value) : TH_NO_HOME;
        unsigned rt = th_is_real_register(home) ? (unsigned)home : th_thumb_use(self, value);
        th_location slot = {TH_AT_SLOT, (int32_t)self->depth};
        th_thumb_store_near(self, rt, th_thumb_frame_offset(self, &slot),
                            th_thumb_temporaries(self, self->depth));
    }
    th_location values = {TH_AT_SLOT, (int32_t)first};
    if (has_values) {
        th_thumb_add_offset(self, 0, self->region->frame_register,
                            (int32_t)th_thumb_frame_offset(self, &values));
    }
    if (th_is(opcode, TH_CLASS_BUILTIN)) {
        go_to_builtin(self, opcode);
    } else {
        th_asm_constant(self->assembler, 1, self->source.instructions[self->index]);
        th_thumb_go_to_routine(self, TH_ROUTINE_SERVE, true);
    }
    th_thumb_exit(self, TH_IF_NE, TH_EXIT_SERVICE);
    if (has_result && opcode != TH_OP_READ && th_thumb_peek(self, 1) == TH_OP_POP) {
        th_thumb_push_constant(self, 0);
    } else if (has_result) {
        th_thumb_emit(self, th_thumb_reach(self, TH_THUMB_LDR, 0, &values, 0));
        th_thumb_push_register(self, 0);
    }
}
