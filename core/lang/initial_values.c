// What variables, arrays and strings start with, and constant tables.
//
// A program's globals have their initial values in the module. A function's are code, and so are
// those at the prompt. Constant contents gather in the notes, as a module stores them.
#include <string.h>

#include "lang/actions.h"

#if TH_FULL_PROG && TH_HAS_PROG_TABLES

// declaration -> "string" @string variables
void th_on_string(th_compiler *self) {
    self->declared_type = TH_STRING;
}

static bool is_program_global(const th_compiler *self) {
    return self->is_program && self->function < 0;
}

th_expression th_declared_name(const th_compiler *self) {
    const th_symbol *symbol = th_declared(self);
    th_expression name = {.symbol = (uint32_t)self->declared, .place = self->declared_place};
    if (symbol->is_visible) {
        name.type = symbol->type;
        name.is_local = symbol->is_local;
        name.value = symbol->value;
    }
    return name;
}

static void tell_of_data(const th_compiler *self, const void *bytes, size_t size) {
    th_tell(self,
            (th_event){
                .kind = TH_EVENT_DATA, .symbol = th_declared(self), .text = bytes, .count = size});
}

// Variables

static bool refuses_string(th_compiler *self) {
    if (self->declared_type == TH_STRING) {
        th_refuse_declared(self, "needs the most bytes that it will hold, as in [32]");
    }
    return self->declared_type == TH_STRING;
}

static bool keeps_earlier_variable(th_compiler *self) {
    const th_symbol *earlier = th_earlier_symbol(self);
    return th_keep_earlier(self, earlier->kind == TH_SYMBOL_VARIABLE &&
                                     earlier->type == self->declared_type);
}

bool th_is_special_variable(th_compiler *self) {
    if (refuses_string(self) || th_earlier_symbol(self) == NULL) {
        return th_has_failed(self);
    }
    if (keeps_earlier_variable(self)) {
        th_put(self, TH_OP_LOAD_INT, 0);
        th_put(self, TH_OP_STORE, th_declared(self)->value);
    }
    return true;
}

// dimension -> ":=" @initial expression @initial_value
// The name is hidden until its value is known. A listener wants the target first, though.
void th_on_initial(th_compiler *self) {
    if (refuses_string(self)) {
        return;
    }
    if (is_program_global(self)) {
        th_on_constant_start(self);
    } else if (self->function >= 0) {
        th_on_variable(self);
        th_tell(self, (th_event){.kind = TH_EVENT_VARIABLE,
                                 .type = th_type_when_read(self->declared_type),
                                 .symbol = th_declared(self)});
        th_symbols_hide_from(self->symbols, self->declared);
    }
}

static int32_t take_converted_constant(th_compiler *self, th_type type) {
    th_expression name = th_declared_name(self);
    th_convert(self, type, &name, "");
    int32_t value = th_take_constant(self, self->declared_place);
    return type == TH_BYTE ? value & UINT8_MAX : value;
}

// Zeros at the end go without saying, but for a string, whose length they make up.
static void add_initial_value(th_compiler *self, const uint8_t *bytes, size_t size) {
    th_type type = th_declared(self)->type;
    tell_of_data(self, bytes, size);
    while (type != TH_STRING && size != 0 && bytes[size - 1] == 0) {
        size--;
    }
    bool is_noted = th_is_array(type);
    uint8_t *room = size == 0 ? NULL
                              : th_builder_add_initial_value(self->builder, is_noted,
                                                             (uint32_t)th_declared(self)->value,
                                                             (uint32_t)size);
    if (room != NULL) {
        memcpy(room, is_noted ? (uint8_t *)self->notes.start : bytes, size);
    }
}

void th_on_initial_value(th_compiler *self) {
    if (is_program_global(self)) {
        int32_t value = take_converted_constant(self, self->declared_type);
        th_on_variable(self);
        if (!th_has_failed(self)) {
            add_initial_value(self, (uint8_t *)&value, sizeof value);
        }
        return;
    }
    if (self->function >= 0) {
        th_symbols_reveal(self->symbols, self->declared);
    } else if (th_earlier_symbol(self) == NULL) {
        th_on_variable(self);
    } else if (!keeps_earlier_variable(self)) {
        return;
    }
    th_expression name = th_declared_name(self);
    th_put_assignment(self, &name);
}

// Arrays

void th_reserve_before_code(th_compiler *self) {
    th_draft_move move = {(int32_t)self->own_rows++, 0, th_here(self) - 1, th_here(self)};
    if (move.at != move.tail && !th_has_failed(self)) {
        th_draft_move_tail(self->draft, &move);
    }
}

// size -> "]" @no_size ":=" contents
void th_on_no_size(th_compiler *self) {
    self->contents = (th_contents){0};
}

// table_size -> @constant_start expression "]" @table | "]" @unsized_table
void th_on_table(th_compiler *self) {
    self->contents = (th_contents){.is_table = true, .length = th_take_size(self)};
}

void th_on_unsized_table(th_compiler *self) {
    self->contents = (th_contents){.is_table = true};
}

// Of a list.
static th_type item_type(const th_compiler *self) {
    return self->declared_type == TH_UNTYPED ? (th_type)TH_INTEGER : self->declared_type;
}

static bool is_same_table(const th_compiler *self, th_type type, uint32_t length) {
    const th_symbol *earlier = th_earlier_symbol(self);
    const th_module *module = self->builder->module;
    if (earlier->kind != TH_SYMBOL_VARIABLE || earlier->type != type ||
        module->arrays[earlier->value].length != length) {
        return false;
    }
    const uint8_t *items = th_code_at(module, th_array_offset(&module->arrays[earlier->value]));
    for (size_t i = 0; i < (size_t)length << th_item_shift(th_kind_of(type)); i++) {
        if (items[i] != (i < th_notes_size(self) ? (uint8_t)self->notes.start[i] : 0)) {
            return false;
        }
    }
    return true;
}

// Gives the table's row.
static int32_t put_table_before_own_rows(th_compiler *self) {
    int32_t row = (int32_t)(self->builder->module->array_count - 1);
    if (self->function < 0 || self->own_rows == 0) {
        return row;
    }
    th_builder_put_table_before(self->builder, self->own_rows);
    row -= (int32_t)self->own_rows;
    for (size_t offset = self->scope; offset < self->declared;
         offset = th_symbol_after(self->symbols, offset)) {
        th_symbol *symbol = th_symbol_at(self->symbols, offset);
        symbol->value += th_is_array(symbol->type) && symbol->value >= row;
    }
    return row;
}

static void declare_table(th_compiler *self, th_type type, int32_t length) {
    if (th_earlier_symbol(self) != NULL) {
        th_keep_earlier(self, is_same_table(self, type, (uint32_t)length));
        return;
    }
    th_type declared = self->declared_type;
    self->declared_type = th_item_type(type);
    bool has_room = th_has_room_for(self, length);
    self->declared_type = declared;
    uint8_t *items =
        has_room ? th_builder_add_table(self->builder, th_is_text(type), (uint32_t)length) : NULL;
    if (items != NULL) {
        memcpy(items, self->notes.start, th_notes_size(self));
        th_declare(self, TH_SYMBOL_VARIABLE, type, put_table_before_own_rows(self));
        th_tell_of_declared(self, TH_EVENT_DECLARATION);
        tell_of_data(self, items, (size_t)length << th_item_shift(th_kind_of(type)));
    }
}

static void put_index(th_compiler *self, int32_t index) {
    th_put(self, TH_OP_LOAD_INT, index);
    th_note_literal(self, TH_INTEGER, index);
}

// The array is all zeros so far.
static void put_stores_of_notes(th_compiler *self) {
    th_expression item = th_declared_name(self);
    item.is_item = true;
    item.type = th_item_type(item.type);
    th_type type = th_type_when_read(item.type);
    for (int32_t index = 0; index < self->contents.count; index++) {
        const uint8_t *notes = (uint8_t *)self->notes.start;
        int32_t value =
            item.type == TH_BYTE ? notes[index] : (int32_t)th_word_at(notes + index * sizeof value);
        if (value == 0) {
            continue;
        }
        put_index(self, index);
        th_tell(self,
                (th_event){
                    .kind = TH_EVENT_ITEM, .type = type, .symbol = th_declared(self), .count = 1});
        if (type == TH_REAL) {
            th_draft_emit_real(self->draft, (uint32_t)value);
        } else {
            th_draft_emit_integer(self->draft, value);
        }
        th_note_literal(self, type, value);
        th_put_assignment(self, &item);
    }
}

// A listener wants a text as it would stand between quotes.
static size_t add_spelling(th_compiler *self) {
    static const char digits[] = "0123456789ABCDEF";
    size_t size = th_notes_size(self);
    for (size_t i = 0; TH_LISTENER && self->listener != NULL && i < size; i++) {
        uint8_t byte = (uint8_t)self->notes.start[i];
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\') {
            th_add_letter(self, (char)byte);
        } else {
            th_add_letter(self, '\\');
            th_add_letter(self, 'x');
            th_add_letter(self, digits[byte >> 4]);
            th_add_letter(self, digits[byte & 15]);
        }
    }
    return th_notes_size(self) - size;
}

static void put_copy_of_notes(th_compiler *self) {
    th_expression name = th_declared_name(self);
    size_t size = th_notes_size(self);
    th_put_reference(self, &name, TH_STRING);
    char *text = th_draft_emit_bytes(self->draft, TH_OP_LOAD_TEXT, size);
    if (text != NULL) {
        memcpy(text, self->notes.start, size);
        size_t spelled = add_spelling(self);
        th_note_text(self, name.place, self->notes.start + size, spelled);
        th_put_text_assignment(self, &name);
    }
}

// Gives the array's length, or 0 after an error.
static int32_t settle_length(th_compiler *self, const char *unit) {
    const th_contents *contents = &self->contents;
    if (contents->length == 0 && contents->count == 0) {
        th_refuse_declared(self, "needs a size of at least 1");
    } else if (contents->length != 0 && contents->count > contents->length) {
        th_refuse_declared(self, "has room for ");
        th_error_add(self->error, "%d %s%s, not %d", (int)contents->length, unit,
                     contents->length == 1 ? "" : "s", (int)contents->count);
    }
    return th_has_failed(self) ? 0 : contents->length != 0 ? contents->length : contents->count;
}

static void give_notes_to_array(th_compiler *self, bool is_text) {
    if (is_program_global(self)) {
        add_initial_value(self, (uint8_t *)self->notes.start, th_notes_size(self));
    } else if (is_text) {
        put_copy_of_notes(self);
    } else {
        put_stores_of_notes(self);
    }
}

// The contents are in the notes.
static void end_constant_contents(th_compiler *self, bool is_text) {
    int32_t length = th_has_failed(self) ? 0 : settle_length(self, is_text ? "byte" : "item");
    if (length != 0 && self->contents.is_table) {
        declare_table(self, th_const_array_of(is_text ? (th_type)TH_BYTE : item_type(self)),
                      length);
    } else if (length != 0 && self->contents.length == 0) {
        th_declare_array(self, length);
    }
    if (!self->contents.is_table && !th_has_failed(self)) {
        give_notes_to_array(self, is_text);
    }
    th_buffer_truncate(&self->notes, 0);
}

// Lists

// An array with no size gets its row now, and its length at the end. One that is declared again
// has both.
static void open_list_at_prompt(th_compiler *self) {
    const th_symbol *earlier = th_earlier_symbol(self);
    th_type type = th_array_of(self->declared_type);
    th_contents *contents = &self->contents;
    contents->is_code = true;
    if (contents->length != 0) {
        contents->row = th_declared(self)->value;
    } else if (earlier == NULL) {
        contents->row = th_builder_add_array(self->builder, th_kind_of(type), 0);
    } else if (earlier->kind == TH_SYMBOL_VARIABLE && earlier->type == type) {
        contents->row = earlier->value;
    } else {
        th_keep_earlier(self, false);
    }
}

static void close_list_at_prompt(th_compiler *self) {
    const th_contents *contents = &self->contents;
    int32_t length = settle_length(self, "item");
    if (length == 0 || contents->length != 0) {
        return;
    }
    if (th_earlier_symbol(self) != NULL) {
        th_keep_earlier(self,
                        self->builder->module->arrays[contents->row].length == (uint32_t)length);
    } else if (th_has_room_for(self, length)) {
        th_builder_resize_array(self->builder, (uint32_t)length);
        th_declare(self, TH_SYMBOL_VARIABLE, th_array_of(self->declared_type), contents->row);
    }
}

// contents -> "{" @list { @list_item expression @list_item_end } "}" @list_end
void th_on_list(th_compiler *self) {
    if (self->declared_type == TH_STRING) {
        th_refuse_declared(self, "is a string, and starts as a text, not a list");
    } else if (th_is_prompt_global(self) && !self->contents.is_table) {
        open_list_at_prompt(self);
    }
}

void th_on_list_item(th_compiler *self) {
    if (self->contents.is_code) {
        th_put(self, TH_OP_LOAD_INT, self->contents.count);
    } else {
        th_on_constant_start(self);
    }
}

void th_on_list_item_end(th_compiler *self) {
    th_type type = item_type(self);
    self->contents.count++;
    if (self->contents.is_code) {
        th_expression name = th_declared_name(self);
        th_convert(self, type, &name, "");
        th_put(self, TH_OP_STORE_ITEM, self->contents.row);
        th_end_command(self);
        return;
    }
    int32_t value = take_converted_constant(self, type);
    size_t size = type == TH_BYTE ? 1 : sizeof value;
    void *item = th_add_note(self, size);
    if (item != NULL) {
        memcpy(item, &value, size); // modules are little-endian, as the core's processors are
    }
}

void th_on_list_end(th_compiler *self) {
    if (self->contents.is_code) {
        close_list_at_prompt(self);
    } else {
        end_constant_contents(self, false);
    }
}

// Texts

// contents -> @initial_text expression @initial_text_end
void th_on_initial_text(th_compiler *self) {
    th_type type = self->declared_type;
    th_contents *contents = &self->contents;
    contents->is_code = th_is_prompt_global(self) && !contents->is_table && contents->length != 0;
    if (type != TH_BYTE && type != TH_STRING && type != TH_UNTYPED) {
        th_refuse_declared(self, "needs its items between { and }");
    } else if (contents->is_code) {
        th_expression name = th_declared_name(self);
        th_put_reference(self, &name, TH_STRING);
    } else {
        th_on_constant_start(self);
    }
}

// Null unless the instruction is a literal or a whole table. The bytes last until a buffer grows.
static const void *constant_text_of(const th_compiler *self, th_instruction load, size_t *size) {
    const th_module *module = self->builder->module;
    if (th_opcode_of(load) == TH_OP_LOAD_TEXT) {
        const int32_t *literal = th_draft_literals(self->draft) + th_operand_of(load);
        *size = (size_t)*literal;
        return literal + 1;
    }
    if (th_opcode_of(load) != TH_OP_LOAD_REF) {
        return NULL;
    }
    *size = module->arrays[th_operand_of(load)].length;
    return th_code_at(module, th_array_offset(&module->arrays[th_operand_of(load)]));
}

// Moves the constant text since @constant_start to the notes.
static void take_constant_text(th_compiler *self) {
    th_instruction load = th_draft_instructions(self->draft)[th_here(self) - 1];
    size_t size = 0;
    if (!th_is_text(self->value_type)) {
        th_refuse_declared(self, self->declared_type == TH_STRING
                                     ? "needs a text"
                                     : "needs a text, or its items between { and }");
    } else if (constant_text_of(self, load, &size) == NULL) {
        th_refuse_declared(self, "needs a whole constant text, not a slice");
    } else if (th_add_note(self, size) != NULL) {
        memcpy(self->notes.start, constant_text_of(self, load, &size), size);
    }
    self->contents.count = (int32_t)size;
    self->in_constant = false;
    th_draft_truncate(self->draft, &self->constant_start);
}

void th_on_initial_text_end(th_compiler *self) {
    if (!self->contents.is_code) {
        take_constant_text(self);
        end_constant_contents(self, true);
        return;
    }
    if (th_last_opcode(self) == TH_OP_LOAD_TEXT) {
        th_instruction literal = th_draft_instructions(self->draft)[th_here(self) - 1];
        self->contents.count = th_draft_integer(self->draft, literal);
    }
    if (settle_length(self, "byte") != 0) {
        th_expression name = th_declared_name(self);
        th_put_text_assignment(self, &name);
    }
}

void th_declare_constant_text(th_compiler *self) {
    take_constant_text(self);
    if (!th_has_failed(self)) {
        declare_table(self, TH_LITERAL, self->contents.count);
    }
    th_buffer_truncate(&self->notes, 0);
}

#endif
