// The type rules, as the one-pass compiler applies them. It knows the type of the value that it
// compiled last, and a waiting operator or call remembers that of its left operand.
#include <string.h>

#include "lang/actions.h"

#if TH_HAS_PROG_TABLES

static const char needs_integer[] = "needs an integer";

static void add_remedy(th_compiler *self, const char *role) {
    th_error_add(self->error, "%s, not a real: use trunc or round", role);
}

void th_refuse_real(th_compiler *self, unsigned token, th_place place) {
    if (token == TH_LANG_TOKEN_IF || token == TH_LANG_TOKEN_OR || token == TH_LANG_TOKEN_AND ||
        token == TH_LANG_TOKEN_NOT) {
        th_fail(self->error, TH_CONTEXT_ERROR, place, "a real is not a condition: compare it");
    } else {
        const char *text = th_lang_token_name(token);
        th_refuse_text(self, place, text, strlen(text), needs_integer);
        add_remedy(self, "");
    }
}

static void put_float(th_compiler *self, th_event_kind kind) {
    th_put(self, TH_OP_FLOAT, 0);
    th_tell(self, (th_event){.kind = kind, .type = TH_REAL});
}

void th_change_type(th_compiler *self, const th_expression *name, const char *role) {
    if (!th_check_number(self)) {
        return;
    }
    if (!th_has_real(self)) {
        put_float(self, TH_EVENT_CONVERSION);
    } else if (name == NULL) {
        th_refuse_real(self, TH_LANG_TOKEN_RETURN, th_reader_place(self->reader));
    } else {
        th_refuse_name(self, name, needs_integer);
        add_remedy(self, role);
    }
}

bool th_put_real_form(th_compiler *self, th_opcode opcode, th_type left_type) {
    th_opcode form = th_real_form(opcode);
    if (form == TH_OP_COUNT) {
        return false;
    }
    if (!th_has_real(self)) {
        put_float(self, TH_EVENT_CONVERSION);
    } else if (!th_is_real(left_type) && th_facts_of[form].pops == 2) {
        th_put(self, TH_OP_SWAP, 0);
        put_float(self, TH_EVENT_LEFT_CONVERSION);
        th_put(self, TH_OP_SWAP, 0);
    }
    th_put_operator(self, form);
    th_note_type(self, th_result_type(form));
    return true;
}

#endif
