// What the parts of the one-pass compiler share.
#ifndef TH_LANG_ACTIONS_H
#define TH_LANG_ACTIONS_H

#include "lang/compiler.h"
#include "lang/intrinsics.h"
#include "lang/tables.h"
#include "lang/types.h"

// The actions of prog.grammar, by the file that holds them. An action that finds an error
// records it, and that stops the parser.
// clang-format off
#define TH_PLAIN_ACTIONS(X) \
    /* declarations.c */ \
    X(PROGRAM, program) X(HALT, halt) X(MAIN, main) X(INTEGER, integer) \
    X(BYTE, byte) X(REAL, real) X(NEW_NAME, new_name) X(VARIABLE, variable) X(ARRAY, array) \
    /* constants.c */ \
    X(CONSTANT_START, constant_start) X(CONSTANT, constant) \
    /* functions.c */ \
    X(FUNCTION, function) X(PARAMETER, parameter) X(LOCALS, locals) X(FUNCTION_END, function_end) \
    /* commands.c */ \
    X(TARGET, target) X(ASSIGN, assign) X(READ, read) X(DISCARD, discard) \
    X(LINE, line) X(RETURN, return) \
    X(RETURN_NOTHING, return_nothing) X(VALUE_ITEM, value_item) X(LAST_ITEM, last_item) \
    X(SHOW, show) X(SHOW_CALL, show_call) \
    /* control.c */ \
    X(IF, if) X(CONDITION, condition) X(ELSE, else) X(ENDIF, endif) X(WHILE, while) \
    X(ENDWHILE, endwhile) X(COUNTER, counter) X(FIRST_BOUND, first_bound) X(BOUND, bound) \
    X(STEP, step) X(UNIT_STEP, unit_step) X(ENDFOR, endfor) X(BREAK, break) \
    /* operands.c */ \
    X(NUMBER, number) X(FRACTION, fraction) X(CHARACTER, character) X(TEXT, text) X(NAME, name) \
    X(LOAD, load) X(SUBSCRIPT, subscript) \
    /* calls.c */ \
    X(CALL, call) X(ARGUMENT, argument) X(CALL_END, call_end) \
    /* operators.c */ \
    X(PREFIX, prefix) X(INFIX, infix) X(EXPRESSION_END, expression_end) X(GROUP, group) \
    X(GROUP_END, group_end)
// Those of the grammar's second part. They need TH_FULL_PROG.
#define TH_FURTHER_ACTIONS(X) \
    /* initial_values.c */ \
    X(STRING, string) X(INITIAL, initial) X(INITIAL_VALUE, initial_value) X(NO_SIZE, no_size) \
    X(TABLE, table) X(UNSIZED_TABLE, unsized_table) X(LIST, list) X(LIST_ITEM, list_item) \
    X(LIST_ITEM_END, list_item_end) X(LIST_END, list_end) X(INITIAL_TEXT, initial_text) \
    X(INITIAL_TEXT_END, initial_text_end) \
    /* functions.c */ \
    X(ARRAY_PARAMETER, array_parameter) X(CONST_PARAMETER, const_parameter) \
    X(STRING_WORD, string_word) X(STRING_NAME, string_name) \
    /* redefining.c */ \
    X(FORWARD, forward) \
    /* control.c */ \
    X(CONTINUE, continue) \
    /* case.c */ \
    X(CASE, case) X(SELECTOR, selector) X(WHEN, when) X(LABEL, label) X(ONLY_LABEL, only_label) \
    X(LAST_LABEL, last_label) X(ARM, arm) X(CASE_ELSE, case_else) X(ENDCASE, endcase) \
    /* references.c */ \
    X(SLICE, slice) X(SLICE_FROM_START, slice_from_start) X(SLICE_TO_END, slice_to_end)
// clang-format on

#define TH_DECLARE_ACTION(upper, lower) void th_on_##lower(th_compiler *self);
TH_PLAIN_ACTIONS(TH_DECLARE_ACTION)
TH_FURTHER_ACTIONS(TH_DECLARE_ACTION)
TH_DECLARE_ACTION(UNTYPED, untyped) // every constant of the whole grammar starts with it
#undef TH_DECLARE_ACTION

// Jumps that wait for one target are chained through their operands. In a th_block, they and the
// loop's start are th_packed_places once th_pack_in_block has moved them out of the draft.
enum { TH_NO_JUMP = -1 };

typedef struct {
    uint8_t opcode;
    int32_t jump; // of `and` and `or`
    uint32_t line;
} th_operator;

typedef struct {
    int32_t start;       // of a loop, or of the jump to a case's dispatch
    int32_t false_jump;  // out of the last condition; of a case, to its dispatch
    int32_t end_jumps;   // from `break`, and from the branches of an `if` or a `case`
    uint32_t outer_loop; // the offset of its entry
    union {
        int32_t step;
        uint32_t first_label; // of a case: its offset in the notes
    };
    union {
        int32_t continue_jumps;
        int32_t else_arm; // where it starts
    };
} th_block;

typedef enum { TH_ROLE_OTHER, TH_ROLE_BLOCK, TH_ROLE_CALL } th_role;

// Only some builds ask.
#define TH_HAS_ROLES (TH_EARLY_PACKING || TH_FULL_PROG)

typedef struct {
    uint8_t precedence; // above 0 for an operator; so any other entry ends a run of them
    uint8_t role;       // a th_role
    union {
        th_expression name;
        struct {
            th_operator waiting;
            th_type left_type;
            uint8_t token;
            bool has_warned;
            th_place place;
        };
        th_block block;
    };
} th_pending;

// Emitting and pushing may move every buffer, so fetch an entry again after either.
static inline th_pending *th_top(const th_compiler *self) {
    return (th_pending *)self->pending.end - 1;
}

static inline void th_pop(th_compiler *self) {
    self->pending.end -= sizeof(th_pending);
}

// Gives an entry of precedence 0. If the arena is full, it is the top one, and the parser stops.
th_pending *th_push_pending(th_compiler *self);

static inline int32_t th_here(const th_compiler *self) {
    return th_draft_count(self->draft);
}

static inline void th_put(th_compiler *self, th_opcode opcode, int32_t operand) {
    th_draft_emit(self->draft, opcode, operand);
}

// Moves the draft into the module. Nothing may be pending.
void th_pack(th_compiler *self);

// The same, between the commands of open blocks. The arena must be under 32 KB.
void th_pack_in_block(th_compiler *self);

// The draft takes several times the room of the module's code, so it is not left to grow long.
void th_end_command(th_compiler *self);

// TH_OP_COUNT if there is none.
th_opcode th_last_opcode(const th_compiler *self);
void th_replace(th_compiler *self, int32_t index, th_opcode opcode, int32_t operand);

// Emits a jump, and returns the longer chain.
int32_t th_put_jump(th_compiler *self, th_opcode opcode, int32_t chain);

// Points a chain at the next instruction.
void th_land(th_compiler *self, int32_t chain);

// The place of the token at hand, from whose line the next instructions come.
th_place th_mark_line(th_compiler *self);

// A context error at the token at hand.
void th_refuse(th_compiler *self, const char *cause);

// A context error that starts with a quoted text. `cause` follows after a space.
void th_refuse_text(th_compiler *self, th_place place, const char *text, size_t length,
                    const char *cause);
void th_refuse_name(th_compiler *self, const th_expression *name, const char *cause);
void th_refuse_escape(th_compiler *self, const char *escape);

// In place of a symbol's offset: for a literal text, and from the first on for true and its kin.
#define TH_NO_SYMBOL UINT32_MAX
#define TH_FIRST_INTRINSIC (TH_NO_SYMBOL - TH_INTRINSIC_COUNT)

// Null for a built-in or an intrinsic too. It lasts until a buffer grows.
static inline const th_symbol *th_symbol_of(const th_compiler *self, const th_expression *name) {
    bool has_none =
        name->kind >= TH_SYMBOL_BUILTIN || (TH_FULL_PROG && name->symbol >= TH_FIRST_INTRINSIC);
    return has_none ? NULL : th_symbol_at(self->symbols, name->symbol);
}

static inline const th_builtin *th_builtin_of(const th_compiler *self, const th_expression *name) {
    return th_builtin_at(self->session->instance.hardware, name->value);
}

static inline bool th_is_callable(const th_expression *name) {
    return name->kind == TH_SYMBOL_FUNCTION || name->kind >= TH_SYMBOL_BUILTIN;
}

// Whether the unit has failed. What an action has half done is then of no use.
static inline bool th_has_failed(const th_compiler *self) {
    return self->error->status != TH_OK || self->draft->overflowed;
}

// Tells the listener, if there is one. An event with no line gets that of the code at hand.
static inline void th_tell(const th_compiler *self, th_event event) {
    if (TH_LISTENER && self->listener != NULL && !self->in_constant && !th_has_failed(self)) {
        event.line = event.line != 0 ? event.line : self->draft->line;
        self->listener->hear(self->listener->context, &event);
    }
}

// An event that is only its kind.
static inline void th_tell_of(const th_compiler *self, th_event_kind kind) {
    th_tell(self, (th_event){.kind = kind});
}

static inline void th_tell_of_block(const th_compiler *self, const char *keyword) {
    th_tell(self, (th_event){.kind = TH_EVENT_BLOCK, .text = keyword});
}

static inline void th_put_operator(th_compiler *self, th_opcode opcode) {
    th_put(self, opcode, 0);
    th_tell(self, (th_event){.kind = TH_EVENT_OPERATOR,
                             .type = th_result_type(opcode),
                             .value = (int32_t)opcode,
                             .count = th_facts_of[opcode].pops});
}

// conversions.c

static inline th_type th_value_type(const th_compiler *self) {
    return TH_HAS_TYPES ? self->value_type : TH_INTEGER;
}

static inline void th_note_type(th_compiler *self, th_type type) {
    if (TH_HAS_TYPES) {
        self->value_type = type;
    }
}

static inline bool th_has_real(const th_compiler *self) {
    return th_is_real(th_value_type(self));
}

void th_refuse_as_number(th_compiler *self);

// Refuses the last value unless it is a number.
static inline bool th_check_number(th_compiler *self) {
    if (TH_FULL_PROG && !th_is_number(self->value_type)) {
        th_refuse_as_number(self);
        return false;
    }
    return true;
}

// Converts the last value if it is an integer, and refuses any other. The message names
// what wants the value, or `return` for null, and puts `role` after "an integer".
void th_change_type(th_compiler *self, const th_expression *name, const char *role);

// Makes the last value fit a place of the wanted type.
static inline void th_convert(th_compiler *self, th_type wanted, const th_expression *name,
                              const char *role) {
    if (th_value_type(self) != (th_is_real(wanted) ? TH_REAL : TH_INTEGER)) {
        th_change_type(self, name, role);
    }
}

// Refuses a real as the operand of this keyword or operator.
void th_refuse_real(th_compiler *self, unsigned token, th_place place);

// For an operator with a real operand: converts the other. False if it takes only integers.
bool th_put_real_form(th_compiler *self, th_opcode opcode, th_type left_type);

// constants.c

// Evaluates the code since @constant_start, and takes it back. Its value must be a number.
int32_t th_take_constant(th_compiler *self, th_place place);

// declarations.c

enum { TH_UNTYPED = 'u' }; // as the declared type

// Makes the name that is being declared visible.
void th_declare(th_compiler *self, th_symbol_kind kind, th_type type, int32_t value);
void th_tell_of_declared(const th_compiler *self, th_event_kind kind);
void th_refuse_declared(th_compiler *self, const char *cause);

// The constant since @constant_start, as the size of the array being declared. 0 after an error.
int32_t th_take_size(th_compiler *self);

// Whether an array of the declared type and this length fits. If not, it is refused.
bool th_has_room_for(th_compiler *self, int32_t length);
void th_declare_array(th_compiler *self, int32_t length);

static inline th_symbol *th_declared(const th_compiler *self) {
    return th_symbol_at(self->symbols, self->declared);
}

// commands.c

// Refuses the top name unless a number can be stored to it.
void th_check_target(th_compiler *self);

// Stores the last value.
void th_put_assignment(th_compiler *self, const th_expression *name);

// functions.c

// Hides the open function's names, and goes back to the globals.
void th_leave_function(th_compiler *self);

// control.c

static inline th_block *th_top_block(const th_compiler *self) {
    return &th_top(self)->block;
}

static inline th_block *th_innermost_loop(const th_compiler *self) {
    return &((th_pending *)(self->pending.start + self->loop))->block;
}

void th_open_block(th_compiler *self);

// Emits a jump to the end of the top block.
void th_put_end_jump(th_compiler *self, th_opcode opcode);

// After the draft has been packed from `start` on, makes an index in it a th_packed_place.
void th_follow_into_code(const th_compiler *self, th_packed_place start, int32_t *index);

// operands.c

void th_note_literal(th_compiler *self, th_type type, int32_t value);
void th_put_load(th_compiler *self, const th_expression *name);
void th_put_store(th_compiler *self, const th_expression *name);

// Refuses the top name if, as it stands, it has no value.
void th_check_value(th_compiler *self);

// calls.c

// Makes the top name the built-in of the token at hand, or refuses it.
void th_find_builtin_name(th_compiler *self, th_expression *name);

// Whether a constant expression may call it.
bool th_is_constant_call(const th_expression *name);

// The type of a call's next parameter: TH_ITEMS among the items, and 0 past the last.
th_type th_next_parameter(const th_compiler *self, const th_expression *call);

// Refuses a call that has too few or too many arguments.
void th_check_argument_count(th_compiler *self, const th_expression *call, int least, int most);

// Emits the call of a built-in's row, which pops that many values.
void th_put_builtin(th_compiler *self, const th_builtin *builtin, uint32_t values);

#include "lang/further_actions.h"

#endif
