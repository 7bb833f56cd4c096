// Lexical and syntax errors, in words.
#include "base/profile.h"
#include "lang/suggestions.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

// A message names these groups in place of their many tokens.
enum { COMMAND, DECLARATION, EXPRESSION, OPERATOR, GROUP_COUNT };
static const char *const group_names[] = {"a command", "a declaration", "an expression",
                                          "an operator"};

// A token that can come next only where its whole group can.
static const uint8_t witnesses[] = {TH_LANG_TOKEN_WHILE, TH_LANG_TOKEN_CONST, TH_LANG_TOKEN_NUMBER,
                                    TH_LANG_TOKEN_STAR};

static const uint8_t groups_of[TH_LANG_TOKEN_COUNT] = {
    [TH_LANG_TOKEN_NAME] = 1 << COMMAND | 1 << EXPRESSION,
    [TH_LANG_TOKEN_IF] = 1 << COMMAND,
    [TH_LANG_TOKEN_WHILE] = 1 << COMMAND,
    [TH_LANG_TOKEN_FOR] = 1 << COMMAND,
    [TH_LANG_TOKEN_BREAK] = 1 << COMMAND,
    [TH_LANG_TOKEN_RETURN] = 1 << COMMAND,
    [TH_LANG_TOKEN_READ] = 1 << COMMAND,
    [TH_LANG_TOKEN_WRITE] = 1 << COMMAND,
    [TH_LANG_TOKEN_SEMICOLON] = 1 << COMMAND,
    [TH_LANG_TOKEN_INTEGER] = 1 << DECLARATION,
    [TH_LANG_TOKEN_BYTE] = 1 << DECLARATION,
    [TH_LANG_TOKEN_REAL] = 1 << DECLARATION,
    [TH_LANG_TOKEN_CONST] = 1 << DECLARATION,
    [TH_LANG_TOKEN_NUMBER] = 1 << EXPRESSION,
    [TH_LANG_TOKEN_FRACTION] = 1 << EXPRESSION,
    [TH_LANG_TOKEN_CHARACTER] = 1 << EXPRESSION,
    [TH_LANG_TOKEN_LEFT_PAREN] = 1 << EXPRESSION,
    [TH_LANG_TOKEN_PLUS] = 1 << EXPRESSION,
    [TH_LANG_TOKEN_MINUS] = 1 << EXPRESSION,
    [TH_LANG_TOKEN_TILDE] = 1 << EXPRESSION,
    [TH_LANG_TOKEN_NOT] = 1 << EXPRESSION,
#if TH_HAS_WHOLE_GRAMMAR
    [TH_LANG_TOKEN_TEXT] = 1 << EXPRESSION,
    [TH_LANG_TOKEN_CASE] = 1 << COMMAND,
    [TH_LANG_TOKEN_CONTINUE] = 1 << COMMAND,
    [TH_LANG_TOKEN_STRING] = 1 << DECLARATION,
#endif
};

bool th_is_keyword(unsigned token) {
    char first = *th_lang_token_name(token);
    return token >= TH_LANG_FIRST_LITERAL && first >= 'a' && first <= 'z';
}

static void add_token(th_error *error, unsigned token) {
    if (token == TH_TOKEN_END) {
        th_error_add(error, "the end of the input");
    } else if (token == TH_LANG_TOKEN_NAME || token == TH_LANG_TOKEN_TEXT) {
        th_error_add(error, token == TH_LANG_TOKEN_NAME ? "a name" : "a string");
    } else {
        th_error_add(error, "'%s'", th_lang_token_name(token));
    }
}

// Choices count through the tokens, then the groups, then the end of the input.
enum { END_CHOICE = TH_LANG_TOKEN_COUNT + GROUP_COUNT };

static bool is_choice(const th_reader *self, unsigned choice) {
    if (choice >= TH_LANG_TOKEN_COUNT) {
        unsigned group = choice - TH_LANG_TOKEN_COUNT;
        return th_reader_expects(self, choice == END_CHOICE ? TH_TOKEN_END : witnesses[group]);
    }
    unsigned groups = groups_of[choice] | (unsigned)th_is_infix(choice) << OPERATOR;
    for (unsigned group = 0; group < GROUP_COUNT; group++) {
        if ((groups >> group & 1U) != 0 && th_reader_expects(self, witnesses[group])) {
            return false;
        }
    }
    return (TH_REALS || choice != TH_LANG_TOKEN_REAL) && th_reader_expects(self, choice);
}

static unsigned next_choice(const th_reader *self, unsigned choice) {
    do {
        choice++;
    } while (choice <= END_CHOICE && !is_choice(self, choice));
    return choice;
}

// A parameter starts as a declaration does, or with its name.
static bool wants_parameter(const th_reader *self) {
    return TH_HAS_WHOLE_GRAMMAR && th_reader_expects(self, TH_LANG_TOKEN_CONST) &&
           th_reader_expects(self, TH_LANG_TOKEN_NAME) &&
           !th_reader_expects(self, TH_LANG_TOKEN_WHILE);
}

static void add_expected(const th_reader *self) {
    if (wants_parameter(self)) {
        bool may_end = th_reader_expects(self, TH_LANG_TOKEN_RIGHT_PAREN);
        th_error_add(self->error, "a parameter%s", may_end ? " or ')'" : "");
        return;
    }
    const char *separator = "";
    for (unsigned choice = next_choice(self, 0); choice <= END_CHOICE;) {
        th_error_add(self->error, "%s", separator);
        if (choice < TH_LANG_TOKEN_COUNT || choice == END_CHOICE) {
            add_token(self->error, choice == END_CHOICE ? TH_TOKEN_END : choice);
        } else {
            th_error_add(self->error, "%s", group_names[choice - TH_LANG_TOKEN_COUNT]);
        }
        choice = next_choice(self, choice);
        separator = next_choice(self, choice) > END_CHOICE ? " or " : ", ";
    }
}

// `noted` is the token that was refused, or the one before it.
static bool explain_hidden_keyword(const th_reader *self, unsigned noted) {
    if ((noted & TH_HIDDEN_KEYWORD) != 0) {
        th_error_add(self->error, ", but '%s' is a declared name here, and so no keyword",
                     th_lang_token_name(noted - TH_HIDDEN_KEYWORD));
    }
    return (noted & TH_HIDDEN_KEYWORD) != 0;
}

static void add_hint(th_reader *self, unsigned token, const char *text, size_t length) {
    if (TH_MISTAKE_HINTS && !th_explain_habit(self, token, *text) && token == TH_LANG_TOKEN_NAME) {
        th_suggestion search = {.typed = text, .length = length};
        th_consider_keywords(&search, self);
        th_add_suggestion(self->error, &search);
    }
    if (!TH_HAS_WHOLE_GRAMMAR) {
        th_name_left_out_word(self->error, text, length);
        th_name_left_out_syntax(self, token);
    }
}

void th_explain_syntax(th_reader *self, unsigned token, const char *text, size_t length) {
    th_error *error = self->error;
    th_fail(error, TH_SYNTAX_ERROR, th_reader_place(self), "found ");
    if (token == TH_TOKEN_END) {
        add_token(error, token);
    } else {
        th_error_quote(error, text, length);
    }
    if (self->awaits_prog) {
        th_error_add(error, ", expected 'prog'");
        return;
    }
    if (!TH_MISTAKE_HINTS || !(explain_hidden_keyword(self, token) ||
                               explain_hidden_keyword(self, self->recent_tokens & 0xFFU))) {
        th_error_add(error, ", expected ");
        add_expected(self);
    }
    if (!TH_MISTAKE_HINTS || token != TH_TOKEN_END) {
        add_hint(self, token, text, length);
    }
}

void th_explain_scan_error(th_reader *self, th_status status, const char *text, size_t length) {
    th_place place = th_reader_place(self);
    if (status == TH_TOKEN_TOO_LONG) {
        th_fail(self->error, status, place, "the token is too long: the limit is %u bytes",
                (unsigned)self->token_size - 1);
    } else if (*text == '"' || *text == '\'') {
        th_fail(self->error, status, place, "unterminated %s: its line has no closing %c",
                *text == '"' ? "string" : "character", *text);
    } else {
        th_fail(self->error, status, place, "unexpected character ");
        th_error_quote(self->error, text, length);
        if (TH_MISTAKE_HINTS && length == 2 && text[0] == '\xC2' && text[1] == '\xA0') {
            th_error_add(self->error, ", a no-break space");
        } else if (TH_MISTAKE_HINTS && !self->awaits_prog) {
            th_explain_habit(self, TH_NO_TOKEN, *text);
        }
        if (!TH_HAS_WHOLE_GRAMMAR && *text == ':') {
            th_name_left_out(self->error, "slices");
        }
    }
}

#endif
