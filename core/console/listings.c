// :tokens, :symbols and :code.
#include "base/real.h"
#include "console/debugger.h"
#include "lang/tables.h"
#include "lang/types.h"
#include "vm/sm.h"

#if TH_HAS_PROG_TABLES

static const char *kind_of_token(unsigned token) {
    switch (token) {
    case TH_LANG_TOKEN_NAME:
        return "name";
    case TH_LANG_TOKEN_NUMBER:
    case TH_LANG_TOKEN_FRACTION:
        return "number";
    case TH_LANG_TOKEN_CHARACTER:
        return "character";
    case TH_LANG_TOKEN_TEXT:
        return "string";
    case TH_NO_TOKEN:
        return "invalid";
    default:
        return th_is_keyword(token) ? "keyword" : "symbol";
    }
}

// Whether a word such as `case` is a keyword depends on the names, so the text is compiled.
static void watch_and_list(void *context, unsigned token, const char *text, size_t length) {
    th_console *self = context;
    const th_reader *reader = &self->prog.reader;
    th_place place = th_reader_place(reader);
    if (token != TH_TOKEN_END && !self->input.is_cancelled) {
        th_say(self, "%3u:%-3u %-9s %.*s\n", (unsigned)place.line, (unsigned)place.column,
               kind_of_token(th_reader_settle_word(reader, token, text, length)), (int)length,
               text);
    }
}

void th_command_tokens(th_console *self, th_phrase argument) {
    (void)argument;
    th_prog *prog = &self->prog;
    if (th_has_text(self)) {
        bool was_tracing = prog->machine.tracing;
        prog->machine.tracing = false;
        th_compiler_warn_to(&prog->compiler, NULL, NULL);
        th_reader_watch(&prog->reader, watch_and_list, self);
        th_prog_begin(prog, TH_UNIT_PROGRAM);
        th_feed_last_program(self);
        th_prog_finish(prog);
        th_prog_cancel(prog);
        prog->machine.tracing = was_tracing;
    }
}

static void say_value(th_console *self, const th_symbol *symbol, int32_t value) {
    char text[TH_REAL_TEXT_SIZE];
    if (th_is_real(symbol->type)) {
        th_say(self, " = %s", th_spell_real(text, (uint32_t)value));
    } else {
        th_say(self, " = %d", (int)value);
    }
}

static void say_text(th_console *self, const th_symbol *text) {
    enum { LONGEST = 40 };
    uint32_t count = th_item_count(self, text);
    th_say(self, " = \"");
    for (uint32_t i = 0; i < count && i < LONGEST; i++) {
        char spelled[TH_QUOTED_BYTE_SIZE];
        th_say(self, "%s", th_spell_quoted_byte(spelled, (char)th_item_value(self, text, i)));
    }
    th_say(self, count > LONGEST ? "\"..." : "\"");
}

// For an array, up to where its size would go.
static void say_type(th_console *self, th_type type) {
    bool is_array = th_is_array(type);
    th_say(self, "%s%s%s",
           is_array && (th_kind_of(type) & TH_ARRAY_IS_READ_ONLY) != 0 ? "const " : "",
           type == TH_STRING ? "string" : th_type_name(th_item_type(type)), is_array ? "[" : "");
}

// The parameters' types are shown if they are not all numbers.
static void describe_function(th_console *self, const th_symbol *symbol) {
    th_signature signature =
        th_signature_of(&th_prog_instance(&self->prog)->module, (uint32_t)symbol->value);
    unsigned count = 0;
    for (uint32_t i = 0; i < signature.count; i++) {
        count += th_type_in(signature, i) != TH_LENGTH;
    }
    th_say(self, "%sfunction of %u parameter%s", th_is_real(symbol->type) ? "real " : "", count,
           count == 1 ? "" : "s");
    const char *lead = ": ";
    for (uint32_t i = 0; count != signature.count && i < signature.count; i++) {
        th_type type = th_type_in(signature, i);
        if (type != TH_LENGTH) {
            th_say(self, "%s", lead);
            say_type(self, type);
            th_say(self, "%s", th_is_array(type) ? "]" : "");
            lead = ", ";
        }
    }
    th_say(self, "%s", symbol->is_forward ? ", with no body yet" : "");
}

static void describe_array(th_console *self, const th_symbol *symbol) {
    const th_module *module = &th_prog_instance(&self->prog)->module;
    say_type(self, symbol->type);
    if (th_is_passed(symbol->value)) {
        th_say(self, "], parameter");
        return;
    }
    th_say(self, "%u]", (unsigned)module->arrays[symbol->value].length);
    if (symbol->type == TH_LITERAL || (symbol->type == TH_STRING && !symbol->is_local)) {
        say_text(self, symbol);
    }
}

static void describe(th_console *self, const th_symbol *symbol) {
    if (symbol->kind == TH_SYMBOL_CONSTANT) {
        th_say(self, "const");
        say_value(self, symbol, symbol->value);
    } else if (symbol->kind == TH_SYMBOL_FUNCTION) {
        describe_function(self, symbol);
    } else if (th_is_array(symbol->type)) {
        describe_array(self, symbol);
    } else if (symbol->is_local) {
        th_say(self, "%s, local %d", th_type_name(symbol->type), (int)symbol->value);
        if (TH_DEBUGGER && symbol->is_visible) { // as only those of a stopped function are
            const th_direct_state *state = th_direct_state_of(&self->prog.machine.instance);
            say_value(self, symbol, (int32_t)state->frame[symbol->value]);
        }
    } else {
        th_say(self, "%s, variable %d", th_type_name(symbol->type), (int)symbol->value);
        say_value(self, symbol, th_prog_variable(&self->prog, symbol));
    }
}

// A function's own names stand indented under it.
void th_command_symbols(th_console *self, th_phrase argument) {
    (void)argument;
    const th_symbols *symbols = &self->prog.machine.symbols;
    size_t size = th_buffer_size(&symbols->records);
    if (size == 0) {
        th_say(self, "no names are declared\n");
    }
    for (size_t offset = 0; offset < size && !self->input.is_cancelled;
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        static const char padding[] = "            ";
        size_t width = symbol->length + (symbol->is_local ? 2U : 0U);
        th_say(self, "%s%.*s%s  ", symbol->is_local ? "  " : "", (int)symbol->length, symbol->name,
               width < sizeof padding ? padding + width : "");
        describe(self, symbol);
        th_say(self, "\n");
    }
}

static void list_code(th_console *self) {
    const th_module *module = &th_prog_instance(&self->prog)->module;
    th_sm_printer printer = {.listing = {module, NULL}, .numbered = true, .output = &self->output};
    for (th_walk walk = {.module = module}; !self->input.is_cancelled && th_walk_on(&walk);) {
        th_sm_print_next(&printer, &walk);
    }
}

// The main block's code is dropped after its run, so the program is compiled again.
void th_command_code(th_console *self, th_phrase argument) {
    (void)argument;
    bool has_names = th_session_has_names(&self->prog.machine);
    if (th_last_program(self) == TH_NO_PROGRAM && has_names) {
        list_code(self);
    } else if (!th_has_program(self)) {
        return;
    } else if (th_open_last_program(self) == TH_OK) {
        list_code(self);
        th_prog_cancel(&self->prog);
    } else if (has_names && th_is_arena_full(&self->prog.error)) {
        th_say(self,
               "note: no room for it twice, so this is what is loaded, without a main block\n");
        list_code(self);
    } else {
        th_show_error(self, 0);
    }
}

#endif
