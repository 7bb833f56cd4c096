// A function's name as an argument: the handler of an event. Its value is the function's row.
#include "lang/actions.h"

#if TH_FULL_PROG && TH_HAS_PROG_TABLES

bool th_load_handler(th_compiler *self, const th_expression *name) {
    th_type wanted = th_wanted_as_argument(self, th_top(self) - 1);
    if (!th_is_handler(wanted)) {
        return false;
    }
    if (name->kind != TH_SYMBOL_FUNCTION) {
        th_refuse_name(self, name, "is a built-in, and a handler is a function of your own");
    } else if (!th_can_handle(self->builder->module, (uint32_t)name->value, wanted)) {
        th_refuse_name(self, name,
                       wanted == TH_HANDLER
                           ? "has a parameter, and this handler takes none"
                           : "must take one integer or nothing, to be this handler");
    }
    th_pop(self);
    th_put(self, TH_OP_LOAD_INT, name->value);
    self->value_type = wanted;
    th_tell(self, (th_event){.kind = TH_EVENT_HANDLER,
                             .type = TH_INTEGER,
                             .symbol = th_symbol_of(self, name)});
    return true;
}

void th_check_handler_argument(th_compiler *self, const th_expression *call) {
    if (!th_is_handler(self->value_type)) {
        th_refuse_name(self, call, "needs a function's name, without ( ), as argument ");
        th_error_add(self->error, "%d", (int)call->arguments);
    }
}

#endif
