// Puts a definition that was typed again in place of the text that it replaces.
#include <string.h>

#include "console/definitions.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

// Goes on from the last program's definitions to those that wait behind it.
static bool next_kept(const th_console *self, th_definition *definition) {
    while (!th_next_definition(self, definition)) {
        if (definition->ahead.limit == th_kept_size(self)) {
            return false;
        }
        *definition = th_definitions_between(self->program_size, th_kept_size(self));
    }
    return true;
}

static bool next_named(const th_console *self, th_definition *definition, const th_symbol *symbol) {
    while (next_kept(self, definition)) {
        if (th_symbol_named(self, &definition->name) == symbol) {
            return true;
        }
    }
    return false;
}

static bool find_first(const th_console *self, th_definition *definition, const th_symbol *symbol) {
    *definition = th_definitions_between(0, self->program_size);
    return next_named(self, definition, symbol);
}

static th_definition newest(const th_console *self) {
    th_definition definition =
        th_definitions_between(th_kept_size(self), th_buffer_size(&self->source));
    th_next_definition(self, &definition);
    return definition;
}

// Whether the new definition uses a name that is declared only after the old one.
static bool uses_later_name(th_console *self, const th_definition *new, th_definition old) {
    th_clear_marks(self);
    th_mark_uses(self, new);
    while (next_kept(self, &old)) {
        if (th_is_marked(self, &old)) {
            return true;
        }
    }
    return false;
}

static bool is_used_later(th_console *self, const th_definition *old) {
    th_clear_marks(self);
    for (th_definition later = *old; next_kept(self, &later);) {
        th_mark_uses(self, &later);
    }
    return th_is_marked(self, old);
}

static void note_change(th_console *self, size_t offset, size_t old_size, size_t size) {
    bool is_in_program = offset < self->program_size;
    *(is_in_program ? &self->program_size : &self->typed.size) += size - old_size;
    self->typed.is_unchecked |= is_in_program;
    self->typed.has_moved_lines |= is_in_program;
}

// Puts the open unit's text from `start` up to `end` in place of some of the kept text.
static void move_over(th_console *self, size_t old_start, size_t old_end, size_t start,
                      size_t end) {
    th_move_text(self, old_end, start, end);
    th_resize_text(self, old_start, old_end, 0);
    note_change(self, old_start, old_end - old_start, end - start);
}

static void remove_old(th_console *self, const th_definition *old) {
    move_over(self, old->start, old->end, old->end, old->end);
}

enum { FORWARD_LENGTH = sizeof "forward" - 1 };

static bool is_name_there(const th_console *self, const th_definition *function, const char *word) {
    const th_symbols *symbols = &self->prog.machine.symbols;
    th_lexeme lexeme = th_lexemes_between(function->name.start, function->head_end);
    while (th_next_lexeme(self, &lexeme)) {
        if (th_is_spelled(self, &lexeme, word, FORWARD_LENGTH)) {
            return true;
        }
    }
    return th_symbols_find(symbols, word, FORWARD_LENGTH) != NULL ||
           th_builtin_find(self->config.hardware, word, FORWARD_LENGTH) >= 0;
}

// A name hides the keyword only in its own letter case, so this counts through the cases.
static void spell_as_keyword(const th_console *self, const th_definition *function, char *word) {
    for (unsigned capitals = 1;
         capitals < 1U << FORWARD_LENGTH && is_name_there(self, function, word); capitals++) {
        for (unsigned i = 0; i < FORWARD_LENGTH; i++) {
            word[i] = ((capitals >> i & 1U) != 0 ? "FORWARD" : "forward")[i];
        }
    }
}

// With the new one's head, in case the old had another signature. Without room, the old one stays,
// and the compiler will say that there are two.
static void leave_forward(th_console *self, const th_definition *old, const th_definition *new) {
    char ending[] = " forward.\n";
    spell_as_keyword(self, new, ending + 1);
    size_t head_size = new->head_end - new->start;
    size_t size = head_size + th_shorten(NULL, ending, sizeof ending - 1);
    char *room = th_resize_text(self, old->start, old->end, size);
    if (room != NULL) {
        note_change(self, old->start, old->end - old->start, size);
        memcpy(room, self->source.start + th_kept_size(self), head_size);
        th_shorten(room + head_size, ending, sizeof ending - 1);
    }
}

static bool replace_function(th_console *self, th_definition *old) {
    th_definition new = newest(self);
    const th_symbol *symbol = th_symbol_named(self, &new.name);
    if (old->body == 0 && next_named(self, old, symbol) && old->is_function) {
        remove_old(self, old); // the body that followed a `forward`
        new = newest(self);
    }
    find_first(self, old, symbol);
    if (!uses_later_name(self, &new, *old)) {
        move_over(self, old->start, old->end, new.start, new.end);
        return false;
    }
    if (is_used_later(self, old)) {
        leave_forward(self, old, &new);
    } else {
        remove_old(self, old);
    }
    return true;
}

// It keeps the old one's place, since the definitions after that may use it.
static void replace_declared(th_console *self, const th_definition *old) {
    th_definition new = newest(self);
    bool can_move = !uses_later_name(self, &new, *old);
    if (!can_move && !new.is_constant) {
        th_spell_out_variable(self, &new);
        new = newest(self);
        can_move = true;
    }
    size_t size = can_move ? new.last_end - new.name.start : 0;
    if (can_move) {
        move_over(self, old->name.start, old->last_end, new.name.start, new.last_end);
    }
    th_resize_text(self, th_kept_size(self), th_kept_size(self) + new.end - new.start - size, 0);
}

// A constant comes again only with its value, and a `forward` leaves a function its body.
static bool changes_nothing(const th_console *self, const th_definition *new) {
    bool is_loaded = !self->typed.text_is_not_loaded;
    return new->is_function
               ? new->body == 0 && !(is_loaded && th_symbol_named(self, &new->name)->is_forward)
               : new->is_constant &&is_loaded;
}

bool th_replace_definition(th_console *self) {
    th_definition new = newest(self);
    th_definition old;
    if (!find_first(self, &old, th_symbol_named(self, &new.name))) {
        return true;
    }
    if (changes_nothing(self, &new)) {
        th_resize_text(self, new.start, new.end, 0);
        return false;
    }
    if (old.type != new.type || old.is_constant != new.is_constant) {
        return true; // in a text that is not loaded, whose compiler will say that there are two
    }
    if (new.is_function) {
        return replace_function(self, &old);
    }
    replace_declared(self, &old);
    return false;
}

#endif
