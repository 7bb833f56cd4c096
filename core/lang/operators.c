// Operators wait among the pending entries until one that binds no tighter arrives.
#include "lang/actions.h"

#if TH_HAS_PROG_TABLES

enum {
    OR = 1,
    AND,
    NOT,
    COMPARISON,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    SHIFT,
    SUM,
    PRODUCT,
    SIGN,
    POWER,
    NO_INSTRUCTION = TH_OP_COUNT,
};

static const struct {
    uint8_t precedence;
    uint8_t opcode;
} infix[TH_LANG_TOKEN_COUNT] = {
    [TH_LANG_TOKEN_OR] = {OR, TH_OP_OR_ELSE},
    [TH_LANG_TOKEN_AND] = {AND, TH_OP_AND_THEN},
    [TH_LANG_TOKEN_EQUAL] = {COMPARISON, TH_OP_EQ},
    [TH_LANG_TOKEN_LESS_GREATER] = {COMPARISON, TH_OP_NE},
    [TH_LANG_TOKEN_LESS] = {COMPARISON, TH_OP_LT},
    [TH_LANG_TOKEN_LESS_EQUAL] = {COMPARISON, TH_OP_LE},
    [TH_LANG_TOKEN_GREATER] = {COMPARISON, TH_OP_GT},
    [TH_LANG_TOKEN_GREATER_EQUAL] = {COMPARISON, TH_OP_GE},
    [TH_LANG_TOKEN_BAR] = {BIT_OR, TH_OP_OR},
    [TH_LANG_TOKEN_XOR] = {BIT_XOR, TH_OP_XOR},
    [TH_LANG_TOKEN_AMPERSAND] = {BIT_AND, TH_OP_AND},
    [TH_LANG_TOKEN_LESS_LESS] = {SHIFT, TH_OP_SHL},
    [TH_LANG_TOKEN_GREATER_GREATER] = {SHIFT, TH_OP_SHR},
    [TH_LANG_TOKEN_GREATER_GREATER_GREATER] = {SHIFT, TH_OP_USHR},
    [TH_LANG_TOKEN_PLUS] = {SUM, TH_OP_ADD},
    [TH_LANG_TOKEN_MINUS] = {SUM, TH_OP_SUB},
    [TH_LANG_TOKEN_STAR] = {PRODUCT, TH_OP_MUL},
    [TH_LANG_TOKEN_SLASH] = {PRODUCT, TH_OP_DIV},
    [TH_LANG_TOKEN_PERCENT] = {PRODUCT, TH_OP_MOD},
    [TH_LANG_TOKEN_CARET] = {POWER, TH_OP_POW},
};

bool th_is_infix(unsigned token) {
    return infix[token].precedence != 0;
}

// Whether the last value is a number. If not, it is refused.
static bool check_operand(th_compiler *self, unsigned token, th_place place) {
    if (TH_FULL_PROG && token == TH_LANG_TOKEN_PLUS && th_is_text(self->value_type)) {
        th_fail(self->error, TH_CONTEXT_ERROR, place,
                "'+' adds numbers: join texts with append(s, ...)");
        return false;
    }
    return th_check_number(self);
}

// For an operator of which some operand is no integer.
static void reduce_with_types(th_compiler *self) {
    th_pending entry = *th_top(self);
    th_pop(self);
    if (TH_FULL_PROG && th_has_failed(self)) {
        return;
    }
    if (TH_FULL_PROG && entry.precedence == COMPARISON &&
        (th_is_text(entry.left_type) || th_is_text(self->value_type))) {
        th_compare_texts(self, &entry);
    } else if (check_operand(self, entry.token, entry.place) &&
               entry.waiting.opcode != NO_INSTRUCTION &&
               !th_put_real_form(self, (th_opcode)entry.waiting.opcode, entry.left_type) &&
               self->error->status == TH_OK) {
        th_refuse_real(self, entry.token, entry.place);
    }
}

static void emit_waiting(th_compiler *self, unsigned precedence) {
    while (th_top(self)->precedence > precedence) {
        if (th_value_type(self) != TH_INTEGER ||
            (TH_HAS_TYPES && th_top(self)->left_type != TH_INTEGER)) {
            reduce_with_types(self);
            continue;
        }
        th_operator waiting = th_top(self)->waiting;
        th_pop(self);
        if (waiting.line != 0) {
            th_draft_set_line(self->draft, waiting.line);
        }
        if (waiting.jump != TH_NO_JUMP) {
            th_put(self, TH_OP_BOOL, 0);
            th_land(self, waiting.jump);
            th_tell_of(self, TH_EVENT_END);
        } else if (waiting.opcode != NO_INSTRUCTION) {
            th_put_operator(self, (th_opcode)waiting.opcode);
        }
    }
}

// Emits the waiting operators that bind tighter than `precedence`. Often there is none.
static inline void reduce(th_compiler *self, unsigned precedence) {
    self->met_lowest_integer = false;
    if (TH_FULL_PROG) {
        self->met_bit_pattern = false;
    }
    if (th_top(self)->precedence > precedence) {
        emit_waiting(self, precedence);
    }
}

static inline void hold(th_compiler *self, unsigned precedence, th_operator waiting) {
    th_pending *entry = th_push_pending(self);
    entry->precedence = (uint8_t)precedence;
    entry->waiting = waiting;
    if (TH_HAS_TYPES) {
        entry->has_warned = false;
        entry->left_type = th_value_type(self);
        entry->token = (uint8_t)th_reader_token(self->reader);
        entry->place = th_reader_place(self->reader);
    }
}

// expression -> "not" @prefix expression
// operand -> "+" @prefix operand | "-" @prefix operand | "~" @prefix operand
void th_on_prefix(th_compiler *self) {
    unsigned token = th_reader_token(self->reader);
    uint8_t opcode = token == TH_LANG_TOKEN_NOT     ? TH_OP_NOT
                     : token == TH_LANG_TOKEN_MINUS ? TH_OP_NEG
                     : token == TH_LANG_TOKEN_TILDE ? TH_OP_INVERT
                                                    : NO_INSTRUCTION;
    th_note_type(self, TH_INTEGER); // it has no left operand
    hold(self, opcode == TH_OP_NOT ? NOT : SIGN, (th_operator){opcode, TH_NO_JUMP, 0});
}

// operations -> operator @infix operand operations
// `x and y` is x, and_then END, y, bool, END. `x or y` is x, bool, or_else END, y, bool, END.
void th_on_infix(th_compiler *self) {
    unsigned token = th_reader_token(self->reader);
    unsigned precedence = infix[token].precedence;
    th_operator waiting = {infix[token].opcode, TH_NO_JUMP, 0};
    if (precedence == POWER && self->met_lowest_integer) {
        th_refuse(self, "'^' binds tighter than '-', and 2147483648 is too large for 32 bits");
    }
    bool follows_pattern = TH_FULL_PROG && precedence == POWER && self->met_bit_pattern;
    reduce(self, precedence == POWER ? POWER : precedence - 1);
    if (TH_FULL_PROG && self->value_type != TH_INTEGER && !th_has_failed(self) &&
        !(precedence == COMPARISON && th_is_text(self->value_type))) {
        check_operand(self, token, th_reader_place(self->reader));
    }
    if (precedence <= AND) {
        if (precedence == OR) {
            th_put(self, TH_OP_BOOL, 0);
        }
        waiting.jump = th_put_jump(self, (th_opcode)waiting.opcode, TH_NO_JUMP);
        waiting.opcode = TH_OP_BOOL;
        th_tell(self,
                (th_event){.kind = precedence == OR ? TH_EVENT_OR : TH_EVENT_AND, .count = 1});
    } else if (precedence >= PRODUCT && waiting.opcode != TH_OP_MUL) {
        waiting.line = th_reader_place(self->reader).line; // it can fail
    }
    hold(self, precedence, waiting);
    if (follows_pattern) {
        th_warn_of_power(self);
    }
}

void th_warn_of_power(th_compiler *self) {
#if TH_FULL_PROG
    th_pending *entry = th_top(self);
    while (entry->precedence == SIGN) {
        entry--;
    }
    if (entry->precedence == POWER && !entry->has_warned && self->warn != NULL &&
        !th_has_failed(self)) {
        entry->has_warned = true;
        // reaches: *_warning
        self->warn(self->warning_context, entry->place,
                   "'^' is a power: write 'xor' for exclusive or, or put the literal in ( )");
    }
#else
    (void)self;
#endif
}

// operations -> @expression_end
void th_on_expression_end(th_compiler *self) {
    reduce(self, 0);
}

// unnamed_operand -> "(" @group expression ")" @group_end
void th_on_group(th_compiler *self) {
    th_push_pending(self);
}

void th_on_group_end(th_compiler *self) {
    th_pop(self);
}

#endif
