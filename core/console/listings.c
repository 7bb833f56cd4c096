// :tokens, :symbols and :code.
#include "base/real.h"
#include "console/parts.h"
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
    default:
        return th_is_keyword(token) ? "keyword" : "symbol";
    }
}

static th_status list_text(th_console *self, const char *kind, const char *text, size_t length) {
    th_place place = th_reader_place(&self->prog.reader);
    if (!self->input.is_cancelled) {
        th_say(self, "%3u:%-3u %-9s %.*s\n", (unsigned)place.line, (unsigned)place.column, kind,
               (int)length, text);
    }
    return TH_OK;
}

static th_status list_token(void *context, unsigned token, const char *text, size_t length) {
    return token == TH_TOKEN_END ? TH_OK : list_text(context, kind_of_token(token), text, length);
}

static th_status list_error(void *context, th_status error, const char *text, size_t length) {
    (void)error;
    return list_text(context, "invalid", text, length);
}

void th_command_tokens(th_console *self, th_phrase argument) {
    (void)argument;
    if (th_has_text(self)) {
        th_reader_begin_tokens(&self->prog.reader, list_token, list_error, self);
        th_feed_last_program(self);
        th_reader_finish(&self->prog.reader);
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

static void describe(th_console *self, const th_symbol *symbol) {
    const th_module *module = &th_prog_instance(&self->prog)->module;
    const char *type_name = th_type_name(th_item_type(symbol->type));
    if (symbol->kind == TH_SYMBOL_CONSTANT) {
        th_say(self, "const");
        say_value(self, symbol, symbol->value);
    } else if (symbol->kind == TH_SYMBOL_FUNCTION) {
        int count = (int)th_parameters_of(module, (uint32_t)symbol->value);
        th_say(self, "%sfunction of %d parameter%s", th_is_real(symbol->type) ? "real " : "", count,
               count == 1 ? "" : "s");
    } else if (th_is_array(symbol->type)) {
        th_say(self, "%s[%d]", type_name, (int)module->arrays[symbol->value].length);
    } else if (symbol->is_local) {
        th_say(self, "%s, local %d", type_name, (int)symbol->value);
    } else {
        th_say(self, "%s, variable %d", type_name, (int)symbol->value);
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
