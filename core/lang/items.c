// The items of write, print, append and fail. A built-in gets their values, then their shape: a
// text with a letter for each. The letters gather in the notes.
#include "lang/actions.h"

#if TH_FULL_PROG && TH_HAS_PROG_TABLES

void th_add_letter(th_compiler *self, char letter) {
    char *added = th_add_note(self, 1);
    if (added != NULL) {
        *added = letter;
    }
}

// A format has added its letters already.
void th_add_item(th_compiler *self) {
    th_type type = self->value_type;
    if (th_is_text(type)) {
        th_add_letter(self, TH_TEXT);
    } else if (type != TH_ITEMS && th_check_number(self)) {
        th_add_letter(self, (char)type);
    }
}

static void tell_of_shape(const th_compiler *self, size_t first_letter, th_event event) {
    event.shape = self->notes.start + first_letter;
    event.shape_length = th_notes_size(self) - first_letter;
    th_tell(self, event);
}

uint32_t th_put_shape(th_compiler *self, size_t first_letter, th_event event) {
    tell_of_shape(self, first_letter, event);
    size_t length = th_notes_size(self) - first_letter;
    char *shape = th_draft_emit_bytes(self->draft, TH_OP_LOAD_TEXT, length);
    uint32_t values = 2;
    for (size_t i = 0; shape != NULL && i < length; i++) {
        shape[i] = self->notes.start[first_letter + i];
        values += th_is_array((th_type)shape[i]) ? 2 : 1;
    }
    th_buffer_truncate(&self->notes, first_letter);
    return values;
}

// A number and a literal have instructions of their own.
void th_print_item(th_compiler *self, th_event_kind kind) {
    th_type type = self->value_type;
    if (th_is_number(type) || (type != TH_ITEMS && th_last_opcode(self) == TH_OP_LOAD_TEXT)) {
        int32_t last = th_here(self) - 1;
        if (th_is_number(type)) {
            th_put(self, type == TH_REAL ? TH_OP_PRINT_REAL : TH_OP_PRINT, 0);
        } else {
            th_replace(self, last, TH_OP_PRINT_TEXT,
                       th_operand_of(th_draft_instructions(self->draft)[last]));
        }
        const char *shape = type == TH_REAL ? "r" : type == TH_INTEGER ? "i" : "T";
        th_tell(self, (th_event){.kind = kind, .shape = shape, .shape_length = 1});
        return;
    }
    size_t first_letter = type == TH_ITEMS ? self->source.first_letter : th_notes_size(self);
    th_add_item(self);
    th_call_library(self, "text.print", 0,
                    th_put_shape(self, first_letter, (th_event){.kind = kind}));
    th_put(self, TH_OP_POP, 0);
}

// What came of a string or a literal is shown as text, and any other array as a list.
void th_show_value(th_compiler *self) {
    th_type type = self->value_type;
    const th_symbol *array = th_symbol_of(self, &self->source);
    if (type == TH_ITEMS || type == TH_LITERAL || array->type == TH_STRING) {
        th_print_item(self, TH_EVENT_WRITE_ITEM);
    } else {
        th_type item = th_item_type(type);
        size_t row = item == TH_BYTE ? 0 : item == TH_INTEGER ? 1 : 2;
        th_put_builtin(self, &th_prompt_builtins.builtins[row], 2);
        th_put(self, TH_OP_POP, 0);
    }
    th_put(self, TH_OP_NEWLINE, 0);
}

#endif
