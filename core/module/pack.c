// From a draft to a module's ops, in one pass. An instruction that a jump leads to, or that starts
// a line, starts an op. Once it is packed, its word in the draft holds where its op lies.
#include <string.h>

#include "module/builder.h"
#include "module/verify.h"

const char th_misplaced_function[] =
    "a function needs an empty stack before it, and a res after it";

enum {
    STARTS_OP = 0x80, // beside an opcode, which then matches no pattern
    SITE_BITS = 3,    // under an op's offset: where in it a jump waits for its target, or 0
    DEPTH_SIZE = 2,
};

_Static_assert((int)TH_OP_COUNT < (int)STARTS_OP, "an opcode leaves its top bit free");

// These instructions have no form of their own name.
enum { TH_FORM_LOAD_WIDE = TH_FORM_LOAD_WORD, TH_FORM_RES_BYTES = TH_FORM_RES_ARRAY };
enum { TH_FORM_RES_STRING = TH_FORM_RES_ARRAY, TH_FORM_LOAD_REF = TH_FORM_LOAD_REF_ROW };
enum { TH_FORM_LENGTH = TH_FORM_LENGTH_ROW, TH_FORM_SLICE = TH_FORM_SLICE_ROW };
enum { TH_FORM_RES, TH_FORM_RES_CONST, TH_FORM_RES_CONST_BYTES, TH_FORM_FUNCTION };
enum { TH_FORM_FOR_UP = TH_FORM_FOR_UP_VAR - TH_LEAD_VAR };
enum { TH_FORM_FOR_DOWN = TH_FORM_FOR_DOWN_VAR - TH_LEAD_VAR };

#define PLAIN_FORM(opcode, ...) TH_FORM_##opcode,
static const uint8_t plain_forms[TH_OP_COUNT] = {TH_INSTRUCTIONS(PLAIN_FORM)};

typedef struct {
    th_builder *builder;
    th_draft *draft;
    th_draft_range *range;
    th_buffer *code;
    th_buffer *lines;
    th_code_end *state;
    size_t base;  // of the part in `code`
    size_t start; // of the range's ops in `code`
    int32_t index;
    int32_t too_deep;  // the first instruction that is, or -1
    int32_t table_end; // the instruction after the gotos of the last switch
} packer;

static uint8_t *put_number(uint8_t *to, uint32_t number, unsigned size) {
    for (; size > 0; size--, number >>= 8) {
        *to++ = (uint8_t)number;
    }
    return to;
}

static bool has_depths(const packer *self) {
    return TH_STACK_CODE && self->range->depths != SIZE_MAX;
}

static uint16_t *depth_awaited_at(const packer *self, int32_t index) {
    return (uint16_t *)(self->draft->parts[TH_DRAFT_LITERALS].start + self->range->depths) + index;
}

static void mark_starts(packer *self) {
    th_draft_range *range = self->range;
    th_instruction *words = th_draft_instructions(self->draft);
    for (int32_t index = range->first; index < range->end; index++) {
        if (th_facts_of[words[index] % STARTS_OP].operand == TH_OPERAND_TARGET &&
            (uint32_t)th_operand_of(words[index]) < (uint32_t)range->end) {
            words[th_operand_of(words[index])] |= STARTS_OP;
        }
    }
    size_t count = 0;
    const th_draft_line *lines = th_draft_lines(self->draft, &count);
    for (size_t each = range->first_line; each < count && lines[each].index < range->end; each++) {
        words[lines[each].index > range->first ? lines[each].index : range->first] |= STARTS_OP;
    }
}

// Makes sure of room at a buffer's end, and gives that.
static uint8_t *room_in(packer *self, th_buffer *buffer, size_t size) {
    if (!TH_ARENA_SLACK || size > (size_t)(buffer->limit - buffer->end)) {
        if (th_draft_grow(self->draft, buffer, size) == NULL) {
            return NULL;
        }
        buffer->end -= size;
    }
    return (uint8_t *)buffer->end;
}

static void note_line(packer *self) {
    th_code_end *state = self->state;
    size_t count = 0;
    const th_draft_line *lines = th_draft_lines(self->draft, &count);
    size_t *entry = &self->range->first_line;
    while (*entry + 1 < count && lines[*entry + 1].index <= self->index) {
        ++*entry;
    }
    uint32_t line =
        *entry < count && lines[*entry].index <= self->index ? lines[*entry].line : state->line;
    uint8_t *to = line != state->line ? room_in(self, self->lines, 2 * TH_LONGEST_VARINT) : NULL;
    if (to != NULL) {
        uint32_t offset = (uint32_t)(th_buffer_size(self->code) - self->base);
        self->lines->end = (char *)th_write_line_entry(to, state, offset, line);
    }
}

// Where only jumps lead, they set the depth.
static uint8_t *meet_jumps(packer *self, uint8_t *to) {
    th_code_end *state = self->state;
    int32_t awaited = *depth_awaited_at(self, self->index) - 1;
    if (awaited >= 0 && state->has_ended && awaited != state->depth) {
        *to++ = TH_FORM_DEPTH;
        *to++ = (uint8_t)(state->depth = awaited);
    }
    state->has_ended &= awaited < 0;
    return to;
}

// Steps over the instruction at hand.
static void follow(packer *self, th_opcode opcode, uint32_t pops) {
    th_code_end *state = self->state;
    state->depth += th_facts_of[opcode].pushes - (int32_t)pops;
    if (state->depth > state->deepest) {
        state->deepest = state->depth;
        self->too_deep =
            self->too_deep < 0 && state->depth > TH_MAX_DEPTH ? self->index : self->too_deep;
    }
    self->index++;
}

// TH_OP_COUNT or more if that instruction must start an op.
static unsigned peek(const packer *self, int32_t ahead) {
    int32_t index = self->index + ahead;
    return index < self->range->end ? th_draft_instructions(self->draft)[index] & 0xFFU : STARTS_OP;
}

// The form that does the instruction `ahead` with a lead, or 0. A comparison needs its jump.
static unsigned form_with_lead(const packer *self, unsigned opcode, int32_t ahead) {
    static const uint8_t tests[TH_OP_COUNT] = {
        [TH_OP_EQ] = TH_FORM_UNLESS_EQ, [TH_OP_NE] = TH_FORM_UNLESS_NE,
        [TH_OP_LT] = TH_FORM_UNLESS_LT, [TH_OP_GE] = TH_FORM_UNLESS_GE,
        [TH_OP_GT] = TH_FORM_UNLESS_GT, [TH_OP_LE] = TH_FORM_UNLESS_LE};
    if (!TH_DENSE_OPS || opcode >= TH_OP_COUNT) {
        return 0;
    }
    if (th_is((th_opcode)opcode, TH_CLASS_COMPARISON)) {
        return peek(self, ahead + 1) == TH_OP_JMP_FALSE ? tests[opcode] : 0;
    }
    unsigned form = plain_forms[opcode];
    return form >= TH_FORM_ADD && form < TH_FORM_UNLESS_EQ ? form : 0;
}

// For a constant, a load or a store.
static unsigned form_with_number(const packer *self, th_opcode opcode, uint32_t number) {
    static const uint8_t shorts[TH_OP_COUNT] = {[TH_OP_LOAD_INT] = TH_FORM_LOAD_INT_0,
                                                [TH_OP_LOAD_VAR] = TH_FORM_LOAD_VAR_0,
                                                [TH_OP_LOAD_LOCAL] = TH_FORM_LOAD_LOCAL_0,
                                                [TH_OP_STORE] = TH_FORM_STORE_0,
                                                [TH_OP_STORE_LOCAL] = TH_FORM_STORE_LOCAL_0};
    th_lead lead = opcode == TH_OP_LOAD_INT     ? TH_LEAD_INT
                   : opcode == TH_OP_LOAD_VAR   ? TH_LEAD_VAR
                   : opcode == TH_OP_LOAD_LOCAL ? TH_LEAD_LOCAL
                                                : TH_LEAD_NONE;
    if (lead != TH_LEAD_NONE) {
        unsigned next = peek(self, 1);
        unsigned fused = next % STARTS_OP == TH_OP_FOR_UP || next % STARTS_OP == TH_OP_FOR_DOWN
                             ? plain_forms[next % STARTS_OP]
                         : number <= UINT8_MAX ? form_with_lead(self, next, 1)
                                               : 0;
        if (fused != 0) {
            return fused + lead;
        }
    }
    if (TH_DENSE_OPS && number < TH_SHORT_NUMBERS) {
        return shorts[opcode] + number;
    }
    if (opcode == TH_OP_LOAD_INT && number > UINT8_MAX) {
        return TH_DENSE_OPS && number <= UINT16_MAX ? TH_FORM_LOAD_HALF : TH_FORM_LOAD_WORD;
    }
    return plain_forms[opcode];
}

static unsigned form_with_array(const packer *self, th_opcode opcode, uint32_t *number) {
    int32_t array = (int32_t)*number;
    uint32_t kind = th_kind_of_array(self->builder->module, array);
    unsigned form = plain_forms[opcode];
    if (!TH_FULL_PROG || (th_is(opcode, TH_CLASS_ITEM) && !th_is_passed(array) &&
                          kind <= (TH_ARRAY_OF_BYTES | TH_ARRAY_IS_LOCAL))) {
        return form + kind;
    }
    if (th_is(opcode, TH_CLASS_ITEM)) {
        form = opcode == TH_OP_LOAD_ITEM ? TH_FORM_LOAD_ITEM_ROW : TH_FORM_STORE_ITEM_ROW;
    }
    if (!th_is_passed(array)) {
        return form + TH_WAY_ROW;
    }
    *number = th_local_of_passed(array);
    return form + (kind == 0                   ? TH_WAY_PASSED
                   : kind == TH_ARRAY_OF_BYTES ? TH_WAY_PASSED_BYTES
                                               : TH_WAY_PASSED_STRING);
}

// Also turns the operand into the op's number.
static unsigned choose_form(const packer *self, th_opcode opcode, uint32_t *number) {
    switch (th_facts_of[opcode].operand) {
    case TH_OPERAND_NONE: {
        unsigned fused = form_with_lead(self, opcode, 0);
        return fused != 0 ? fused : plain_forms[opcode];
    }
    case TH_OPERAND_INTEGER:
    case TH_OPERAND_VARIABLE:
    case TH_OPERAND_LOCAL:
        return opcode == TH_OP_READ ? TH_FORM_READ : form_with_number(self, opcode, *number);
    case TH_OPERAND_LITERAL:
    case TH_OPERAND_REAL:
    case TH_OPERAND_TEXT:
        *number = (uint32_t)th_draft_literals(self->draft)[*number];
        return plain_forms[opcode];
    case TH_OPERAND_ARRAY:
        return form_with_array(self, opcode, number);
    default:
        if (TH_FULL_PROG && opcode == TH_OP_BUILTIN_LONG) {
            *number = th_row_of_builtin(opcode, (int32_t)*number);
        }
        return plain_forms[opcode];
    }
}

static uint8_t *put_distance(uint8_t *site, int32_t distance, bool as_far) {
    uint8_t *to = put_number(site, as_far ? 0 : (uint32_t)distance, TH_JUMP_SIZE);
    if (as_far) {
        *to++ = TH_FORM_FAR;
        to = put_number(to, (uint32_t)distance, sizeof distance);
    }
    return to;
}

static const uint8_t *op_of(const packer *self, int32_t index) {
    return index == self->range->end ? (const uint8_t *)self->code->end
                                     : (const uint8_t *)self->code->start + self->start +
                                           (th_draft_instructions(self->draft)[index] >> SITE_BITS);
}

// Turns an offset in the code into a th_packed_place, and back.
static int32_t flipped(ptrdiff_t number) {
    return (int32_t)(-2 - number);
}

// Whether that many instructions may take more bytes than a half can count.
static bool may_be_far(const packer *self, int32_t instructions) {
    size_t texts = has_depths(self) ? self->range->depths
                                    : th_buffer_size(&self->draft->parts[TH_DRAFT_LITERALS]);
    return (size_t)instructions * (TH_LONGEST_OP + DEPTH_SIZE) + texts > INT16_MAX;
}

// The gotos of a switch are all far, or all near. Those that lead out of the range are near.
static bool is_far(const packer *self, int32_t first, bool is_far_alone) {
    if (!TH_FULL_PROG || first >= self->table_end) {
        return is_far_alone;
    }
    return th_arena_size(self->draft->arena) > INT16_MAX &&
           may_be_far(self, self->range->end - self->range->first);
}

// For the op that starts with instruction `first`. A jump forward holds how many instructions
// ahead of that its target is, until the target is packed.
static uint8_t *put_jump(packer *self, uint8_t *site, int32_t first, th_instruction jump) {
    int32_t target = th_operand_of(jump);
    if (TH_EARLY_PACKING && target < 0) { // the last jump of a chain leads to itself
        const uint8_t *op =
            target == -1 ? op_of(self, first) : (uint8_t *)self->code->start + flipped(target);
        return put_distance(site, (int32_t)(op - site), false);
    }
    if (target <= first) {
        int32_t distance = (int32_t)(op_of(self, target) - site);
        return put_distance(site, distance, is_far(self, first, distance < INT16_MIN));
    }
    if (has_depths(self) && *depth_awaited_at(self, target) == 0) {
        int32_t depth = self->state->depth + th_has(th_opcode_of(jump), TH_KEEPS);
        *depth_awaited_at(self, target) = (uint16_t)(depth + 1);
    }
    th_draft_instructions(self->draft)[first] |= (uint32_t)(site - op_of(self, first));
    return put_distance(site, target - first,
                        is_far(self, first, may_be_far(self, target - first)));
}

static bool has_text(th_opcode opcode) {
    return TH_FULL_PROG ? th_facts_of[opcode].operand == TH_OPERAND_TEXT
                        : opcode == TH_OP_PRINT_TEXT;
}

// What follows an op's number, but for a jump. Only forms of TH_NUMBER_ANY have any such thing.
static uint8_t *put_rest(packer *self, uint8_t *to, th_instruction instruction, uint32_t number) {
    th_opcode opcode = th_opcode_of(instruction);
    int32_t operand = th_operand_of(instruction);
    if (has_text(opcode)) {
        memcpy(to, th_draft_literals(self->draft) + operand + 1, number);
        return to + number;
    }
    if (TH_FULL_PROG && opcode == TH_OP_BUILTIN_LONG) {
        *to++ = (uint8_t)operand;
    } else if (TH_FULL_PROG && opcode == TH_OP_SWITCH) {
        self->table_end = self->index + operand + 2;
    } else if (TH_FULL_PROG && opcode == TH_OP_CALL && self->builder->is_in_function) {
        th_builder *builder = self->builder;
        builder->module->needs.calls_forward |=
            &builder->module->functions[operand] > th_builder_open_row(builder);
    }
    return to;
}

static uint8_t *put_op(packer *self, uint8_t *to, th_instruction instruction) {
    th_instruction *words = th_draft_instructions(self->draft);
    int32_t first = self->index;
    uint32_t number = (uint32_t)th_operand_of(instruction);
    unsigned code = choose_form(self, th_opcode_of(instruction), &number);
    th_form form = th_form_of(code);
    unsigned size = th_number_sizes[form.number];
    if (form.number == TH_NUMBER_ANY && number > UINT8_MAX) {
        *to++ = TH_FORM_WIDE;
        size = sizeof number;
    }
    *to++ = (uint8_t)code;
    to = put_number(to, number, size);
    th_opcode opcode = th_opcode_of(instruction);
    uint32_t pops = th_facts_of[opcode].pops;
    if (!TH_FULL_PROG || form.number == TH_NUMBER_ANY) {
        to = put_rest(self, to, instruction, number);
        pops = th_pops_of(self->builder->module, opcode, th_operand_of(instruction));
    }
    follow(self, opcode, pops);
    int more = (form.lead != TH_LEAD_NONE) +
               (TH_DENSE_OPS && form.jumps && th_is(form.opcode, TH_CLASS_COMPARISON));
    for (; more > 0; more--) {
        instruction = words[self->index] & ~(th_instruction)STARTS_OP;
        words[self->index] = 0;
        opcode = th_opcode_of(instruction);
        follow(self, opcode, th_facts_of[opcode].pops);
    }
    if (TH_STACK_CODE) {
        self->state->has_ended = th_has(opcode, TH_ENDS);
    }
    return form.jumps ? put_jump(self, to, first, instruction) : to;
}

// False if the instruction at hand is a misplaced function, or if there is no room.
static bool pack_next(packer *self) {
    th_instruction instruction = th_draft_instructions(self->draft)[self->index];
    bool starts_op = !TH_DENSE_OPS || (instruction & STARTS_OP) != 0;
    instruction &= ~(th_instruction)STARTS_OP;
    th_opcode opcode = th_opcode_of(instruction);
    if (starts_op) {
        note_line(self);
    }
    size_t text = has_text(opcode) ? (size_t)th_draft_integer(self->draft, instruction) : 0;
    uint8_t *to = room_in(self, self->code, DEPTH_SIZE + TH_LONGEST_OP + text);
    if (to == NULL) {
        return false;
    }
    if (starts_op && has_depths(self)) {
        to = meet_jumps(self, to);
    }
    size_t offset = (size_t)((char *)to - self->code->start) - self->start;
    th_draft_instructions(self->draft)[self->index] = (th_instruction)offset << SITE_BITS;
    if (!TH_STACK_CODE || (opcode != TH_OP_RES && opcode != TH_OP_FUNCTION)) {
        to = put_op(self, to, instruction);
    } else if (opcode == TH_OP_RES || self->state->depth == 0) {
        self->index++;
    } else {
        return false;
    }
    self->code->end = (char *)to;
    return true;
}

static void aim_forward_jumps(const packer *self) {
    const th_instruction *words = th_draft_instructions(self->draft);
    for (int32_t index = self->range->first; index < self->range->end; index++) {
        if (words[index] % (1U << SITE_BITS) != 0) {
            uint8_t *site = (uint8_t *)op_of(self, index) + words[index] % (1U << SITE_BITS);
            bool was_far = th_half_at(site) == 0;
            int32_t ahead =
                was_far ? (int32_t)th_word_at(site + TH_JUMP_SIZE + 1) : th_half_at(site);
            put_distance(site, (int32_t)(op_of(self, index + ahead) - site), was_far);
        }
    }
}

th_status th_builder_pack_range(th_builder *builder, th_draft_range *range, th_error *error) {
    bool is_kept = builder->is_in_function;
    int code = is_kept ? TH_BUILT_KEPT_CODE : TH_BUILT_MAIN_CODE;
    th_draft *draft = &builder->draft;
    packer self = {.builder = builder,
                   .draft = draft,
                   .range = range,
                   .code = &builder->buffers[code],
                   .lines = &builder->buffers[is_kept ? TH_BUILT_KEPT_LINES : TH_BUILT_MAIN_LINES],
                   .state = is_kept ? &builder->kept : &builder->main,
                   .base = builder->base[code],
                   .start = th_buffer_size(&builder->buffers[code]),
                   .index = range->first,
                   .too_deep = -1};
    draft->overflowed |= th_draft_is_too_long(draft);
    if (!draft->overflowed && range->first != range->end) {
        if (TH_DENSE_OPS) {
            mark_starts(&self);
        }
        while (self.index < range->end && pack_next(&self)) {
        }
    }
    if (!draft->overflowed && self.too_deep < 0 && self.index == range->end) {
        aim_forward_jumps(&self);
        return TH_OK;
    }
    uint32_t line = th_draft_line_of(draft, self.too_deep >= 0 ? self.too_deep : self.index);
    if (self.too_deep >= 0) {
        return th_fail_at(error, TH_TOO_DEEP, line,
                          "the expression holds more than 255 values at once");
    }
    return draft->overflowed || !TH_STACK_CODE
               ? th_fail_draft_overflow(draft, error, (th_place){line, 0})
               : th_fail_at(error, TH_BAD_CODE, line, th_misplaced_function);
}

void th_builder_spend_draft(th_builder *builder) {
    th_draft *draft = &builder->draft;
    uint32_t line = draft->line;
    draft->spent += th_draft_count(draft);
    th_draft_truncate(draft, &(th_draft_mark){{0}});
    th_draft_set_line(draft, line);
}

th_status th_builder_pack(th_builder *builder, th_error *error) {
    th_draft_range all = {0, th_draft_count(&builder->draft), 0, SIZE_MAX};
    th_status status = th_builder_pack_range(builder, &all, error);
    th_builder_spend_draft(builder);
    return status;
}

static const th_buffer *open_code(const th_builder *builder) {
    return &builder->buffers[builder->is_in_function ? TH_BUILT_KEPT_CODE : TH_BUILT_MAIN_CODE];
}

th_packed_place th_builder_end(const th_builder *builder) {
    return flipped((ptrdiff_t)th_buffer_size(open_code(builder)));
}

th_packed_place th_builder_place_of(const th_builder *builder, th_packed_place start,
                                    int32_t index) {
    const th_instruction *words = th_draft_instructions(&builder->draft);
    if (index == th_draft_count(&builder->draft)) {
        return th_builder_end(builder);
    }
    while (index > 0 && words[index] == 0) { // it is a later part of an op
        index--;
    }
    return flipped(flipped(start) + (ptrdiff_t)(words[index] >> SITE_BITS));
}

void th_builder_land(th_builder *builder, th_packed_place chain) {
    const th_buffer *code = open_code(builder);
    uint8_t *end = (uint8_t *)code->end;
    uint8_t *next = (uint8_t *)code->start + flipped(chain);
    for (uint8_t *jump = NULL; jump != next;) {
        jump = next;
        th_op op;
        th_decode(jump, (size_t)(end - jump), &op);
        uint8_t *site = jump + op.size - TH_JUMP_SIZE;
        next = site + th_half_at(site);
        put_distance(site, (int32_t)(end - site), false);
    }
}
