// Declarations with their initial values, and parameters.
#include "base/literal.h"
#include "base/real.h"
#include "module/module.h"
#include "phases/tac_reader.h"
#include "support/diagnostic.h"

static const char types[] = "integer int byte real float string";

typedef VECTOR(int32_t) item_list;

// Such a word is a name, unless a name follows it.
static bool starts_with(const tac_parser *self, const char *words) {
    return tac_word_is(self->word, words) && tac_peek(self).kind == WORD_NAME;
}

bool tac_starts_declaration(const tac_parser *self) {
    return starts_with(self, types) || starts_with(self, "const");
}

typedef struct {
    th_type item; // TH_STRING for that word, and 0 if there is none
    bool is_const;
    size_t offset;
} written_type;

// [ "const" ] [ TYPE ]
static written_type read_type(tac_parser *self) {
    written_type type = {.offset = self->word.offset};
    type.is_const = starts_with(self, "const") && tac_accept(self, "const");
    if (starts_with(self, types)) {
        tac_word word = tac_take(self);
        type.item = tac_word_is(word, "real float") ? TH_REAL
                    : tac_word_is(word, "byte")     ? TH_BYTE
                    : tac_word_is(word, "string")   ? TH_STRING
                                                    : TH_INTEGER;
    }
    return type;
}

static bool check_type(const tac_parser *self, written_type type) {
    if (type.is_const && type.item == TH_STRING) {
        return report_error_at(self->draft.text, type.offset,
                               "a string is never const: write const byte");
    }
    return (!type.is_const && type.item != TH_STRING) ||
           check_version(&self->draft, type.offset, type.is_const ? "const" : "a string");
}

static tac_variable variable_for(written_type type, bool is_array) {
    th_type item = type.item != 0 ? type.item : TH_INTEGER;
    return variable_of_type(item == TH_STRING || !is_array ? item
                            : type.is_const                ? th_const_array_of(item)
                                                           : th_array_of(item));
}

// Initial values

static bool read_item(tac_parser *self, const tac_variable *variable, item_list *items) {
    size_t offset = self->word.offset;
    tac_operand value;
    if (!tac_is_literal(self, tac_word_is(self->word, "- +") ? tac_peek(self) : self->word)) {
        return tac_refuse(self, "a number");
    }
    if (!tac_read_operand(self, &value)) {
        return false;
    }
    if (value.kind == OPERAND_REAL && !variable->is_real) {
        return report_error_at(self->draft.text, offset, "this needs an integer, not a real");
    }
    if (value.kind == OPERAND_INTEGER && variable->is_real) {
        value.value = (int32_t)th_real_from_integer((uint32_t)value.value, 0);
    }
    bool is_byte = variable->is_byte || variable->holds_bytes;
    VECTOR_PUSH(self->memory, items, is_byte ? value.value & UINT8_MAX : value.value);
    return true;
}

static void skip_line_ends(tac_parser *self) {
    while (tac_wrap_line(self)) {
    }
}

// "{" [ NUMBER { "," NUMBER } [ "," ] ] "}", on any number of lines
static bool read_list(tac_parser *self, const tac_variable *variable, item_list *items) {
    if (!tac_accept(self, "{")) {
        return tac_refuse(self, variable->holds_bytes ? "'{' or a text" : "'{'");
    }
    do {
        skip_line_ends(self);
        if (!tac_word_is(self->word, "}") && !read_item(self, variable, items)) {
            return false;
        }
        skip_line_ends(self);
    } while (tac_accept(self, ","));
    return tac_expect(self, "}");
}

static bool read_bytes(tac_parser *self, item_list *items) {
    uint32_t number = 0;
    if (self->word.kind != WORD_TEXT) {
        return tac_refuse(self, "a text");
    }
    if (!tac_read_text(self, &number)) {
        return false;
    }
    name_entry text = self->draft.program.texts.items[number];
    for (const char *at = text.bytes; at != text.bytes + text.length;) {
        VECTOR_PUSH(self->memory, items, th_read_quoted_byte(&at, text.bytes + text.length));
    }
    return true;
}

static bool read_initial_value(tac_parser *self, tac_word name, tac_variable *variable) {
    item_list items = {0};
    if (self->body != &self->main && !variable->is_read_only) {
        return tac_refuse_name(self, name,
                               "is a function's own, so a statement must give its value");
    }
    bool is_text = variable->is_string || variable->is_text ||
                   (variable->holds_bytes && self->word.kind == WORD_TEXT);
    bool is_read = is_text              ? read_bytes(self, &items)
                   : variable->is_array ? read_list(self, variable, &items)
                                        : read_item(self, variable, &items);
    if (variable->is_text) {
        variable->length = (int32_t)(items.count < TH_OPERAND_MAX ? items.count : TH_OPERAND_MAX);
    }
    if (is_read && variable->is_array && items.count > (size_t)variable->length) {
        return tac_refuse_name(self, name, "has more initial values than items");
    }
    variable->initial = items.items;
    variable->initial_count = (uint32_t)items.count;
    return is_read;
}

// Declarations

static bool read_size(tac_parser *self, int32_t *length) {
    return (tac_take_integer(self, 1, TH_OPERAND_MAX, length) ||
            tac_refuse(self, "a size from 1 to 8388607")) &&
           tac_expect(self, "]");
}

// NAME [ "[" NUMBER "]" ] [ "=" value ]
static bool read_variable(tac_parser *self, written_type type) {
    if (self->word.kind != WORD_NAME) {
        return tac_refuse(self, "a name");
    }
    tac_word name = tac_take(self);
    bool has_size = tac_accept(self, "[");
    bool is_text = !has_size && type.is_const && type.item == 0;
    tac_variable variable = is_text ? variable_of_type(TH_LITERAL) : variable_for(type, has_size);
    if (has_size && !read_size(self, &variable.length)) {
        return false;
    }
    if (!has_size && !is_text && (type.is_const || variable.is_string)) {
        return tac_refuse(self, "'[' and a size");
    }
    size_t offset = self->word.offset;
    if (!tac_accept(self, "= :=")) {
        return type.is_const ? tac_refuse(self, "'=' and its value")
                             : declare_variable(self, name, variable, false);
    }
    return check_version(&self->draft, offset, "an initial value") &&
           read_initial_value(self, name, &variable) &&
           declare_variable(self, name, variable, false);
}

// type variable { "," variable } [ "." ]
bool tac_read_declaration(tac_parser *self) {
    written_type type = read_type(self);
    do {
        if (!check_type(self, type) || !read_variable(self, type)) {
            return false;
        }
    } while (tac_accept(self, ","));
    tac_accept(self, ".");
    return true;
}

// type NAME [ "[" "]" ]. As in Prog, `string t` is short for `const byte t[]`.
static bool read_parameter(tac_parser *self) {
    written_type type = read_type(self);
    if (!check_type(self, type)) {
        return false;
    }
    if (self->word.kind != WORD_NAME) {
        return tac_refuse(self, "a parameter's name");
    }
    tac_word name = tac_take(self);
    bool is_array = tac_accept(self, "[");
    if (is_array && (!check_version(&self->draft, name.offset, "an array parameter") ||
                     !tac_expect(self, "]"))) {
        return false;
    }
    if (!is_array && (type.is_const || type.item == TH_BYTE)) {
        return tac_refuse_name(self, name,
                               "needs [] after it: a plain parameter is an integer or a real");
    }
    bool is_text = type.item == TH_STRING && !is_array;
    if ((is_array || is_text) &&
        words_passed_to(&self->draft.program, &self->body->function) + 2 > TH_MAX_PARAMETERS) {
        return tac_refuse_name(self, name,
                               "passes the limit of 255 parameters, of which an array is two");
    }
    return declare_variable(
        self, name, is_text ? variable_of_type(TH_TEXT) : variable_for(type, is_array), true);
}

// "(" [ parameter { "," parameter } ] ")"
bool tac_read_parameters(tac_parser *self) {
    if (!tac_accept(self, "(") || tac_accept(self, ")")) {
        return true;
    }
    do {
        if (!read_parameter(self)) {
            return false;
        }
    } while (tac_accept(self, ","));
    return tac_expect(self, ")");
}
