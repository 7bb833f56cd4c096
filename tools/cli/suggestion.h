// Finds the word that a mistyped one was probably meant to be.
#ifndef CLI_SUGGESTION_H
#define CLI_SUGGESTION_H

#include "base/spelling.h"
#include "support/pool.h"

void suggestion_consider(th_suggestion *search, const char *word, size_t length);

// "did you mean 'WORD'?", or else `otherwise`.
const char *suggestion_text(pool *memory, const th_suggestion *search, const char *otherwise);

#endif
