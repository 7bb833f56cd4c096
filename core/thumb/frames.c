// The ways into and out of a region: its registers, its frame, and its stop routine.
#include "thumb/parts.h"

// The register that holds an address for a series of globals, once one needs it.
typedef struct {
    int reg;
    uint32_t address;
} window;

static th_encoding reach_global(th_translator *self, th_thumb_access access, unsigned rt,
                                const th_location *global, window *base) {
    th_encoding direct = th_thumb_reach(self, access, rt, global, TH_NO_HOME);
    if (direct != 0) {
        return direct;
    }
    uint32_t address = th_thumb_window_of(self, global);
    if (th_is_real_register((int)rt)) { // whose instructions reach a quarter as far
        address += 4U * (uint32_t)global->number % 4096 / 1024 * 1024;
    }
    if (base->reg < 0 || base->address != address) {
        *base = (window){base->reg < 0 ? (int)th_thumb_take(self) : base->reg, address};
        th_asm_constant(self->assembler, (unsigned)base->reg, address);
    }
    uint32_t offset = self->job->variables_address + 4U * (uint32_t)global->number - address;
    return th_thumb_encode_access(self, access, rt, (unsigned)base->reg, offset);
}

// Thumb-1 moves the value of a high register through a low one.
static void transfer_globals(th_translator *self, th_thumb_access access, th_registers registers) {
    th_registers held = self->held;
    window base = {TH_NO_HOME, 0};
    int low = TH_NO_HOME;
    for (; registers != 0; registers &= registers - 1) {
        unsigned home = th_lowest_register(registers);
        unsigned rt = home;
        if (!th_thumb_is_usable(self, (int)home) && !th_is_real_register((int)home)) {
            low = low < 0 ? (int)th_thumb_take(self) : low;
            rt = (unsigned)low;
        }
        if (access == TH_THUMB_STR) {
            th_thumb_move(self, rt, home);
        }
        th_thumb_emit(self, reach_global(self, access, rt, &self->region->registers[home], &base));
        if (access == TH_THUMB_LDR) {
            th_thumb_move(self, home, rt);
        }
    }
    self->held = held;
}

void th_thumb_store_globals(th_translator *self, th_registers registers) {
    transfer_globals(self, TH_THUMB_STR, registers & self->region->written);
}

void th_thumb_load_globals(th_translator *self, th_registers registers) {
    transfer_globals(self, TH_THUMB_LDR, registers);
}

static void load_homes(th_translator *self, th_registers registers) {
    th_registers held = self->held;
    for (int reg = TH_FIRST_HOME; reg < TH_REGISTERS; reg++, self->held = held) {
        const th_location *at = &self->region->registers[reg];
        if ((registers >> reg & 1) == 0) {
            continue;
        }
        if (th_has_fpu(self) && at->kind == TH_AT_REAL) {
            th_asm_real_constant(self->assembler, (unsigned)reg, (uint32_t)at->number);
        } else if (!th_is_real_register(reg) ||
                   !th_thumb_try_access(self, TH_THUMB_LDR, (unsigned)reg, at)) {
            unsigned rd = th_thumb_is_usable(self, reg) ? (unsigned)reg : th_thumb_take(self);
            th_thumb_fetch(self, rd, at);
            th_thumb_move(self, (unsigned)reg, rd);
        }
    }
}

// Every exit comes here, to leave the globals in memory. r2 keeps the address of the exit's word,
// and no register above it changes. A function goes on to the second half of the main block's
// routine, whose registers no function has changed. Returns the place of that half.
static uint32_t put_stop_routine(th_translator *self) {
    th_assembler *assembler = self->assembler;
    assembler->stop = assembler->here;
    th_thumb_move(self, 2, TH_LR);
    self->held = 1U << 2 | (th_is_thumb2(self) ? 1U << TH_THUMB2_KEPT_LR : 0);
    self->avoids_homes = true;
    th_thumb_store_globals(self, ~self->region->kept);
    uint32_t second_half = assembler->here;
    th_thumb_store_globals(self, self->region->kept);
    self->avoids_homes = false;
    self->held = 0;
    if (self->is_main) {
        th_thumb_go_to_routine(self, TH_ROUTINE_LEAVE, false);
    } else {
        th_thumb_load_state(self, 0);
        th_thumb_emit(self, th_encode_access(self->thumb2, TH_THUMB_LDR, 0, 0, TH_STATE_MAIN_STOP));
        th_thumb_emit(self, th_encode_jump_to(0, false));
    }
    return second_half;
}

// Constants come first, as one may be the globals' address.
static void load_outer_homes(th_translator *self) {
    th_thumb_move(self, self->region->frame_register, th_stack_register(self));
    load_homes(self, th_thumb_homes_of(self, TH_ANY_FIXED));
    th_thumb_load_globals(self, th_thumb_homes_of(self, TH_AT_GLOBAL));
}

static void leave_outer_homes(th_translator *self) {
    th_thumb_store_globals(self, TH_ALL_REGISTERS);
    th_thumb_move(self, th_stack_register(self), self->region->frame_register);
}

void th_thumb_begin_main_region(th_translator *self) {
    th_assembler *assembler = self->assembler;
    uint32_t start = assembler->here;
    assembler->here += 2;
    uint32_t second_half = put_stop_routine(self);
    th_asm_write(assembler, start,
                 th_encode_branch(2, TH_ALWAYS, (int32_t)(assembler->here - start)));
    if (self->region->calls) {
        th_asm_constant(assembler, 0, self->job->output_address + second_half + 1);
        th_thumb_load_state(self, 1);
        th_thumb_emit(self, th_encode_access(self->thumb2, TH_THUMB_STR, 0, 1, TH_STATE_MAIN_STOP));
    }
    load_outer_homes(self);
}

void th_thumb_end_main_region(th_translator *self) {
    self->held = 0;
    leave_outer_homes(self);
}

// Each array is checked on its own, so that the error names the first that does not fit. Selection
// then starts after their instructions.
static void check_arrays(th_translator *self) {
    if (self->body->array_count == 0) {
        return;
    }
    th_thumb_move(self, 1, self->region->frame_register);
    th_thumb_load(self, 0, &(th_location){TH_AT_LIMIT, 0});
    th_thumb_emit(self, th_encode_registers(self->thumb2, TH_THUMB_SUB, 1, 1, 0));
    for (; self->index < (int32_t)self->body->array_count; self->index++) {
        const th_array_row *array = &self->job->module->arrays[th_thumb_operand(self, self->index)];
        uint32_t size = th_array_offset(array) + th_array_bytes(array);
        self->held = 1U << 1;
        th_thumb_compare(self, 1, &(th_location){TH_AT_CONSTANT, (int32_t)size});
        th_thumb_exit(self, TH_IF_LT, TH_EXIT_STACK_OVERFLOW);
    }
    self->held = 0;
}

// The locals and arrays in the frame, which lie together.
static void clear_frame(th_translator *self) {
    uint32_t start = th_thumb_locals_offset(self);
    uint32_t size = th_thumb_frame_size(self) - start;
    if (size == 0) {
        return;
    }
    th_asm_constant(self->assembler, 0, 0);
    th_thumb_add_offset(self, 1, self->region->frame_register, (int32_t)start);
    th_asm_constant(self->assembler, 2, size);
    uint32_t loop = self->assembler->here;
    th_thumb_try_immediate(self, TH_THUMB_SUB, 2, 2, 4);
    th_thumb_emit(self, th_encode_indexed(self->thumb2, TH_THUMB_STR, 0, 1, 2, 0));
    th_asm_branch_back(self->assembler, TH_IF_NE, loop);
}

// Parameters that cannot be passed in their registers are loaded, and the other locals zeroed.
static void start_locals(th_translator *self, th_callee *callee) {
    static const th_location zero = {TH_AT_CONSTANT, 0};
    int32_t parameters = (int32_t)self->body->parameters;
    callee->homes = 0;
    for (int reg = TH_FIRST_HOME; reg < TH_REGISTERS; reg++) {
        const th_location *at = &self->region->registers[reg];
        if (at->kind != TH_AT_LOCAL) {
            continue;
        }
        if (at->number >= parameters) {
            if (th_thumb_needs_zero(self, at->number)) {
                th_thumb_assign(self, at, &zero);
            }
        } else if (at->number >= TH_REGISTER_PARAMETERS || callee->stage == TH_CALLED_AHEAD) {
            load_homes(self, th_bit_of((unsigned)reg));
        } else {
            callee->homes |= (th_homes)(reg + 1) << TH_BITS_OF_HOME * at->number;
        }
    }
}

// Thumb-1 cannot push lr onto this stack, and stores it from r0.
static void open_frame(th_translator *self) {
    unsigned base = self->region->frame_register;
    uint32_t size = th_thumb_frame_size(self);
    if (!self->region->frame.saves_lr) {
        th_thumb_add_offset(self, base, base, -(int32_t)size);
    } else if (th_is_thumb2(self)) {
        th_thumb_emit(self, th_encode_push(base, 1U << TH_LR));
        th_thumb_add_offset(self, base, base, -(int32_t)size);
    } else {
        th_thumb_add_offset(self, base, base, -(int32_t)size - 4);
        th_thumb_move(self, 0, TH_LR);
        th_thumb_store_near(self, 0, size, 0);
    }
}

// Until it is translated, its record is what its own calls need: the worst, and an inner entry, as
// they find its constants and globals in their registers.
uint32_t th_thumb_begin_function(th_translator *self) {
    th_callee *callee = th_thumb_own_record(self);
    if (self->region->can_stop) {
        put_stop_routine(self);
    }
    uint32_t outer_entry = self->assembler->here;
    load_outer_homes(self);
    callee->entry = self->job->output_address + self->assembler->here + 1;
    callee->globals = UINT32_MAX;
    callee->clobbers = TH_CLOBBERS_ALL;
    if (self->region->calls || self->job->counts_steps) {
        th_thumb_allow_break(self);
    }
    check_arrays(self);
    open_frame(self);
    clear_frame(self);
    start_locals(self, callee);
    load_homes(self, th_thumb_homes_of(self, TH_AT_ARRAY));
    return outer_entry;
}

void th_thumb_return(th_translator *self) {
    unsigned stack = th_stack_register(self);
    const th_location *result = &th_thumb_pop(self)->at;
    if (th_thumb_returns_real(self, self->body->number)) {
        th_thumb_load_real(self, TH_S0, result);
    } else {
        th_thumb_load(self, 0, result);
    }
    self->depth = 0;
    self->held = 1U << 0;
    leave_outer_homes(self);
    th_thumb_add_offset(self, stack, stack, (int32_t)th_thumb_frame_size(self));
    if (!self->region->frame.saves_lr) {
        th_thumb_emit(self, th_encode_jump_to(TH_LR, false));
    } else if (th_is_thumb2(self)) {
        th_thumb_emit(self, th_encode_pop(self->thumb2, stack, 1U << TH_PC));
    } else {
        th_thumb_emit(self, th_encode_pop(self->thumb2, stack, 1U << 1));
        th_thumb_emit(self, th_encode_jump_to(1, false));
    }
    self->reachable = false;
}
