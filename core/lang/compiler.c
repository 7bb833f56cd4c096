#include <string.h>

#include "lang/actions.h"

#if TH_HAS_WHOLE_GRAMMAR
// The reader asks this of each word that is not reserved.
static bool is_visible_name(void *context, const char *text, size_t length) {
    const th_compiler *self = context;
    return th_symbols_find(self->symbols, text, length) != NULL ||
           th_builtin_find(self->session->instance.hardware, text, length) >= 0;
}
#endif

void th_compiler_init(th_compiler *self, th_session *session, th_reader *reader, th_error *error) {
    self->draft = &session->builder.draft;
    self->builder = &session->builder;
    self->symbols = &session->symbols;
    self->error = error;
    self->reader = reader;
    self->session = session;
    th_arena_add(&session->arena, &self->pending);
#if TH_FULL_PROG
    th_arena_add(&session->arena, &self->notes);
#endif
#if TH_HAS_WHOLE_GRAMMAR
    th_reader_ask_of_names(reader, is_visible_name, self);
#endif
}

void th_compiler_warn_to(th_compiler *self, th_warning_handler *warn, void *context) {
#if TH_FULL_PROG
    self->warn = warn;
    self->warning_context = context;
#else
    (void)self, (void)warn, (void)context;
#endif
}

#if TH_HAS_PROG_TABLES

#if !TH_HAS_WHOLE_GRAMMAR
#define TH_ACTIONS(X) TH_PLAIN_ACTIONS(X)
#else
#define TH_ACTIONS(X) TH_PLAIN_ACTIONS(X) X(UNTYPED, untyped) TH_FURTHER_ACTIONS(X)
#endif

#define PLUS_ONE(upper, lower) +1 // NOLINT(bugprone-macro-parentheses)
_Static_assert(TH_ACTIONS(PLUS_ONE) == TH_LANG_ACTION_COUNT, "every action needs its function");

static void run_action(th_compiler *self, unsigned action) {
#define ROW(upper, lower) [TH_LANG_ACTION_##upper] = th_on_##lower,
    static void (*const actions[])(th_compiler * self) = {TH_ACTIONS(ROW)};
    if (TH_ACTION_TABLE) {
        actions[action](self); // reaches: th_on_*
        return;
    }
    switch (action) {
#define CASE(upper, lower)                                                                         \
    case TH_LANG_ACTION_##upper:                                                                   \
        th_on_##lower(self);                                                                       \
        break;
        TH_ACTIONS(CASE)
    default:
        break;
    }
}

// Kept out of its caller, which runs at every action and would set up a frame for it each time.
__attribute__((noinline)) static th_status fail_overflow(const th_compiler *self) {
    th_fail_draft_overflow(self->draft, self->error, th_reader_place(self->reader));
    return self->error->status;
}

static th_status compile_action(void *context, unsigned action, const char *text, size_t length) {
    th_compiler *self = context;
    self->text = text;
    self->length = length;
    if (TH_FULL_PROG || !TH_HAS_WHOLE_GRAMMAR || th_is_plain_action(self, action)) {
        run_action(self, action);
    }
    return self->draft->overflowed ? fail_overflow(self) : self->error->status;
}

static th_status trace_action(void *context, unsigned action, const char *text, size_t length) {
    th_print(((th_compiler *)context)->trace, "action @%s\n", th_lang_action_name(action));
    return compile_action(context, action, text, length);
}

void th_compiler_begin(th_compiler *self, bool must_be_program, const th_output *trace) {
    self->is_program = self->in_constant = false;
#if TH_FULL_PROG
    self->has_redefined = self->has_forwards = false;
#endif
#if TH_HAS_WHOLE_GRAMMAR
    self->met_text = false;
#endif
    self->function = -1;
    self->scope = self->loop = 0;
    self->kept_symbols = th_buffer_size(&self->symbols->records);
    self->trace = trace;
    th_reader_begin(self->reader, must_be_program,
                    TH_TRACING && trace != NULL ? trace_action : compile_action, self);
    // An entry at the bottom stops every search, and takes the pushes that find no room.
    if (th_buffer_grow(self->draft->arena, &self->pending, sizeof(th_pending)) == NULL) {
        th_fail_no_memory(self->error, (th_place){0, 0});
    } else {
        th_top(self)->precedence = 0;
        if (TH_HAS_ROLES) {
            th_top(self)->role = TH_ROLE_OTHER;
        }
    }
}

void th_compiler_finish(th_compiler *self) {
    th_reader_finish(self->reader);
    if (!self->is_program && self->error->status == TH_OK) {
        compile_action(self, TH_LANG_ACTION_HALT, NULL, 0);
    }
}

void th_pack(th_compiler *self) {
    if (!th_has_failed(self)) {
        th_builder_pack(self->builder, self->error);
    }
}

void th_end_command(th_compiler *self) {
    enum { LONG_DRAFT = 48 };
    if (th_here(self) < LONG_DRAFT) {
        return;
    }
    if (th_buffer_size(&self->pending) == sizeof(th_pending)) {
        th_pack(self);
    } else if (TH_EARLY_PACKING && th_arena_size(self->draft->arena) <= INT16_MAX &&
               !(TH_FULL_PROG && th_keeps_case_in_draft(self))) {
        th_pack_in_block(self);
    }
}

th_pending *th_push_pending(th_compiler *self) {
    if (TH_ARENA_SLACK &&
        self->pending.limit - self->pending.end >= (ptrdiff_t)sizeof(th_pending)) {
        self->pending.end += sizeof(th_pending);
    } else if (th_buffer_grow(self->draft->arena, &self->pending, sizeof(th_pending)) == NULL) {
        self->draft->overflowed = true;
    }
    th_top(self)->precedence = 0;
    if (TH_HAS_ROLES) {
        th_top(self)->role = TH_ROLE_OTHER;
    }
    return th_top(self);
}

th_place th_mark_line(th_compiler *self) {
    th_place place = th_reader_place(self->reader);
    if (place.line != self->draft->line) {
        th_draft_set_line(self->draft, place.line);
    }
    return place;
}

th_opcode th_last_opcode(const th_compiler *self) {
    int32_t count = th_here(self);
    return count == 0 ? TH_OP_COUNT : th_opcode_of(th_draft_instructions(self->draft)[count - 1]);
}

void th_replace(th_compiler *self, int32_t index, th_opcode opcode, int32_t operand) {
    th_draft_instructions(self->draft)[index] = th_instruction_of(opcode, operand);
}

int32_t th_put_jump(th_compiler *self, th_opcode opcode, int32_t chain) {
    th_put(self, opcode, chain);
    return self->draft->overflowed ? chain : th_here(self) - 1;
}

void th_land(th_compiler *self, int32_t chain) {
    while (chain >= 0) {
        th_instruction jump = th_draft_instructions(self->draft)[chain];
        th_replace(self, chain, th_opcode_of(jump), th_here(self));
        chain = th_operand_of(jump);
    }
    if (TH_EARLY_PACKING && chain != TH_NO_JUMP) {
        th_pack_in_block(self);
        if (!th_has_failed(self)) {
            th_builder_land(self->builder, chain);
        }
    }
}

void th_refuse(th_compiler *self, const char *cause) {
    th_fail(self->error, TH_CONTEXT_ERROR, th_reader_place(self->reader), "%s", cause);
}

void th_refuse_text(th_compiler *self, th_place place, const char *text, size_t length,
                    const char *cause) {
    th_fail(self->error, TH_CONTEXT_ERROR, place, "%s", "");
    th_error_quote(self->error, text, length);
    th_error_add(self->error, " %s", cause);
}

void th_refuse_name(th_compiler *self, const th_expression *name, const char *cause) {
    if (name->kind == TH_SYMBOL_BUILTIN) {
        const th_builtin *builtin = th_builtin_of(self, name);
        size_t length = th_builtin_name_length(builtin);
        for (size_t i = 0; TH_FULL_PROG && i < length; i++) {
            length = builtin->name[i] == '.' ? i : length; // the rest names a variant
        }
        th_refuse_text(self, name->place, builtin->name, length, cause);
    } else if (TH_FULL_PROG && th_symbol_of(self, name) == NULL) {
        const char *text =
            th_intrinsic_at(name->kind == TH_SYMBOL_CONSTANT ? name->symbol - TH_FIRST_INTRINSIC
                                                             : (unsigned)name->value);
        th_refuse_text(self, name->place, text, strlen(text), cause);
    } else {
        const th_symbol *symbol = th_symbol_at(self->symbols, name->symbol);
        th_refuse_text(self, name->place, symbol->name, symbol->length, cause);
    }
}

void th_refuse_escape(th_compiler *self, const char *escape) {
    th_refuse(self, "unknown escape: there are \\n \\r \\t \\\\ \\\" \\' and \\xHH");
    for (const char *at = self->text; at != escape; at++) {
        self->error->place.column += !th_continues_character(*at);
    }
}

#endif
