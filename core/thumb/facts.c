// What a path has shown about variables since its last label.
#include "thumb/parts.h"

static th_operand *fact_about(const th_translator *self, const th_location *variable) {
    for (th_operand *fact = self->facts; fact != self->facts + TH_MAX_FACTS; fact++) {
        if (th_is_at(&fact->at, variable)) {
            return fact;
        }
    }
    return NULL;
}

th_range th_thumb_length_named(const th_translator *self, int32_t name, int32_t most) {
    const th_operand *fact = fact_about(self, &(th_location){TH_AT_LENGTH, name});
    bool is_known = fact != NULL && fact->range.length == name && fact->range.low <= most;
    return (th_range){is_known ? fact->range.low : 0, most, (int16_t)name, 0};
}

th_range th_thumb_range_of(const th_translator *self, const th_location *variable) {
    if (variable->kind == TH_AT_CONSTANT) {
        return (th_range){.low = variable->number, .high = variable->number};
    }
    const th_operand *fact = fact_about(self, variable);
    for (uint32_t i = 0; fact == NULL && i < self->counted_loops; i++) {
        fact = th_is_at(&self->loops[i].counter.at, variable) ? &self->loops[i].counter : NULL;
    }
    if (th_thumb_is_length(self, variable)) {
        return th_thumb_length_named(self, TH_FIRST_PASSED_ARRAY - variable->number,
                                     fact != NULL ? fact->range.high : TH_OPERAND_MAX);
    }
    return fact != NULL ? fact->range : (th_range){.low = INT32_MIN, .high = INT32_MAX};
}

void th_thumb_learn(th_translator *self, const th_location *variable, const th_range *range) {
    th_operand *fact = fact_about(self, variable);
    bool is_variable = (variable->kind & (TH_ANY_VARIABLE | TH_AT_LENGTH)) != 0;
    if (fact == NULL && is_variable && (range->low != INT32_MIN || range->high != INT32_MAX)) {
        self->next_fact = (self->next_fact == 0 ? TH_MAX_FACTS : self->next_fact) - 1;
        fact = &self->facts[self->next_fact];
    }
    if (fact != NULL) {
        fact->at = *variable;
        fact->range = *range;
    }
}

void th_thumb_learn_length(th_translator *self, const th_range *under) {
    th_range length = th_thumb_length_named(self, under->length, TH_OPERAND_MAX);
    if (under->low > length.low - under->margin && under->low <= TH_OPERAND_MAX) {
        length.low = under->low + under->margin;
        th_thumb_learn(self, &(th_location){TH_AT_LENGTH, under->length}, &length);
    }
}

void th_thumb_forget_globals(th_translator *self, uint32_t globals) {
    for (uint32_t i = 0; i < TH_MAX_FACTS; i++) {
        th_location *at = &self->facts[i].at;
        if (at->kind == TH_AT_GLOBAL && (th_variable_bit(at->number) & globals) != 0) {
            at->kind = TH_AT_NOTHING;
        }
    }
}

static void forget_string(const th_translator *self, th_range *range) {
    bool may_change = th_names_string(range->length);
    for (uint32_t i = 0; may_change && i < self->counted_loops; i++) {
        may_change = self->loops[i].counter.range.length != range->length;
    }
    if (may_change) {
        range->length = range->margin = 0;
    }
}

void th_thumb_forget_strings(th_translator *self) {
    for (uint32_t i = 0; i < TH_MAX_FACTS; i++) {
        forget_string(self, &self->facts[i].range);
    }
    for (uint32_t position = 0; position < self->depth; position++) {
        forget_string(self, &self->stack[position].range);
    }
}

void th_thumb_forget(th_translator *self) {
    for (uint32_t i = 0; i < TH_MAX_FACTS; i++) {
        self->facts[i].at.kind = TH_AT_NOTHING;
    }
    self->stack_is_checked = false;
}
