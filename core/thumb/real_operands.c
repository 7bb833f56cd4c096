// The FPU's registers for the instruction at hand: its operands, and where its result goes.
#include "thumb/parts.h"

int th_thumb_real_home(const th_translator *self, const th_location *at) {
    int home = th_thumb_home(
        self, at->kind == TH_AT_CONSTANT ? &(th_location){TH_AT_REAL, at->number} : at);
    return th_is_real_register(home) ? home : TH_NO_HOME;
}

void th_thumb_load_real(th_translator *self, unsigned sd, const th_location *from) {
    th_location wanted = {from->kind == TH_AT_CONSTANT ? TH_AT_REAL : from->kind, from->number};
    if (wanted.kind == TH_AT_REAL) {
        th_thumb_weigh(self, &wanted, false);
    }
    if (!th_thumb_try_load_real(self, sd, from)) {
        th_registers held = self->held;
        th_thumb_move(self, sd, th_thumb_use(self, from));
        self->held = held;
    }
    th_thumb_lean(self, &wanted, TH_AS_REAL);
}

unsigned th_thumb_use_real(th_translator *self, const th_location *at) {
    int home = th_thumb_real_home(self, at);
    if (home >= 0) {
        return (unsigned)home;
    }
    unsigned sd = th_thumb_take_real(self);
    th_thumb_load_real(self, sd, at);
    self->held &= at->kind == TH_AT_REGISTER ? ~th_bit_of((unsigned)at->number) : TH_ALL_REGISTERS;
    return sd;
}

// An expression can be worked out in the register of the variable that it is stored in, from where
// nothing can fail or read that variable any more.
int th_thumb_final_home(const th_translator *self) {
    int32_t store = th_thumb_final_store(self);
    if (store < 0) {
        return TH_NO_HOME;
    }
    th_location variable = th_thumb_variable_of(self, store);
    return th_thumb_is_awaited(self, &variable) ? TH_NO_HOME : th_thumb_real_home(self, &variable);
}

unsigned th_thumb_real_destination(th_translator *self, th_registers spared) {
    int home = th_thumb_final_home(self);
    if (home >= 0 && (spared >> home & 1) == 0) {
        return (unsigned)home;
    }
    self->held &= spared;
    return th_thumb_take_real(self);
}
