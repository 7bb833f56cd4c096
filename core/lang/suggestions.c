#include "lang/suggestions.h"

#include <string.h>

#include "base/spelling.h"
#include "lang/intrinsics.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

enum { SHORTEST_PREFIX = 4 };

// One slip in three letters, or a word that was cut short.
void th_consider_word(th_suggestion *search, const char *word, size_t length) {
    size_t shorter = length < search->length ? length : search->length;
    size_t distance = th_edit_distance(search->typed, search->length, word, length);
    bool is_near = distance <= shorter / 3 ||
                   (shorter >= SHORTEST_PREFIX && shorter == search->length &&
                    distance != SIZE_MAX && memcmp(search->typed, word, shorter) == 0);
    if (is_near && (search->best == NULL || distance < search->distance)) {
        *search = (th_suggestion){search->typed, search->length, word, length, distance};
    }
}

// What other languages write, and slips in the shortest keywords, which no distance tells from
// names. Each is followed by what Prog has.
static const char foreign_words[] =
    "int\0integer\0long\0integer\0var\0integer\0uint32_t\0integer\0uint8_t\0byte\0float\0real\0"
    "double\0real\0void\0function\0def\0function\0procedure\0function\0printf\0write\0puts\0write\0"
    "elif\0elsif\0elseif\0elsif\0fi\0endif\0endfunction\0end\0switch\0case\0default\0else\0"
    "mod\0%\0iff\0if\0";

// Empty if the word is none of those.
static const char *own_word_for(const char *text, size_t length) {
    const char *word = foreign_words;
    while (*word != '\0' && th_find_word(word, 1, text, length) != 0) {
        word = th_name_at(word, 3, 2);
    }
    return *word != '\0' ? word + length + 1 : word;
}

void th_consider_keywords(th_suggestion *search, const th_reader *reader) {
    const char *meant = own_word_for(search->typed, search->length);
    for (unsigned token = TH_LANG_FIRST_LITERAL; token < TH_LANG_TOKEN_COUNT; token++) {
        const char *spelling = th_lang_token_name(token);
        if (reader != NULL && !th_reader_expects(reader, token)) {
            continue;
        }
        if (strcmp(spelling, meant) == 0 && (search->best == NULL || search->distance != 0)) {
            *search = (th_suggestion){search->typed, search->length, spelling, strlen(spelling), 0};
        } else if (th_is_keyword(token)) {
            th_consider_word(search, spelling, strlen(spelling));
        }
    }
}

void th_add_suggestion(th_error *error, const th_suggestion *search) {
    if (search->best != NULL &&
        strlen(error->message) + sizeof "; did you mean ''?" + search->best_length <=
            TH_MESSAGE_SIZE) {
        th_error_add_text(error, "; did you mean ");
        th_error_quote(error, search->best, search->best_length);
        th_error_add_text(error, "?");
    }
}

static void consider_symbols(th_suggestion *search, const th_symbols *symbols) {
    for (size_t offset = symbols->base; offset < th_buffer_size(&symbols->records);
         offset = th_symbol_after(symbols, offset)) {
        const th_symbol *symbol = th_symbol_at(symbols, offset);
        if (symbol->is_visible) {
            th_consider_word(search, symbol->name, symbol->length);
        }
    }
}

static void consider_builtins(th_suggestion *search, const th_hardware *hardware) {
    const th_builtin *builtin = NULL;
    for (int32_t row = 0; (builtin = th_builtin_at(hardware, row)) != NULL; row++) {
        size_t length = th_builtin_name_length(builtin);
        if (memchr(builtin->name, '.', length) == NULL) {
            th_consider_word(search, builtin->name, length);
        }
    }
    for (unsigned each = 0; th_intrinsic_at(each) != NULL; each++) {
        th_consider_word(search, th_intrinsic_at(each), strlen(th_intrinsic_at(each)));
    }
}

static bool is_unreserved_word(const char *text, size_t length) {
    unsigned literal = th_find_word(th_lang_token_name(TH_LANG_FIRST_LITERAL),
                                    TH_LANG_TOKEN_COUNT - TH_LANG_FIRST_LITERAL, text, length);
    return th_is_unreserved(TH_LANG_FIRST_LITERAL + literal);
}

// never reaches: th_driver_expects th_ll1_push*
void th_suggest_name(const th_compiler *self) {
    const th_symbols *symbols = self->symbols;
    th_suggestion search = {.typed = self->text, .length = self->length};
    if (!TH_FULL_PROG) {
        th_name_left_out_word(self->error, self->text, self->length);
    }
    if (!TH_MISTAKE_HINTS) {
        return;
    }
    if (is_unreserved_word(self->text, self->length)) {
        th_error_add_text(self->error, ", and as a keyword it cannot stand here");
        return;
    }
    th_symbols all = *symbols;
    all.base = 0;
    if (th_symbols_find(&all, self->text, self->length) != NULL) {
        th_error_add_text(self->error, ": a program starts without the earlier names");
        return;
    }
    consider_symbols(&search, symbols);
    consider_builtins(&search, self->session->instance.hardware);
    th_consider_keywords(&search, NULL);
    th_add_suggestion(self->error, &search);
}

#endif
