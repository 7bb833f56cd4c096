#include "cli/suggestion.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/spelling.h"
#include "support/text.h"

enum { SHORTEST_PREFIX = 3 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

void suggestion_consider(th_suggestion *search, const char *word, size_t length) {
    size_t distance = th_edit_distance(search->typed, search->length, word, length);
    if (distance == SIZE_MAX) {
        return;
    }
    size_t dashes = least(strspn(word, "-"), length);
    size_t shared = least(search->length, length);
    bool is_near = distance <= (length - dashes + 1) / 3 ||
                   (shared >= dashes + SHORTEST_PREFIX && memcmp(search->typed, word, shared) == 0);
    if (is_near && (search->best == NULL || distance < search->distance)) {
        *search = (th_suggestion){search->typed, search->length, word, length, distance};
    }
}

const char *suggestion_text(pool *memory, const th_suggestion *search, const char *otherwise) {
    return search->best == NULL ? otherwise
                                : text_format(memory, "did you mean '%.*s'?",
                                              (int)search->best_length, search->best);
}
