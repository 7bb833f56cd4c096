#include "console/shorthand.h"

#include <string.h>

#include "base/place.h"

enum {
    ESCAPE = 0, // before a control byte that is meant as itself
    CODE_COUNT = ' ',
    LONGEST_WORD = 9,
};

// By their codes. The first that matches is taken, so a word comes before any that it starts with.
// clang-format off
static const char words[CODE_COUNT][LONGEST_WORD + 1] = {
    [1] = "      ", "    ", "  ", " := ", " + ", " - ", " * ", " = ",
    ['\t'] = "\t", ['\n'] = "\n",
    " > ", " < ", ", ", ");", "endwhile;", "endfor;", "endif;", "end", "else", "begin",
    "function ", "integer ", "return ", "write ", "if ", " then", "while ", "for ", " to ", " do",
    " and ",
};
// clang-format on

// The code of the word that the text starts with, or ESCAPE.
static unsigned code_for(const char *text, size_t length) {
    for (unsigned code = ESCAPE + 1; code < CODE_COUNT; code++) {
        const char *word = words[code];
        if (*word == *text && strlen(word) <= length && memcmp(word, text, strlen(word)) == 0) {
            return code;
        }
    }
    return ESCAPE;
}

static size_t put(char *to, size_t size, unsigned byte) {
    if (to != NULL) {
        to[size] = (char)byte;
    }
    return size + 1;
}

size_t th_shorten(char *to, const char *text, size_t length) {
    size_t size = 0;
    for (size_t done = 0; done < length;) {
        unsigned code = code_for(text + done, length - done);
        if (code != ESCAPE) {
            size = put(to, size, code);
            done += strlen(words[code]);
        } else {
            unsigned byte = (unsigned char)text[done++];
            size = put(to, byte < CODE_COUNT ? put(to, size, ESCAPE) : size, byte);
        }
    }
    return size;
}

static bool has_room_for(const th_piece *piece, char next) {
    return piece->length + (th_continues_character(next) ? 1 : LONGEST_WORD) <= sizeof piece->bytes;
}

bool th_next_piece(const char *shorthand, th_piece *piece) {
    piece->length = 0;
    while (piece->next < piece->end && has_room_for(piece, shorthand[piece->next])) {
        unsigned code = (unsigned char)shorthand[piece->next++];
        if (code == ESCAPE) {
            piece->bytes[piece->length++] = shorthand[piece->next++];
        } else if (code < CODE_COUNT) {
            memcpy(piece->bytes + piece->length, words[code], LONGEST_WORD);
            piece->length += strlen(words[code]);
        } else {
            piece->bytes[piece->length++] = (char)code;
        }
    }
    return piece->length != 0;
}
