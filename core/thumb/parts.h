// The parts of the back end. Each file calls only those that are listed before it.
#ifndef TH_THUMB_PARTS_H
#define TH_THUMB_PARTS_H

#include "thumb/state.h"

// reading.c

static inline th_opcode th_thumb_opcode(const th_translator *self, int32_t index) {
    return th_opcode_of(self->source.instructions[index]);
}

static inline int32_t th_thumb_operand(const th_translator *self, int32_t index) {
    return th_operand_of(self->source.instructions[index]);
}

// Of the expression stack, before the instruction.
static inline uint32_t th_thumb_depth_at(const th_translator *self, int32_t index) {
    return self->source.flow[index].depth;
}

static inline bool th_thumb_starts_loop(const th_translator *self, int32_t index) {
    return self->source.flow[index].starts_loop;
}

// Whether it is the last jump back to a loop's start.
static inline bool th_thumb_ends_loop(const th_translator *self, int32_t index) {
    return self->source.labels[index].ends_loop;
}

static inline bool th_thumb_is_label(const th_translator *self, int32_t index) {
    return self->source.labels[index].is_awaited || th_thumb_starts_loop(self, index);
}

// A jump's target, or -1.
static inline int32_t th_thumb_target(const th_translator *self, int32_t index) {
    return th_facts_of[th_thumb_opcode(self, index)].operand == TH_OPERAND_TARGET
               ? th_thumb_operand(self, index)
               : -1;
}

static inline th_callee *th_thumb_callee(const th_translator *self, int32_t function) {
    return &self->job->callees[function];
}

static inline th_callee *th_thumb_own_record(const th_translator *self) {
    return &self->job->callees[self->body->number];
}

void th_thumb_mark_loops(th_translator *self);

// Where a jump to the target goes on, if it meets gotos that lead forward.
int32_t th_thumb_past_gotos(const th_translator *self, int32_t target);

// The opcode that many instructions on, or TH_OP_COUNT if a jump leads there.
th_opcode th_thumb_peek(const th_translator *self, int32_t ahead);

// Whether it is the first local of an array parameter, which never changes.
static inline bool th_thumb_is_length(const th_translator *self, const th_location *variable) {
    return variable->kind == TH_AT_LOCAL && variable->number < (int32_t)self->body->parameters &&
           self->parameter_types[variable->number] == TH_LENGTH;
}

// Whether the instructions at hand are those of a function that an inlined one calls.
static inline bool th_thumb_is_nested(const th_translator *self) {
    return th_has_fpu(self) && self->is_inlining &&
           self->inlining->caller.instructions != self->body->instructions;
}

// What a local of the instructions at hand stands for.
static inline th_location th_thumb_local(const th_translator *self, int32_t local) {
    return self->is_inlining ? self->inlining->locals[local] : (th_location){TH_AT_LOCAL, local};
}

// The variable that a load, a store, a `read` or a step names.
th_location th_thumb_variable_of(const th_translator *self, int32_t index);
int32_t th_thumb_constant_of(const th_translator *self, int32_t index);
unsigned th_thumb_pops(const th_translator *self, int32_t index);

static inline bool th_thumb_returns_real(const th_translator *self, uint32_t function) {
    return th_has_fpu(self) && th_signature_of(self->job->module, function).result == TH_REAL;
}

// Whether two spans of the inner loop make the same value.
bool th_thumb_is_same_span(const th_translator *self, const th_span *span, const th_span *other);

// real_flow.c, which is for an FPU alone

// Whether the instruction calls the standard `sqrt`.
bool th_thumb_is_sqrt(const th_translator *self, int32_t index);

// Whether it is that, or an operator that the FPU does. Of the powers, it does the square.
bool th_thumb_is_for_fpu(const th_translator *self, int32_t index);

// The instruction that pops what this one pushes, or -1 if that is far off or past a jump.
int32_t th_thumb_taker_of(const th_translator *self, int32_t index);

// Whether the FPU takes that value as a real. One NaN is then as good as another.
bool th_thumb_feeds_fpu(const th_translator *self, int32_t index);

// The same, or a function takes it as one.
bool th_thumb_is_taken_as_real(const th_translator *self, int32_t index);
bool th_thumb_gives_real(const th_translator *self, int32_t index);

// A guess, from these instructions, about the variable that `load` names.
bool th_thumb_holds_reals(const th_translator *self, th_instruction load, int32_t first,
                          int32_t last);

// The store of the expression whose leftmost part the instruction at hand makes. -1 if there is
// none, or if on the way there something can fail or reads the variable.
int32_t th_thumb_final_store(const th_translator *self);

// facts.c

th_range th_thumb_range_of(const th_translator *self, const th_location *variable);
void th_thumb_learn(th_translator *self, const th_location *variable, const th_range *range);

// The range of a length that only the run knows. It is at least as long as any value under it.
th_range th_thumb_length_named(const th_translator *self, int32_t name, int32_t most);
void th_thumb_learn_length(th_translator *self, const th_range *under);

void th_thumb_forget_globals(th_translator *self, uint32_t globals);

// Drops what is known by the lengths of strings, but of those that an open loop leaves alone.
void th_thumb_forget_strings(th_translator *self);

// Keeps only what holds wherever paths meet.
void th_thumb_forget(th_translator *self);

// arrays.c

// The array that the instruction names.
void th_thumb_locate(const th_translator *self, int32_t index, th_array_place *place);

// The set of strings that an array operand may be.
uint32_t th_thumb_strings_of(const th_translator *self, int32_t array);

// Whether the length of that name may be one that these change.
bool th_thumb_changes_length(const th_translator *self, const th_writes *writes, int32_t length);

// summaries.c

void th_thumb_summarise(th_translator *self);

// Adds what the instruction changes, or what its callee can.
void th_thumb_note_writes(const th_translator *self, int32_t index, th_writes *writes);

// Whether the first value, 0, of a local of the function at hand can be read.
bool th_thumb_needs_zero(const th_translator *self, int32_t local);

// allocate.c

uint32_t th_thumb_weight(const th_translator *self);
void th_thumb_weigh(th_translator *self, const th_location *at, bool writes);

// Says which kind of register a use that has been weighed wants. A copy is as quick in either. A
// real's use outweighs that of the core's register through which it may have come.
typedef enum { TH_AS_INTEGER = -1, TH_AS_REAL = 3 } th_leaning;
#if TH_KNOWS_FPU
void th_thumb_lean(th_translator *self, const th_location *at, th_leaning leaning);
#else
#define th_thumb_lean(self, at, leaning) ((void)0)
#endif

void th_thumb_allocate(th_translator *self);
int th_thumb_home(const th_translator *self, const th_location *at);

// A bit for each register that holds a location of one of these kinds.
th_registers th_thumb_homes_of(const th_translator *self, unsigned kinds);

// ... that holds one of these globals.
th_registers th_thumb_homes_of_globals(const th_translator *self, uint32_t globals);

// emit.c

void th_thumb_emit(th_translator *self, th_encoding encoding);
void th_thumb_move(th_translator *self, unsigned rd, unsigned rm);

// Emits an instruction that gives rd a value. The next may take it in if it is offered.
void th_thumb_emit_result(th_translator *self, th_encoding encoding, unsigned rd);
void th_thumb_offer(th_translator *self, th_thumb_operation operation, unsigned rn, unsigned right);

// rd := rn op constant, in one instruction. False, and nothing emitted, if there is none.
bool th_thumb_try_immediate(th_translator *self, th_thumb_operation operation, unsigned rd,
                            unsigned rn, uint32_t constant);

// rd := the address of the run's th_native_state
void th_thumb_load_state(th_translator *self, unsigned rd);

void th_thumb_jump(th_translator *self, th_condition condition, int32_t target);
void th_thumb_go_to_routine(th_translator *self, unsigned routine, bool links);

// An exit leaves the run, at the instruction at hand.
void th_thumb_exit(th_translator *self, th_condition condition, th_exit_cause cause);

// Marks a place where the run can be suspended. r0 to r2 and the flags must hold nothing there.
void th_thumb_allow_break(th_translator *self);

// memory.c

// Copies a value into a usable register, or from a register into any. Takes no other register.
void th_thumb_load(th_translator *self, unsigned rd, const th_location *from);

// The same into one of the FPU's. False, and nothing emitted, if it has to pass through the core's.
bool th_thumb_try_load_real(th_translator *self, unsigned sd, const th_location *from);

// From memory, whatever register the value has.
void th_thumb_fetch(th_translator *self, unsigned rd, const th_location *from);

// The instruction that loads or stores a word in memory, if it needs no other before it. Otherwise
// 0; or, given a scratch register, emits what it needs first.
th_encoding th_thumb_reach(th_translator *self, th_thumb_access access, unsigned rt,
                           const th_location *at, int scratch);

// Emits that instruction for one of the FPU's registers, if there is one.
bool th_thumb_try_access(th_translator *self, th_thumb_access access, unsigned st,
                         const th_location *at);

// For a register of either kind.
static inline th_encoding th_thumb_encode_access(const th_translator *self, th_thumb_access access,
                                                 unsigned rt, unsigned rn, uint32_t offset) {
    return th_is_real_register((int)rt)
               ? th_encode_real_access(access == TH_THUMB_LDR, rt, rn, (int32_t)offset)
               : th_encode_access(self->thumb2, access, rt, rn, offset);
}

// A register with this address reaches the global, at an offset that an instruction can hold.
uint32_t th_thumb_window_of(const th_translator *self, const th_location *global);

// Using a word is what makes the frame hold it, from the next pass on.
uint32_t th_thumb_frame_offset(th_translator *self, const th_location *at);

// Stores among the slots or the arguments. Changes no register, but for temporaries not in `busy`.
void th_thumb_store_near(th_translator *self, unsigned rt, uint32_t offset, th_registers busy);

// rd := base + offset. A far offset overwrites rd, or r2 if rd is the base.
void th_thumb_add_offset(th_translator *self, unsigned rd, unsigned base, int32_t offset);

// The bytes from the frame register up to the way back.
uint32_t th_thumb_frame_size(const th_translator *self);

// Where the locals start, which the arrays follow.
uint32_t th_thumb_locals_offset(const th_translator *self);

// operands.c

th_operand *th_thumb_push(th_translator *self, th_location_kind kind, int32_t number);
th_operand *th_thumb_push_register(th_translator *self, unsigned reg);
void th_thumb_push_constant(th_translator *self, int32_t value);

// Gives a new entry its range. One with a single value becomes a constant.
void th_thumb_bound(th_operand *entry, const th_range *range);

// The entry lasts until the next push.
th_operand *th_thumb_pop(th_translator *self);

// A bit for each register that the first `depth` entries own.
th_registers th_thumb_temporaries(const th_translator *self, uint32_t depth);

// A free register, held until the instruction ends. May move an entry to its slot.
unsigned th_thumb_take(th_translator *self);
unsigned th_thumb_take_real(th_translator *self);

// A register that may be overwritten: this one, if the instruction holds it.
unsigned th_thumb_own(th_translator *self, unsigned reg);

// A usable register with the value, which must not be overwritten unless it is a temporary.
unsigned th_thumb_use(th_translator *self, const th_location *at);
unsigned th_thumb_use_constant(th_translator *self, uint32_t value);

// Whether an entry stands for the variable's present value.
bool th_thumb_is_awaited(const th_translator *self, const th_location *variable);

// Where the instruction's result goes: any temporary that it holds and is not in `spared`, or
// straight to the variable that the next one stores it in.
unsigned th_thumb_destination(th_translator *self, unsigned preferred, th_registers spared);

// To memory, whatever register the variable has. May take a temporary.
void th_thumb_write(th_translator *self, unsigned rt, const th_location *to);
void th_thumb_assign(th_translator *self, const th_location *to, const th_location *from);

// Gives an entry a register of its own, of the kind that it has now, so that its variable can
// change.
void th_thumb_detach(th_translator *self, uint32_t position);

// Pops the top entry into it.
void th_thumb_store(th_translator *self, const th_location *variable);

// How many entries a counted loop has fixed.
uint32_t th_thumb_pinned(const th_translator *self);

// Moves an entry, or the first `depth`, to their slots, as a label expects them.
void th_thumb_settle(th_translator *self, uint32_t position);
void th_thumb_settle_all(th_translator *self, uint32_t depth);

// The same for a jump, but for an entry that the target only drops.
void th_thumb_settle_for(th_translator *self, int32_t target, uint32_t depth);

// real_operands.c: as their namesakes above, for the FPU's registers

int th_thumb_real_home(const th_translator *self, const th_location *at);
void th_thumb_load_real(th_translator *self, unsigned sd, const th_location *from);
unsigned th_thumb_use_real(th_translator *self, const th_location *at);

// The register of the variable that th_thumb_final_store finds, if the result can go there now.
int th_thumb_final_home(const th_translator *self);
unsigned th_thumb_real_destination(th_translator *self, th_registers spared);

// operations.c

// Sets the flags. Both operands may be in temporaries afterwards.
void th_thumb_compare(th_translator *self, unsigned rn, const th_location *right);

// These emit `rn op rm` or `rn op constant`, and return the result's register.
unsigned th_thumb_operate(th_translator *self, th_thumb_operation operation, unsigned rn,
                          unsigned rm);
unsigned th_thumb_operate_with(th_translator *self, th_thumb_operation operation, unsigned rn,
                               uint32_t constant);

bool th_thumb_commutes(th_thumb_operation operation);

// walks.c, which is for an FPU alone

// During the survey, for an item whose index needs no check. False if it gets no walker.
bool th_thumb_add_walk(th_translator *self, const th_span *span, int32_t item,
                       const th_array_place *array);
void th_thumb_plan_walks(th_translator *self);

// Pops the walker's index in the first turn.
void th_thumb_start_walker(th_translator *self, const th_walker *walker);

// False unless the instruction at hand is a walker's item, or starts the index of one.
bool th_thumb_try_walk(th_translator *self);
void th_thumb_move_walkers(th_translator *self);

// survey.c

// Fills in the th_inner_loop for the loop that starts here. False if it is not an innermost loop,
// is long, or has another way in.
bool th_thumb_survey_loop(th_translator *self);

// The hoisted span that starts at the instruction at hand, or null.
const th_hoisted *th_thumb_hoisted_here(const th_translator *self);

// Whether the index of the item at hand was checked before the loop.
bool th_thumb_is_guarded(th_translator *self, const th_range *index, const th_array_place *array);

// frames.c

void th_thumb_begin_main_region(th_translator *self);
void th_thumb_end_main_region(th_translator *self);

// Returns the place where other functions enter it.
uint32_t th_thumb_begin_function(th_translator *self);
void th_thumb_return(th_translator *self);

// Between those of `registers` that hold globals, and memory.
void th_thumb_store_globals(th_translator *self, th_registers registers);
void th_thumb_load_globals(th_translator *self, th_registers registers);

// select_calls.c

void th_thumb_select_call(th_translator *self);

// Calls C that cannot fail, with the top `count` entries. Its result is in r0, or in r1.
void th_thumb_call_routine(th_translator *self, unsigned routine, unsigned count, unsigned result);

// Has C do the instruction at hand, on the top slots.
void th_thumb_select_service(th_translator *self);

// select_jumps.c

void th_thumb_select_goto(th_translator *self);
void th_thumb_select_switch(th_translator *self);

// A comparison, `not`, `bool` or conditional jump, with all that only tests its result.
void th_thumb_select_test(th_translator *self);

// select_division.c

// Pops the operands, and returns the result's register.
unsigned th_thumb_select_division(th_translator *self, th_opcode opcode);

// select_reals.c

// An instruction that th_thumb_is_for_fpu accepts.
void th_thumb_select_real(th_translator *self, th_opcode opcode);

// select_operators.c

void th_thumb_select_operator(th_translator *self, th_opcode opcode);

// select_arrays.c

// Compares unless it is known that the value is from 0 to the length less a margin, of 0 or 1.
// Gives the condition under which it is not, or TH_NEVER.
th_condition th_thumb_test_length(th_translator *self, const th_operand *value,
                                  const th_array_place *array, int32_t margin);

// Any instruction that names an array.
void th_thumb_select_array(th_translator *self, th_opcode opcode);

// select_loops.c

void th_thumb_enter_loop(th_translator *self);
void th_thumb_select_step(th_translator *self);

// If the goto at hand leads to its loop's step, takes that step in its place.
bool th_thumb_try_step(th_translator *self);

// inlining.c

// For the call at hand. If true, selection goes on at the function's first instruction.
bool th_thumb_try_inlining(th_translator *self);
void th_thumb_return_inlined(th_translator *self);

// Goes back to the caller, if the instruction at hand was the function's last.
void th_thumb_end_inlining(th_translator *self);

// select.c

void th_thumb_select(th_translator *self);

// inner_loops.c

void th_thumb_prepare_loop(th_translator *self);

// If the instruction at hand ended a loop that has guards, selection goes back for its second copy.
void th_thumb_end_inner_loop(th_translator *self);

// regions.c

// Translates the instructions up to `end`. Returns the place where they are entered.
uint32_t th_thumb_translate_region(th_translator *self, int32_t start, int32_t end);

// Where the main block's region that starts here ends.
int32_t th_thumb_end_of_main_region(const th_translator *self, int32_t start);

#endif
