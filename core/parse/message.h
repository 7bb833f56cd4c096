// A parser's error in words. These are inline so that a parser in direct code needs no file of the
// core, and takes flash for them only if it explains.
#ifndef TH_PARSE_MESSAGE_H
#define TH_PARSE_MESSAGE_H

#include "base/output.h"
#include "base/place.h"
#include "parse/config.h"
#include "scan/token.h"

// Whether a parser could take the token in place of the one that has failed.
typedef bool th_expectation(const void *parser, unsigned token);

static inline const char *th_nth_name(const char *names, unsigned count, unsigned number) {
    if (number >= count) {
        return "";
    }
    while (number != 0) {
        number -= *names++ == '\0';
    }
    return names;
}

static inline void th_put_text(const th_output *output, const char *text) {
    size_t length = 0;
    while (text[length] != '\0') {
        length++;
    }
    output->write(output->context, text, length); // reaches: th_write_terminal append
}

static inline void th_put_count(const th_output *output, uint32_t count, const char *after) {
    char digits[sizeof "4294967295"];
    char *first = digits + sizeof digits - 1;
    *first = '\0';
    do {
        *--first = (char)('0' + count % 10);
        count /= 10;
    } while (count != 0);
    th_put_text(output, first);
    th_put_text(output, after);
}

static inline void th_explain_token(const th_token_names *tokens, unsigned token,
                                    const th_output *output) {
    const char *name = th_nth_name(tokens->names, tokens->count, token);
    bool has_quotes = name[0] == '"' && name[1] != '\0';
    const char *quote = token < tokens->first_literal || has_quotes ? "" : "'";
    th_put_text(output, quote);
    th_put_text(output, name);
    th_put_text(output, quote);
}

// Prints `, expected 'y' or NAME`.
static inline void th_explain_expected(const void *parser, th_expectation *expects,
                                       const th_token_names *tokens, const th_output *output) {
    enum { MOST_EXPECTED = 12 }; // a longer list helps nobody
    unsigned count = 0;
    for (unsigned token = 0; token < tokens->count; token++) {
        count += expects(parser, token); // reaches: *_expects_token
    }
    unsigned shown = 0;
    for (unsigned next = 1; next <= tokens->count && shown < MOST_EXPECTED; next++) {
        unsigned token = next == tokens->count ? (unsigned)TH_TOKEN_END : next;
        if (expects(parser, token)) { // reaches: *_expects_token
            shown++;
            th_put_text(output, shown == 1 ? ", expected " : shown == count ? " or " : ", ");
            th_explain_token(tokens, token, output);
        }
    }
    if (shown != count) {
        th_put_text(output, " or ");
        th_put_count(output, count - shown, " more");
    }
}

// Prints the place and the cause, or nothing for TH_OK. For a syntax error it leaves the cause to
// the caller, and returns true.
static inline bool th_explain_status(th_status status, th_place place, const th_output *output) {
    if (status != TH_OK) {
        th_put_count(output, place.line, ":");
        th_put_count(output, place.column, ": error: ");
        th_put_text(output, status == TH_SYNTAX_ERROR     ? ""
                            : status == TH_BAD_CHARACTER  ? "no token starts here"
                            : status == TH_TOKEN_TOO_LONG ? "this token is too long"
                            : status == TH_TOO_DEEP       ? "the input nests too deep"
                            : status == TH_NO_MEMORY      ? "the parser has too little memory"
                            : status == TH_BAD_VALUE      ? "this value is not allowed"
                                                          : "an action stopped the parser");
    }
    return status == TH_SYNTAX_ERROR;
}

#endif
