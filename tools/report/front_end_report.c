// Tokens, the symbol table and frames.
#include <string.h>

#include "base/real.h"
#include "lang/types.h"
#include "report/phases_report.h"

// As on a board.
enum { WORD_SIZE = 4, ARRAY_HEAD_SIZE = 8 };

static void tokens_json(json_writer *json, const prog_tokens *tokens) {
    json_open_array(json, JSON_BLOCK);
    for (size_t i = 0; i < tokens->count; i++) {
        const prog_token *token = &tokens->items[i];
        json_open_object(json, JSON_INLINE);
        json_string(json_key(json, "name"), token->name);
        json_string(json_key(json, "attribute"), token->attribute);
        json_string(json_key(json, "text"), token->text);
        json_number(json_key(json, "line"), token->place.line);
        json_number(json_key(json, "column"), token->place.column);
        json_close_object(json);
    }
    json_close_array(json);
}

void show_tokens(phase_output *out, const prog_tokens *tokens) {
    if (out->format == FORMAT_JSON) {
        tokens_json(&out->json, tokens);
        return;
    }
    text_buffer pairs = text_new(out->memory);
    page_row(&out->page, PAGE_CELLS("Line", "Tokens"));
    for (size_t i = 0; i < tokens->count; i++) {
        const prog_token *token = &tokens->items[i];
        text_print(&pairs, "%s⟨%s%s%s⟩", pairs.length != 0 ? " " : "", token->name,
                   token->attribute ? ", " : "", token->attribute ? token->attribute : "");
        if (i + 1 == tokens->count || token[1].place.line != token->place.line) {
            page_cell(&out->page, "%u", (unsigned)token->place.line);
            page_cell(&out->page, "%s", pairs.bytes);
            page_end_row(&out->page);
            pairs.length = 0;
        }
    }
    page_end_table(&out->page);
}

static const char *kind_of(const prog_symbol *symbol) {
    static const char *const kinds[] = {
        [TH_SYMBOL_VARIABLE] = "variable",
        [TH_SYMBOL_FUNCTION] = "function",
        [TH_SYMBOL_CONSTANT] = "constant",
    };
    if (symbol->is_parameter || symbol->is_forward) {
        return symbol->is_forward ? "forward" : "parameter";
    }
    if (!th_is_array(symbol->type)) {
        return kinds[symbol->kind];
    }
    return symbol->type == TH_STRING                     ? "string"
           : variable_of_type(symbol->type).is_read_only ? "table"
                                                         : "array";
}

const char *reference_type_name(th_type type) {
    switch (type) {
    case TH_INTEGERS:
        return "integer[]";
    case TH_REALS_ARRAY:
        return "real[]";
    case TH_BYTES:
        return "byte[]";
    case TH_CONST_INTEGERS:
        return "const integer[]";
    case TH_CONST_REALS:
        return "const real[]";
    case TH_STRING:
        return "string[]";
    default:
        return "const byte[]";
    }
}

static const char *type_name(th_type type) {
    return th_is_array(type) ? reference_type_name(type) : th_type_name(type);
}

// A function's parameters follow it.
static const char *type_of(pool *memory, const prog_symbol *symbol) {
    const char *name = type_name(symbol->type);
    if (th_is_array(symbol->type) && !symbol->is_parameter) {
        return text_format(memory, "%.*s%d]", (int)strlen(name) - 1, name, (int)symbol->length);
    }
    if (symbol->kind != TH_SYMBOL_FUNCTION) {
        return name;
    }
    text_buffer type = text_new(memory);
    text_add_byte(&type, '(');
    for (int32_t i = 1; i <= symbol->length; i++) {
        text_print(&type, "%s%s", i == 1 ? "" : ", ", type_name(symbol[i].type));
    }
    text_print(&type, ") → %s", name);
    return type.bytes;
}

static const char *place_of(pool *memory, const prog_symbol *symbol) {
    char real[TH_REAL_TEXT_SIZE];
    if (th_is_array(symbol->type) && symbol->is_parameter) {
        return text_format(memory, "local %u", (unsigned)th_local_of_passed(symbol->value));
    }
    if (th_is_array(symbol->type) || symbol->kind == TH_SYMBOL_FUNCTION) {
        return text_format(memory, "instruction %u", (unsigned)symbol->instruction);
    }
    if (symbol->kind == TH_SYMBOL_CONSTANT) {
        return symbol->type == TH_REAL
                   ? text_format(memory, "= %s", th_spell_real(real, (uint32_t)symbol->value))
                   : text_format(memory, "= %d", (int)symbol->value);
    }
    return text_format(memory, "%s %d", symbol->function != NOWHERE ? "local" : "variable",
                       (int)symbol->value);
}

// Null if it starts as 0, or has no start of its own.
static const char *initial_value_of(pool *memory, const prog_symbol *symbol) {
    tac_variable variable = variable_of_symbol(symbol);
    return variable.initial_count != 0 ? spell_initial_value(memory, &variable, NULL) : NULL;
}

typedef struct {
    size_t offset;
    size_t size;
    const char *holds;
} frame_part;

typedef VECTOR(frame_part) frame;

static size_t frame_size(const frame *parts) {
    return parts->count != 0
               ? parts->items[parts->count - 1].offset + parts->items[parts->count - 1].size
               : 0;
}

static void add_part(pool *memory, frame *parts, size_t size, const char *holds) {
    VECTOR_PUSH(memory, parts, (frame_part){frame_size(parts), size, holds});
}

// As the threader lays it out: parameters, the way back, locals, and a head for each array.
static frame frame_of(pool *memory, const syntax_tree *tree, size_t function) {
    const prog_symbol *symbols = tree->symbols.items;
    size_t first_local = function + 1 + (size_t)symbols[function].length;
    frame parts = {0};
    for (size_t i = function + 1; i < first_local; i++) {
        bool is_array = th_is_array(symbols[i].type);
        add_part(memory, &parts, is_array ? ARRAY_HEAD_SIZE : WORD_SIZE,
                 text_format(memory, "%sparameter %s", is_array ? "length and address of " : "",
                             symbols[i].name));
    }
    add_part(memory, &parts, WORD_SIZE, "return address");
    for (int wants_arrays = 0; wants_arrays <= 1; wants_arrays++) {
        for (size_t i = first_local; i < tree->symbols.count && symbols[i].function == function;
             i++) {
            if (wants_arrays && th_is_array(symbols[i].type) &&
                !variable_of_type(symbols[i].type).is_read_only) {
                add_part(memory, &parts, ARRAY_HEAD_SIZE,
                         text_format(memory, "length and address of %s", symbols[i].name));
            } else if (!wants_arrays && symbols[i].kind == TH_SYMBOL_VARIABLE &&
                       !th_is_array(symbols[i].type)) {
                add_part(memory, &parts, WORD_SIZE,
                         text_format(memory, "local %s", symbols[i].name));
            }
        }
    }
    return parts;
}

// A function's size is that of its frame.
static size_t size_of(pool *memory, const syntax_tree *tree, size_t index) {
    const prog_symbol *symbol = &tree->symbols.items[index];
    if (symbol->is_forward) {
        return 0;
    }
    if (symbol->kind == TH_SYMBOL_FUNCTION) {
        frame parts = frame_of(memory, tree, index);
        return frame_size(&parts);
    }
    if (th_is_array(symbol->type)) {
        th_array_row row = {th_kind_of(symbol->type) << TH_ARRAY_KIND_SHIFT,
                            (uint32_t)symbol->length};
        return symbol->is_parameter ? ARRAY_HEAD_SIZE : th_array_bytes(&row);
    }
    return symbol->kind == TH_SYMBOL_CONSTANT ? 0 : WORD_SIZE;
}

static const char *scope_of(const syntax_tree *tree, const prog_symbol *symbol) {
    return symbol->function != NOWHERE ? tree->symbols.items[symbol->function].name : "global";
}

static void frame_json(json_writer *json, frame parts) {
    json_open_array(json, JSON_INLINE);
    for (size_t i = 0; i < parts.count; i++) {
        json_open_object(json, JSON_INLINE);
        json_number(json_key(json, "offset"), parts.items[i].offset);
        json_number(json_key(json, "size"), parts.items[i].size);
        json_string(json_key(json, "holds"), parts.items[i].holds);
        json_close_object(json);
    }
    json_close_array(json);
}

static void symbols_json(pool *memory, json_writer *json, const syntax_tree *tree) {
    json_open_array(json, JSON_BLOCK);
    for (size_t i = 0; i < tree->symbols.count; i++) {
        const prog_symbol *symbol = &tree->symbols.items[i];
        json_open_object(json, JSON_INLINE);
        json_string(json_key(json, "name"), symbol->name);
        json_string(json_key(json, "kind"), kind_of(symbol));
        json_string(json_key(json, "type"), type_of(memory, symbol));
        json_string(json_key(json, "scope"), scope_of(tree, symbol));
        json_number(json_key(json, "size"), size_of(memory, tree, i));
        json_string(json_key(json, "place"), place_of(memory, symbol));
        json_number(json_key(json, "line"), symbol->line);
        if (initial_value_of(memory, symbol) != NULL) {
            json_string(json_key(json, "value"), initial_value_of(memory, symbol));
        }
        if (symbol->kind == TH_SYMBOL_FUNCTION && !symbol->is_forward) {
            frame_json(json_key(json, "frame"), frame_of(memory, tree, i));
        }
        json_close_object(json);
    }
    json_close_array(json);
}

static void print_frame(page *out, const char *name, frame parts) {
    page_line(out, "The frame of %s:", name);
    page_row(out, PAGE_CELLS("Offset", "Size", "Holds"));
    for (size_t i = 0; i < parts.count; i++) {
        page_cell(out, "%zu", parts.items[i].offset);
        page_cell(out, "%zu", parts.items[i].size);
        page_cell(out, "%s", parts.items[i].holds);
        page_end_row(out);
    }
    page_end_table(out);
}

static void print_initial_values(phase_output *out, const syntax_tree *tree) {
    bool has_any = false;
    for (size_t i = 0; i < tree->symbols.count; i++) {
        const prog_symbol *symbol = &tree->symbols.items[i];
        const char *value = initial_value_of(out->memory, symbol);
        if (value != NULL && !has_any) {
            page_line(&out->page, "Tables and initial values, whose other items are 0:");
            page_row(&out->page, PAGE_CELLS("Name", "Scope", "Value"));
        }
        if (value != NULL) {
            page_row(&out->page, PAGE_CELLS(symbol->name, scope_of(tree, symbol), value));
            has_any = true;
        }
    }
    if (has_any) {
        page_end_table(&out->page);
    }
}

void show_symbols(phase_output *out, const syntax_tree *tree) {
    pool *memory = out->memory;
    if (out->format == FORMAT_JSON) {
        symbols_json(memory, &out->json, tree);
        return;
    }
    page_row(&out->page, PAGE_CELLS("Name", "Kind", "Type", "Scope", "Size", "Place", "Line"));
    for (size_t i = 0; i < tree->symbols.count; i++) {
        const prog_symbol *symbol = &tree->symbols.items[i];
        page_row(&out->page, PAGE_CELLS(symbol->name, kind_of(symbol), type_of(memory, symbol),
                                        scope_of(tree, symbol),
                                        text_format(memory, "%zu", size_of(memory, tree, i)),
                                        place_of(memory, symbol),
                                        text_format(memory, "%u", (unsigned)symbol->line)));
    }
    page_end_table(&out->page);
    print_initial_values(out, tree);
    for (size_t i = 0; i < tree->symbols.count; i++) {
        if (tree->symbols.items[i].kind == TH_SYMBOL_FUNCTION &&
            !tree->symbols.items[i].is_forward) {
            print_frame(&out->page, tree->symbols.items[i].name, frame_of(memory, tree, i));
        }
    }
}
