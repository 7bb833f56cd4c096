// A build without TH_FULL_PROG says by name what it has left out. With the plain grammar, each such
// thing is a syntax error or an undeclared name, and is told by the token that is refused.
#include "lang/reader.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

void th_name_left_out(th_error *error, const char *feature) {
    th_error_add(error,
                 TH_IS_FULL ? "; this build, whose TH_FULL_PROG is 0, has no %s"
                            : "; the minimal profile has no %s",
                 feature);
}

void th_name_left_out_word(th_error *error, const char *text, size_t length) {
    enum { COUNT = 30 };
    static const char words[] =
        "string\0case\0continue\0forward\0true\0false\0len\0fill\0copy\0find\0starts\0number\0"
        "print\0append\0readline\0fail\0below\0micros\0sqrt\0exp\0log\0sin\0cos\0atan2\0hex\0"
        "bin\0unsigned\0pad\0fixed\0char";
    if (th_find_word(words, COUNT, text, length) < COUNT) {
        th_name_left_out(error, "");
        th_error_quote(error, text, length);
    }
}

void th_name_left_out_syntax(const th_reader *self, unsigned token) {
    static const char features[] = "initial values\0tables\0arrays as parameters\0strings";
    enum {
        INITIAL = 0,
        TABLES = INITIAL + sizeof "initial values",
        PARAMETERS = TABLES + sizeof "tables",
        STRINGS = PARAMETERS + sizeof "arrays as parameters",
    };
    // Where the second token could have stood. The first that fits is taken.
    static const uint8_t rows[][3] = {
        {TH_LANG_TOKEN_COLON_EQUAL, TH_LANG_TOKEN_DOT, INITIAL},       // integer a :=
        {TH_LANG_TOKEN_RIGHT_BRACKET, TH_LANG_TOKEN_NUMBER, INITIAL},  // integer t[]
        {TH_LANG_TOKEN_LEFT_BRACKET, TH_LANG_TOKEN_EQUAL, TABLES},     // const T[
        {TH_LANG_TOKEN_LEFT_BRACKET, TH_LANG_TOKEN_COMMA, PARAMETERS}, // f(v[
        {TH_LANG_TOKEN_NAME, TH_LANG_TOKEN_RIGHT_PAREN, STRINGS},      // f(string t
        {TH_LANG_TOKEN_TEXT, TH_LANG_TOKEN_NUMBER, STRINGS},           // const S = "a"
        {TH_LANG_TOKEN_CONST, TH_LANG_TOKEN_REAL, PARAMETERS},         // f(const
        {TH_LANG_TOKEN_INTEGER, TH_LANG_TOKEN_REAL, PARAMETERS},       // f(integer
        {TH_LANG_TOKEN_BYTE, TH_LANG_TOKEN_REAL, PARAMETERS},          // f(byte
        {TH_LANG_TOKEN_BYTE, TH_LANG_TOKEN_NAME, TABLES},              // const byte
    };
    for (const uint8_t(*row)[3] = rows; row != rows + sizeof rows / sizeof *rows; row++) {
        if ((*row)[0] == token && th_reader_expects(self, (*row)[1]) &&
            !th_reader_expects(self, TH_LANG_TOKEN_STAR)) {
            th_name_left_out(self->error, &features[(*row)[2]]);
            return;
        }
    }
}

#endif
