// For a build that has the whole grammar's tables, but not TH_FULL_PROG: the further actions refuse
// what they stand for.
#include "lang/actions.h"

#if TH_HAS_WHOLE_GRAMMAR && !TH_FULL_PROG

static void refuse(th_compiler *self, const char *feature) {
    th_refuse(self, TH_IS_FULL ? "this build, whose TH_FULL_PROG is 0, has no "
                               : "the minimal profile has no ");
    th_error_add(self->error, "%s", feature);
}

// clang-format off
#define FEATURES(X) \
    X(string, "strings") X(string_name, "strings") X(table, "tables") X(unsized_table, "tables") \
    X(initial, INITIAL) X(initial_value, INITIAL) X(no_size, INITIAL) X(list, INITIAL) \
    X(list_item, INITIAL) X(list_item_end, INITIAL) X(list_end, INITIAL) X(initial_text, INITIAL) \
    X(initial_text_end, INITIAL) X(array_parameter, PASSED) X(const_parameter, PASSED) \
    X(forward, "'forward'") X(continue, "'continue'") X(case, CASE) X(selector, CASE) \
    X(when, CASE) X(label, CASE) X(only_label, CASE) X(last_label, CASE) X(arm, CASE) \
    X(case_else, CASE) X(endcase, CASE) X(slice, "slices") X(slice_from_start, "slices") \
    X(slice_to_end, "slices")
// clang-format on
#define INITIAL "initial values"
#define PASSED "arrays as parameters"
#define CASE "'case'"

#define REFUSAL(action, feature)                                                                   \
    void th_on_##action(th_compiler *self) {                                                       \
        refuse(self, feature);                                                                     \
    }
FEATURES(REFUSAL)

// `f(string)` is plain Prog.
void th_on_string_word(th_compiler *self) {
    th_on_integer(self);
    th_on_new_name(self);
}

// A text is printed as soon as it is met, so it must turn out to be a whole item of `write`.
bool th_is_plain_action(th_compiler *self, unsigned action) {
    bool follows_text = self->met_text;
    self->met_text =
        action == TH_LANG_ACTION_TEXT || (follows_text && action == TH_LANG_ACTION_EXPRESSION_END);
    if ((follows_text && !self->met_text && action != TH_LANG_ACTION_VALUE_ITEM) ||
        (action == TH_LANG_ACTION_TEXT && th_top(self)->precedence != 0)) {
        refuse(self, "texts but as items of write");
    } else if ((action == TH_LANG_ACTION_PARAMETER && self->declared_type == TH_BYTE) ||
               (action == TH_LANG_ACTION_CONSTANT && self->declared_type != TH_UNTYPED)) {
        refuse(self, "such type here");
    }
    return !follows_text && self->error->status == TH_OK;
}

#endif
