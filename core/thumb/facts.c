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

const th_range *th_thumb_range_of(const th_translator *self, const th_location *variable) {
    static const th_range anything = {INT32_MIN, INT32_MAX};
    const th_operand *fact = fact_about(self, variable);
    for (uint32_t i = 0; fact == NULL && i < self->counted_loops; i++) {
        fact = th_is_at(&self->loops[i].counter.at, variable) ? &self->loops[i].counter : NULL;
    }
    return fact != NULL ? &fact->range : &anything;
}

void th_thumb_learn(th_translator *self, const th_location *variable, const th_range *range) {
    th_operand *fact = fact_about(self, variable);
    bool is_variable = (variable->kind & TH_ANY_VARIABLE) != 0;
    if (fact == NULL && is_variable && (range->low != INT32_MIN || range->high != INT32_MAX)) {
        self->next_fact = (self->next_fact == 0 ? TH_MAX_FACTS : self->next_fact) - 1;
        fact = &self->facts[self->next_fact];
    }
    if (fact != NULL) {
        fact->at = *variable;
        fact->range = *range;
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

void th_thumb_forget(th_translator *self) {
    for (uint32_t i = 0; i < TH_MAX_FACTS; i++) {
        self->facts[i].at.kind = TH_AT_NOTHING;
    }
    self->stack_is_checked = false;
}
