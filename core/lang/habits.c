// Errors that come of writing C, with Prog's spelling for it.
#include "base/profile.h"
#include "lang/reader.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

// The message is replaced, and the place stays.
static bool say_instead(const th_reader *self, const char *first, const char *second,
                        const char *spelling) {
    th_error *error = self->error;
    th_fail(error, error->status, error->place, "Prog has no '%s%s': write %s", first, second,
            spelling);
    return true;
}

static bool has_compound_form(unsigned token) {
    return token == TH_LANG_TOKEN_PLUS || token == TH_LANG_TOKEN_MINUS ||
           token == TH_LANG_TOKEN_STAR || token == TH_LANG_TOKEN_SLASH ||
           token == TH_LANG_TOKEN_PERCENT || token == TH_LANG_TOKEN_AMPERSAND ||
           token == TH_LANG_TOKEN_BAR || token == TH_LANG_TOKEN_CARET ||
           token == TH_LANG_TOKEN_LESS_LESS || token == TH_LANG_TOKEN_GREATER_GREATER ||
           token == TH_LANG_TOKEN_GREATER_GREATER_GREATER;
}

static bool is_step(unsigned first, unsigned second) {
    return first == second && (first == TH_LANG_TOKEN_PLUS || first == TH_LANG_TOKEN_MINUS);
}

static bool explain_step(const th_reader *self, unsigned first, unsigned second) {
    if (!is_step(first, second)) {
        return false;
    }
    const char *sign = th_lang_token_name(first);
    say_instead(self, sign, sign, "x := x ");
    th_error_add(self->error, "%s 1", sign);
    return true;
}

// C's operators of two characters are two of Prog's tokens.
static bool explain_pair(const th_reader *self, unsigned first, unsigned second) {
    if (second == TH_LANG_TOKEN_EQUAL && has_compound_form(first)) {
        const char *sign = th_lang_token_name(first);
        say_instead(self, sign, "=", "x := x ");
        th_error_add(self->error, "%s y", first == TH_LANG_TOKEN_CARET ? "xor" : sign);
        return true;
    }
    if (first == TH_EXCLAMATION_MARK) {
        return second == TH_LANG_TOKEN_EQUAL && say_instead(self, "!", "=", "'<>'");
    }
    if (first == TH_LANG_TOKEN_SLASH && second == TH_LANG_TOKEN_STAR) {
        return say_instead(self, "/* ", "*/", "'//' before each line of a comment");
    }
    const char *spelling = first == TH_LANG_TOKEN_EQUAL       ? "'=' to compare"
                           : first == TH_LANG_TOKEN_AMPERSAND ? "'and'"
                           : first == TH_LANG_TOKEN_BAR       ? "'or'"
                           : first == TH_LANG_TOKEN_STAR      ? "'^' for a power"
                                                              : NULL;
    return first == second && spelling != NULL &&
           say_instead(self, th_lang_token_name(first), th_lang_token_name(first), spelling);
}

static bool explain_brace(const th_reader *self) {
    const char *form = th_reader_expects(self, TH_LANG_TOKEN_THEN)    ? "if ... then ... endif"
                       : th_reader_expects(self, TH_LANG_TOKEN_DO)    ? "do ... endwhile, or endfor"
                       : th_reader_expects(self, TH_LANG_TOKEN_BEGIN) ? "begin ... end"
                       : th_reader_expects(self, TH_LANG_TOKEN_ENDIF) ? "if ... then ... endif"
                       : th_reader_expects(self, TH_LANG_TOKEN_ENDWHILE)
                           ? "while ... do ... endwhile"
                       : th_reader_expects(self, TH_LANG_TOKEN_ENDFOR) ? "for ... do ... endfor"
                       : th_reader_expects(self, TH_LANG_TOKEN_END)    ? "begin ... end"
                                                                       : NULL;
    if (form != NULL) {
        th_fail(self->error, self->error->status, self->error->place,
                "Prog has no braces around commands: write %s", form);
    }
    return form != NULL;
}

static bool advise(const th_reader *self, const char *advice) {
    th_fail(self->error, self->error->status, self->error->place, "%s", advice);
    return true;
}

bool th_explain_habit(th_reader *self, unsigned token, char first_byte) {
    unsigned previous = self->recent_tokens & 0xFFU;
    self->refused = (uint8_t)(first_byte == '!' ? TH_EXCLAMATION_MARK : token);
    if (explain_pair(self, previous, token) ||
        explain_step(self, self->recent_tokens >> 8, previous)) {
        self->refused = TH_TOKEN_END;
        return true;
    }
    if (first_byte == '!') {
        return say_instead(self, "!", "", "'not'");
    }
    if (token == TH_LANG_TOKEN_EQUAL && th_reader_expects(self, TH_LANG_TOKEN_COLON_EQUAL)) {
        return advise(self, "'=' compares: write ':=' to assign");
    }
    if (token == TH_LANG_TOKEN_LEFT_PAREN && previous == TH_LANG_TOKEN_FOR) {
        return advise(self, "Prog's 'for' has no parentheses: write for i := 0 to 9 do ... endfor");
    }
    if (TH_FULL_PROG && first_byte == '{' && th_reader_expects(self, TH_LANG_TOKEN_NUMBER) &&
        !th_reader_expects(self, TH_LANG_TOKEN_SEMICOLON)) {
        return advise(self, "a list in { } only gives a new array its items, as in t[] := {1, 2}");
    }
    return (first_byte == '{' || first_byte == '}') && explain_brace(self);
}

void th_explain_habit_further(th_reader *self, unsigned next) {
    if (!explain_pair(self, self->refused, next)) {
        explain_step(self, self->refused, next);
    }
    self->refused = TH_TOKEN_END;
}

void th_reader_refuse_step(th_reader *reader, th_place place) {
    unsigned previous = reader->recent_tokens & 0xFFU;
    if (reader->error->status == TH_OK && is_step(reader->recent_tokens >> 8, previous)) {
        th_fail(reader->error, TH_SYNTAX_ERROR, place, "%s", "");
        explain_step(reader, previous, previous);
    }
}

#endif
