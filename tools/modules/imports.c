// file        = { declaration }
// declaration = [ "real" ] "function" NAME "(" [ parameters ] ")" ( "." | ";" )
// parameters  = parameter [ "," parameters ] | "..."
// parameter   = [ "integer" | "real" ] NAME
//             | [ "const" ] [ "integer" | "real" | "byte" ] NAME "[" "]"
//             | "string" NAME [ "[" "]" ]
//             | "function" NAME
#include "modules/imports.h"

#include <string.h>
#include <strings.h>

#include "phases/front_end.h"
#include "support/diagnostic.h"
#include "support/text.h"

enum { LONGEST_TOKEN = 4096 };

typedef struct {
    pool *memory;
    const source *text;
    prog_tokens tokens;
    size_t next;
    name_table declared;
} parser;

static bool accept(parser *self, const char *token) {
    bool is_there =
        self->next < self->tokens.count && strcmp(self->tokens.items[self->next].name, token) == 0;
    self->next += is_there;
    return is_there;
}

static const char *quoted(const parser *self, const prog_token *token) {
    th_error error = {0};
    th_error_quote(&error, token->text, strlen(token->text));
    return text_format(self->memory, "%s", error.message);
}

static bool refuse(const parser *self, const prog_token *token, const char *cause) {
    return report_error_at(self->text, source_offset(self->text, token->place), "%s %s",
                           quoted(self, token), cause);
}

static bool refuse_next(const parser *self, const char *expected) {
    const prog_tokens *tokens = &self->tokens;
    if (self->next < tokens->count) {
        const prog_token *found = &tokens->items[self->next];
        return report_error_at(self->text, source_offset(self->text, found->place),
                               "found %s, expected %s", quoted(self, found), expected);
    }
    if (tokens->status == TH_OK) {
        const prog_token *last = &tokens->items[self->next - 1];
        return report_error_at(self->text,
                               source_offset(self->text, last->place) + strlen(last->text),
                               "the file ends, but needs %s", expected);
    }
    size_t offset = source_offset(self->text, tokens->stopped_at);
    return tokens->status == TH_TOKEN_TOO_LONG
               ? report_error_at(self->text, offset, "this token passes the limit of %d bytes",
                                 LONGEST_TOKEN)
               : report_error_at(self->text, offset, "no token starts here; expected %s", expected);
}

static bool expect(parser *self, const char *token, const char *expected) {
    return accept(self, token) || refuse_next(self, expected);
}

// Null if there is no name, or if the scope has it already.
static const prog_token *take_new_name(parser *self, name_table *scope, const char *expected) {
    if (!expect(self, "id", expected)) {
        return NULL;
    }
    const prog_token *name = &self->tokens.items[self->next - 1];
    size_t known = scope->names.count;
    return name_table_add(self->memory, scope, name->text, strlen(name->text)) == known ||
                   refuse(self, name, "is already declared")
               ? name
               : NULL;
}

// `string` is a type only if a name follows it.
static bool accept_string_type(parser *self) {
    const prog_token *token = &self->tokens.items[self->next];
    bool is_there = self->next + 1 < self->tokens.count && strcasecmp(token->text, "string") == 0 &&
                    strcmp(token[1].name, "id") == 0;
    self->next += is_there;
    return is_there;
}

static th_type take_item_type(parser *self) {
    if (accept(self, "integer")) {
        return TH_INTEGER;
    }
    return accept(self, "real") ? TH_REAL : accept(self, "byte") ? TH_BYTE : TH_INTEGER;
}

// Gives its name, or null.
static const prog_token *read_parameter(parser *self, name_table *names, th_type *type) {
    if (accept(self, "function")) {
        *type = TH_VALUE_HANDLER;
        return take_new_name(self, names, "a parameter's name");
    }
    bool is_string = accept_string_type(self);
    bool is_read_only = !is_string && accept(self, "const");
    th_type item = is_string ? TH_BYTE : take_item_type(self);
    const prog_token *name = take_new_name(self, names, "a parameter's name");
    if (name == NULL) {
        return NULL;
    }
    if (accept(self, "[")) {
        *type = is_string ? TH_STRING : is_read_only ? th_const_array_of(item) : th_array_of(item);
        return expect(self, "]", "']'") ? name : NULL;
    }
    *type = is_string ? TH_TEXT : item;
    return is_string || (!is_read_only && item != TH_BYTE) ||
                   refuse_next(self, "'[': only an array is passed as const or as bytes")
               ? name
               : NULL;
}

static bool expect_two_more_points(parser *self) {
    return accept(self, ".") ? expect(self, ".", "'...'") : refuse_next(self, "'...'");
}

static bool read_parameters(parser *self, text_buffer *types) {
    name_table names = {0};
    size_t values = 0;
    if (accept(self, ")")) {
        return true;
    }
    do {
        th_type type = TH_ITEMS;
        const prog_token *place = &self->tokens.items[self->next];
        if (!accept(self, ".")) {
            place = read_parameter(self, &names, &type);
        } else if (!expect_two_more_points(self)) {
            return false;
        }
        if (place == NULL) {
            return false;
        }
        text_add_byte(types, (char)type);
        values += type == TH_ITEMS || th_is_array(type) ? 2 : 1;
        if (values > TH_MAX_PARAMETERS) {
            return refuse(
                self, place,
                text_format(self->memory, "passes the limit of %d parameters%s", TH_MAX_PARAMETERS,
                            values != types->length ? ", where an array counts twice" : ""));
        }
        if (type == TH_ITEMS) {
            return expect(self, ")", "')', since '...' comes last");
        }
    } while (accept(self, ","));
    return expect(self, ")", "',' or ')'");
}

static bool read_declaration(parser *self, builtin_rows *rows) {
    char result = accept(self, "real") ? TH_REAL : TH_INTEGER;
    text_buffer types = text_new(self->memory);
    const prog_token *name =
        expect(self, "function", "a declaration such as 'function adc_read(channel).'")
            ? take_new_name(self, &self->declared, "the function's name")
            : NULL;
    if (name == NULL || !expect(self, "(", "'('") || !read_parameters(self, &types) ||
        !(accept(self, ";") || expect(self, ".", "'.'"))) {
        return false;
    }
    if (rows->count == MOST_IMPORTS) {
        return refuse(self, name,
                      text_format(self->memory, "passes the limit of %d built-ins", MOST_IMPORTS));
    }
    VECTOR_PUSH(self->memory, rows,
                (th_builtin){text_format(self->memory, "%s(%s)%c", name->text, types.bytes, result),
                             (uint8_t)types.length, NULL});
    return true;
}

bool imports_declared_in(pool *memory, const source *text, builtin_rows *rows) {
    parser self = {memory, text, .tokens = scan_prog(memory, text, LONGEST_TOKEN + 1)};
    for (size_t i = 0; i < self.tokens.count; i++) {
        prog_token *token = &self.tokens.items[i];
        token->name = token->is_unreserved ? "id" : token->name;
    }
    while (self.next < self.tokens.count || self.tokens.status != TH_OK) {
        if (!read_declaration(&self, rows)) {
            return false;
        }
    }
    return true;
}

// Whether it has a signature of known types, and a name that .sm text can hold.
static bool is_well_formed(const th_builtin *row) {
    size_t length = th_builtin_name_length(row);
    th_signature signature = th_builtin_signature(row);
    bool is_right = length != 0 && signature.parameters != NULL &&
                    (signature.result == TH_INTEGER || signature.result == TH_REAL);
    for (size_t i = 0; is_right && i < signature.count; i++) {
        th_type type = signature.parameters[i];
        is_right =
            th_is_parameter_of_builtin(type) || (type == TH_ITEMS && i + 1 == signature.count);
    }
    for (size_t i = 0; is_right && i < length; i++) {
        is_right = row->name[i] > ' ' && row->name[i] <= '~' && !strchr(":/\"", row->name[i]);
    }
    return is_right;
}

bool imports_of_image(pool *memory, const source *image, builtin_rows *rows) {
    th_module module;
    th_image_texts texts;
    th_error error = {0};
    if (th_image_open(&module, &texts, image->bytes, image->length, &error) != TH_OK) {
        return true;
    }
    if (module.import_count > MOST_IMPORTS) {
        return report_error("%s: the module passes the limit of %d built-ins", image->name,
                            MOST_IMPORTS);
    }
    while (texts.imports.next != texts.imports.end) {
        th_builtin row = th_next_import(&texts.imports);
        if (!is_well_formed(&row)) {
            th_error_quote(&error, row.name, strlen(row.name));
            return report_error("%s: the module's import %s is damaged", image->name,
                                error.message);
        }
        VECTOR_PUSH(memory, rows, row);
    }
    return true;
}
