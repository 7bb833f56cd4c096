// What a mistyped word was probably meant to be.
#ifndef TH_LANG_SUGGESTIONS_H
#define TH_LANG_SUGGESTIONS_H

#include "base/spelling.h"
#include "lang/compiler.h"

// Of two that are as near, the first stays.
void th_consider_word(th_suggestion *search, const char *word, size_t length);

// Considers the keywords that the reader can take next, or all of them for a null reader.
void th_consider_keywords(th_suggestion *search, const th_reader *reader);

// Lengthens the message, if a word was found and there is room for it.
void th_add_suggestion(th_error *error, const th_suggestion *search);

// Call it after recording that the name at hand is undeclared.
void th_suggest_name(const th_compiler *self);

#endif
