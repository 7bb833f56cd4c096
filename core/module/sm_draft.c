// A declaration that has more to say than a count has a negative operand: the complement of where
// that lies among the literals.
#include <string.h>

#include "module/sm.h"

typedef struct {
    uint32_t count;
    uint32_t size;
    uint8_t bytes[];
} details;

static details *details_of(const th_draft *draft, int32_t operand) {
    return (details *)(th_draft_literals(draft) + ~operand);
}

// Those of the last instruction end the literals, and so can grow. Null if there is no room.
static details *last_details(th_draft *draft, size_t size) {
    th_buffer *literals = &draft->parts[TH_DRAFT_LITERALS];
    int32_t last = th_draft_count(draft) - 1;
    th_instruction instruction = th_draft_instructions(draft)[last];
    int32_t operand = th_operand_of(instruction);
    size_t words = th_buffer_size(literals) / sizeof(int32_t);
    size_t first = operand < 0 ? (size_t)~operand : words;
    size_t end = first + (sizeof(details) + size + 3) / sizeof(int32_t);
    draft->overflowed |= first > TH_OPERAND_MAX;
    if (end > words && !draft->overflowed) {
        void *added = th_draft_grow(draft, literals, (end - words) * sizeof(int32_t));
        if (added != NULL) {
            memset(added, 0, (end - words) * sizeof(int32_t));
        }
    }
    if (draft->overflowed) {
        return NULL;
    }
    details *found = details_of(draft, ~(int32_t)first);
    if (operand >= 0) {
        found->count = (uint32_t)operand;
        th_draft_instructions(draft)[last] =
            th_instruction_of(th_opcode_of(instruction), ~(int32_t)first);
    }
    found->size = size > found->size ? (uint32_t)size : found->size;
    return found;
}

void th_sm_emit_function(th_draft *draft, th_signature signature) {
    th_draft_emit(draft, TH_OP_FUNCTION, (int32_t)signature.count);
    details *added = draft->overflowed ? NULL : last_details(draft, signature.count + 1);
    for (uint32_t i = 0; added != NULL && i <= signature.count; i++) {
        added->bytes[i] = i < signature.count ? th_type_in(signature, i) : signature.result;
    }
}

const char *th_sm_set_item(th_draft *draft, uint32_t index, int32_t value) {
    int32_t last = th_draft_count(draft) - 1;
    if (draft->overflowed) {
        return NULL;
    }
    th_opcode opcode = th_opcode_of(th_draft_instructions(draft)[last]);
    if (index >= th_sm_declaration_at(draft, last).count) {
        return "the data passes the end of what is reserved";
    }
    uint32_t shift = th_item_shift(th_sm_kind_declared_by(opcode));
    if (shift == 0 && (uint32_t)value > UINT8_MAX) {
        return "a byte must be from 0 to 255";
    }
    details *found = last_details(draft, ((size_t)index + 1) << shift);
    for (uint32_t i = 0; found != NULL && i < 1U << shift; i++) {
        found->bytes[(index << shift) + i] = (uint8_t)((uint32_t)value >> 8 * i);
    }
    return NULL;
}

th_sm_declaration th_sm_declaration_at(const th_draft *draft, int32_t index) {
    int32_t operand = th_operand_of(th_draft_instructions(draft)[index]);
    if (operand >= 0) {
        return (th_sm_declaration){(uint32_t)operand, 0, NULL};
    }
    const details *found = details_of(draft, operand);
    return (th_sm_declaration){found->count, found->size, found->bytes};
}

uint32_t th_sm_size_in_use(const uint8_t *bytes, uint32_t size, uint32_t kind) {
    while ((kind & TH_ARRAY_IS_STRING) == 0 && size != 0 && bytes[size - 1] == 0) {
        size--;
    }
    return size;
}
