#include "console/shorthand.h"

#include <stdint.h>
#include <string.h>

#include "base/place.h"

enum {
    ESCAPE = 0, // before a byte that is a code, and is meant as itself
    HIGH_CODES = 8,
    CODE_COUNT = HIGH_CODES + ' ',
    LONGEST_WORD = 9,
};

// By their numbers. The first that matches is taken, so a word comes before any that it starts
// with. The text is cut between tokens, so only a word that ends a block holds two.
// clang-format off
static const char words[CODE_COUNT][LONGEST_WORD + 1] = {
    "endcase;", "when ", "case ", "string ", "byte ", "len(", " <> ", "0x",
    [HIGH_CODES + 1] = "      ", "    ", "  ", " := ", " + ", " - ", " * ", " = ",
    [HIGH_CODES + '\t'] = "\t", [HIGH_CODES + '\n'] = "\n",
    " > ", " < ", ", ", "const ", "endwhile;", "endfor;", "endif;", "end", "else", "begin",
    "function ", "integer ", "return ", "write ", "if ", " then", "while ", "for ", " to ", " do",
    " and ",
};
// clang-format on

// The number of the word that a byte stands for. CODE_COUNT or more if it is no code.
static unsigned number_of(char code) {
    return (uint8_t)(code + HIGH_CODES);
}

bool th_is_word_byte(char byte) {
    return byte == '_' || (byte >= '0' && byte <= '9') ||
           ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

// A blank and a keyword do not match the start of a name, which must start at a code.
static bool starts_with(const char *text, size_t length, const char *word) {
    size_t size = strlen(word);
    return size <= length && memcmp(word, text, size) == 0 &&
           !(*word == ' ' && size < length && th_is_word_byte(text[size - 1]) &&
             th_is_word_byte(text[size]));
}

// The code of the word that the text starts with, or ESCAPE.
static char code_for(const char *text, size_t length) {
    for (unsigned number = 0; number < CODE_COUNT; number++) {
        if (*words[number] == *text && starts_with(text, length, words[number])) {
            return (char)(number - HIGH_CODES);
        }
    }
    return ESCAPE;
}

static size_t put(char *to, size_t size, char byte) {
    if (to != NULL) {
        to[size] = byte;
    }
    return size + 1;
}

size_t th_shorten(char *to, const char *text, size_t length) {
    size_t size = 0;
    for (size_t done = 0; done < length;) {
        char code = code_for(text + done, length - done);
        if (code != ESCAPE) {
            size = put(to, size, code);
            done += strlen(words[number_of(code)]);
        } else {
            char byte = text[done++];
            size = put(to, number_of(byte) < CODE_COUNT ? put(to, size, ESCAPE) : size, byte);
        }
    }
    return size;
}

char th_next_character(const char *shorthand, th_spot *spot) {
    char code = shorthand[spot->offset];
    if (code == ESCAPE || number_of(code) >= CODE_COUNT) {
        spot->offset += code == ESCAPE ? 2 : 1;
        return shorthand[spot->offset - 1];
    }
    const char *next = words[number_of(code)] + spot->taken++;
    if (next[1] == '\0') {
        *spot = (th_spot){spot->offset + 1, 0};
    }
    return *next;
}

static bool has_room_for(const th_piece *piece, char next) {
    return piece->length + (th_continues_character(next) ? 1 : LONGEST_WORD) <= sizeof piece->bytes;
}

bool th_next_piece(const char *shorthand, th_piece *piece) {
    piece->length = 0;
    th_spot spot = {piece->next, 0};
    while (spot.offset < piece->end &&
           (spot.taken != 0 || has_room_for(piece, shorthand[spot.offset]))) {
        piece->bytes[piece->length++] = th_next_character(shorthand, &spot);
    }
    piece->next = spot.offset;
    return piece->length != 0;
}
