// At the prompt an initial value may be any expression, and in a program it must be constant. So
// the text that is kept has the value that the variable got.
#include <string.h>

#include "base/real.h"
#include "console/definitions.h"
#include "lang/tables.h"
#include "lang/types.h"

#if TH_HAS_PROG_TABLES

static bool is_constant_name(const th_console *self, const th_lexeme *name) {
    const th_symbol *symbol = th_symbol_named(self, name);
    if (symbol != NULL) {
        return symbol->kind == TH_SYMBOL_CONSTANT && !th_is_array(symbol->type);
    }
    return th_is_spelled(self, name, "true", strlen("true")) ||
           th_is_spelled(self, name, "false", strlen("false"));
}

bool th_has_constant_value(const th_console *self, const th_definition *variable) {
    th_lexeme lexeme = th_lexemes_between(variable->body, variable->last_end);
    while (th_next_lexeme(self, &lexeme)) {
        if (lexeme.token == TH_LANG_TOKEN_NAME && !is_constant_name(self, &lexeme)) {
            return false;
        }
    }
    return true;
}

// Adds to the text, for as long as room is left for a short command.
typedef struct {
    th_console *console;
    size_t end;
    bool is_full;
} writer;

static void put(writer *to, const char *text) {
    size_t size = th_shorten(NULL, text, strlen(text));
    to->is_full = to->is_full || size > th_session_spare_room(&to->console->prog.machine) ||
                  !th_splice_text(to->console, to->end, to->end, text, strlen(text));
    to->end += to->is_full ? 0 : size;
}

static void put_number(writer *to, th_type type, int32_t value) {
    char text[TH_REAL_TEXT_SIZE] = "";
    uint32_t bits = (uint32_t)value;
    if (!th_is_real(type)) {
        put(to, th_format_integer(text + sizeof text - 1, 'd', bits));
    } else if ((bits & TH_INFINITY) == TH_INFINITY) {
        put(to, th_is_nan(bits) ? "0.0 / 0" : bits == TH_INFINITY ? "1.0 / 0" : "-1.0 / 0");
    } else {
        put(to, th_spell_real(text, bits));
    }
}

// The symbol is a copy, since the arena slides meanwhile.
static void put_value(writer *to, const th_symbol *variable) {
    const th_console *self = to->console;
    if (!th_is_array(variable->type)) {
        put_number(to, variable->type, th_prog_variable(&self->prog, variable));
        return;
    }
    bool is_string = variable->type == TH_STRING;
    uint32_t count = th_item_count(self, variable);
    while (!is_string && count > 1 && th_item_value(self, variable, count - 1) == 0) {
        count--;
    }
    put(to, is_string ? "\"" : "{");
    for (uint32_t i = 0; i < count && !to->is_full; i++) {
        int32_t item = th_item_value(self, variable, i);
        if (is_string) {
            put(to, th_spell_quoted_byte((char[TH_QUOTED_BYTE_SIZE]){0}, (char)item));
        } else {
            put(to, i == 0 ? "" : i % 16 == 0 ? ",\n  " : ", ");
            put_number(to, th_item_type(variable->type), item);
        }
    }
    put(to, is_string ? "\"" : "}");
}

// A size is short, so it may take of the room for a short command.
static void put_size(writer *to, uint32_t length) {
    char text[TH_INTEGER_TEXT_SIZE + 2];
    char *first = th_format_integer(text + sizeof text - 1, 'u', length);
    *--first = '[';
    text[sizeof text - 1] = ']';
    size_t size = (size_t)(text + sizeof text - first);
    to->is_full = !th_splice_text(to->console, to->end, to->end, first, size);
    to->end += to->is_full ? 0 : size;
}

void th_spell_out_variable(th_console *self, const th_definition *variable) {
    const th_symbol *symbol = th_symbol_named(self, &variable->name);
    th_symbol copy = {.value = symbol->value, .type = symbol->type};
    writer to = {self, variable->last_end, false};
    if (th_is_array(copy.type)) {
        put_size(&to, th_prog_instance(&self->prog)->module.arrays[copy.value].length);
    }
    bool has_size = !to.is_full;
    size_t value_start = to.end;
    if (variable->body != 0) {
        put(&to, " := ");
        put_value(&to, &copy);
    }
    if (to.is_full) {
        th_resize_text(self, value_start, to.end, 0);
        symbol = th_symbol_named(self, &variable->name);
        th_say(self, "note: there is no room to keep the initial value of '%.*s' for :save\n",
               (int)symbol->length, symbol->name);
    }
    if (has_size) {
        th_resize_text(self, variable->name.end, variable->last_end, 0);
    }
}

#endif
