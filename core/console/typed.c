// Keeps the functions that are typed at the prompt, and the declarations that they need.
//
// They wait behind the last program's text, so that a line's cost does not depend on that text's
// size. They move in before its main block when a command wants the whole.
#include <string.h>

#include "console/definitions.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

static size_t text_size(const th_console *self) {
    return th_buffer_size(&self->source);
}

static bool insert(th_console *self, size_t at, const char *text) {
    return th_splice_text(self, at, at, text, strlen(text));
}

static th_definition open_unit_definitions(const th_console *self, size_t from) {
    return th_definitions_between(from, text_size(self));
}

void th_keep_separator(th_console *self, const char *separator) {
    size_t line = text_size(self);
    for (uint32_t count = self->line_count + 2 - self->outline.line; line > th_kept_size(self);
         line--) {
        if (self->source.start[line - 1] == '\n' && count-- == 0) {
            break;
        }
    }
    size_t end = 0;
    for (th_lexeme lexeme = th_lexemes_between(line, th_find_line(self, line, text_size(self), 2));
         th_next_lexeme(self, &lexeme);) {
        end = lexeme.end;
    }
    if (end != 0 && !insert(self, end, separator)) {
        th_fail_no_memory(&self->prog.error, (th_place){self->outline.line, 1});
    }
}

// `integer a, b` becomes `integer a, integer b`.
static bool repeat_keywords(th_console *self, const th_definition *first) {
    size_t size = first->name.start - first->start;
    char *room = th_resize_text(self, first->ahead.start, first->ahead.start, size);
    if (room != NULL) {
        memcpy(room, self->source.start + first->start, size);
    }
    return room != NULL;
}

// Gives it its terminator and the end of its line. Those come before any text that has moved.
static bool close_definition(th_console *self, const th_definition *definition) {
    bool is_listed = definition->separator == TH_LANG_TOKEN_COMMA;
    bool has_body = definition->is_function && definition->body != 0;
    if (definition->ahead.line_break == 0 && !insert(self, definition->end, "\n")) {
        return false;
    }
    if (is_listed) {
        th_lexeme comma = th_lexemes_between(definition->last_end, definition->end);
        th_next_lexeme(self, &comma);
        return th_splice_text(self, comma.start, comma.end, ".", 1);
    }
    return has_body || definition->separator != TH_TOKEN_END ||
           insert(self, definition->last_end, ".");
}

bool th_tidy_definitions(th_console *self) {
    size_t done = th_kept_size(self);
    for (th_definition each;
         each = open_unit_definitions(self, done), th_next_definition(self, &each);) {
        if (each.separator == TH_LANG_TOKEN_COMMA && !repeat_keywords(self, &each)) {
            return false;
        }
        size_t rest = text_size(self) - each.end;
        if (!close_definition(self, &each)) {
            return false;
        }
        th_resize_text(self, done, each.start, 0);
        done = text_size(self) - rest;
    }
    th_resize_text(self, done, text_size(self), 0);
    return true;
}

static bool first_in_open_unit(const th_console *self, th_definition *definition) {
    *definition = open_unit_definitions(self, th_kept_size(self));
    return th_next_definition(self, definition);
}

void th_keep_definitions(th_console *self) {
    th_typed *typed = &self->typed;
    bool may_replace = typed->text_is_not_loaded || self->prog.compiler.has_redefined;
    for (th_definition first; first_in_open_unit(self, &first);) {
        if (th_last_program(self) == TH_MODULE_PROGRAM) {
            typed->lacks_functions |= first.is_function;
            th_resize_text(self, first.start, first.end, 0);
            continue;
        }
        if (!first.is_function && !first.is_constant && first.body != 0 &&
            !th_has_constant_value(self, &first)) {
            th_spell_out_variable(self, &first);
        }
        typed->has_unsaved_functions |= first.is_function;
        if ((!may_replace || th_replace_definition(self)) && first_in_open_unit(self, &first)) {
            typed->size += first.end - first.start;
            typed->has_functions |= first.is_function;
        }
    }
}

static th_definition waiting_definitions(const th_console *self, size_t from) {
    return th_definitions_between(from, th_kept_size(self));
}

static bool is_needed(const th_console *self, const th_definition *definition) {
    return definition->is_function || th_is_marked(self, definition);
}

// A declaration may need constants, and so may those.
static void mark_needed(th_console *self) {
    th_clear_marks(self);
    for (size_t count = 0, count_before = SIZE_MAX; count != count_before;) {
        count_before = count;
        count = 0;
        th_definition each = waiting_definitions(self, self->program_size);
        while (th_next_definition(self, &each)) {
            if (is_needed(self, &each)) {
                th_mark_uses(self, &each);
                count++;
            }
        }
    }
}

// Puts the needed definitions before the others that wait, and gives their size.
static size_t bring_needed_forward(th_console *self) {
    size_t needed_end = self->program_size;
    mark_needed(self);
    th_definition each = waiting_definitions(self, self->program_size);
    while (th_next_definition(self, &each)) {
        if (is_needed(self, &each)) {
            th_move_text(self, needed_end, each.start, each.end);
            needed_end += each.end - each.start;
        }
    }
    return needed_end - self->program_size;
}

static bool add_to_program(th_console *self, size_t at, const char *text) {
    size_t size = text_size(self);
    bool fits = insert(self, at, text);
    self->program_size += text_size(self) - size;
    return fits;
}

// Where the definitions end, at the start of a line. 0 if there is no room.
static size_t make_place_before_main(th_console *self) {
    if (self->program_size == 0 && !add_to_program(self, 0, "prog\nbegin\nend\n")) {
        return 0;
    }
    th_definition each = th_definitions_between(0, self->program_size);
    while (th_next_definition(self, &each)) {
    }
    size_t place = each.main != 0 ? each.main : self->program_size;
    if (self->source.start[place - 1] == '\n') {
        return place;
    }
    return add_to_program(self, place, "\n") ? place + 1 : 0;
}

bool th_gather_definitions(th_console *self) {
    th_typed *typed = &self->typed;
    if (!typed->has_functions) {
        return true;
    }
    size_t place = make_place_before_main(self);
    if (place == 0) {
        return false;
    }
    size_t size = bring_needed_forward(self);
    th_move_text(self, place, self->program_size, self->program_size + size);
    self->program_size += size;
    typed->size -= size;
    typed->has_functions = false;
    typed->is_unchecked = true;
    return true;
}

void th_forget_waiting(th_console *self, bool text_is_loaded) {
    th_typed *typed = &self->typed;
    th_resize_text(self, self->program_size, th_kept_size(self), 0);
    *typed = (th_typed){.text_is_not_loaded = !text_is_loaded,
                        .is_unchecked = typed->is_unchecked && !text_is_loaded,
                        .has_unsaved_functions = typed->has_unsaved_functions};
}

void th_forget_typed(th_console *self, bool names_stay) {
    th_typed *typed = &self->typed;
    th_resize_text(self, self->program_size, th_kept_size(self), 0);
    *typed = (th_typed){.text_is_not_loaded = names_stay,
                        .lacks_functions =
                            names_stay && (typed->lacks_functions || typed->has_unsaved_functions)};
}

void th_note_lacking_functions(th_console *self) {
    if (self->typed.lacks_functions) {
        th_say(self, "note: it lacks functions that were typed at the prompt, since %s\n",
               th_last_program(self) == TH_MODULE_PROGRAM ? "a module has no text to hold them"
                                                          : "its text took the place of theirs");
    }
}

void th_name_the_unsaved(th_console *self) {
    th_note_lacking_functions(self);
    const char *lead = "note: not saved, since no typed function uses them: ";
    th_definition each = waiting_definitions(self, self->program_size);
    for (; th_next_definition(self, &each); lead = ", ") {
        const th_symbol *symbol = th_symbol_named(self, &each.name);
        th_say(self, "%s%.*s", lead, (int)symbol->length, symbol->name);
    }
    th_start_line(self);
}

#endif
