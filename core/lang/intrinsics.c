#include "lang/intrinsics.h"

#include <string.h>

#include "lang/actions.h"
#include "runtime/devices.h"

static const struct {
    char name[sizeof "PULL_DOWN"];
    uint8_t least; // arguments
    uint8_t most;
    char letter; // of a format: for its first argument, in a shape. Of a constant: its value
} intrinsics[TH_INTRINSIC_COUNT] = {
    [TH_INTRINSIC_FALSE] = {"false", 0, 0, 0},
    [TH_INTRINSIC_TRUE] = {"true", 0, 0, 1},
    [TH_INTRINSIC_INPUT] = {"INPUT", 0, 0, TH_PIN_INPUT},
    [TH_INTRINSIC_OUTPUT] = {"OUTPUT", 0, 0, TH_PIN_OUTPUT},
    [TH_INTRINSIC_PULL_UP] = {"PULL_UP", 0, 0, TH_PIN_PULL_UP},
    [TH_INTRINSIC_PULL_DOWN] = {"PULL_DOWN", 0, 0, TH_PIN_PULL_DOWN},
    [TH_INTRINSIC_HEX] = {"hex", 1, 2, 'x'},
    [TH_INTRINSIC_BIN] = {"bin", 1, 2, 'b'},
    [TH_INTRINSIC_UNSIGNED] = {"unsigned", 1, 1, 'u'},
    [TH_INTRINSIC_PAD] = {"pad", 2, 2, 0},
    [TH_INTRINSIC_FIXED] = {"fixed", 2, 2, 'f'},
    [TH_INTRINSIC_CHAR] = {"char", 1, 1, 'c'},
    [TH_INTRINSIC_LEN] = {"len", 1, 1, 0},
    [TH_INTRINSIC_BELOW] = {"below", 2, 2, 0},
    [TH_INTRINSIC_PRINT] = {"print", 0, 0, 0},
};

const char *th_intrinsic_at(unsigned intrinsic) {
    return TH_FULL_PROG && intrinsic < TH_INTRINSIC_COUNT ? intrinsics[intrinsic].name : NULL;
}

#if TH_FULL_PROG && TH_HAS_PROG_TABLES

bool th_find_intrinsic(const th_compiler *self, th_expression *name) {
    for (int32_t each = 0; self->length < sizeof intrinsics[0].name && each < TH_INTRINSIC_COUNT;
         each++) {
        const char *text = intrinsics[each].name;
        if (*text == *self->text && memcmp(text, self->text, self->length) == 0 &&
            text[self->length] == '\0') {
            bool is_constant = each <= TH_INTRINSIC_LAST_CONSTANT;
            name->kind = is_constant ? TH_SYMBOL_CONSTANT : TH_SYMBOL_INTRINSIC;
            name->type = TH_INTEGER;
            name->value = is_constant ? intrinsics[each].letter : each;
            name->symbol = TH_FIRST_INTRINSIC + (uint32_t)each;
            return true;
        }
    }
    return false;
}

// The length of a name is on the stack already, and that of a literal is known.
static void take_length(th_compiler *self, const th_expression *call) {
    th_type type = self->value_type;
    if (call->is_item) {
        return;
    }
    if (!th_is_array(type)) {
        th_refuse_name(self, call, "needs an array or a text");
    } else if (self->in_constant && th_last_opcode(self) == TH_OP_LOAD_TEXT) {
        int32_t last = th_here(self) - 1;
        th_replace(self, last, TH_OP_LOAD_INT,
                   th_draft_integer(self->draft, th_draft_instructions(self->draft)[last]));
        self->value_type = TH_INTEGER;
    } else {
        th_type item = th_item_type(type);
        th_call_library(self,
                        item == TH_BYTE   ? "len"
                        : item == TH_REAL ? "len.reals"
                                          : "len.integers",
                        1, 2);
    }
}

// With their top bits flipped, two numbers compare as they did without a sign.
static void take_unsigned_operand(th_compiler *self, const th_expression *call) {
    th_convert(self, TH_INTEGER, call, " argument");
    th_draft_emit_integer(self->draft, INT32_MIN);
    th_note_literal(self, TH_INTEGER, INT32_MIN);
    th_put_operator(self, TH_OP_XOR);
}

static void take_format_argument(th_compiler *self, const th_expression *call) {
    th_intrinsic format = (th_intrinsic)call->value;
    if (call->arguments > 1) {
        th_convert(self, TH_INTEGER, call, " argument");
        th_add_letter(self, format == TH_INTRINSIC_PAD ? 'p' : 'w');
    } else if (format == TH_INTRINSIC_PAD) {
        th_add_item(self);
    } else if (format == TH_INTRINSIC_HEX && th_is_text(self->value_type)) {
        th_add_letter(self, 'H');
    } else if (format == TH_INTRINSIC_FIXED && !TH_REALS) {
        th_on_real(self);
    } else {
        th_convert(self, format == TH_INTRINSIC_FIXED ? TH_REAL : TH_INTEGER, call, " argument");
        th_add_letter(self, intrinsics[format].letter);
    }
}

void th_take_intrinsic_argument(th_compiler *self, th_expression *call) {
    call->arguments++;
    th_expression own = *call; // what follows may move it
    if (own.value == TH_INTRINSIC_PRINT) {
        th_print_item(self, TH_EVENT_PRINT_ITEM);
    } else if (own.arguments > intrinsics[own.value].most) {
        return;
    } else if (own.value == TH_INTRINSIC_LEN) {
        take_length(self, &own);
    } else if (own.value == TH_INTRINSIC_BELOW) {
        take_unsigned_operand(self, &own);
    } else {
        take_format_argument(self, &own);
    }
}

static void end_format(th_compiler *self, const th_expression *call) {
    if (call->value == TH_INTRINSIC_HEX && call->arguments == 2 &&
        self->notes.start[call->first_letter] == 'H') {
        th_refuse_name(self, call, "of a text takes no number of digits");
    }
    self->value_type = TH_ITEMS;
    self->source = *call;
    th_tell(self, (th_event){.kind = TH_EVENT_FORMAT,
                             .type = TH_ITEMS,
                             .text = intrinsics[call->value].name,
                             .count = (size_t)call->arguments});
}

void th_end_intrinsic(th_compiler *self, const th_expression *call) {
    self->has_no_result = call->value == TH_INTRINSIC_PRINT;
    if (call->value == TH_INTRINSIC_PRINT) {
        th_put(self, TH_OP_LOAD_INT, 0);
        self->value_type = TH_INTEGER;
        th_tell(self, (th_event){.kind = TH_EVENT_PRINT,
                                 .type = TH_INTEGER,
                                 .count = (size_t)call->arguments});
        return;
    }
    th_check_argument_count(self, call, intrinsics[call->value].least,
                            intrinsics[call->value].most);
    if (call->value == TH_INTRINSIC_BELOW) {
        th_put_operator(self, TH_OP_LT);
    } else if (call->value != TH_INTRINSIC_LEN) {
        end_format(self, call);
    }
}

#endif
