// What the parts of the one-pass compiler share.
#ifndef TH_LANG_ACTIONS_H
#define TH_LANG_ACTIONS_H

#include "lang/compiler.h"
#include "lang/tables.h"
#include "lang/types.h"

// The actions of prog.grammar, by the file that holds them. An action that finds an error
// records it, and that stops the parser.
// clang-format off
#define TH_ACTIONS(X) \
    /* declarations.c */ \
    X(PROGRAM, program) X(HALT, halt) X(MAIN, main) X(INTEGER, integer) \
    X(BYTE, byte) X(REAL, real) X(NEW_NAME, new_name) X(VARIABLE, variable) X(ARRAY, array) \
    X(CONSTANT_START, constant_start) X(CONSTANT, constant) X(FUNCTION, function) \
    X(PARAMETER, parameter) X(LOCALS, locals) X(FUNCTION_END, function_end) \
    /* commands.c */ \
    X(TARGET, target) X(ASSIGN, assign) X(READ, read) X(DISCARD, discard) X(RETURN, return) \
    X(RETURN_NOTHING, return_nothing) X(VALUE_ITEM, value_item) X(STRING_ITEM, string_item) \
    X(LAST_ITEM, last_item) X(SHOW, show) X(SHOW_CALL, show_call) \
    /* control.c */ \
    X(IF, if) X(CONDITION, condition) X(ELSE, else) X(ENDIF, endif) X(WHILE, while) \
    X(ENDWHILE, endwhile) X(COUNTER, counter) X(FIRST_BOUND, first_bound) X(BOUND, bound) \
    X(STEP, step) X(UNIT_STEP, unit_step) X(ENDFOR, endfor) X(BREAK, break) \
    /* operands.c */ \
    X(NUMBER, number) X(FRACTION, fraction) X(CHARACTER, character) X(NAME, name) X(LOAD, load) \
    X(SUBSCRIPT, subscript) X(CALL, call) X(ARGUMENT, argument) X(CALL_END, call_end) \
    /* operators.c */ \
    X(PREFIX, prefix) X(INFIX, infix) X(EXPRESSION_END, expression_end) X(GROUP, group) \
    X(GROUP_END, group_end)
// clang-format on

#define TH_DECLARE_ACTION(upper, lower) void th_on_##lower(th_compiler *self);
TH_ACTIONS(TH_DECLARE_ACTION)
#undef TH_DECLARE_ACTION

// Jumps that wait for one target are chained through their operands. In a th_block, they and the
// loop's start are th_packed_places once th_pack_in_block has moved them out of the draft.
enum { TH_NO_JUMP = -1 };

// An expression that is not on the stack yet, since what follows it decides whether it is loaded,
// stored to, indexed or called. Once it is loaded, the compiler's `value_type` describes it.
typedef struct {
    uint8_t kind; // a th_symbol_kind
    th_type type; // of a call, that of its result; of abs, min and max, that of the first argument
    bool is_item; // of the array that it names, with the index on the stack
    bool is_local;
    int32_t value;   // as its symbol's
    uint32_t symbol; // its offset; a built-in has none
    int32_t arguments;
    th_place place;
} th_expression;

typedef struct {
    uint8_t opcode;
    int32_t jump; // of `and` and `or`
    uint32_t line;
} th_operator;

typedef struct {
    int32_t start;       // of a loop
    int32_t false_jump;  // out of the last condition
    int32_t end_jumps;   // from `break`, and from the branches of an `if`
    uint32_t outer_loop; // the offset of its entry
    int32_t step;
} th_block;

typedef struct {
    uint8_t precedence; // above 0 for an operator; so any other entry ends a run of them
    bool is_block;
    union {
        th_expression name;
        struct {
            th_operator waiting;
            th_type left_type;
            uint8_t token;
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

// Null for a built-in. It lasts until a buffer grows.
static inline const th_symbol *th_symbol_of(const th_compiler *self, const th_expression *name) {
    return name->kind == TH_SYMBOL_BUILTIN ? NULL : th_symbol_at(self->symbols, name->symbol);
}

static inline const th_builtin *th_builtin_of(const th_compiler *self, const th_expression *name) {
    return th_builtin_at(self->session->instance.hardware, name->value);
}

static inline bool th_is_read_only(const th_expression *name) {
    return name->kind == TH_SYMBOL_CONSTANT;
}

static inline bool th_is_callable(const th_expression *name) {
    return name->kind == TH_SYMBOL_FUNCTION || name->kind == TH_SYMBOL_BUILTIN;
}

// Tells the listener, if there is one. An event with no line gets that of the code at hand.
static inline void th_tell(const th_compiler *self, th_event event) {
    if (TH_LISTENER && self->listener != NULL && !self->in_constant &&
        self->error->status == TH_OK && !self->draft->overflowed) {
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

// Without reals every value is an integer, so nothing needs to be noted.
static inline th_type th_value_type(const th_compiler *self) {
    return TH_REALS ? self->value_type : TH_INTEGER;
}

static inline void th_note_type(th_compiler *self, th_type type) {
    if (TH_REALS) {
        self->value_type = type;
    }
}

static inline bool th_has_real(const th_compiler *self) {
    return th_is_real(th_value_type(self));
}

// Converts the last value if it is an integer, and refuses it if it is a real. The message names
// what wants the value, or `return` for null, and puts `role` after "an integer".
void th_change_type(th_compiler *self, const th_expression *name, const char *role);

// Makes the last value fit a place of the wanted type.
static inline void th_convert(th_compiler *self, th_type wanted, const th_expression *name,
                              const char *role) {
    if (th_has_real(self) != th_is_real(wanted)) {
        th_change_type(self, name, role);
    }
}

// Refuses a real as the operand of this keyword or operator.
void th_refuse_real(th_compiler *self, unsigned token, th_place place);

// For an operator with a real operand: converts the other. False if it takes only integers.
bool th_put_real_form(th_compiler *self, th_opcode opcode, th_type left_type);

// Evaluates the code since @constant_start, and takes it back.
int32_t th_take_constant(th_compiler *self, th_place place);

void th_put_load(th_compiler *self, const th_expression *name);
void th_put_store(th_compiler *self, const th_expression *name);

// Refuses the top name if, as it stands, it has no value.
void th_check_value(th_compiler *self);

#endif
