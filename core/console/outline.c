#include "console/outline.h"

#include "base/profile.h"
#include "lang/reader.h"
#include "lang/tables.h"

#if TH_HAS_PROG_TABLES

static bool opens_block(unsigned token) {
    return token == TH_LANG_TOKEN_IF || token == TH_LANG_TOKEN_WHILE ||
           token == TH_LANG_TOKEN_FOR || TH_IS_LATER_TOKEN(token, CASE);
}

static bool closes_block(unsigned token) {
    return token == TH_LANG_TOKEN_ENDIF || token == TH_LANG_TOKEN_ENDWHILE ||
           token == TH_LANG_TOKEN_ENDFOR || TH_IS_LATER_TOKEN(token, ENDCASE);
}

static bool ends_heading(unsigned token) {
    return token == TH_LANG_TOKEN_THEN || token == TH_LANG_TOKEN_DO;
}

static void close_body(th_outline *outline) {
    outline->in_program &= outline->in_function;
    outline->in_function = outline->in_body = false;
    outline->blocks = 0;
    if (TH_MISTAKE_HINTS) {
        outline->braces = outline->list_braces = 0;
    }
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

static bool wants_operand(unsigned token) {
    return th_is_infix(token) || opens_block(token) || token == TH_LANG_TOKEN_LEFT_PAREN ||
           token == TH_LANG_TOKEN_LEFT_BRACKET || token == TH_LANG_TOKEN_WRITE ||
           token == TH_LANG_TOKEN_READ || token == TH_LANG_TOKEN_TO ||
           token == TH_LANG_TOKEN_RETURN || token == TH_LANG_TOKEN_FUNCTION;
}

// It may instead be a word of some text, or a name that its writer did not know was taken.
static bool is_meant_as_keyword(const th_outline *outline, unsigned token) {
    unsigned previous = outline->previous;
    if (outline->is_in_text) {
        return previous == TH_LANG_TOKEN_SEMICOLON || previous == TH_TOKEN_END ||
               ends_heading(previous) || previous == TH_LANG_TOKEN_ELSE ||
               (token == TH_LANG_TOKEN_END && outline->line == outline->body_line);
    }
    if (TH_MISTAKE_HINTS && opens_block(token) && wants_operand(previous) &&
        outline->before_previous != TH_LANG_TOKEN_END) {
        return false;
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
    } else if (TH_IS_LATER_TOKEN(token, FORWARD) && !outline->in_body &&
               outline->previous == TH_LANG_TOKEN_RIGHT_PAREN) {
        outline->in_function = false;
    } else if (opens_block(token)) {
        bool is_new = outline->previous != TH_LANG_TOKEN_END || starts_line;
        outline->blocks += is_new;
        outline->in_heading = TH_MISTAKE_HINTS && is_new;
    } else if (token == TH_LANG_TOKEN_END) {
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

// What follows settles whether a keyword has opened a block: `if := 1`, `x := if a then`.
static void follow_heading(th_outline *outline, unsigned token, bool is_keyword) {
    if (opens_block(token)) {
        outline->may_be_block = !is_keyword && !outline->is_in_text && !outline->in_heading;
    } else if (token == TH_LANG_TOKEN_COLON_EQUAL && outline->in_heading &&
               opens_block(outline->previous)) {
        outline->blocks--;
        outline->in_heading = false;
        outline->may_be_block = true;
    } else if (ends_heading(token)) {
        outline->blocks += outline->may_be_block;
        outline->in_heading = outline->may_be_block = false;
    } else if (closes_block(token) || token == TH_LANG_TOKEN_END) {
        outline->in_heading = false;
    }
}

// A brace after a heading takes the place of the keywords that would have closed it.
static void open_brace(th_outline *outline) {
    unsigned previous = outline->previous;
    if (outline->list_braces != 0 || previous == TH_LANG_TOKEN_COLON_EQUAL ||
        previous == TH_LANG_TOKEN_EQUAL) {
        outline->list_braces++;
        return;
    }
    outline->braces++;
    if (outline->in_heading) {
        outline->blocks -= outline->blocks != 0;
        outline->in_heading = false;
    } else if (previous == TH_LANG_TOKEN_RIGHT_PAREN && !outline->in_body) {
        outline->in_function = false;
    }
}

static void follow_braces(th_outline *outline, char first_byte) {
    if (first_byte == '{') {
        open_brace(outline);
    } else if (first_byte == '}' && outline->list_braces != 0) {
        outline->list_braces--;
    } else if (first_byte == '}') {
        outline->braces -= outline->braces != 0;
    } else if (first_byte == ';' || first_byte == '.') {
        outline->list_braces = 0;
    }
}

// True if the token belongs to a comment.
static bool follow_comment(th_outline *outline, unsigned token) {
    unsigned previous = outline->previous;
    bool was_in_comment = outline->in_comment;
    outline->in_comment = was_in_comment
                              ? previous != TH_LANG_TOKEN_STAR || token != TH_LANG_TOKEN_SLASH
                              : previous == TH_LANG_TOKEN_SLASH && token == TH_LANG_TOKEN_STAR;
    if (outline->in_comment || was_in_comment) {
        outline->previous = outline->in_comment && was_in_comment ? (uint8_t)token : TH_NO_TOKEN;
    }
    return outline->in_comment || was_in_comment;
}

// Other bad characters, such as `!`, stand among code.
static bool may_start_text(char byte) {
    return byte == '"' || byte == '\'' || byte == '#' || (unsigned char)byte > '~';
}

void th_outline_add(th_outline *outline, unsigned token, char first_byte, th_place place) {
    bool starts_line = place.line != outline->line;
    if (starts_line) {
        outline->line = place.line;
        outline->indentation = place.column;
        outline->earlier_blocks = outline->blocks;
        outline->is_in_text = outline->may_be_block = false;
    }
    if (TH_MISTAKE_HINTS && follow_comment(outline, token)) {
        return;
    }
    if (TH_MISTAKE_HINTS && !outline->is_in_text) {
        follow_braces(outline, first_byte);
    }
    if (token == TH_NO_TOKEN) {
        outline->is_in_text |= may_start_text(first_byte);
        if (TH_MISTAKE_HINTS && first_byte == '#') {
            outline->previous = TH_NO_TOKEN; // a comment's first word starts no command
        }
        return;
    }
    if (outline->has_end) {
        settle_end(outline, token);
    }
    if (TH_MISTAKE_HINTS && outline->braces != 0 && (opens_block(token) || closes_block(token))) {
        token = TH_LANG_TOKEN_NAME; // as C's `if` and `case`, which nothing closes
    }
    outline->in_function |= ends_function_name(outline, token);
    bool is_keyword = starts_line || is_meant_as_keyword(outline, token);
    if (closes_block(token)) {
        // Among the words of a text, it closes only what its line has opened.
        outline->blocks -=
            outline->blocks > (outline->is_in_text && !is_keyword ? outline->earlier_blocks : 0);
    } else if (is_keyword) {
        add_keyword(outline, token, starts_line);
    }
    if (TH_MISTAKE_HINTS) {
        follow_heading(outline, token, is_keyword);
    }
    outline->before_previous = outline->previous;
    outline->previous = (uint8_t)token;
}

// A quote or a `//` in the comment hides its end from the scanner.
static void find_comment_end(th_outline *outline, const char *line, size_t length) {
    for (size_t i = 1; i < length; i++) {
        if (line[i - 1] == '*' && line[i] == '/') {
            outline->in_comment = false;
        } else if (line[i - 1] == '/' && line[i] == '*') {
            outline->in_comment = true;
        }
    }
}

static void settle_last_word(th_outline *outline) {
    unsigned last = outline->previous;
    if ((last == TH_LANG_TOKEN_END && outline->in_body && outline->line == outline->body_line) ||
        (last == TH_LANG_TOKEN_FUNCTION && outline->before_previous == TH_LANG_TOKEN_END &&
         !outline->in_program)) {
        close_body(outline); // `x := end`, or `end function`
    } else if (ends_heading(last) && outline->blocks == 0 && outline->braces == 0 &&
               !outline->is_in_text) {
        outline->blocks = 1; // its first word is misspelt
    }
}

bool th_outline_is_open(th_outline *outline, const char *line, size_t length) {
    if (TH_MISTAKE_HINTS && outline->in_comment) {
        find_comment_end(outline, line, length);
    }
    if (outline->has_end) {
        settle_end(outline, TH_TOKEN_END);
    } else if (TH_MISTAKE_HINTS) {
        settle_last_word(outline);
    }
    return outline->in_program || outline->in_function || outline->in_body ||
           outline->blocks != 0 ||
           (TH_MISTAKE_HINTS &&
            (outline->in_comment || outline->braces != 0 || outline->list_braces != 0));
}

#endif
