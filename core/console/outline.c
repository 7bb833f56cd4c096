#include "console/outline.h"

#include "base/profile.h"
#include "lang/reader.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

static bool opens_block(unsigned token) {
    return token == TH_LANG_TOKEN_IF || token == TH_LANG_TOKEN_WHILE || token == TH_LANG_TOKEN_FOR;
}

static void close_body(th_outline *outline) {
    outline->in_program &= outline->in_function;
    outline->in_function = outline->in_body = false;
    outline->blocks = 0;
}

// People who know other languages write `end;` and `end if` for a block's own closing word.
static void settle_end(th_outline *outline, unsigned next) {
    outline->has_end = false;
    if (outline->blocks != 0 && (next == TH_LANG_TOKEN_SEMICOLON || opens_block(next))) {
        outline->blocks--;
    } else if (next != TH_LANG_TOKEN_COLON_EQUAL && !th_is_infix(next)) {
        close_body(outline);
    }
}

// It may instead be a word of some text, or a name that its writer did not know was taken.
static bool is_meant_as_keyword(const th_outline *outline, unsigned token) {
    unsigned previous = outline->previous;
    if (outline->is_in_text) {
        return previous == TH_LANG_TOKEN_SEMICOLON || previous == TH_TOKEN_END ||
               (token == TH_LANG_TOKEN_END && outline->line == outline->body_line);
    }
    return previous != TH_LANG_TOKEN_COMMA && previous != TH_LANG_TOKEN_INTEGER &&
           previous != TH_LANG_TOKEN_BYTE && previous != TH_LANG_TOKEN_CONST &&
           previous != TH_LANG_TOKEN_COLON_EQUAL &&
           (!TH_REALS || previous != TH_LANG_TOKEN_REAL || token == TH_LANG_TOKEN_FUNCTION);
}

static void start_body(th_outline *outline) {
    outline->body_line = outline->line;
    outline->body_indentation = outline->indentation;
}

static void add_keyword(th_outline *outline, unsigned token, bool starts_line) {
    bool is_indented = TH_MISTAKE_HINTS && outline->indentation > outline->body_indentation;
    if (token == TH_LANG_TOKEN_PROG) {
        outline->is_program |= outline->previous == TH_TOKEN_END;
        outline->in_program |= starts_line || outline->is_program;
        start_body(outline);
    } else if (token == TH_LANG_TOKEN_FUNCTION) {
        outline->in_function = true;
        outline->in_body = false;
        start_body(outline);
    } else if (token == TH_LANG_TOKEN_BEGIN &&
               (!outline->in_body || (starts_line && !is_indented))) {
        // A second one at the margin: the function before it lacks its `end`.
        outline->in_function &= !outline->in_body;
        outline->in_body = true;
        start_body(outline);
    } else if (token == TH_LANG_TOKEN_END &&
               !(outline->blocks != 0 && starts_line && is_indented)) {
        outline->has_end = true;
    } else if (opens_block(token)) {
        outline->blocks += outline->previous != TH_LANG_TOKEN_END || starts_line;
    } else if (token == TH_LANG_TOKEN_END || token == TH_LANG_TOKEN_ENDIF ||
               token == TH_LANG_TOKEN_ENDWHILE || token == TH_LANG_TOKEN_ENDFOR) {
        outline->blocks -= outline->blocks != 0;
    }
}

// `procedure f(` and `integer function f(` start a function as surely as the right words do.
static bool ends_function_name(const th_outline *outline, unsigned token) {
    return TH_MISTAKE_HINTS && outline->in_program && !outline->in_body && !outline->is_in_text &&
           token == TH_LANG_TOKEN_LEFT_PAREN && outline->previous == TH_LANG_TOKEN_NAME &&
           (outline->before_previous == TH_LANG_TOKEN_NAME ||
            outline->before_previous == TH_LANG_TOKEN_FUNCTION);
}

void th_outline_add(th_outline *outline, unsigned token, th_place place) {
    bool starts_line = place.line != outline->line;
    if (starts_line) {
        outline->line = place.line;
        outline->indentation = place.column;
        outline->is_in_text = false;
    }
    if (token == TH_NO_TOKEN) {
        outline->is_in_text = true;
        return;
    }
    if (outline->has_end) {
        settle_end(outline, token);
    }
    outline->in_function |= ends_function_name(outline, token);
    if (starts_line || is_meant_as_keyword(outline, token)) {
        add_keyword(outline, token, starts_line);
    }
    outline->before_previous = outline->previous;
    outline->previous = (uint8_t)token;
}

bool th_outline_is_open(th_outline *outline) {
    if (outline->has_end) {
        settle_end(outline, TH_TOKEN_END);
    }
    return outline->in_program || outline->in_function || outline->in_body || outline->blocks != 0;
}

#endif
