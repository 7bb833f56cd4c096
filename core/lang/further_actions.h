// The rest of actions.h: what the parts that need TH_FULL_PROG share. Other builds call none of it.
#ifndef TH_LANG_FURTHER_ACTIONS_H
#define TH_LANG_FURTHER_ACTIONS_H

#if TH_FULL_PROG
static inline size_t th_notes_size(const th_compiler *self) {
    return th_buffer_size(&self->notes);
}

// Null, with the draft overflowed, if there is no room.
static inline void *th_add_note(th_compiler *self, size_t size) {
    return th_draft_grow(self->draft, &self->notes, size);
}

static inline bool th_is_prompt_global(const th_compiler *self) {
    return !self->is_program && self->function < 0;
}
#endif

// plain_prog.c

// For a build that has the whole grammar, but not TH_FULL_PROG: whether it runs this action. If
// not, the action is either needless or refused.
bool th_is_plain_action(th_compiler *self, unsigned action);

// operators.c

// Warns if the operand at hand, a hexadecimal or binary literal, belongs to a `^`.
void th_warn_of_power(th_compiler *self);

// references.c

// For a load_text that has just been emitted. `text` is what stood between the quotes.
void th_note_text(th_compiler *self, th_place place, const char *text, size_t length);

// Whether it is an array that a constant expression may name here.
bool th_is_constant_array(const th_compiler *self, const th_expression *name);

// The type of the parameter that the name just read is passed to as a whole, if `outer` is a call.
// Otherwise 0.
th_type th_wanted_as_argument(const th_compiler *self, const th_pending *outer);

// Loads a whole array or a slice, in the form that its place asks for.
void th_load_array(th_compiler *self, const th_expression *name);

// Of a whole array. A string gives itself for TH_STRING, and its text for any other type.
void th_put_reference(th_compiler *self, const th_expression *name, th_type wanted);

// Refuses a slice, and an item of what is read-only.
bool th_check_array_target(th_compiler *self, const th_expression *name);

// Puts the last value, a text, into the string or the byte array whose reference lies under it.
void th_put_text_assignment(th_compiler *self, const th_expression *name);

void th_compare_texts(th_compiler *self, const th_pending *comparison);

// Refuses the last value unless it fits the call's latest parameter, an array.
void th_check_array_argument(th_compiler *self, const th_expression *call, th_type wanted);

// Calls a row of the standard library, whose `parts` arguments are on the stack as that many
// values.
void th_call_library(th_compiler *self, const char *name, size_t parts, uint32_t values);

// handlers.c

// For the function's name on top of the pending entries. False unless a handler is wanted there.
bool th_load_handler(th_compiler *self, const th_expression *name);

// Refuses the last value unless it was loaded so.
void th_check_handler_argument(th_compiler *self, const th_expression *call);

// intrinsics.c

// Makes it the intrinsic of the token at hand, if there is one.
bool th_find_intrinsic(const th_compiler *self, th_expression *name);

void th_take_intrinsic_argument(th_compiler *self, th_expression *call);
void th_end_intrinsic(th_compiler *self, const th_expression *call);

// items.c

// Adds the last value to the shape that the notes end with.
void th_add_item(th_compiler *self);
void th_add_letter(th_compiler *self, char letter);

// Emits the shape that starts there in the notes, and takes it off them. Gives how many values it
// and its items are. `event` is told of first, with the shape.
uint32_t th_put_shape(th_compiler *self, size_t first_letter, th_event event);

// Prints the last value, and tells of it as this event.
void th_print_item(th_compiler *self, th_event_kind kind);

// At the prompt, for a value that is no number.
void th_show_value(th_compiler *self);

// initial_values.c

// Moves the res_array just emitted to the others, before the code of any initial values.
void th_reserve_before_code(th_compiler *self);

// For a variable with no size and no initial value: whether it is a string, which is refused, or is
// declared again, which has then been seen to.
bool th_is_special_variable(th_compiler *self);

// For `const S = "text"`.
void th_declare_constant_text(th_compiler *self);

// The name being declared, as an expression.
th_expression th_declared_name(const th_compiler *self);

// redefining.c

// For a new name, given what its scope has of that spelling, or null.
bool th_may_declare_again(th_compiler *self, const th_symbol *known);

// The global that the name being declared has been so far, or null.
const th_symbol *th_earlier_symbol(const th_compiler *self);

// Gives the declaration that global's place if they are the same, and refuses it otherwise.
bool th_keep_earlier(th_compiler *self, bool is_same);

// Whether the array is declared again. It has then been emptied, or refused.
bool th_starts_array_afresh(th_compiler *self, th_type type, int32_t length);

// Opens the function being declared, under the row that it has if it is declared again.
int32_t th_open_function_row(th_compiler *self);

// Before the signature of such a function ends: refuses it if the old one must stay.
void th_check_new_signature(th_compiler *self);

// At a program's main block.
void th_check_forwards(th_compiler *self);

// case.c

// Whether the draft should stay as it is for now, since an open case is in it.
bool th_keeps_case_in_draft(const th_compiler *self);
void th_follow_labels_into_code(const th_compiler *self, th_packed_place start);

#endif
